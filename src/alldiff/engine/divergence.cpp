#include "alldiff/engine/divergence.hpp"

#include <deque>
#include <unordered_map>

#include "alldiff/support/groups.hpp"

namespace alldiff::engine {
namespace {

constexpr Wide kUnreachable = Wide{1} << 100;

class Cycle {
 public:
  Cycle(const Store& store, std::span<const BoundRule* const> rules) : store_(store) {
    std::unordered_map<Side, std::uint32_t> nodes;
    for (const BoundRule* rule : rules) {
      if (nodes.emplace(rule->target, sides_.size()).second) sides_.push_back(rule->target);
    }
    for (const BoundRule* rule : rules) {
      Step& step = steps_.emplace_back(Step{rule->form == BoundRule::Form::least,
                                            nodes[rule->target], rule->scale, rule->constant});
      premises_.insert(premises_.end(), rule->premises.begin(), rule->premises.end());
      for (const auto& [side, weight] : rule->inputs) {
        if (const auto node = nodes.find(side); node != nodes.end()) {
          step.inputs.push_back({node->second, weight});
          continue;
        }
        premises_.push_back(present_bound(side));
        if (step.is_least) {
          step.cap = std::min(step.cap, lower(side) + weight);
        } else {
          step.constant += weight * lower(side);
        }
      }
    }
    readers_.build(sides_.size(), [this](auto put) {
      for (std::uint32_t k = 0; k < steps_.size(); ++k) {
        for (const Input& input : steps_[k].inputs) put(input.node, k);
      }
    });
  }

  std::optional<Divergence> analyse(std::size_t budget) {
    if (!simulate(budget) || !find_shift(budget)) return std::nullopt;
    Wide repeats = kUnreachable;
    for (const Step& step : steps_) {
      if (step.cap == kUnreachable || shift_[step.target] == 0) continue;
      repeats = std::min(repeats, floor_div(step.cap - ends_[step.target], shift_[step.target]));
    }
    if (repeats <= 0) return std::nullopt;

    // If the shift is exact the induction can start as far back as any solution needs.
    const bool exact =
        std::ranges::all_of(steps_, [this](const Step& s) { return shifts_exactly(s); });
    Divergence divergence{std::move(premises_), {}};
    for (std::size_t node = 0; node < sides_.size(); ++node) {
      if (!exact || shift_[node] == 0) divergence.premises.push_back(present_bound(sides_[node]));
      if (repeats == kUnreachable || shift_[node] == 0) continue;
      const Wide useful = std::min(repeats, 4 * Wide{kLimit} / shift_[node]);
      divergence.bounds.push_back(
          View{sides_[node], 0}.at_least(ends_[node] + useful * shift_[node]));
    }
    return divergence;
  }

 private:
  struct Input {
    std::uint32_t node;
    Wide weight;
  };

  /// A rule over the sides that move, with the others folded into its constant or cap.
  struct Step {
    bool is_least;
    std::uint32_t target;
    Wide scale, constant;
    Wide cap = kUnreachable;
    std::vector<Input> inputs{};
  };

  [[nodiscard]] Wide lower(Side side) const { return store_.min({side, 0}); }
  [[nodiscard]] Atom present_bound(Side side) const { return View{side, 0}.at_least(lower(side)); }

  [[nodiscard]] static Wide weighted_sum(const Step& step, const std::vector<Wide>& values) {
    Wide sum = 0;
    for (const auto& [node, weight] : step.inputs) sum += weight * values[node];
    return sum;
  }

  [[nodiscard]] Wide bound_from(const Step& step) const {
    if (!step.is_least) return ceil_div(step.constant + weighted_sum(step, ends_), step.scale);
    Wide least = kUnreachable;
    for (const auto& [node, weight] : step.inputs) least = std::min(least, ends_[node] + weight);
    return least;
  }

  [[nodiscard]] Wide shift_from(const Step& step) const {
    if (!step.is_least) return weighted_sum(step, shift_) / step.scale;
    Wide least = kUnreachable;
    for (const Input& input : step.inputs) least = std::min(least, shift_[input.node]);
    return least;
  }

  [[nodiscard]] bool shifts_exactly(const Step& step) const {
    const Wide own = shift_[step.target];
    if (!step.is_least) return weighted_sum(step, shift_) == step.scale * own;
    return std::ranges::all_of(step.inputs,
                               [&](const Input& input) { return shift_[input.node] == own; });
  }

  /// Calls `changes(step)` for each step, and again whenever that is true of one of its inputs.
  /// Says whether this ended within the budget.
  template <class Changes>
  bool settle(std::size_t budget, Changes changes) const {
    std::deque<std::uint32_t> queue(steps_.size());
    std::iota(queue.begin(), queue.end(), 0);
    std::vector<bool> queued(steps_.size(), true);
    for (std::size_t work = 0; !queue.empty() && work < budget; queue.pop_front()) {
      const Step& step = steps_[queue.front()];
      queued[queue.front()] = false;
      work += 1 + step.inputs.size();
      if (!changes(step)) continue;
      for (std::uint32_t reader : readers_[step.target]) {
        if (!queued[reader]) queue.push_back(reader);
        queued[reader] = true;
      }
    }
    return queue.empty();
  }

  /// False if the bounds stop, cross or meet a cap meanwhile, as they soon will in the store.
  bool simulate(std::size_t budget) {
    for (Side side : sides_) ends_.push_back(lower(side));
    bool ended = false;
    const bool settled = settle(budget, [&](const Step& step) {
      const Wide bound = bound_from(step);
      ended |= bound > std::min(step.cap, -lower(opposite(sides_[step.target])));
      if (ended || bound <= ends_[step.target]) return false;
      ends_[step.target] = bound;
      return true;
    });
    return !settled && !ended;
  }

  /// The greatest shift, by lowering the distances moved until every rule supports its target's.
  bool find_shift(std::size_t budget) {
    for (std::size_t node = 0; node < sides_.size(); ++node)
      shift_.push_back(ends_[node] - lower(sides_[node]));
    const bool settled = settle(budget, [&](const Step& step) {
      const Wide shift = std::min(shift_[step.target], shift_from(step));
      return std::exchange(shift_[step.target], shift) != shift;
    });
    return settled && std::ranges::any_of(shift_, [](Wide shift) { return shift > 0; });
  }

  const Store& store_;
  std::vector<Side> sides_;  // by node
  std::vector<Step> steps_;
  Groups<std::uint32_t> readers_;  // by node: the steps that have it as an input
  std::vector<Atom> premises_;
  std::vector<Wide> ends_, shift_;  // by node
};

}  // namespace

std::optional<Divergence> find_divergence(const Store& store,
                                          std::span<const BoundRule* const> rules,
                                          std::size_t steps) {
  return Cycle(store, rules).analyse(steps);
}

}  // namespace alldiff::engine
