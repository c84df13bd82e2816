#pragma once

#include "alldiff/filter/algorithm.hpp"
#include "alldiff/filter/domain/value_numbering.hpp"
#include "alldiff/graph/feasible_flow.hpp"

namespace alldiff {

/// The survey's Figure 4: build the value graph, match, and remove the edges in no matching.
class ReginFilter final : public FilterAlgorithm {
 public:
  /// Half a gigabyte of edges.
  static constexpr std::size_t kMaxEdges = std::size_t{1} << 27;

  bool narrow(const RunLists& domains, RunLists& narrowed) override;

 private:
  void build_value_graph(const RunLists& domains);
  void remove_edges(const RunLists& domains, std::span<const std::uint32_t> matching,
                    RunLists& narrowed) const;

  ValueNumbering numbering_;
  ValueGraph graph_;
  FeasibleFlow flow_;
};

}  // namespace alldiff
