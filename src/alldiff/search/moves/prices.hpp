#pragma once

#include "alldiff/search/moves/layout.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff::search::moves {

/// The objective at the current values, in the units of a price list.
///
/// Where cells have few pairs, a move is priced by reading those. Where they have many, each cell
/// has a row of what it would pay at each value, given all the others. A swap is then priced in
/// constant time, and a move that is kept updates the rows a vector at a time.
class Prices {
 public:
  Prices(const Graph& graph, const PriceList& list);

  void reset(Values values);
  [[nodiscard]] double total() const { return total_; }
  /// What the changes, of any cells, would add.
  [[nodiscard]] double change(const Move& changes);
  void keep(const Move& changes, double change);

  [[nodiscard]] std::uint64_t ticks() const { return ticks_; }

 private:
  struct Payer {
    double slope = 0;
    double* row = nullptr;
    Value first = 0, width = 0;
    Value held = 0;        // less `first`
    Index number = kNone;  // among those that have pairs, if they have many
  };
  struct Link {
    const double* table;
    double times;
    Value width;
    CellId other;

    [[nodiscard]] double at(Value own, Value others) const { return table[own * width + others]; }
  };

  [[nodiscard]] double correction(Change a, Change b) const;
  void update_rows(CellId cell, Value from, Value to);

  const Graph& graph_;
  const PriceList& list_;
  std::vector<Payer> payers_;  // by cell
  std::vector<double> rows_;
  Groups<Link> links_;
  Index paired_ = 0;                // the payers that have a number
  std::vector<Index> first_links_;  // by two such numbers
  std::vector<Value> saved_;
  double total_ = 0;
  std::uint64_t ticks_ = 0;
};

}  // namespace alldiff::search::moves
