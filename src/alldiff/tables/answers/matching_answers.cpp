// The commands on a table with no rules.

#include <algorithm>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/filter.hpp"
#include "alldiff/render/sentences.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/tables/answers/answers.hpp"
#include "alldiff/tables/answers/mends.hpp"
#include "alldiff/tables/reports/fields.hpp"

namespace alldiff::tables {
namespace {

using assignment::counted;
using assignment::Explanation;
using assignment::Solution;

Wide options_in(std::span<const Domain> sets) {
  Wide count = 0;
  for (const Domain& set : sets) count += set.size();
  return count;
}

class MatchingAnswers {
 public:
  MatchingAnswers(const Request& request, const Roster& roster, Reply& reply)
      : request_(request), roster_(roster), reply_(reply) {}

  Exit answer() {
    if (reply_.style.document) return draw();
    if (query_.command == Command::filter) return filter();
    if (query_.command == Command::compare) return compare();
    if (query_.command == Command::explain)
      return query_.choice.empty() ? explain() : explain_choice();
    return query_.count ? count() : query_.all ? enumerate() : solve();
  }

 private:
  [[nodiscard]] bool shows_costs() const { return !problem_.costs.empty() && !reply_.is_sheet(); }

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
      if (slot) row[1] = slot_field(roster_, *slot);
      if (slot && shows_costs()) {
        row[2] = number_field(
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
    const std::optional<Solution> solution = assignment::solve(problem_, query_.seed, reply_.stop);
    if (!solution) return refute();
    begin_assignments(false);
    write_rows(*solution);
    write_totals(*solution, true);
    return reply_.finish(Exit::answered, assignment::has_goal(problem_) ? "optimal" : "solved");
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
      assignment::for_each_solution(problem_, write, reply_.stop);
    } catch (const Stop::Reached&) {
      return reply_.finish_stopped(" after " + counted(found, "solution") + '.');
    }
    if (found == 0) return refute();
    report_.fact("count", std::to_string(found));
    report_.say(counted(found, "solution") + '.');
    if (assignment::has_goal(problem_)) write_totals(first, true);
    return reply_.finish(Exit::answered, "all solutions");
  }

  Exit count() {
    const std::string digits = assignment::count_solutions(problem_, reply_.stop);
    reply_.report_count(digits);
    return digits == "0" ? reply_.finish(Exit::no_solution, "no solution")
                         : reply_.finish(Exit::answered, "all solutions");
  }

  Exit filter() {
    const Method method = query_.algorithm.value_or(query_.level.value_or(Level::domain));
    std::optional<std::vector<Domain>> left;
    if (!query_.algorithm && method.level() == Level::domain) {
      left = assignment::possible_slots(problem_, reply_.stop);
    } else {
      left = filtered(method);
    }
    return left ? write_domains(roster_, *left, method.level(), reply_) : refute();
  }

  [[nodiscard]] std::optional<std::vector<Domain>> filtered(Method method) const {
    if (!assignment::is_plain(problem_)) {
      throw Error(
          "levels and algorithms by name are for one person to a slot, without capacities, "
          "--pairs, --partial or a goal");
    }
    reply_.stop.check();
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
    const SlotSetWriter field_of(roster_, problem_.options, reply_.style.format);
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
    report_.fact("winner", json_string(winner));
    report_.say("The cheapest level that does all there is to do: " + winner + '.');
    return results.back() ? reply_.finish(Exit::answered, "filtered")
                          : reply_.finish(Exit::no_solution, "no solution");
  }

  void write_explanation(const Explanation& explanation) {
    for (const std::string& line : assignment::sentences(problem_, explanation)) report_.say(line);
    write_clash_facts(roster_, explanation, reply_);
    write_mends(query_, roster_, explanation, reply_);
  }

  /// Ends any command that finds no solution with the first reasons.
  Exit refute() {
    constexpr std::size_t kFirstClashes = 3;  // the rest would push these off the screen
    Explanation explanation = assignment::explain(problem_);
    const std::size_t clashes = explanation.clashes.size() + explanation.unlisted;
    const bool cut = clashes > kFirstClashes && reply_.style.format != Format::json;
    if (cut) {
      explanation.clashes.resize(std::min(explanation.clashes.size(), kFirstClashes));
      explanation.unlisted = 0;
    }
    report_.say("No solution.");
    write_explanation(explanation);
    if (cut)
      report_.say("There are " + counted(clashes, "clash") + " in all: see alldiff explain.");
    return reply_.finish(Exit::no_solution, "no solution");
  }

  Exit explain() {
    const Explanation explanation = assignment::explain(problem_, reply_.stop);
    write_clash_rows(roster_, people_in(explanation), reply_);
    write_explanation(explanation);
    return explanation.clashes.empty() || problem_.partial
               ? reply_.finish(Exit::answered, "solved")
               : reply_.finish(Exit::no_solution, "no solution");
  }

  Exit explain_choice() {
    const auto [person, slot] = choice_in(query_, roster_);
    using Verdict = assignment::Choice::Verdict;
    const assignment::Choice choice =
        assignment::explain_choice(problem_, person, slot, reply_.stop);
    if (choice.verdict == Verdict::possible) {
      begin_assignments(false);
      write_rows(choice.solution);
      write_totals(choice.solution, false);
      if (assignment::has_goal(problem_))
        report_.fact("extra_cost", assignment::cost_text(problem_, choice.extra_cost));
    }
    for (const std::string& line : assignment::sentences(problem_, choice)) report_.say(line);
    if (choice.verdict == Verdict::no_solution) return refute();
    if (choice.verdict == Verdict::possible) return reply_.finish(Exit::answered, "possible");
    if (choice.verdict == Verdict::blocked)
      report_.fact("blockers", json_of(roster_, choice.blockers));
    return reply_.finish(Exit::no_solution, "impossible");
  }

  Exit draw() {
    const assignment::Drawing drawing{query_.layout, request_.title, query_.seed};
    reply_.output.write(reply_.style.document == Document::svg
                            ? assignment::draw_svg(problem_, drawing, reply_.stop)
                            : assignment::report_html(problem_, drawing, reply_.stop));
    reply_.output.commit();
    if (problem_.partial || assignment::solve(problem_)) return Exit::answered;
    report_.say("No solution: the picture shows who clashes.");
    return Exit::no_solution;
  }

  const Request& request_;
  const Roster& roster_;
  Reply& reply_;
  const Query& query_ = request_.query;
  Report& report_ = *reply_.report;
  const assignment::Problem& problem_ = roster_.problem;
};

}  // namespace

Exit answer_by_matching(const Request& request, const Roster& roster, Reply& reply) {
  return MatchingAnswers(request, roster, reply).answer();
}

}  // namespace alldiff::tables
