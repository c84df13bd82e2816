#include "alldiff/flatzinc/builder.hpp"

#include <algorithm>
#include <array>
#include <cstdio>

#include "alldiff/flatzinc/builtins.hpp"

namespace alldiff::flatzinc {

using model::Term;

Builder::Builder(Lexer& lexer, const Stop& stop)
    : lexer_(lexer),
      expressions_(lexer, stop),
      annotations_(lexer, expressions_, document_),
      floats_(document_.problem, lexer, stop) {
  document_.problem.shown.emplace();
}

void Builder::declare(Declaration declaration, std::optional<Expression> value) {
  model::Terms converted;
  if (value) {
    check_value(declaration, *value);
    if (declaration.type == Type::real && value->type == Type::integer) {
      converted = value->reals();
      value->term = value->real();
      value->terms = converted;
    }
    value->type = declaration.type;
    restrict(declaration, value->all_terms());
  } else {
    value = {declaration.type, false, new_variable(declaration)};
  }
  expressions_.define(declaration.name, *value);
  std::vector<Interval>& index_sets = declaration.notes.index_sets;
  if (declaration.notes.output) add_output(declaration.name, *value, index_sets);
  if (value->type == Type::real && value->is_array) {
    if (index_sets.empty()) index_sets.push_back({1, std::ssize(value->terms)});
    name_elements(declaration.name, value->terms, index_sets);
  }
}

void Builder::equate(std::string_view name, const Expression& value) {
  const Expression variable = expressions_.value_of(name);
  check_value({name, variable.type, true}, value);
  if (variable.type == Type::real) {
    floats_.add_comparison({1, -1}, {variable.term, value.real()}, Comparison::equal, {}, name);
  } else {
    document_.problem.constraints.emplace_back(model::Linear{{1, -1}, {variable.term, value.term}});
  }
}

Term Builder::new_variable(Declaration& declaration) {
  const AnnotationReader::OfDeclaration& notes = declaration.notes;
  if (declaration.type != Type::real) {
    return document_.problem.add_variable(std::move(declaration.domain),
                                          notes.introduced || notes.defined);
  }
  const Term variable = floats_.add_variable(declaration.name, notes.defined);
  if (!notes.array.empty()) floats_.suggest_name(variable, std::string(notes.array) + "[_]");
  restrict(declaration, {&variable, 1});
  return variable;
}

void Builder::check_value(const Declaration& declaration, const Expression& value) const {
  const std::string_view name = declaration.name;
  const bool fits = value.type == declaration.type || value.type == Type::unknown ||
                    (declaration.type == Type::real && value.is_real());
  if (!fits || value.is_array != declaration.length.has_value() ||
      (!declaration.variable && !value.is_constant())) {
    lexer_.fail(name, "the value of " + quoted(name) + " is not of its declared type");
  }
  if (value.is_array && declaration.length != value.terms.size()) {
    lexer_.fail(name, quoted(name) + " has " + std::to_string(value.terms.size()) +
                          " elements, which is not the size of its index set");
  }
}

void Builder::restrict(const Declaration& declaration, std::span<const Term> terms) {
  if (declaration.ranges) {
    for (Term term : terms) floats_.restrict(term, *declaration.ranges, declaration.name);
  } else if (declaration.type == Type::integer &&
             declaration.domain != Interval{kMinValue, kMaxValue}) {
    for (Term term : terms)
      document_.problem.constraints.emplace_back(model::Member{term, declaration.domain});
  }
}

void Builder::name_elements(std::string_view array, std::span<const Term> floats,
                            std::span<const Interval> index_sets) {
  if (is_compilers_name(array)) return;
  for (std::size_t place = 0; place < floats.size(); ++place) {
    if (!floats[place].is_constant())
      floats_.suggest_name(floats[place], element_name(std::string(array), index_sets, place));
  }
}

void Builder::add_output(std::string_view name, const Expression& value,
                         std::vector<Interval> index_sets) {
  if (value.type == Type::set) {
    lexer_.fail(name, "only numbers and Booleans can be output, which " + quoted(name) + " is not");
  }
  if (value.is_array == index_sets.empty()) {
    lexer_.fail(name, "output_var is for single variables and output_array for arrays");
  }
  const std::span<const Term> terms = value.all_terms();
  Wide places = 1;
  for (Interval indices : index_sets)
    places = std::min<Wide>(places * std::min<Wide>(indices.size(), kMaxValue), kMaxValue);
  if (places != std::ssize(terms)) {
    lexer_.fail(name, "the index sets of output_array do not match the size of " + quoted(name));
  }
  if (value.type == Type::real) float_outputs_.emplace_back(document_.outputs.size(), name);
  document_.outputs.push_back({std::string(name),
                               {terms.begin(), terms.end()},
                               std::move(index_sets),
                               value.type == Type::boolean});
}

void Builder::add_constraint(std::string_view name, std::span<const Expression> arguments,
                             std::optional<Level> level) {
  try {
    add_call({document_.problem, floats_, name, arguments, {}, level});
  } catch (const Error& error) {
    lexer_.fail(name, quoted(name) + ": " + error.what());
  }
}

void Builder::set_objective(std::string_view place, const Expression& objective, bool maximize) {
  if (objective.is_array || objective.type == Type::set)
    lexer_.fail(place, "the objective must be an integer or a float");
  if (objective.type == Type::real) float_objective_ = place;
  document_.problem.objective = {objective.term, maximize};
}

void Builder::refuse_set_variable(std::string_view place) const {
  lexer_.fail(place,
              "set variables are not supported in FlatZinc; "
              "compiling with this solver's MiniZinc library turns them into Booleans");
}

Document Builder::finish() {
  model::Problem& problem = document_.problem;
  floats_.resolve();
  const auto scale = [this](Term& term, api::Room room, std::string_view place) {
    const ScaledTerm scaled = floats_.scaled(term, room, place);
    term = scaled.term;
    return scaled.factor;
  };
  if (float_objective_ && problem.objective)
    document_.objective_factor =
        scale(problem.objective->term, api::kObjectiveRoom, *float_objective_);
  for (const auto& [number, name] : float_outputs_) {
    Output& output = document_.outputs[number];
    for (Term& term : output.terms) output.factors.push_back(scale(term, {}, name));
  }
  for (const Output& output : document_.outputs) {
    std::ranges::copy_if(output.terms, std::back_inserter(*problem.shown),
                         [](Term term) { return !term.is_constant(); });
  }
  if (floats_.rounding() > 0) {
    std::array<char, 32> amount{};
    std::snprintf(amount.data(), amount.size(), "%.1e", floats_.rounding());
    document_.warnings.push_back(std::string("floats are rounded: a sum may be off by up to ") +
                                 amount.data() + ", and sums that close may count as equal");
  }
  return std::move(document_);
}

}  // namespace alldiff::flatzinc
