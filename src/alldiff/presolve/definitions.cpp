#include "alldiff/presolve/definitions.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "alldiff/model/fields.hpp"

namespace alldiff::model {
namespace {

/// Wider tables are not searched for a column that the others determine.
constexpr std::size_t kWidestFunctionTable = 3;

/// Whether no two rows differ in that column alone.
bool is_function(const Table& table, std::size_t column) {
  const std::size_t arity = table.terms.size();
  std::vector<std::array<Value, kWidestFunctionTable>> rows(table.tuples.size() / arity);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (std::size_t k = 0; k < arity; ++k)
      rows[r][k] = table.tuples[r * arity + (column + 1 + k) % arity];
  }
  std::sort(rows.begin(), rows.end());
  return std::adjacent_find(rows.begin(), rows.end(), [&](const auto& a, const auto& b) {
           return a != b && std::equal(a.begin(), a.begin() + (arity - 1), b.begin());
         }) == rows.end();
}

}  // namespace

/// Settles the variables one by one: as computed where a rule has no other variable left open, and
/// otherwise the one that looks most like a decision, as that.
class Definer {
 public:
  Definer(const Presolved& presolved, bool is_eager, Definitions& out)
      : p_(presolved), is_eager_(is_eager), out_(out), traits_(presolved.images.size()) {}

  void run() {
    for (VarId var = 0; var < p_.original.variables.size(); ++var)
      traits_[p_.resolve(Term::of(var)).var].own |= !p_.original.variables[var].introduced;
    if (p_.original.objective) cost_ = open_variable(p_.original.objective->term);
    p_.for_each_constraint([this](const Constraint& constraint) {
      for_each_placed_list(constraint, [this](const Terms& terms) {
        for (Term term : terms) {
          if (const VarId var = open_variable(term); var != Term::kNoVar) out_.placed_[var] = true;
        }
      });
      std::visit([this](const auto& c) { count_condition(c); }, constraint);
    });
    p_.for_each_constraint([this](const Constraint& constraint) {
      std::visit([this](const auto& c) { consider(c); }, constraint);
    });
    for (const Table& table : p_.lookup_tables) offer(table, table.terms.back());
    settle_all();
  }

 private:
  struct Traits {
    bool own = false;        // the modeller's, not the compiler's
    bool is_result = false;  // of a rule that can define no other variable
    bool settled = false;
    std::uint32_t conditions = 0;  // the constraints whose condition it is
    std::vector<std::uint32_t> candidates;
  };

  struct Candidate {
    Definitions::Rule rule;
    VarId result;  // none for an equation
    std::size_t first, size;
    std::size_t open;
  };

  [[nodiscard]] VarId open_variable(Term term) const {
    term = p_.resolve(term);
    return term.is_constant() || p_.domains[term.var].fixed() ? Term::kNoVar : term.var;
  }

  void consider(const auto& /*constraint*/) {}
  void consider(const Arithmetic& c) { offer(c, c.result); }
  void consider(const Maximum& c) { offer(c, c.result); }
  void consider(const Element& c) { offer(c, c.result); }
  void consider(const Count& c) { offer(c, c.total); }
  void consider(const Clause& c) { offer_condition(c); }
  void consider(const Member& c) { offer_condition(c); }
  void consider(const Linear& c) {
    if (c.condition.always() && c.relation == Relation::equal) return offer(c, std::nullopt);
    offer_condition(c);
  }
  void consider(const Table& c) {
    if (c.terms.size() < 2 || c.terms.size() > kWidestFunctionTable) return;
    for (std::size_t column = c.terms.size(); column-- > 0;) {
      const VarId var = open_variable(c.terms[column]);
      if (var != Term::kNoVar && !out_.placed_[var] && is_function(c, column))
        return offer(c, c.terms[column]);
    }
  }
  void offer_condition(const auto& c) {
    const VarId var = open_variable(c.condition.literal);
    if (var == Term::kNoVar) return;
    if (c.condition.reified || (is_eager_ && !traits_[var].own && traits_[var].conditions == 1))
      offer(c, c.condition.literal);
  }
  void count_condition(const auto& c) {
    if constexpr (requires { c.condition; }) {
      if (const VarId var = open_variable(c.condition.literal); var != Term::kNoVar)
        ++traits_[var].conditions;
    }
  }

