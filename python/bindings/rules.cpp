// Assignments with rules. People and slots cross as their numbers.

#include "alldiff/rules.hpp"

#include "bindings.hpp"

namespace alldiff::python {
namespace {

using rules::Rules;
using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;

std::vector<rules::Pair> pairs_from(const Pairs& pairs) {
  std::vector<rules::Pair> made;
  for (const auto& [first, second] : pairs) made.push_back({first, second});
  return made;
}

std::vector<Domain> sets_from(const std::vector<std::vector<Value>>& lists) {
  std::vector<Domain> sets;
  sets.reserve(lists.size());
  for (const std::vector<Value>& list : lists) sets.push_back(Domain::of_values(list));
  return sets;
}

/// Runs a search that Ctrl-C and the time limit both end.
template <class Search>
auto within(std::optional<double> time_limit, std::uint64_t seed, Search search) {
  std::optional<decltype(search(rules::Control{}))> result;
  run_interruptibly([&](const Stop& interruption) {
    const Stop stop(time_limit, &interruption);
    try {
      result = search(rules::Control{seed, &stop});
    } catch (const Stop::Reached&) {
      interruption.check();
    }
  });
  if (!result) throw Error("the time limit came before an answer");
  return std::move(*result);
}

nb::object plan_of(const std::optional<rules::Plan>& plan) {
  return plan ? nb::object(nb::make_tuple(plan->slots, plan->total)) : nb::none();
}

nb::tuple parts_of(const Rules& given, const rules::Clash& clash) {
  std::vector<std::string> kinds;
  for (const rules::Demand& demand : clash.demands) kinds.emplace_back(name_of(demand.kind));
  return nb::make_tuple(people_in(given, clash), to_runs(slots_in(given, clash)), Runs(), kinds);
}

nb::tuple solve_with(const Rules& given, const rules::Problem& problem, std::uint64_t seed,
                     std::optional<double> time_limit) {
  const rules::Outcome outcome = within(time_limit, seed, [&](const rules::Control& control) {
    return rules::solve(problem, given, control);
  });
  return nb::make_tuple(
      plan_of(outcome.plan), outcome.complete,
      outcome.complete ? std::vector<std::string>() : sentences(problem, given, outcome));
}

nb::tuple explain_with(const Rules& given, const rules::Problem& problem,
                       std::optional<double> time_limit) {
  const rules::Explanation explanation = within(time_limit, 0, [&](const rules::Control& control) {
    return rules::explain(problem, given, control);
  });
  nb::list clashes;
  if (explanation.clash) clashes.append(parts_of(given, *explanation.clash));
  const assignment::Explanation shortage = explanation.shortage.value_or(assignment::Explanation());
  for (const assignment::Clash& clash : shortage.clashes) {
    Runs mends;
    for (const assignment::Mend mend : clash.mends) mends.emplace_back(mend.person, mend.slot);
    clashes.append(nb::make_tuple(clash.people, to_runs(clash.slots), mends, nb::list()));
  }
  return nb::make_tuple(sentences(problem, given, explanation), clashes, plan_of(explanation.plan),
                        0);
}

nb::tuple explain_choice_with(const Rules& given, const rules::Problem& problem, std::size_t person,
                              Value slot, std::optional<double> time_limit) {
  const rules::Choice choice = within(time_limit, 0, [&](const rules::Control& control) {
    return rules::explain_choice(problem, given, person, slot, control);
  });
  nb::list clashes;
  if (!choice.blockers.demands.empty()) clashes.append(parts_of(given, choice.blockers));
  const bool possible = choice.verdict == rules::Choice::Verdict::possible;
  return nb::make_tuple(sentences(problem, given, choice), clashes,
                        possible ? plan_of(choice.plan) : nb::none(), choice.extra_cost);
}

std::string draw_with(const Rules& given, const rules::Problem& problem, const std::string& layout,
                      const std::string& title, std::uint64_t seed, bool html) {
  const std::size_t place = place_of(layout, "layout", {"automatic", "graph", "matrix"});
  const assignment::Drawing drawing{static_cast<assignment::Layout>(place), title, seed};
  return within(std::nullopt, seed, [&](const rules::Control& control) {
    return (html ? rules::report_html : rules::draw_svg)(problem, given, drawing, control).text;
  });
}

}  // namespace

void bind_rules(nb::module_& module) {
  using namespace nb::literals;
  nb::class_<Rules>(module, "Rules")
      .def(nb::init<>())
      .def_rw("minimum", &Rules::minimum)
      .def_rw("allow_closing", &Rules::allow_closing)
      .def_rw("durations", &Rules::durations)
      .def_rw("no_overlap", &Rules::exclusive_rooms)
      .def_rw("anywhere", &Rules::anywhere)
      .def_rw("balance", &Rules::balance)
      .def_rw("fair", &Rules::fair)
      .def_rw("gift", &Rules::gift)
      .def_rw("one_loop", &Rules::one_loop)
      .def("set_minimum",
           [](Rules& own, Value slot, Value people) { own.minimums[slot] = {people}; })
      .def("set_period",
           [](Rules& own, Value slot, Value start, Value length, const std::string& room) {
             own.periods[slot] = {start, length, room};
           })
      .def("add_limit",
           [](Rules& own, const std::string& name, const std::vector<Value>& slots, Value most) {
             own.limits.push_back({name, Domain::of_values(slots), most});
           })
      .def("add_round",
           [](Rules& own, const std::string& name, const std::vector<Value>& slots) {
             own.rounds.push_back({name, Domain::of_values(slots)});
           })
      .def("add_speaker",
           [](Rules& own, const std::string& name, const std::vector<std::size_t>& talks) {
             own.speakers.push_back({name, talks});
           })
      .def("add_pin",
           [](Rules& own, std::size_t person, Value slot) {
             own.pins.push_back({person, slot});
           })
      .def("add_wanted",
           [](Rules& own, Value least, Value most) {
             own.wanted.push_back({least, most});
           })
      .def("set_pairs",
           [](Rules& own, const Pairs& apart, const Pairs& together) {
             own.apart = pairs_from(apart);
             own.together = pairs_from(together);
           })
      .def("set_previous",
           [](Rules& own, const std::vector<std::vector<Value>>& slots) {
             own.previous = sets_from(slots);
           })
      .def("solve", solve_with, "problem"_a, "seed"_a, "time_limit"_a.none())
      .def("explain", explain_with, "problem"_a, "time_limit"_a.none())
      .def("explain_choice", explain_choice_with, "problem"_a, "person"_a, "slot"_a,
           "time_limit"_a.none())
      .def("draw", draw_with);
}

}  // namespace alldiff::python
