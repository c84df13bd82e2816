#include "alldiff/tables/formats/shell.hpp"

#include <algorithm>

#include "alldiff/assignment/text.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

/// As `$'...'`, with all but plain characters in octal.
std::string spelt_out(const std::string& word) {
  std::string quoted = "$'";
  for (const char c : word) {
    if (is_letter(c) || is_digit(c) || c == ' ') {
      quoted += c;
      continue;
    }
    quoted += '\\';
    for (const int shift : {6, 3, 0})
      quoted += static_cast<char>('0' + (static_cast<unsigned char>(c) >> shift & 7));
  }
  return quoted + '\'';
}

/// A cell's text is always in quotes, and in single ones if a shell would act on any of it.
std::string for_shell(const std::string& word, bool from_a_cell) {
  const auto plain = [](char c) {
    return is_letter(c) || is_digit(c) || std::string_view("-,:=./_").find(c) != std::string::npos;
  };
  const bool may_stand_bare = !from_a_cell && !word.empty() && word[0] != '=';  // zsh expands =ls
  if (may_stand_bare && std::all_of(word.begin(), word.end(), plain)) return word;
  if (assignment::printable(word) != word) return spelt_out(word);
  if (word.find_first_of("\"$`\\!") == std::string::npos) return '"' + word + '"';
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + '\'';
}

bool takes_a_cell(const std::string& option) {
  return option == "--yes" || option == "--no" || option == "--if-need-be" || option == "--rank" ||
         option == "--label";
}

}  // namespace

std::string command_line(const std::vector<std::string>& words) {
  std::string line;
  for (std::size_t at = 0; at < words.size(); ++at)
    (line += at > 0 ? " " : "") += for_shell(words[at], at > 0 && takes_a_cell(words[at - 1]));
  return line;
}

}  // namespace alldiff::tables
