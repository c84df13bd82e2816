#pragma once

#include <deque>
#include <string>

#include "alldiff/flatzinc/expression.hpp"
#include "alldiff/flatzinc/real_sums.hpp"

namespace alldiff::flatzinc {

/// The float variables and constraints of a file. The solver has no floats, so each variable must
/// turn out to be a function of integers. What defines it may come anywhere, so all constraints
/// wait for `resolve`. Their terms are of Type::real.
class Floats {
 public:
  using Function = std::function<RealSum(RealEncoder&, std::span<const RealSum>)>;

  Floats(model::Problem& problem, const Lexer& lexer, const Stop& stop)
      : problem_(problem), encoder_(problem), lexer_(lexer), stop_(stop) {}

  /// `defined` if the compiler says that some constraint computes it. Every name and `place` is a
  /// part of the lexer's text.
  [[nodiscard]] model::Term add_variable(std::string_view name, bool defined);
  /// Offers the model's own name for a variable that the compiler named.
  void suggest_name(model::Term variable, const std::string& name);
  void restrict(model::Term term, std::vector<RealRange> ranges, std::string_view place);

  /// Compares the weighted sum of the terms with 0.
  void add_comparison(std::vector<double> weights, model::Terms terms, Comparison comparison,
                      model::Condition condition, std::string_view place);
  void add_function(model::Terms arguments, Function function, model::Term result,
                    std::string_view place);

  /// States all constraints in the problem. Refuses a variable that none defines.
  void resolve();

  /// After `resolve`: the float as an integer. The first call for a variable settles its factor.
  [[nodiscard]] ScaledTerm scaled(model::Term term, api::Room room, std::string_view place);
  [[nodiscard]] double rounding() const { return encoder_.rounding(); }

 private:
  struct Variable {
    std::string_view place;
    bool defined = false;
    std::string model_name{};
    std::optional<RealSum> value{};
    std::optional<ScaledTerm> scaled{};
    std::vector<std::size_t> rules{};  // that wait for its value
  };

  /// A function if it has one, and else a comparison.
  struct Rule {
    std::string_view place;
    model::Terms terms;
    std::vector<double> weights{};
    Comparison comparison = Comparison::equal;
    model::Condition condition{};
    Function function{};
    model::Term result{};
    std::size_t unknown = 0;  // variables among the terms that have no value yet
    bool applied = false;

    /// An equation can give the value of its last unknown.
    [[nodiscard]] bool is_ready() const {
      return unknown == 0 ||
             (unknown == 1 && !function && comparison == Comparison::equal && condition.always());
    }
  };

  struct Restriction {
    std::string_view place;
    model::Term term;
    std::vector<RealRange> ranges;
  };

  void add_rule(Rule rule);
  void apply(Rule& rule);
  void apply(const Restriction& restriction);
  void define(model::Term variable, RealSum value);
  [[nodiscard]] bool is_known(model::Term term) const;
  [[nodiscard]] RealSum value_of(model::Term term) const;
  void refuse_free_variables() const;
  template <class Action>
  void blaming(std::string_view place, Action action);

  model::Problem& problem_;
  RealEncoder encoder_;
  const Lexer& lexer_;
  const Stop& stop_;
  std::vector<Variable> variables_;
  std::vector<Rule> rules_;
  std::vector<Restriction> restrictions_;
  std::deque<std::size_t> ready_;
};

}  // namespace alldiff::flatzinc
