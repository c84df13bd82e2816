// FlatZinc as text.

#include "alldiff/flatzinc/builder.hpp"

namespace alldiff::flatzinc {
namespace {

class TextParser {
 public:
  TextParser(Lexer& lexer, Builder& builder)
      : lexer_(lexer),
        builder_(builder),
        expressions_(builder.expressions()),
        annotations_(builder.annotations()) {}

  void read() {
    while (!lexer_.accept("solve")) {
      if (lexer_.accept("constraint")) {
        read_constraint();
      } else if (lexer_.accept("predicate")) {
        lexer_.expect(Token::Kind::name, "the predicate's name");
        if (lexer_.sees("(")) expressions_.skip();
      } else if (lexer_.peek().kind == Token::Kind::end) {
        lexer_.fail_expecting("a solve item");
      } else {
        read_declaration();
      }
      lexer_.expect(";");
      builder_.end_item();
    }
    read_goal();
    lexer_.expect(";");
    lexer_.expect(Token::Kind::end, "the end of the file after the solve item");
  }

 private:
  Declaration read_type() {
    Declaration declared;
    if (lexer_.accept("array")) {
      lexer_.expect("[");
      declared.length = expressions_.read_set().size();
      lexer_.expect("]");
      lexer_.expect("of");
    }
    declared.variable = lexer_.accept("var");
    const Token first = lexer_.peek();
    if (lexer_.accept("bool")) {
      declared.type = Type::boolean;
      declared.domain = Interval{0, 1};
    } else if (lexer_.accept("float")) {
      declared.type = Type::real;
    } else if (lexer_.accept("set")) {
      if (declared.variable) builder_.refuse_set_variable(first.text);
      lexer_.expect("of");
      if (!lexer_.accept("int")) static_cast<void>(expressions_.read_set());
      declared.type = Type::set;
    } else if (sees_float_set()) {
      declared.type = Type::real;
      declared.ranges = expressions_.read_float_set();
    } else if (first.kind == Token::Kind::integer || lexer_.sees("{")) {
      declared.domain = expressions_.read_set();
    } else if (!lexer_.accept("int")) {
      lexer_.fail_expecting("a declaration, a constraint or a solve item");
    }
    return declared;
  }

  [[nodiscard]] bool sees_float_set() const {
    if (!lexer_.sees("{") && !lexer_.sees("-infinity"))
      return lexer_.peek().kind == Token::Kind::real;
    Lexer ahead = lexer_;
    ahead.take();
    ahead.accept("..");
    return ahead.peek().kind == Token::Kind::real;
  }

  void read_declaration() {
    Declaration declared = read_type();
    lexer_.expect(":");
    declared.name = lexer_.expect(Token::Kind::name, "a name").text;
    declared.notes = annotations_.read_of_declaration();
    std::optional<Expression> value;
    if (!declared.variable || declared.length || lexer_.sees("=")) {
      lexer_.expect("=");
      value = expressions_.read();
    }
    builder_.declare(std::move(declared), value);
  }

  void read_constraint() {
    const std::string_view name = lexer_.expect(Token::Kind::name, "a predicate's name").text;
    arguments_.clear();
    expressions_.read_list("(", ")", [this] { arguments_.push_back(expressions_.read()); });
    builder_.add_constraint(name, arguments_, annotations_.read_of_constraint());
  }

  void read_goal() {
    annotations_.read_of_solve();
    if (lexer_.accept("satisfy")) return;
    const bool maximize = lexer_.accept("maximize");
    if (!maximize && !lexer_.accept("minimize"))
      lexer_.fail_expecting("'satisfy', 'minimize' or 'maximize'");
    const std::string_view place = lexer_.peek().text;
    builder_.set_objective(place, expressions_.read(), maximize);
  }

  Lexer& lexer_;
  Builder& builder_;
  ExpressionReader& expressions_;
  AnnotationReader& annotations_;
  std::vector<Expression> arguments_;
};

}  // namespace

void read_text(Lexer& lexer, Builder& builder) { TextParser(lexer, builder).read(); }

}  // namespace alldiff::flatzinc
