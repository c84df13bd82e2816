// Bounds reasoning takes one equation at a time, so it cannot solve a + b = 30, 2a + 4b = 74 over
// the integers, nor see that a system has no integer solution. Gauss-Jordan elimination can.

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>

#include "alldiff/presolve/presolve.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff::model {
namespace {

/// Coefficients read or written, before elimination stops with what it has.
constexpr std::size_t kMostWork = 1 << 21;

/// Rows stay within this, which keeps their sums within 128 bits on any domain.
constexpr Wide kLargestNumber = Wide{1} << 40;

class Eliminator {
 public:
  explicit Eliminator(Presolved& presolved) : p_(presolved), unknown_(presolved.images.size()) {}

  void run() {
    for (VarId var = 0; var < unknown_.size(); ++var) unknown_[var] = p_.is_huge(Term::of(var));
    if (std::ranges::count(unknown_, true) < 2) return;
    const auto is_huge = [this](Term term) { return p_.is_huge(term); };
    bool must_differ = false;
    p_.for_each_constraint([&](const Constraint& constraint) {
      if (const auto* c = std::get_if<AllDifferent>(&constraint))
        must_differ |= std::ranges::any_of(c->terms, is_huge);
      const auto* c = std::get_if<Linear>(&constraint);
      if (c != nullptr && c->relation == Relation::not_equal)
        must_differ |= std::ranges::any_of(c->terms, is_huge);
      if (c == nullptr || c->relation != Relation::equal || !c->condition.always()) return;
      if (std::ranges::none_of(c->terms, is_huge)) return;
      Row& row = rows_.emplace_back();
      row.form.assign(p_, *c);
      divide_by_gcd(row.form);
    });
    if (must_differ) Eliminator(*this).find_equal_variables();
    drop_definitions();
    std::size_t longest = 0;
    for (const Row& row : rows_) longest = std::max(longest, row.form.items.size());
    eliminate();
    for (const Row& row : rows_) {
      if (row.combined && row.form.items.size() <= longest) add(row.form);
    }
  }

 private:
  struct Row {
    LinearForm form;
    bool combined = false;
    bool dropped = false;
    VarId pivot = Term::kNoVar;
  };

  void add(const LinearForm& form) {
    const std::optional<Linear> linear = form.as(Relation::equal);
    if (linear && !form.items.empty()) p_.add_implied(*linear);
  }

  void eliminate() {
    for (std::size_t i = 0; i < rows_.size() && work_ < kMostWork && !p_.unsatisfiable; ++i)
      pivot_on(rows_[i]);
  }

  /// With all rows eliminated, x = y + c is a row, or the difference of two that agree but for
  /// their pivots.
  void find_equal_variables() {
    eliminate();
    std::map<std::vector<std::pair<VarId, Wide>>, std::pair<const Row*, Wide>> by_rest;
    for (const Row& row : rows_) {
      if (row.combined && is_difference(row.form)) add(row.form);
      if (row.pivot == Term::kNoVar || row.form.items.size() < 2) continue;
      const auto& items = row.form.items;
      const Wide sign = items[items[0].var == row.pivot ? 1 : 0].coefficient < 0 ? -1 : 1;
      std::vector<std::pair<VarId, Wide>> rest;
      for (const auto& [var, coefficient] : items) {
        if (var != row.pivot) rest.emplace_back(var, sign * coefficient);
      }
      const auto [twin, is_new] = by_rest.try_emplace(std::move(rest), &row, sign);
      if (is_new) continue;
      const std::optional<LinearForm> difference =
          combination(sign, row.form, -twin->second.second, twin->second.first->form);
      if (difference && is_difference(*difference)) add(*difference);
    }
  }

