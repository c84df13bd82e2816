#include "alldiff/cli/table_commands.hpp"

#include <algorithm>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/cli/signals.hpp"
#include "alldiff/cli/table_input.hpp"
#include "alldiff/filter.hpp"
#include "alldiff/render/sentences.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/reports/fields.hpp"

namespace alldiff::cli {
namespace {

using assignment::counted;
using assignment::Explanation;
using assignment::Solution;
using tables::Field;
using tables::Format;
using tables::json_array;

Wide options_in(std::span<const Domain> sets) {
  Wide count = 0;
  for (const Domain& set : sets) count += set.size();
  return count;
}

class TableCommands {
 public:
  explicit TableCommands(Session& session)
      : session_(session),
        arguments_(session.arguments),
        report_(*session.report),
        roster_(load_roster(session)) {}

  Exit answer() {
    // Until here there was nothing to clean up, and a wait for input ended at once.
    catch_interruptions();
    if (arguments_.picture) return draw();
    if (arguments_.command == Command::filter) return filter();
    if (arguments_.command == Command::compare) return compare();
    if (arguments_.command == Command::explain)
      return arguments_.choice.empty() ? explain() : explain_choice();
    return arguments_.count ? count() : arguments_.all ? enumerate() : solve();
  }

 private:
  /// CSV and xlsx keep to the columns that read back as a table.
  [[nodiscard]] bool is_sheet() const {
    return arguments_.format == Format::csv || arguments_.format == Format::xlsx;
  }
  [[nodiscard]] bool shows_costs() const { return !problem_.costs.empty() && !is_sheet(); }

  void begin_assignments(bool numbered) {
    std::vector<std::string> columns{"name", "value"};
    if (shows_costs()) columns.emplace_back("cost");
    report_.begin_rows(numbered ? "solutions" : "assignment", columns, numbered);
  }

  void write_rows(const Solution& solution) {
    std::vector<Field> row(shows_costs() ? 3 : 2);
    for (std::size_t person = 0; person < solution.slots.size(); ++person) {
      const std::optional<Value> slot = solution.slots[person];
      std::fill(row.begin(), row.end(), Field{{}, Field::Kind::none});
      row[0] = {problem_.names[person]};
      if (slot) row[1] = tables::slot_field(roster_, *slot);
      if (slot && shows_costs()) {
        row[2] = tables::number_field(
            assignment::cost_text(problem_, assignment::cost_of(problem_, person, *slot)));
      }
      report_.row(row);
    }
  }

  void write_totals(const Solution& solution, bool as_sentences) {
    report_.fact("placed", std::to_string(solution.placed));
    if (as_sentences && problem_.partial)
      report_.say(assignment::placed_sentence(problem_, solution.placed));
    if (problem_.costs.empty()) return;
    report_.fact("total", assignment::cost_text(problem_, solution.total));
    if (as_sentences) report_.say(assignment::total_sentence(problem_, solution.total));
  }

  Exit solve() {
    const std::optional<Solution> solution =
        assignment::solve(problem_, arguments_.seed, session_.stop);
    if (!solution) return refute();
    begin_assignments(false);
    write_rows(*solution);
    write_totals(*solution, true);
    return session_.finish(Exit::answered, assignment::has_goal(problem_) ? "optimal" : "solved");
  }

  Exit enumerate() {
    std::uint64_t found = 0;
    Solution first;
    const auto write = [&](const Solution& solution) {
      if (found++ == 0) {
        begin_assignments(true);
        first = solution;
      }
      report_.begin_solution();
      write_rows(solution);
      return true;
    };
    try {
      assignment::for_each_solution(problem_, write, session_.stop);
    } catch (const Stop::Reached&) {
      return session_.finish_stopped(" after " + counted(found, "solution") + '.');
    }
    if (found == 0) return refute();
    report_.fact("count", std::to_string(found));
    report_.say(counted(found, "solution") + '.');
    if (assignment::has_goal(problem_)) write_totals(first, true);
    return session_.finish(Exit::answered, "all solutions");
  }

  Exit count() {
    const std::string digits = assignment::count_solutions(problem_, session_.stop);
    session_.report_count(digits);
    return digits == "0" ? session_.finish(Exit::no_solution, "no solution")
                         : session_.finish(Exit::answered, "all solutions");
  }

