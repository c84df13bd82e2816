#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {
namespace {

/// A function of one variable with at most this many values is spelled out, and so made domain
/// consistent; a function of two likewise if they have this many pairs.
constexpr std::uint64_t kMostListedArguments = 256;

bool keep_within(Store& store, View x, Wide lo, Wide hi, Reason reason) {
  return store.set_min(x, clamp_bound(lo), reason) && store.set_max(x, clamp_bound(hi), reason);
}

/// base^exponent, or a value just beyond the engine's if that is too large.
std::optional<Wide> power_of(Value base, Value exponent) {
  if (base == 0) return exponent < 0 ? std::nullopt : std::optional<Wide>(exponent == 0 ? 1 : 0);
  if (magnitude(base) == 1) return exponent % 2 == 0 ? 1 : base;
  Wide power = exponent < 0 ? 0 : 1;
  for (; exponent > 0 && magnitude(power) <= kLimit; --exponent) power *= base;
  return clamp_bound(power);
}

/// x * y = z where none is negative, so that each bound has two bounds as its reason.
class PositiveTimes final : public Propagator {
 public:
  PositiveTimes(View x, View y, View z) : factors_{x, y}, z_(z) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::constant;
    for (View x : {factors_[0], factors_[1], z_}) needs.on_bounds(x);
  }

  Status propagate(Store& store) override {
    const auto [x, y] = factors_;
    if (!keep_within(store, z_, Wide{store.min(x)} * store.min(y),
                     Wide{store.max(x)} * store.max(y), because(kProduct))) {
      return Status::failed;
    }
    for (std::size_t i = 0; i < 2; ++i) {
      const View own = factors_[i];
      const Interval other = store.bounds(factors_[1 - i]);
      if (other.hi > 0 && Wide{store.min(own)} * other.hi < store.min(z_) &&
          !store.set_min(own, ceil_div(store.min(z_), other.hi), because(i))) {
        return Status::failed;
      }
      if (Wide{store.max(own)} * store.min(factors_[1 - i]) > store.max(z_) &&
          !store.set_max(own, store.max(z_) / store.min(factors_[1 - i]), because(i))) {
        return Status::failed;
      }
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    const View target = why.detail() == kProduct ? z_ : factors_[why.detail()];
    const bool raised = why.conclusion().side == target.side;
    if (why.detail() != kProduct) {
      const View other = factors_[1 - why.detail()];
      why.add_min(raised ? z_ : -z_);
      if (!raised || target.value_in(why.conclusion()) > 1) why.add_min(raised ? -other : other);
      return;
    }
    for (View x : factors_) {
      if (!raised && why.max(x) == 0) return why.add_max(x);
    }
    for (View x : factors_) why.add_min(raised ? x : -x);
  }

  /// The wider factor is the one that moves, and the other gives its bound as a coefficient.
  void describe(const Store& store, std::uint32_t detail, BoundRule& rule) const override {
    const std::size_t moving = detail != kProduct                                  ? detail
                               : store.size(factors_[0]) < store.size(factors_[1]) ? 1
                                                                                   : 0;
    const View x = factors_[moving];
    const View other = factors_[1 - moving];
    const bool rises = rule.target == (detail == kProduct ? z_ : x).side;
    const bool by_min = rises == (detail == kProduct);
    const Value a = by_min ? store.min(other) : store.max(other);
    rule.given(by_min ? other.at_least(a) : other.at_most(a));
    if (a > 0)
      rule.limited_by_sum({{{a, by_min ? x : -x}, {1, by_min ? -z_ : z_}}}, 0,
                          detail == kProduct ? 1 : 0);
  }

 private:
  static constexpr std::size_t kProduct = 2;

  std::array<View, 2> factors_;
  View z_;
};

/// x * y = z with any signs.
class Times final : public Propagator {
 public:
  Times(View x, View y, View z) : views_{x, y, z} {}

