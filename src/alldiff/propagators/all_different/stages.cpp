#include "alldiff/propagators/all_different/stages.hpp"

namespace alldiff::engine {
namespace {

/// Beyond this many words in the value graph's bit matrix, lists of edges take its place.
constexpr Wide kMostMatrixWords = 1 << 20;
constexpr Wide kMostRowWords = 256;

/// The "some variable takes v" clauses of a permutation have n^2 literals.
constexpr std::size_t kLongestCoveredPermutation = 256;

bool has_repeat(Views terms) {
  std::sort(terms.begin(), terms.end(), [](View a, View b) {
    return std::pair(a.side, a.offset) < std::pair(b.side, b.offset);
  });
  return std::adjacent_find(terms.begin(), terms.end()) != terms.end();
}

}  // namespace

Frame::Frame(const Store& store, Views views) : terms(std::move(views)), values{kLimit, -kLimit} {
  for (View x : terms)
    values = {std::min(values.lo, store.min(x)), std::max(values.hi, store.max(x))};
  if (values.size() > kWordBits || terms.size() > kWordBits) return;
  for (View x : terms) {
    if (!store.is_word(x.var()) || (is_negated(x.side) && !store.fixed(x))) {
      words.clear();
      return;
    }
    const Wide own_bit = Wide{x.to_var(store.min(x))} - store.origin(x.var());
    words.push_back({x.var(), static_cast<int>(store.min(x) - values.lo - own_bit)});
  }
}

std::size_t largest_hall_domain(const Store& store, const OpenTerms& open,
                                std::vector<std::uint32_t>& tally) {
  const std::size_t count = open.items().size();
  tally.assign(count + 1, 0);
  for (const auto& item : open.items())
    ++tally[std::min<std::uint64_t>(store.size(item.view), count)];
  std::size_t largest = 0;
  std::size_t at_most_k = 0;
  for (std::size_t k = 1; k < count; ++k) {
    at_most_k += tally[k];
    if (at_most_k >= k) largest = k;
  }
  return largest;
}

void post_all_different(Engine& engine, Views terms, std::optional<Level> level) {
  if (terms.size() < 2) return;
  if (has_repeat(terms)) return engine.refute();
  Store& store = engine.store();
  for (View x : terms) store.expect_holes(x.var());
  const Frame frame(store, std::move(terms));
  const std::size_t n = frame.terms.size();

  post_value_stage(engine, frame, {});
  if (level == Level::bounds) post_bounds_stage(engine, frame, Pace(false));
  if (level == Level::range) post_range_stage(engine, frame);
  if (level.value_or(Level::domain) != Level::domain || n == 2) return;

  const Wide row_words = frame.values.size() / kWordBits + 1;
  if (row_words <= kMostRowWords && row_words * n <= kMostMatrixWords) {
    post_bitset_stage(engine, frame, Pace(!level));
  } else {
    if (!level) post_bounds_stage(engine, frame, Pace(true));
    post_sparse_stage(engine, frame, Pace(!level));
  }
}

void cover_permutation(Engine& engine, const Views& terms) {
  if (terms.size() > kLongestCoveredPermutation) return;
  std::vector<Interval> runs;
  for (View x : terms) {
    const Domain values = engine.store().domain(x);
    runs.insert(runs.end(), values.runs().begin(), values.runs().end());
  }
  const Domain all = Domain::of_runs(std::move(runs));
  if (all.size() != terms.size()) return;
  std::vector<Atom> takers(terms.size());
  for (Value v : all.values()) {
    std::transform(terms.begin(), terms.end(), takers.begin(), [v](View x) { return x.equals(v); });
    engine.add_clause(takers);
  }
}

}  // namespace alldiff::engine
