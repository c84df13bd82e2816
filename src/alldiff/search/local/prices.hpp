#pragma once

#include "alldiff/graph/cost_graph.hpp"
#include "alldiff/presolve/atom_view.hpp"
#include "alldiff/search/shared_state.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff::search {

/// What the objective charges one term of an alldifferent for each value, while the rest of a
/// solution stays. It counts the parts of the objective that depend on one variable or two.
class Prices {
 public:
  /// Terms that all differ, of which some have prices.
  struct List {
    model::Terms terms;     ///< Resolved.
    model::Terms partners;  ///< Of an `inverse`, by value.
    bool is_circuit = false;
  };

  /// The problem has an objective.
  explicit Prices(model::Instance& instance);

  [[nodiscard]] const model::AtomView& view() const { return view_; }
  [[nodiscard]] const std::vector<List>& lists() const { return lists_; }
  [[nodiscard]] bool has_prices(model::Term term) const {
    return !term.is_constant() && !items_[term.var].empty();
  }

  /// For some values of a term's domain; kForbidden for one that no solution with that rest has.
  /// Prices beyond `dearest` either way are cut off there.
  [[nodiscard]] std::vector<Value> of(model::Term term, std::span<const Value> values,
                                      const Snapshot& rest, Value dearest) const;

 private:
  void add_list(const model::Terms& terms, const model::Terms& partners, bool is_circuit);

  model::Instance& instance_;
  model::AtomView view_;
  Groups<model::LinearForm::Item> items_;  // of the objective, by each of their sources
  std::vector<List> lists_;
};

}  // namespace alldiff::search
