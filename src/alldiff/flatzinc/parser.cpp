#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "alldiff/flatzinc/annotations.hpp"
#include "alldiff/flatzinc/builtins.hpp"

namespace alldiff::flatzinc {
namespace {

using model::Term;

/// Reads the items of a file straight into a problem, with no syntax tree in between.
class Parser {
 public:
  Parser(const std::string& text, const std::string& file_name, const Stop& stop)
      : lexer_(text, file_name),
        expressions_(lexer_, stop),
        annotations_(lexer_, expressions_, document_) {}

  Document read() {
    if (lexer_.peek().kind == Token::Kind::end)
      lexer_.fail(lexer_.peek().text, "the file holds no model");
    document_.problem.shown.emplace();
    while (!lexer_.accept("solve")) {
      if (lexer_.accept("constraint")) {
        read_constraint();
      } else if (lexer_.accept("predicate")) {
        lexer_.expect(Token::Kind::name, "the predicate's name");
        annotations_.skip_arguments();
      } else if (lexer_.peek().kind == Token::Kind::end) {
        lexer_.fail_expecting("a solve item");
      } else {
        read_declaration();
      }
      lexer_.expect(";");
      expressions_.release_temporaries();
      expressions_.tick();
    }
    read_goal();
    lexer_.expect(";");
    lexer_.expect(Token::Kind::end, "the end of the file after the solve item");
    return std::move(document_);
  }

 private:
  struct Declared {
    Type type = Type::integer;
    bool variable = false;
    std::optional<Wide> length;  // of an array
    Domain domain = Interval{kMinValue, kMaxValue};
  };

  Declared read_type() {
    Declared declared;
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
    } else if (lexer_.sees("float") || first.kind == Token::Kind::real) {
      if (declared.variable) lexer_.fail(first.text, "float variables are not supported");
      lexer_.expect("float");
      declared.type = Type::real;
    } else if (lexer_.accept("set")) {
      if (declared.variable) {
        lexer_.fail(first.text,
                    "set variables are not supported in FlatZinc; "
                    "compiling with this solver's MiniZinc library turns them into Booleans");
      }
      lexer_.expect("of");
      if (!lexer_.accept("int")) static_cast<void>(expressions_.read_set());
      declared.type = Type::set;
    } else if (first.kind == Token::Kind::integer || lexer_.sees("{")) {
      declared.domain = expressions_.read_set();
    } else if (!lexer_.accept("int")) {
      lexer_.fail_expecting("a declaration, a constraint or a solve item");
    }
    return declared;
  }

  void read_declaration() {
    Declared declared = read_type();
    lexer_.expect(":");
    const std::string_view name = lexer_.expect(Token::Kind::name, "a name").text;
    AnnotationReader::OfDeclaration notes = annotations_.read_of_declaration();
    Expression value{declared.type};
    if (declared.variable && !declared.length && !lexer_.sees("=")) {
      value.term = document_.problem.add_variable(std::move(declared.domain), notes.introduced);
    } else {
      lexer_.expect("=");
      value = read_initialiser(name, declared);
    }
    expressions_.define(name, value);
    if (notes.output) add_output(name, value, std::move(notes.index_sets));
  }

  Expression read_initialiser(std::string_view name, const Declared& declared) {
    Expression value = expressions_.read();
    const std::span<const Term> terms = value.is_array ? value.terms : std::span(&value.term, 1);
    const bool constant =
        std::all_of(terms.begin(), terms.end(), [](Term t) { return t.is_constant(); });
    const bool fits = value.type == declared.type || value.type == Type::unknown ||
                      (declared.type == Type::real && value.type == Type::integer);
    if (!fits || value.is_array != declared.length.has_value() ||
        (!declared.variable && !constant)) {
      lexer_.fail(name, "the value of " + quoted(name) + " is not of its declared type");
    }
    if (value.is_array && declared.length != terms.size()) {
      lexer_.fail(name, quoted(name) + " has " + std::to_string(terms.size()) +
                            " elements, which is not the size of its index set");
    }
    value.type = declared.type;
    if (value.type == Type::integer && declared.domain != Interval{kMinValue, kMaxValue}) {
      for (Term term : terms)
        document_.problem.constraints.emplace_back(model::Member{term, declared.domain});
    }
    return value;
  }

