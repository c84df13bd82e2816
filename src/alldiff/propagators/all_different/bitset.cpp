// Domain consistency where the value graph fits a bit matrix.

#include "alldiff/graph/bitset/many_words.hpp"
#include "alldiff/graph/bitset/one_word.hpp"
#include "alldiff/propagators/all_different/stages.hpp"
#include "alldiff/propagators/tuned.hpp"
#include "alldiff/support/disjoint_sets.hpp"

namespace alldiff::engine {
namespace {

/// Explains by asking the filter again: were the term to keep the value, some values would be
/// outnumbered, and the other terms within them are the smallest Hall set that holds the value.
class BitsetStage : public Propagator {
 public:
  BitsetStage(const Frame& frame, Pace pace)
      : frame_(frame),
        pace_(pace),
        width_(static_cast<std::size_t>(frame.values.size()) / kWordBits + 1),
        matching_(frame.terms.size()) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::graph;
    needs.idempotent = true;
    for (View x : frame_.terms) needs.on_any(x);
  }

  void explain(Explanation& why) override {
    const Value first = frame_.values.lo;
    rows_.assign(frame_.terms.size() * width_, 0);
    guesses_.clear();
    members_.clear();
    for (std::uint32_t i = 0; i < frame_.terms.size(); ++i) {
      const View x = frame_.terms[i];
      const std::span<Word> bits = row(members_.size());
      if (!why.is_failure() && i == why.detail()) {
        set_bit(bits.data(), x.value_in(why.conclusion()) - first);
      } else if (why.root_min(x) == why.root_max(x)) {
        continue;
      } else {
        why.read_words(x, first, bits);
      }
      members_.push_back(i);
      guesses_.push_back(matching_[i]);
    }
    rows_.resize(members_.size() * width_);
    [[maybe_unused]] const bool matched = filter_.match(rows_, width_, guesses_);
    assert(!matched);

    const std::span<const Word> crowded = filter_.crowded_values();
    Domain values;
    for_each_value(crowded, [&](Value v) { values.append({v, v}); });
    const auto within = [&](std::size_t k) {
      return std::equal(crowded.begin(), crowded.end(), row(k).begin(),
                        [](Word allowed, Word own) { return (own & ~allowed) == 0; });
    };
    const bool assumed =
        !why.is_failure() && values.contains(frame_.terms[why.detail()].value_in(why.conclusion()));
    Wide wanted = values.size() + (assumed ? 0 : 1);
    for (std::size_t k = 0; k < members_.size() && wanted > 0; ++k) {
      if (!within(k) || (assumed && members_[k] == why.detail())) continue;
      why.add_within(frame_.terms[members_[k]], values);
      --wanted;
    }
  }

 protected:
  [[nodiscard]] std::span<Word> row(std::size_t k) { return {&rows_[k * width_], width_}; }

  template <class Visit>
  void for_each_value(std::span<const Word> bits, Visit visit) const {
    for (std::size_t w = 0; w < bits.size(); ++w) {
      for (unsigned k : Members(bits[w])) {
        visit(frame_.values.lo + static_cast<Value>(w * kWordBits + k));
      }
    }
  }

  Frame frame_;
  Pace pace_;
  std::size_t width_;                    // words in a row, with at least one bit to spare
  std::vector<std::uint32_t> matching_;  // by term; only ever a guess, so never restored

  ManyWordMatching filter_;
  std::vector<Word> rows_;
  std::vector<std::uint32_t> guesses_, members_;  // by row
};

/// Domains of one word or two.
template <class Term>
class WordStage : public BitsetStage {
 public:
  WordStage(const Frame& frame, Pace pace) : BitsetStage(frame, pace), open_(frame.terms.size()) {}

  Status propagate(Store& store) override {
    if (!pace_.due(store)) return Status::consistent;
    const Term* const terms = frame_.lined_up<Term>().data();
    Rows rows;
    Matching matching;
    std::size_t count = 0;
    const Set open = members_where(open_.get(), [&](unsigned i) {
      const Set values = terms[i].read(store);
      for (std::size_t w = 0; w < kWidth; ++w)
        rows[kWidth * count + w] = static_cast<Word>(values >> (w * kWordBits));
      matching[count] = matching_[i];
      count += at_most_one_bit(values) ? 0 : 1;
      return !at_most_one_bit(values);
    });
    if (count <= 2) return Status::entailed;  // the value stage is enough from here on
    open_.set(store, open);

    const Outcome outcome = narrow(rows, matching, count);
    pace_.record(outcome);
    if (outcome == Outcome::failed) return fail(store);
    std::size_t k = 0;
    all_members(open, [&](unsigned i) {
      matching_[i] = matching[k++];
      return true;
    });
    if (outcome == Outcome::unchanged) return Status::consistent;
    const Word* next = rows.data();
    return status(all_members(open, [&](unsigned i) {
      Set kept = 0;
      for (std::size_t w = 0; w < kWidth; ++w) kept |= Set{*next++} << (w * kWordBits);
      return (terms[i].read(store) & ~kept) == 0 || terms[i].keep(store, kept, because(i));
    }));
  }

