#include <future>

#include "bindings.hpp"

namespace alldiff::python {

Domain from_runs(const Runs& runs) {
  std::vector<Interval> intervals;
  intervals.reserve(runs.size());
  for (const auto& [lo, hi] : runs) intervals.push_back({lo, hi});
  return Domain::of_runs(std::move(intervals));
}

Runs to_runs(const Domain& domain) {
  Runs runs;
  for (Interval run : domain.runs()) runs.emplace_back(run.lo, run.hi);
  return runs;
}

std::size_t place_of(const std::string& name, const char* what,
                     std::initializer_list<const char*> names) {
  const auto* found = std::find(names.begin(), names.end(), name);
  if (found != names.end()) return found - names.begin();
  std::string message = "unknown " + std::string(what) + " '" + name + "'; choose from";
  for (const char* known : names) message.append(" ").append(known) += ',';
  message.pop_back();
  throw Error(message);
}

std::optional<Level> level_from(const std::optional<std::string>& name) {
  if (!name) return std::nullopt;
  return kLevels[place_of(*name, "level", {"value", "bounds", "range", "domain"})];
}

void run_interruptibly(const std::function<void(const Stop&)>& work) {
  constexpr std::chrono::milliseconds kSignalDelay{20};  // too short for a person to notice
  Stop stop;
  std::future<void> outcome = std::async(std::launch::async, [&] { work(stop); });
  const auto ended = [&] {
    const nb::gil_scoped_release released;
    return outcome.wait_for(kSignalDelay) == std::future_status::ready;
  };
  while (!ended()) {
    if (PyErr_CheckSignals() == 0) continue;
    stop.request();
    while (!ended()) {
    }
    throw nb::python_error();
  }
  outcome.get();
}

}  // namespace alldiff::python

NB_MODULE(_core, module) {
  using namespace alldiff::python;
  nb::set_leak_warnings(false);  // a model and its variables refer to one another
  module.attr("__version__") = ALLDIFF_VERSION;
  const nb::exception<alldiff::Error> error(module, "Error", PyExc_ValueError);
  error.attr("__module__") = "alldiff";
  error.attr("__doc__") = "Bad input or misuse. The message names the place and the cause.";
  bind_expressions(module);
  bind_model(module);
  bind_search(module);
  bind_tables(module);
  bind_rules(module);
}
