// A sum of so many terms that a run must not read them all.

#include "alldiff/propagators/linear.hpp"

namespace alldiff::engine {
namespace {

/// A 128-bit number that backtracking restores.
class TrailedWide {
 public:
  explicit TrailedWide(Wide value) : words_(std::bit_cast<Words>(value)) {}

  [[nodiscard]] Wide get() const { return std::bit_cast<Wide>(words_); }
  void set(Store& store, Wide value) {
    const auto words = std::bit_cast<Words>(value);
    for (std::size_t w = 0; w < words.size(); ++w) {
      if (words_[w] != words[w]) store.set(words_[w], words[w]);
    }
  }

 private:
  using Words = std::array<Word, 2>;
  Words words_;
};

Wide span_of(const Store& store, const Product& product) {
  return product.coefficient * (Wide{store.max(product.view)} - store.min(product.view));
}

/// condition -> sum <= bound. The slack is kept up to date from the minima that have changed. Only
/// a product that spans more than the slack can be narrowed, so they are in order of their first
/// spans, and a run stops reading where those fit.
class LongSum final : public Propagator {
 public:
  LongSum(Engine& engine, std::vector<Product> sum, Wide bound, View condition)
      : engine_(engine), sum_(std::move(sum)), bound_(bound), condition_(condition) {
    Store& store = engine.store();
    std::ranges::stable_sort(sum_, std::greater(),
                             [&](const Product& p) { return span_of(store, p); });
    for (const Product& product : sum_) {
      store.listen(product.view, changes_, minima_.size(), true);
      minima_.push_back(store.min(product.view));
      first_spans_.push_back(span_of(store, product));
      bound -= Wide{product.coefficient} * store.min(product.view);
    }
    slack_ = TrailedWide(bound);
  }

  void declare(Needs& needs) const override {
    needs.idempotent = true;
    needs.counts_own_ticks = true;
    needs.on_min(condition_);
    for (const Product& product : sum_) needs.on_min(product.view);
  }

  Status propagate(Store& store) override {
    if (store.is_false(condition_)) return Status::entailed;
    const Wide slack = update_slack(store);
    if (slack < 0)
      return status(store.set_max(condition_, 0, because(sum_.size())), Status::entailed);
    if (!store.is_true(condition_)) return Status::consistent;

    // The first product is often a total, as wide as all the rest, so it is looked at apart.
    if (!narrow(store, 0, slack)) return Status::failed;
    if (widest_.get() <= slack) return Status::consistent;
    Wide widest = 0;
    std::size_t i = 1;
    for (; i < sum_.size() && first_spans_[i] > slack; ++i) {
      if (!narrow(store, i, slack)) return Status::failed;
      widest = std::max(widest, span_of(store, sum_[i]));
    }
    widest_.set(store, i < sum_.size() ? std::max(widest, first_spans_[i]) : widest);
    engine_.add_ticks(kTicksPerTerm * i);
    return Status::consistent;
  }

  /// One run can narrow every product, and one conflict can ask why of each, which would take
  /// quadratic time. Its answers are pooled (see Explanation::batch). So after the first, this
  /// gives all the minima once, and gives nothing for a narrowing that those minima already
  /// explain.
  void explain(Explanation& why) override {
    const bool narrowed = why.detail() < sum_.size();
    if (narrowed) why.add(condition_.is_true());
    const bool asked_before = why.batch() != 0 && std::exchange(batch_, why.batch()) == why.batch();
    if (!asked_before) minima_since_ = kNever;
    if (narrowed && asked_before && minima_since_ < why.time()) return;

    engine_.add_ticks(2 * kTicksPerTerm * sum_.size());
    if (!narrowed || !asked_before) return explain_excess(why, sum_, bound_, why.detail());
    minima_since_ = kRoot;
    for (const Product& product : sum_) {
      const Atom least = product.view.at_least(why.min(product.view));
      minima_since_ = std::max(minima_since_, engine_.store().time_of(least));
      why.add(least);
    }
  }

  void describe(const Store& /*store*/, std::uint32_t detail, BoundRule& rule) const override {
    if (detail == sum_.size()) return;
    rule.given(condition_.is_true());
    rule.limited_by_sum(sum_, bound_, detail);
  }

 private:
  static constexpr std::uint64_t kTicksPerTerm = 4;

  Wide update_slack(Store& store) {
    Wide slack = slack_.get();
    const std::span<const std::uint32_t> changed = store.take(changes_);
    for (std::uint32_t i : changed) {
      const auto min = static_cast<Word>(store.min(sum_[i].view));
      slack -= Wide{sum_[i].coefficient} * (min - minima_[i]);
      store.set(minima_[i], min);
    }
    engine_.add_ticks(2 * kTicksPerTerm * changed.size());
    slack_.set(store, slack);
    return slack;
  }

  [[nodiscard]] bool narrow(Store& store, std::size_t i, Wide slack) const {
    const auto& [a, x] = sum_[i];
    return span_of(store, sum_[i]) <= slack ||
           store.set_max(x, static_cast<Value>(store.min(x) + slack / a), because(i));
  }

  Engine& engine_;
  std::vector<Product> sum_;
  Wide bound_;
  View condition_;
  std::vector<Wide> first_spans_;

  Changes changes_;
  std::vector<Word> minima_;  // trailed: as the slack has them
  TrailedWide slack_{0};
  TrailedWide widest_{Wide{1} << 126};  // no product after the first spans more

  std::uint64_t batch_ = 0;
  Time minima_since_ = kNever;  // when the last of those given in this batch came to hold
};

}  // namespace

void post_long_sum(Engine& engine, std::vector<Product> sum, Wide bound, View condition) {
  engine.post<LongSum>(engine, std::move(sum), bound, condition);
}

}  // namespace alldiff::engine