  Exit filter() {
    const Method method = arguments_.algorithm.value_or(arguments_.level.value_or(Level::domain));
    std::optional<std::vector<Domain>> left;
    if (!arguments_.algorithm && method.level() == Level::domain) {
      left = assignment::possible_slots(problem_, session_.stop);
    } else {
      left = filtered(method);
    }
    if (!left) return refute();

    const tables::SlotSetWriter field_of(roster_, *left, arguments_.format);
    std::vector<std::string> columns{"name", "values"};
    if (!is_sheet()) columns.emplace_back("forced");
    report_.begin_rows("domains", columns, false);
    std::vector<Field> row(columns.size());
    std::size_t forced = 0;
    for (std::size_t person = 0; person < left->size(); ++person) {
      const bool fixed = (*left)[person].fixed();
      forced += fixed ? 1 : 0;
      row[0].text = problem_.names[person];
      row[1] = field_of((*left)[person]);
      if (!is_sheet()) row[2] = {fixed ? "yes" : "", Field::Kind::text, fixed ? "true" : "false"};
      report_.row(row);
    }
    report_.fact("level", tables::json_string(name_of(method.level())));
    if (!is_sheet()) {
      report_.say("Removed " + counted(options_in(problem_.options) - options_in(*left), "option") +
                  "; " + counted(forced, "choice") + (forced == 1 ? " is" : " are") + " forced.");
    }
    return session_.finish(Exit::answered, "filtered");
  }

  [[nodiscard]] std::optional<std::vector<Domain>> filtered(Method method) const {
    if (!assignment::is_plain(problem_)) {
      throw Error(
          "levels and algorithms by name are for one person to a slot, without capacities, "
          "--pairs, --partial or a goal");
    }
    session_.stop.check();
    std::vector<Domain> left = problem_.options;
    if (!alldiff::filter(left, method)) return std::nullopt;
    return left;
  }

  Exit compare() {
    std::vector<std::string> columns{"name", "given"};
    std::vector<std::optional<std::vector<Domain>>> results{problem_.options};
    for (const Level level : kLevels) {
      columns.emplace_back(name_of(level));
      results.push_back(filtered(level));
    }
    const tables::SlotSetWriter field_of(roster_, problem_.options, arguments_.format);
    report_.begin_rows("domains", columns, false);
    for (std::size_t person = 0; person < problem_.names.size(); ++person) {
      std::vector<Field> row{{problem_.names[person]}};
      for (const auto& left : results)
        row.push_back(left ? field_of((*left)[person]) : Field{"fails", Field::Kind::text, "null"});
      report_.row(row);
    }
    for (std::size_t at = 1; at < results.size(); ++at) {
      report_.say(columns[at + 1] + (results[at] ? " removes " +
                                                       counted(options_in(problem_.options) -
                                                                   options_in(*results[at]),
                                                               "option") +
                                                       '.'
                                                 : " finds that there is no solution."));
    }
    const std::string& winner =
        columns[std::find(results.begin() + 1, results.end(), results.back()) - results.begin() +
                1];
    report_.fact("winner", tables::json_string(winner));
    report_.say("The cheapest level that does all there is to do: " + winner + '.');
    return results.back() ? session_.finish(Exit::answered, "filtered")
                          : session_.finish(Exit::no_solution, "no solution");
  }

  [[nodiscard]] std::string json_of(const assignment::Clash& clash) const {
    const tables::SlotSetWriter field_of(roster_, std::span(&clash.slots, 1), Format::json);
    const auto name = [&](std::size_t person) {
      return tables::json_string(problem_.names[person]);
    };
    const auto names = [&](const std::vector<std::size_t>& people) {
      return json_array(people, name);
    };
    const auto mend = [&](const assignment::Mend& change) {
      return "{\"name\": " + name(change.person) +
             ", \"value\": " + tables::json_of(tables::slot_field(roster_, change.slot)) + '}';
    };
    return "{\"people\": " + names(clash.people) + ", \"slots\": " + field_of(clash.slots).json +
           ", \"seats\": " + std::to_string(clash.seats) + ", \"others\": " + names(clash.others) +
           (problem_.pairs ? ", \"groups\": " + json_array(clash.groups, names) : "") +
           ", \"mends\": " + json_array(clash.mends, mend) + '}';
  }

