// The filters and assignments. Domains cross as three arrays: those of variable i are the runs
// lo[k]..hi[k] for k from starts[i] to starts[i + 1] - 1.

#include <nanobind/ndarray.h>

#include "alldiff/assignment.hpp"
#include "alldiff/extensions.hpp"
#include "bindings.hpp"

namespace alldiff::python {
namespace {

using assignment::Problem;
using Array = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

nb::object to_array(const std::vector<Value>& values) {
  const nb::bytearray bytes(values.data(), values.size() * sizeof(Value));
  return nb::module_::import_("numpy").attr("frombuffer")(bytes, "int64");
}

std::vector<Domain> from_arrays(const Array& starts, const Array& lo, const Array& hi) {
  const Value* first = starts.data();
  if (starts.size() == 0 || lo.size() != hi.size() || first[0] != 0 ||
      !std::is_sorted(first, first + starts.size()) ||
      static_cast<std::size_t>(first[starts.size() - 1]) != lo.size()) {
    throw Error("the arrays of runs do not fit together");
  }
  std::vector<Domain> domains(starts.size() - 1);
  for (std::size_t i = 0; i < domains.size(); ++i) {
    for (Value k = first[i]; k < first[i + 1]; ++k) {
      if (k > first[i] && lo(k) < lo(k - 1)) throw Error("the runs of a domain must ascend");
      if (lo(k) <= hi(k)) domains[i].append({lo(k), hi(k)});
    }
  }
  return domains;
}

nb::tuple to_arrays(const std::vector<Domain>& domains) {
  std::vector<Value> starts{0}, lo, hi;
  for (const Domain& domain : domains) {
    for (Interval run : domain.runs()) {
      lo.push_back(run.lo);
      hi.push_back(run.hi);
    }
    starts.push_back(std::ssize(lo));
  }
  return nb::make_tuple(to_array(starts), to_array(lo), to_array(hi));
}

Method method_from(const std::string& level, const std::string& algorithm, std::size_t m) {
  if (algorithm.empty()) return *level_from(level);
  const std::optional<Algorithm> known = algorithm_named(algorithm);
  if (!known) {
    std::string message = "unknown algorithm '" + algorithm + "'; choose from";
    for (Algorithm each : kAlgorithms) message.append(" ").append(name_of(each));
    throw Error(message);
  }
  if (!level.empty() && level_from(level) != level_of(*known)) {
    throw Error("the algorithm '" + algorithm + "' does not filter at the level '" + level + "'");
  }
  return known == Algorithm::relational ? Method::relational(m) : Method(*known);
}

/// The narrowed domains or None, and the violator's variables and values.
nb::tuple filter_arrays(const Array& starts, const Array& lo, const Array& hi,
                        const std::string& level, const std::string& algorithm, std::size_t m) {
  std::vector<Domain> domains = from_arrays(starts, lo, hi);
  FilterResult result;
  {
    const nb::gil_scoped_release released;
    result = filter(domains, method_from(level, algorithm, m));
  }
  return nb::make_tuple(result ? nb::object(to_arrays(domains)) : nb::none(),
                        result.violator.variables, to_runs(result.violator.values));
}

/// `costs` has one entry for each option, person by person.
void set_costs(Problem& problem, const Array& costs, int decimals, bool maximize) {
  std::span<const Value> left(costs.data(), costs.size());
  problem.costs.clear();
  for (const Domain& options : problem.options) {
    if (options.size() > left.size()) throw Error("there are fewer costs than options");
    const std::span<const Value> own = left.first(options.size());
    problem.costs.emplace_back(own.begin(), own.end());
    left = left.subspan(own.size());
  }
  problem.cost_decimals = decimals;
  problem.goal = maximize ? assignment::Goal::maximize : assignment::Goal::minimize;
}

void set_slot_names(Problem& problem, std::vector<std::string> names) {
  problem.ordered = false;
  problem.spare_slots = Domain::interval(0, std::ssize(names) - 1);
  problem.slot_name = [names = std::move(names)](Value slot) { return names.at(slot); };
}

/// Each person's slot, whether each has one, and the total.
nb::tuple placement_of(const assignment::Solution& solution) {
  std::vector<Value> slots, placed;
  for (const std::optional<Value>& slot : solution.slots) {
    slots.push_back(slot.value_or(-1));
    placed.push_back(slot.has_value());
  }
  return nb::make_tuple(to_array(slots), to_array(placed), solution.total);
}

nb::object solve_table(const Problem& problem, std::uint64_t seed) {
  std::optional<assignment::Solution> solution;
  run_interruptibly([&](const Stop& stop) { solution = assignment::solve(problem, seed, stop); });
  return solution ? nb::object(placement_of(*solution)) : nb::none();
}

nb::object solve_matrix(const Array& costs, std::size_t rows, std::size_t columns, bool maximize) {
  const CostMatrix matrix{rows, columns, {costs.data(), costs.size()}};
  std::optional<Assignment> best;
  run_interruptibly([&](const Stop& stop) {
    best = best_assignment(matrix,
                           {.goal = maximize ? Goal::maximize : Goal::minimize, .stop = &stop});
  });
  if (!best) return nb::none();
  return placement_of({{best->values.begin(), best->values.end()}, rows, best->total});
}

nb::tuple clash_of(const assignment::Clash& clash) {
  Runs mends;
  for (assignment::Mend mend : clash.mends) mends.emplace_back(mend.person, mend.slot);
  return nb::make_tuple(clash.people, to_runs(clash.slots), mends);
}

nb::tuple explain_table(const Problem& problem) {
  assignment::Explanation explanation;
  run_interruptibly([&](const Stop& stop) { explanation = assignment::explain(problem, stop); });
  nb::list clashes;
  for (const assignment::Clash& clash : explanation.clashes) clashes.append(clash_of(clash));
  return nb::make_tuple(assignment::sentences(problem, explanation), clashes,
                        placement_of(explanation.largest));
}

nb::tuple explain_choice(const Problem& problem, std::size_t person, Value slot) {
  assignment::Choice choice;
  run_interruptibly(
      [&](const Stop& stop) { choice = assignment::explain_choice(problem, person, slot, stop); });
  using enum assignment::Choice::Verdict;
  nb::list clashes;
  if (choice.verdict == blocked) clashes.append(clash_of(choice.blockers));
  return nb::make_tuple(
      assignment::sentences(problem, choice), clashes,
      choice.verdict == possible ? nb::object(placement_of(choice.solution)) : nb::none(),
      choice.extra_cost);
}

std::string draw_table(const Problem& problem, const std::string& layout, const std::string& title,
                       std::uint64_t seed, bool html) {
  const std::size_t place = place_of(layout, "layout", {"automatic", "graph", "matrix"});
  const assignment::Drawing drawing{static_cast<assignment::Layout>(place), title, seed};
  std::string text;
  run_interruptibly([&](const Stop& stop) {
    text = (html ? assignment::report_html : assignment::draw_svg)(problem, drawing, stop);
  });
  return text;
}

}  // namespace

void bind_tables(nb::module_& module) {
  module.def("filter", filter_arrays);
  module.def("solve_matrix", solve_matrix);
  nb::class_<Problem>(module, "Problem")
      .def(nb::init<>())
      .def("set_options", [](Problem& problem, const Array& starts, const Array& lo,
                             const Array& hi) { problem.options = from_arrays(starts, lo, hi); })
      .def("set_costs", set_costs)
      .def("set_slot_names", set_slot_names)
      .def_rw("names", &Problem::names)
      .def_rw("capacity", &Problem::capacity)
      .def_rw("capacities", &Problem::capacities)
      .def_rw("pairs", &Problem::pairs)
      .def_rw("partial", &Problem::partial)
      .def("solve", solve_table)
      .def("explain", explain_table)
      .def("explain_choice", explain_choice)
      .def("draw", draw_table);
}

}  // namespace alldiff::python
