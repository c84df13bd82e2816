#include "alldiff/api/scaling.hpp"
#include "alldiff/constraints.hpp"
#include "bindings.hpp"

namespace alldiff::python {
namespace {

using In = const Expr&;
using List = const std::vector<Expr>&;

void bind_operators(nb::module_& module) {
  const auto one = [&](const char* name, Expr (*f)(In)) { module.def(name, f); };
  one("negative", [](In a) { return -a; });
  one("absolute", [](In a) { return abs(a); });
  one("negation", [](In a) -> Expr { return !a; });

  const auto two = [&](const char* name, Expr (*f)(In, In)) { module.def(name, f); };
  two("plus", [](In a, In b) { return a + b; });
  two("minus", [](In a, In b) { return a - b; });
  two("times", [](In a, In b) { return a * b; });
  two("quotient", [](In a, In b) { return a / b; });
  two("remainder", [](In a, In b) { return a % b; });
  two("power", [](In a, In b) { return pow(a, b); });
  two("equal", [](In a, In b) -> Expr { return a == b; });
  two("not_equal", [](In a, In b) -> Expr { return a != b; });
  two("less", [](In a, In b) -> Expr { return a < b; });
  two("less_equal", [](In a, In b) -> Expr { return a <= b; });
  two("both", [](In a, In b) -> Expr { return a && b; });
  two("either", [](In a, In b) -> Expr { return a || b; });
  two("just_one", [](In a, In b) -> Expr { return a ^ b; });

  const auto many = [&](const char* name, Expr (*f)(List)) { module.def(name, f); };
  many("minimum", [](List x) { return minimum(x); });
  many("maximum", [](List x) { return maximum(x); });
  many("all_of", [](List x) -> Expr { return all_of(x); });
  many("any_of", [](List x) -> Expr { return any_of(x); });
  many("parity", [](List x) -> Expr { return parity(x); });

  module.def("weighted_sum",
             [](List x, const std::vector<Value>& w) { return weighted_sum(x, w); });
  module.def("element", [](List array, In index) { return element(array, index); });
  module.def("occurrences", [](List x, Value value) { return occurrences(x, value); });
  module.def("member", [](In a, const Runs& runs) -> Expr { return member(a, from_runs(runs)); });
  module.def("equal_at", [](In a, In b, const std::string& level) -> Expr {
    return equal(a, b, *level_from(level));
  });
}

void bind_all_different_family(nb::module_& module) {
  module.def(
      "all_different",
      [](List x, const Runs& except, const std::optional<std::string>& level) -> Expr {
        return all_different_except(x, from_runs(except), level_from(level));
      },
      nb::arg(), nb::arg(), nb::arg().none());
  module.def("dynamic",
             [](List x, List present) -> Expr { return dynamic_all_different(x, present); });
  module.def("symmetric", [](List x, bool self_pairs, Value first) -> Expr {
    return symmetric_all_different(x, self_pairs ? SelfPairs::allowed : SelfPairs::forbidden,
                                   first);
  });
  module.def("weighted", [](List x, const std::vector<Runs>& rows, In total, bool exact) -> Expr {
    std::vector<std::vector<Choice>> choices(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (const auto& [value, cost] : rows[i]) choices[i].push_back({value, cost});
    }
    return weighted_all_different(x, std::move(choices), total,
                                  exact ? CostFiltering::exact : CostFiltering::reduced_costs);
  });
  using Limits = std::vector<std::tuple<Value, std::uint32_t, std::uint32_t>>;
  module.def("cardinality", [](List x, const Limits& limits) -> Expr {
    std::vector<Capacity> capacities;
    for (const auto& [value, lower, upper] : limits) capacities.push_back({value, lower, upper});
    return global_cardinality(x, capacities);
  });
  module.def("inverse", [](List x, List y, Value first) -> Expr { return inverse(x, y, first); });
  module.def("circuit", [](List x, bool partial, Value first) -> Expr {
    return partial ? subcircuit(x, first) : circuit(x, first);
  });
}

void bind_other_globals(nb::module_& module) {
  module.def("table", [](List x, const std::vector<std::vector<Value>>& tuples) -> Expr {
    return table(x, tuples);
  });
  using Triples = std::vector<std::tuple<Value, Value, Value>>;
  module.def("regular", [](List x, const Triples& triples, Value start, const Runs& ends) -> Expr {
    std::vector<Transition> transitions;
    for (const auto& [state, symbol, next] : triples) transitions.push_back({state, symbol, next});
    return regular(x, transitions, start, from_runs(ends));
  });
  module.def("lex", [](List x, List y, bool strict) -> Expr {
    return strict ? lex_less(x, y) : lex_less_equal(x, y);
  });
  module.def("cumulative", [](List starts, List durations, List demands, In capacity) -> Expr {
    return cumulative(starts, durations, demands, capacity);
  });
  module.def("disjunctive", [](List starts, List durations, bool strict) -> Expr {
    return disjunctive(starts, durations, strict);
  });
}

/// How a sum of floats crosses: the numbers and the reach of each summand.
using Summands = std::vector<std::pair<std::vector<double>, double>>;

std::vector<api::Summand> summands_of(const Summands& given) {
  std::vector<api::Summand> summands;
  for (const auto& [numbers, reach] : given) {
    summands.push_back({{}, reach});
    for (double number : numbers) summands.back().numbers.push_back(api::Real::of(number));
  }
  return summands;
}

void bind_scaling(nb::module_& module) {
  module.def("scale_sum", [](const Summands& sum, bool is_objective) {
    const api::ScaledSum scaled =
        api::scale_sum(summands_of(sum), is_objective ? api::kObjectiveRoom : api::Room{});
    return std::pair(scaled.numbers, scaled.factor);
  });
  module.def("scale_comparison", [](const Summands& sum, const std::vector<double>& constants) {
    api::Real constant;
    for (double part : constants) constant = constant + api::Real::of(part);
    const auto [scaled, ties] = api::scale_comparison(summands_of(sum), constant);
    return std::tuple(scaled.numbers, ties.lo, ties.hi);
  });
}

}  // namespace

void bind_expressions(nb::module_& module) {
  nb::class_<Expr>(module, "Expr").def(nb::init<Value>());
  nb::class_<Var, Expr>(module, "Var")
      .def_prop_ro("name", &Var::name)
      .def_prop_ro("index", &Var::index);
  bind_operators(module);
  bind_all_different_family(module);
  bind_other_globals(module);
  bind_scaling(module);
}

}  // namespace alldiff::python
