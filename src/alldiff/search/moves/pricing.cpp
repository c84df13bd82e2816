// Writes an objective as what cells pay alone and in pairs.

#include <algorithm>
#include <map>

#include "alldiff/presolve/atom_view.hpp"
#include "alldiff/search/moves/draft.hpp"

namespace alldiff::search::moves {
namespace {

using model::AtomView;
using model::kImpossible;
using model::Term;
using model::VarId;

/// Entries that may be worked out in all. Later items are left to the graph.
constexpr std::size_t kMostPricedAtoms = 1 << 22;
constexpr std::size_t kMostPairEntries = 1 << 23;

/// Nor may one table have more than this.
constexpr std::size_t kLargestPairTable = 1 << 17;

/// A row may have so many entries for each value of its cell, and for 256 more.
constexpr std::size_t kRowSparseness = 16;

class Pricer {
 public:
  explicit Pricer(Draft& draft)
      : d_(draft),
        graph_(draft.graph),
        prices_(draft.layout.prices),
        view_(draft.presolved, kMostPricedAtoms) {}

  void run() {
    const model::ObjectiveSum sum = objective_sum(view_);
    prices_.factor = static_cast<double>(sum.factor);
    prices_.constant = static_cast<double>(sum.constant);
    for (const auto& [var, coefficient] : sum.items) {
      const auto times = static_cast<double>(coefficient);
      const Operand x = d_.operand(Term::of(var));
      prices_.constant += times * static_cast<double>(x.offset);
      if (x.cell != 0 && !price_by_atoms(var, times) && !price_pair(var, times))
        prices_.slopes[x.cell] += times;
    }
    merge_pairs();
  }

 private:
  [[nodiscard]] bool fits_row(CellId cell) const {
    return graph_.cells[cell].range.size() <=
           kRowSparseness * (graph_.cells[cell].values.size() + 256);
  }

  [[nodiscard]] const AtomView::Menu& menu_of(AtomView::AtomId atom) const {
    return *std::prev(std::ranges::upper_bound(view_.menus(), atom, {}, &AtomView::Menu::first));
  }

  bool price_by_atoms(VarId var, double times) {
    const VarId source = view_.sources(var).vars[0];
    if (source == var || !view_.has_cases(Term::of(var))) return false;
    const AtomView::Cases parts = view_.sum(Term::of(var));
    const auto has_row = [this](AtomView::Case c) {
      return c.atom == AtomView::kTrue || fits_row(d_.cell_of(menu_of(c.atom).var));
    };
    if (!std::ranges::all_of(parts, has_row)) return false;
    for (const auto& [atom, value] : parts) {
      const AtomView::Menu& menu = menu_of(atom);
      const Operand x = atom == AtomView::kTrue ? Operand{} : d_.operand(Term::of(menu.var));
      const Value v = menu.values[atom - menu.first];
      const Interval range = graph_.range(x);
      if (!range.contains(v)) continue;
      if (x.cell != 0) prices_.rows[x.cell].resize(static_cast<std::size_t>(range.size()));
      (x.cell == 0 ? prices_.constant : prices_.rows[x.cell][v - range.lo]) +=
          times * static_cast<double>(value);
    }
    if (!std::holds_alternative<const model::Linear*>(d_.definitions.rule(var)) ||
        std::get<const model::Linear*>(d_.definitions.rule(var))->condition.always()) {
      const std::vector<Value> values = values_of(source);
      const std::vector<Value> found = tabulate(d_.presolved, view_.definitions(), Term::of(var),
                                                std::array{model::Given{source, values}});
      if (std::ranges::count(found, kImpossible) == 0) mark_safe(var);
    }
    return true;
  }

  /// Those that a source can have while nothing is violated.
  [[nodiscard]] std::vector<Value> values_of(VarId source) const {
    const Operand x = d_.operand(Term::of(source));
    if (x.cell == 0) return {x.offset};
    return d_.is_decision(x.cell) ? graph_.cells[x.cell].values.values()
                                  : d_.presolved.domains[source].values();
  }

