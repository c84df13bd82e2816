#pragma once

#include "alldiff/flatzinc/annotations.hpp"
#include "alldiff/flatzinc/floats.hpp"

namespace alldiff::flatzinc {

/// What is declared of a name.
struct Declaration {
  std::string_view name;
  Type type = Type::integer;
  bool variable = false;
  std::optional<Wide> length{};  ///< Of an array.
  Domain domain = Interval{kMinValue, kMaxValue};
  std::optional<std::vector<RealRange>> ranges{};  ///< The domain of a float.
  AnnotationReader::OfDeclaration notes{};
};

/// Makes a Document of the items that a parser reads, in either syntax, with no tree in between.
/// Every name and `place` is a part of the lexer's text.
class Builder {
 public:
  Builder(Lexer& lexer, const Stop& stop);

  [[nodiscard]] ExpressionReader& expressions() { return expressions_; }
  [[nodiscard]] AnnotationReader& annotations() { return annotations_; }

  /// Without a value, it makes a variable.
  void declare(Declaration declaration, std::optional<Expression> value);
  /// Gives a value to a variable that was declared without one.
  void equate(std::string_view name, const Expression& value);
  /// Arrays need their index sets.
  void add_output(std::string_view name, const Expression& value, std::vector<Interval> index_sets);
  void add_constraint(std::string_view name, std::span<const Expression> arguments,
                      std::optional<Level> level);
  void set_objective(std::string_view place, const Expression& objective, bool maximize);
  [[noreturn]] void refuse_set_variable(std::string_view place) const;

  void end_item() {
    expressions_.release_temporaries();
    expressions_.tick();
  }
  [[nodiscard]] Document finish();

 private:
  [[nodiscard]] model::Term new_variable(Declaration& declaration);
  void check_value(const Declaration& declaration, const Expression& value) const;
  void restrict(const Declaration& declaration, std::span<const model::Term> terms);
  void name_elements(std::string_view array, std::span<const model::Term> floats,
                     std::span<const Interval> index_sets);

  Lexer& lexer_;
  Document document_;
  ExpressionReader expressions_;
  AnnotationReader annotations_;
  Floats floats_;
  std::vector<std::pair<std::size_t, std::string_view>> float_outputs_;
  std::optional<std::string_view> float_objective_;
};

/// parser.cpp and json_parser.cpp.
void read_text(Lexer& lexer, Builder& builder);
void read_json(Lexer& lexer, Builder& builder);

}  // namespace alldiff::flatzinc
