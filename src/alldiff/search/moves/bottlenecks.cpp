// Costs that are the greatest of several terms, whether they say so or are only bounded by each.

#include <algorithm>

#include "alldiff/search/moves/draft.hpp"
#include "alldiff/search/moves/gauges.hpp"

namespace alldiff::search::moves {
namespace {

bool is_inequality(const Sum& sum) {
  return sum.use == Sum::Use::requires_it && sum.relation == model::Relation::at_most &&
         sum.term == Sum{}.term;
}

/// Turns the inequalities that keep `small` up into its definition.
void compute(Graph& graph, Operand small, std::span<const Index> readers) {
  if (!std::ranges::all_of(readers, [&](Index s) { return is_inequality(graph.sums[s]); })) return;
  Operands bounds;
  for (Index s : readers) {
    Sum& sum = graph.sums[s];
    const auto own = std::ranges::find(sum.addends, small.cell, &Addend::cell);
    if (own->coefficient * small.sign > 0) continue;
    sum.use = Sum::Use::bounds;
    sum.divisor = magnitude(own->coefficient);
    sum.addends.erase(own);
    sum.term = bounds.emplace_back(graph.add_cell(graph.range(small)));
  }
  if (bounds.empty()) return;
  graph.gauges.emplace_back(maximum_gauge(std::move(bounds)))->result = small;
}

/// By cell: whether a constraint depends on it by way of a definition, or the objective does other
/// than in proportion. Its least value may then not be its best.
std::vector<bool> find_entangled(const Draft& draft, CellId cost) {
  const PriceList& prices = draft.layout.prices;
  const std::vector<bool> is_read = draft.graph.cells_read();
  std::vector<bool> is_entangled(is_read.size());
  const std::vector<model::VarId>& order = draft.definitions.order();
  for (auto var = order.rbegin(); var != order.rend(); ++var) {
    const CellId cell = draft.cell_of(*var);
    const bool matters = cell == 0 || is_read[cell] || is_entangled[cell] || prices.has(cell) ||
                         (cell != cost && can_be_violated(draft, *var));
    if (!matters) continue;
    for (model::VarId input : draft.definitions.inputs(*var))
      is_entangled[draft.cell_of(input)] = true;
  }
  for (CellId cell = 0; cell < prices.rows.size(); ++cell) {
    if (!prices.rows[cell].empty() || !prices.pairs_of(cell).empty()) is_entangled[cell] = true;
  }
  return is_entangled;
}

}  // namespace

void compute_slack_decisions(Draft& draft) {
  Graph& graph = draft.graph;
  const PriceList& prices = draft.layout.prices;
  const Operand cost = draft.operand(draft.presolved.original.objective->cost());
  std::vector<bool> is_barred = find_entangled(draft, cost.cell);
  const auto bar = [&](const Operands& terms) {
    for (Operand x : terms) is_barred[x.cell] = true;
  };
  for (const Home& home : draft.layout.homes) bar(home.tally.terms);
  for (const Loop& loop : draft.layout.loops) {
    bar(loop.successors);
    bar(loop.predecessors);
  }
  for (const Tally& tally : graph.tallies) bar(tally.terms);
  for (const GaugePtr& gauge : graph.gauges) bar(gauge->inputs);
  std::vector<std::vector<Index>> readers(graph.cells.size());
  for (Index s = 0; s < graph.sums.size(); ++s) {
    is_barred[graph.sums[s].term.cell] = true;
    for (const Addend& addend : graph.sums[s].addends) {
      std::vector<Index>& own = readers[addend.cell];
      if (addend.atom || (!own.empty() && own.back() == s)) is_barred[addend.cell] = true;
      own.push_back(s);
    }
  }

  for (CellId cell = 1; cell < draft.layout.variables.size(); ++cell) {
    if (is_barred[cell] || !draft.is_decision(cell) || graph.cells[cell].values.has_holes())
      continue;
    if (cell == cost.cell && !prices.has(cell) && readers[cell].size() == 1 &&
        is_inequality(graph.sums[readers[cell][0]])) {
      graph.sums[readers[cell][0]] = {};  // the prices say the same
    } else if (cell == cost.cell || prices.slopes[cell] != 0) {
      const std::int32_t sign = cell == cost.cell ? cost.sign : prices.slopes[cell] > 0 ? 1 : -1;
      compute(graph, {cell, sign}, readers[cell]);
    }
  }
}

void add_cap(Draft& draft) {
  Graph& graph = draft.graph;
  const PriceList& prices = draft.layout.prices;
  std::vector<CellId> priced;
  for (CellId cell = 0; cell < prices.slopes.size(); ++cell) {
    if (prices.has(cell)) priced.push_back(cell);
  }
  if (priced.size() != 1 || !prices.rows[priced[0]].empty()) return;
  std::vector<const Gauge*> maxima(graph.cells.size());
  for (const GaugePtr& gauge : graph.gauges) {
    if (gauge->is_maximum) maxima[gauge->result->cell] = gauge.get();
  }
  const Operand top{priced[0], prices.slopes[priced[0]] > 0 ? 1 : -1};
  const auto is_maximum = [&](Operand x) {
    return maxima[x.cell] != nullptr && maxima[x.cell]->result->sign == x.sign &&
           magnitude(x.offset) <= kLargest;
  };
  if (!is_maximum(top)) return;

  const Operand cap = graph.add_cell({graph.range(top).lo - 1, graph.range(top).hi});
  draft.layout.bottleneck = {top, cap.cell};
  for (Operands open{top}; !open.empty();) {
    const Operand x = open.back();
    open.pop_back();
    if (!is_maximum(x)) {
      graph.sums.push_back({{{x.cell, x.sign}, {cap.cell, -1}},
                            x.offset,
                            Sum::Use::requires_it,
                            model::Relation::at_most});
      continue;
    }
    const Gauge& maximum = *std::exchange(maxima[x.cell], nullptr);
    for (Operand input : maximum.inputs)
      open.push_back({input.cell, input.sign, input.offset + x.offset - maximum.result->offset});
  }
}

}  // namespace alldiff::search::moves
