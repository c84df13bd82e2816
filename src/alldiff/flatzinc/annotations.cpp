#include "alldiff/flatzinc/annotations.hpp"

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

template <class ReadOne>
void AnnotationReader::read_each(ReadOne read_one) {
  if (lexer_.is_json()) return expressions_.read_list("[", "]", read_one);
  while (lexer_.accept("::")) read_one();
}

template <class ReadArguments>
std::string_view AnnotationReader::read_call(ReadArguments read_arguments) {
  if (!lexer_.is_json()) {
    const bool is_string = lexer_.peek().kind == Token::Kind::string;
    const std::string_view name =
        (is_string ? lexer_.take() : lexer_.expect(Token::Kind::name, "an annotation")).text;
    if (!read_arguments(name) && lexer_.sees("(")) expressions_.skip();
    return name;
  }
  std::string_view name = lexer_.peek().text;
  std::optional<Lexer::Mark> arguments;
  if (lexer_.sees("{")) {
    expressions_.read_object([&](std::string_view key) {
      if (key == "id") {
        name = lexer_.expect_string("an annotation's name");
      } else {
        if (key == "args") arguments = lexer_.mark();
        expressions_.skip();
      }
    });
  } else {
    name = lexer_.expect_string("an annotation");
  }
  const Lexer::Mark end = lexer_.mark();
  lexer_.return_to(arguments.value_or(end));
  read_arguments(name);
  lexer_.return_to(end);
  return name;
}

std::string_view AnnotationReader::read_name() {
  return read_call([](std::string_view) { return false; });
}

AnnotationReader::OfDeclaration AnnotationReader::read_of_declaration() {
  OfDeclaration found;
  const auto read_arguments = [&](std::string_view name) {
    if (name == "mzn_path") {
      found.array = read_array_of_path();
      return true;
    }
    if (name != "output_array") return false;
    open_arguments();
    expressions_.read_list("[", "]", [&] {
      const Domain indices = expressions_.read_set();
      found.index_sets.push_back(indices.empty() ? Interval{1, 0} : indices.hull());
    });
    close_arguments();
    return true;
  };
  read_each([&] {
    const std::string_view name = read_call(read_arguments);
    found.introduced |= name == "var_is_introduced";
    found.defined |= name == "is_defined_var";
    found.output |= name == "output_var" || name == "output_array";
  });
  return found;
}

/// The path of an element ends `|id|NAME;|0|0|0|0|il|PLACE;`.
std::string_view AnnotationReader::read_array_of_path() {
  constexpr std::string_view kBefore = "|id|";
  open_arguments();
  std::string_view path;
  const auto read_path = [&](std::string_view) { path = lexer_.expect_string("a path"); };
  if (lexer_.is_json()) {
    expressions_.read_object(read_path);
  } else {
    read_path({});
  }
  close_arguments();
  const std::size_t start = path.rfind(kBefore);
  if (start == std::string_view::npos || path.find("|il|", start) == std::string_view::npos)
    return {};
  path.remove_prefix(start + kBefore.size());
  return path.substr(0, path.find(';'));
}

std::optional<Level> AnnotationReader::read_of_constraint() {
  static constexpr std::string_view kSuffix = "_propagation";
  std::optional<Level> level;
  read_each([&] {
    std::string_view name = read_name();
    if (name.ends_with(kSuffix)) name.remove_suffix(kSuffix.size());
    if (const std::optional<Level> named = level_named(name)) level = named;
  });
  return level;
}

void AnnotationReader::read_of_solve() {
  read_each([this] { read_search(0); });
}

void AnnotationReader::read_search(unsigned depth) {
  read_call([&](std::string_view name) { return read_search_arguments(name, depth); });
}

bool AnnotationReader::read_search_arguments(std::string_view name, unsigned depth) {
  if (depth > kDeepestNesting) {
    lexer_.fail(name, "annotations nest more than " + std::to_string(kDeepestNesting) + " deep");
  }
  if (name == "seq_search" || name == "warm_start_array") {
    open_arguments();
    expressions_.read_list("[", "]", [&] { read_search(depth + 1); });
    close_arguments();
  } else if (name == "int_search" || name == "bool_search") {
    read_phase();
  } else if (name == "warm_start") {
    read_hints(name);
  } else if (const auto kind = look_up(kRestartKinds, name)) {
    read_restarts(*kind);
  } else {
    if (name != "mzn_path") ignore(name);
    return false;
  }
  return true;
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
    const auto meaning = look_up(names, name);
    if (!meaning) ignore(name);
    return meaning.value_or(otherwise);
  };
  open_arguments();
  model::SearchPhase phase{read_terms()};
  phase.variable_order = choice(kVariableOrders, VariableOrder::dom_w_deg);
  phase.value_order = choice(kValueOrders, ValueOrder::min);
  if (lexer_.accept(",")) read_name();
  close_arguments();
  document_.problem.search.push_back(std::move(phase));
}

void AnnotationReader::read_restarts(model::Restarts::Kind kind) {
  model::Restarts& restarts = document_.problem.restarts.emplace(model::Restarts{kind});
  if (kind == model::Restarts::Kind::none) return;
  open_arguments();
  if (kind == model::Restarts::Kind::geometric) {
    const std::string_view base = lexer_.peek().text;
    restarts.base = lexer_.expect_number();
    if (restarts.base < 1) {
      lexer_.fail(base, "the base of restart_geometric must be a number of at least 1");
    }
    lexer_.expect(",");
  }
  const Token scale = lexer_.expect(Token::Kind::integer, "a number of failures");
  if (scale.integer < 1) lexer_.fail(scale.text, "the scale of a restart must be at least 1");
  restarts.scale = scale.integer;
  close_arguments();
}

void AnnotationReader::read_hints(std::string_view name) {
  open_arguments();
  const Expression variables = expressions_.read();
  lexer_.expect(",");
  const Expression hinted = expressions_.read();
  close_arguments();
  if (variables.type == Type::real || variables.type == Type::set) return ignore(name);
  if (!variables.is_array || !hinted.is_array || hinted.type == Type::real)
    lexer_.fail(name, "warm_start takes two arrays of the same type");
  const std::span<const model::Term> terms = variables.terms, values = hinted.terms;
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
