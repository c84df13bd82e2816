#include "alldiff/search/moves/draft.hpp"

namespace alldiff::search::moves {
namespace {

using model::Term;
using model::VarId;

/// A decision is searched within so many values of its one nearest to 0.
constexpr Value kWidestDecision = Value{1} << 32;

/// A tally may have this many values for each term, and all of them together these besides.
constexpr std::size_t kValuesPerTerm = 32;
constexpr std::size_t kSpareValues = 1 << 19;

constexpr std::int32_t kUnlimited = std::numeric_limits<std::int32_t>::max();

/// A decision has the values that the root has left. A computed variable has only its bounds from
/// there, as further holes would only repeat other violations.
Domain root_values(const model::Instance& instance, VarId var, bool is_decision) {
  Domain values = instance.presolved().domains[var];
  const std::optional<engine::View> x = instance.find_view(Term::of(var));
  if (!x) return values;
  const engine::Store& store = instance.engine.store();
  values.keep(store.bounds(*x));
  if (!is_decision) return values;
  if (store.size(*x) < values.size() && store.size(*x) <= engine::kMostTriedValues) {
    values = {};
    store.for_each(*x, [&](Value v) {
      values.append({v, v});
      return true;
    });
  }
  if (values.size() <= kWidestDecision) return values;
  const Value middle = nearest_in(values, 0);
  values.keep(
      Interval{saturate(Wide{middle} - kWidestDecision), saturate(Wide{middle} + kWidestDecision)});
  return values;
}

/// Leaves no room at the values that no term has.
void close_unreachable(const Graph& graph, Tally& tally) {
  if (tally.limits.empty()) return;
  std::vector<std::int32_t> starts(tally.limits.size() + 1);
  for (Operand x : tally.terms) {
    for (Interval run : graph.cells[x.cell].values.runs()) {
      ++starts[x.over(run).lo - tally.first];
      --starts[x.over(run).hi - tally.first + 1];
    }
  }
  std::int32_t takers = 0;
  for (std::size_t k = 0; k < tally.limits.size(); ++k) {
    if ((takers += starts[k]) == 0) tally.limits[k].most = 0;
  }
}

Value within_limits(Wide w) {
  if (magnitude(w) > kLargest) throw Unfit{};
  return static_cast<Value>(w);
}

}  // namespace

Draft::Draft(const model::Instance& instance)
    : presolved(instance.presolved()),
      definitions(presolved, model::Definitions::Manner::eager),
      is_safe(presolved.images.size()),
      cells_(presolved.images.size()),
      constants_(presolved.images.size()) {
  graph.add_cell({0, 0});
  layout.variables.push_back(Term::kNoVar);
  for (VarId var = 0; var < cells_.size(); ++var) {
    if (presolved.images[var].var != var) continue;
    if (var % model::kConstraintsPerStopCheck == 0) presolved.check_stop();
    Domain values = root_values(instance, var, !definitions.is_computed(var));
    constants_[var] = values.min();
    if (values.fixed()) continue;
    values.keep(Interval{-kLargest, kLargest});
    if (values.empty()) throw Unfit{};
    cells_[var] = graph.add_cell(values.hull()).cell;
    graph.cells.back().values = std::move(values);
    layout.variables.push_back(var);
  }
}

Operand Draft::operand(Term term) const {
  term = presolved.resolve(term);
  if (term.is_constant()) return {0, 1, within_limits(term.offset)};
  if (cells_[term.var] == 0) return {0, 1, within_limits(term.at(constants_[term.var]))};
  return {cells_[term.var], term.negated ? -1 : 1, within_limits(term.offset)};
}

Operands Draft::operands(const model::Terms& terms) const {
  Operands all;
  all.reserve(terms.size());
  for (Term term : terms) all.push_back(operand(term));
  return all;
}

Tally Draft::tally(const model::Terms& terms, std::int32_t most) {
  Tally tally{operands(terms)};
  std::erase_if(tally.terms, [](Operand x) { return x.cell == 0; });
  Interval hull{kMaxValue, kMinValue};
  for (Operand x : tally.terms)
    hull = {std::min(hull.lo, graph.range(x).lo), std::max(hull.hi, graph.range(x).hi)};
  const Wide spare = std::max<Wide>(hull.size() - kValuesPerTerm * terms.size(), 0);
  if (spare_values_ + spare > kSpareValues) return tally;
  spare_values_ += static_cast<std::size_t>(spare);
  tally.first = hull.empty() ? 0 : hull.lo;
  tally.limits.assign(std::max<std::size_t>(hull.size(), 1), {0, most});
  return tally;
}

void Draft::take_constants(const model::Terms& terms, Tally& tally) const {
  for (Term term : terms) {
    const Operand x = operand(term);
    const Value k = x.offset - tally.first;
    if (x.cell != 0 || k < 0 || k >= std::ssize(tally.limits)) continue;
    tally.limits[k] = {std::max(tally.limits[k].least - 1, 0),
                       std::max(tally.limits[k].most - 1, 0)};
  }
}

/// With no value to spare, one that is missing is a violation too, and gains weight.
Tally Draft::tally(const model::AllDifferent& c) {
  Tally tally = this->tally(c.terms, 1);
  for (Value k = 0; !c.except.empty() && k < std::ssize(tally.limits); ++k) {
    if (c.except.contains(tally.first + k)) tally.limits[k].most = kUnlimited;
  }
  take_constants(c.terms, tally);
  close_unreachable(graph, tally);
  std::int64_t room = 0;
  for (Tally::Limit limit : tally.limits) room += limit.most;
  if (room != std::ssize(tally.terms)) return tally;
  for (Tally::Limit& limit : tally.limits) limit.least = limit.most;
  return tally;
}

Tally Draft::tally(const model::Cardinality& c) {
  Tally tally = this->tally(c.terms, kUnlimited);
  const auto fitted = [](Value v) {
    return static_cast<std::int32_t>(std::clamp<Value>(v, 0, kUnlimited));
  };
  for (std::size_t i = 0; i < c.values.size(); ++i) {
    const Wide k = Wide{c.values[i]} - tally.first;
    if (k < 0 || k >= tally.limits.size()) continue;
    Tally::Limit& limit = tally.limits[static_cast<std::size_t>(k)];
    limit = {std::max(limit.least, fitted(c.limits[i].lo)),
             std::min(limit.most, fitted(c.limits[i].hi))};
  }
  take_constants(c.terms, tally);
  if (std::ranges::any_of(tally.limits, [](Tally::Limit l) { return l.least > l.most; }))
    throw Unfit{};
  return tally;
}

Layout lay_out(const model::Instance& instance, bool with_objective) {
  Draft draft(instance);
  choose_homes(draft);
  PriceList& prices = draft.layout.prices;
  const auto fit_prices = [&] {
    prices.slopes.resize(draft.graph.cells.size());
    prices.rows.resize(draft.graph.cells.size());
  };
  fit_prices();
  if (with_objective) list_prices(draft);
  add_constraints(draft);
  if (with_objective) compute_slack_decisions(draft);
  add_definitions(draft);
  if (with_objective) add_cap(draft);
  fit_prices();
  return std::move(draft.layout);
}

}  // namespace alldiff::search::moves
