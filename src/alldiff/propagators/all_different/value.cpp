// The value of a fixed variable leaves all other domains.

#include "alldiff/propagators/all_different/stages.hpp"
#include "alldiff/propagators/tuned.hpp"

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

/// The same on domains of one word or two. Which terms are fixed, and which lose a value, cannot be
/// predicted, so they are gathered into masks and not branched on.
///
/// With `kPermutation` all values must be taken, so one that only one term has is given to it. That
/// is most of what the domain stage would find, at a fraction of its cost, but without reasons.
template <class Term, bool kPermutation>
class WordValueStage : public Propagator {
 public:
  explicit WordValueStage(const Frame& frame)
      : terms_(frame.lined_up<Term>()),
        open_(terms_.size()),
        views_(frame.terms),
        first_value_(frame.values.lo) {}

  void declare(Needs& needs) const override {
    // A run on two words is dear enough to let several terms be fixed first.
    needs.priority = kWordsIn<Set> == 1 ? Priority::immediate : Priority::constant;
    needs.idempotent = true;
    for (View x : views_) kPermutation ? needs.on_any(x) : needs.on_fixed(x);
  }

  [[gnu::flatten]] Status propagate(Store& store) override {
    const Term* const terms = terms_.data();
    Set open = open_.get();
    Set once = 0;   // the values that some open term has,
    Set twice = 0;  // and that several have
    const auto tally = [&](unsigned i) {
      const Set values = terms[i].read(store);
      twice |= once & values;
      once |= values;
      return values;
    };

    Set fixed = members_where(open, [&](unsigned i) { return at_most_one_bit(tally(i)); });
    while (true) {
      if (kPermutation && fixed == 0) {
        if (count_bits(once) < count_bits(open)) return fail(store);
        const Set lone = once & ~twice;
        if (lone == 0) break;
        fixed = members_where(open, [&](unsigned i) { return (terms[i].read(store) & lone) != 0; });
        if (count_bits(fixed) < count_bits(lone)) return fail(store);
        const auto take_lone = [&](unsigned i) { return terms[i].keep(store, lone, because(i)); };
        if (!all_members(fixed, take_lone)) return Status::failed;
      }
      if (fixed == 0) break;

      Set taken = 0;
      const auto take = [&](unsigned i) {
        const Set value = terms[i].read(store);
        if ((taken & value) != 0) return terms[i].keep(store, ~value, because(i));
        taken |= value;
        if (!kPermutation) taker_[lowest_bit(value)] = i;
        return true;
      };
      if (!all_members(fixed, take)) return Status::failed;
      open &= ~std::exchange(fixed, 0);

      once = twice = 0;
      const Set losers = members_where(open, [&](unsigned i) { return (tally(i) & taken) != 0; });
      once &= ~taken;
      const auto lose = [&](unsigned i) {
        fixed |= Set{at_most_one_bit(terms[i].read(store) & ~taken)} << i;
        return terms[i].keep(store, ~taken, because(i));
      };
      if (!all_members(losers, lose)) return Status::failed;
    }
    open_.set(store, open);
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    const Value v = views_[why.detail()].value_in(why.conclusion());
    why.add(views_[taker_[v - first_value_]].equals(v));
  }

 private:
  using Set = typename Term::Set;

  std::vector<Term> terms_;
  TrailedSet<Set> open_;
  Views views_;
  Value first_value_;
  std::array<std::uint8_t, 8 * sizeof(Set)> taker_{};  // by value
};

}  // namespace

void post_value_stage(Engine& engine, const Frame& frame, const Domain& except) {
  if (except.empty() && !frame.words.empty()) {
    post_tuned<WordValueStage<WordTerm, false>>(engine, frame);
  } else if (except.empty() && !frame.two_words.empty()) {
    post_tuned<WordValueStage<TwoWordTerm, false>>(engine, frame);
  } else {
    engine.post<ValueStage>(frame.terms, except);
  }
}

/// On larger domains hidden singles are too rare to pay for waking at every removal.
void post_permutation_stage(Engine& engine, const Frame& frame) {
  if (frame.words.empty()) return post_value_stage(engine, frame, {});
  post_tuned<WordValueStage<WordTerm, true>>(engine, frame);
}

}  // namespace alldiff::engine
