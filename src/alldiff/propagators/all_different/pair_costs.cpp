#include "alldiff/propagators/all_different/pair_costs.hpp"

#include "alldiff/graph/weighted/gilmore_lawler.hpp"

namespace alldiff::engine {
namespace {

/// Explained by the terms that are fixed, which set the prices, and by those lost values of the
/// others that the dual solution needs. For a value that it removed, it solves again with the term
/// fixed to that.
class PairCostBound final : public Propagator {
 public:
  PairCostBound(Views terms, std::span<const Value> values, const QuadraticCosts& costs, View total,
                Engine& engine)
      : engine_(engine),
        terms_(std::move(terms)),
        values_(values),
        total_(total),
        bound_(costs, engine.simd()),
        domains_(terms_.size()),
        pauses_(terms_.size() + 1) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::slow;
    needs.counts_own_ticks = true;
    needs.on_max(total_);
    for (View x : terms_) needs.on_any(x);
  }

  Status propagate(Store& store) override {
    engine_.add_ticks(terms_.size());
    Pause& pause = pauses_[std::ranges::count_if(terms_, [&](View x) { return store.fixed(x); })];
    if (!store.thorough() && pause.left > 0) {
      --pause.left;
      return Status::consistent;
    }
    bool pruned = false;
    const Status result = filter(store, pruned);
    pause.length = pruned || result == Status::failed
                       ? pause.length / 4
                       : std::min(pause.length + pause.length / 4 + 1, kLongestPause);
    pause.left = pause.length;
    return result;
  }

  void explain(Explanation& why) override {
    read_domains(why);
    const bool is_removal = why.detail() < kFailure;
    const std::size_t assumed = is_removal ? why.detail() / kWordBits : terms_.size();
    if (is_removal) domains_[assumed] = bit(why.detail() % kWordBits);
    const bool assignable = solve(QuadraticCosts::kMostCost);
    if (assignable && why.detail() != kBound) why.add(total_.at_most(bound_.bound() - 1));

    for (std::size_t i = 0, r = 0; i < terms_.size(); ++i) {
      if (at_most_one_bit(domains_[i])) {
        if (i != assumed) why.add_value(terms_[i]);
      } else if (!assignable) {
        why.add_domain(terms_[i]);
      } else {
        explain_open_row(why, r++);
      }
    }
  }

 private:
  // Any other detail is the term and column of a value that was removed.
  static constexpr std::uint32_t kFailure = kWordBits * kWordBits;
  static constexpr std::uint32_t kBound = kFailure + 1;

  static constexpr std::uint32_t kLongestPause = 256;

  /// The runs that are skipped after one that did nothing.
  struct Pause {
    std::uint32_t length = 0, left = 0;
  };

  template <class Domains>
  void read_domains(const Domains& domains) {
    engine_.add_ticks(terms_.size() * values_.size());
    for (std::size_t i = 0; i < terms_.size(); ++i)
      domains_[i] = columns_of(domains, terms_[i], values_);
  }

  bool solve(Value budget) {
    constexpr Value kMost = QuadraticCosts::kMostCost;
    const bool within = bound_.solve(domains_, std::clamp(budget, -kMost, kMost));
    engine_.add_ticks(bound_.work());
    return within;
  }

  Status filter(Store& store, bool& pruned) {
    read_domains(store);
    if (!solve(store.max(total_))) return fail(store, kFailure);
    // Below the root a higher minimum would wake long sums, and tell them nothing.
    if (store.thorough() && !store.set_min(total_, bound_.bound(), because(kBound)))
      return Status::failed;
    Word free = 0;
    for (std::uint32_t column : bound_.free_columns()) free |= bit(column);
    for (std::size_t r = 0; r < bound_.open_rows().size(); ++r) {
      const std::size_t i = bound_.open_rows()[r];
      for (unsigned k : Members(domains_[i] & free & ~bound_.affordable(r))) {
        pruned = true;
        if (!store.remove(terms_[i], values_[k], because(i * kWordBits + k))) return Status::failed;
      }
    }
    return Status::consistent;
  }

  void explain_open_row(Explanation& why, std::size_t r) const {
    const std::size_t i = bound_.open_rows()[r];
    for (std::size_t c = 0; c < bound_.free_columns().size(); ++c) {
      const std::size_t k = bound_.free_columns()[c];
      if ((domains_[i] & bit(k)) == 0 && bound_.needs_absent(r, c))
        why.add(terms_[i].differs(values_[k]));
    }
  }

  Engine& engine_;
  Views terms_;
  std::span<const Value> values_;
  View total_;
  GilmoreLawler bound_;
  std::vector<Word> domains_;
  std::vector<Pause> pauses_;  // by the number of fixed terms
};

}  // namespace

void post_pair_costs(Engine& engine, Views terms, std::span<const Value> values,
                     const QuadraticCosts& costs, View total) {
  engine.post<PairCostBound>(std::move(terms), values, costs, total, engine);
}

}  // namespace alldiff::engine
