#pragma once

#include <span>
#include <vector>

#include "alldiff/engine/atom.hpp"

namespace alldiff::engine {

/// How a propagator derives the lower bound of one side from those of others: an inequality that
/// every solution satisfies in which the premises hold. A propagator fills it in by the methods,
/// each of which does nothing if what it says is not about the target.
struct BoundRule {
  enum class Form : std::uint8_t {
    unknown,
    sum,    ///< scale * target >= constant + the sum of weight * side.
    least,  ///< target >= the least of side + weight.
  };
  struct Input {
    Side side;
    Wide weight;
  };

  Side target = 0;
  Form form = Form::unknown;
  Wide scale = 1, constant = 0;
  std::vector<Input> inputs{};
  std::vector<Atom> premises{};

  void given(Atom premise) { premises.push_back(premise); }

  /// The sum, whose coefficients are positive, is at most `bound`, which limits its product `k`.
  void limited_by_sum(std::span<const Product> sum, Wide bound, std::size_t k) {
    if (opposite(sum[k].view.side) != target) return;
    form = Form::sum;
    scale = sum[k].coefficient;
    constant = -bound;
    for (std::size_t i = 0; i < sum.size(); ++i) {
      constant += Wide{sum[i].coefficient} * sum[i].view.offset;
      if (i != k) inputs.push_back({sum[i].view.side, sum[i].coefficient});
    }
  }

  /// x >= y + margin. Said of several y, it means that this holds for at least one.
  void at_least(View x, View y, Value margin = 0) {
    if (x.side != target) return;
    form = Form::least;
    inputs.push_back({y.side, Wide{y.offset} + margin - x.offset});
  }

  /// x = y.
  void equal(View x, View y) {
    at_least(x, y);
    at_least(-x, -y);
  }
};

}  // namespace alldiff::engine
