#include "alldiff/tables/inference/question.hpp"

#include <algorithm>

#include "alldiff/render/wording.hpp"
#include "alldiff/tables/formats/shell.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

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
