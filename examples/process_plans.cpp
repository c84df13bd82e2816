// Which variables must differ is itself a decision: the dynamic alldifferent.
//
// Each order is made by one of several plans, and each step of a plan needs the one oven for an
// hour within a window. A step exists only if its plan is chosen, so its variable joins the
// alldifferent when the search picks the plan, and leaves when the search takes that back.

#include <alldiff/model.hpp>
#include <iostream>

namespace {

using alldiff::Interval;

struct Plan {
  const char* name;
  int cost;
  std::vector<Interval> steps;
};

using Order = std::vector<Plan>;

/// With the solver: the cheapest choice of plans.
void print_cheapest(const std::vector<Order>& orders) {
  alldiff::Model model;
  alldiff::Exprs hours, present;
  alldiff::Expr cost;
  std::vector<alldiff::Var> plans;
  for (const Order& order : orders) {
    alldiff::Expr chosen_plans;
    for (const Plan& plan : order) {
      const alldiff::Var chosen = plans.emplace_back(model.bool_var(plan.name));
      chosen_plans += chosen;
      cost += plan.cost * chosen;
      for (Interval window : plan.steps) {
        hours.push_back(model.var(window));
        present.push_back(chosen);
      }
    }
    model.add(chosen_plans == 1);
  }
  model.add(alldiff::dynamic_all_different(hours, present));
  model.minimize(cost);

  const alldiff::Result result = model.solve();
  std::cout << "cheapest, at " << result[cost] << ':';
  for (const alldiff::Var& plan : plans) {
    if (result[plan] == 1) std::cout << ' ' << plan.name();
  }
  std::cout << '\n';
}

/// With the filter alone, in a search of our own that makes variables only when it needs them.
int count_workable(std::span<const Order> orders, alldiff::DynamicFilter& oven) {
  if (orders.empty()) return 1;
  int workable = 0;
  for (const Plan& plan : orders.front()) {
    const auto before = oven.checkpoint();
    const auto fits = [&oven](Interval window) { return oven.add(window); };
    if (std::all_of(plan.steps.begin(), plan.steps.end(), fits)) {
      workable += count_workable(orders.subspan(1), oven);
    }
    oven.backtrack(before);
  }
  return workable;
}

}  // namespace

int main() {
  const std::vector<Order> orders{
      {{"twice-fired", 2, {{1, 2}, {3, 4}}}, {"once-fired", 5, {{1, 4}}}},
      {{"slow-glaze", 1, {{1, 2}, {3, 3}}}, {"fast-glaze", 3, {{2, 3}}}},
      {{"annealed", 2, {{1, 2}}}, {"bought-in", 7, {}}}};
  print_cheapest(orders);
  alldiff::DynamicFilter oven;
  std::cout << "workable choices of plans: " << count_workable(orders, oven) << '\n';
}
