// The builtins over floats.

#include <cmath>

#include "alldiff/flatzinc/call.hpp"

namespace alldiff::flatzinc {
namespace {

using model::Term;
using model::Terms;
using Sums = std::span<const RealSum>;

void relate(const Call& c, std::vector<double> weights, Terms terms, Comparison comparison) {
  c.floats.add_comparison(std::move(weights), std::move(terms), comparison, c.condition, c.name);
}

void compute(const Call& c, Terms arguments, std::size_t result, Floats::Function function) {
  c.floats.add_function(std::move(arguments), std::move(function), c.real(result), c.name);
}

template <Comparison kComparison>
void compare_floats(const Call& c) {
  relate(c, {1, -1}, {c.real(0), c.real(1)}, kComparison);
}

template <Comparison kComparison>
void float_linear(const Call& c) {
  c.require_same_length(0, 1);
  std::vector<double> weights;
  for (Term weight : c.reals(0)) weights.push_back(real_value(weight));
  weights.push_back(-1);
  Terms terms = c.reals(1);
  terms.push_back(c.real(2));
  relate(c, std::move(weights), std::move(terms), kComparison);
}

void float_element(const Call& c) {
  compute(c, c.reals(1), 2,
          [index = c.term(0) + -1](RealEncoder& e, Sums x) { return e.element(index, x); });
}

RealSum greatest(RealEncoder& encoder, Sums sums) { return encoder.maximum(sums); }

RealSum least(RealEncoder& encoder, Sums sums) {
  std::vector<RealSum> opposites;
  for (const RealSum& sum : sums) opposites.push_back(sum.times({-1}));
  return encoder.maximum(opposites).times({-1});
}

RealSum absolute(RealEncoder& encoder, Sums x) {
  return encoder.maximum(std::array{x[0], x[0].times({-1})});
}

RealSum product(RealEncoder& encoder, Sums x) { return encoder.product(x[0], x[1]); }

RealSum quotient(RealEncoder& encoder, Sums x) {
  return encoder.product(x[0], encoder.tabulate(x[1], [](long double v) { return 1 / v; }));
}

RealSum power(RealEncoder& encoder, Sums x) {
  const long double base = x[0].constant.value, exponent = x[1].constant.value;
  if (x[0].parts.empty())
    return encoder.tabulate(x[1], [=](long double v) { return std::pow(base, v); });
  if (!x[1].parts.empty()) throw Error("the base or the exponent must be a constant");
  if (exponent == 2) return encoder.product(x[0], x[0]);
  return encoder.tabulate(x[0], [=](long double v) { return std::pow(v, exponent); });
}

template <RealSum (*kFunction)(RealEncoder&, Sums)>
void binary(const Call& c) {
  compute(c, {c.real(0), c.real(1)}, 2, kFunction);
}

template <long double (*kFunction)(long double)>
void tabulated(const Call& c) {
  compute(c, {c.real(0)}, 1, [](RealEncoder& e, Sums x) { return e.tabulate(x[0], kFunction); });
}

constexpr Predicate kFloatBuiltins[] = {
    {"int2float", "if",
     [](const Call& c) {
       compute(c, {}, 1, [x = c.term(0)](RealEncoder&, Sums) { return RealSum::of(x); });
     }},
    {"float_eq", "ff?", compare_floats<Comparison::equal>},
    {"float_ne", "ff?", compare_floats<Comparison::not_equal>},
    {"float_le", "ff?", compare_floats<Comparison::at_most>},
    {"float_lt", "ff?", compare_floats<Comparison::less>},
    {"float_lin_eq", "RrF?", float_linear<Comparison::equal>},
    {"float_lin_ne", "RrF?", float_linear<Comparison::not_equal>},
    {"float_lin_le", "RrF?", float_linear<Comparison::at_most>},
    {"float_lin_lt", "RrF?", float_linear<Comparison::less>},
    {"float_plus", "fff",
     [](const Call& c) {
       relate(c, {1, 1, -1}, {c.real(0), c.real(1), c.real(2)}, Comparison::equal);
     }},
    {"array_float_element", "iRf", float_element},
    {"array_var_float_element", "irf", float_element},
    {"array_float_maximum", "fr", [](const Call& c) { compute(c, c.reals(1), 0, greatest); }},
    {"array_float_minimum", "fr", [](const Call& c) { compute(c, c.reals(1), 0, least); }},
    {"float_max", "fff", binary<greatest>},
    {"float_min", "fff", binary<least>},
    {"float_abs", "ff", [](const Call& c) { compute(c, {c.real(0)}, 1, absolute); }},
    {"float_times", "fff", binary<product>},
    {"float_div", "fff", binary<quotient>},
    {"float_pow", "fff", binary<power>},
    {"float_sqrt", "ff", tabulated<sqrtl>},
    {"float_exp", "ff", tabulated<expl>},
    {"float_ln", "ff", tabulated<logl>},
    {"float_log2", "ff", tabulated<log2l>},
    {"float_log10", "ff", tabulated<log10l>},
};

}  // namespace

std::span<const Predicate> float_predicates() { return kFloatBuiltins; }

}  // namespace alldiff::flatzinc
