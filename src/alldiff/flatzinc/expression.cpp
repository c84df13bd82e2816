#include "alldiff/flatzinc/expression.hpp"

#include <utility>

namespace alldiff::flatzinc {
namespace {

using model::Term;

std::uint32_t hash_of(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
}

}  // namespace

Expression ExpressionReader::read() {
  if (!lexer_.accept("[")) return read_scalar();
  if (temporaries_used_ == temporary_arrays_.size()) temporary_arrays_.emplace_back();
  model::Terms& terms = temporary_arrays_[temporaries_used_++];
  terms.clear();
  Type type = Type::unknown;
  while (!lexer_.sees("]")) {
    tick();
    const std::string_view place = lexer_.peek().text;
    const Expression element = read_scalar();
    if (element.is_array) lexer_.fail(place, "an array cannot hold the array " + quoted(place));
    if (type != Type::unknown && type != element.type) {
      lexer_.fail(place, quoted(place) + " differs in type from the rest of its array");
    }
    type = element.type;
    terms.push_back(element.term);
    if (!lexer_.accept(",")) break;
  }
  lexer_.expect("]");
  return {type, true, {}, terms};
}

Expression ExpressionReader::read_scalar() {
  switch (lexer_.peek().kind) {
    case Token::Kind::name:
      return read_named();
    case Token::Kind::integer: {
      const Value first = lexer_.take().integer;
      if (!lexer_.accept("..")) return {Type::integer, false, Term::constant(first)};
      const Value last = lexer_.expect(Token::Kind::integer, "an integer").integer;
      return {Type::set, false, {}, {}, &temporary_sets_.emplace_back(Interval{first, last})};
    }
    case Token::Kind::real:
      lexer_.take();
      if (lexer_.accept("..")) lexer_.expect(Token::Kind::real, "a float");
      return {Type::real};
    default:
      if (!lexer_.sees("{")) lexer_.fail_expecting("a value or a name");
      return {Type::set, false, {}, {}, &temporary_sets_.emplace_back(read_set())};
  }
}

Expression ExpressionReader::read_named() {
  const std::string_view name = lexer_.take().text;
  if (name == "true" || name == "false")
    return {Type::boolean, false, Term::constant(name == "true")};
  const std::uint32_t found = slots_[slot_of(name)].symbol;
  if (found == 0) lexer_.fail(name, quoted(name) + " is not declared");
  const Symbol& symbol = symbols_[found - 1];
  if (!symbol.is_array) {
    return {symbol.type,
            false,
            symbol.term,
            {},
            symbol.type == Type::set ? &sets_[symbol.term.offset] : nullptr};
  }
  const model::Terms& terms = arrays_[symbol.term.offset];
  if (symbol.type == Type::set || !lexer_.accept("[")) return {symbol.type, true, {}, terms};
  const Value index = lexer_.expect(Token::Kind::integer, "an index").integer;
  if (index < 1 || index > std::ssize(terms)) {
    lexer_.fail(name, quoted(name) + " has no element " + std::to_string(index));
  }
  lexer_.expect("]");
  return {symbol.type, false, terms[index - 1]};
}

Domain ExpressionReader::read_set() {
  const auto integer = [this] {
    if (lexer_.peek().kind == Token::Kind::real)
      lexer_.fail(lexer_.peek().text, "floats are not supported");
    return lexer_.expect(Token::Kind::integer, "an integer").integer;
  };
  if (!lexer_.accept("{")) {
    const Value first = integer();
    lexer_.expect("..");
    return Interval{first, integer()};
  }
  std::vector<Interval> runs;
  while (!lexer_.sees("}")) {
    tick();
    const Value v = integer();
    if (!runs.empty() && Wide{runs.back().hi} + 1 == v) {
      runs.back().hi = v;
    } else {
      runs.push_back({v, v});
    }
    if (!lexer_.accept(",")) break;
  }
  lexer_.expect("}");
  return Domain::of_runs(std::move(runs));
}

void ExpressionReader::release_temporaries() {
  temporaries_used_ = 0;
  temporary_sets_.clear();
}

std::size_t ExpressionReader::slot_of(std::string_view name) const {
  const std::uint32_t hash = hash_of(name);
  for (std::size_t i = hash;; ++i) {
    const Slot slot = slots_[i &= slots_.size() - 1];
    if (slot.symbol == 0 || (slot.hash == hash && symbols_[slot.symbol - 1].name == name)) return i;
  }
}

void ExpressionReader::grow_table() {
  for (const Slot slot : std::exchange(slots_, std::vector<Slot>(4 * slots_.size()))) {
    if (slot.symbol == 0) continue;
    std::size_t i = slot.hash;
    while (slots_[i &= slots_.size() - 1].symbol != 0) ++i;
    slots_[i] = slot;
  }
}

void ExpressionReader::define(std::string_view name, Expression value) {
  if (2 * symbols_.size() >= slots_.size()) grow_table();
  Slot& slot = slots_[slot_of(name)];
  if (slot.symbol != 0) lexer_.fail(name, quoted(name) + " is declared twice");
  if (value.is_array) {
    value.term = Term::constant(std::ssize(arrays_));
    arrays_.emplace_back(value.terms.begin(), value.terms.end());
  } else if (value.type == Type::set) {
    value.term = Term::constant(std::ssize(sets_));
    sets_.push_back(*value.set);
  }
  symbols_.push_back({name, value.term, value.type, value.is_array});
  slot = {hash_of(name), static_cast<std::uint32_t>(symbols_.size())};
}

}  // namespace alldiff::flatzinc
