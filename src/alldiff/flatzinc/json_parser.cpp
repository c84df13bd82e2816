// FlatZinc as JSON. The members of an object may come in any order.

#include <algorithm>
#include <array>

#include "alldiff/flatzinc/builder.hpp"

namespace alldiff::flatzinc {
namespace {

class JsonParser {
 public:
  JsonParser(Lexer& lexer, Builder& builder)
      : lexer_(lexer),
        builder_(builder),
        expressions_(builder.expressions()),
        annotations_(builder.annotations()) {}

  /// A section that comes before those that it refers to is passed over, and read at the end.
  void read() {
    struct Section {
      std::string_view key;
      void (JsonParser::*read)();
      std::optional<Lexer::Mark> start{};
    };
    std::array sections{Section{"variables", &JsonParser::read_variables},
                        Section{"arrays", &JsonParser::read_arrays},
                        Section{"constraints", &JsonParser::read_constraints},
                        Section{"output", &JsonParser::read_outputs},
                        Section{"solve", &JsonParser::read_goal}};
    auto* next = sections.begin();
    expressions_.read_object([&](std::string_view key) {
      auto* section = std::ranges::find(sections, key, &Section::key);
      if (section == sections.end()) return expressions_.skip();
      if (section->start) lexer_.fail(key, quoted(key) + " is given twice");
      section->start = lexer_.mark();
      if (section != next) return expressions_.skip();
      (this->*next++->read)();
    });
    const Token end = lexer_.expect(Token::Kind::end, "the end of the file");
    if (!sections.back().start) lexer_.fail(end.text, "the model has no 'solve'");
    for (; next != sections.end(); ++next) {
      if (!next->start) continue;
      lexer_.return_to(*next->start);
      (this->*next->read)();
    }
  }

 private:
  void read_variables() {
    std::vector<std::pair<std::string_view, Lexer::Mark>> aliases;
    expressions_.read_object([&](std::string_view name) {
      if (const auto right_side = read_variable(name)) aliases.emplace_back(name, *right_side);
      builder_.end_item();
    });
    const Lexer::Mark end = lexer_.mark();
    for (const auto& [name, right_side] : aliases) {
      lexer_.return_to(right_side);
      builder_.equate(name, expressions_.read());
    }
    lexer_.return_to(end);
  }

  /// Returns where its value is, if it has one. That may name a later variable.
  std::optional<Lexer::Mark> read_variable(std::string_view name) {
    Declaration declared{name, Type::unknown, true};
    std::optional<Lexer::Mark> domain, right_side;
    expressions_.read_object([&](std::string_view key) {
      if (key == "type") {
        declared.type = read_type();
      } else if (key == "ann") {
        declared.notes.array = annotations_.read_of_declaration().array;
      } else if (key == "introduced" || key == "defined") {
        (key == "defined" ? declared.notes.defined : declared.notes.introduced) = read_truth();
      } else {
        if (key == "domain") domain = lexer_.mark();
        if (key == "rhs") right_side = lexer_.mark();
        expressions_.skip();
      }
    });
    if (declared.type == Type::unknown) lexer_.fail(name, quoted(name) + " has no 'type'");
    if (declared.type == Type::boolean) declared.domain = Interval{0, 1};
    if (domain) {
      const Lexer::Mark end = lexer_.mark();
      lexer_.return_to(*domain);
      if (declared.type == Type::real) {
        declared.ranges = expressions_.read_float_set();
      } else {
        declared.domain.keep(expressions_.read_set());
      }
      lexer_.return_to(end);
    }
    builder_.declare(std::move(declared), std::nullopt);
    return right_side;
  }

  Type read_type() {
    const std::string_view type = lexer_.expect_string("a type");
    if (type == "set of int") builder_.refuse_set_variable(type);
    if (type != "int" && type != "bool" && type != "float")
      lexer_.fail(type, quoted(type) + " is not a type");
    return type == "int" ? Type::integer : type == "bool" ? Type::boolean : Type::real;
  }

  bool read_truth() {
    if (lexer_.accept("true")) return true;
    if (!lexer_.accept("false")) lexer_.fail_expecting("true or false");
    return false;
  }

  void read_arrays() {
    expressions_.read_object([&](std::string_view name) {
      Expression array;
      expressions_.read_object([&](std::string_view key) {
        if (key != "a") return expressions_.skip();
        array = expressions_.read();
      });
      if (!array.is_array) lexer_.fail(name, quoted(name) + " has no list 'a' of its elements");
      builder_.declare({name, array.type, true, std::ssize(array.terms)}, array);
      builder_.end_item();
    });
  }

  void read_constraints() {
    std::vector<Expression> arguments;
    expressions_.read_list("[", "]", [&] {
      const std::string_view place = lexer_.peek().text;
      std::string_view name;
      std::optional<Level> level;
      arguments.clear();
      expressions_.read_object([&](std::string_view key) {
        if (key == "id") {
          name = lexer_.expect_string("a predicate's name");
        } else if (key == "args") {
          expressions_.read_list("[", "]", [&] { arguments.push_back(expressions_.read()); });
        } else if (key == "ann") {
          level = annotations_.read_of_constraint();
        } else {
          expressions_.skip();
        }
      });
      if (name.empty()) lexer_.fail(place, "a constraint has no 'id'");
      builder_.add_constraint(name, arguments, level);
      builder_.end_item();
    });
  }

  void read_outputs() {
    expressions_.read_list("[", "]", [&] {
      const std::string_view name = lexer_.expect_string("a name");
      const Expression value = expressions_.value_of(name);
      std::vector<Interval> index_sets;
      if (value.is_array) index_sets.push_back({1, std::ssize(value.terms)});
      builder_.add_output(name, value, std::move(index_sets));
    });
  }

  void read_goal() {
    std::string_view place = lexer_.peek().text, method;
    std::optional<Expression> objective;
    expressions_.read_object([&](std::string_view key) {
      if (key == "method") {
        method = lexer_.expect_string("a method");
      } else if (key == "objective") {
        place = lexer_.peek().text;
        objective = expressions_.read();
      } else if (key == "ann") {
        annotations_.read_of_solve();
      } else {
        expressions_.skip();
      }
    });
    if (method == "satisfy") return;
    if (method != "minimize" && method != "maximize")
      lexer_.fail(place, "the 'method' must be 'satisfy', 'minimize' or 'maximize'");
    if (!objective) lexer_.fail(place, "there is no 'objective' to " + std::string(method));
    builder_.set_objective(place, *objective, method == "maximize");
  }

  Lexer& lexer_;
  Builder& builder_;
  ExpressionReader& expressions_;
  AnnotationReader& annotations_;
};

}  // namespace

void read_json(Lexer& lexer, Builder& builder) { JsonParser(lexer, builder).read(); }

}  // namespace alldiff::flatzinc
