#pragma once

// The levels, written straight from the survey's definitions, and random problems to try them on.

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "alldiff/filter/level.hpp"
#include "alldiff/support/domain.hpp"
#include "alldiff/support/random.hpp"

namespace alldiff::oracle {

using Domains = std::vector<Domain>;
using Tuple = std::vector<Value>;

/// The narrowed domains, or nothing for a failure.
using Fixpoint = std::optional<Domains>;

/// Removes unsupported values one by one, looking for each support by plain backtracking.
Fixpoint fixpoint(Domains domains, Level level);

/// The same for problems too large to enumerate: a support is looked for by Kuhn's matching.
Fixpoint large_fixpoint(Domains domains, Level level);

/// Calls `visit` on every tuple of the Cartesian product.
void for_each_tuple(const Domains& domains, const std::function<void(const Tuple&)>& visit);

/// The values that appear in some tuple that `holds` accepts.
Fixpoint supported(const Domains& domains, const std::function<bool(const Tuple&)>& holds);

bool all_different(Tuple tuple);

/// `count` domains within `values`, none empty, of mixed shapes: fixed, intervals and with holes.
Domains random_domains(Random& random, std::size_t count, Interval values);

/// Like `random_domains` but around a hidden solution, with nested Hall sets and few other values.
Domains planted_domains(Random& random, std::size_t count, Interval values);

Domains hulls_of(const Domains& domains);

}  // namespace alldiff::oracle
