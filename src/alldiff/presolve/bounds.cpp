#include "alldiff/presolve/bounds.hpp"

#include <algorithm>
#include <utility>

#include "alldiff/engine/atom.hpp"

namespace alldiff::model {
namespace {

/// Stands for infinity. Arithmetic saturates at it, and a sum of many cannot overflow.
constexpr Wide kInfinite = Wide{1} << 90;

Wide capped(Wide w) { return std::clamp(w, -kInfinite, kInfinite); }

Wide capped_product(Wide a, Wide b) {
  Wide product = 0;
  if (!__builtin_mul_overflow(a, b, &product)) return capped(product);
  return (a < 0) == (b < 0) ? kInfinite : -kInfinite;
}

struct Range {
  Wide lo = -kInfinite, hi = kInfinite;

  [[nodiscard]] Wide extent() const { return std::max(-lo, hi); }
  [[nodiscard]] bool has_zero() const { return lo <= 0 && 0 <= hi; }
  [[nodiscard]] static Range around_zero(Wide extent) { return {-extent, extent}; }
  void include(Range other) { *this = {std::min(lo, other.lo), std::max(hi, other.hi)}; }
};

constexpr Range kNothing{kInfinite, -kInfinite};

bool is_bounded(const Domain& values) {
  return Interval{-engine::kLimit, engine::kLimit}.contains(values.hull());
}

/// Interval arithmetic over the integers proper.
class BoundFinder {
 public:
  explicit BoundFinder(const std::vector<Domain>& domains) {
    for (const Domain& values : domains) {
      ranges_.push_back(
          {values.min() == kMinValue && values.contains(kMinValue + 1) ? -kInfinite : values.min(),
           values.max() == kMaxValue && values.contains(kMaxValue - 1) ? kInfinite : values.max()});
    }
  }

  /// Sweeps to and fro while infinite bounds become finite. False if a range becomes empty.
  bool run(const Problem& problem, std::span<const Constraint> implied, const Stop& stop) {
    const std::size_t own = problem.constraints.size();
    const std::size_t count = own + implied.size();
    for (bool forwards = true; std::exchange(progress_, false) && !empty_; forwards = !forwards) {
      for (std::size_t i = 0; i < count && !empty_; ++i) {
        if (i % 256 == 0) stop.check();
        const std::size_t k = forwards ? i : count - 1 - i;
        std::visit([this](const auto& c) { apply(c); },
                   k < own ? problem.constraints[k] : implied[k - own]);
      }
    }
    return !empty_;
  }

  [[nodiscard]] Range operator[](Term term) const {
    if (term.is_constant()) return {term.offset, term.offset};
    const Range own = ranges_[term.var];
    return shifted(term.negated ? Range{-own.hi, -own.lo} : own, term.offset);
  }

  void narrow(Term term, Range range) {
    if (term.is_constant()) return;
    range = shifted(range, -Wide{term.offset});
    if (term.negated) range = {-range.hi, -range.lo};
    // A bound near infinity may be a saturated one, so it is weakened to one that surely holds.
    range = {range.lo < -kInfinite / 2 ? -kInfinite : std::min(range.lo, kInfinite / 2),
             range.hi > kInfinite / 2 ? kInfinite : std::max(range.hi, -kInfinite / 2)};
    Range& own = ranges_[term.var];
    progress_ |=
        (own.lo < -kRoomy && range.lo >= -kRoomy) || (own.hi > kRoomy && range.hi <= kRoomy) ||
        (own.lo == -kInfinite && range.lo > own.lo) || (own.hi == kInfinite && range.hi < own.hi);
    own = {std::max(own.lo, range.lo), std::min(own.hi, range.hi)};
    empty_ |= own.lo > own.hi;
  }

 private:
  static Range shifted(Range range, Wide shift) {
    return {range.lo <= -kInfinite ? -kInfinite : range.lo + shift,
            range.hi >= kInfinite ? kInfinite : range.hi + shift};
  }

  [[nodiscard]] bool applies(Condition condition) const {
    return (*this)[condition.literal].lo >= 1;
  }

  void apply(const Linear& c) {
    if (!applies(c.condition) || c.relation == Relation::not_equal) return;
    bound_sum(c, 1);
    if (c.relation == Relation::equal) bound_sum(c, -1);
  }

  /// sign * sum <= sign * constant.
  void bound_sum(const Linear& c, int sign) {
    std::vector<Wide> least;
    Wide slack = sign * Wide{c.constant};
    std::size_t unbounded = 0;
    for (std::size_t i = 0; i < c.terms.size(); ++i) {
      const Wide a = sign * Wide{c.coefficients[i]};
      least.push_back(capped_product(a, a > 0 ? (*this)[c.terms[i]].lo : (*this)[c.terms[i]].hi));
      least[i] == -kInfinite ? ++unbounded : slack -= least[i];
    }
    for (std::size_t i = 0; i < c.terms.size(); ++i) {
      const Wide a = sign * Wide{c.coefficients[i]};
      const bool alone = least[i] == -kInfinite;
      if (a == 0 || unbounded > (alone ? 1 : 0)) continue;
      const Wide most = floor_div(alone ? slack : slack + least[i], magnitude(a));
      narrow(c.terms[i], a > 0 ? Range{-kInfinite, most} : Range{-most, kInfinite});
    }
  }

