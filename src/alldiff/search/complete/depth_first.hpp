#pragma once

#include "alldiff/search/complete/tree_search.hpp"

namespace alldiff::search {

/// Plain search in the model's order, or by dom/wdeg where it has none.
class DepthFirstSearch final : public TreeSearch {
 public:
  static constexpr bool kComplete = true;
  [[nodiscard]] static Entry entry(const Lane& lane);
  [[nodiscard]] static double opening_bid(const Lane& lane, const Record& record);

  explicit DepthFirstSearch(const Lane& lane) : TreeSearch(lane, *lane.pieces) {}

  [[nodiscard]] double bid(const Record& record) const override;

 private:
  [[nodiscard]] std::optional<engine::Atom> next_decision() override { return brancher_.next(); }
};

}  // namespace alldiff::search
