#pragma once

#include <set>

#include "alldiff/flatzinc/document.hpp"
#include "alldiff/flatzinc/expression.hpp"

namespace alldiff::flatzinc {

/// Reads the `:: ...` parts of items.
class AnnotationReader {
 public:
  AnnotationReader(Lexer& lexer, ExpressionReader& expressions, Document& document)
      : lexer_(lexer), expressions_(expressions), document_(document) {}

  struct OfDeclaration {
    bool output = false;
    bool introduced = false;
    std::vector<Interval> index_sets;
  };

  [[nodiscard]] OfDeclaration read_of_declaration();
  /// The consistency level, if one is stated.
  [[nodiscard]] std::optional<Level> read_of_constraint();
  /// Fills in the problem's search phases, restarts and hints.
  void read_of_solve();

  /// Skips a parenthesised list, if one comes next, whatever it holds.
  void skip_arguments();

 private:
  [[nodiscard]] std::string_view read_name();
  void read_search(unsigned depth);
  void read_phase();
  void read_restarts(model::Restarts::Kind kind);
  void read_hints();
  [[nodiscard]] model::Terms read_terms();
  void ignore(std::string_view name);

  Lexer& lexer_;
  ExpressionReader& expressions_;
  Document& document_;
  std::set<std::string_view> ignored_;
};

}  // namespace alldiff::flatzinc
