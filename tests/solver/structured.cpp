#include "solver/structured.hpp"

#include "alldiff/model/check.hpp"
#include "alldiff/model/fields.hpp"

namespace alldiff::testing {
namespace {

class StructureDrawer {
  using Term = model::Term;
  using Terms = model::Terms;
  using Linear = model::Linear;
  using Clause = model::Clause;
  using Relation = model::Relation;

 public:
  explicit StructureDrawer(Random& random) : random_(random) {}

  model::Problem draw(Structure structure) {
    switch (structure) {
      case Structure::matrix:
        draw_matrix();
        break;
      case Structure::counts:
        draw_counts();
        break;
      case Structure::distinct_sums:
        draw_sums();
        break;
      case Structure::logic:
        draw_logic();
    }
    if (random_.chance(0.7)) random_.shuffle(problem_.constraints);
    return problem_;
  }

 private:
  void add(model::Constraint constraint) { problem_.constraints.push_back(std::move(constraint)); }
  template <class T>
  T any(const std::vector<T>& items) {
    return items[random_.below(items.size())];
  }
  Terms some(Terms terms, Value count) {
    random_.shuffle(terms);
    terms.resize(std::min<std::size_t>(terms.size(), count));
    return terms;
  }
  Term either_sign(Term b) { return random_.chance(0.5) ? b : !b; }

  Term boolean() {
    const Term b = problem_.add_variable(Interval{0, 1});
    return random_.chance(0.1) ? !b : b;
  }

  /// A view, as often as not, whose values are most of lo..hi times `stride`.
  Term integer(Value lo, Value hi, Value stride = 1) {
    const bool negated = has_views_ && random_.chance(0.4);
    const Value offset = has_views_ ? random_.between(-2, 2) : 0;
    std::vector<Value> values;
    const Value sure = random_.between(lo, hi);
    for (Value v = lo; v <= hi; ++v) {
      if (v == sure || random_.chance(0.85))
        values.push_back(negated ? offset - v * stride : v * stride - offset);
    }
    return {problem_.add_variable(Domain::of_values(values)).var, negated, offset};
  }

  /// sign * (the sum of the terms) stands in `relation` to sign * constant, in some spelling.
  void add_sum(Terms terms, Value sign, Relation relation, Value constant) {
    Value scale = sign * (random_.chance(0.1) ? 3 : 1);
    if (relation == Relation::equal && random_.chance(0.3)) scale = -scale;
    if (random_.chance(0.1)) {
      for (Term& term : terms) term = !term;
      constant = std::ssize(terms) - constant;
      scale = -scale;
    }
    add(Linear{std::vector<Value>(terms.size(), scale), terms, relation, scale * constant});
  }

  void add_line(Terms cells, Interval limits) {
    if (random_.chance(chance_of_total_)) {
      const bool is_tight = random_.chance(0.7);
      const Term total = problem_.add_variable(is_tight ? limits : Interval{0, 2});
      Linear tie{std::vector<Value>(cells.size(), 1), cells,
                 is_tight ? Relation::equal : Relation::at_most};
      tie.terms.push_back(total);
      tie.coefficients.push_back(is_tight ? -1 : -random_.between(1, 2));
      return add(tie);
    }
    if (random_.chance(0.05)) {
      const Value value = random_.between(0, 1);
      const Term total = problem_.add_variable(limits);
      return add(model::Count{cells, value, value == 1 ? total : -total + std::ssize(cells)});
    }
    const bool by_clauses = random_.chance(chance_of_clauses_);
    if (limits.lo == limits.hi && !by_clauses) return add_sum(cells, 1, Relation::equal, limits.lo);
    if (limits.lo == 1 && by_clauses) {
      add(Clause{cells});
    } else if (limits.lo > 0) {
      add_sum(cells, -1, Relation::at_most, limits.lo);
    }
    if (limits.hi != 1 || !by_clauses) return add_sum(cells, 1, Relation::at_most, limits.hi);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        random_.chance(0.7) ? add(Clause{{!cells[i], !cells[j]}})
                            : add_sum({cells[i], cells[j]}, 1, Relation::at_most, 1);
      }
    }
  }

