// What a constraint says of one variable, or of two that move together, needs no propagator.

#include <utility>

#include "alldiff/presolve/bounds.hpp"
#include "alldiff/presolve/presolve.hpp"

namespace alldiff::model {
namespace {

bool is_roomy(const Domain& values) { return Interval{-kRoomy, kRoomy}.contains(values.hull()); }

class Simplifier {
 public:
  explicit Simplifier(Presolved& presolved) : p_(presolved) {}

  /// Narrows domains and merges variables as far as the constraint allows, and says whether that
  /// leaves nothing of it.
  bool absorb(const Constraint& constraint) {
    if (const auto* c = std::get_if<Linear>(&constraint)) return absorb(*c);
    if (const auto* c = std::get_if<Member>(&constraint); c != nullptr && c->condition.always()) {
      restrict(c->term, c->values);
      return true;
    }
    if (const auto* c = std::get_if<Element>(&constraint)) absorb(*c);
    if (const auto* c = std::get_if<Table>(&constraint)) absorb(*c);
    return false;
  }

  /// Makes every image a variable that is its own image.
  void flatten() {
    for (VarId var = 0; var < p_.images.size(); ++var) p_.images[var] = p_.resolve(Term::of(var));
  }

 private:
  void restrict(Term term, const Domain& values) {
    term = p_.resolve(term);
    if (!term.is_constant()) p_.domains[term.var].keep(preimage_of(term, values));
    p_.unsatisfiable |=
        term.is_constant() ? !values.contains(term.offset) : p_.domains[term.var].empty();
  }

  void absorb(const Element& c) {
    restrict(c.index, Interval{0, std::ssize(c.array) - 1});
    std::vector<Value> values;
    for (Term entry : c.array) {
      if (!entry.is_constant()) return;
      values.push_back(entry.offset);
    }
    restrict(c.result, Domain::of_values(values));
  }

  void absorb(const Table& c) {
    for (std::size_t column = 0; column < c.terms.size(); ++column) {
      std::vector<Value> values;
      for (std::size_t k = column; k < c.tuples.size(); k += c.terms.size()) {
        values.push_back(c.tuples[k]);
      }
      restrict(c.terms[column], Domain::of_values(values));
    }
  }

  bool absorb(const Linear& c) {
    if (!c.condition.always() || c.relation != Relation::equal || c.level == Level::bounds) {
      return false;
    }
    sum_.assign(p_, c);
    if (sum_.items.size() != 2) return false;
    auto [kept, merged] = std::pair(sum_.items[0], sum_.items[1]);
    if (magnitude(Wide{kept.coefficient}) != magnitude(Wide{merged.coefficient})) return false;
    if (sum_.constant % merged.coefficient != 0) return p_.unsatisfiable = true;

    // Attaching the smaller class keeps chains of images short.
    weights_.resize(p_.images.size(), 1);
    if (weights_[kept.var] < weights_[merged.var]) std::swap(kept, merged);
    const Wide offset = sum_.constant / merged.coefficient;
    const bool same = offset == 0 && kept.coefficient != merged.coefficient;
    if (!same && (magnitude(offset) > 2 * kRoomy || !is_roomy(p_.domains[kept.var]) ||
                  !is_roomy(p_.domains[merged.var]))) {
      return false;
    }
    const Term image{kept.var, kept.coefficient == merged.coefficient, static_cast<Value>(offset)};
    restrict(image, p_.domains[merged.var]);
    p_.images[merged.var] = image;
    weights_[kept.var] += weights_[merged.var];
    return true;
  }

  Presolved& p_;
  LinearForm sum_;
  std::vector<std::uint32_t> weights_;
};

}  // namespace

void substitute_views(Presolved& presolved) {
  const Problem& problem = presolved.original;
  Simplifier simplifier(presolved);
  for (std::size_t i = 0; i < problem.constraints.size() && !presolved.unsatisfiable; ++i) {
    if (i % kConstraintsPerStopCheck == 0) presolved.check_stop();
    presolved.dropped[i] = simplifier.absorb(problem.constraints[i]);
  }
  std::erase_if(presolved.added, [&](const Constraint& c) {
    return presolved.unsatisfiable || simplifier.absorb(c);
  });
  if (presolved.unsatisfiable) return;
  simplifier.flatten();
}

}  // namespace alldiff::model
