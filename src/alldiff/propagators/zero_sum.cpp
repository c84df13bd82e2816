// x + y + z = 0: differences and running totals, the commonest equation by far.

#include "alldiff/propagators/linear.hpp"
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

 protected:
  std::array<View, 6> sides_;  // the terms, and their negations
};

/// On one-word variables. Once a term is fixed the other two mirror each other, holes included.
class WordZeroSum : public ZeroSum {
 public:
  using ZeroSum::ZeroSum;

  void declare(Needs& needs) const override {
    needs.priority = Priority::constant;
    needs.idempotent = true;
    for (View x : std::span(sides_).first(3)) needs.on_any(x);
  }

  Status propagate(Store& store) override {
    // A bound that moves is one event to learn from, where the values it passes are many.
    if (store.learning() || fixed_terms(store) == 0) {
      if (ZeroSum::propagate(store) == Status::failed) return Status::failed;
    }
    const Word fixed = fixed_terms(store);
    if (fixed == 0) return Status::consistent;
    const unsigned k = lowest_bit(fixed);
    return status(mirror(store, k, kAfter[k]) && mirror(store, k, kAfter[k + 1]));
  }

  void explain(Explanation& why) override {
    if (why.detail() < sides_.size()) return ZeroSum::explain(why);
    const unsigned fixed = (why.detail() - sides_.size()) / 3;
    const unsigned target = why.detail() % 3;
    const Value lost = sides_[target].value_in(why.conclusion());
    why.add_value(sides_[fixed]);
    why.add(sides_[3 - fixed - target].differs(-why.value(sides_[fixed]) - lost));
  }

 private:
  static constexpr std::array<unsigned, 4> kAfter{1, 2, 0, 1};

  [[nodiscard]] Word fixed_terms(const Store& store) const {
    const auto fixed = [&](unsigned i) { return Word{store.fixed(sides_[i])} << i; };
    return fixed(0) | fixed(1) | fixed(2);
  }

  [[nodiscard]] bool mirror(Store& store, unsigned fixed, unsigned target) const {
    const View x = sides_[target];
    const View image = sides_[3 - fixed - target] + (store.value(sides_[fixed]) + x.offset);
    const Word kept = store.read_word(is_negated(x.side) ? image : -image, store.origin(x.var()));
    return (store.word(x.var()) & ~kept) == 0 ||
           store.keep_word(x.var(), kept, because(sides_.size() + 3 * fixed + target));
  }
};

}  // namespace

bool passes_holes(const Store& store, const Triple& terms) {
  return std::ranges::all_of(terms, [&](View x) { return store.is_word(x.var()); });
}

void post_zero_sum(Engine& engine, const Triple& terms, bool with_holes) {
  with_holes ? post_tuned<WordZeroSum>(engine, terms) : engine.post<ZeroSum>(terms);
}

}  // namespace alldiff::engine
