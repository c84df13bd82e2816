// Counts of different values among the same terms say more together: 19 people do not fit six slots
// of three. They become an alldifferent or a cardinality, or if their totals are variables a flow.

#include <algorithm>

#include "alldiff/presolve/lines.hpp"
#include "alldiff/presolve/presolve.hpp"
#include "alldiff/presolve/tallies.hpp"

namespace alldiff::model {
namespace {

/// The propagators of counts keep a bit for each pair of a term and a value.
constexpr std::size_t kMostPairs = std::size_t{1} << 28;

/// The values that at least one of some terms can take, and those that at least two can.
struct Reach {
  Domain once, twice;

  Reach(const Presolved& presolved, const Terms& terms) {
    std::vector<Interval> runs, overlaps;
    for (Term term : terms) {
      const Domain values = presolved.domain(term);
      runs.insert(runs.end(), values.runs().begin(), values.runs().end());
    }
    std::ranges::sort(runs, {}, &Interval::lo);
    for (Interval run : runs) {
      if (!once.empty()) overlaps.push_back({run.lo, std::min(run.hi, once.max())});
      once.append(run);
    }
    twice = Domain::of_runs(std::move(overlaps));
  }
};

class Joiner {
 public:
  explicit Joiner(Presolved& presolved) : p_(presolved) {}

  void join(const Census& census) {
    std::size_t cells = 0;
    bool has_only_limits = true, has_minimum = false;
    Interval maxima{kMaxValue, 0};
    values_.clear();
    for (const Tally* tally : census.tallies) {
      values_.push_back(tally->value);
      cells += tally->terms.size();
      has_only_limits &= tally->line != nullptr ? tally->line->ties.empty() && tally->strays.empty()
                                                : p_.fixed_value(tally->total).has_value();
      has_minimum |= tally->limits.lo > 0;
      maxima = {std::min(maxima.lo, tally->limits.hi), std::max(maxima.hi, tally->limits.hi)};
    }
    if (!are_long(values_.size(), cells)) return;
    p_.check_stop();

    const Reach reach(p_, census.terms);
    Domain free = Domain::of_values(values_).complement();
    free.keep(reach.twice);
    const bool is_permutation = free.empty() && reach.once.size() <= census.terms.size();
    const bool all_differ = maxima == Interval{1, 1};
    const bool says_more = !all_differ || (has_minimum && !is_permutation);
    const std::size_t pairs = census.terms.size() * values_.size();
    if (says_more && pairs > kMostPairs) return;

    if (all_differ && !(has_only_limits && says_more))
      p_.added.emplace_back(AllDifferent{census.terms, {}, std::move(free)});
    if (has_only_limits) {
      if (says_more) add_cardinality(census);
      for (const Tally* tally : census.tallies) replace(*tally);
      return;
    }
    // Counts over one list of terms share a propagator, which is worth repeating it for.
    const bool is_dense = pairs <= 4 * cells;
    JointCount joint{census.terms, values_, {}};
    for (const Tally* tally : census.tallies) {
      joint.totals.push_back(
          tally->line == nullptr
              ? tally->total
              : restate_as_count(*tally, is_dense ? census.terms : tally->terms));
    }
    add_sum_of_totals(joint);
    if (says_more) p_.joint_counts.push_back(std::move(joint));
  }

  [[nodiscard]] const std::vector<std::size_t>& replaced() const { return replaced_; }

 private:
  void replace(const Tally& tally) {
    if (tally.line == nullptr) return replaced_.push_back(tally.count);
    replaced_.insert(replaced_.end(), tally.line->sources.begin(), tally.line->sources.end());
  }

  void add_cardinality(const Census& census) {
    Cardinality c{census.terms, values_, {}};
    for (const Tally* tally : census.tallies) c.limits.push_back(tally->limits);
    p_.added.emplace_back(std::move(c));
  }

  /// Returns the total.
  Term restate_as_count(const Tally& tally, const Terms& terms) {
    replace(tally);
    const Term whole = total_of(*tally.line);
    const Term total = tally.strays.empty() ? whole : p_.add_variable(tally.limits);
    p_.added.emplace_back(Count{terms, tally.value, total});
    if (tally.strays.empty()) return total;
    Linear sum{{-1}, {whole, total}};
    for (Literal stray : tally.strays) sum.terms.push_back(term_of(p_, stray));
    sum.coefficients.resize(sum.terms.size(), 1);
    p_.added.emplace_back(std::move(sum));
    return total;
  }

  /// A term for the number of true cells, which bears all that the line says of it.
  Term total_of(const Line& line) {
    if (line.ties.size() == 1) {
      const Linear& tie = line.ties.front();
      const Wide weight = tie.coefficients[0];
      if (tie.relation == Relation::equal && magnitude(weight) == 1 &&
          magnitude(tie.coefficients[1]) == 1) {
        const Term total =
            (weight == tie.coefficients[1] ? -tie.terms[1] : tie.terms[1]) + weight * tie.constant;
        // Not by narrowing its domain, which could fix a literal that another line has.
        if (!line.limits.contains(p_.hull(total)))
          p_.added.emplace_back(Member{total, line.limits});
        return total;
      }
    }
    const Term total = p_.add_variable(line.limits);
    for (Linear tie : line.ties) {
      tie.terms[0] = total;
      p_.added.emplace_back(std::move(tie));
    }
    return total;
  }

  /// The flow leaves the totals alone. They add up to the terms, less any that take other values.
  void add_sum_of_totals(const JointCount& joint) {
    const Domain counted = Domain::of_values(joint.values);
    const Value most = std::ssize(joint.terms);
    const Value least =
        std::ranges::count_if(joint.terms, [&](Term x) { return !p_.domain(x).keep(counted); });
    const auto add = [&](Value sign, Relation relation, Value bound) {
      p_.added.emplace_back(Linear{std::vector<Value>(joint.totals.size(), sign),
                                   joint.totals,
                                   relation,
                                   sign * bound,
                                   {},
                                   Level::bounds});
    };
    add(1, least == most ? Relation::equal : Relation::at_most, most);
    if (0 < least && least < most) add(-1, Relation::at_most, least);
  }

  Presolved& p_;
  std::vector<Value> values_;  // of the census at hand
  std::vector<std::size_t> replaced_;
};

}  // namespace

void join_counts(Presolved& presolved) {
  const std::vector<Name> names = find_names(presolved);
  const std::vector<Line> lines =
      names.empty() ? std::vector<Line>() : find_lines(presolved, names);
  const std::vector<Tally> tallies = find_tallies(presolved, lines, names);
  Joiner joiner(presolved);
  for (const Census& census : find_censuses(presolved, tallies)) joiner.join(census);
  presolved.drop(joiner.replaced());
}

}  // namespace alldiff::model
