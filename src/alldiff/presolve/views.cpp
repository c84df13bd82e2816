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
      p_.restrict(c->term, c->values);
      return true;
    }
    return false;
  }

  void keep_listed_values(const Constraint& constraint) {
    if (const auto* c = std::get_if<Element>(&constraint)) absorb(*c);
    if (const auto* c = std::get_if<Table>(&constraint)) absorb(*c);
    if (const auto* c = std::get_if<Circuit>(&constraint)) point_into(c->successors, c->successors);
    if (const auto* c = std::get_if<Inverse>(&constraint)) {
      point_into(c->forward, c->backward);
      point_into(c->backward, c->forward);
    }
  }

  /// Makes every image a variable that is its own image.
  void flatten() {
    for (VarId var = 0; var < p_.images.size(); ++var) p_.images[var] = p_.resolve(Term::of(var));
  }

 private:
  void point_into(const Terms& pointers, const Terms& list) {
    for (Term term : pointers) p_.restrict(term, Interval{0, std::ssize(list) - 1});
  }

  void absorb(const Element& c) {
    p_.restrict(c.index, Interval{0, std::ssize(c.array) - 1});
    std::vector<Value> values;
    for (Term entry : c.array) {
      if (!entry.is_constant()) return;
      values.push_back(entry.offset);
    }
    p_.restrict(c.result, Domain::of_values(values));
  }

  void absorb(const Table& c) {
    for (std::size_t column = 0; column < c.terms.size(); ++column) {
      std::vector<Value> values;
      for (std::size_t k = column; k < c.tuples.size(); k += c.terms.size()) {
        values.push_back(c.tuples[k]);
      }
      p_.restrict(c.terms[column], Domain::of_values(values));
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
    p_.restrict(image, p_.domains[merged.var]);
    p_.images[merged.var] = image;
    weights_[kept.var] += weights_[merged.var];
    return true;
  }

  Presolved& p_;
  LinearForm sum_;
  std::vector<std::uint32_t> weights_;
};

}  // namespace

void keep_listed_values(Presolved& presolved) {
  Simplifier simplifier(presolved);
  presolved.for_each_constraint([&](const Constraint& c) { simplifier.keep_listed_values(c); });
}

void substitute_views(Presolved& presolved) {
  Simplifier simplifier(presolved);
  std::vector<std::size_t> absorbed;
  presolved.for_each_numbered([&](std::size_t number, const Constraint& constraint) {
    if (!presolved.unsatisfiable && simplifier.absorb(constraint)) absorbed.push_back(number);
  });
  presolved.drop(absorbed);
  if (!presolved.unsatisfiable) simplifier.flatten();
}

}  // namespace alldiff::model
