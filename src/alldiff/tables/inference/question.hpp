#pragma once

#include <optional>
#include <string>
#include <vector>

#include "alldiff/support/error.hpp"
#include "alldiff/tables/formats/sheet.hpp"

namespace alldiff::tables {

/// One way to read a table, and the options of the command that select it.
struct Answer {
  std::vector<std::string> options;
  std::string meaning;
};

/// A table that could be read in several ways. The message has a line for each.
class Question : public Error {
 public:
  Question(const Sheet& sheet, std::optional<Cell> where, std::string why,
           std::vector<Answer> ways);

  /// The place and the cause, and then each answer, with its options quoted for a shell.
  [[nodiscard]] std::vector<std::string> lines() const;

  std::string place;
  std::string cell;  ///< Such as "B7"; empty if it is about the whole table.
  std::string cause;
  std::vector<Answer> answers;
};

}  // namespace alldiff::tables