  /// Also all that it is computed from, down to its sources.
  void mark_safe(VarId var) {
    if (view_.sources(var).vars[0] == var || d_.is_safe[var] ||
        view_.definitions().rule(var) != d_.definitions.rule(var)) {
      return;
    }
    d_.is_safe[var] = true;
    if (std::holds_alternative<const model::Element*>(d_.definitions.rule(var)))
      return;  // it reads one entry
    for (VarId input : d_.definitions.inputs(var)) mark_safe(input);
  }

  bool price_pair(VarId var, double times) {
    const AtomView::Sources sources = view_.sources(var);
    if (!sources.is_pair()) return false;
    const CellId a = d_.cell_of(sources.vars[0]);
    const CellId b = d_.cell_of(sources.vars[1]);
    const Interval rows = graph_.range(d_.operand(Term::of(sources.vars[0])));
    const Interval columns = graph_.range(d_.operand(Term::of(sources.vars[1])));
    const Wide size = rows.size() * columns.size();
    if (a == 0 || b == 0 || size > kLargestPairTable || entries_ + size > kMostPairEntries)
      return false;
    entries_ += static_cast<std::size_t>(size);

    std::vector<Value> xs;
    std::vector<Value> ys;
    for (Value x = rows.lo; x <= rows.hi; ++x) {
      for (Value y = columns.lo; y <= columns.hi; ++y) {
        if (!can_meet(a, x, b, y)) continue;
        xs.push_back(x);
        ys.push_back(y);
      }
    }
    const std::vector<Value> found =
        tabulate(d_.presolved, view_.definitions(), Term::of(var),
                 std::array{model::Given{sources.vars[0], xs}, model::Given{sources.vars[1], ys}});
    if (std::ranges::count(found, kImpossible) == 0) mark_safe(var);

    const auto height = static_cast<std::size_t>(rows.size());
    const auto width = static_cast<std::size_t>(columns.size());
    const Interval range = graph_.cells[d_.cell_of(var)].range;
    std::vector<double> table(height * width);
    std::vector<double> transposed(table.size());
    for (std::size_t k = 0; k < found.size(); ++k) {
      const Value entry = found[k] != kImpossible ? found[k] : times > 0 ? range.hi : range.lo;
      table[(xs[k] - rows.lo) * width + ys[k] - columns.lo] =
          transposed[(ys[k] - columns.lo) * height + xs[k] - rows.lo] = static_cast<double>(entry);
    }
    prices_.pairs.push_back({a, b, intern(std::move(table)), times});
    prices_.pairs.push_back({b, a, intern(std::move(transposed)), times});
    return true;
  }

  [[nodiscard]] bool can_meet(CellId a, Value x, CellId b, Value y) const {
    const Draft::Apart& p = d_.apart[a];
    const Draft::Apart& q = d_.apart[b];
    return graph_.cells[a].allows(x) && graph_.cells[b].allows(y) &&
           (p.group == kNone || p.group != q.group || p.term.at(x) != q.term.at(y));
  }

  Index intern(std::vector<double> table) {
    return numbers_.try_emplace(std::move(table), static_cast<Index>(numbers_.size()))
        .first->second;
  }

  void merge_pairs() {
    prices_.tables.resize(numbers_.size());
    while (!numbers_.empty()) {
      auto entry = numbers_.extract(numbers_.begin());
      prices_.tables[entry.mapped()] = std::move(entry.key());
    }
    std::map<std::tuple<CellId, CellId, Index>, double> merged;
    for (const PriceList::Pair& pair : prices_.pairs)
      merged[{pair.a, pair.b, pair.table}] += pair.times;
    prices_.pairs.clear();
    for (const auto& [key, times] : merged)
      prices_.pairs.push_back({std::get<0>(key), std::get<1>(key), std::get<2>(key), times});
  }

  Draft& d_;
  const Graph& graph_;
  PriceList& prices_;
  AtomView view_;
  std::map<std::vector<double>, Index> numbers_;
  std::size_t entries_ = 0;
};

}  // namespace

void list_prices(Draft& draft) {
  draft.is_priced = true;
  Pricer(draft).run();
}

}  // namespace alldiff::search::moves
