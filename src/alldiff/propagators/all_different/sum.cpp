// An upper limit on a weighted sum, in which the terms of each group differ (after Beldiceanu,
// Carlsson, Petit and Régin 2012).

#include <queue>

#include "alldiff/propagators/all_different/stages.hpp"
#include "alldiff/propagators/linear.hpp"

namespace alldiff::engine {
namespace {

/// The least sum of products whose views differ, given their minima: each value in turn goes to the
/// heaviest product that can have it. O(n log n).
class CheapestSpread {
 public:
  static constexpr std::size_t kNone = ~std::size_t{0};

  /// The coefficients are positive.
  CheapestSpread(const Store& store, std::vector<Product> products)
      : products_(std::move(products)), savings_(products_.size()) {
    std::vector<Interval> runs;
    for (const Product& product : products_) {
      const Domain values = store.domain(product.view);
      runs.insert(runs.end(), values.runs().begin(), values.runs().end());
    }
    values_ = Domain::of_runs(std::move(runs));
  }

  [[nodiscard]] const std::vector<Product>& products() const { return products_; }

  /// The least sum of all products but `skipped`. `Domains` is the store or an explanation.
  template <class Domains>
  Wide solve(const Domains& domains, std::size_t skipped = kNone) {
    arrivals_.clear();
    for (std::size_t i = 0; i < products_.size(); ++i) {
      if (i != skipped) arrivals_.emplace_back(domains.min(products_[i].view), i);
    }
    std::ranges::sort(arrivals_);
    seats_.clear();
    Wide sum = 0;
    for (auto next = arrivals_.begin(); next != arrivals_.end() || !waiting_.empty();) {
      const Value v = waiting_.empty() ? next->first : value_after(seats_.back().value);
      for (; next != arrivals_.end() && next->first <= v; ++next)
        waiting_.emplace(products_[next->second].coefficient, next->second);
      const auto [weight, i] = waiting_.top();
      waiting_.pop();
      seats_.push_back({v, i, waiting_.empty() ? kNone : waiting_.top().second});
      sum += Wide{weight} * v;
    }
    return sum;
  }

  /// After `solve`: by how much the sum would fall without each product. The runner-up would take
  /// its seat, and so leave its own.
  const std::vector<Wide>& savings() {
    for (auto seat = seats_.rbegin(); seat != seats_.rend(); ++seat) {
      Wide saving = Wide{products_[seat->product].coefficient} * seat->value;
      if (const std::size_t next = seat->runner_up; next != kNone)
        saving += savings_[next] - Wide{products_[next].coefficient} * seat->value;
      savings_[seat->product] = saving;
    }
    return savings_;
  }

  /// After `solve`: minima that give the same sum. In a row of adjacent seats whose weights do not
  /// rise, all might as well have been waiting since the first.
  void explain(Explanation& why) const {
    Value first = 0;
    for (std::size_t k = 0; k < seats_.size(); ++k) {
      const auto& [weight, x] = products_[seats_[k].product];
      if (k == 0 || seats_[k].value != value_after(seats_[k - 1].value) ||
          weight > products_[seats_[k - 1].product].coefficient)
        first = seats_[k].value;
      why.add(x.at_least(std::min(why.min(x), first)));
    }
  }

 private:
  struct Seat {
    Value value;
    std::size_t product, runner_up;
  };

  /// It passes over values that no view ever had.
  [[nodiscard]] Value value_after(Value v) const {
    if (!values_.has_holes() || v >= values_.max()) return v + 1;
    return std::max(v + 1, std::ranges::upper_bound(values_.runs(), v, {}, &Interval::hi)->lo);
  }

  std::vector<Product> products_;
  Domain values_;
  std::vector<std::pair<Value, std::size_t>> arrivals_;         // minima
  std::priority_queue<std::pair<Value, std::size_t>> waiting_;  // weights
  std::vector<Seat> seats_;
  std::vector<Wide> savings_;
};

/// condition -> the groups and the rest sum to at most `bound`. A detail numbers the products,
/// those of the rest first.
class SumOfDistinct final : public Propagator {
 public:
  SumOfDistinct(Engine& engine, std::vector<CheapestSpread> groups, std::vector<Product> rest,
                Wide bound, View condition, std::size_t length)
      : engine_(engine),
        groups_(std::move(groups)),
        rest_(std::move(rest)),
        bound_(bound),
        condition_(condition),
        length_(length),
        pace_(true, length * kTicksPerProduct) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::graph;
    needs.idempotent = true;
    needs.counts_own_ticks = true;
    needs.on_min(condition_);
    for (const Product& product : rest_) needs.on_min(product.view);
    for (const CheapestSpread& group : groups_) {
      for (const Product& product : group.products()) needs.on_min(product.view);
    }
  }

