// A lookup in a matrix reaches the solver as an equation for a flat index y, and array[y]. The
// index has a value for every cell, so propagating through it is slow and learning about it is of
// little use. Such lookups are restated over the subscripts themselves.

#include <algorithm>
#include <map>

#include "alldiff/model/fields.hpp"
#include "alldiff/presolve/presolve.hpp"

namespace alldiff::model {
namespace {

constexpr std::size_t kMostSubscripts = 4;

/// Tables may have this many cells in all; later lookups stay as they are.
constexpr Wide kMostTableCells = 1 << 23;

/// y = shift + the sum of the subscripts, by the constraint of that number.
struct FlatIndex {
  std::size_t constraint;
  std::vector<LinearForm::Item> subscripts;
  Wide shift;
  bool bypassed = false;
  std::uint32_t uses = 0;
};

class Restater {
 public:
  explicit Restater(Presolved& presolved) : p_(presolved) {}

  void run() {
    for (const Constraint& constraint : p_.original.constraints) {
      if (const auto* c = std::get_if<Element>(&constraint)) indices_[p_.resolve(c->index).var];
    }
    if (indices_.empty()) return;
    for (std::size_t i = 0; i < p_.dropped.size(); ++i) note_equation(i);
    for (std::size_t i = 0; i < p_.dropped.size(); ++i) {
      const auto* c = std::get_if<Element>(&p_.original.constraints[i]);
      if (c == nullptr || p_.unsatisfiable) continue;
      p_.check_stop();
      std::optional<FlatIndex>& flat = indices_[p_.resolve(c->index).var];
      if (flat && (flat->subscripts.size() == 1 ? add_column(*c, *flat) : add_table(*c, *flat))) {
        p_.dropped[i] = flat->bypassed = true;
      }
    }
    relax_idle_equations();
  }

 private:
  void note_equation(std::size_t i) {
    if (i % kConstraintsPerStopCheck == 0) p_.check_stop();
    const auto* c = std::get_if<Linear>(&p_.original.constraints[i]);
    if (c == nullptr || p_.dropped[i] || c->terms.size() > kMostSubscripts + 1 ||
        c->relation != Relation::equal || !c->condition.always() || c->level == Level::bounds) {
      return;
    }
    sum_.assign(p_, *c);
    const auto is_modest = [](LinearForm::Item item) {
      return magnitude(Wide{item.coefficient}) < Wide{1} << 32;
    };
    if (sum_.items.size() < 2 || !std::all_of(sum_.items.begin(), sum_.items.end(), is_modest))
      return;
    // The index is the variable with the most values.
    const auto y = std::max_element(
        sum_.items.begin(), sum_.items.end(), [&](LinearForm::Item a, LinearForm::Item b) {
          return p_.domains[a.var].hull().size() < p_.domains[b.var].hull().size();
        });
    const auto found = indices_.find(y->var);
    if (magnitude(y->coefficient) != 1 || found == indices_.end() || found->second) return;
    FlatIndex& flat = found->second.emplace(FlatIndex{i, {}, sum_.constant * y->coefficient});
    for (LinearForm::Item item : sum_.items) {
      if (item.var != y->var)
        flat.subscripts.push_back({item.var, -item.coefficient * y->coefficient});
    }
  }

  /// The entry that some subscripts select, unless they lead out of the index's domain.
  [[nodiscard]] const Term* entry_at(const Element& c, const FlatIndex& flat,
                                     std::span<const Value> subscripts) const {
    Wide y = flat.shift;
    for (std::size_t k = 0; k < subscripts.size(); ++k)
      y += Wide{flat.subscripts[k].coefficient} * subscripts[k];
    const Term index = p_.resolve(c.index);
    if (!fits_value(y) || !p_.domains[index.var].contains(static_cast<Value>(y))) return nullptr;
    return &c.array[static_cast<std::size_t>(index.at(y))];
  }

  /// With one subscript: a lookup in the row or column that it runs along.
  bool add_column(const Element& c, const FlatIndex& flat) {
    const VarId x = flat.subscripts[0].var;
    const Interval hull = p_.domains[x].hull();
    if (hull.size() > c.array.size()) return false;
    Element column{Term::of(x) + -Wide{hull.lo}, {}, c.result};
    std::vector<Value> possible;
    for (Value v = hull.lo; v <= hull.hi; ++v) {
      const Term* entry = entry_at(c, flat, {&v, 1});
      if (entry != nullptr) possible.push_back(v);
      column.array.push_back(entry != nullptr ? *entry : Term::constant(0));
    }
    p_.unsatisfiable |= p_.domains[x].keep(Domain::of_values(possible)) && p_.domains[x].empty();
    if (!p_.unsatisfiable) p_.added.emplace_back(std::move(column));
    return true;
  }

  /// With more, and a constant array: a table of the subscripts and the result.
  bool add_table(const Element& c, const FlatIndex& flat) {
    if (!std::all_of(c.array.begin(), c.array.end(), [](Term t) { return t.is_constant(); }))
      return false;
    Table table;
    Wide rows = 1;
    std::vector<std::vector<Value>> choices;
    for (LinearForm::Item item : flat.subscripts) {
      if ((rows *= p_.domains[item.var].size()) > 2 * c.array.size()) return false;
      choices.push_back(p_.domains[item.var].values());
      table.terms.push_back(Term::of(item.var));
    }
    table.terms.push_back(c.result);
    if ((cells_ += rows * table.terms.size()) > kMostTableCells) return false;
    for_each_combination(choices, [&](std::span<const Value> subscripts) {
      const Term* entry = entry_at(c, flat, subscripts);
      if (entry == nullptr) return;
      table.tuples.insert(table.tuples.end(), subscripts.begin(), subscripts.end());
      table.tuples.push_back(entry->offset);
    });
    p_.lookup_tables.push_back(std::move(table));
    return true;
  }

  /// Where only its equation is left of an index, bounds are enough to give it its value.
  void relax_idle_equations() {
    const auto count_use = [this](Term term) {
      const auto found = indices_.find(p_.resolve(term).var);
      if (found != indices_.end() && found->second) ++found->second->uses;
    };
    p_.for_each_constraint([&](const Constraint& c) { for_each_term(c, count_use); });
    for_each_term(p_.lookup_tables, count_use);
    for_each_term(p_.original.search, count_use);
    for (const auto& [y, flat] : indices_) {
      if (!flat || !flat->bypassed || flat->uses > 1) continue;
      p_.dropped[flat->constraint] = true;
      std::get<Linear>(p_.added.emplace_back(p_.original.constraints[flat->constraint])).level =
          Level::bounds;
    }
  }

  Presolved& p_;
  std::map<VarId, std::optional<FlatIndex>> indices_;
  LinearForm sum_;
  Wide cells_ = 0;
};

}  // namespace

void restate_lookups(Presolved& presolved) { Restater(presolved).run(); }

}  // namespace alldiff::model
