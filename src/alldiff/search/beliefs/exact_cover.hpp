#pragma once

#include <span>
#include <vector>

#include "alldiff/engine/store.hpp"
#include "alldiff/search/tuning.hpp"

namespace alldiff::search {

/// Alldifferents as a choice of options, such that each item has exactly one of its own chosen.
///
/// An option gives a variable a value. The items are the open variables, which come first, and the
/// values of each constraint. A value that may stay unused has a slack option, in no other item.
/// Constraints come in layers that share no variable, as the rows of a grid do, and then its
/// columns. Within a layer, items of one size are together, so that loops over them are
/// predictable.
class ExactCover {
 public:
  using Index = std::uint32_t;
  static constexpr Index kNone = ~Index{0};
  /// The terms of each alldifferent.
  using Constraints = std::span<const std::vector<engine::View>>;

  /// Whether the edges are few enough to list.
  [[nodiscard]] static bool fits(const engine::Store& store, Constraints constraints,
                                 const Tuning& tuning);

  ExactCover(const engine::Store& store, Constraints constraints);

  [[nodiscard]] std::size_t variable_count() const { return variable_count_; }
  [[nodiscard]] std::size_t item_count() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t option_count() const { return option_count_; }
  [[nodiscard]] std::size_t edge_count() const { return options_.size(); }

  /// Edges join an item to its options, and are numbered item by item.
  [[nodiscard]] Index first_edge(std::size_t item) const { return starts_[item]; }
  [[nodiscard]] std::span<const Index> options_of(std::size_t item) const {
    return {options_.data() + starts_[item], starts_[item + 1] - starts_[item]};
  }
  /// `x = v` for each option of a variable.
  [[nodiscard]] std::span<const engine::Atom> atoms_of(std::size_t variable) const {
    return std::span(atoms_).subspan(first_edge(variable), options_of(variable).size());
  }
  /// The item of an engine's variable, or kNone.
  [[nodiscard]] Index variable_of(engine::VarIndex var) const { return variables_[var]; }
  /// `x = v` for each option but the slack ones, which come last.
  [[nodiscard]] const std::vector<engine::Atom>& atoms() const { return atoms_; }

 private:
  using Item = std::vector<Index>;

  void list_values(std::span<const engine::View> terms, std::span<const Item> options_by_var,
                   std::vector<Item>& items);
  void add_item(const Item& item);

  std::vector<engine::Atom> atoms_;
  std::vector<Index> starts_{0}, options_;
  std::vector<Index> variables_;  // by engine variable
  std::size_t variable_count_ = 0;
  std::size_t option_count_ = 0;
};

}  // namespace alldiff::search