  /// Mostly `usual`.
  Interval limits_near(Interval usual) {
    return random_.chance(0.9) ? usual : any<Interval>({{0, 1}, {1, 1}, {0, 2}, {1, 2}, {2, 2}});
  }
  Interval column_limits(Value rows, Value columns) {
    return rows > columns ? any<Interval>({{0, 2}, {1, 2}, {1, 3}, {0, 1}})
                          : any<Interval>({{0, 1}, {0, 1}, {rows / columns, 1}, {0, 2}});
  }

  void add_odd_lines(const Terms& cells) {
    while (random_.chance(0.3)) add_line(some(cells, random_.between(2, 4)), limits_near({0, 1}));
  }

  void draw_matrix() {
    const Value height = random_.between(3, 4);
    const Value width = random_.between(3, 4);
    const double density = random_.chance(0.6) ? 1 : 0.85;
    const Interval row_limits{random_.chance(0.7) ? 1 : 0, 1};
    std::vector<Terms> columns(width);
    Terms cells;
    for (Value i = 0; i < height; ++i) {
      Terms row;
      for (Terms& column : columns) {
        if (!random_.chance(density)) continue;
        Term cell = random_.chance(0.03) ? problem_.add_variable(Interval{3, 4}) + -3 : boolean();
        if (random_.chance(0.02)) cell = Term::constant(random_.between(0, 1));
        for (Terms* list : {&row, &column, &cells}) list->push_back(cell);
      }
      add_line(row, limits_near(row_limits));
      if (random_.chance(chance_of_index_)) add_index(row);
    }
    const Interval usual = column_limits(height, width);
    for (const Terms& column : columns) add_line(column, limits_near(usual));
    add_odd_lines(cells);
  }

  /// A variable that is the weighted sum of a row.
  void add_index(const Terms& row) {
    Linear sum{{-1}, {integer(0, std::ssize(row))}};
    for (Term cell : row) {
      sum.coefficients.push_back(std::ssize(sum.terms) - (random_.chance(0.05) ? 1 : 0));
      sum.terms.push_back(cell);
    }
    add(sum);
  }

  Term indicator(Term x, Value v) {
    const Term b = boolean();
    const bool by_disequality = random_.chance(0.2);
    add(Linear{{1, -1},
               {x, Term::constant(v)},
               by_disequality ? Relation::not_equal : Relation::equal,
               0,
               {by_disequality ? !b : b, random_.chance(0.98)}});
    return b;
  }

  void draw_counts() {
    const Value count = random_.between(3, 5);
    const Value values = random_.between(2, 4);
    const Value stride = random_.chance(0.8) ? 1 : any<Value>({2, 100, Value{1} << 40});
    const double chance_of_count = any<double>({0, 0.5, 1, 1});
    const Interval usual = column_limits(count, values);
    Terms x, cells;
    while (std::ssize(x) < count) x.push_back(integer(1, values + random_.chance(0.15), stride));
    if (random_.chance(0.05)) x.push_back(any(x) + random_.between(0, 1));
    for (Value v = stride; v <= values * stride; v += stride) {
      const Terms counted = random_.chance(0.92) ? x : some(x, count - 1);
      const Interval limits = limits_near(usual);
      if (random_.chance(chance_of_count)) {
        const bool is_fixed = limits.lo == limits.hi;
        add(model::Count{counted, v,
                         random_.chance(0.03) ? any(x)
                         : is_fixed           ? Term::constant(limits.lo)
                                              : problem_.add_variable(limits)});
        continue;
      }
      Terms line;
      for (Term term : counted) line.push_back(cells.emplace_back(indicator(term, v)));
      if (random_.chance(0.08)) line.push_back(boolean());
      add_line(line, limits);
    }
    if (!cells.empty()) add_odd_lines(cells);
    if (random_.chance(0.3)) add(Linear{{1, -1}, some(x, 2), Relation::not_equal});
  }

