#pragma once

#include "alldiff/search/brancher.hpp"
#include "alldiff/search/complete/headway.hpp"
#include "alldiff/search/worker.hpp"

namespace alldiff::search {

/// Plain chronological search with binary branching, and branch and bound, through one piece after
/// another. The workers that derive from it say how to branch, and what to bid.
class TreeSearch : public Worker {
 public:
  [[nodiscard]] std::uint64_t huge_choices() const override { return brancher_.huge_choices(); }
  State run(std::uint64_t deadline) override;

 protected:
  TreeSearch(const Lane& lane, Pieces& pieces);

  /// See Brancher::next.
  [[nodiscard]] virtual std::optional<engine::Atom> next_decision() = 0;
  /// Counts a node, and propagates it unless it has failed already. Says whether it is alive.
  [[nodiscard]] bool propagate_node(bool possible);

  Pieces& pieces_;
  Brancher brancher_;
  Headway headway_;  // through the piece, if all values are equally hard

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
  [[nodiscard]] bool take_solution();
  [[nodiscard]] bool shown_are_fixed();

  std::vector<Choice> choices_;
  bool in_piece_ = false;
  bool alive_ = false;  // the current node has neither failed nor been reported
  bool hidden_ = false;
  double mass_ = 1;

  std::vector<bool> is_shown_;  // by engine variable; empty unless enumerating
  std::vector<engine::View> shown_;
  std::uint32_t first_open_shown_ = 0;  // trailed
};

}  // namespace alldiff::search
