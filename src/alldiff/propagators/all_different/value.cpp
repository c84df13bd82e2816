// The value of a fixed variable leaves all other domains.

#include "alldiff/propagators/all_different/stages.hpp"

namespace alldiff::engine {
namespace {

class ValueStage final : public Propagator {
 public:
  ValueStage(const Views& terms, Domain except)
      : terms_(terms), open_(terms), except_(std::move(except)) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::constant;  // a run scans all terms, so let several be fixed first
    needs.idempotent = true;
    for (View x : terms_) needs.on_fixed(x);
  }

  Status propagate(Store& store) override {
    for (auto fixed = open_.drop_fixed(store); !fixed.empty(); fixed = open_.drop_fixed(store)) {
      taken_.clear();
      for (const auto& [x, index] : fixed) {
        if (!except_.contains(store.value(x))) taken_.emplace_back(store.value(x), index);
      }
      std::sort(taken_.begin(), taken_.end());
      for (std::size_t k = 1; k < taken_.size(); ++k) {
        const auto [v, index] = taken_[k];
        if (v != taken_[k - 1].first) continue;
        return status(store.remove(terms_[taken_[k - 1].second], v, because(index)));
      }
      if (!remove_taken(store)) return Status::failed;
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override { why.add_value(terms_[why.detail()]); }

 private:
  bool remove_taken(Store& store) {
    if (taken_.size() > 1) {
      const bool in_one_word =
          !store.learning() && gap(taken_.front().first, taken_.back().first) < kWordBits;
      return in_one_word
                 ? remove_word(store)
                 : std::all_of(open_.items().begin(), open_.items().end(), [&](const auto& item) {
                     return remove_taken_within_bounds(store, item.view);
                   });
    }
    for (const auto& [v, index] : taken_) {
      View* end = losers_.data();
      for (const auto& item : open_.items()) {
        *end = item.view;
        end += store.contains_branch_free(item.view, v) ? 1 : 0;
      }
      for (const View* x = losers_.data(); x != end; ++x) {
        if (!store.remove(*x, v, because(index))) return false;
      }
    }
    return true;
  }

  /// All at once, which leaves no reason for each.
  bool remove_word(Store& store) {
    const Value first = taken_.front().first;
    Word taken = 0;
    for (const auto& entry : taken_) taken |= bit(entry.first - first);
    View* end = losers_.data();
    for (const auto& item : open_.items()) {
      *end = item.view;
      end += (store.read_word(item.view, first) & taken) != 0 ? 1 : 0;
    }
    return std::all_of(losers_.data(), end,
                       [&](View x) { return store.remove_word(x, first, taken, because()); });
  }

  bool remove_taken_within_bounds(Store& store, View x) const {
    auto taken =
        std::lower_bound(taken_.begin(), taken_.end(), std::pair(store.min(x), std::uint32_t{0}));
    for (; taken != taken_.end() && taken->first <= store.max(x); ++taken) {
      if (!store.remove(x, taken->first, because(taken->second))) return false;
    }
    return true;
  }

  Views terms_;
  Views losers_ = terms_;
  OpenTerms open_;
  Domain except_;
  std::vector<std::pair<Value, std::uint32_t>> taken_;  // newly, and by which term
};

/// The same on one-word domains. Which terms are fixed, and which lose a value, cannot be
/// predicted, so they are gathered into masks and not branched on.
class WordValueStage final : public Propagator {
 public:
  explicit WordValueStage(const Frame& frame)
      : frame_(frame), open_(bits_through(frame.terms.size() - 1)) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::immediate;
    needs.idempotent = true;
    for (View x : frame_.terms) needs.on_fixed(x);
  }

  Status propagate(Store& store) override {
    const WordTerm* terms = frame_.words.data();
    Word open = open_;
    Word fixed = 0;
    for (unsigned i : Members(open)) fixed |= Word{at_most_one_bit(store.word(terms[i].var))} << i;
    while (fixed != 0) {
      Word taken = 0;
      for (unsigned i : Members(fixed)) {
        const Word value = terms[i].read(store);
        if ((taken & value) != 0) return status(terms[i].keep(store, ~value, because(i)));
        taken |= value;
        taker_[lowest_bit(value)] = i;
      }
      open &= ~std::exchange(fixed, 0);
      Word losers = 0;
      for (unsigned i : Members(open)) losers |= Word{(terms[i].read(store) & taken) != 0} << i;
      for (unsigned i : Members(losers)) {
        if (!terms[i].keep(store, ~taken, because(i))) return Status::failed;
        fixed |= Word{at_most_one_bit(store.word(terms[i].var))} << i;
      }
    }
    store.set(open_, open);
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    const Value v = frame_.terms[why.detail()].value_in(why.conclusion());
    why.add(frame_.terms[taker_[v - frame_.values.lo]].equals(v));
  }

 private:
  Frame frame_;
  Word open_;
  std::array<std::uint8_t, kWordBits> taker_{};  // by value
};

}  // namespace

void post_value_stage(Engine& engine, const Frame& frame, const Domain& except) {
  if (frame.words.empty() || !except.empty()) {
    engine.post<ValueStage>(frame.terms, except);
  } else {
    engine.post<WordValueStage>(frame);
  }
}

}  // namespace alldiff::engine
