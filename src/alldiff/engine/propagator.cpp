#include "alldiff/engine/propagator.hpp"

#include <stdexcept>

namespace alldiff::engine {

void Propagator::explain(Explanation& /*why*/) {
  throw std::logic_error("a propagator for plain search was asked for a reason");
}

void Explanation::add_within(View x, const Domain& values) {
  // A gap that a bound has passed is covered by that bound; in the others each value is a hole.
  const Interval hull = bounds(x);
  Interval covered = values.hull();
  const auto runs = values.runs();
  for (std::size_t i = 1; i < runs.size(); ++i) {
    const Interval between{runs[i - 1].hi + 1, runs[i].lo - 1};
    if (between.hi < hull.lo) {
      covered.lo = between.hi + 1;
    } else if (between.lo > hull.hi) {
      covered.hi = between.lo - 1;
      break;
    } else {
      store_.holes_before(x, between, time_, premises_);
    }
  }
  add_within(x, covered);
}

void Explanation::add_domain(View x) {
  if (fixed(x)) {
    add_value(x);
    return;
  }
  add_bounds(x);
  store_.holes_before(x, bounds(x), time_, premises_);
}

}  // namespace alldiff::engine
