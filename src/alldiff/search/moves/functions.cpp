// The gauges that compute a value.

#include <algorithm>
#include <bit>
#include <map>

#include "alldiff/presolve/tabulate.hpp"
#include "alldiff/search/moves/gauges.hpp"

namespace alldiff::search::moves {
namespace {

/// A dense array may have this many entries for each row, and these besides.
constexpr std::size_t kEntriesPerRow = 16;
constexpr std::size_t kSpareEntries = 128;

Value within_reach(Wide w) {
  return static_cast<Value>(std::clamp<Wide>(w, -2 * kLargest, 2 * kLargest));
}

class Lookup final : public Gauge {
 public:
  Lookup(const Graph& graph, Operands the_inputs, std::span<const Value> tuples, std::size_t own)
      : Gauge(std::move(the_inputs)) {
    Value size = 1;
    for (Operand input : inputs) {
      const Interval range = graph.cells[input.cell].range;
      axes_.push_back({input.cell, range.lo, size});
      size *= range.hi - range.lo + 1;
    }
    entries_.assign(size, model::kImpossible);
    const bool has_result = own <= inputs.size();
    const std::size_t arity = inputs.size() + (has_result ? 1 : 0);
    for (std::size_t row = 0; row < tuples.size(); row += arity) {
      Value place = 0;
      std::size_t k = 0;
      for (; k < inputs.size(); ++k) {
        const Value v = tuples[row + k + (k >= own ? 1 : 0)];
        if (!graph.range(inputs[k]).contains(v)) break;
        place += (inputs[k].solve(v) - axes_[k].first) * axes_[k].stride;
      }
      if (k == inputs.size()) entries_[place] = has_result ? within_reach(tuples[row + own]) : 0;
    }
  }

  Reading read(Values values) override {
    Value place = 0;
    for (const Axis& axis : axes_) place += (values[axis.cell] - axis.first) * axis.stride;
    return entries_[place] == model::kImpossible ? Reading{stand_in, 1}
                                                 : Reading{entries_[place], 0};
  }

 private:
  struct Axis {
    CellId cell;
    Value first, stride;
  };

  std::vector<Axis> axes_;
  std::vector<Value> entries_;
};

class SparseLookup final : public Gauge {
 public:
  SparseLookup(Operands the_inputs, std::span<const Value> tuples, std::size_t own)
      : Gauge(std::move(the_inputs)), key_(inputs.size()) {
    for (std::size_t row = 0; row < tuples.size(); row += inputs.size() + 1) {
      for (std::size_t k = 0; k < key_.size(); ++k) key_[k] = tuples[row + k + (k >= own ? 1 : 0)];
      entries_[key_] = within_reach(tuples[row + own]);
    }
    ticks *= std::bit_width(entries_.size());
  }

  Reading read(Values values) override {
    for (std::size_t k = 0; k < key_.size(); ++k) key_[k] = inputs[k].in(values);
    const auto found = entries_.find(key_);
    return found == entries_.end() ? Reading{stand_in, 1} : Reading{found->second, 0};
  }

 private:
  std::vector<Value> key_;
  std::map<std::vector<Value>, Value> entries_;
};

/// The index is the last input.
class Selection final : public Gauge {
 public:
  explicit Selection(Operands the_inputs) : Gauge(std::move(the_inputs)) { ticks = 1; }

  Reading read(Values values) override {
    const Value index = inputs.back().in(values);
    return {selected(values).in(values), magnitude(index - nearest(index))};
  }

  Focus blame(Values values, std::optional<Value> wish, Random& random) const override {
    const Operand entry = selected(values);
    if (entry.cell == 0 || random.chance(0.5)) return {inputs.back().cell};
    return {entry.cell, wish ? std::optional(entry.solve(*wish)) : wish};
  }

