#pragma once

#include "alldiff/filter/regin.hpp"
#include "alldiff/filter/value_numbering.hpp"

namespace alldiff {

/// The survey's Figure 4: build the value graph, match, and remove the edges in no matching.
class ReginFilter final : public TableFilter {
 public:
  /// Half a gigabyte of edges.
  static constexpr std::size_t kMaxEdges = std::size_t{1} << 27;

  bool narrow(const RunTable& domains, RunTable& narrowed) override;

 private:
  void build_value_graph(const RunTable& domains);
  void remove_edges(const RunTable& domains, std::span<const std::uint32_t> matching,
                    RunTable& narrowed) const;

  ValueNumbering numbering_;
  ValueGraph graph_;
  Regin regin_;
};

}  // namespace alldiff
