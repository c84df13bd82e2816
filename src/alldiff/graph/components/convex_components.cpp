#include "alldiff/graph/components/convex_components.hpp"

namespace alldiff {

/// From left to right, with a stack of tentative components of which each reaches the next.
/// Whatever reaches a free value is releasable, and so is all that lies under it on the stack.
void ConvexComponents::find(const ConvexMatching& matching) {
  const std::uint32_t count = matching.segments().size();
  reset(count);
  tentative_.clear();
  std::uint32_t releasable_end = 0;  // just past the last segment known to be releasable
  for (std::uint32_t s = 0; s < count; ++s) {
    const Extent reach = matching.reach(s);
    if (!matching.is_full(s) || reach.first < releasable_end) {
      tentative_.clear();
      releasable_end = s + 1;
      continue;
    }
    Tentative grown{height(), reach.end};
    push(s);
    while (!tentative_.empty() && stacked(grown.place - 1) >= reach.first) {
      grown = {tentative_.back().place, std::max(grown.end, tentative_.back().end)};
      tentative_.pop_back();
    }
    tentative_.push_back(grown);
    for (; !tentative_.empty() && tentative_.back().end <= s + 1; tentative_.pop_back()) {
      close_from(tentative_.back().place);
    }
  }
}

}  // namespace alldiff
