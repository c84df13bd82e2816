#pragma once

#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {

/// Explains why sum <= bound limits product `skipped` as concluded, or, if there is no such
/// product, why it cannot hold. Whatever the minima exceed the bound by is spent on weakening them.
template <class Sum>
void explain_excess(Explanation& why, std::span<const Product> sum, Sum bound,
                    std::size_t skipped) {
  Sum spare = -bound - 1;
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const auto& [a, x] = sum[i];
    spare += Sum{a} * (i == skipped ? x.value_in(why.conclusion()) + 1 : why.min(x));
  }
  for (std::size_t i = 0; i < sum.size(); ++i) {
    if (i == skipped) continue;
    const auto& [a, x] = sum[i];
    const Sum min = why.min(x);
    const Sum gain = spare < a ? 1 : min - why.root_min(x);
    const Sum given_up = gain * a <= spare ? gain : spare < a ? 0 : spare / a;
    spare -= given_up * a;
    if (given_up < gain) why.add(x.at_least(min - given_up));
  }
}

}  // namespace alldiff::engine