  void draw_sums() {
    const Value count = random_.between(3, 5);
    const Value stride = random_.chance(0.8) ? 1 : any<Value>({2, Value{1} << 56});
    Terms x;
    while (std::ssize(x) < count) x.push_back(integer(random_.between(-1, 1), count, stride));
    const auto level = any<std::optional<Level>>({{}, {}, {}, Level::value, Level::bounds});
    add(model::AllDifferent{x, level});
    if (random_.chance(0.4)) x.push_back(integer(0, 2));
    if (random_.chance(0.3)) add(model::AllDifferent{some(x, 3)});
    const Value unit = stride < 3 && random_.chance(0.1) ? Value{1} << 55 : 1;
    do {
      Linear sum{{}, some(x, random_.between(count - 1, count + 1))};
      sum.relation = random_.chance(0.4) ? Relation::equal : Relation::at_most;
      if (random_.chance(0.25)) sum.condition = {boolean(), random_.chance(0.5)};
      const Value sign = any<Value>({-1, 1});
      const Value heaviest = any<Value>({1, 4});
      Value place = 0;
      for (std::size_t i = 0; i < sum.terms.size(); ++i) {
        const Value a = random_.between(1, heaviest) * (random_.chance(0.15) ? -sign : sign) * unit;
        sum.coefficients.push_back(a);
        sum.constant += a * stride * (place++ + random_.between(0, 1));
      }
      add(sum);
    } while (random_.chance(0.3));
  }

  void draw_logic() {
    const Terms x{integer(0, 3), integer(0, 3), integer(0, 2)};
    Terms b;
    for (Value count = random_.between(5, 8); std::ssize(b) < count;) {
      b.push_back(boolean());
      if (random_.chance(0.5)) continue;
      Linear comparison{{any<Value>({-2, -1, 1, 1})}, {any(random_.chance(0.85) ? x : b)}};
      comparison.relation = static_cast<Relation>(random_.below(3));
      comparison.constant =
          comparison.coefficients[0] * random_.between(0, 2) + random_.chance(0.1);
      comparison.condition = {b.back(), random_.chance(0.85)};
      if (random_.chance(0.2)) {
        comparison.terms.push_back(any(x));
        comparison.coefficients.push_back(-1);
      }
      add(comparison);
    }
    for (Value count = random_.between(2, 6); count > 0; --count) {
      Terms literals = some(b, random_.chance(0.7) ? 2 : random_.between(1, 4));
      for (Term& literal : literals) literal = either_sign(literal);
      if (random_.chance(0.15)) {
        add_line(literals, limits_near({1, 1}));
      } else if (random_.chance(0.2)) {
        add(Clause{literals, {either_sign(any(b)), random_.chance(0.7)}});
      } else {
        add(Clause{literals});
      }
    }
    if (random_.chance(0.7)) return;
    const Terms cycle = some(b, random_.between(2, 3));
    for (std::size_t i = 0; i < cycle.size(); ++i)
      add(Clause{{!cycle[i], cycle[(i + 1) % cycle.size()]}});
  }

  Random& random_;
  model::Problem problem_;
  bool has_views_ = random_.chance(0.5);
  double chance_of_clauses_ = any<double>({0, 0, 0.5, 1});
  double chance_of_total_ = any<double>({0, 0, 0.1, 0.4});
  double chance_of_index_ = any<double>({0, 0, 0, 0.3, 1});
};

void extend(const model::Problem& problem,
            const std::vector<std::vector<const model::Constraint*>>& due, Solution& values,
            std::vector<Solution>& found) {
  const auto holds = [&](const model::Constraint* c) { return model::holds(*c, values); };
  if (!std::ranges::all_of(due[values.size()], holds)) return;
  if (values.size() == problem.variables.size()) return found.push_back(values);
  for (Value v : problem.variables[values.size()].domain.values()) {
    values.push_back(v);
    extend(problem, due, values, found);
    values.pop_back();
  }
}

}  // namespace

model::Problem structured_problem(Structure structure, Random& random) {
  return StructureDrawer(random).draw(structure);
}

std::vector<Solution> by_backtracking(const model::Problem& problem) {
  std::vector<std::vector<const model::Constraint*>> due(problem.variables.size() + 1);
  for (const model::Constraint& constraint : problem.constraints) {
    std::size_t needed = 0;
    model::for_each_term(constraint, [&](model::Term term) {
      if (!term.is_constant()) needed = std::max<std::size_t>(needed, term.var + 1);
    });
    due[needed].push_back(&constraint);
  }
  Solution values;
  std::vector<Solution> found;
  extend(problem, due, values, found);
  return found;
}

}  // namespace alldiff::testing
