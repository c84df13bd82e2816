#include "alldiff/model/check.hpp"

#include <algorithm>
#include <utility>

namespace alldiff::model {
namespace {

bool all_distinct(std::vector<Wide> values) {
  std::sort(values.begin(), values.end());
  return std::adjacent_find(values.begin(), values.end()) == values.end();
}

bool is_in(Wide v, const Domain& values) {
  return fits_value(v) && values.contains(static_cast<Value>(v));
}

bool is_power(Wide base, Wide exponent, Wide result) {
  if (base == 0) return exponent >= 0 && result == (exponent == 0 ? 1 : 0);
  if (magnitude(base) == 1) return result == (exponent % 2 == 0 ? 1 : base);
  if (exponent < 0) return result == 0;
  for (; exponent > 0 && result != 0 && result % base == 0; --exponent) result /= base;
  return exponent == 0 && result == 1;
}

class Checker {
 public:
  explicit Checker(std::span<const Value> solution) : solution_(solution) {}

  bool operator()(const Linear& c) const {
    Wide sum = 0;
    for (std::size_t i = 0; i < c.terms.size(); ++i) {
      Wide product = 0;
      if (__builtin_mul_overflow(at(c.terms[i]), c.coefficients[i], &product) ||
          __builtin_add_overflow(sum, product, &sum)) {
        throw Error("integer overflow: a linear sum does not fit in 128 bits");
      }
    }
    const bool met = c.relation == Relation::at_most
                         ? sum <= c.constant
                         : (sum == c.constant) == (c.relation == Relation::equal);
    return under(c.condition, met);
  }

  bool operator()(const Clause& c) const { return under(c.condition, count(c.literals, 1) > 0); }
  bool operator()(const Parity& c) const { return count(c.literals, 1) % 2 == 1; }
  bool operator()(const Member& c) const { return under(c.condition, is_in(at(c.term), c.values)); }
  bool operator()(const Count& c) const { return count(c.terms, c.value) == at(c.total); }

  bool operator()(const Arithmetic& c) const {
    const Wide left = at(c.left);
    const Wide right = at(c.right);
    const Wide result = at(c.result);
    Wide product = 0;
    switch (c.op) {
      case Operator::times:
        return !__builtin_mul_overflow(left, right, &product) && product == result;
      case Operator::divide:
        return right != 0 && left / right == result;
      case Operator::modulo:
        return right != 0 && left % right == result;
      case Operator::power:
        return is_power(left, right, result);
      case Operator::absolute:
        return magnitude(left) == result;
    }
    return false;
  }

  bool operator()(const Maximum& c) const {
    const std::vector<Wide> values = at(c.terms);
    return !values.empty() && *std::max_element(values.begin(), values.end()) == at(c.result);
  }

  bool operator()(const Element& c) const {
    const Term* chosen = pointed_to(c.array, c.index);
    return chosen != nullptr && at(*chosen) == at(c.result);
  }

  bool operator()(const Table& c) const {
    const std::vector<Wide> values = at(c.terms);
    for (std::size_t row = 0; row < c.tuples.size(); row += values.size()) {
      if (std::equal(values.begin(), values.end(), &c.tuples[row])) return true;
    }
    return false;
  }

  bool operator()(const Regular& c) const {
    Domain states{c.start};
    for (Term symbol : c.terms) {
      std::vector<Value> next;
      for (std::size_t t = 0; t < c.transitions.size(); t += 3) {
        if (c.transitions[t + 1] == at(symbol) && states.contains(c.transitions[t])) {
          next.push_back(c.transitions[t + 2]);
        }
      }
      states = Domain::of_values(next);
    }
    states.keep(c.accepting);
    return !states.empty();
  }

  bool operator()(const Lex& c) const {
    return c.strict ? at(c.left) < at(c.right) : at(c.left) <= at(c.right);
  }

  bool operator()(const Cumulative& c) const {
    std::vector<std::pair<Wide, Wide>> changes;
    for (std::size_t i = 0; i < c.starts.size(); ++i) {
      if (at(c.durations[i]) < 0 || at(c.demands[i]) < 0) return false;
      changes.emplace_back(at(c.starts[i]), at(c.demands[i]));
      changes.emplace_back(at(c.starts[i]) + at(c.durations[i]), -at(c.demands[i]));
    }
    std::sort(changes.begin(), changes.end());
    Wide load = 0;
    for (const auto& change : changes) {
      if ((load += change.second) > at(c.capacity)) return false;
    }
    return at(c.capacity) >= 0;
  }

