// Counts of several values among the same terms, as one flow within the bounds of their totals.

#include <map>

#include "alldiff/graph/bitset/bounded_flow.hpp"
#include "alldiff/propagators/all_different/stages.hpp"

namespace alldiff::engine {
namespace {

/// A flow on a matrix of more words takes longer than a time limit allows between checks.
constexpr std::size_t kMostFlowWords = 1 << 20;

/// Up to this many words a run costs no more than the counts do, and is never skipped.
constexpr std::size_t kUnpacedFlowWords = 8;

/// Domain consistent on the terms, given the bounds of the totals, which it leaves alone. The
/// values that are not counted are one more value, with no limits.
///
/// It explains by the cut that shows no flow to be left, once a term has the value that it lost.
class CountingFlow final : public Propagator {
 public:
  /// The values ascend strictly.
  CountingFlow(Engine& engine, Views terms, std::vector<Tally> tallies)
      : engine_(engine),
        terms_(std::move(terms)),
        tallies_(std::move(tallies)),
        others_(tallies_.size()),
        hull_{tallies_.front().value, tallies_.back().value},
        flow_(terms_.size(), others_ + 1, [&engine](std::size_t words) { engine.spend(words); }),
        pace_(words() > kUnpacedFlowWords, kTicksPerWord * words()) {
    flow_.limits(others_).upper = terms_.size();
  }

  void declare(Needs& needs) const override {
    needs.priority = Priority::graph;
    needs.idempotent = true;
    needs.counts_own_ticks = true;
    for (View x : terms_) needs.on_any(x);
    for (const Tally& tally : tallies_) needs.on_bounds(tally.total);
  }

  Status propagate(Store& store) override {
    if (!pace_.due(store)) return Status::consistent;
    read(store);
    if (flow_.repair() != BoundedFlow::Verdict::feasible) {
      pace_.record(Outcome::failed);
      return fail(store);
    }
    flow_.find_components();
    Outcome outcome = Outcome::unchanged;
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      for (std::size_t w = 0; w < flow_.width(); ++w) {
        for (unsigned k : Members(flow_.row(i)[w] & ~flow_.supported(i)[w])) {
          outcome = Outcome::narrowed;
          if (!remove(store, i, w * kWordBits + k)) return Status::failed;
        }
      }
    }
    pace_.record(outcome);
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    read(why);
    const std::size_t assumed = why.is_failure() ? terms_.size() : why.detail();
    if (!why.is_failure()) {
      const Atom lost = why.conclusion();
      std::ranges::fill(flow_.row(assumed), 0);
      set_bit(flow_.row(assumed).data(),
              lost.is_bound() ? others_ : place_of(terms_[assumed].value_in(lost)));
    }
    const BoundedFlow::Verdict verdict = flow_.repair();
    assert(verdict != BoundedFlow::Verdict::feasible);
    verdict == BoundedFlow::Verdict::crowded ? explain_crowding(why, assumed)
                                             : explain_desertion(why, assumed);
  }

 private:
  /// A term can lose all the values that are not counted, which may be any number.
  static constexpr Wide kLongestRemovedRun = 1 << 10;
  static constexpr std::size_t kTicksPerWord = 8;

  [[nodiscard]] std::size_t words() const { return terms_.size() * flow_.width(); }

  [[nodiscard]] std::size_t place_of(Value v) const {
    const auto found = std::ranges::lower_bound(tallies_, v, {}, &Tally::value);
    return found != tallies_.end() && found->value == v ? found - tallies_.begin() : others_;
  }

  /// `Domains` is the store or an explanation.
  template <class Domains>
  void read(const Domains& domains) {
    const auto count = [this](Value v) {
      return static_cast<std::uint32_t>(std::clamp<Value>(v, 0, std::ssize(terms_) + 1));
    };
    for (std::size_t k = 0; k < others_; ++k) {
      const Interval total = domains.bounds(tallies_[k].total);
      flow_.limits(k) = {count(total.lo), count(total.hi)};
    }
    engine_.spend(kTicksPerWord * words());
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      const std::span<Word> row = flow_.row(i);
      if (hull_.size() == others_) {
        domains.read_words(terms_[i], hull_.lo, row);
        row.back() = word_if(others_ / kWordBits + 1 == row.size(), row.back());
        row[others_ / kWordBits] &= ~bits_from(others_);
        if (!hull_.contains(domains.bounds(terms_[i]))) set_bit(row.data(), others_);
      } else {
        read_scattered(domains.domain(terms_[i]), row);
      }
    }
  }

  void read_scattered(const Domain& values, std::span<Word> row) {
    std::ranges::fill(row, 0);
    std::size_t counted = 0;
    auto next = tallies_.begin();
    for (Interval run : values.runs()) {
      next = std::ranges::lower_bound(next, tallies_.end(), run.lo, {}, &Tally::value);
      for (; next != tallies_.end() && next->value <= run.hi; ++next, ++counted)
        set_bit(row.data(), next - tallies_.begin());
    }
    engine_.spend(10 * values.runs().size() + counted);
    if (values.size() > counted) set_bit(row.data(), others_);
  }

