// Counts of any number of values, among so many terms that a run must not read them all.

#include "alldiff/propagators/count.hpp"

namespace alldiff::engine {
namespace {

/// Each term has a row of bits for the values that it had when it was last read, so a change costs
/// a pass over that row, and a step for each value lost. Only a count that reaches its limit reads
/// all the terms.
class LongCounts final : public Propagator {
 public:
  /// The values ascend strictly.
  LongCounts(Engine& engine, Views terms, std::vector<Tally> tallies)
      : engine_(engine),
        terms_(std::move(terms)),
        tallies_(std::move(tallies)),
        width_(words_for(tallies_.size())),
        consecutive_(gap(tallies_.front().value, tallies_.back().value) < tallies_.size()),
        rows_(terms_.size() * width_, ~Word{0}),
        counted_(terms_.size()),
        sure_(tallies_.size()),
        possible_(tallies_.size(), static_cast<std::uint32_t>(terms_.size())),
        pending_(width_) {
    Store& store = engine.store();
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      store.listen(terms_[i], changes_, i);
      rows_[(i + 1) * width_ - 1] = bits_through(tallies_.size() - 1);
      read_term(store, i);
    }
    for (std::size_t k = 0; k < tallies_.size(); ++k)
      store.listen(tallies_[k].total, changes_, terms_.size() + k);
  }

  void declare(Needs& needs) const override {
    needs.counts_own_ticks = true;
    for (View x : terms_) needs.on_any(x);
    for (const Tally& tally : tallies_) needs.on_bounds(tally.total);
  }

  Status propagate(Store& store) override {
    catch_up_with_backtracking();
    std::ranges::fill(pending_, word_if(store.thorough(), ~Word{0}));
    pending_.back() &= bits_through(tallies_.size() - 1);
    for (std::uint32_t place : store.take(changes_)) {
      place < terms_.size() ? read_term(store, place)
                            : set_bit(pending_.data(), place - terms_.size());
    }
    store.set(lasting_losses_, static_cast<std::uint32_t>(losses_.size()));
    for (std::size_t w = 0; w < width_; ++w) {
      if (!all_members(pending_[w], [&](unsigned k) { return narrow(store, w * kWordBits + k); }))
        return Status::failed;
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    engine_.add_ticks(2 * terms_.size());
    const std::size_t subject = why.detail() / kCountRules;
    const auto rule = static_cast<CountRule>(why.detail() % kCountRules);
    const std::size_t k =
        rule < kFull ? subject : place_of(terms_[subject].value_in(why.conclusion()));
    explain_count(why, terms_, tallies_[k], rule, subject);
  }

 private:
  [[nodiscard]] std::size_t place_of(Value v) const {
    return std::ranges::lower_bound(tallies_, v, {}, &Tally::value) - tallies_.begin();
  }

  /// Values are lost a word at a time, so that is how their loss is recorded and undone.
  void catch_up_with_backtracking() {
    for (; losses_.size() > lasting_losses_; losses_.pop_back()) {
      const auto [values, place] = losses_.back();
      rows_[place] |= values;
      for (unsigned k : Members(values)) ++possible_[place % width_ * kWordBits + k];
      engine_.spend(count_bits(values));
    }
  }

  void read_term(Store& store, std::size_t i) {
    const View x = terms_[i];
    engine_.spend(width_);
    for (std::size_t w = 0; w < width_; ++w) {
      Word& row = rows_[i * width_ + w];
      if (row == 0) continue;
      const Tally* const tallies = &tallies_[w * kWordBits];
      const Word kept =
          consecutive_
              ? row & store.read_word(x, tallies->value)
              : members_where(row, [&](unsigned k) { return store.contains(x, tallies[k].value); });
      const Word lost = std::exchange(row, kept) & ~kept;
      engine_.add_ticks(4 + count_bits(consecutive_ ? lost : lost | kept));
      for (unsigned k : Members(lost)) --possible_[w * kWordBits + k];
      pending_[w] |= lost;
      if (lost != 0 && store.level() > 0) losses_.push_back({lost, i * width_ + w});
      if (kept == 0 || !store.fixed(x) || counted_[i] != 0) continue;
      std::uint32_t& sure = sure_[w * kWordBits + lowest_bit(kept)];
      store.set(sure, sure + 1);
      store.set(counted_[i], 1);
      pending_[w] |= kept;
    }
  }

  [[nodiscard]] bool narrow(Store& store, std::size_t k) {
    const auto [value, total] = tallies_[k];
    if (!store.set_min(total, sure_[k], because(k * kCountRules + kAtLeast)) ||
        !store.set_max(total, possible_[k], because(k * kCountRules + kAtMost))) {
      return false;
    }
    const bool full = store.max(total) == sure_[k];
    if (sure_[k] == possible_[k] || (!full && store.min(total) < possible_[k])) return true;
    engine_.spend(4 * terms_.size());
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      const View x = terms_[i];
      if (store.fixed(x) || !store.contains(x, value)) continue;
      if (!(full ? store.remove(x, value, because(i * kCountRules + kFull))
                 : store.assign(x, value, because(i * kCountRules + kNeeded)))) {
        return false;
      }
    }
    return true;
  }

  Engine& engine_;
  Views terms_;
  std::vector<Tally> tallies_;
  std::size_t width_;
  bool consecutive_;
  Changes changes_;

  struct Loss {
    Word values;
    std::size_t place;  // in rows_
  };

  std::vector<Word> rows_;
  std::vector<std::uint32_t> counted_;   // trailed, by term: whether it is among the sure
  std::vector<std::uint32_t> sure_;      // trailed, by value
  std::vector<std::uint32_t> possible_;  // by value
  std::vector<Loss> losses_;
  std::uint32_t lasting_losses_ = 0;  // trailed

  std::vector<Word> pending_;  // the values whose counts or totals this run has seen change
};

}  // namespace

void post_long_counts(Engine& engine, const Views& terms, std::vector<Tally> tallies) {
  std::ranges::stable_sort(tallies, {}, &Tally::value);
  std::vector<Tally> distinct;
  for (const Tally& tally : tallies) {
    if (!distinct.empty() && distinct.back().value == tally.value) {
      post_equality(engine, tally.total, distinct.back().total, kAlways, kNeverTrue);
    } else {
      distinct.push_back(tally);
    }
  }
  engine.post<LongCounts>(engine, terms, std::move(distinct));
}

}  // namespace alldiff::engine