  void declare(Needs& needs) const override {
    for (View x : views_) needs.on_bounds(x);
  }

  Status propagate(Store& store) override {
    const Interval x = store.bounds(views_[0]);
    const Interval y = store.bounds(views_[1]);
    const auto [lo, hi] =
        std::minmax({Wide{x.lo} * y.lo, Wide{x.lo} * y.hi, Wide{x.hi} * y.lo, Wide{x.hi} * y.hi});
    return status(keep_within(store, views_[2], lo, hi, because(2)) && divide(store, 0) &&
                  divide(store, 1));
  }

  void explain(Explanation& why) override {
    for (std::size_t i = 0; i < 3; ++i) {
      if (i != why.detail()) why.add_bounds(views_[i]);
    }
  }

  void describe(const Store& store, std::uint32_t detail, BoundRule& rule) const override {
    const std::size_t known = store.fixed(views_[0]) ? 0 : 1;
    const Value a = store.value(views_[known]);
    if (!store.fixed(views_[known]) || a == 0 || detail == known) return;
    rule.given(views_[known].equals(a));
    const View x = a < 0 ? -views_[1 - known] : views_[1 - known];
    rule.limited_by_sum({{{magnitude(a), x}, {1, -views_[2]}}}, 0, detail / 2);
    rule.limited_by_sum({{{magnitude(a), -x}, {1, views_[2]}}}, 0, detail / 2);
  }

 private:
  bool divide(Store& store, std::size_t i) {
    const Interval other = store.bounds(views_[1 - i]);
    const Interval z = store.bounds(views_[2]);
    if (other.contains(0) && z.contains(0)) return true;
    Value lo = kLimit + 1;
    Value hi = -kLimit - 1;
    for (Value divisor : {other.lo, other.hi, Value{-1}, Value{1}}) {
      if (divisor == 0 || !other.contains(divisor)) continue;
      lo = std::min({lo, ceil_div(z.lo, divisor), ceil_div(z.hi, divisor)});
      hi = std::max({hi, floor_div(z.lo, divisor), floor_div(z.hi, divisor)});
    }
    return keep_within(store, views_[i], lo, hi, because(i)) &&
           (z.contains(0) || store.remove(views_[i], 0, because(i)));
  }

  std::array<View, 3> views_;
};

/// base^exponent = power, where the arguments are too many to list.
class Power final : public Propagator {
 public:
  Power(View base, View exponent, View power) : views_{base, exponent, power} {}

  void declare(Needs& needs) const override {
    for (View x : views_) needs.on_bounds(x);
  }

  Status propagate(Store& store) override {
    const auto [base, exponent, power] = views_;
    const Interval b = store.bounds(base);
    const Interval e = store.bounds(exponent);
    const bool increasing = b.lo >= 1 && e.lo >= 0;
    if (increasing || (store.fixed(base) && store.fixed(exponent))) {
      const std::optional<Wide> lo = power_of(b.lo, e.lo);
      const std::optional<Wide> hi = power_of(b.hi, e.hi);
      if (!lo || !hi) return fail(store);
      if (!keep_within(store, power, *lo, *hi, because())) return Status::failed;
    }
    const Value reach = store.extent(power);
    if (e.lo >= 1 && !keep_within(store, base, -reach, reach, because())) return Status::failed;
    return status((b.lo < 2 && b.hi > -2) || store.set_max(exponent, kWordBits, because()));
  }

  void explain(Explanation& why) override {
    for (View x : views_) why.add_bounds(x);
  }

