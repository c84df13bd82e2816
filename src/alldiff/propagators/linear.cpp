#include "alldiff/propagators/linear.hpp"

#include <numeric>

#include "alldiff/propagators/two_watches.hpp"
#include "alldiff/support/error.hpp"

namespace alldiff::engine {
namespace {

/// The test of divisibility reads the whole sum at each run.
constexpr std::size_t kLongestDivisible = 256;

/// A sum over open variables, with positive, coprime coefficients and no offsets.
struct NormalSum {
  std::vector<Product> products;
  Wide constant = 0;
  Value divisor = 1;  // the sum as given is divisor * products + constant
  Wide min = 0, max = 0;

  NormalSum(const Store& store, std::span<const Product> sum, int sign) {
    Wide reach = 0;
    Value common = 0;
    for (const auto& [coefficient, view] : sum) {
      const Wide a = Wide{coefficient} * sign;
      const View bare{a < 0 ? opposite(view.side) : view.side, 0};
      const Wide extent = store.extent(bare);
      reach += magnitude(a) * extent / 4 + magnitude(a * view.offset) / 4;
      if (reach > Wide{1} << 123) {
        throw Error("integer overflow: a linear sum may not fit in 128 bits; tighten its domains");
      }
      constant += a * (store.fixed(view) ? store.value(view) : view.offset);
      if (a == 0 || store.fixed(view)) continue;
      products.push_back({checked(magnitude(a)), bare});
      common = std::gcd(common, products.back().coefficient);
    }
    divisor = std::max<Value>(common, 1);
    for (auto& [a, x] : products) {
      a /= divisor;
      min += Wide{a} * store.min(x);
      max += Wide{a} * store.max(x);
    }
  }

  /// Whether 64 bits hold every partial sum, with room for the bound.
  [[nodiscard]] bool is_small(const Store& store) const {
    Wide reach = 0;
    for (const auto& [a, x] : products) reach += Wide{a} * store.extent(x);
    return reach < kLimit / 4;
  }

  /// The value of the products when the sum as given is `total`, if it can have one.
  [[nodiscard]] std::optional<Wide> target(Wide total) const {
    const Wide rest = (total - constant) / divisor;
    if (rest * divisor != total - constant || rest < min || rest > max) return std::nullopt;
    return rest;
  }
};

/// condition -> sum <= bound.
template <class Integer>
class AtMost final : public Propagator {
 public:
  AtMost(std::vector<Product> sum, Integer bound, View condition)
      : sum_(std::move(sum)), bound_(bound), condition_(condition) {}

  void declare(Needs& needs) const override {
    needs.priority = sum_.size() <= 3 ? Priority::constant : Priority::linear;
    needs.idempotent = true;
    needs.on_min(condition_);
    for (const Product& product : sum_) needs.on_min(product.view);
  }

  Status propagate(Store& store) override {
    if (store.is_false(condition_)) return Status::entailed;
    Integer slack = bound_;
    Integer widest = 0;
    for (const auto& [a, x] : sum_) {
      slack -= Integer{a} * store.min(x);
      widest = std::max(widest, a * (Integer{store.max(x)} - store.min(x)));
    }
    if (slack < 0) {
      return status(store.set_max(condition_, 0, because(sum_.size())), Status::entailed);
    }
    if (widest <= slack || !store.is_true(condition_)) return Status::consistent;
    for (std::size_t i = 0; i < sum_.size(); ++i) {
      const auto& [a, x] = sum_[i];
      if (a * (Integer{store.max(x)} - store.min(x)) <= slack) continue;
      const auto max = static_cast<Value>(store.min(x) + (a == 1 ? slack : slack / a));
      if (!store.set_max(x, max, because(i))) return Status::failed;
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    if (why.detail() < sum_.size()) why.add(condition_.is_true());
    explain_excess(why, sum_, bound_, why.detail());
  }

  void describe(const Store& /*store*/, std::uint32_t detail, BoundRule& rule) const override {
    if (detail == sum_.size()) return;
    rule.given(condition_.is_true());
    rule.limited_by_sum(sum_, bound_, detail);
  }

 private:
  std::vector<Product> sum_;
  Integer bound_;
  View condition_;
};

/// condition -> sum != total.
class SumDifferent final : public Propagator {
 public:
  SumDifferent(std::vector<Product> sum, Wide total, View condition)
      : sum_(std::move(sum)), total_(total), condition_(condition) {}

  void declare(Needs& needs) const override {
    needs.idempotent = true;
    needs.counts_own_ticks = true;  // the watches make a run as good as free
    needs.on_min(condition_);
    for (const Product& product : sum_) needs.on_fixed(product.view);
  }

  Status propagate(Store& store) override {
    if (store.is_false(condition_)) return Status::entailed;
    if (watches_.find(sum_.size(), [&](std::size_t i) { return !store.fixed(sum_[i].view); }))
      return Status::consistent;
    std::size_t open = sum_.size();
    Wide rest = total_;
    for (std::size_t i = 0; i < sum_.size(); ++i) {
      if (store.fixed(sum_[i].view)) {
        rest -= Wide{sum_[i].coefficient} * store.value(sum_[i].view);
      } else {
        open = i;
      }
    }
    if (open == sum_.size()) {
      return status(rest != 0 || store.set_max(condition_, 0, because(open)), Status::entailed);
    }
    if (!store.is_true(condition_)) return Status::consistent;
    const auto& [a, x] = sum_[open];
    if (a != 1 && rest % a != 0) return Status::entailed;
    return status(store.remove(x, clamp_bound(a == 1 ? rest : rest / a), because(open)),
                  Status::entailed);
  }

