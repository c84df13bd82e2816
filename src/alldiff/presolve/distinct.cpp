// Bounds say nothing of x != y until one of them is fixed. So where another constraint pushes the
// two together, search finds that out once for each value. These rules find it out once.

#include <algorithm>
#include <deque>
#include <map>

#include "alldiff/presolve/presolve.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff::model {
namespace {

/// Each pair of an equation's variables may add a constraint.
constexpr std::size_t kLongestEquation = 8;

/// A term's maxima are tried in pairs.
constexpr std::size_t kMostMaximaOfTerm = 8;

class Distinctness {
 public:
  explicit Distinctness(Presolved& presolved) : p_(presolved) {}

  void run() {
    p_.for_each_constraint([this](const Constraint& constraint) { collect(constraint); });
    if (sets_.empty()) return;
    memberships_.build(p_.images.size(), [this](auto put) {
      for (std::uint32_t set = 0; set < sets_.size(); ++set) {
        for (Term term : *sets_[set]) {
          if (!term.is_constant()) put(term.var, Membership{set, term});
        }
      }
    });
    for (std::size_t i = 0; i < p_.original.constraints.size(); ++i) {
      if (i % kConstraintsPerStopCheck == 0) p_.check_stop();
      if (const auto* c = std::get_if<Linear>(&p_.original.constraints[i])) strengthen(*c);
    }
    for (const Terms* terms : sets_) spread_extremes(*terms);
  }

 private:
  using Key = std::tuple<VarId, bool, Value>;
  static Key key(Term term) { return {term.var, term.negated, term.offset}; }
  static Term term_of(Key key) { return {std::get<0>(key), std::get<1>(key), std::get<2>(key)}; }

  struct Membership {
    std::uint32_t set;
    Term term;
  };

  [[nodiscard]] bool any_huge(const Terms& terms) const {
    return std::ranges::any_of(terms, [this](Term term) { return p_.is_huge(term); });
  }

  /// A stated level names a fixpoint, which is left as it is while that is affordable.
  void collect(const Constraint& constraint) {
    if (const auto* c = std::get_if<AllDifferent>(&constraint)) {
      if (c->except.empty() && (!c->level || any_huge(c->terms))) sets_.push_back(&c->terms);
    } else if (const auto* maximum = std::get_if<Maximum>(&constraint)) {
      for (Term term : maximum->terms) {
        if (!p_.is_huge(term)) continue;
        std::vector<Key>& maxima = above_[key(term)];
        const Key own = key(maximum->result);
        if (maxima.size() < kMostMaximaOfTerm && std::ranges::count(maxima, own) == 0)
          maxima.push_back(own);
      }
    } else if (const auto* linear = std::get_if<Linear>(&constraint)) {
      if (linear->relation != Relation::not_equal || !linear->condition.always() ||
          !any_huge(linear->terms))
        return;
      form_.assign(p_, *linear);
      if (!is_difference(form_)) return;
      const auto [x, a] = form_.items[0];
      const auto [y, b] = form_.items[1];
      const Wide shift = form_.constant / a;
      if (shift * a != form_.constant || !fits_value(shift)) return;
      sets_.push_back(
          &pairs_.emplace_back(Terms{Term::of(x), {y, a == b, static_cast<Value>(shift)}}));
    }
  }

  /// The values that a x + b y cannot have, because x and y are in one set.
  [[nodiscard]] std::vector<Wide> forbidden(LinearForm::Item first, LinearForm::Item second) const {
    std::vector<Wide> values;
    for (const Membership& x : memberships_[first.var]) {
      const Wide factor = Wide{first.coefficient} * x.term.sign();
      const std::span<const Membership> others = memberships_[second.var];
      auto other = std::ranges::lower_bound(others, x.set, {}, &Membership::set);
      for (; other != others.end() && other->set == x.set; ++other) {
        const Membership& y = *other;
        const Wide shift = Wide{y.term.offset} - x.term.offset;
        if (second.coefficient == -factor * y.term.sign() && fits_value(shift))
          values.push_back(factor * shift);
      }
    }
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
  }

