// A plan as a picture or a page.

#include "alldiff/rules/documents.hpp"

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/page.hpp"
#include "alldiff/render/picture.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/rules/program.hpp"
#include "alldiff/rules/summary.hpp"

namespace alldiff::rules {
namespace {

using assignment::Page;

/// A best plan, and what the other best plans give.
struct Answer {
  /// After `patience` in seconds, it does without the other plans.
  Answer(const Problem& problem, const Rules& rules, Outcome found, Control control,
         std::optional<double> patience)
      : outcome(std::move(found)) {
    if (!outcome.complete && !outcome.plan) throw Stop::Reached{};
    const Stop stop(patience, control.stop);
    control.stop = &stop;
    try {
      if (outcome.plan && outcome.complete)
        possible = possible_slots(problem, rules, control).value();
      complete = outcome.complete;
    } catch (const Stop::Reached&) {
      complete = false;
    }
  }

  Outcome outcome;
  std::vector<Domain> possible;  // if it is complete
  bool complete = false;
};

/// A picture gives each row one slot, so whoever has several has a row for each.
class PlanScene {
 public:
  PlanScene(const Problem& problem, const Answer& answer) : rows_(problem) {
    const Plan& plan = *answer.outcome.plan;
    rows_.names.clear();
    rows_.options.clear();
    rows_.costs.clear();
    assignment::Solution solution;
    std::vector<Domain> possible;
    for (std::size_t person = 0; person < plan.slots.size(); ++person) {
      const std::vector<Value>& own = plan.slots[person];
      for (std::size_t at = 0; at < std::max<std::size_t>(own.size(), 1); ++at) {
        rows_.names.push_back(assignment::person_text(problem, person));
        rows_.options.push_back(
            assignment::union_of(std::vector{problem.options[person], answer.possible[person]}));
        possible.push_back(answer.possible[person]);
        solution.slots.push_back(own.empty() ? std::nullopt : std::optional(own[at]));
      }
    }
    scene_.emplace(rows_, std::move(solution), std::move(possible),
                   "One of the best plans within the rules.");
  }

  [[nodiscard]] const assignment::Scene& scene() const { return *scene_; }

 private:
  Problem rows_;
  std::optional<assignment::Scene> scene_;
};

void add_by_name(const Problem& problem, const Answer& answer, Page& page) {
  std::vector<std::string> headings{"Name", "Slot"};
  if (!problem.costs.empty()) headings.emplace_back("Cost");
  if (answer.complete) headings.emplace_back("Could also have");
  std::vector<Page::Row> rows;
  for (std::size_t person = 0; person < problem.options.size(); ++person) {
    const std::vector<Value>& own = answer.outcome.plan->slots[person];
    std::string slots;
    std::string costs;
    for (const Value slot : own) {
      const std::optional<Value> cost = listed_cost(problem, person, slot);
      (slots += slots.empty() ? "" : ", ") += assignment::slot_text(problem, slot);
      (costs += costs.empty() ? "" : ", ") += cost ? assignment::cost_text(problem, *cost) : "-";
    }
    Page::Row& row = rows.emplace_back(Page::Row{{assignment::person_text(problem, person)}});
    row.push_back(own.empty() ? Page::Entry{"left out", "i"} : Page::Entry{slots, "b"});
    if (!problem.costs.empty()) row.push_back({costs});
    if (!answer.complete) continue;
    const Domain others =
        assignment::common_to(answer.possible[person], Domain::of_values(own).complement());
    row.push_back(others.empty() ? Page::Entry{"forced", "i"}
                                 : Page::Entry{assignment::slots_text(problem, others, "or")});
  }
  page.begin_section("answer", "Answer");
  page.add_table(headings, rows);
}

}  // namespace

Document draw_svg(const Problem& problem, const Rules& rules, const assignment::Drawing& drawing,
                  const Control& control) {
  const Answer answer(problem, rules, solve(problem, rules, control), control, std::nullopt);
  if (!answer.complete) throw Stop::Reached{};
  if (answer.outcome.plan)
    return {assignment::picture_of(PlanScene(problem, answer).scene(), drawing), true};
  if (!explain(problem, rules, control).shortage) return {};
  return {assignment::draw_svg(without_rules(problem, compile(problem, rules)), drawing,
                               Stop(std::nullopt, control.stop))};
}

Document report_html(const Problem& problem, const Rules& rules, const assignment::Drawing& drawing,
                     const Control& control) {
  return report_html(problem, rules, solve(problem, rules, control), drawing, control);
}

Document report_html(const Problem& problem, const Rules& rules, Outcome outcome,
                     const assignment::Drawing& drawing, const Control& control) {
  // What else each could have may take a search for each, and the page is wanted for its plan.
  constexpr double kPatience = 10;
  const Answer answer(problem, rules, std::move(outcome), control, kPatience);
  Page page;
  if (!answer.outcome.plan) {
    page.begin_section("clashes", "What clashes");
    page.add_lines(sentences(problem, rules, explain(problem, rules, control)));
    return {page.finish(drawing, "No plan meets all the rules.")};
  }
  page.add_lines(sentences(problem, rules, answer.outcome));
  add_by_name(problem, answer, page);
  page.add_people_by_slot(problem, Summary(problem, rules, *answer.outcome.plan).by_slot);
  if (!answer.complete) {
    return {
        page.finish(
            drawing,
            "This plan meets all the rules. There was no time to find what else each could have."),
        true, answer.outcome.complete};
  }
  page.add_picture(PlanScene(problem, answer).scene(), drawing);
  return {page.finish(drawing, "This plan meets all the rules."), true};
}

}  // namespace alldiff::rules
