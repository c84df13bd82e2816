#pragma once

#include <bit>
#include <deque>
#include <span>
#include <string_view>
#include <vector>

#include "alldiff/flatzinc/lexer.hpp"
#include "alldiff/model/problem.hpp"

namespace alldiff::flatzinc {

enum class Type : std::uint8_t { integer, boolean, real, set, unknown };

/// A term of Type::real is a variable of the Floats, or a constant that holds a double's bits.
[[nodiscard]] inline model::Term real_constant(double number) {
  return model::Term::constant(std::bit_cast<Value>(number));
}
[[nodiscard]] inline double real_value(model::Term constant) {
  return std::bit_cast<double>(constant.offset);
}

struct RealRange {
  double lo = 0, hi = 0;
};

/// A value of any FlatZinc type. An array of sets has only its type: nothing uses one.
struct Expression {
  Type type = Type::unknown;  ///< Of the elements, for an array; unknown if it has none.
  bool is_array = false;
  model::Term term{};
  std::span<const model::Term> terms{};
  const Domain* set = nullptr;

  [[nodiscard]] std::span<const model::Term> all_terms() const {
    return is_array ? terms : std::span(&term, 1);
  }
  [[nodiscard]] bool is_constant() const;
  /// Whether it may stand where floats are expected, as integer constants may.
  [[nodiscard]] bool is_real() const {
    return type == Type::real || (type == Type::integer && is_constant());
  }
  /// Its term, or its terms, as floats.
  [[nodiscard]] model::Term real() const;
  [[nodiscard]] model::Terms reals() const;
};

/// Whether MiniZinc made the name up.
[[nodiscard]] inline bool is_compilers_name(std::string_view name) {
  return name.starts_with("X_INTRODUCED_");
}

/// Reads expressions, and knows the names that they may use.
class ExpressionReader {
 public:
  ExpressionReader(Lexer& lexer, const Stop& stop) : lexer_(lexer), stop_(stop), slots_(1024) {}

  /// Arrays and sets written in place last until `release_temporaries`.
  [[nodiscard]] Expression read();
  /// `lo..hi` or `{a, b, ...}`; in JSON, a list of such pairs and single values.
  [[nodiscard]] Domain read_set();
  /// The same for floats, in ascending order.
  [[nodiscard]] std::vector<RealRange> read_float_set();
  void release_temporaries();

  /// Calls `read_item` at each item between the brackets.
  template <class ReadItem>
  void read_list(std::string_view open, std::string_view close, ReadItem read_item) {
    lexer_.expect(open);
    while (!lexer_.sees(close)) {
      tick();
      read_item();
      if (!lexer_.accept(",")) break;
    }
    lexer_.expect(close);
  }
  /// Calls `read_member(key)` at each value of a JSON object.
  template <class ReadMember>
  void read_object(ReadMember read_member) {
    read_list("{", "}", [&] {
      const std::string_view key = lexer_.expect_string("a key");
      lexer_.expect(":");
      read_member(key);
    });
  }
  /// Passes over one token, or a pair of brackets and whatever they hold.
  void skip();

  /// Keeps the expression for good. `name` is a part of the lexer's text.
  void define(std::string_view name, Expression value);
  [[nodiscard]] Expression value_of(std::string_view name) const;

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
  [[nodiscard]] Expression read_json_set();
  [[nodiscard]] Value read_member_of_set();
  /// Calls `add(lo, hi)` for each range or single value of a set.
  template <class ReadEnd, class Add>
  void read_ranges(ReadEnd read_end, Add add);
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
