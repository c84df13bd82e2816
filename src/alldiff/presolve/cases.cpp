#include "alldiff/presolve/cases.hpp"

#include <algorithm>
#include <map>

namespace alldiff::model {
namespace {

/// Those for the pairs of 100 terms.
constexpr std::size_t kMostTests = 10'000;
constexpr std::size_t kMostWastedTests = 10 * kMostTests;

/// A clause can list this many excepted values, or earlier places of a word.
constexpr std::size_t kMostListed = 64;

constexpr std::size_t kMostTasksInThrees = 12;

class CaseFinder {
 public:
  explicit CaseFinder(const Presolved& presolved) : p_(presolved) {}

  Cases run() {
    p_.for_each_constraint([this](const Constraint& constraint) {
      const std::size_t tests = cases_.tests.size();
      const std::size_t clauses = cases_.clauses.size();
      if (wasted_ < kMostWastedTests) std::visit([this](const auto& c) { add(c); }, constraint);
      if (!is_full()) return;
      wasted_ += cases_.tests.size() - tests;
      cases_.tests.resize(tests);
      cases_.clauses.resize(clauses);
    });
    return std::move(cases_);
  }

 private:
  using Equalities = Cases::Equalities;

  [[nodiscard]] bool is_full() const { return cases_.tests.size() > kMostTests; }

  std::uint32_t test(const Linear& at_most) {
    cases_.tests.emplace_back().assign(p_, at_most);
    return static_cast<std::uint32_t>(cases_.tests.size() - 1);
  }
  std::uint32_t test_less(Term x, Term y) { return test({{1, -1}, {x, y}, Relation::at_most, -1}); }

  void add(const Linear& c) {
    const bool negated = c.relation == Relation::equal && c.condition.reified;
    if (c.relation != Relation::not_equal && !negated) return;
    if (std::ranges::count_if(c.terms, [this](Term term) { return p_.is_huge(term); }) < 2) return;
    const std::uint32_t at_most = test(c);
    const std::uint32_t below = test(c);
    --cases_.tests[below].constant;
    cases_.clauses.push_back({{below}, {at_most}, {{c.condition.literal, negated ? 1 : 0}}});
  }

  /// `excuses(i)` lists what allows term i to equal another.
  template <class Excuses>
  void add_pairs(const Terms& terms, Excuses excuses) {
    std::vector<std::size_t> huge;
    for (std::size_t i = 0; i < terms.size() && !is_full(); ++i) {
      if (!p_.is_huge(terms[i])) continue;
      for (std::size_t j : huge) {
        Equalities equal = excuses(i);
        std::ranges::copy(excuses(j), std::back_inserter(equal));
        cases_.clauses.push_back(
            {{test_less(terms[j], terms[i]), test_less(terms[i], terms[j])}, {}, std::move(equal)});
      }
      huge.push_back(i);
    }
  }

  void add(const AllDifferent& c) {
    if (c.except.size() > kMostListed) return;
    add_pairs(c.terms, [&](std::size_t i) {
      Equalities equal;
      for (Value v : c.except.values()) {
        equal.emplace_back(c.terms[i], v);
      }
      return equal;
    });
  }

  void add(const DynamicAllDifferent& c) {
    add_pairs(c.terms, [&](std::size_t i) { return Equalities{{c.present[i], 0}}; });
  }

  void add(const Maximum& c) {
    if (!p_.is_huge(c.result) || c.terms.size() < 2) return;
    Cases::Clause reached;
    for (Term term : c.terms) reached.passed.push_back(test({{1, -1}, {c.result, term}}));
    cases_.clauses.push_back(std::move(reached));
  }

  void add(const Arithmetic& c) {
    if (c.op == Operator::absolute && p_.is_huge(c.left)) add(Maximum{{c.left, -c.left}, c.result});
  }

  /// Tasks that overlap in pairs all run at some one time. So of any few tasks, one is over before
  /// another starts, or they fit side by side.
  void add(const Cumulative& c) {
    std::vector<std::size_t> huge;
    for (std::size_t i = 0; i < c.starts.size(); ++i) {
      if (p_.is_huge(c.starts[i])) huge.push_back(i);
    }
    std::map<std::pair<std::size_t, std::size_t>, std::uint32_t> orders;
    const auto add_group = [&](std::initializer_list<std::size_t> group) {
      Cases::Clause clause;
      Linear fit{{-1}, {c.capacity}};
      for (std::size_t a : group) {
        fit.coefficients.push_back(1);
        fit.terms.push_back(c.demands[a]);
        clause.equal.emplace_back(c.durations[a], 0);
        for (std::size_t b : group) {
          if (a == b) continue;
          const auto [order, is_new] = orders.try_emplace({a, b});
          if (is_new)
            order->second = test({{1, 1, -1}, {c.starts[a], c.durations[a], c.starts[b]}});
          clause.passed.push_back(order->second);
        }
      }
      clause.passed.push_back(test(fit));
      cases_.clauses.push_back(std::move(clause));
    };
    for (std::size_t i = 0; i < huge.size() && !is_full(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        add_group({huge[j], huge[i]});
        for (std::size_t k = 0; k < j && huge.size() <= kMostTasksInThrees; ++k)
          add_group({huge[k], huge[j], huge[i]});
      }
    }
  }

  /// Left may be greater at a place only if it is less at an earlier one.
  void add(const Lex& c) {
    const std::size_t length = std::min(c.left.size(), c.right.size());
    if (length > kMostListed ||
        std::ranges::none_of(c.left, [this](Term x) { return p_.is_huge(x); }))
      return;
    std::vector<std::uint32_t> less;
    for (std::size_t i = 0; i < length; ++i) {
      cases_.clauses.push_back({less, {test_less(c.right[i], c.left[i])}});
      less.push_back(test_less(c.left[i], c.right[i]));
    }
    if (c.left.size() == c.right.size() ? c.strict : c.left.size() > length)
      cases_.clauses.push_back({less});
  }

  template <class Other>
  void add(const Other& /*hides no choice*/) {}

  const Presolved& p_;
  Cases cases_;
  std::size_t wasted_ = 0;  // tests made for constraints that had too many
};

}  // namespace

Cases find_cases(const Presolved& presolved) { return CaseFinder(presolved).run(); }

}  // namespace alldiff::model
