#include "alldiff/flatzinc/builtins.hpp"

#include <unordered_map>

namespace alldiff::flatzinc {
namespace {

using model::Clause;
using model::Operator;
using model::Relation;
using model::Term;
using model::Terms;

Term minus(Term x) { return -x; }

template <Relation kRelation, Value kConstant = 0>
void compare(const Call& c) {
  c.add(model::Linear{{1, -1}, {c.term(0), c.term(1)}, kRelation, kConstant, c.condition, c.level});
}

template <Relation kRelation>
void linear(const Call& c) {
  c.require_same_length(0, 1);
  model::Linear sum{c.numbers(0), c.terms(1), kRelation, 0, c.condition, c.level};
  if (c.term(2).is_constant()) {
    sum.constant = c.number(2);
  } else {
    sum.coefficients.push_back(-1);
    sum.terms.push_back(c.term(2));
  }
  c.add(std::move(sum));
}

template <Operator kOperator>
void arithmetic(const Call& c) {
  c.add(model::Arithmetic{kOperator, c.term(0), c.term(c.arguments.size() - 2),
                          c.arguments.back().term});
}

void element(const Call& c) { c.add(model::Element{c.term(0) + -1, c.terms(1), c.term(2)}); }

void extremum(const Call& c, Terms terms, Term result) {
  if (terms.empty()) throw Error("the array is empty");
  c.add(model::Maximum{std::move(terms), result});
}

void disjunction(const Call& c, Terms literals) { c.add(Clause{std::move(literals), c.condition}); }

void conjunction(const Call& c, Terms literals) {
  if (!c.condition.reified) {
    for (Term literal : literals) c.add(Clause{{literal}, c.condition});
    return;
  }
  for (Term& literal : literals) literal = !literal;
  c.add(Clause{std::move(literals), {!c.condition.literal, true}});
}

void equivalence(const Call& c, Term a, Term b) {
  if (c.condition.always()) return c.add(model::Linear{{1, -1}, {a, b}});
  const Term holds = c.condition.literal;
  c.add(Clause{{!holds, !a, b}});
  c.add(Clause{{!holds, a, !b}});
  if (!c.condition.reified) return;
  c.add(Clause{{holds, a, b}});
  c.add(Clause{{holds, !a, !b}});
}

void exclusive_or(const Call& c) { equivalence(c, c.term(0), !c.term(1)); }

void clause(const Call& c) {
  Terms literals = c.terms(0);
  for (Term b : c.arguments[1].terms) literals.push_back(!b);
  disjunction(c, std::move(literals));
}

/// A last `!` marks those whose plain form takes the result as one more argument.
constexpr Predicate kBuiltins[] = {
    {"int_eq", "ii?", compare<Relation::equal>},
    {"int_ne", "ii?", compare<Relation::not_equal>},
    {"int_le", "ii?", compare<Relation::at_most>},
    {"int_lt", "ii?", compare<Relation::at_most, -1>},
    {"int_lin_eq", "AaI?", linear<Relation::equal>},
    {"int_lin_ne", "AaI?", linear<Relation::not_equal>},
    {"int_lin_le", "AaI?", linear<Relation::at_most>},
    {"int_plus", "iii",
     [](const Call& c) {
       c.add(model::Linear{
           {1, 1, -1}, {c.term(0), c.term(1), c.term(2)}, Relation::equal, 0, {}, c.level});
     }},
    {"int_abs", "ii", arithmetic<Operator::absolute>},
    {"int_times", "iii", arithmetic<Operator::times>},
    {"int_div", "iii", arithmetic<Operator::divide>},
    {"int_mod", "iii", arithmetic<Operator::modulo>},
    {"int_pow", "iii", arithmetic<Operator::power>},
    {"int_pow_fixed", "iIi", arithmetic<Operator::power>},
    {"int_max", "iii",
     [](const Call& c) {
       extremum(c, {c.term(0), c.term(1)}, c.term(2));
     }},
    {"int_min", "iii",
     [](const Call& c) {
       extremum(c, {-c.term(0), -c.term(1)}, -c.term(2));
     }},
    {"array_int_maximum", "ia", [](const Call& c) { extremum(c, c.terms(1), c.term(0)); }},
    {"array_int_minimum", "ia", [](const Call& c) { extremum(c, c.terms(1, minus), -c.term(0)); }},
    {"array_int_element", "iAi", element},
    {"array_var_int_element", "iai", element},
    {"array_bool_element", "iLb", element},
    {"array_var_bool_element", "ilb", element},
    {"set_in", "iS?",
     [](const Call& c) {
       c.add(model::Member{c.term(0), c.set(1), c.condition});
     }},
    {"bool2int", "bi", [](const Call& c) { equivalence(c, c.term(0), c.term(1)); }},
    {"bool_eq", "bb?", [](const Call& c) { equivalence(c, c.term(0), c.term(1)); }},
    {"bool_ne", "bb?", exclusive_or},
    {"bool_not", "bb?", exclusive_or},
    {"bool_xor", "bb!", exclusive_or},
    {"bool_le", "bb?",
     [](const Call& c) {
       disjunction(c, {!c.term(0), c.term(1)});
     }},
    {"bool_lt", "bb?",
     [](const Call& c) {
       conjunction(c, {!c.term(0), c.term(1)});
     }},
    {"bool_or", "bb!",
     [](const Call& c) {
       disjunction(c, {c.term(0), c.term(1)});
     }},
    {"bool_and", "bb!",
     [](const Call& c) {
       conjunction(c, {c.term(0), c.term(1)});
     }},
    {"array_bool_or", "l!", [](const Call& c) { disjunction(c, c.terms(0)); }},
    {"array_bool_and", "l!", [](const Call& c) { conjunction(c, c.terms(0)); }},
    {"array_bool_xor", "l", [](const Call& c) { c.add(model::Parity{c.terms(0)}); }},
    {"bool_clause", "ll?", clause},
    {"bool_lin_eq", "Ali?", linear<Relation::equal>},
    {"bool_lin_le", "Ali?", linear<Relation::at_most>},
};

const Predicate* find_predicate(std::string_view name) {
  static const auto by_name = [] {
    std::unordered_map<std::string_view, const Predicate*> all;
    for (const Predicate& predicate : kBuiltins) all[predicate.name] = &predicate;
    for (const Predicate& predicate : global_predicates()) all[predicate.name] = &predicate;
    for (const Predicate& predicate : float_predicates()) all[predicate.name] = &predicate;
    return all;
  }();
  const auto found = by_name.find(name);
  return found == by_name.end() ? nullptr : found->second;
}

void check_argument(const Expression& argument, char letter, std::size_t position) {
  const bool constant = letter < 'a';
  const char kind = constant ? static_cast<char>(letter - 'A' + 'a') : letter;
  const bool array = kind == 'a' || kind == 'l' || kind == 'r';
  const auto [type, type_name] = kind == 's'                  ? std::pair(Type::set, "set of int")
                                 : kind == 'b' || kind == 'l' ? std::pair(Type::boolean, "bool")
                                 : kind == 'f' || kind == 'r' ? std::pair(Type::real, "float")
                                                              : std::pair(Type::integer, "int");
  const bool fits = argument.type == type || argument.type == Type::unknown ||
                    (type == Type::real && argument.is_real());
  if (fits && argument.is_array == array && (!constant || argument.is_constant())) return;
  throw Error("argument " + std::to_string(position + 1) + " must be of type " +
              (array ? "array of " : "") + (constant ? "" : "var ") + type_name);
}

}  // namespace

void add_call(Call call) {
  const std::string_view name = call.name;
  const std::span<const Expression> arguments = call.arguments;
  const bool half = name.ends_with("_imp");
  const bool suffixed = half || name.ends_with("_reif");
  const Predicate* predicate = find_predicate(suffixed ? name.substr(0, name.rfind('_')) : name);
  const char last = predicate == nullptr ? ' ' : predicate->signature.back();
  const bool reifiable = last == '?' || last == '!';
  if (predicate == nullptr || (suffixed && !reifiable)) {
    throw Error(name.find("float") != std::string_view::npos
                    ? "this function of floats is not supported"
                    : "unknown predicate");
  }

  const std::size_t plain = predicate->signature.size() - (reifiable ? 1 : 0);
  const bool conditional = suffixed || (last == '!' && arguments.size() != plain);
  const std::size_t arity = plain + (conditional ? 1 : 0);
  if (arguments.size() != arity) {
    throw Error("takes " + std::to_string(arity) + (arity == 1 ? " argument" : " arguments") +
                ", not " + std::to_string(arguments.size()));
  }
  for (std::size_t i = 0; i < arity; ++i)
    check_argument(arguments[i], i < plain ? predicate->signature[i] : 'b', i);
  if (conditional) call.condition = {arguments.back().term, !half};
  call.arguments = arguments.first(plain);
  predicate->add(call);
}

}  // namespace alldiff::flatzinc
