#include "alldiff/presolve/booleans.hpp"

#include <algorithm>
#include <tuple>

#include "alldiff/presolve/bounds.hpp"

namespace alldiff::model {
namespace {

/// With weights and values up to this, the sums of a line fit in 128 bits at any length.
constexpr Value kLargestInLine = Value{1} << 40;

bool suits_line(Value v) { return magnitude(Wide{v}) <= kLargestInLine; }

bool read_clause(const Presolved& p, const Clause& c, Line& line) {
  if (p.fixed_value(c.condition.literal) != 1) return false;
  std::size_t negated = 0;
  for (Term term : c.literals) {
    if (const std::optional<Literal> literal = literal_of(p, term)) {
      line.cells.push_back(*literal);
      negated += term.negated ? 1 : 0;
    } else if (p.fixed_value(term) != 0) {
      return false;
    }
  }
  line.limits = {1, std::ssize(line.cells)};
  if (2 * negated > line.cells.size()) line.flip();
  return true;
}

/// The coefficient of the cells: the magnitude of two of the first three, with the sign of most.
Value weight_of_cells(const Presolved& p, const Linear& c) {
  std::array<Value, 3> first{};
  std::size_t count = 0, negative = 0;
  for (std::size_t i = 0; i < c.terms.size(); ++i) {
    if (!suits_line(c.coefficients[i])) return 0;
    if (!literal_of(p, c.terms[i])) continue;
    if (count < first.size()) first[count] = magnitude(c.coefficients[i]);
    ++count;
    negative += c.coefficients[i] < 0 ? 1 : 0;
  }
  const Value weight = count > 2 && first[1] == first[2] ? first[1] : first[0];
  return 2 * negative > count ? -weight : weight;
}

/// Narrows `limits` to the counts for which weight * count <= bound.
void keep_at_most(Interval& limits, Wide weight, Wide bound) {
  if (weight > 0) limits.hi = std::min(limits.hi, saturate(floor_div(bound, weight)));
  if (weight < 0) limits.lo = std::max(limits.lo, saturate(ceil_div(bound, weight)));
}

bool read_sum(const Presolved& p, const Linear& c, Line& line) {
  if (!c.condition.always() || c.relation == Relation::not_equal) return false;
  const Value weight = weight_of_cells(p, c);
  if (weight == 0) return false;
  Wide constant = c.constant;
  std::optional<std::size_t> other;
  Wide least_other = 0, most_other = 0;
  for (std::size_t i = 0; i < c.terms.size(); ++i) {
    const Wide a = c.coefficients[i];
    const Interval bounds = p.hull(c.terms[i]);
    if (!suits_line(bounds.lo) || !suits_line(bounds.hi)) return false;
    const std::optional<Literal> literal = literal_of(p, c.terms[i]);
    if (a == 0 || bounds.lo == bounds.hi) {
      constant -= a * bounds.lo;
    } else if (literal && (a == weight || a == -weight)) {
      line.cells.push_back(a == weight ? *literal : negation(*literal));
      constant -= a * (a == weight ? bounds.lo : bounds.hi);
    } else if (other) {
      return false;
    } else {
      other = i;
      std::tie(least_other, most_other) = std::minmax({a * bounds.lo, a * bounds.hi});
    }
  }
  if (!fits_value(constant)) return false;
  line.limits = {0, std::ssize(line.cells)};
  keep_at_most(line.limits, weight, constant - least_other);
  if (c.relation == Relation::equal) keep_at_most(line.limits, -weight, most_other - constant);
  if (line.limits.empty()) line.limits = {0, -1};
  if (other) {
    line.ties.push_back({{weight, c.coefficients[*other]},
                         {Term{}, c.terms[*other]},
                         c.relation,
                         static_cast<Value>(constant)});
  }
  return true;
}

/// A count among Booleans is a sum.
bool read_count(const Presolved& p, const Count& c, Line& line) {
  Linear sum{{-1}, {c.total}};
  for (Term term : c.terms) {
    if (!p.contains(term, c.value)) continue;
    const std::optional<Literal> larger = literal_of(p, term);
    if (!larger && !p.fixed_value(term)) return false;
    const bool is_larger = p.hull(term).hi == c.value;
    sum.terms.push_back(larger ? term_of(p, is_larger ? *larger : negation(*larger))
                               : Term::constant(1));
  }
  sum.coefficients.resize(sum.terms.size(), 1);
  return read_sum(p, sum, line);
}

}  // namespace

std::optional<Literal> literal_of(const Presolved& presolved, Term term) {
  term = presolved.resolve(term);
  if (term.is_constant()) return std::nullopt;
  const Interval hull = presolved.domains[term.var].hull();
  if (hull.size() != 2 || !Interval{-kRoomy, kRoomy}.contains(hull)) return std::nullopt;
  return 2 * term.var + (term.negated ? 1 : 0);
}

Term term_of(const Presolved& presolved, Literal literal) {
  const Term larger = Term::of(literal / 2) + -presolved.domains[literal / 2].min();
  return literal % 2 == 0 ? larger : !larger;
}

Linear equation(Term a, Term b) { return {{1, -1}, {a, b}}; }

std::optional<Comparison> as_comparison(const Presolved& presolved, const Linear& c) {
  Wide rest = c.constant;
  Wide a = 0;
  Term open = Term::constant(0);
  for (std::size_t i = 0; i < c.terms.size(); ++i) {
    if (const std::optional<Value> v = presolved.fixed_value(c.terms[i])) {
      rest -= Wide{c.coefficients[i]} * *v;
      if (!fits_value(rest)) return std::nullopt;
    } else if (c.coefficients[i] != 0) {
      if (a != 0) return std::nullopt;
      a = c.coefficients[i];
      open = c.terms[i];
    }
  }
  // Values near the ends of the range are left to the loader, which reports overflows.
  const Interval roomy{-kRoomy, kRoomy};
  if (magnitude(rest) > kRoomy || !roomy.contains(presolved.hull(open)) ||
      !roomy.contains(presolved.resolve(open).offset) || !roomy.contains(open.offset))
    return std::nullopt;
  if (a == 0) a = 1;
  if (c.relation == Relation::at_most)
    return Comparison{a < 0 ? -open : open, c.relation, saturate(floor_div(rest, magnitude(a)))};
  if (rest % a != 0) return Comparison{Term::constant(0), c.relation, 1};
  return Comparison{open, c.relation, saturate(rest / a)};
}

void add_name(Presolved& presolved, Literal literal, Term term, Value value) {
  presolved.added.emplace_back(
      Linear{{1}, {term}, Relation::equal, value, {term_of(presolved, literal), true}});
}

std::vector<Name> find_names(const Presolved& presolved) {
  std::vector<Name> names;
  presolved.for_each_numbered([&](std::size_t number, const Constraint& constraint) {
    const auto* c = std::get_if<Linear>(&constraint);
    if (c == nullptr || !c->condition.reified) return;
    const std::optional<Literal> literal = literal_of(presolved, c->condition.literal);
    const std::optional<Comparison> named = literal ? as_comparison(presolved, *c) : std::nullopt;
    if (!named || named->term.is_constant()) return;
    const bool is_bound = named->relation == Relation::at_most;
    names.push_back({named->relation == Relation::equal ? *literal : negation(*literal),
                     named->term, named->value + (is_bound ? 1 : 0), is_bound, number});
  });
  return names;
}

std::vector<Name> find_sorted_names(const Presolved& presolved) {
  std::vector<Name> names = find_names(presolved);
  for (Name& name : names) {
    const Term term = presolved.resolve(name.term);
    name.term = Term::of(term.var);
    name.value = term.sign() * (name.value - term.offset);
    if (!name.is_bound || !term.negated) continue;
    name.literal = negation(name.literal);
    ++name.value;
  }
  std::ranges::sort(names, {}, [](const Name& name) {
    return std::tuple(name.term.var, name.value, !name.is_bound, name.constraint);
  });
  return names;
}

void Line::flip() {
  for (Literal& cell : cells) cell = negation(cell);
  limits = {std::ssize(cells) - limits.hi, std::ssize(cells) - limits.lo};
}

bool read_line(const Presolved& presolved, const Constraint& constraint, Line& line) {
  line.cells.clear();
  line.ties.clear();
  if (const auto* c = std::get_if<Clause>(&constraint)) return read_clause(presolved, *c, line);
  if (const auto* c = std::get_if<Count>(&constraint)) return read_count(presolved, *c, line);
  const auto* c = std::get_if<Linear>(&constraint);
  return c != nullptr && read_sum(presolved, *c, line);
}

}  // namespace alldiff::model