 private:
  std::array<View, 3> views_;
};

/// Posts z = f(x, y) value by value if the arguments are few, and says whether it did.
template <class Function>
bool post_if_small(Engine& engine, View x, View y, View z, Function f) {
  const Store& store = engine.store();
  if (store.size(x) > kMostListedArguments || store.size(y) > kMostListedArguments) return false;
  if (store.fixed(y) || x == y) {
    const Value constant = store.value(y);
    post_function(engine, x, z, [&](Value v) { return f(v, x == y ? v : constant); });
    return true;
  }
  if (store.size(x) * store.size(y) > kMostListedArguments) return false;
  std::vector<Value> tuples;
  for (Value a : store.domain(x).values()) {
    for (Value b : store.domain(y).values()) {
      if (const auto c = f(a, b)) tuples.insert(tuples.end(), {a, b, clamp_bound(*c)});
    }
  }
  post_table(engine, {x, y, z}, tuples);
  return true;
}

View absolute_value_of(Engine& engine, View x) {
  const Store& store = engine.store();
  if (store.min(x) >= 0) return x;
  if (store.max(x) <= 0) return -x;
  const View size = engine.add_variable(Interval{0, store.extent(x)});
  post_absolute(engine, x, size);
  return size;
}

}  // namespace

void post_absolute(Engine& engine, View x, View magnitude) {
  const auto f = [](Value v, Value) { return std::optional<Wide>(alldiff::magnitude(v)); };
  if (post_if_small(engine, x, x, magnitude, f)) return;
  engine.require(magnitude.at_least(0));
  post_maximum(engine, {x, -x}, magnitude);
}

void post_times(Engine& engine, View x, View y, View product) {
  const Store& store = engine.store();
  if (x == y) x = y = absolute_value_of(engine, x);
  for (View* factor : {&x, &y}) {
    if (store.min(*factor) >= 0 || store.max(*factor) > 0) continue;
    *factor = -*factor;
    product = -product;
  }
  if (store.min(x) < 0 || store.min(y) < 0) return engine.post<Times>(x, y, product);
  engine.require(product.at_least(0));
  engine.post<PositiveTimes>(x, y, product);
}

/// x = y * quotient + remainder, where the remainder is smaller than y and has the sign of x.
void post_division(Engine& engine, View x, View y, std::optional<View> quotient,
                   std::optional<View> remainder) {
  const Store& store = engine.store();
  const auto f = [&](Value a, Value b) {
    return b == 0 ? std::nullopt : std::optional<Wide>(quotient ? a / b : a % b);
  };
  if (post_if_small(engine, x, y, quotient ? *quotient : *remainder, f)) return;

  engine.require(y.differs(0));
  const Interval towards_x{std::min<Value>(store.min(x), 0), std::max<Value>(store.max(x), 0)};
  const View multiple = engine.add_variable(towards_x);
  const View rest = engine.add_variable(towards_x);
  if (remainder) post_equality(engine, rest, *remainder, kAlways, kNeverTrue);
  if (!quotient) {
    quotient = engine.add_variable(store.min(y) > 0 ? towards_x
                                                    : Interval{-store.extent(x), store.extent(x)});
  }
  post_times(engine, y, *quotient, multiple);
  post_sum_equal(engine, {{{1, multiple}, {1, rest}, {-1, x}}}, 0);
  const View rest_size = absolute_value_of(engine, rest);
  post_at_most(engine, {{{1, rest_size}, {-1, absolute_value_of(engine, y)}}}, -1);
  engine.add_clause({x.at_most(-1), rest.at_least(0)});
  engine.add_clause({x.at_least(1), rest.at_most(0)});
}

void post_power(Engine& engine, View base, View exponent, View power) {
  const Store& store = engine.store();
  if (post_if_small(engine, base, exponent, power, power_of)) return;
  const Value k = store.value(exponent);
  if (!store.fixed(exponent) || k < 2 || k > Value{kWordBits}) {
    return engine.post<Power>(base, exponent, power);
  }
  // By squaring. No lower power is larger than the last.
  const View lower =
      k == 2 ? base : engine.add_variable(Interval{-store.extent(power), store.extent(power)});
  if (k > 2) post_power(engine, base, View::constant(k % 2 == 0 ? k / 2 : k - 1), lower);
  post_times(engine, lower, k % 2 == 0 ? lower : base, power);
}

}  // namespace alldiff::engine
