#pragma once

#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {

/// Explains why sum <= bound limits product `skipped` as concluded, or, if there is no such
/// product, why it cannot hold. Whatever the minima exceed the bound by is spent on weakening them.
template <class Integer>
void explain_excess(Explanation& why, std::span<const Product> sum, Integer bound,
                    std::size_t skipped) {
  Integer spare = -bound - 1;
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const auto& [a, x] = sum[i];
    spare += Integer{a} * (i == skipped ? x.value_in(why.conclusion()) + 1 : why.min(x));
  }
  for (std::size_t i = 0; i < sum.size(); ++i) {
    if (i == skipped) continue;
    const auto& [a, x] = sum[i];
    const Integer min = why.min(x);
    const Integer gain = spare < a ? 1 : min - why.root_min(x);
    const Integer given_up = gain * a <= spare ? gain : spare < a ? 0 : spare / a;
    spare -= given_up * a;
    if (given_up < gain) why.add(x.at_least(min - given_up));
  }
}

/// long_sum.cpp: condition -> sum <= bound, where the coefficients are positive and the views have
/// no offsets.
void post_long_sum(Engine& engine, std::vector<Product> sum, Wide bound, View condition);

}  // namespace alldiff::engine
