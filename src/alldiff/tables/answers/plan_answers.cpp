// The commands on a table with rules.

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/rules/documents.hpp"
#include "alldiff/rules/summary.hpp"
#include "alldiff/tables/answers/answers.hpp"
#include "alldiff/tables/answers/mends.hpp"
#include "alldiff/tables/reports/calendar.hpp"
#include "alldiff/tables/reports/plan_report.hpp"

namespace alldiff::tables {
namespace {

class PlanAnswers {
 public:
  PlanAnswers(const Request& request, const Roster& roster, Reply& reply)
      : request_(request), roster_(roster), reply_(reply) {}

  Exit answer() {
    const std::optional<Document> document = reply_.style.document;
    if (document == Document::ics && !roster_.why_undated.empty())
      throw Error("a calendar needs slots with dates, but " + roster_.why_undated);
    if (query_.summary && problem_.costs.empty())
      throw Error("--summary needs ranks or costs; for ranked choices, pass --minimize");
    if (document && document != Document::ics) return draw();
    if (query_.command == Command::filter) return filter();
    if (query_.command == Command::explain)
      return query_.choice.empty() ? explain() : explain_choice();
    return query_.count || query_.all ? enumerate() : solve();
  }

 private:
  /// Runs a search, and takes its progress off the screen.
  template <class Search>
  auto shown(Search search) {
    const auto show = [this](const rules::Standing& standing) {
      if (standing.in_doubt > 0) {
        return reply_.on_progress(
            Headway{standing.seconds,
                    assignment::counted(standing.in_doubt, "option") + " in doubt", "", ""});
      }
      const auto text = [&](std::optional<Value> value) {
        return value ? rules::value_text(problem_, standing.aim, *value) : "";
      };
      reply_.on_progress(Headway{standing.seconds, std::string(rules::name_of(standing.aim)),
                                 text(standing.best), text(standing.bound)});
    };
    auto result = search(rules::Control{query_.seed, &reply_.stop, show});
    reply_.on_progress(std::nullopt);
    return result;
  }

  void say(const std::vector<std::string>& lines) {
    for (const std::string& line : lines) report_.say(line);
  }

  void write(const rules::Plan& plan) {
    if (reply_.style.document) {
      reply_.output.write(calendar_of(roster_, plan, request_.title));
      return reply_.output.commit();
    }
    if (query_.by_slot) {
      writer_.write_by_slot(plan);
    } else {
      writer_.begin_rows(false);
      writer_.write_rows(plan);
    }
    writer_.write_facts(plan);
  }

  const rules::Outcome& best_found() {
    if (!reply_.outcome) {
      reply_.outcome = std::make_shared<rules::Outcome>(
          shown([&](auto control) { return rules::solve(problem_, rules_, control); }));
    }
    return *reply_.outcome;
  }

  Exit solve() {
    const rules::Outcome& outcome = best_found();
    if (!outcome.plan && !outcome.complete) throw Stop::Reached{};
    if (!outcome.plan) return rules_.empty() ? refute_by_matching() : refute();
    write(*outcome.plan);
    say(rules::sentences(problem_, rules_, outcome));
    if (rules_.gift && query_.seed == 0)
      reply_.remark("note: the draw is the same each time; pass --seed N for another");
    if (!outcome.complete) {
      writer_.write_facts(outcome.standing);
      return reply_.finish_stopped(", with the best plan so far.");
    }
    const bool had_aim =
        assignment::has_goal(problem_) || rules_.balance || !rules_.previous.empty();
    return reply_.finish(Exit::answered, had_aim ? "optimal" : "solved");
  }

  Exit enumerate() {
    std::uint64_t found = 0;
    const auto visit = [&](const rules::Plan& plan) {
      if (++found == 1 && query_.all) writer_.begin_rows(true);
      if (!query_.all) return true;
      report_.begin_solution();
      writer_.write_rows(plan);
      return true;
    };
    try {
      rules::for_each_plan(problem_, rules_, visit, {query_.seed, &reply_.stop});
    } catch (const Stop::Reached&) {
      return reply_.finish_stopped(" after " + assignment::counted(found, "solution") + '.');
    }
    if (query_.count) {
      reply_.report_count(std::to_string(found));
      if (found == 0) return reply_.finish(Exit::no_solution, "no solution");
    } else {
      if (found == 0) return refute();
      report_.fact("count", std::to_string(found));
      report_.say(assignment::counted(found, "solution") + '.');
    }
    return reply_.finish(Exit::answered, "all solutions");
  }

