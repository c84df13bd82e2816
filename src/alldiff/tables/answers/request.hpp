#pragma once

#include <optional>
#include <string>
#include <vector>

#include "alldiff/filter/method.hpp"
#include "alldiff/tables/answers/reply.hpp"
#include "alldiff/tables/inference/read_options.hpp"

/// All that a front does with a table: a request as plain data goes in, and the answer comes out of
/// a `Reply`, in any format. The front only gets the files and shows what it is given.
namespace alldiff::tables {

enum class Command : std::uint8_t { solve, filter, explain, draw, compare, read };

/// What is asked, as the command's options have it.
struct Query {
  Command command = Command::solve;
  bool all = false;
  bool count = false;
  bool by_slot = false;
  bool summary = false;
  bool mends = false;
  bool cells = false;
  std::string person;  ///< Whom `read` shows.
  std::uint64_t seed = 0;
  std::optional<Level> level;
  std::optional<Method> algorithm;
  std::vector<std::string> choice;  ///< None, or a name and a slot.
  assignment::Layout layout = assignment::Layout::automatic;

  ReadOptions reading;
  std::vector<std::string> capacities;
  std::vector<std::string> waived;  ///< Cells whose rules do not count.
  bool partial = false;
  bool quiet = false;  ///< Spares the search for hints.
};

struct File {
  std::string name;  ///< For messages.
  std::string bytes;
};

using FileSource = std::function<File(const std::string& path)>;

struct Request {
  Query query;
  File table;
  std::optional<File> capacities;
  std::optional<File> previous;
  std::string title;  ///< Of a picture or a calendar.
};

/// Throws a `Question` if the table can be read in several ways, and `Error` at any other bad
/// input.
[[nodiscard]] Exit answer(Request request, Reply& reply);

}  // namespace alldiff::tables