  Status propagate(Store& store) override {
    if (store.is_false(condition_)) return Status::entailed;
    if (!pace_.due(store)) return Status::consistent;
    engine_.spend(length_ * kTicksPerProduct);
    Wide slack = bound_;
    for (const auto& [a, x] : rest_) slack -= Wide{a} * store.min(x);
    for (CheapestSpread& group : groups_) slack -= group.solve(store);
    if (slack < 0) {
      pace_.record(Outcome::failed);
      return status(store.set_max(condition_, 0, because(length_)), Status::entailed);
    }
    Outcome outcome = Outcome::unchanged;
    const bool consistent = !store.is_true(condition_) || narrow(store, slack, outcome);
    pace_.record(outcome);
    return status(consistent);
  }

  void explain(Explanation& why) override {
    engine_.spend(length_ * kTicksPerProduct);
    if (why.detail() < length_) why.add(condition_.is_true());
    Wide room = bound_;
    std::size_t first = rest_.size();
    for (CheapestSpread& group : groups_) {
      std::size_t skipped = CheapestSpread::kNone;
      if (first <= why.detail() && why.detail() < first + group.products().size()) {
        skipped = why.detail() - first;
        const auto& [a, x] = group.products()[skipped];
        room -= a * (Wide{x.value_in(why.conclusion())} + 1);
      }
      room -= group.solve(why, skipped);
      group.explain(why);
      first += group.products().size();
    }
    explain_excess<Wide>(why, rest_, room, why.detail());
  }

 private:
  static constexpr std::size_t kTicksPerProduct = 12;

  [[nodiscard]] bool narrow(Store& store, Wide slack, Outcome& outcome) {
    std::size_t detail = 0;
    const auto limit = [&](const Product& product, Wide most) {
      const auto& [a, x] = product;
      const Reason reason = because(detail++);
      if (Wide{a} * store.max(x) <= most) return true;
      outcome = Outcome::narrowed;
      return store.set_max(x, clamp_bound(floor_div<Wide>(most, a)), reason);
    };
    for (const Product& product : rest_) {
      if (!limit(product, slack + Wide{product.coefficient} * store.min(product.view)))
        return false;
    }
    for (CheapestSpread& group : groups_) {
      const std::vector<Wide>& savings = group.savings();
      for (std::size_t i = 0; i < savings.size(); ++i) {
        if (!limit(group.products()[i], slack + savings[i])) return false;
      }
    }
    return true;
  }

  Engine& engine_;
  std::vector<CheapestSpread> groups_;
  std::vector<Product> rest_;
  Wide bound_;
  View condition_;
  std::size_t length_;
  Pace pace_;
};

}  // namespace

void post_sum_of_distinct(Engine& engine, std::vector<Product> sum,
                          std::span<const std::size_t> group_ends, Wide bound, View condition) {
  const Store& store = engine.store();
  Wide weight = 0;
  Value extent = 0;
  for (auto& [a, x] : sum) {
    if (a < 0) std::tie(a, x) = std::pair(-a, -x);
    weight += a;
    extent = std::max(extent, store.extent(x));
  }
  const Wide reach = Wide{extent} + sum.size();
  if (store.is_false(condition) || reach > kLimit || weight > (Wide{1} << 124) / reach) return;
  std::vector<CheapestSpread> groups;
  auto first = sum.begin();
  for (std::size_t end : group_ends) {
    const auto last = sum.begin() + static_cast<std::ptrdiff_t>(end);
    groups.emplace_back(store, std::vector(std::exchange(first, last), last));
  }
  engine.post<SumOfDistinct>(engine, std::move(groups), std::vector(first, sum.end()), bound,
                             condition, sum.size());
}

}  // namespace alldiff::engine
