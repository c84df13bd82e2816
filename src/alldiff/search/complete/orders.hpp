#pragma once

#include "alldiff/search/brancher.hpp"

namespace alldiff::search {

/// Orders in which a plain search can branch, when it is free to choose.
///
/// Some branch on a value of a *tight* alldifferent, which has no value to spare, so that some term
/// must take each. What an order leaves open goes to the brancher. They are numbered as follows.
///
/// - The values of a tight alldifferent from the top, and from the bottom. There is such a pair for
///   one over computed variables, and for one over decisions.
/// - The value that fewest terms of any can take, or a decision that has fewer values.
/// - The decisions as the model lists them.
/// - The brancher's own order, which is the last.
class Orders {
 public:
  /// One of some alternatives, of which a solution has exactly one.
  struct Fork {
    engine::Atom taken;
    std::uint64_t ways;
  };

  /// The instance is at its root, and consistent.
  Orders(model::Instance& instance, Brancher& brancher, std::uint64_t seed, const Tuning& tuning);

  [[nodiscard]] std::size_t count() const { return kinds_.size(); }
  /// The first alternative, or any. There is none if all variables are fixed.
  [[nodiscard]] std::optional<Fork> next(std::size_t order, bool at_random);
  [[nodiscard]] std::size_t open_decisions() const;

 private:
  using Terms = std::vector<engine::View>;

  enum class Kind : std::uint8_t { from_end, scarcest, in_turn, usual };

  [[nodiscard]] std::optional<Fork> by_brancher(bool at_random);
  [[nodiscard]] std::optional<Fork> in_turn(bool at_random);
  [[nodiscard]] std::optional<Fork> scarcest(bool at_random);
  [[nodiscard]] std::optional<Fork> from_top(const Terms& terms, bool at_random);
  [[nodiscard]] std::optional<engine::View> smallest_decision();
  [[nodiscard]] Fork on_variable(engine::View x, bool at_random);
  [[nodiscard]] Fork on_value(const Terms& terms, Value v, bool at_random);
  [[nodiscard]] std::optional<Value> largest_open(const Terms& terms) const;

  engine::Engine& engine_;
  engine::Store& store_;
  Brancher& brancher_;
  const Tuning& tuning_;
  Random random_;
  Terms decisions_;  // those that are not huge
  std::vector<Terms> tight_;
  std::vector<Kind> kinds_;       // by order
  std::vector<Terms> ends_;       // by order from an end; negated if that is the bottom
  std::uint32_t first_open_ = 0;  // trailed; in decisions_
  Terms widest_;
  std::vector<std::uint32_t> tally_;
};

}  // namespace alldiff::search