  [[nodiscard]] bool remove(Store& store, std::size_t i, std::size_t place) {
    const View x = terms_[i];
    if (place != others_) return store.remove(x, tallies_[place].value, because(i));
    if (!store.set_bounds(x, hull_, because(i))) return false;
    engine_.spend(others_);
    for (std::size_t k = 1; k < others_; ++k) {
      const Interval between{std::max(tallies_[k - 1].value + 1, store.min(x)),
                             std::min(tallies_[k].value - 1, store.max(x))};
      if (between.size() > kLongestRemovedRun) continue;
      for (Value v = between.lo; v <= between.hi; ++v) {
        if (!store.remove(x, v, because(i))) return false;
      }
    }
    return true;
  }

  /// Calls `visit` with the place of each value of the cut, and returns those values.
  template <class Visit>
  Domain list_cut(Visit visit) const {
    Domain values;
    for (std::size_t k = 0; k < others_; ++k) {
      if (!test_bit(flow_.cut().data(), k)) continue;
      values.append({tallies_[k].value, tallies_[k].value});
      visit(k);
    }
    return values;
  }

  /// Whether the term has a value inside the cut, or if not `inside` one outside it.
  [[nodiscard]] bool reaches(std::size_t i, bool inside) {
    Word found = 0;
    for (std::size_t w = 0; w < flow_.width(); ++w)
      found |= flow_.row(i)[w] & (inside ? flow_.cut()[w] : ~flow_.cut()[w]);
    return found != 0;
  }

  void explain_crowding(Explanation& why, std::size_t assumed) {
    std::size_t wanted = assumed < terms_.size() && !reaches(assumed, false) ? 0 : 1;
    const Domain values = list_cut([&](std::size_t k) {
      why.add(tallies_[k].total.at_most(flow_.limits(k).upper));
      wanted += flow_.limits(k).upper;
    });
    for (std::size_t i = 0; i < terms_.size() && wanted > 0; ++i) {
      if (i == assumed || reaches(i, false)) continue;
      why.add_within(terms_[i], values);
      --wanted;
    }
  }

  void explain_desertion(Explanation& why, std::size_t assumed) {
    const Domain elsewhere = list_cut([&](std::size_t k) {
                               why.add(tallies_[k].total.at_least(flow_.limits(k).lower));
                             }).complement();
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (i != assumed && !reaches(i, true)) why.add_within(terms_[i], elsewhere);
    }
  }

  Engine& engine_;
  Views terms_;
  std::vector<Tally> tallies_;
  std::size_t others_;  // the place of all values that are not counted
  Interval hull_;
  BoundedFlow flow_;
  Pace pace_;
};

/// In place of the flow, its one cut that matters most: the totals add up to the terms, or to fewer
/// if some can take other values.
void post_sum_of_totals(Engine& engine, const Views& terms, const std::vector<Tally>& tallies) {
  std::vector<Value> values;
  std::vector<Product> totals;
  for (const auto& [value, total] : tallies) {
    values.push_back(value);
    totals.push_back({1, total});
  }
  const Domain counted = Domain::of_values(values);
  post_at_most(engine, totals, terms.size());
  post_at_least(engine, totals, std::ranges::count_if(terms, [&](View x) {
                  return !engine.store().domain(x).keep(counted);
                }));
}

bool affords_flow(std::size_t terms, std::size_t values) {
  return (terms + values) * words_for(values + 2) <= kMostFlowWords;
}

}  // namespace

void post_counting_flow(Engine& engine, Views terms, std::vector<Tally> tallies) {
  if (terms.empty()) return;
  const Interval hull = engine.store().hull(terms);
  std::erase_if(tallies, [&](const Tally& tally) { return !hull.contains(tally.value); });
  if (tallies.size() < 2 || !affords_flow(terms.size(), tallies.size())) return;
  for (View x : terms) engine.store().expect_holes(x.var());
  engine.post<CountingFlow>(engine, std::move(terms), std::move(tallies));
}

void post_cardinality(Engine& engine, const Views& terms, std::span<const Value> values,
                      std::span<const Interval> limits) {
  for (View x : terms) engine.store().expect_holes(x.var());
  const Interval any{0, std::ssize(terms)};
  std::map<Value, Interval> limit_of;
  for (std::size_t k = 0; k < values.size(); ++k) {
    Interval& limit = limit_of.emplace(values[k], any).first->second;
    limit = {std::max(limit.lo, limits[k].lo), std::min(limit.hi, limits[k].hi)};
    if (limit.empty()) return engine.refute();
  }
  std::vector<Tally> tallies;
  for (const auto& [value, limit] : limit_of) {
    if (limit != any) tallies.push_back({value, engine.add_variable(limit)});
  }
  // Counting does most of the work, and explains it well.
  post_counts(engine, terms, tallies);
  if (!affords_flow(terms.size(), tallies.size()))
    return post_sum_of_totals(engine, terms, tallies);
  post_counting_flow(engine, terms, std::move(tallies));
}

}  // namespace alldiff::engine
