#pragma once

#include <set>

#include "alldiff/flatzinc/document.hpp"
#include "alldiff/flatzinc/expression.hpp"

namespace alldiff::flatzinc {

/// Reads the annotations of items: in text the `:: ...` parts, and in JSON a list.
class AnnotationReader {
 public:
  AnnotationReader(Lexer& lexer, ExpressionReader& expressions, Document& document)
      : lexer_(lexer), expressions_(expressions), document_(document) {}

  struct OfDeclaration {
    bool output = false;
    bool introduced = false;
    bool defined = false;
    std::vector<Interval> index_sets{};
    std::string_view array{};  ///< That it is an element of, by its `mzn_path`.
  };

  [[nodiscard]] OfDeclaration read_of_declaration();
  /// The consistency level, if one is stated.
  [[nodiscard]] std::optional<Level> read_of_constraint();
  /// Fills in the problem's search phases, restarts and hints.
  void read_of_solve();

 private:
  /// Calls `read_one` at each annotation of an item.
  template <class ReadOne>
  void read_each(ReadOne read_one);
  /// Calls `read_arguments(name)` at the opening bracket of the arguments, if there are any. It
  /// returns whether it has read them.
  template <class ReadArguments>
  std::string_view read_call(ReadArguments read_arguments);
  /// Passes over the arguments.
  std::string_view read_name();
  void open_arguments() { lexer_.expect(lexer_.is_json() ? "[" : "("); }
  void close_arguments() { lexer_.expect(lexer_.is_json() ? "]" : ")"); }

  void read_search(unsigned depth);
  /// Returns whether the annotation is a known one.
  bool read_search_arguments(std::string_view name, unsigned depth);
  void read_phase();
  void read_restarts(model::Restarts::Kind kind);
  void read_hints(std::string_view name);
  [[nodiscard]] std::string_view read_array_of_path();
  [[nodiscard]] model::Terms read_terms();
  void ignore(std::string_view name);

  Lexer& lexer_;
  ExpressionReader& expressions_;
  Document& document_;
  std::set<std::string_view> ignored_;
};

}  // namespace alldiff::flatzinc