 private:
  [[nodiscard]] Value nearest(Value index) const {
    return std::clamp<Value>(index, 0, std::ssize(inputs) - 2);
  }
  [[nodiscard]] Operand selected(Values values) const {
    return inputs[nearest(inputs.back().in(values))];
  }
};

class Greatest final : public Gauge {
 public:
  explicit Greatest(Operands terms) : Gauge(std::move(terms)) { is_maximum = true; }

  Reading read(Values values) override { return {greatest(values), 0}; }

  /// To fall, it needs a greatest input to.
  Focus blame(Values values, std::optional<Value> wish, Random& random) const override {
    const Value now = greatest(values);
    std::size_t k = random.below(inputs.size());
    while (wish.value_or(kMinValue) <= now && inputs[k].in(values) != now)
      k = (k + 1) % inputs.size();
    return {inputs[k].cell, wish ? std::optional(inputs[k].solve(*wish)) : wish};
  }

 private:
  [[nodiscard]] Value greatest(Values values) const {
    Value most = kMinValue;
    for (Operand input : inputs) most = std::max(most, input.in(values));
    return most;
  }
};

class Magnitude final : public Gauge {
 public:
  using Gauge::Gauge;

  Reading read(Values values) override { return {magnitude(inputs[0].in(values)), 0}; }

  Focus blame(Values /*values*/, std::optional<Value> wish, Random& random) const override {
    if (!wish) return {inputs[0].cell};
    return {inputs[0].cell, inputs[0].solve(random.chance(0.5) ? *wish : -*wish)};
  }
};

class Operation final : public Gauge {
 public:
  Operation(model::Operator op, Operand left, Operand right) : Gauge({left, right}), op_(op) {}

  Reading read(Values values) override {
    const std::optional<Wide> w = model::apply(op_, inputs[0].in(values), inputs[1].in(values));
    return w ? Reading{within_reach(*w), 0} : Reading{stand_in, 1};
  }

 private:
  model::Operator op_;
};

class Distance final : public Gauge {
 public:
  Distance(Operand term, Domain values, bool is_function)
      : Gauge({term}), values_(std::move(values)), is_function_(is_function) {
    values_.keep(Interval{-2 * kLargest, 2 * kLargest});
  }

  Reading read(Values values) override {
    const Value v = inputs[0].in(values);
    const Value gap =
        values_.empty() ? 1 : std::min(magnitude(nearest_in(values_, v) - v), kLargest / 2);
    return is_function_ ? Reading{gap, 0} : Reading{0, gap};
  }

  Focus blame(Values values, std::optional<Value> wish, Random& /*random*/) const override {
    if (values_.empty() || wish > 0) return {inputs[0].cell};
    return {inputs[0].cell, inputs[0].solve(nearest_in(values_, inputs[0].in(values)))};
  }

 private:
  Domain values_;
  bool is_function_;
};

}  // namespace

GaugePtr lookup_gauge(const Graph& graph, Operands inputs, std::span<const Value> tuples,
                      std::size_t own) {
  Wide size = 1;
  for (Operand input : inputs) {
    size *= graph.range(input).size();
    if (size > kEntriesPerRow * tuples.size() / inputs.size() + kSpareEntries) return nullptr;
  }
  return std::make_unique<Lookup>(graph, std::move(inputs), tuples, own);
}

GaugePtr sparse_lookup_gauge(Operands inputs, std::span<const Value> tuples, std::size_t own) {
  return std::make_unique<SparseLookup>(std::move(inputs), tuples, own);
}

GaugePtr element_gauge(Operand index, Operands array) {
  array.push_back(index);
  return std::make_unique<Selection>(std::move(array));
}

GaugePtr maximum_gauge(Operands terms) { return std::make_unique<Greatest>(std::move(terms)); }

GaugePtr arithmetic_gauge(model::Operator op, Operand left, Operand right) {
  if (op == model::Operator::absolute) return std::make_unique<Magnitude>(Operands{left});
  return std::make_unique<Operation>(op, left, right);
}

GaugePtr distance_gauge(Operand term, const Domain& values, bool is_function) {
  return std::make_unique<Distance>(term, values, is_function);
}

}  // namespace alldiff::search::moves