  /// Propagation deals with a row that has one unknown, which it then determines, and with a row
  /// that has an unknown to itself. Most models have no others.
  void drop_definitions() {
    Groups<std::uint32_t> rows_of;
    rows_of.build(unknown_.size(), [this](auto put) {
      for (std::uint32_t r = 0; r < rows_.size(); ++r) {
        for (LinearForm::Item item : rows_[r].form.items) {
          if (unknown_[item.var]) put(item.var, r);
        }
      }
    });
    std::vector<std::size_t> uses(unknown_.size());
    for (VarId var = 0; var < uses.size(); ++var) uses[var] = rows_of[var].size();
    std::deque<std::uint32_t> pending(rows_.size());
    std::iota(pending.begin(), pending.end(), 0);
    std::vector<bool> is_pending(rows_.size(), true);
    for (std::size_t work = 0, step = 0; !pending.empty() && work < kMostWork;
         pending.pop_front()) {
      if (++step % kConstraintsPerStopCheck == 0) p_.check_stop();
      Row& row = rows_[pending.front()];
      is_pending[pending.front()] = false;
      if (step > rows_.size()) work += row.form.items.size();
      const auto is_unknown = [this](LinearForm::Item item) { return unknown_[item.var]; };
      const auto is_own = [&](LinearForm::Item item) {
        return is_unknown(item) && uses[item.var] == 1 &&
               (item.coefficient == 1 || item.coefficient == -1);
      };
      if (row.dropped) continue;
      const bool determines = std::ranges::count_if(row.form.items, is_unknown) <= 1;
      row.dropped = determines || std::ranges::any_of(row.form.items, is_own);
      for (LinearForm::Item item : row.form.items) {
        if (!row.dropped || !is_unknown(item) || (--uses[item.var] > 1 && !determines)) continue;
        unknown_[item.var] = !determines;
        for (std::uint32_t other : rows_of[item.var]) {
          if (!is_pending[other]) pending.push_back(other);
          is_pending[other] = true;
        }
      }
    }
    std::erase_if(rows_, [](const Row& row) { return row.dropped; });
  }

  void divide_by_gcd(LinearForm& form) {
    std::uint64_t divisor = 0;
    for (LinearForm::Item item : form.items)
      divisor = std::gcd(divisor, static_cast<std::uint64_t>(magnitude(Wide{item.coefficient})));
    p_.unsatisfiable |= divisor == 0 ? form.constant != 0 : form.constant % divisor != 0;
    if (divisor <= 1) return;
    for (LinearForm::Item& item : form.items)
      item.coefficient = static_cast<Value>(Wide{item.coefficient} / divisor);
    form.constant /= divisor;
  }

  /// Removes the row's unknown with the smallest coefficient from all other rows.
  void pivot_on(Row& own) {
    p_.check_stop();
    const auto size = [this](LinearForm::Item item) {
      return unknown_[item.var] ? magnitude(Wide{item.coefficient}) : kLargestNumber;
    };
    const auto pivot = std::ranges::min_element(own.form.items, {}, size);
    if (pivot == own.form.items.end() || size(*pivot) >= kLargestNumber) return;
    own.pivot = pivot->var;
    work_ += rows_.size();
    for (Row& row : rows_) {
      const auto found =
          std::ranges::lower_bound(row.form.items, pivot->var, {}, &LinearForm::Item::var);
      if (&row == &own || found == row.form.items.end() || found->var != pivot->var ||
          work_ > kMostWork)
        continue;
      if (std::optional<LinearForm> sum =
              combination(pivot->coefficient, row.form, -Wide{found->coefficient}, own.form)) {
        divide_by_gcd(*sum);
        row.form = std::move(*sum);
        row.combined = true;
      }
    }
  }

  /// a f + b g, unless its numbers are too large.
  std::optional<LinearForm> combination(Wide a, const LinearForm& f, Wide b, const LinearForm& g) {
    work_ += f.items.size() + g.items.size();
    if (magnitude(b) > kLargestNumber || !fits_value(f.constant) || !fits_value(g.constant))
      return std::nullopt;
    LinearForm sum{{}, a * f.constant + b * g.constant};
    auto x = f.items.begin();
    auto y = g.items.begin();
    while (x != f.items.end() || y != g.items.end()) {
      const VarId var = std::min(x == f.items.end() ? Term::kNoVar : x->var,
                                 y == g.items.end() ? Term::kNoVar : y->var);
      Wide coefficient = 0;
      if (x != f.items.end() && x->var == var) coefficient += a * (x++)->coefficient;
      if (y != g.items.end() && y->var == var) coefficient += b * (y++)->coefficient;
      if (magnitude(coefficient) > kLargestNumber) return std::nullopt;
      if (coefficient != 0) sum.items.push_back({var, static_cast<Value>(coefficient)});
    }
    return sum;
  }

  Presolved& p_;
  std::vector<bool> unknown_;  // by variable: huge, and not determined by the others
  std::vector<Row> rows_;
  std::size_t work_ = 0;
};

}  // namespace

void combine_equations(Presolved& presolved) { Eliminator(presolved).run(); }

}  // namespace alldiff::model
