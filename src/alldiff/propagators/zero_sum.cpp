// x + y + z = 0: differences and running totals, the commonest equation by far.

#include "alldiff/propagators/linear.hpp"
#include "alldiff/propagators/pace.hpp"
#include "alldiff/propagators/tuned.hpp"

namespace alldiff::engine {
namespace {

class ZeroSum : public Propagator {
 public:
  explicit ZeroSum(const Triple& t) : sides_{t[0], t[1], t[2], -t[0], -t[1], -t[2]} {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::constant;
    needs.idempotent = true;
    for (View x : std::span(sides_).first(3)) needs.on_bounds(x);
  }

  [[gnu::flatten]] Status propagate(Store& store) override {
    for (bool in_hole = true; in_hole;) {
      std::array<Value, 6> least;
#pragma GCC unroll 3
      for (std::size_t i = 0; i < 3; ++i) {
        least[i] = store.min(sides_[i]);
        least[i + 3] = -store.max(sides_[i]);
      }
      const Value up = -(least[0] + least[1] + least[2]);
      const Value down = -(least[3] + least[4] + least[5]);
      // Which sides narrow cannot be predicted, so they are gathered into a mask.
      const auto too_wide = [&](std::size_t i) {
        const Value width = -least[i + 3] - least[i];
        return Word{width > up} << i | Word{width > down} << (i + 3);
      };
      in_hole = false;
      for (unsigned k : Members(too_wide(0) | too_wide(1) | too_wide(2))) {
        const Value max = least[k] + (k < 3 ? up : down);
        if (!store.set_max(sides_[k], max, because(k))) return Status::failed;
        in_hole |= store.max(sides_[k]) != max;
      }
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    const View* side = &sides_[why.detail() / 3 * 3];
    explain_excess<Value>(why, {{{1, side[0]}, {1, side[1]}, {1, side[2]}}}, 0, why.detail() % 3);
  }

  void describe(const Store& /*store*/, std::uint32_t detail, BoundRule& rule) const override {
    if (detail >= sides_.size()) return;
    const View* side = &sides_[detail - detail % 3];
    rule.limited_by_sum({{{1, side[0]}, {1, side[1]}, {1, side[2]}}}, 0, detail % 3);
  }

 protected:
  std::array<View, 6> sides_;  // the terms, and their negations
};

/// Once a term has one value left the other two mirror each other, holes included. With two, as a
/// difference has when its magnitude is known, each keeps the union of two images.
class MirroringZeroSum : public ZeroSum {
 public:
  MirroringZeroSum(const Triple& t, bool paced) : ZeroSum(t), pace_(paced) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::constant;
    needs.idempotent = true;
    for (View x : std::span(sides_).first(3)) needs.on_any(x);
  }

  Status propagate(Store& store) override {
    for (Smallest pivot = smallest(store);;) {
      // A bound that moves is one event to learn from, where the values it passes are many.
      if (store.learning() || pivot.size > 1) {
        if (ZeroSum::propagate(store) == Status::failed) return Status::failed;
        pivot = smallest(store);
        if (pivot.size > 2) return Status::consistent;
      }
      if (!pace_.due(store)) return ZeroSum::propagate(store);
      const unsigned k = pivot.term;
      if (!mirror(store, k, kAfter[k]) || !mirror(store, k, kAfter[k + 1])) return Status::failed;
      const Smallest before = std::exchange(pivot, smallest(store));
      pace_.record(pivot.total == before.total ? Outcome::unchanged : Outcome::narrowed);
      if (before.size == 1 || pivot.total == before.total) return Status::consistent;
    }
  }

  void explain(Explanation& why) override {
    if (why.detail() < sides_.size()) return ZeroSum::explain(why);
    const unsigned pivot = (why.detail() - sides_.size()) / 3;
    const unsigned target = why.detail() % 3;
    const Value lost = sides_[target].value_in(why.conclusion());
    const Interval values = why.bounds(sides_[pivot]);
    why.add_domain(sides_[pivot]);
    for (Value v : {values.lo, values.hi}) why.add(sides_[3 - pivot - target].differs(-v - lost));
  }

 private:
  static constexpr std::array<unsigned, 4> kAfter{1, 2, 0, 1};

  struct Smallest {
    unsigned term;
    std::uint64_t size;
    std::uint64_t total;  // of all three sizes
  };

  [[nodiscard]] Smallest smallest(const Store& store) const {
    const std::array sizes{store.size(sides_[0]), store.size(sides_[1]), store.size(sides_[2])};
    const std::uint64_t least = std::min({4 * sizes[0], 4 * sizes[1] + 1, 4 * sizes[2] + 2});
    return {static_cast<unsigned>(least % 4), least / 4, sizes[0] + sizes[1] + sizes[2]};
  }

  [[nodiscard]] bool mirror(Store& store, unsigned pivot, unsigned target) const {
    const View x = View::of(sides_[target].var());
    const auto image = [&](Value v) {
      const View rest = sides_[3 - pivot - target] + (v + sides_[target].offset);
      return is_negated(sides_[target].side) ? rest : -rest;
    };
    const Interval values = store.bounds(sides_[pivot]);
    const auto kept_from = [&](Value first) {
      const Word kept = store.read_word(image(values.lo), first);
      return values.lo == values.hi ? kept : kept | store.read_word(image(values.hi), first);
    };
    const Reason reason = because(sides_.size() + 3 * std::size_t{pivot} + target);
    if (store.is_word(x.var())) {
      const Word kept = kept_from(store.origin(x.var()));
      return (store.word(x.var()) & ~kept) == 0 || store.keep_word(x.var(), kept, reason);
    }
    for (Value first = store.min(x); first <= store.max(x); first += kWordBits) {
      if (!store.remove_word(x, first, ~kept_from(first), reason)) return false;
    }
    return true;
  }

  Pace pace_;
};

}  // namespace

void post_zero_sum(Engine& engine, const TripleSum& sum) {
  const Store& store = engine.store();
  const auto has_bitset = [&](View x) { return store.has_bitset(x.var()); };
  if (!sum.with_holes ||
      !(fits_words(store, sum.terms) || std::ranges::all_of(sum.terms, has_bitset)))
    return engine.post<ZeroSum>(sum.terms);
  post_tuned<MirroringZeroSum>(engine, sum.terms, !fits_words(store, sum.terms));
}

}  // namespace alldiff::engine
