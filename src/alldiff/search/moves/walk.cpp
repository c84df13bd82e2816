#include "alldiff/search/moves/walk.hpp"

namespace alldiff::search::moves {
namespace {

/// A decision with more values than this starts at the one nearest to 0.
constexpr Wide kMostDrawnValues = 1 << 20;

}  // namespace

Walk::Walk(Layout the_layout, std::uint64_t seed, const Stop& stop, const Tuning& the_tuning)
    : tuning(the_tuning),
      layout(std::move(the_layout)),
      evaluator(layout.graph, layout.bottleneck ? layout.bottleneck->cap : 0),
      prices(layout.graph, layout.prices),
      repertoire(layout, evaluator),
      random(seed),
      stop_(stop) {
  for (CellId cell = 0; cell < layout.graph.cells.size(); ++cell) {
    if (evaluator.is_computed(cell) && layout.prices.has(cell)) is_priced_by_decisions_ = false;
  }
  if (layout.bottleneck) cap_ = layout.graph.cells[layout.bottleneck->cap].range.hi;
}

void Walk::start(std::vector<Value> values) {
  for (CellId id = 0; id < values.size(); ++id) {
    const Cell& cell = layout.graph.cells[id];
    if (cell.allows(values[id])) continue;
    values[id] =
        cell.values.size() <= kMostDrawnValues ? cell.draw(random) : nearest_in(cell.values, 0);
  }
  if (layout.bottleneck) values[layout.bottleneck->cap] = cap_;
  if (!repertoire.arrange(values, random, stop_)) throw Unfit{};
  evaluator.reset(values);
  prices.reset(evaluator.values());
}

void Walk::lower_cap() {
  cap_ = std::min(cap_, layout.bottleneck->greatest.in(evaluator.values()) - 1);
  const Move move{{layout.bottleneck->cap, cap_}};
  evaluator.attempt(move);
  keep(move, 0);
}

Focus Walk::culprit() {
  const std::span<const Evaluator::Check> violated = evaluator.violated();
  const Focus focus = evaluator.blame(violated[random.below(violated.size())], random);
  return repertoire.is_decision(focus.cell) ? focus : any_decision();
}

std::vector<Rota> Walk::rotas() const {
  std::vector<Rota> all;
  for (std::size_t family = 0; family < kFamilies; ++family)
    all.emplace_back(repertoire.kinds(static_cast<Family>(family)), tuning);
  return all;
}

void Walk::keep(const Move& move, double price_change) {
  prices.keep(evaluator.written(), price_change);
  evaluator.keep();
  repertoire.note(move);
}

}  // namespace alldiff::search::moves
