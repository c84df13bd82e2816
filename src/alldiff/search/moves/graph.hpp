#pragma once

#include <memory>

#include "alldiff/model/problem.hpp"
#include "alldiff/search/moves/cell.hpp"

namespace alldiff::search::moves {

/// `coefficient * cell`, or with an atom, the coefficient if the cell has that value.
struct Addend {
  CellId cell;
  Value coefficient;
  std::optional<Value> atom{};
};

/// A total, of the constant and the addends, which is kept up to date by differences.
struct Sum {
  enum class Use : std::uint8_t {
    requires_it,  ///< If `term` is 1, the total stands in the relation to 0; if `reified`, only
                  ///< then.
    tests_it,     ///< `term` becomes whether it does.
    divides,      ///< `term` becomes the total over the divisor, which must leave no remainder.
    bounds,       ///< `term` becomes that quotient rounded up, or its least value if that is more.
  };

  std::vector<Addend> addends{};
  Value constant = 0;
  Use use = Use::requires_it;
  model::Relation relation = model::Relation::equal;
  Operand term{0, 1, 1};
  bool reified = false;
  Value divisor = 1;  ///< Positive.
};

/// A function or a constraint that is read afresh whenever one of its inputs changes.
class Gauge {
 public:
  /// A function's value, and how far the inputs are from satisfying a constraint.
  struct Reading {
    Value value = 0, degree = 0;
  };

  explicit Gauge(Operands the_inputs) : inputs(std::move(the_inputs)), ticks(inputs.size()) {}
  virtual ~Gauge() = default;

  [[nodiscard]] virtual Reading read(Values values) = 0;
  /// An input whose change may mend it, or take its value to `wish`.
  [[nodiscard]] virtual Focus blame(Values /*values*/, std::optional<Value> /*wish*/,
                                    Random& random) const {
    return {inputs[random.below(inputs.size())].cell};
  }

  Operands inputs;
  std::optional<Operand> result;  ///< The term that takes a function's value.
  bool is_maximum = false;
  Value stand_in = 0;  ///< A value of the result, for where the function is undefined.
  std::size_t ticks;   ///< For one reading.
};

/// Limits on how many terms have each value: an alldifferent or a cardinality.
struct Tally {
  struct Limit {
    std::int32_t least, most;
  };

  Operands terms;
  Value first = 0;              ///< The value of limits[0].
  std::vector<Limit> limits{};  ///< For all that the terms can hold.
};

/// A model as local search sees it. A cell is a decision unless a sum or gauge gives it its value,
/// and no cell depends on itself. A computed value is clamped to its cell's range, and its distance
/// from the cell's values counts as a violation.
struct Graph {
  std::vector<Cell> cells;
  std::vector<Sum> sums;
  std::vector<std::unique_ptr<Gauge>> gauges;
  std::vector<Tally> tallies;

  Operand add_cell(Interval range) {
    cells.push_back({range, range});
    return {static_cast<CellId>(cells.size() - 1)};
  }
  /// By cell: whether a sum, gauge or tally has it.
  [[nodiscard]] std::vector<bool> cells_read() const {
    std::vector<bool> is_read(cells.size());
    const auto mark = [&](const auto& items) {
      for (const auto& item : items) is_read[item.cell] = true;
    };
    for (const Sum& sum : sums) {
      is_read[sum.term.cell] = true;
      mark(sum.addends);
    }
    for (const std::unique_ptr<Gauge>& gauge : gauges) mark(gauge->inputs);
    for (const Tally& tally : tallies) mark(tally.terms);
    return is_read;
  }
  [[nodiscard]] Interval range(Operand x) const { return x.over(cells[x.cell].range); }
  [[nodiscard]] bool allows(Operand x, Value v) const { return cells[x.cell].allows(x.solve(v)); }
};

}  // namespace alldiff::search::moves