  Exit filter() {
    if (query_.algorithm || query_.level.value_or(Level::domain) != Level::domain)
      throw Error("levels and algorithms by name are for tables without rules");
    const auto left =
        shown([&](auto control) { return rules::possible_slots(problem_, rules_, control); });
    return left ? write_domains(roster_, *left, Level::domain, reply_) : refute();
  }

  void write(const rules::Explanation& explanation) {
    say(rules::sentences(problem_, rules_, explanation));
    if (explanation.shortage) write_clash_facts(roster_, *explanation.shortage, reply_);
    if (explanation.clash) writer_.write_facts(*explanation.clash);
    if (explanation.shortage) write_mends(query_, roster_, *explanation.shortage, reply_);
    if (explanation.clash) write_mends(query_, roster_, *explanation.clash, reply_);
    if (explanation.plan) report_.fact("placed", std::to_string(explanation.plan->placed));
  }

  [[nodiscard]] rules::Explanation explanation() {
    return shown([&](auto control) { return rules::explain(problem_, rules_, control); });
  }

  Exit refute() {
    report_.say("No solution.");
    try {
      write(explanation());
    } catch (const Stop::Reached&) {
      report_.say("There was no time left to find out why.");
    }
    return reply_.finish(Exit::no_solution, "no solution");
  }

  Exit refute_by_matching() {
    const assignment::Explanation shortage = assignment::explain(problem_);
    report_.say("No solution.");
    say(assignment::sentences(problem_, shortage));
    write_clash_facts(roster_, shortage, reply_);
    write_mends(query_, roster_, shortage, reply_);
    return reply_.finish(Exit::no_solution, "no solution");
  }

  Exit explain() {
    const rules::Explanation found = explanation();
    std::vector<std::vector<std::size_t>> people;
    if (found.shortage) people = people_in(*found.shortage);
    if (found.clash) people = {rules::people_in(rules_, *found.clash)};
    write_clash_rows(roster_, people, reply_);
    write(found);
    return found.plan ? reply_.finish(Exit::answered, "solved")
                      : reply_.finish(Exit::no_solution, "no solution");
  }

  Exit explain_choice() {
    using Verdict = rules::Choice::Verdict;
    const std::pair<std::size_t, Value> asked = choice_in(query_, roster_);
    const rules::Choice choice = shown([&](auto control) {
      return rules::explain_choice(problem_, rules_, asked.first, asked.second, control);
    });
    if (choice.verdict == Verdict::possible) {
      write(choice.plan);
      if (assignment::has_goal(problem_))
        report_.fact("extra_cost", assignment::cost_text(problem_, choice.extra_cost));
    }
    say(rules::sentences(problem_, rules_, choice));
    if (choice.verdict == Verdict::no_solution) return refute();
    if (choice.verdict == Verdict::possible) return reply_.finish(Exit::answered, "possible");
    if (choice.verdict == Verdict::blocked) writer_.write_facts(choice.blockers);
    return reply_.finish(Exit::no_solution, "impossible");
  }

  Exit draw() {
    const assignment::Drawing drawing{query_.layout, request_.title, query_.seed};
    const rules::Document document = shown([&](auto control) {
      return reply_.style.document == Document::svg
                 ? rules::draw_svg(problem_, rules_, drawing, control)
                 : rules::report_html(problem_, rules_, best_found(), drawing, control);
    });
    if (document.text.empty()) return refute();
    reply_.output.write(document.text);
    reply_.output.commit();
    if (!document.complete) return reply_.finish_stopped(": the page has the best plan so far.");
    if (document.has_plan) return Exit::answered;
    report_.say("No solution: the file shows what clashes.");
    return Exit::no_solution;
  }

  const Request& request_;
  const Roster& roster_;
  Reply& reply_;
  const Query& query_ = request_.query;
  const assignment::Problem& problem_ = roster_.problem;
  const rules::Rules& rules_ = roster_.rules;
  Report& report_ = *reply_.report;
  PlanWriter writer_{roster_, report_, reply_.style.format};
};

}  // namespace

Exit answer_with_plans(const Request& request, const Roster& roster, Reply& reply) {
  return PlanAnswers(request, roster, reply).answer();
}

}  // namespace alldiff::tables
