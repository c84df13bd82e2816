#include "alldiff/presolve/tabulate.hpp"

#include <algorithm>
#include <numeric>

namespace alldiff::model {
namespace {

class Tabulator {
 public:
  using Values = std::vector<Value>;

  Tabulator(const Presolved& presolved, const Definitions& definitions,
            std::span<const Given> given)
      : p_(presolved), definitions_(definitions), given_(given), size_(given[0].values.size()) {}

  [[nodiscard]] Values of(Term term) const {
    term = p_.resolve(term);
    Values values = term.is_constant() ? Values(size_) : of_variable(term.var);
    for (Value& v : values) {
      if (v != kImpossible) v = narrowed(term.at(v));
    }
    return values;
  }

 private:
  static Value narrowed(Wide w) { return fits_value(w) ? static_cast<Value>(w) : kImpossible; }

  [[nodiscard]] Values of_variable(VarId var) const {
    const Domain& domain = p_.domains[var];
    for (const Given& given : given_) {
      if (given.var == var) return {given.values.begin(), given.values.end()};
    }
    if (domain.fixed()) return Values(size_, domain.min());
    Values values = std::visit([&](auto rule) { return by(rule, var); }, definitions_.rule(var));
    for (Value& v : values) v = domain.contains(v) ? v : kImpossible;
    return values;
  }

  [[nodiscard]] bool is(Term term, VarId var) const { return p_.resolve(term).var == var; }

  /// The values of a result's variable, where `compute(scenario, arguments)` gives the result.
  template <class Compute>
  [[nodiscard]] Values solve(Term result, const Terms& arguments, Compute compute) const {
    std::vector<Values> columns;
    for (Term term : arguments) columns.push_back(of(term));
    result = p_.resolve(result);
    Values values(size_, kImpossible);
    Values row(arguments.size());
    for (std::size_t s = 0; s < size_; ++s) {
      for (std::size_t k = 0; k < row.size(); ++k) row[k] = columns[k][s];
      if (std::find(row.begin(), row.end(), kImpossible) != row.end()) continue;
      if (const std::optional<Wide> w = compute(s, row); w && fits_value(*w))
        values[s] = narrowed(result.sign() * (*w - result.offset));
    }
    return values;
  }

  static Values by(std::monostate /*none*/, VarId /*var*/) {
    throw std::logic_error("a variable to be tabulated is neither given nor computed");
  }

  [[nodiscard]] Values by(const Linear* c, VarId var) const {
    LinearForm form;
    form.assign(p_, *c);
    Terms others;
    Values coefficients;
    Wide own = 0;
    for (const auto& [other, coefficient] : form.items) {
      if (other == var) {
        own = coefficient;
      } else {
        others.push_back(Term::of(other));
        coefficients.push_back(coefficient);
      }
    }
    const Term result = own != 0 ? Term::of(var) : c->condition.literal;
    return solve(result, others, [&](std::size_t, const Values& row) -> std::optional<Wide> {
      Wide left = form.constant;
      for (std::size_t k = 0; k < row.size(); ++k) {
        if (__builtin_sub_overflow(left, Wide{coefficients[k]} * row[k], &left))
          throw Error("integer overflow: a linear sum does not fit in 128 bits");
      }
      if (own != 0) return left % own == 0 ? std::optional(left / own) : std::nullopt;
      return c->relation == Relation::at_most ? left >= 0
                                              : (left == 0) == (c->relation == Relation::equal);
    });
  }

  [[nodiscard]] Values by(const Clause* c, VarId /*var*/) const {
    return solve(c->condition.literal, c->literals, [](std::size_t, const Values& row) {
      return Wide{std::find(row.begin(), row.end(), 1) != row.end()};
    });
  }

  [[nodiscard]] Values by(const Member* c, VarId /*var*/) const {
    return solve(c->condition.literal, {c->term},
                 [&](std::size_t, const Values& row) { return Wide{c->values.contains(row[0])}; });
  }

