#pragma once

#include <span>
#include <variant>
#include <vector>

#include "alldiff/presolve/presolved.hpp"

namespace alldiff::model {

/// Which variables of a presolved problem are decisions, and which are computed from others.
///
/// A constraint defines a variable if it leaves that at most one value once its other variables
/// are fixed. No definition leads back to itself. Only variables that are their own image and have
/// more than one value take part.
class Definitions {
 public:
  /// A reified constraint defines its condition, an equation any one variable, a table any one
  /// column, and the others their result.
  using Rule =
      std::variant<std::monostate, const Linear*, const Clause*, const Member*, const Arithmetic*,
                   const Maximum*, const Element*, const Table*, const Count*>;

  /// A search that need not find every solution may be `eager`. It then also makes the compiler's
  /// condition true whenever the one constraint that it implies is, and lets an equation compute
  /// its widest variable even if that is placed.
  enum class Manner : std::uint8_t { exact, eager };

  explicit Definitions(const Presolved& presolved, Manner manner = Manner::exact);

  [[nodiscard]] const Rule& rule(VarId var) const { return rules_[var]; }
  [[nodiscard]] bool is_computed(VarId var) const { return rules_[var].index() != 0; }
  /// The other variables of its rule, each once.
  [[nodiscard]] std::span<const VarId> inputs(VarId var) const {
    return std::span(inputs_).subspan(input_ranges_[var].first, input_ranges_[var].second);
  }
  /// The computed variables, each after its inputs.
  [[nodiscard]] const std::vector<VarId>& order() const { return order_; }
  /// Whether it is a term of an alldifferent, a count or a constraint of their kind.
  [[nodiscard]] bool is_placed(VarId var) const { return placed_[var]; }

 private:
  friend class Definer;

  std::vector<Rule> rules_;
  std::vector<VarId> inputs_, order_;
  std::vector<std::pair<std::size_t, std::size_t>> input_ranges_;  // start and length
  std::vector<bool> placed_;
};

/// Calls `visit(terms)` for each list of terms whose values a constraint keeps apart or counts.
template <class Visit>
void for_each_placed_list(const Constraint& constraint, Visit visit) {
  if (const auto* c = std::get_if<AllDifferent>(&constraint)) visit(c->terms);
  if (const auto* c = std::get_if<WeightedAllDifferent>(&constraint)) visit(c->terms);
  if (const auto* c = std::get_if<SymmetricAllDifferent>(&constraint)) visit(c->terms);
  if (const auto* c = std::get_if<Cardinality>(&constraint)) visit(c->terms);
  if (const auto* c = std::get_if<Count>(&constraint)) visit(c->terms);
  if (const auto* c = std::get_if<Circuit>(&constraint)) visit(c->successors);
  if (const auto* c = std::get_if<Inverse>(&constraint)) {
    visit(c->forward);
    visit(c->backward);
  }
}

}  // namespace alldiff::model
