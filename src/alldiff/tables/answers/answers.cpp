#include "alldiff/tables/answers/answers.hpp"

#include <algorithm>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/rules/program.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/reports/fields.hpp"
#include "alldiff/tables/reports/plan_report.hpp"

namespace alldiff::tables {

using assignment::counted;

Exit write_domains(const Roster& roster, const std::vector<Domain>& left, Level level,
                   Reply& reply) {
  const assignment::Problem& problem = roster.problem;
  const SlotSetWriter field_of(roster, left, reply.style.format);
  std::vector<std::string> columns{"name", "values"};
  if (!reply.is_sheet()) columns.emplace_back("forced");
  reply.report->begin_rows("domains", columns, false);
  std::vector<Field> row(columns.size());
  const bool has_rules = !roster.rules.empty();
  std::size_t forced = 0;
  Wide removed = 0;
  for (std::size_t person = 0; person < left.size(); ++person) {
    const Wide size = left[person].size();
    const bool fixed = size == std::max<Value>(rules::wanted_by(roster.rules, person).lo, 1);
    forced += fixed ? 1 : 0;
    removed +=
        problem.options[person].size() -
        (has_rules ? assignment::common_to(left[person], problem.options[person]).size() : size);
    row[0].text = problem.names[person];
    row[1] = field_of(left[person]);
    if (!reply.is_sheet())
      row[2] = {fixed ? "yes" : "", Field::Kind::text, fixed ? "true" : "false"};
    reply.report->row(row);
  }
  reply.report->fact("level", json_string(name_of(level)));
  if (!reply.is_sheet()) {
    reply.report->say("Removed " + counted(removed, "option") + "; " + counted(forced, "choice") +
                      (forced == 1 ? " is" : " are") + " forced.");
  }
  return reply.finish(Exit::answered, "filtered");
}

void write_clash_rows(const Roster& roster, const std::vector<std::vector<std::size_t>>& clashes,
                      Reply& reply) {
  if (!reply.is_sheet()) return;
  const assignment::Problem& problem = roster.problem;
  const SlotSetWriter field_of(roster, problem.options, reply.style.format);
  reply.report->begin_rows("clashes", {"clash", "name", "values"}, false);
  for (std::size_t at = 0; at < clashes.size(); ++at) {
    for (const std::size_t person : clashes[at]) {
      reply.report->row({number_field(std::to_string(at + 1)),
                         {problem.names[person]},
                         field_of(problem.options[person])});
    }
  }
}

std::vector<std::vector<std::size_t>> people_in(const assignment::Explanation& explanation) {
  std::vector<std::vector<std::size_t>> clashes;
  for (const assignment::Clash& clash : explanation.clashes) {
    std::vector<std::size_t>& people = clashes.emplace_back(clash.people);
    people.insert(people.end(), clash.others.begin(), clash.others.end());
  }
  return clashes;
}

std::string json_of(const Roster& roster, const assignment::Clash& clash) {
  const SlotSetWriter field_of(roster, std::span(&clash.slots, 1), Format::json);
  const auto names = [&](const std::vector<std::size_t>& people) {
    return json_names(roster, people);
  };
  const auto mend = [&](const assignment::Mend& change) {
    return "{\"name\": " + json_string(roster.problem.names[change.person]) +
           ", \"value\": " + json_of(slot_field(roster, change.slot)) + '}';
  };
  return "{\"people\": " + names(clash.people) + ", \"slots\": " + field_of(clash.slots).json +
         ", \"seats\": " + std::to_string(clash.seats) + ", \"others\": " + names(clash.others) +
         (roster.problem.pairs ? ", \"groups\": " + json_array(clash.groups, names) : "") +
         ", \"mends\": " + json_array(clash.mends, mend) + '}';
}

void write_clash_facts(const Roster& roster, const assignment::Explanation& explanation,
                       Reply& reply) {
  if (reply.style.format != Format::json) return;
  Report& report = *reply.report;
  report.fact("placed", std::to_string(explanation.largest.placed));
  report.fact("clashes", json_array(explanation.clashes,
                                    [&](const auto& clash) { return json_of(roster, clash); }));
  report.fact("unlisted", std::to_string(explanation.unlisted));
  const Domain& open = explanation.open_slots;
  report.fact("open_slots", SlotSetWriter(roster, std::span(&open, 1), Format::json)(open).json);
}

std::size_t person_called(const std::string& written, const Roster& roster) {
  const std::vector<std::string>& names = roster.problem.names;
  const std::string name = assignment::printable(written);
  const std::string key = folded(name);
  const auto found = std::find_if(names.begin(), names.end(), [&](const std::string& known) {
    return folded(assignment::printable(known)) == key;
  });
  if (found == names.end()) throw Error("the table has nobody called " + in_quotes(name));
  return found - names.begin();
}

std::pair<std::size_t, Value> choice_in(const Query& query, const Roster& roster) {
  const std::size_t person = person_called(query.choice[0], roster);
  const std::vector<Value> slots = roster.slots_called(query.choice[1]);
  if (slots.empty()) {
    throw Error("the table has no slot " + in_quotes(query.choice[1]) + "; its slots are " +
                roster.slots->description());
  }
  if (slots.size() > 1)
    throw Error("say in which round, as in " + in_quotes(roster.slots->name(slots[0])));
  return {person, slots[0]};
}

}  // namespace alldiff::tables
