#pragma once

#include "alldiff/search/brancher.hpp"
#include "alldiff/search/complete/headway.hpp"
#include "alldiff/search/worker.hpp"

namespace alldiff::search {

/// Plain chronological search with binary branching, and branch and bound.
class DepthFirstSearch final : public Worker {
 public:
  static constexpr bool kComplete = true;
  [[nodiscard]] static Entry entry(const Lane& lane);
  [[nodiscard]] static double opening_bid(const Lane& lane, const Record& record);

  explicit DepthFirstSearch(const Lane& lane);

  [[nodiscard]] double bid(const Record& record) const override;
  [[nodiscard]] std::uint64_t huge_choices() const override { return brancher_.huge_choices(); }
  State run(std::uint64_t deadline) override;

 private:
  struct Choice {
    engine::Atom alternative;
    double mass;  // of the alternative, as a share of the piece
    bool hidden;  // some decision on the path to here is not about a shown variable
    bool moot;    // all shown variables were fixed already
  };

  [[nodiscard]] bool open_piece();
  void descend(engine::Atom decision);
  void try_alternative();
  void start_afresh();
  void propagate_node(bool possible);
  [[nodiscard]] bool take_solution();
  [[nodiscard]] bool shown_are_fixed();

  Pieces& pieces_;
  Brancher brancher_;
  std::vector<Choice> choices_;
  std::uint64_t fresh_starts_ = 0;  // that are left
  std::uint64_t failures_at_start_ = 0;
  bool in_piece_ = false;
  bool alive_ = false;  // the current node has neither failed nor been reported
  bool hidden_ = false;
  double mass_ = 1;
  Headway headway_;  // through the piece, if all values are equally hard

  std::vector<bool> is_shown_;  // by engine variable; empty unless enumerating
  std::vector<engine::View> shown_;
  std::uint32_t first_open_shown_ = 0;  // trailed
};

}  // namespace alldiff::search
