#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "alldiff/tables/reports/output.hpp"

namespace alldiff::tables {

enum class Format : std::uint8_t { text, csv, json, xlsx };

/// One cell of an answer.
struct Field {
  enum class Kind : std::uint8_t {
    text,     ///< A user's, which must never act as a formula.
    number,   ///< As JSON writes one.
    numbers,  ///< Several, as in "-3..-1 5": text, but harmless.
    none,
  };

  std::string text;
  Kind kind = Kind::text;
  /// If not empty, what JSON has in place of the text.
  std::string json = {};
};

[[nodiscard]] Field number_field(std::string digits);
[[nodiscard]] std::string json_of(const Field& field);
[[nodiscard]] std::string json_string(std::string_view text);

/// `[a,b,c]`, from a function that gives the JSON of each item.
template <class Items, class ToJson>
[[nodiscard]] std::string json_array(const Items& items, ToJson to_json) {
  std::string json = "[";
  for (const auto& item : items) (json += json.size() > 1 ? "," : "") += to_json(item);
  return json + ']';
}

/// An answer in some format: rows, sentences for people and facts for programs. Where a format has
/// no place for sentences, they go to standard error.
class Report {
 public:
  virtual ~Report() = default;

  /// `key` names the rows in JSON. If `numbered`, they come in solutions.
  virtual void begin_rows(const std::string& key, const std::vector<std::string>& columns,
                          bool numbered) = 0;
  virtual void begin_solution() = 0;
  virtual void row(const std::vector<Field>& fields) = 0;
  virtual void say(const std::string& sentence) = 0;
  virtual void fact(const std::string& key, const std::string& json) = 0;

  /// Commits the output. A CSV or xlsx file is left as it was if there are no rows.
  virtual void finish() = 0;
};

/// With `byte_order_mark`, CSV starts with the mark by which Excel on Windows knows UTF-8.
[[nodiscard]] std::unique_ptr<Report> make_report(Format format, Output& output,
                                                  bool byte_order_mark = false);

}  // namespace alldiff::tables