  /// A variable that appears twice in a constraint is not defined by it.
  template <class Kind>
  void offer(const Kind& c, std::optional<Term> result) {
    const VarId defined = result ? open_variable(*result) : Term::kNoVar;
    if (result && defined == Term::kNoVar) return;
    mentioned_.clear();
    for_each_term(c, [this](Term term) {
      if (const VarId var = open_variable(term); var != Term::kNoVar) mentioned_.push_back(var);
    });
    if (std::count(mentioned_.begin(), mentioned_.end(), defined) > 1) return;
    std::sort(mentioned_.begin(), mentioned_.end());
    const auto end = std::unique(mentioned_.begin(), mentioned_.end());
    const auto size = static_cast<std::size_t>(end - mentioned_.begin());
    if (size < 2 || (!result && end != mentioned_.end())) return;
    if (result) traits_[defined].is_result = true;
    for (VarId var : std::span(mentioned_).first(size))
      traits_[var].candidates.push_back(static_cast<std::uint32_t>(candidates_.size()));
    candidates_.push_back({&c, defined, scopes_.size(), size, size});
    scopes_.insert(scopes_.end(), mentioned_.begin(), end);
  }

  [[nodiscard]] Wide span_of(VarId var) const { return p_.domains[var].hull().size(); }

  /// 0 for those that are decisions whatever an equation says.
  [[nodiscard]] int rank(VarId var) const {
    if (traits_[var].is_result || var == cost_) return 3;
    return !traits_[var].own ? 2 : out_.placed_[var] ? 0 : 1;
  }

  void settle_all() {
    std::vector<std::tuple<int, Wide, VarId>> ranked;
    for (VarId var = 0; var < traits_.size(); ++var) {
      if (!traits_[var].candidates.empty()) ranked.emplace_back(rank(var), span_of(var), var);
    }
    std::sort(ranked.begin(), ranked.end());
    for (const auto& [own_rank, span, var] : ranked) {
      if (var % kConstraintsPerStopCheck == 0) p_.check_stop();
      if (!traits_[var].settled) settle(var);
      while (!ready_.empty()) {
        const Candidate& candidate = candidates_[ready_.back()];
        ready_.pop_back();
        if (candidate.open == 1) apply(candidate);
      }
    }
  }

  void settle(VarId var) {
    traits_[var].settled = true;
    for (std::uint32_t k : traits_[var].candidates) {
      if (--candidates_[k].open == 1) ready_.push_back(k);
    }
  }

  void apply(const Candidate& candidate) {
    const auto scope = std::span(scopes_).subspan(candidate.first, candidate.size);
    const VarId last =
        *std::find_if(scope.begin(), scope.end(), [&](VarId var) { return !traits_[var].settled; });
    if (candidate.result == Term::kNoVar ? !is_total(last, candidate) : last != candidate.result)
      return;
    out_.rules_[last] = candidate.rule;
    out_.input_ranges_[last] = {out_.inputs_.size(), scope.size() - 1};
    std::remove_copy(scope.begin(), scope.end(), std::back_inserter(out_.inputs_), last);
    out_.order_.push_back(last);
    settle(last);
  }

  /// Whether an equation is there to compute that variable, and not to limit a sum of its like.
  [[nodiscard]] bool is_total(VarId var, const Candidate& equation) const {
    const Linear& c = *std::get<const Linear*>(equation.rule);
    for (std::size_t i = 0; i < c.terms.size(); ++i) {
      if (c.coefficients[i] == 0 && open_variable(c.terms[i]) == var) return false;
    }
    if (traits_[var].is_result || (rank(var) == 0 && !is_eager_)) return false;
    const auto scope = std::span(scopes_).subspan(equation.first, equation.size);
    return rank(var) > 1 || (rank(var) == 1 && scope.size() == 2) ||
           std::ranges::all_of(
               scope, [&](VarId other) { return other == var || span_of(other) < span_of(var); });
  }

  const Presolved& p_;
  bool is_eager_;
  Definitions& out_;
  VarId cost_ = Term::kNoVar;
  std::vector<Traits> traits_;
  std::vector<Candidate> candidates_;
  std::vector<VarId> scopes_, mentioned_;
  std::vector<std::uint32_t> ready_;
};

Definitions::Definitions(const Presolved& presolved, Manner manner)
    : rules_(presolved.images.size()),
      input_ranges_(presolved.images.size()),
      placed_(presolved.images.size()) {
  Definer(presolved, manner == Manner::eager, *this).run();
}

}  // namespace alldiff::model
