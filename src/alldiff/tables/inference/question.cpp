#include "alldiff/tables/inference/question.hpp"

#include <algorithm>

#include "alldiff/render/wording.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

/// A cell's text is always in quotes, and in single ones if a shell would act on any of it.
std::string for_shell(const std::string& word, bool from_a_cell) {
  const auto plain = [](char c) {
    return is_letter(c) || is_digit(c) || c == '-' || c == ',' || c == ':' || c == '=';
  };
  if (!from_a_cell && std::all_of(word.begin(), word.end(), plain)) return word;
  if (word.find_first_of("\"$`\\!") == std::string::npos) return '"' + word + '"';
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + '\'';
}

bool takes_a_cell(const std::string& option) {
  return option == "--yes" || option == "--no" || option == "--if-need-be" || option == "--rank" ||
         option == "--label";
}

std::string command_line(const std::vector<std::string>& options) {
  std::string line;
  for (std::size_t at = 0; at < options.size(); ++at) {
    const bool from_a_cell = at > 0 && takes_a_cell(options[at - 1]);
    (line += at > 0 ? " " : "") += for_shell(options[at], from_a_cell);
  }
  return assignment::printable(line);
}

std::vector<std::string> lines_of(const std::string& place, const std::string& cause,
                                  const std::vector<Answer>& answers) {
  constexpr std::size_t kWidestOptions = 48;
  std::size_t width = 0;
  for (const Answer& answer : answers) {
    width = std::max(width, std::min(terminal_width(command_line(answer.options)), kWidestOptions));
  }
  std::vector<std::string> lines{assignment::printable(place + ": " + cause) +
                                 (answers.size() > 1 ? "; pass one of" : "; pass")};
  for (const Answer& answer : answers) {
    std::string line = command_line(answer.options);
    line.append(width - std::min(terminal_width(line), width), ' ');
    lines.push_back("  " + line + "  # " + assignment::printable(answer.meaning));
  }
  return lines;
}

std::string joined(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) (text += text.empty() ? "" : "\n") += line;
  return text;
}

}  // namespace

Question::Question(const Sheet& sheet, std::optional<Cell> where, std::string why,
                   std::vector<Answer> ways)
    : Error(joined(lines_of(sheet.place(where), why, ways))),
      place(sheet.place(where)),
      cell(where ? sheet.address(*where) : ""),
      cause(std::move(why)),
      answers(std::move(ways)) {}

std::vector<std::string> Question::lines() const { return lines_of(place, cause, answers); }

}  // namespace alldiff::tables