  void apply(const Arithmetic& c) {
    const Range left = (*this)[c.left];
    const Range right = (*this)[c.right];
    const Range result = (*this)[c.result];
    switch (c.op) {
      case Operator::times: {
        const auto [lo, hi] =
            std::minmax({capped_product(left.lo, right.lo), capped_product(left.lo, right.hi),
                         capped_product(left.hi, right.lo), capped_product(left.hi, right.hi)});
        narrow(c.result, {lo, hi});
        const Range within = Range::around_zero(result.extent());
        if (!result.has_zero() || !right.has_zero() || c.left == c.right) narrow(c.left, within);
        if (!result.has_zero() || !left.has_zero()) narrow(c.right, within);
        return;
      }
      case Operator::divide:
        narrow(c.left, Range::around_zero(capped_product(result.extent() + 1, right.extent())));
        return narrow(c.result, Range::around_zero(left.extent()));
      case Operator::modulo:
        return narrow(c.result, Range::around_zero(std::min(left.extent(), right.extent())));
      case Operator::power: {
        Wide most = 1;
        for (Wide k = 0; k < right.hi && left.extent() > 1 && most < kInfinite; ++k) {
          most = capped_product(most, left.extent());
        }
        if (right.lo >= 1) narrow(c.left, Range::around_zero(result.extent()));
        if ((left.lo >= 2 || left.hi <= -2) && result.extent() < kInfinite) {
          narrow(c.right, {result.has_zero() ? -kInfinite : 0, 128});
        }
        return narrow(c.result, Range::around_zero(most));
      }
      case Operator::absolute:
        narrow(c.left, Range::around_zero(result.hi));
        return narrow(c.result, {0, left.extent()});
    }
  }

  void apply(const Maximum& c) {
    Range highest{-kInfinite, -kInfinite};
    for (Term term : c.terms) {
      narrow(term, {-kInfinite, (*this)[c.result].hi});
      highest = {std::max(highest.lo, (*this)[term].lo), std::max(highest.hi, (*this)[term].hi)};
    }
    narrow(c.result, highest);
  }

  void apply(const Element& c) {
    Range any = kNothing;
    for (Term entry : c.array) any.include((*this)[entry]);
    narrow(c.result, any);
    narrow_to_indices({c.index}, c.array.size());
  }

  void apply(const Table& c) {
    for (std::size_t column = 0; column < c.terms.size(); ++column) {
      narrow(c.terms[column], column_range(c.tuples, column, c.terms.size()));
    }
  }

  void apply(const WeightedAllDifferent& c) {
    Wide least = 0;
    for (std::size_t i = 0; i < c.terms.size() && !c.choices[i].empty(); ++i) {
      narrow(c.terms[i], {c.choices[i].front().value, c.choices[i].back().value});
      least += std::min_element(c.choices[i].begin(), c.choices[i].end(), [](Choice a, Choice b) {
                 return a.cost < b.cost;
               })->cost;
    }
    narrow(c.bound, {least, kInfinite});
  }

  void apply(const Member& c) {
    if (!applies(c.condition)) return;
    narrow(c.term, c.values.empty() ? kNothing : Range{c.values.min(), c.values.max()});
  }
  void apply(const Regular& c) {
    for (Term term : c.terms) narrow(term, column_range(c.transitions, 1, 3));
  }
  void apply(const Count& c) { narrow(c.total, {0, c.terms.size()}); }
  void apply(const Circuit& c) { narrow_to_indices(c.successors, c.successors.size()); }
  void apply(const SymmetricAllDifferent& c) { narrow_to_indices(c.terms, c.terms.size()); }
  void apply(const Inverse& c) {
    narrow_to_indices(c.forward, c.backward.size());
    narrow_to_indices(c.backward, c.forward.size());
  }
  template <class Other>
  void apply(const Other& /*bounds nothing*/) {}

  void narrow_to_indices(const Terms& terms, std::size_t count) {
    for (Term term : terms) narrow(term, {0, Wide{count} - 1});
  }

  static Range column_range(const std::vector<Value>& cells, std::size_t column, std::size_t step) {
    Range any = kNothing;
    for (std::size_t k = column; k < cells.size(); k += step) any.include({cells[k], cells[k]});
    return any;
  }

  std::vector<Range> ranges_;
  bool progress_ = true;
  bool empty_ = false;
};

}  // namespace

bool infer_bounds(const Problem& problem, std::span<const Constraint> implied,
                  std::vector<Domain>& domains, const Stop& stop) {
  if (std::all_of(domains.begin(), domains.end(), is_bounded)) return true;
  BoundFinder finder(domains);
  if (!finder.run(problem, implied, stop)) return false;
  for (VarId var = 0; var < domains.size(); ++var) {
    if (is_bounded(domains[var])) continue;
    const Range range = finder[Term::of(var)];
    domains[var].keep(Interval{saturate(range.lo), saturate(range.hi)});
    if (domains[var].empty()) return false;
  }
  return true;
}

Interval invented_bounds(const Domain& values) {
  Interval kept{-engine::kLimit, engine::kLimit};
  if (values.min() < kept.lo && values.max() > -kRoomy / 2) kept.lo = -kRoomy;
  if (values.max() > kept.hi && values.min() < kRoomy / 2) kept.hi = kRoomy;
  return kept;
}

bool invented_bounds_are_harmless(const Problem& problem, std::span<const Constraint> implied,
                                  std::optional<Value> best) {
  const Stop never;
  std::vector<Domain> domains;
  for (const Variable& variable : problem.variables) domains.push_back(variable.domain);
  BoundFinder finder(domains);
  if (best) {
    const Wide cost = problem.objective->maximize ? -Wide{*best} : *best;
    finder.narrow(problem.objective->cost(), {-kInfinite, cost - 1});
  }
  if (!finder.run(problem, implied, never) || !infer_bounds(problem, implied, domains, never))
    return true;
  for (VarId var = 0; var < domains.size(); ++var) {
    const Interval kept = invented_bounds(domains[var]);
    const Range range = finder[Term::of(var)];
    if (range.lo < kept.lo || range.hi > kept.hi) return false;
  }
  return true;
}

}  // namespace alldiff::model