  bool operator()(const Disjunctive& c) const {
    std::vector<std::pair<Wide, Wide>> tasks;
    for (std::size_t i = 0; i < c.starts.size(); ++i) {
      const Wide duration = at(c.durations[i]);
      if (duration < 0) return false;
      if (duration > 0 || c.strict) tasks.emplace_back(at(c.starts[i]), at(c.starts[i]) + duration);
    }
    std::sort(tasks.begin(), tasks.end());
    const auto overlap = [](const auto& a, const auto& b) { return a.second > b.first; };
    return std::adjacent_find(tasks.begin(), tasks.end(), overlap) == tasks.end();
  }

  bool operator()(const AllDifferent& c) const {
    std::vector<Wide> values = at(c.terms);
    std::erase_if(values, [&](Wide v) { return is_in(v, c.except); });
    return all_distinct(std::move(values));
  }

  bool operator()(const DynamicAllDifferent& c) const {
    std::vector<Wide> values;
    for (std::size_t i = 0; i < c.terms.size(); ++i) {
      if (at(c.present[i]) == 1) values.push_back(at(c.terms[i]));
    }
    return all_distinct(std::move(values));
  }

  bool operator()(const WeightedAllDifferent& c) const {
    Wide total = 0;
    for (std::size_t i = 0; i < c.terms.size(); ++i) {
      const auto taken = std::find_if(c.choices[i].begin(), c.choices[i].end(), [&](Choice choice) {
        return choice.value == at(c.terms[i]);
      });
      if (taken == c.choices[i].end()) return false;
      total += taken->cost;
    }
    return total <= at(c.bound) && all_distinct(at(c.terms));
  }

  bool operator()(const SymmetricAllDifferent& c) const {
    return leads_back(c.terms, c.terms) && (c.self_pairs || self_loops(c.terms) == 0);
  }

  bool operator()(const Cardinality& c) const {
    for (std::size_t k = 0; k < c.values.size(); ++k) {
      if (!c.limits[k].contains(count(c.terms, c.values[k]))) return false;
    }
    return true;
  }

  bool operator()(const Inverse& c) const {
    return leads_back(c.forward, c.backward) && leads_back(c.backward, c.forward);
  }

  bool operator()(const Circuit& c) const {
    const std::vector<Wide> next = at(c.successors);
    const auto size = static_cast<Wide>(next.size());
    const auto outside = [size](Wide node) { return node < 0 || node >= size; };
    if (std::any_of(next.begin(), next.end(), outside) || !all_distinct(next)) return false;
    const Wide loops = self_loops(c.successors);
    if (loops > 0 && !c.partial) return false;
    if (loops == size) return true;
    std::size_t start = 0;
    while (next[start] == start) ++start;
    Wide length = 1;
    for (Wide node = next[start]; node != start; node = next[node]) ++length;
    return length + loops == size;
  }

 private:
  [[nodiscard]] Wide at(Term term) const { return term.in(solution_); }

  [[nodiscard]] std::vector<Wide> at(const Terms& terms) const {
    std::vector<Wide> values;
    values.reserve(terms.size());
    for (Term term : terms) values.push_back(at(term));
    return values;
  }

  [[nodiscard]] bool under(Condition condition, bool met) const {
    return at(condition.literal) == 1 ? met : !(condition.reified && met);
  }

  [[nodiscard]] Value count(const Terms& terms, Value v) const {
    return std::count_if(terms.begin(), terms.end(), [&](Term term) { return at(term) == v; });
  }

  [[nodiscard]] Wide self_loops(const Terms& terms) const {
    Wide loops = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) loops += at(terms[i]) == i ? 1 : 0;
    return loops;
  }

  [[nodiscard]] const Term* pointed_to(const Terms& array, Term index) const {
    return 0 <= at(index) && at(index) < array.size() ? &array[at(index)] : nullptr;
  }

  [[nodiscard]] bool leads_back(const Terms& there, const Terms& back) const {
    for (std::size_t i = 0; i < there.size(); ++i) {
      const Term* reply = pointed_to(back, there[i]);
      if (reply == nullptr || at(*reply) != i) return false;
    }
    return true;
  }

  std::span<const Value> solution_;
};

}  // namespace

bool holds(const Constraint& constraint, std::span<const Value> solution) {
  return std::visit(Checker(solution), constraint);
}

std::string find_violation(const Problem& problem, std::span<const Value> solution) {
  for (std::size_t i = 0; i < problem.variables.size(); ++i) {
    if (!problem.variables[i].domain.contains(solution[i])) {
      return "variable " + std::to_string(i + 1) + " is outside its domain";
    }
  }
  for (std::size_t i = 0; i < problem.constraints.size(); ++i) {
    if (!holds(problem.constraints[i], solution)) {
      return "constraint " + std::to_string(i + 1) + " does not hold";
    }
  }
  return {};
}

}  // namespace alldiff::model