 private:
  using Set = typename Term::Set;
  static constexpr std::size_t kWidth = kWordsIn<Set>;
  using Rows = std::array<Word, kWidth * kWidth * kWordBits>;
  using Matching =
      std::array<std::conditional_t<kWidth == 1, std::uint8_t, std::uint32_t>, kWidth * kWordBits>;

  Outcome narrow(Rows& rows, Matching& matching, std::size_t count) {
    if constexpr (kWidth == 1) {
      OneWordMatching filter;
      return filter.narrow({rows.data(), count}, {matching.data(), count});
    } else {
      return filter_.narrow({rows.data(), kWidth * count}, kWidth, {matching.data(), count});
    }
  }

  TrailedSet<Set> open_;
};

/// Only domains small enough to be in a Hall set enter the graph. One more row, which has every
/// value, stands for the rest: what it loses, they lose.
class ManyWordStage final : public BitsetStage {
 public:
  ManyWordStage(const Frame& frame, Pace pace) : BitsetStage(frame, pace), open_(frame.terms) {}

  Status propagate(Store& store) override {
    if (!pace_.due(store)) return Status::consistent;
    open_.drop_fixed(store);
    const std::size_t largest =
        bounds_form_forest(store) ? 0 : largest_hall_domain(store, open_, tally_);
    const Outcome outcome = largest == 0 ? Outcome::unchanged : filter_small(store, largest);
    if (outcome == Outcome::failed) {
      pace_.record(outcome);
      return fail(store);
    }
    removed_ = false;
    const bool consistent = outcome == Outcome::unchanged || apply(store);
    pace_.record(removed_ ? Outcome::narrowed : Outcome::unchanged);
    return status(consistent);
  }

 private:
  [[nodiscard]] bool has_spare_values() const { return frame_.values.size() > frame_.terms.size(); }

  /// Takes each open term for an edge between its two bounds. If no cycle forms, any k terms have
  /// more than k values, so there is no Hall set. That is the usual case where values are plenty.
  bool bounds_form_forest(const Store& store) {
    if (!has_spare_values()) return false;
    const auto node = [this](Value v) { return static_cast<std::uint32_t>(v - frame_.values.lo); };
    trees_.reset();
    return std::ranges::all_of(open_.items(), [&](const OpenTerms::Item& item) {
      return trees_.unite(node(store.min(item.view)), node(store.max(item.view)));
    });
  }

  Outcome filter_small(const Store& store, std::size_t largest) {
    members_.clear();
    guesses_.clear();
    guessed_words_.clear();
    large_.clear();
    for (const auto& [x, i] : open_.items()) {
      (store.size(x) <= largest ? members_ : large_).push_back(i);
      if (store.size(x) > largest) continue;
      guesses_.push_back(matching_[i]);
      guessed_words_.push_back(
          store.read_word(x, frame_.values.lo + matching_[i] / kWordBits * kWordBits));
    }
    if (!large_.empty()) {
      guesses_.push_back(width_ * kWordBits - 1);
      guessed_words_.push_back(~Word{0});
    }
    rows_.resize(std::max(rows_.size(), guesses_.size() * width_));
    const auto fill = [this, &store](std::size_t k) {
      if (k < members_.size())
        return store.read_words(frame_.terms[members_[k]], frame_.values.lo, row(k));
      std::ranges::fill(row(k), ~Word{0});
    };
    const Outcome outcome = filter_.narrow(rows_, width_, guesses_, {guessed_words_, fill});
    for (std::size_t k = 0; k < members_.size(); ++k) matching_[members_[k]] = guesses_[k];
    return outcome;
  }

  bool apply(Store& store) {
    for (std::size_t k = 0; k < members_.size(); ++k) {
      if (!keep(store, members_[k], row(k))) return false;
    }
    return std::all_of(large_.begin(), large_.end(),
                       [&](std::uint32_t i) { return keep(store, i, row(members_.size())); });
  }

  bool keep(Store& store, std::uint32_t i, std::span<const Word> kept) {
    const View x = frame_.terms[i];
    lost_.resize(width_);
    store.read_words(x, frame_.values.lo, lost_);
    for (std::size_t w = 0; w < width_; ++w) {
      const Word lost = lost_[w] & ~kept[w];
      if (lost == 0) continue;
      removed_ = true;
      if (!store.remove_word(x, frame_.values.lo + static_cast<Value>(w * kWordBits), lost,
                             because(i)))
        return false;
    }
    return true;
  }

  OpenTerms open_;
  std::vector<std::uint32_t> tally_, large_;
  DisjointSets trees_{has_spare_values() ? width_ * kWordBits : 0};
  std::vector<Word> guessed_words_, lost_;
  bool removed_ = false;
};

}  // namespace

void post_bitset_stage(Engine& engine, const Frame& frame, Pace pace) {
  if (!frame.words.empty()) {
    post_tuned<WordStage<WordTerm>>(engine, frame, pace);
  } else if (!frame.two_words.empty()) {
    post_tuned<WordStage<TwoWordTerm>>(engine, frame, pace);
  } else {
    engine.post<ManyWordStage>(frame, pace);
  }
}

}  // namespace alldiff::engine