  void explain(Explanation& why) override {
    if (why.detail() < sum_.size()) why.add(condition_.is_true());
    for (std::size_t i = 0; i < sum_.size(); ++i) {
      if (i != why.detail()) why.add_value(sum_[i].view);
    }
  }

 private:
  std::vector<Product> sum_;
  Wide total_;
  View condition_;
  TwoWatches watches_;
};

/// condition -> what the fixed products leave of the total is a multiple of the open ones' common
/// divisor. Bounds would find that out only by trying all their values.
class Divisible final : public Propagator {
 public:
  Divisible(std::vector<Product> sum, Wide total, View condition)
      : sum_(std::move(sum)), total_(total), condition_(condition) {}

  void declare(Needs& needs) const override {
    needs.idempotent = true;
    needs.on_min(condition_);
    for (const Product& product : sum_) needs.on_fixed(product.view);
  }

  Status propagate(Store& store) override {
    const Value divisor = open_divisor(store);
    if (divisor <= 1) return Status::consistent;
    Wide rest = total_;
    for (const auto& [a, x] : sum_) rest -= store.fixed(x) ? Wide{a} * store.value(x) : 0;
    return status(rest % divisor == 0 || store.set_max(condition_, 0, because()));
  }

  void explain(Explanation& why) override {
    const Value divisor = open_divisor(why);
    for (const auto& [a, x] : sum_) {
      if (a % divisor != 0) why.add_value(x);
    }
  }

 private:
  template <class Domains>
  [[nodiscard]] Value open_divisor(const Domains& domains) const {
    Value divisor = 0;
    for (auto product = sum_.begin(); product != sum_.end() && divisor != 1; ++product) {
      if (!domains.fixed(product->view)) divisor = std::gcd(divisor, product->coefficient);
    }
    return divisor;
  }

  std::vector<Product> sum_;
  Wide total_;
  View condition_;
};

void post_normal_at_most(Engine& engine, NormalSum sum, Wide given_bound, View condition) {
  const Wide bound = floor_div<Wide>(given_bound - sum.constant, sum.divisor);
  if (sum.max <= bound || engine.store().is_false(condition)) return;
  if (sum.min > bound) return engine.require(condition.is_false());
  if (sum.products.size() == 1) {
    engine.add_clause({condition.is_false(), sum.products[0].view.at_most(bound)});
  } else if (sum.products.size() >= engine.thresholds().incremental_terms) {
    post_long_sum(engine, std::move(sum.products), bound, condition);
  } else if (sum.is_small(engine.store())) {
    engine.post<AtMost<Value>>(std::move(sum.products), static_cast<Value>(bound), condition);
  } else {
    engine.post<AtMost<Wide>>(std::move(sum.products), bound, condition);
  }
}

}  // namespace

void post_at_most(Engine& engine, std::span<const Product> sum, Wide bound, View condition) {
  post_normal_at_most(engine, NormalSum(engine.store(), sum, 1), bound, condition);
}

void post_at_least(Engine& engine, std::span<const Product> sum, Wide bound, View condition) {
  post_normal_at_most(engine, NormalSum(engine.store(), sum, -1), -bound, condition);
}

void post_sum_equal(Engine& engine, std::span<const Product> sum, Wide total, View condition) {
  NormalSum normal(engine.store(), sum, 1);
  const std::optional<Wide> target = normal.target(total);
  if (!target) return engine.require(condition.is_false());
  const auto is_huge_multiple = [&](const Product& p) {
    return p.coefficient > 1 && engine.store().size(p.view) > kMostTriedValues;
  };
  if (normal.products.size() <= kLongestDivisible &&
      std::ranges::count_if(normal.products, is_huge_multiple) >= 2)
    engine.post<Divisible>(normal.products, *target, condition);
  post_normal_at_most(engine, std::move(normal), total, condition);
  post_at_least(engine, sum, total, condition);
}

std::optional<Triple> as_zero_sum(const Store& store, std::span<const Product> sum, Wide total) {
  if (sum.size() != 3) return std::nullopt;
  const NormalSum normal(store, sum, 1);
  const std::optional<Wide> target = normal.target(total);
  const auto& p = normal.products;
  const auto is_unit = [](const Product& product) { return product.coefficient == 1; };
  if (!target || std::ranges::count_if(p, is_unit) != 3 || !normal.is_small(store))
    return std::nullopt;
  return Triple{p[0].view, p[1].view, p[2].view + static_cast<Value>(-*target)};
}

void post_sum_different(Engine& engine, std::span<const Product> sum, Wide total, View condition) {
  NormalSum normal(engine.store(), sum, 1);
  const std::optional<Wide> target = normal.target(total);
  if (!target || engine.store().is_false(condition)) return;
  engine.post<SumDifferent>(std::move(normal.products), *target, condition);
}

}  // namespace alldiff::engine
