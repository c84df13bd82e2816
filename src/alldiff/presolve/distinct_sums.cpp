// Fifteen different positive values cannot sum to 119. This finds the terms of each sum that an
// alldifferent keeps apart, for propagators/all_different/sum.cpp to count with.

#include <algorithm>
#include <tuple>

#include "alldiff/presolve/presolve.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff::model {
namespace {

/// The least sum of k different values exceeds that of k equal ones by the number of their pairs.
/// A gain below this is not worth a propagator.
constexpr std::size_t kFewestPairs = 3;

/// Of the alldifferents that a variable is in, so many are considered.
constexpr std::size_t kMostMemberships = 16;

class SumGrouper {
 public:
  explicit SumGrouper(Presolved& presolved) : p_(presolved) {}

  void run() {
    p_.for_each_constraint([this](const Constraint& constraint) {
      std::visit([this](const auto& c) { note(c); }, constraint);
    });
    if (scopes_.empty()) return;
    memberships_.build(p_.images.size(), [this](auto put) {
      for (std::uint32_t k = 0; k < scopes_.size(); ++k) {
        for (Term stated : *scopes_[k].terms) {
          const Term term = p_.resolve(stated);
          if (!p_.fixed_value(term)) put(term.var, {k, term});
        }
      }
    });
    p_.for_each_constraint([this](const Constraint& constraint) {
      const auto* c = std::get_if<Linear>(&constraint);
      if (c != nullptr && c->relation != Relation::not_equal && c->terms.size() > 2) group(*c);
    });
  }

 private:
  struct Scope {
    const Terms* terms;
    bool has_stated_level = false;
  };
  struct Membership {
    std::uint32_t scope;
    Term term;
  };
  /// An item of the sum, as a multiple of a term of an alldifferent.
  struct Match {
    std::uint32_t scope;
    bool negative;
    std::size_t item;
    Term term;
  };

  void note(const AllDifferent& c) {
    if (c.except.empty()) scopes_.push_back({&c.terms, c.level.has_value()});
  }
  void note(const WeightedAllDifferent& c) { scopes_.push_back({&c.terms}); }
  void note(const SymmetricAllDifferent& c) { scopes_.push_back({&c.terms}); }
  void note(const Circuit& c) { scopes_.push_back({&c.successors}); }
  void note(const Inverse& c) { scopes_.insert(scopes_.end(), {{&c.forward}, {&c.backward}}); }
  void note(const auto& /*other*/) {}

  /// The matches of each alldifferent and sign, the most numerous first.
  std::vector<std::span<const Match>> find_candidates() {
    matches_.clear();
    for (std::size_t i = 0; i < sum_.items.size(); ++i) {
      const auto [var, coefficient] = sum_.items[i];
      const std::span<const Membership> all = memberships_[var];
      for (const auto& [scope, term] : all.first(std::min(all.size(), kMostMemberships)))
        matches_.push_back({scope, (coefficient < 0) != term.negated, i, term});
    }
    const auto kind = [](const Match& match) { return std::pair(match.scope, match.negative); };
    std::ranges::stable_sort(matches_, {}, kind);
    std::vector<std::span<const Match>> candidates;
    for (std::size_t first = 0, end = 0; first < matches_.size(); first = end) {
      while (end < matches_.size() && kind(matches_[end]) == kind(matches_[first])) ++end;
      if (end - first > 1) candidates.emplace_back(&matches_[first], end - first);
    }
    std::ranges::stable_sort(candidates, std::greater{}, [](auto span) { return span.size(); });
    return candidates;
  }

  void group(const Linear& c) {
    constexpr Wide kLargestConstant = Wide{1} << 100;
    sum_.assign(p_, c);
    const std::vector<std::span<const Match>> candidates = find_candidates();
    const auto is_extreme = [](LinearForm::Item item) { return item.coefficient == kMinValue; };
    if (candidates.empty() || std::ranges::any_of(sum_.items, is_extreme)) return;

    DistinctSum found{{{}, {}, c.relation, 0, c.condition}, {}};
    Wide constant = sum_.constant;
    std::vector<bool> placed(sum_.items.size());
    const auto place = [&](std::size_t item, Term term) {
      placed[item] = true;
      found.sum.terms.push_back(term);
      found.sum.coefficients.push_back(sum_.items[item].coefficient * term.sign());
      if (magnitude(constant) < kLargestConstant)
        constant += Wide{found.sum.coefficients.back()} * term.offset;
    };
    std::size_t pairs = 0;
    for (const std::span<const Match> candidate : candidates) {
      const auto is_free = [&](const Match& match) { return !placed[match.item]; };
      if (std::ranges::count_if(candidate, is_free) < 2) continue;
      std::size_t size = 0;
      for (const Match& match : candidate) {
        if (!is_free(match)) continue;
        place(match.item, match.term);
        pairs += size++;
      }
      found.group_ends.push_back(found.sum.terms.size());
      found.has_stated_level |= scopes_[candidate.front().scope].has_stated_level;
    }
    for (std::size_t i = 0; i < placed.size(); ++i) {
      if (!placed[i]) place(i, Term::of(sum_.items[i].var));
    }
    if (pairs < kFewestPairs || !fits_value(constant)) return;
    found.sum.constant = static_cast<Value>(constant);
    p_.distinct_sums.push_back(std::move(found));
  }

  Presolved& p_;
  std::vector<Scope> scopes_;
  Groups<Membership> memberships_;  // by variable
  LinearForm sum_;
  std::vector<Match> matches_;
};

}  // namespace

void find_distinct_sums(Presolved& presolved) { SumGrouper(presolved).run(); }

}  // namespace alldiff::model
