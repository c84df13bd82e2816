#include "alldiff/flatzinc/real_sums.hpp"

#include <algorithm>
#include <cmath>

#include "alldiff/api/result_bounds.hpp"

namespace alldiff::flatzinc {
namespace {

using model::Term;

/// Floats that are operands of other functions keep about 11 digits if they must be rounded, and
/// factors about 9, which leaves room to weight and multiply them.
constexpr api::Room kOperandRoom{0x1p38}, kFactorRoom{0x1p30};

Real exactly(Value whole) { return {static_cast<long double>(whole)}; }

}  // namespace

RealSum RealSum::of(Term integer) {
  if (integer.is_constant()) return {exactly(integer.offset)};
  return {exactly(integer.offset), {{Term::of(integer.var), kNoTable, exactly(integer.sign())}}};
}

void RealSum::add(const RealSum& other, Real weight) {
  constant = constant + other.constant * weight;
  for (const Part& part : other.parts)
    parts.push_back({part.term, part.table, part.weight * weight});
}

void RealSum::merge() {
  // A table belongs to one lookup, so it tells that lookup's term.
  const auto key = [](const Part& part) { return std::pair(part.term.var, part.table); };
  std::stable_sort(parts.begin(), parts.end(),
                   [&](const Part& a, const Part& b) { return key(a) < key(b); });
  std::vector<Part> merged;
  for (const Part& part : parts) {
    if (!merged.empty() && key(merged.back()) == key(part)) {
      merged.back().weight = merged.back().weight + part.weight;
    } else {
      merged.push_back(part);
    }
  }
  std::erase_if(merged, [](const Part& part) { return part.weight.may_be_zero(); });
  parts = std::move(merged);
}

RealSum RealSum::times(Real weight) const {
  RealSum multiple;
  multiple.add(*this, weight);
  multiple.merge();
  return multiple;
}

RealSum RealEncoder::Grid::real(Term term) const {
  RealSum sum = RealSum::of(term).times(Real{factor}.reciprocal());
  sum.constant.error += error;
  return sum;
}

void RealEncoder::compare(const RealSum& sum, Comparison comparison, model::Condition condition) {
  std::vector<api::Summand> summands;
  append_summands(sum, summands);
  const auto [scaled, ties] = api::scale_comparison(std::move(summands), -sum.constant);
  rounding_ = std::max(rounding_, scaled.rounding);
  model::Linear form = linear_form(sum, scaled.numbers);
  const bool is_ordering = comparison == Comparison::at_most || comparison == Comparison::less;
  const bool is_beyond = ties.lo == kMaxValue || ties.hi == kMinValue;
  if (is_beyond && std::isfinite(sum.constant.value) &&
      !api::is_bounded(api::result_bounds(problem_, form))) {
    throw Error("the scaled constant does not fit in 64 bits");
  }
  if (is_beyond || (ties.empty() && !is_ordering)) {
    const bool holds = is_ordering ? ties.lo == kMaxValue : comparison == Comparison::not_equal;
    problem_.constraints.emplace_back(model::Clause{{Term::constant(holds)}, condition});
  } else if (is_ordering || ties.size() == 1) {
    form.relation = is_ordering                       ? model::Relation::at_most
                    : comparison == Comparison::equal ? model::Relation::equal
                                                      : model::Relation::not_equal;
    form.constant = comparison == Comparison::less ? checked(Wide{ties.lo} - 1) : ties.hi;
    form.condition = condition;
    problem_.constraints.emplace_back(std::move(form));
  } else {
    const auto at_most = [&](Value bound) {
      form.relation = model::Relation::at_most;
      form.constant = bound;
      form.condition = {problem_.add_variable(Interval{0, 1}, true), true};
      problem_.constraints.emplace_back(form);
      return form.condition.literal;
    };
    const Term below = at_most(checked(Wide{ties.lo} - 1));
    const Term differs = problem_.add_variable(Interval{0, 1}, true);
    problem_.constraints.emplace_back(model::Clause{{below, !at_most(ties.hi)}, {differs, true}});
    problem_.constraints.emplace_back(
        model::Clause{{comparison == Comparison::equal ? !differs : differs}, condition});
  }
}

void RealEncoder::limit(const RealSum& sum, double bound) {
  // A derived bound may have lost digits by cancellation. One that a person wrote is a fraction.
  constexpr long double kDerivedError = 1e-10L;
  if (bound == HUGE_VAL) return;
  Real allowed = Real::of(bound);
  if (!api::is_fraction(allowed)) allowed.error = magnitude(bound) * kDerivedError;
  RealSum excess = sum;
  excess.constant = excess.constant + -allowed;

  Real most = excess.constant;
  for (const RealSum::Part& part : sum.parts) {
    if (part.table == RealSum::kNoTable) {
      const Interval values = problem_.variables[part.term.var].domain.hull();
      const Value end = part.weight.value > 0 ? values.hi : values.lo;
      if (end == kMinValue || end == kMaxValue) return compare(excess, Comparison::at_most);
      most = most + part.weight * exactly(end);
    } else {
      const auto weighted = [&](Real entry) { return entry.value * part.weight.value; };
      most = most + part.weight * std::ranges::max(tables_[part.table], {}, weighted);
    }
  }
  if (!(most.value <= most.error)) compare(excess, Comparison::at_most);
}

ScaledTerm RealEncoder::scaled(const RealSum& sum, api::Room room) {
  const Grid grid = on_grid({&sum, 1}, room);
  return {grid.terms.front(), grid.factor};
}

RealSum RealEncoder::element(Term index, std::span<const RealSum> array) {
  if (std::ranges::all_of(array, [](const RealSum& sum) { return sum.parts.empty(); })) {
    std::vector<Real> table;
    for (const RealSum& sum : array) table.push_back(sum.constant);
    return lookup(index, std::move(table));
  }
  const Grid grid = on_grid(array, kOperandRoom);
  return grid.real(result_of(model::Element{index, grid.terms, {}}));
}

RealSum RealEncoder::maximum(std::span<const RealSum> sums) {
  if (sums.empty()) throw Error("the array is empty");
  const Grid grid = on_grid(sums, kOperandRoom);
  return grid.real(result_of(model::Maximum{grid.terms, {}}));
}

RealSum RealEncoder::product(const RealSum& a, const RealSum& b) {
  if (a.parts.empty()) return b.times(a.constant);
  if (b.parts.empty()) return a.times(b.constant);
  const Grid left = on_grid({&a, 1}, kFactorRoom), right = on_grid({&b, 1}, kFactorRoom);
  const auto error_from = [this](const Grid& one, const Grid& other) -> long double {
    if (one.error == 0) return 0;
    const double reach = api::reach_of(problem_, other.terms[0]);
    if (std::isinf(reach)) throw Error("a rounded float is multiplied by one with no bounds");
    return one.error * reach / other.factor;
  };
  const Grid unit{
      {}, left.factor * right.factor, error_from(left, right) + error_from(right, left)};
  if (left.error + right.error > 0)
    rounding_ = std::max(rounding_, static_cast<double>(unit.error));
  return unit.real(
      result_of(model::Arithmetic{model::Operator::times, left.terms[0], right.terms[0], {}}));
}

RealSum RealEncoder::tabulate(const RealSum& argument, const Function& function) {
  constexpr Value kLongestTable = 1 << 16;
  const auto image = [&](Real x) {
    Real y = Real::of(static_cast<double>(function(x.may_be_zero() ? 0 : x.value)));
    if (x.error > 0 && !x.may_be_zero())
      y.error += magnitude(function(x.value + x.error) - y.value);
    return y;
  };
  if (argument.parts.empty()) return lookup(Term::constant(0), {image(argument.constant)});
  const RealSum::Part& part = argument.parts.front();
  const bool is_lookup = part.table != RealSum::kNoTable;
  const Interval places = is_lookup ? Interval{0, std::ssize(tables_[part.table]) - 1}
                                    : api::bounds_of(problem_, part.term);
  if (argument.parts.size() > 1 || (!is_lookup && places.size() > kLongestTable)) {
    throw Error("is supported only where it depends on one integer, of at most " +
                std::to_string(kLongestTable) + " values");
  }
  std::vector<Real> table;
  for (Value place = places.lo; place <= places.hi; ++place) {
    const Real x = is_lookup ? tables_[part.table][place] : exactly(place);
    table.push_back(image(x * part.weight + argument.constant));
  }
  return lookup(part.term + -Wide{places.lo}, std::move(table));
}

RealEncoder::Grid RealEncoder::on_grid(std::span<const RealSum> sums, api::Room room) {
  std::vector<api::Summand> summands;
  for (const RealSum& sum : sums) {
    append_summands(sum, summands);
    summands.push_back({{sum.constant}});
  }
  const api::ScaledSum scaled = api::scale_sum(summands, room);
  rounding_ = std::max(rounding_, scaled.rounding);
  Grid grid{{}, scaled.factor, scaled.rounding};
  std::span numbers(scaled.numbers);
  for (const RealSum& sum : sums) {
    model::Linear form = linear_form(sum, numbers);
    form.constant = -numbers[sum.parts.size()].front();
    grid.terms.push_back(term_of(std::move(form)));
    numbers = numbers.subspan(sum.parts.size() + 1);
  }
  return grid;
}

RealSum RealEncoder::lookup(Term index, std::vector<Real> table) {
  Domain places;
  for (Value place = 0; place < std::ssize(table); ++place) {
    const Value v = checked(index.sign() * (Wide{place} - index.offset));
    const bool reachable =
        index.is_constant() ? v == 0 : problem_.variables[index.var].domain.contains(v);
    if (reachable && std::isfinite(table[place].value)) places.append({place, place});
  }
  problem_.constraints.emplace_back(model::Member{index, places});
  if (places.empty()) return {};
  if (places.fixed()) return {table[places.min()]};
  // An entry that cannot be chosen is to have no say in the scale.
  for (Value place = 0; place < std::ssize(table); ++place) {
    if (!places.contains(place)) table[place] = table[places.min()];
  }
  tables_.push_back(std::move(table));
  return {{}, {{index, tables_.size() - 1}}};
}

void RealEncoder::append_summands(const RealSum& sum, std::vector<api::Summand>& summands) const {
  for (const RealSum::Part& part : sum.parts) {
    if (part.table == RealSum::kNoTable) {
      summands.push_back({{part.weight}, api::reach_of(problem_, part.term)});
    } else {
      std::vector<Real>& entries = summands.emplace_back(api::Summand{tables_[part.table]}).numbers;
      for (Real& entry : entries) entry = entry * part.weight;
    }
  }
}

model::Linear RealEncoder::linear_form(const RealSum& sum,
                                       std::span<const std::vector<Value>> numbers) {
  model::Linear form;
  for (std::size_t i = 0; i < sum.parts.size(); ++i) {
    const Term term = sum.parts[i].term;
    if (sum.parts[i].table == RealSum::kNoTable) {
      form.coefficients.push_back(numbers[i].front());
      form.terms.push_back(term);
      continue;
    }
    const auto [known, is_new] =
        lookups_.try_emplace({term.var, term.negated, term.offset, numbers[i]});
    if (is_new) {
      model::Terms entries;
      for (Value entry : numbers[i]) entries.push_back(Term::constant(entry));
      known->second = result_of(model::Element{term, std::move(entries), {}});
    }
    form.coefficients.push_back(1);
    form.terms.push_back(known->second);
  }
  return form;
}

Term RealEncoder::term_of(model::Linear sum) {
  if (sum.terms.empty()) return -Term::constant(sum.constant);
  if (sum.terms.size() == 1 && magnitude(sum.coefficients[0]) == 1)
    return (sum.coefficients[0] > 0 ? sum.terms[0] : -sum.terms[0]) + -Wide{sum.constant};
  const Term total = problem_.add_variable(api::result_bounds(problem_, sum), true);
  sum.coefficients.push_back(-1);
  sum.terms.push_back(total);
  problem_.constraints.emplace_back(std::move(sum));
  return total;
}

template <class Operation>
Term RealEncoder::result_of(Operation operation) {
  const Term result = problem_.add_variable(api::result_bounds(problem_, operation), true);
  operation.result = result;
  problem_.constraints.emplace_back(std::move(operation));
  return result;
}

}  // namespace alldiff::flatzinc
