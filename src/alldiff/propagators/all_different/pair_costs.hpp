#pragma once

#include "alldiff/graph/weighted/quadratic_costs.hpp"
#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {

/// Terms that all differ and take only these values cost at most `total`, by the Gilmore-Lawler
/// bound. It is redundant, so it runs only as often as it pays. It refers to `values` and `costs`.
void post_pair_costs(Engine& engine, Views terms, std::span<const Value> values,
                     const QuadraticCosts& costs, View total);

/// Bit k says whether a view has values[k], in a Store or an Explanation.
template <class Domains>
[[nodiscard]] Word columns_of(const Domains& domains, View x, std::span<const Value> values) {
  Word columns = 0;
  for (std::size_t k = 0; k < values.size(); ++k)
    columns |= word_if(domains.contains(x, values[k]), bit(k));
  return columns;
}

}  // namespace alldiff::engine