  [[nodiscard]] Values by(const Maximum* c, VarId /*var*/) const {
    return solve(c->result, c->terms, [](std::size_t, const Values& row) {
      return Wide{*std::max_element(row.begin(), row.end())};
    });
  }

  [[nodiscard]] Values by(const Count* c, VarId /*var*/) const {
    return solve(c->total, c->terms, [&](std::size_t, const Values& row) {
      return Wide{std::count(row.begin(), row.end(), c->value)};
    });
  }

  [[nodiscard]] Values by(const Arithmetic* c, VarId /*var*/) const {
    return solve(c->result, {c->left, c->right}, [&](std::size_t, const Values& row) {
      return model::apply(c->op, row[0], row[1]);
    });
  }

  [[nodiscard]] Values by(const Element* c, VarId /*var*/) const {
    std::vector<Values> entries;
    return solve(c->result, {c->index},
                 [&](std::size_t s, const Values& row) -> std::optional<Wide> {
                   if (row[0] < 0 || row[0] >= std::ssize(c->array)) return std::nullopt;
                   const Term entry = p_.resolve(c->array[row[0]]);
                   if (entry.is_constant()) return entry.offset;
                   entries.resize(c->array.size());
                   if (entries[row[0]].empty()) entries[row[0]] = of(entry);
                   const Value v = entries[row[0]][s];
                   return v == kImpossible ? std::nullopt : std::optional<Wide>(v);
                 });
  }

  [[nodiscard]] Values by(const Table* c, VarId var) const {
    const std::size_t arity = c->terms.size();
    std::size_t own = 0;
    while (!is(c->terms[own], var)) ++own;
    Terms others = c->terms;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(own));
    const auto key = [&](std::size_t row, std::size_t k) {
      return c->tuples[row * arity + k + (k >= own ? 1 : 0)];
    };
    const auto compare = [&](std::size_t row, const auto& other) {
      std::size_t k = 0;
      while (k + 1 < others.size() && key(row, k) == other(k)) ++k;
      return key(row, k) <=> other(k);
    };
    std::vector<std::size_t> rows(c->tuples.size() / arity);
    std::iota(rows.begin(), rows.end(), 0);
    const auto before = [&](std::size_t a, std::size_t b) {
      return std::is_lt(compare(a, [&](std::size_t k) { return key(b, k); }));
    };
    if (!std::is_sorted(rows.begin(), rows.end(), before))
      std::sort(rows.begin(), rows.end(), before);
    return solve(c->terms[own], others, [&](std::size_t, const Values& row) -> std::optional<Wide> {
      const auto wanted = [&](std::size_t k) { return row[k]; };
      const auto found = std::partition_point(
          rows.begin(), rows.end(), [&](std::size_t r) { return std::is_lt(compare(r, wanted)); });
      if (found == rows.end() || std::is_neq(compare(*found, wanted))) return std::nullopt;
      return c->tuples[*found * arity + own];
    });
  }

  const Presolved& p_;
  const Definitions& definitions_;
  std::span<const Given> given_;
  std::size_t size_;
};

}  // namespace

std::optional<Wide> apply(Operator op, Wide left, Wide right) {
  if (op == Operator::times) return left * right;
  if (op == Operator::absolute) return magnitude(left);
  if (op != Operator::power) {
    if (right == 0) return std::nullopt;
    return op == Operator::divide ? left / right : left % right;
  }
  if (left == 0) return right < 0 ? std::nullopt : std::optional(Wide{right == 0});
  if (magnitude(left) == 1) return right % 2 == 0 ? 1 : left;
  Wide power = right < 0 ? 0 : 1;
  for (; right > 0 && fits_value(power); --right) power *= left;
  return right > 0 ? std::nullopt : std::optional(power);
}

std::vector<Value> tabulate(const Presolved& presolved, const Definitions& definitions, Term term,
                            std::span<const Given> given) {
  presolved.check_stop();
  return Tabulator(presolved, definitions, given).of(term);
}

}  // namespace alldiff::model
