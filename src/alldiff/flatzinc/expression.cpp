#include "alldiff/flatzinc/expression.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "alldiff/flatzinc/document.hpp"

namespace alldiff::flatzinc {
namespace {

using model::Term;

std::uint32_t hash_of(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
}

Term as_real(Term integer) {
  const Value v = integer.offset;
  return real_constant(v == kMaxValue   ? HUGE_VAL
                       : v == kMinValue ? -HUGE_VAL
                                        : static_cast<double>(v));
}

}  // namespace

bool Expression::is_constant() const {
  return std::ranges::all_of(all_terms(), &Term::is_constant);
}

Term Expression::real() const { return type == Type::integer ? as_real(term) : term; }

model::Terms Expression::reals() const {
  model::Terms all(terms.begin(), terms.end());
  if (type == Type::integer) std::ranges::transform(all, all.begin(), as_real);
  return all;
}

Expression ExpressionReader::read() {
  if (!lexer_.sees("[")) return read_scalar();
  if (temporaries_used_ == temporary_arrays_.size()) temporary_arrays_.emplace_back();
  model::Terms& terms = temporary_arrays_[temporaries_used_++];
  terms.clear();
  Type type = Type::unknown;
  read_list("[", "]", [&] {
    const std::string_view place = lexer_.peek().text;
    Expression element = read_scalar();
    if (element.is_array) lexer_.fail(place, "an array cannot hold the array " + quoted(place));
    if (type != Type::unknown && type != element.type) {
      const Expression before{type, true, {}, terms};
      if (!before.is_real() || !element.is_real())
        lexer_.fail(place, quoted(place) + " differs in type from the rest of its array");
      if (type == Type::integer) terms = before.reals();
      element = {Type::real, false, element.real()};
    }
    type = element.type;
    terms.push_back(element.term);
  });
  return {type, true, {}, terms};
}

Expression ExpressionReader::read_scalar() {
  switch (lexer_.peek().kind) {
    case Token::Kind::name:
      return read_named();
    case Token::Kind::integer: {
      const Value first = lexer_.take().integer;
      if (!lexer_.accept("..")) return {Type::integer, false, Term::constant(first)};
      const Interval values{first, read_member_of_set()};
      return {Type::set, false, {}, {}, &temporary_sets_.emplace_back(values)};
    }
    case Token::Kind::real:
      return {Type::real, false, real_constant(lexer_.expect_number())};
    default:
      if (lexer_.is_json() && lexer_.peek().kind == Token::Kind::string)
        return value_of(lexer_.expect_string("a name"));
      if (!lexer_.sees("{")) lexer_.fail_expecting("a value or a name");
      if (lexer_.is_json()) return read_json_set();
      return {Type::set, false, {}, {}, &temporary_sets_.emplace_back(read_set())};
  }
}

Expression ExpressionReader::read_json_set() {
  lexer_.expect("{");
  lexer_.expect("\"set\"");
  lexer_.expect(":");
  const Domain& values = temporary_sets_.emplace_back(read_set());
  lexer_.expect("}");
  return {Type::set, false, {}, {}, &values};
}

Expression ExpressionReader::read_named() {
  const std::string_view name = lexer_.take().text;
  if (name == "true" || name == "false")
    return {Type::boolean, false, Term::constant(name == "true")};
  const Expression value = value_of(name);
  if (!value.is_array || value.type == Type::set || !lexer_.accept("[")) return value;
  const Value index = lexer_.expect(Token::Kind::integer, "an index").integer;
  if (index < 1 || index > std::ssize(value.terms)) {
    lexer_.fail(name, quoted(name) + " has no element " + std::to_string(index));
  }
  lexer_.expect("]");
  return {value.type, false, value.terms[index - 1]};
}

Expression ExpressionReader::value_of(std::string_view name) const {
  const std::uint32_t found = slots_[slot_of(name)].symbol;
  if (found == 0) lexer_.fail(name, quoted(name) + " is not declared");
  const Symbol& symbol = symbols_[found - 1];
  if (symbol.is_array) return {symbol.type, true, {}, arrays_[symbol.term.offset]};
  const Domain* set = symbol.type == Type::set ? &sets_[symbol.term.offset] : nullptr;
  return {symbol.type, false, symbol.term, {}, set};
}

template <class ReadEnd, class Add>
void ExpressionReader::read_ranges(ReadEnd read_end, Add add) {
  const auto read_single = [&] {
    const auto only = read_end();
    add(only, only);
  };
  const auto read_pair = [&](std::string_view between) {
    const auto first = read_end();
    lexer_.expect(between);
    add(first, read_end());
  };
  if (!lexer_.is_json())
    return lexer_.sees("{") ? read_list("{", "}", read_single) : read_pair("..");
  read_list("[", "]", [&] {
    if (!lexer_.accept("[")) return read_single();
    read_pair(",");
    lexer_.expect("]");
  });
}

Value ExpressionReader::read_member_of_set() {
  if (lexer_.peek().kind == Token::Kind::integer) return lexer_.take().integer;
  if (!lexer_.sees("true") && !lexer_.sees("false")) lexer_.fail_expecting("an integer");
  return lexer_.take().text == "true" ? 1 : 0;
}

Domain ExpressionReader::read_set() {
  Domain ascending;  // which is how MiniZinc writes sets
  std::vector<Interval> others;
  read_ranges([this] { return read_member_of_set(); },
              [&](Value lo, Value hi) {
                if (lo > hi) return;
                if (ascending.empty() || ascending.max() < lo) return ascending.append({lo, hi});
                others.push_back({lo, hi});
              });
  if (others.empty()) return ascending;
  others.insert(others.end(), ascending.runs().begin(), ascending.runs().end());
  return Domain::of_runs(std::move(others));
}

std::vector<RealRange> ExpressionReader::read_float_set() {
  std::vector<RealRange> ranges;
  read_ranges([this] { return lexer_.expect_number(); },
              [&](double lo, double hi) {
                if (lo <= hi) ranges.push_back({lo, hi});
              });
  std::ranges::sort(ranges, {}, &RealRange::lo);
  // Overlapping ranges stay apart, but none is to end before an earlier one.
  for (std::size_t k = 1; k < ranges.size(); ++k)
    ranges[k].hi = std::max(ranges[k].hi, ranges[k - 1].hi);
  return ranges;
}

void ExpressionReader::skip() {
  std::string closers;
  do {
    tick();
    const Token& token = lexer_.peek();
    const char symbol = token.kind == Token::Kind::symbol ? token.text[0] : ' ';
    if (const std::size_t kind = std::string_view("([{").find(symbol); kind != std::string::npos) {
      closers += ")]}"[kind];
    } else if (!closers.empty() && symbol == closers.back()) {
      closers.pop_back();
    } else if (token.kind == Token::Kind::end || symbol == ';' || symbol == ')' || symbol == ']' ||
               symbol == '}') {
      lexer_.fail_expecting(closers.empty() ? "a value"
                                            : flatzinc::quoted(closers.substr(closers.size() - 1)));
    }
    if (closers.size() > kDeepestNesting) {
      lexer_.fail(token.text,
                  "brackets nest more than " + std::to_string(kDeepestNesting) + " deep");
    }
    lexer_.take();
  } while (!closers.empty());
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
