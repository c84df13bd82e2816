#include "alldiff/graph/components/segment_components.hpp"

namespace alldiff {

bool SegmentComponents::cut_down(const RunLists& graph, const Segments& segments,
                                 std::span<const std::uint32_t> matching, RunLists& narrowed) {
  values_.build(count_, [&](auto put) {
    for (std::uint32_t first = 0, end = 1; first < segments.size(); ++end) {
      if (end < segments.size() && label_[end] == label_[first]) continue;
      put(label_[first], segments.values(Extent{first, end}));
      first = end;
    }
  });
  for (std::size_t i = 0; i < graph.size(); ++i) {
    if (!narrowed.add_common(graph[i], values_[label_[matching[i]]])) return false;
  }
  return true;
}

}  // namespace alldiff
