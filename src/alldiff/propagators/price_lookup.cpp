#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {
namespace {

/// price = the list's cost for the value of x. Domain consistent on x, bound consistent on the
/// price. The offers are sorted by cost, so a run only moves inwards from their two ends.
class PriceLookup final : public Propagator {
 public:
  struct Offer {
    Value cost, value;
  };

  PriceLookup(View x, std::vector<Offer> offers, View price) : x_(x), price_(price) {
    std::sort(offers.begin(), offers.end(), [](Offer a, Offer b) {
      return std::tie(a.cost, a.value) < std::tie(b.cost, b.value);
    });
    offers_ = std::move(offers);
  }

  void declare(Needs& needs) const override {
    needs.priority = Priority::constant;
    needs.idempotent = true;
    needs.on_any(x_);
    needs.on_bounds(price_);
  }

  Status propagate(Store& store) override {
    for (Interval settled; settled != store.bounds(price_);) {
      if (!narrow(store, 0) || !narrow(store, 1)) return Status::failed;
      settled = {offer(0, passed_[0]).cost, -offer(1, passed_[1]).cost};
    }
    return store.fixed(x_) ? Status::entailed : Status::consistent;
  }

  void explain(Explanation& why) override {
    const unsigned end = why.detail() % 2;
    if (why.detail() >= kRemoval)
      return why.add(side(end).at_least(offer(end, (why.detail() - kRemoval) / 2).cost + 1));

    const Value bound = side(end).value_in(why.conclusion());
    const bool fixed = why.fixed(x_);
    // The cheaper offers were lost. If one went when x was fixed, that says it all.
    std::uint32_t cheaper = 0;
    for (; offer(end, cheaper).cost < bound; ++cheaper) {
      if (fixed && !why.had_hole(x_, offer(end, cheaper).value)) return why.add_value(x_);
    }
    for (std::uint32_t k = 0; k < cheaper; ++k) why.add(x_.differs(offer(end, k).value));
  }

 private:
  /// A detail is the end, 0 or 1; for a removal, plus this and twice the offer's place.
  static constexpr std::uint32_t kRemoval = 2;

  /// From the dear end, costs and the price are negated.
  [[nodiscard]] View side(unsigned end) const { return end == 0 ? price_ : -price_; }
  [[nodiscard]] Offer offer(unsigned end, std::size_t k) const {
    const Offer own = offers_[end == 0 ? k : offers_.size() - 1 - k];
    return {end == 0 ? own.cost : -own.cost, own.value};
  }

  bool narrow(Store& store, unsigned end) {
    std::uint32_t k = passed_[end];
    for (;; ++k) {
      const auto [cost, value] = offer(end, k);
      if (!store.contains(x_, value)) continue;
      if (cost >= store.min(side(end))) break;
      if (!store.remove(x_, value, because(kRemoval + 2 * k + end))) return false;
    }
    if (k != passed_[end]) store.set(passed_[end], k);
    return store.set_min(side(end), offer(end, k).cost, because(end));
  }

  View x_, price_;
  std::vector<Offer> offers_;
  std::array<std::uint32_t, 2> passed_{};  // trailed: offers at each end that are lost
};

}  // namespace

void post_price_lookup(Engine& engine, View x, const PriceList& list, View price) {
  const Store& store = engine.store();
  std::vector<PriceLookup::Offer> offers;
  Domain offered;
  for (std::size_t k = 0; k < list.values.size(); ++k) {
    if (!store.contains(price, list.costs[k])) continue;
    offers.push_back({list.costs[k], list.values[k]});
    offered.append({list.values[k], list.values[k]});
  }
  engine.restrict(x, offered);
  if (!engine.refuted()) engine.post<PriceLookup>(x, std::move(offers), price);
}

}  // namespace alldiff::engine
