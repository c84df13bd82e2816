#include "alldiff/tables/reports/plan_report.hpp"

#include <algorithm>

#include "alldiff/render/wording.hpp"
#include "alldiff/rules/summary.hpp"
#include "alldiff/tables/reports/fields.hpp"

namespace alldiff::tables {
namespace {

std::vector<Value> in_order_of_time(const rules::Rules& rules, std::vector<Value> slots) {
  const auto time_of = [&](Value slot) {
    const auto round =
        std::find_if(rules.rounds.begin(), rules.rounds.end(),
                     [&](const rules::NamedSlots& own) { return own.slots.contains(slot); });
    const auto period = rules.periods.find(slot);
    return std::pair(round, period == rules.periods.end() ? 0 : period->second.start);
  };
  std::stable_sort(slots.begin(), slots.end(),
                   [&](Value a, Value b) { return time_of(a) < time_of(b); });
  return slots;
}

}  // namespace

std::string json_names(const Roster& roster, const std::vector<std::size_t>& people) {
  return json_array(people,
                    [&](std::size_t person) { return json_string(roster.problem.names[person]); });
}

bool PlanWriter::shows_costs() const {
  return !roster_.problem.costs.empty() && (format_ == Format::text || format_ == Format::json);
}

std::string PlanWriter::json_slots(const Domain& slots) const {
  return json_array(slots.values(), [&](Value slot) { return json_of(slot_field(roster_, slot)); });
}

void PlanWriter::begin_rows(bool numbered) {
  std::vector<std::string> columns{"name", "value"};
  if (shows_costs()) columns.emplace_back("cost");
  report_.begin_rows(numbered ? "solutions" : "assignment", columns, numbered);
}

void PlanWriter::write_rows(const rules::Plan& plan) {
  const assignment::Problem& problem = roster_.problem;
  const Field none{{}, Field::Kind::none};
  for (std::size_t person = 0; person < plan.slots.size(); ++person) {
    std::vector<Field> row(shows_costs() ? 3 : 2, none);
    row[0] = {problem.names[person]};
    if (plan.slots[person].empty()) report_.row(row);
    for (const Value slot : in_order_of_time(roster_.rules, plan.slots[person])) {
      row[1] = slot_field(roster_, slot);
      const std::optional<Value> cost = rules::listed_cost(problem, person, slot);
      if (shows_costs()) row[2] = cost ? number_field(assignment::cost_text(problem, *cost)) : none;
      report_.row(row);
    }
  }
}

void PlanWriter::write_by_slot(const rules::Plan& plan) {
  if (format_ == Format::json) {  // it has both
    begin_rows(false);
    return write_rows(plan);
  }
  const bool as_text = format_ == Format::text;
  using Headings = std::vector<std::string>;
  report_.begin_rows(
      "slots", as_text ? Headings{"value", "size", "names"} : Headings{"value", "name"}, false);
  for (const auto& [slot, people] : rules::Summary(roster_.problem, roster_.rules, plan).by_slot) {
    std::string names;
    for (const std::size_t person : people) {
      const std::string& name = roster_.problem.names[person];
      (names += names.empty() ? "" : ", ") += name;
      if (!as_text) report_.row({slot_field(roster_, slot), {name}});
    }
    if (as_text) report_.row({slot_field(roster_, slot), {std::to_string(people.size())}, {names}});
  }
}

void PlanWriter::write_facts(const rules::Plan& plan) {
  if (format_ != Format::json) return;
  const rules::Summary summary(roster_.problem, roster_.rules, plan);
  report_.fact("placed", std::to_string(plan.placed));
  report_.fact("by_slot", json_array(summary.by_slot, [&](const auto& entry) {
                 return "{\"value\": " + json_of(slot_field(roster_, entry.first)) +
                        ", \"names\": " + json_names(roster_, entry.second) + '}';
               }));
  if (!roster_.problem.costs.empty()) {
    report_.fact("total", assignment::cost_text(roster_.problem, plan.total));
    report_.fact("by_rank", json_array(summary.by_rank,
                                       [](std::size_t count) { return std::to_string(count); }));
  }
  if (roster_.rules.anywhere)
    report_.fact("outside_choices", json_names(roster_, summary.outside_choices));
  if (roster_.rules.allow_closing) report_.fact("closed", json_slots(summary.closed));
  if (roster_.rules.previous.empty()) return;
  report_.fact("moves", json_array(summary.moves, [&](const rules::Summary::Move& move) {
                 return "{\"name\": " + json_string(roster_.problem.names[move.person]) +
                        ", \"from\": " + json_slots(move.from) +
                        ", \"to\": " + json_slots(move.to) + '}';
               }));
}

void PlanWriter::write_facts(const rules::Standing& standing) {
  report_.fact("aim", json_string(rules::name_of(standing.aim)));
  if (standing.best)
    report_.fact("objective", rules::value_text(roster_.problem, standing.aim, *standing.best));
  if (standing.bound)
    report_.fact("bound", rules::value_text(roster_.problem, standing.aim, *standing.bound));
}

void PlanWriter::write_facts(const rules::Clash& clash) {
  report_.fact(
      "demands", json_array(clash.demands, [&](const rules::Demand& demand) {
        return "{\"rule\": " + json_string(rules::name_of(demand.kind)) +
               ", \"people\": " + json_names(roster_, rules::people_in(roster_.rules, {{demand}})) +
               ", \"slots\": " + json_slots(rules::slots_in(roster_.rules, {{demand}})) + '}';
      }));
  report_.fact("minimal", clash.minimal ? "true" : "false");
}

}  // namespace alldiff::tables