  void add(const LinearForm& form, Relation relation, Term condition) {
    if (const std::optional<Linear> linear = form.as(relation, {condition}))
      p_.add_implied(*linear);
  }

  /// x <= y becomes x < y, and x + rest = y gives rest != 0.
  void strengthen(const Linear& c) {
    if (c.relation == Relation::not_equal || c.terms.size() > kLongestEquation) return;
    const bool is_order = c.relation == Relation::at_most;
    const bool is_plain = c.condition.always() && (is_order || (c.terms.size() == 3 && !c.level));
    if (!is_plain && !any_huge(c.terms)) return;
    form_.assign(p_, c);
    if (is_order && is_difference(form_)) {
      const Wide step = magnitude(Wide{form_.items[0].coefficient});
      form_.constant = floor_div(form_.constant, step) * step;
      const std::vector<Wide> values = forbidden(form_.items[0], form_.items[1]);
      if (!std::ranges::binary_search(values, form_.constant)) return;
      while (std::ranges::binary_search(values, form_.constant)) form_.constant -= step;
      return add(form_, Relation::at_most, c.condition.literal);
    }
    for (std::size_t i = 0; !is_order && i < form_.items.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (is_huge(i) && is_huge(j)) {
          exclude_equality(i, j, c.condition);
        } else if (is_plain && form_.items.size() == 3) {
          exclude_value(i, j);
        }
      }
    }
  }

  [[nodiscard]] bool is_huge(std::size_t i) const {
    return p_.is_huge(Term::of(form_.items[i].var));
  }

  /// In an equation of three variables, where it only makes a hole in the third.
  void exclude_value(std::size_t i, std::size_t j) {
    const LinearForm::Item third = form_.items[3 - i - j];
    for (Wide value : forbidden(form_.items[i], form_.items[j])) {
      const Wide v = (form_.constant - value) / third.coefficient;
      if (fits_value(v) && p_.contains(Term::of(third.var), static_cast<Value>(v)))
        add({{third}, form_.constant - value}, Relation::not_equal, Term::constant(1));
    }
  }

  void exclude_equality(std::size_t i, std::size_t j, Condition condition) {
    for (Wide value : forbidden(form_.items[i], form_.items[j])) {
      LinearForm rest{form_.items, form_.constant - value};
      for (std::size_t k : {i, j})
        rest.items.erase(rest.items.begin() + static_cast<std::ptrdiff_t>(k));
      p_.unsatisfiable |= rest.items.empty() && rest.constant == 0 && condition.always();
      if (!rest.items.empty() || rest.constant == 0)
        add(rest, Relation::not_equal, condition.literal);
    }
  }

  /// With k distinct terms between a minimum and a maximum, those are at least k - 1 apart.
  void spread_extremes(const Terms& terms) {
    std::map<std::pair<Key, Key>, Value> between;
    for (Term term : terms) {
      if (above_.empty() || !p_.is_huge(term) || term.offset == kMinValue) continue;
      for (Key high : maxima_over(term)) {
        for (Key low : maxima_over(-term)) ++between[{high, low}];
      }
    }
    for (const auto& [ends, count] : between) {
      if (count < 2) continue;
      p_.add_implied(Linear{
          {-1, -1}, {term_of(ends.first), term_of(ends.second)}, Relation::at_most, 1 - count});
    }
  }

  [[nodiscard]] std::span<const Key> maxima_over(Term term) const {
    const auto found = above_.find(key(term));
    return found == above_.end() ? std::span<const Key>() : found->second;
  }

  Presolved& p_;
  std::vector<const Terms*> sets_;  // of terms that all differ
  std::deque<Terms> pairs_;
  Groups<Membership> memberships_;         // by variable
  std::map<Key, std::vector<Key>> above_;  // by term: the maxima that it is in, each once
  LinearForm form_;
};

}  // namespace

void use_distinctness(Presolved& presolved) { Distinctness(presolved).run(); }

}  // namespace alldiff::model