  void write_explanation(const Explanation& explanation) {
    for (const std::string& line : assignment::sentences(problem_, explanation)) report_.say(line);
    if (arguments_.format != Format::json) return;
    report_.fact("placed", std::to_string(explanation.largest.placed));
    report_.fact("clashes", json_array(explanation.clashes,
                                       [&](const auto& clash) { return json_of(clash); }));
    report_.fact("unlisted", std::to_string(explanation.unlisted));
    const Domain& open = explanation.open_slots;
    report_.fact("open_slots",
                 tables::SlotSetWriter(roster_, std::span(&open, 1), Format::json)(open).json);
  }

  /// Ends any command that finds no solution with the first reasons.
  Exit refute() {
    constexpr std::size_t kFirstClashes = 3;  // the rest would push these off the screen
    Explanation explanation = assignment::explain(problem_);
    const std::size_t clashes = explanation.clashes.size() + explanation.unlisted;
    const bool cut = clashes > kFirstClashes && arguments_.format != Format::json;
    if (cut) {
      explanation.clashes.resize(std::min(explanation.clashes.size(), kFirstClashes));
      explanation.unlisted = 0;
    }
    report_.say("No solution.");
    write_explanation(explanation);
    if (cut)
      report_.say("There are " + counted(clashes, "clash") + " in all: see alldiff explain.");
    return session_.finish(Exit::no_solution, "no solution");
  }

  Exit explain() {
    const Explanation explanation = assignment::explain(problem_, session_.stop);
    if (is_sheet()) {
      const tables::SlotSetWriter field_of(roster_, problem_.options, arguments_.format);
      report_.begin_rows("clashes", {"clash", "name", "values"}, false);
      for (std::size_t at = 0; at < explanation.clashes.size(); ++at) {
        for (const auto* people :
             {&explanation.clashes[at].people, &explanation.clashes[at].others}) {
          for (const std::size_t person : *people) {
            report_.row({tables::number_field(std::to_string(at + 1)),
                         {problem_.names[person]},
                         field_of(problem_.options[person])});
          }
        }
      }
    }
    write_explanation(explanation);
    return explanation.clashes.empty() || problem_.partial
               ? session_.finish(Exit::answered, "solved")
               : session_.finish(Exit::no_solution, "no solution");
  }

  Exit explain_choice() {
    const std::string name = assignment::printable(arguments_.choice[0]);
    const std::string key = tables::folded(name);
    const auto found =
        std::find_if(problem_.names.begin(), problem_.names.end(), [&](const std::string& known) {
          return tables::folded(assignment::printable(known)) == key;
        });
    if (found == problem_.names.end())
      throw Error("the table has nobody called " + tables::in_quotes(name));
    const std::optional<Value> slot = roster_.slots->find(arguments_.choice[1]);
    if (!slot) {
      throw Error("the table has no slot " + tables::in_quotes(arguments_.choice[1]) +
                  "; its slots are " + roster_.slots->description());
    }

    using Verdict = assignment::Choice::Verdict;
    const assignment::Choice choice =
        assignment::explain_choice(problem_, found - problem_.names.begin(), *slot, session_.stop);
    if (choice.verdict == Verdict::possible) {
      begin_assignments(false);
      write_rows(choice.solution);
      write_totals(choice.solution, false);
      if (assignment::has_goal(problem_))
        report_.fact("extra_cost", assignment::cost_text(problem_, choice.extra_cost));
    }
    for (const std::string& line : assignment::sentences(problem_, choice)) report_.say(line);
    if (choice.verdict == Verdict::no_solution) return refute();
    if (choice.verdict == Verdict::possible) return session_.finish(Exit::answered, "possible");
    if (choice.verdict == Verdict::blocked) report_.fact("blockers", json_of(choice.blockers));
    return session_.finish(Exit::no_solution, "impossible");
  }

  Exit draw() {
    const std::string& path = arguments_.files[0];
    const assignment::Drawing drawing{
        arguments_.layout, path == "-" ? "" : path.substr(path.rfind('/') + 1), arguments_.seed};
    session_.output.write(arguments_.picture == Picture::svg
                              ? assignment::draw_svg(problem_, drawing, session_.stop)
                              : assignment::report_html(problem_, drawing, session_.stop));
    session_.output.commit();
    if (problem_.partial || assignment::solve(problem_)) return Exit::answered;
    report_.say("No solution: the picture shows who clashes.");
    return Exit::no_solution;
  }

  Session& session_;
  const Arguments& arguments_;
  tables::Report& report_;
  const tables::Roster roster_;
  const assignment::Problem& problem_ = roster_.problem;
};

}  // namespace

Exit answer_table(Session& session) { return TableCommands(session).answer(); }

}  // namespace alldiff::cli
