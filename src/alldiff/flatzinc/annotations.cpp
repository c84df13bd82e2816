#include "alldiff/flatzinc/annotations.hpp"

#include <charconv>

namespace alldiff::flatzinc {
namespace {

template <class Meaning>
using Names = std::initializer_list<std::pair<std::string_view, Meaning>>;

const Names<VariableOrder> kVariableOrders{
    {"input_order", VariableOrder::input_order},
    {"first_fail", VariableOrder::first_fail},
    {"anti_first_fail", VariableOrder::anti_first_fail},
    {"smallest", VariableOrder::smallest},
    {"largest", VariableOrder::largest},
    {"occurrence", VariableOrder::occurrence},
    {"most_constrained", VariableOrder::most_constrained},
    {"max_regret", VariableOrder::max_regret},
    {"dom_w_deg", VariableOrder::dom_w_deg},
};

const Names<ValueOrder> kValueOrders{
    {"indomain", ValueOrder::min},
    {"indomain_min", ValueOrder::min},
    {"indomain_max", ValueOrder::max},
    {"indomain_middle", ValueOrder::middle},
    {"indomain_median", ValueOrder::median},
    {"indomain_random", ValueOrder::random},
    {"indomain_split", ValueOrder::split},
    {"indomain_reverse_split", ValueOrder::reverse_split},
    {"indomain_split_random", ValueOrder::split_random},
    {"indomain_interval", ValueOrder::interval},
    {"outdomain_min", ValueOrder::exclude_min},
    {"outdomain_max", ValueOrder::exclude_max},
    {"outdomain_median", ValueOrder::exclude_median},
    {"outdomain_random", ValueOrder::exclude_random},
};

const Names<model::Restarts::Kind> kRestartKinds{
    {"restart_none", model::Restarts::Kind::none},
    {"restart_constant", model::Restarts::Kind::constant},
    {"restart_linear", model::Restarts::Kind::linear},
    {"restart_geometric", model::Restarts::Kind::geometric},
    {"restart_luby", model::Restarts::Kind::luby},
};

template <class Meaning>
std::optional<Meaning> look_up(Names<Meaning> names, std::string_view name) {
  for (const auto& [known, meaning] : names) {
    if (known == name) return meaning;
  }
  return std::nullopt;
}

}  // namespace

std::string_view AnnotationReader::read_name() {
  if (lexer_.peek().kind == Token::Kind::string) return lexer_.take().text;
  return lexer_.expect(Token::Kind::name, "an annotation").text;
}

void AnnotationReader::skip_arguments() {
  if (!lexer_.sees("(")) return;
  std::string closers;
  do {
    expressions_.tick();
    const Token& token = lexer_.peek();
    const char symbol = token.kind == Token::Kind::symbol ? token.text[0] : ' ';
    if (const std::size_t kind = std::string_view("([{").find(symbol); kind != std::string::npos) {
      closers += ")]}"[kind];
    } else if (symbol == closers.back()) {
      closers.pop_back();
    } else if (token.kind == Token::Kind::end || symbol == ';' || symbol == ')' || symbol == ']' ||
               symbol == '}') {
      lexer_.fail_expecting(quoted(closers.substr(closers.size() - 1)));
    }
    if (closers.size() > kDeepestNesting) {
      lexer_.fail(token.text,
                  "brackets nest more than " + std::to_string(kDeepestNesting) + " deep");
    }
    lexer_.take();
  } while (!closers.empty());
}

AnnotationReader::OfDeclaration AnnotationReader::read_of_declaration() {
  OfDeclaration found;
  while (lexer_.accept("::")) {
    const std::string_view name = read_name();
    found.introduced |= name == "var_is_introduced" || name == "is_defined_var";
    found.output |= name == "output_var" || name == "output_array";
    if (name != "output_array") {
      skip_arguments();
      continue;
    }
    lexer_.expect("(");
    lexer_.expect("[");
    do {
      const Domain indices = expressions_.read_set();
      found.index_sets.push_back(indices.empty() ? Interval{1, 0} : indices.hull());
    } while (lexer_.accept(","));
    lexer_.expect("]");
    lexer_.expect(")");
  }
  return found;
}

std::optional<Level> AnnotationReader::read_of_constraint() {
  constexpr std::string_view kSuffix = "_propagation";
  std::optional<Level> level;
  while (lexer_.accept("::")) {
    std::string_view name = read_name();
    if (name.ends_with(kSuffix)) name.remove_suffix(kSuffix.size());
    if (const std::optional<Level> named = level_named(name)) level = named;
    skip_arguments();
  }
  return level;
}

void AnnotationReader::read_of_solve() {
  while (lexer_.accept("::")) read_search(0);
}

void AnnotationReader::read_search(unsigned depth) {
  const std::string_view name = read_name();
  if (depth > kDeepestNesting) {
    lexer_.fail(name, "annotations nest more than " + std::to_string(kDeepestNesting) + " deep");
  }
  if (name == "seq_search" || name == "warm_start_array") {
    lexer_.expect("(");
    lexer_.expect("[");
    while (!lexer_.sees("]")) {
      read_search(depth + 1);
      if (!lexer_.accept(",")) break;
    }
    lexer_.expect("]");
    lexer_.expect(")");
  } else if (name == "int_search" || name == "bool_search") {
    read_phase();
  } else if (name == "warm_start") {
    read_hints();
  } else if (const auto kind = look_up(kRestartKinds, name)) {
    read_restarts(*kind);
  } else {
    if (name != "mzn_path") ignore(name);
    skip_arguments();
  }
}

model::Terms AnnotationReader::read_terms() {
  const std::string_view place = lexer_.peek().text;
  const Expression array = expressions_.read();
  if (!array.is_array || array.type == Type::real || array.type == Type::set) {
    lexer_.fail(place, "expected an array of integers or Booleans, found " + quoted(place));
  }
  return {array.terms.begin(), array.terms.end()};
}

void AnnotationReader::read_phase() {
  const auto choice = [this](auto names, auto otherwise) {
    lexer_.expect(",");
    const std::string_view name = read_name();
    skip_arguments();
    const auto meaning = look_up(names, name);
    if (!meaning) ignore(name);
    return meaning.value_or(otherwise);
  };
  lexer_.expect("(");
  model::SearchPhase phase{read_terms()};
  phase.variable_order = choice(kVariableOrders, VariableOrder::dom_w_deg);
  phase.value_order = choice(kValueOrders, ValueOrder::min);
  if (lexer_.accept(",")) {
    static_cast<void>(read_name());
    skip_arguments();
  }
  lexer_.expect(")");
  document_.problem.search.push_back(std::move(phase));
}

void AnnotationReader::read_restarts(model::Restarts::Kind kind) {
  model::Restarts& restarts = document_.problem.restarts.emplace(model::Restarts{kind});
  if (kind == model::Restarts::Kind::none) return;
  lexer_.expect("(");
  if (kind == model::Restarts::Kind::geometric) {
    const std::string_view base = lexer_.take().text;
    const auto read = std::from_chars(base.data(), base.data() + base.size(), restarts.base);
    if (read.ec != std::errc() || !(restarts.base >= 1)) {
      lexer_.fail(base, "the base of restart_geometric must be a number of at least 1");
    }
    lexer_.expect(",");
  }
  const Token scale = lexer_.expect(Token::Kind::integer, "a number of failures");
  if (scale.integer < 1) lexer_.fail(scale.text, "the scale of a restart must be at least 1");
  restarts.scale = scale.integer;
  lexer_.expect(")");
}

void AnnotationReader::read_hints() {
  lexer_.expect("(");
  const model::Terms terms = read_terms();
  lexer_.expect(",");
  const model::Terms values = read_terms();
  lexer_.expect(")");
  for (std::size_t i = 0; i < std::min(terms.size(), values.size()); ++i) {
    if (values[i].is_constant()) document_.problem.hints.push_back({terms[i], values[i].offset});
  }
}

void AnnotationReader::ignore(std::string_view name) {
  constexpr std::size_t kMostWarnings = 20;
  if (ignored_.size() >= kMostWarnings || !ignored_.insert(name).second) return;
  document_.warnings.push_back(lexer_.locate(name) + ": ignoring the annotation " + quoted(name));
}

}  // namespace alldiff::flatzinc