  void add_output(std::string_view name, const Expression& value,
                  std::vector<Interval> index_sets) {
    if (value.type == Type::real || value.type == Type::set) {
      lexer_.fail(name,
                  "only integers and Booleans can be output, which " + quoted(name) + " is not");
    }
    if (value.is_array == index_sets.empty()) {
      lexer_.fail(name, "output_var is for single variables and output_array for arrays");
    }
    model::Terms terms(value.terms.begin(), value.terms.end());
    if (!value.is_array) terms.push_back(value.term);
    Wide places = 1;
    for (Interval indices : index_sets)
      places = std::min<Wide>(places * std::min<Wide>(indices.size(), kMaxValue), kMaxValue);
    if (places != std::ssize(terms)) {
      lexer_.fail(name, "the index sets of output_array do not match the size of " + quoted(name));
    }
    model::Terms& shown = *document_.problem.shown;
    std::copy_if(terms.begin(), terms.end(), std::back_inserter(shown),
                 [](Term t) { return !t.is_constant(); });
    document_.outputs.push_back(
        {std::string(name), std::move(terms), std::move(index_sets), value.type == Type::boolean});
  }

  void read_constraint() {
    const std::string_view name = lexer_.expect(Token::Kind::name, "a predicate's name").text;
    lexer_.expect("(");
    arguments_.clear();
    while (!lexer_.sees(")")) {
      expressions_.tick();
      arguments_.push_back(expressions_.read());
      if (!lexer_.accept(",")) break;
    }
    lexer_.expect(")");
    const std::optional<Level> level = annotations_.read_of_constraint();
    try {
      add_constraint(document_.problem, name, arguments_, level);
    } catch (const Error& error) {
      lexer_.fail(name, quoted(name) + ": " + error.what());
    }
  }

  void read_goal() {
    annotations_.read_of_solve();
    if (lexer_.accept("satisfy")) return;
    const bool maximize = lexer_.accept("maximize");
    if (!maximize && !lexer_.accept("minimize"))
      lexer_.fail_expecting("'satisfy', 'minimize' or 'maximize'");
    const std::string_view place = lexer_.peek().text;
    const Expression objective = expressions_.read();
    if (objective.is_array ||
        (objective.type != Type::integer && objective.type != Type::boolean)) {
      lexer_.fail(place, "the objective must be an integer");
    }
    document_.problem.objective = {objective.term, maximize};
  }

  Document document_;
  Lexer lexer_;
  ExpressionReader expressions_;
  AnnotationReader annotations_;
  std::vector<Expression> arguments_;
};

std::string read_whole_file(const std::string& path, const Stop& stop) {
  const auto refuse = [&](const std::string& cause) { throw Error(path + ": " + cause); };
  const auto refuse_if_huge = [&](std::uintmax_t size) {
    if (size > kLargestFile)
      refuse("larger than the limit of " + std::to_string(kLargestFile >> 30) + " GiB");
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose);
  std::FILE* file = path == "-" ? stdin : opened.get();
  if (file == nullptr) refuse("cannot open: " + std::generic_category().message(errno));

  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size) refuse_if_huge(size);
  constexpr std::size_t kChunk = 1 << 16;
  std::string text;
  text.reserve((no_size ? 0 : size) + kChunk);
  while (std::feof(file) == 0) {
    const std::size_t used = text.size();
    text.resize(used + kChunk);
    text.resize(used + std::fread(&text[used], 1, kChunk, file));
    stop.check();
    if (std::ferror(file) != 0) refuse("cannot read: " + std::generic_category().message(errno));
    refuse_if_huge(text.size());
  }
  return text;
}

}  // namespace

Document parse(const std::string& text, const std::string& file_name, const Stop& stop) {
  return Parser(text, file_name, stop).read();
}

Document parse_file(const std::string& path, const Stop& stop) {
  try {
    return parse(read_whole_file(path, stop), path, stop);
  } catch (const std::bad_alloc&) {
    throw Error(path + ": out of memory while reading it");
  }
}

}  // namespace alldiff::flatzinc
