#include "alldiff/propagators/equality.hpp"

#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {
namespace {

/// Holes are copied one value at a time, so only for domains of at most this size.
constexpr std::uint64_t kMostValuesCopied = 1024;

Interval overlap(Interval a, Interval b) { return {std::max(a.lo, b.lo), std::min(a.hi, b.hi)}; }

/// x != y, with no condition.
class Different final : public Propagator {
 public:
  Different(View x, View y) : views_{x, y} {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::constant;
    needs.idempotent = true;
    for (View x : views_) needs.on_fixed(x);
  }

  Status propagate(Store& store) override {
    const std::size_t known = store.fixed(views_[0]) ? 0 : 1;
    if (!store.fixed(views_[known])) return Status::consistent;
    return status(store.remove(views_[1 - known], store.value(views_[known]), because(known)));
  }

  void explain(Explanation& why) override { why.add_value(views_[why.detail()]); }

 private:
  std::array<View, 2> views_;
};

class Equality final : public Propagator {
 public:
  Equality(View x, View y, View equal, View different)
      : x_(x), y_(y), equal_(equal), different_(different) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::constant;
    for (View x : {x_, y_}) equal_ == kNeverTrue ? needs.on_fixed(x) : needs.on_any(x);
    needs.on_min(equal_);
    needs.on_min(different_);
  }

  Status propagate(Store& store) override {
    if (store.fixed(x_) && store.fixed(y_) && store.value(x_) == store.value(y_)) {
      return status(store.set_max(different_, 0, because(kSame)), Status::entailed);
    }
    if (store.is_true(equal_)) {
      return status(narrow_to(store, x_, y_, because(kNarrowedX)) &&
                    narrow_to(store, y_, x_, because(kNarrowedY)));
    }
    if (store.is_true(different_)) {
      if (store.fixed(x_) && !store.remove(y_, store.value(x_), because(kAvoidedX))) {
        return Status::failed;
      }
      if (store.fixed(y_) && !store.remove(x_, store.value(y_), because(kAvoidedY))) {
        return Status::failed;
      }
    }
    if (store.is_false(equal_) && store.is_false(different_)) return Status::entailed;
    if (!disjoint(store, x_, y_)) return Status::consistent;
    return status(store.set_max(equal_, 0, because(kDisjoint)), Status::entailed);
  }

  void explain(Explanation& why) override {
    switch (why.detail()) {
      case kSame:
        why.add_value(x_);
        return why.add_value(y_);
      case kDisjoint:
        return explain_disjoint(why, x_, y_);
      case kNarrowedX:
      case kNarrowedY:
        why.add(equal_.is_true());
        return why.detail() == kNarrowedX ? explain_narrowed(why, x_, y_)
                                          : explain_narrowed(why, y_, x_);
      default:
        why.add(different_.is_true());
        return why.add_value(why.detail() == kAvoidedX ? x_ : y_);
    }
  }

  void describe(const Store& /*store*/, std::uint32_t detail, BoundRule& rule) const override {
    if (detail != kNarrowedX && detail != kNarrowedY) return;
    rule.given(equal_.is_true());
    detail == kNarrowedX ? rule.equal(x_, y_) : rule.equal(y_, x_);
  }

 private:
  enum Rule : std::uint8_t { kSame, kDisjoint, kNarrowedX, kNarrowedY, kAvoidedX, kAvoidedY };

  View x_, y_, equal_, different_;
};

}  // namespace

bool narrow_to(Store& store, View x, View y, Reason reason) {
  if (store.fixed(y)) return store.assign(x, store.value(y), reason);
  if (!store.set_min(x, store.min(y), reason) || !store.set_max(x, store.max(y), reason)) {
    return false;
  }
  const Value first = store.min(x);
  if (gap(first, store.max(x)) < kWordBits) {
    return store.remove_word(x, first, store.read_word(x, first) & ~store.read_word(y, first),
                             reason);
  }
  if (store.size(x) > kMostValuesCopied || store.size(y) > gap(store.min(y), store.max(y))) {
    return true;
  }
  return store.for_each(
      x, [&](Value v) { return store.contains(y, v) || store.remove(x, v, reason); });
}

void explain_narrowed(Explanation& why, View x, View y) {
  const Atom atom = why.conclusion();
  if (atom.kind == Atom::Kind::equal) return why.add_value(y);
  const Value v = x.value_in(atom);
  why.add(!atom.is_bound() ? y.differs(v) : atom.side == x.side ? y.at_least(v) : y.at_most(v));
}

bool disjoint(const Store& store, View x, View y) {
  const Interval common = overlap(store.bounds(x), store.bounds(y));
  if (common.empty()) return true;
  if (common.lo == common.hi) return !store.contains(x, common.lo) || !store.contains(y, common.lo);
  if (gap(common.lo, common.hi) >= kWordBits) return false;
  if (store.contains(x, common.lo) && store.contains(y, common.lo)) return false;
  return (store.read_word(x, common.lo) & store.read_word(y, common.lo)) == 0;
}

void explain_disjoint(Explanation& why, View x, View y) {
  if (why.max(y) < why.min(x)) std::swap(x, y);
  if (why.max(x) < why.min(y) && !(why.fixed(x) && why.fixed(y))) {
    const Value cut = std::clamp(why.root_max(x), why.max(x), why.min(y) - 1);
    why.add(x.at_most(cut));
    return why.add(y.at_least(cut + 1));
  }
  if (why.fixed(y) && (!why.fixed(x) || why.root_min(y) == why.root_max(y))) std::swap(x, y);
  if (why.fixed(x)) {
    why.add_value(x);
    return why.add(y.differs(why.value(x)));
  }
  const Interval common = overlap(why.bounds(x), why.bounds(y));
  why.add_min(why.min(x) == common.lo ? x : y);
  why.add_max(why.max(x) == common.hi ? x : y);
  for (Value v = common.lo; v <= common.hi; ++v) why.add((why.contains(x, v) ? y : x).differs(v));
}

void post_equality(Engine& engine, View x, View y, View equal, View different) {
  const Store& store = engine.store();
  if (store.is_true(different) && store.is_false(equal)) {
    engine.post<Different>(x, y);
  } else {
    engine.post<Equality>(x, y, store.is_false(equal) ? kNeverTrue : equal, different);
  }
}

}  // namespace alldiff::engine
