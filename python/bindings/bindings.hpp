#pragma once

/// The native half of the Python package. Its Python half gives it names, types and manners.

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <functional>

#include "alldiff/filter/level.hpp"
#include "alldiff/support/domain.hpp"
#include "alldiff/support/error.hpp"
#include "alldiff/support/stop.hpp"

namespace alldiff::python {

namespace nb = nanobind;

void bind_expressions(nb::module_& module);
void bind_model(nb::module_& module);
void bind_search(nb::module_& module);
void bind_tables(nb::module_& module);
void bind_rules(nb::module_& module);

/// How a Domain crosses.
using Runs = std::vector<std::pair<Value, Value>>;

[[nodiscard]] Domain from_runs(const Runs& runs);
[[nodiscard]] Runs to_runs(const Domain& domain);

/// The place of `name` in `names`. Throws an Error that lists them.
[[nodiscard]] std::size_t place_of(const std::string& name, const char* what,
                                   std::initializer_list<const char*> names);
[[nodiscard]] std::optional<Level> level_from(const std::optional<std::string>& name);

/// Runs `work` without the GIL. If a signal handler raises, as at Ctrl-C, stops it and throws.
void run_interruptibly(const std::function<void(const Stop&)>& work);

}  // namespace alldiff::python
