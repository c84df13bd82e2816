#pragma once

#include <deque>
#include <span>
#include <string_view>
#include <vector>

#include "alldiff/flatzinc/lexer.hpp"
#include "alldiff/model/problem.hpp"

namespace alldiff::flatzinc {

enum class Type : std::uint8_t { integer, boolean, real, set, unknown };

/// A value of any FlatZinc type. Floats and arrays of sets have only their type: nothing uses them.
struct Expression {
  Type type = Type::unknown;  ///< Of the elements, for an array; unknown if it has none.
  bool is_array = false;
  model::Term term{};
  std::span<const model::Term> terms{};
  const Domain* set = nullptr;
};

/// Reads expressions, and knows the names that they may use.
class ExpressionReader {
 public:
  ExpressionReader(Lexer& lexer, const Stop& stop) : lexer_(lexer), stop_(stop), slots_(1024) {}

  /// Arrays and sets written in place last until `release_temporaries`.
  [[nodiscard]] Expression read();
  /// `lo..hi` or `{a, b, ...}`.
  [[nodiscard]] Domain read_set();
  void release_temporaries();

  /// Keeps the expression for good. `name` is a part of the lexer's text.
  void define(std::string_view name, Expression value);
  [[nodiscard]] bool is_defined(std::string_view name) const {
    return slots_[slot_of(name)].symbol != 0;
  }

  /// Throws Stop::Reached if it is time to; cheap enough to call for every item.
  void tick() {
    if (++ticks_ % (1 << 14) == 0) stop_.check();
  }

 private:
  struct Symbol {
    std::string_view name;
    model::Term term;  // for an array or a set, the offset says which
    Type type;
    bool is_array;
  };

  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t symbol = 0;  // 1 + its index
  };

  [[nodiscard]] Expression read_scalar();
  [[nodiscard]] Expression read_named();
  [[nodiscard]] std::size_t slot_of(std::string_view name) const;
  void grow_table();

  Lexer& lexer_;
  const Stop& stop_;
  std::uint32_t ticks_ = 0;

  std::vector<Slot> slots_;  // open addressing
  std::deque<Symbol> symbols_;
  std::deque<model::Terms> arrays_;
  std::deque<Domain> sets_;

  std::deque<model::Terms> temporary_arrays_;  // kept for their capacity
  std::size_t temporaries_used_ = 0;
  std::deque<Domain> temporary_sets_;
};

}  // namespace alldiff::flatzinc
