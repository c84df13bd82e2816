#include "alldiff/model/presolve.hpp"

#include <algorithm>
#include <utility>

#include "alldiff/model/bounds.hpp"

namespace alldiff::model {
namespace {

constexpr std::size_t kConstraintsPerStopCheck = 1 << 12;

Domain mapped(const Domain& values, Value sign, Wide shift) {
  if (sign == 1 && shift == 0) return values;
  Domain result;
  const auto runs = values.runs();
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Interval run = runs[sign > 0 ? i : runs.size() - 1 - i];
    const auto [lo, hi] = std::minmax({sign * Wide{run.lo} + shift, sign * Wide{run.hi} + shift});
    if (lo <= kMaxValue && hi >= kMinValue) result.append({saturate(lo), saturate(hi)});
  }
  return result;
}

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
  Sum sum_;
  std::vector<std::uint32_t> weights_;
};

}  // namespace

Domain image_of(Term term, const Domain& values) {
  return term.is_constant() ? Domain{term.offset} : mapped(values, term.sign(), term.offset);
}

Domain preimage_of(Term term, const Domain& values) {
  return mapped(values, term.sign(), -term.sign() * Wide{term.offset});
}

Term Presolved::resolve(Term term) const {
  while (!term.is_constant() && images[term.var].var != term.var) {
    term = (term.negated ? -images[term.var] : images[term.var]) + term.offset;
  }
  return term;
}

Domain Presolved::domain(Term term) const {
  term = resolve(term);
  return term.is_constant() ? Domain{term.offset} : image_of(term, domains[term.var]);
}

Term Presolved::add_variable(Domain domain) {
  domains.push_back(std::move(domain));
  return images.emplace_back(Term::of(static_cast<VarId>(images.size())));
}

void Sum::assign(const Presolved& presolved, const Linear& linear) {
  items.clear();
  constant = linear.constant;
  for (std::size_t i = 0; i < linear.terms.size(); ++i) {
    const Term term = presolved.resolve(linear.terms[i]);
    const Wide coefficient = linear.coefficients[i];
    if (__builtin_sub_overflow(constant, coefficient * term.offset, &constant) ||
        magnitude(constant >> 1) > Wide{1} << 124) {
      throw Error("integer overflow: the constants of a linear sum do not fit in 128 bits");
    }
    if (!term.is_constant()) items.push_back({term.var, checked(coefficient * term.sign())});
  }
  std::sort(items.begin(), items.end(), [](Item a, Item b) { return a.var < b.var; });
  for (std::size_t i = 1; i < items.size(); ++i) {
    if (items[i].var != items[i - 1].var) continue;
    items[i].coefficient =
        checked(Wide{items[i].coefficient} + std::exchange(items[i - 1].coefficient, 0));
  }
  std::erase_if(items, [](Item item) { return item.coefficient == 0; });
}

Presolved presolve(const Problem& problem, bool find_cliques, const Stop& stop) {
  Presolved presolved{problem, {}, {}, std::vector<bool>(problem.constraints.size()), {}};
  presolved.images.reserve(problem.variables.size());
  presolved.domains.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables) {
    presolved.add_variable(variable.domain);
    presolved.unsatisfiable |= variable.domain.empty();
  }
  presolved.unsatisfiable =
      presolved.unsatisfiable || !infer_bounds(problem, presolved.domains, stop);
  if (presolved.unsatisfiable) return presolved;

  for (Domain& values : presolved.domains) {
    presolved.bounds_invented |= values.keep(invented_bounds(values));
    presolved.unsatisfiable |= values.empty();
  }
  Simplifier simplifier(presolved);
  for (std::size_t i = 0; i < problem.constraints.size() && !presolved.unsatisfiable; ++i) {
    if (i % kConstraintsPerStopCheck == 0) stop.check();
    presolved.dropped[i] = simplifier.absorb(problem.constraints[i]);
  }
  if (presolved.unsatisfiable) return presolved;
  simplifier.flatten();
  restate_lookups(presolved);
  if (presolved.unsatisfiable) return presolved;
  compare_twin_lookups(presolved);
  if (find_cliques) merge_cliques(presolved, stop);
  bound_by_assignment(presolved);
  return presolved;
}

}  // namespace alldiff::model
