#pragma once

#include "alldiff/graph/components/segment_components.hpp"
#include "alldiff/graph/matching/convex_matching.hpp"

namespace alldiff {

/// Strongly connected components in one sweep over the segments (Mehlhorn and Thiel 2000).
///
/// For convex graphs only. It takes linear time, where RunComponents needs a logarithm more to
/// allow for holes and Tarjan would visit every edge.
class ConvexComponents : public SegmentComponents {
 public:
  /// The matching must cover the variables.
  void find(const ConvexMatching& matching);

 private:
  struct Tentative {
    std::uint32_t place;  // of its first segment on the stack
    std::uint32_t end;    // just past the highest segment it reaches
  };

  std::vector<Tentative> tentative_;
};

}  // namespace alldiff
