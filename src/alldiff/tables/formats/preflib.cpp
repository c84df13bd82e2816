#include <algorithm>
#include <map>
#include <set>

#include "alldiff/support/error.hpp"
#include "alldiff/tables/formats/cell_format.hpp"
#include "alldiff/tables/formats/libraries.hpp"
#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

std::optional<std::size_t> count_of(std::string_view text) {
  return stored_number<std::size_t>(trimmed(text));
}

class PrefLibReader {
 public:
  PrefLibReader(std::string_view text, const std::string& source)
      : rest_(text), source_(source), sheet_(source) {}

  std::optional<Sheet> read() {
    if (!(rest_.starts_with('#') ? read_header() : read_old_header())) return std::nullopt;
    sheet_.format = "PrefLib";
    sheet_.holds_costs = true;
    add_row("voter", "option", "rank");
    while (!rest_.empty()) {
      const std::string_view line = next_line();
      if (!line.empty() && !line.starts_with('#')) read_ballot(line);
    }
    if (promised_voters_.value_or(voters_) != voters_) {
      fail("the header says " + std::to_string(*promised_voters_) + " voters, but there are " +
           std::to_string(voters_));
    }
    return std::move(sheet_);
  }

 private:
  std::string_view next_line() {
    ++line_;
    return trimmed(take_until(rest_, "\n"));
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw Error(source_ + ':' + std::to_string(line_) + ": PrefLib: " + cause);
  }

  bool read_header() {
    std::string_view type;
    while (rest_.starts_with('#')) {
      std::string_view value = next_line().substr(1);
      const std::string_view key = trimmed(take_until(value, ":"));
      const std::size_t number = count_of(key.substr(key.rfind(' ') + 1)).value_or(0);
      value = trimmed(value);
      if (key == "DATA TYPE") type = value;
      if (key == "NUMBER VOTERS") promised_voters_ = count_of(value);
      if (key.starts_with("ALTERNATIVE NAME ")) names_[number] = value;
      if (key.starts_with("CATEGORY NAME ") &&
          (folded(value) == "no" || folded(value) == "conflict")) {
        refusals_.insert(number);
      }
    }
    if (type == "wmd") fail("this is a weighted graph, and only orders and categories are read");
    return !names_.empty() || type == "soc" || type == "soi" || type == "toc" || type == "toi";
  }

  /// The number of alternatives, a line "1,name" for each, and a line of three counts.
  bool read_old_header() {
    const std::size_t alternatives = count_of(next_line()).value_or(0);
    for (std::size_t number = 1; number <= alternatives; ++number) {
      std::string_view line = next_line();
      if (count_of(take_until(line, ",")) != number || line.empty()) return false;
      names_[number] = trimmed(line);
    }
    std::string_view counts = next_line();
    promised_voters_ = count_of(take_until(counts, ","));
    return alternatives > 0 && promised_voters_ &&
           count_of(take_until(counts, ",")) == promised_voters_ && count_of(counts);
  }

  [[nodiscard]] std::string name_of(std::string_view alternative) const {
    const std::optional<std::size_t> number = count_of(alternative);
    if (!number || (!names_.empty() && !names_.contains(*number))) {
      fail(in_quotes(trimmed(alternative)) + " is not the number of an alternative");
    }
    return names_.empty() ? std::to_string(*number) : std::string(names_.at(*number));
  }

  /// "2: 1,{3,4}" is two voters who put 1 before 3 and 4.
  void read_ballot(std::string_view line) {
    const std::optional<std::size_t> copies = count_of(take_until(line, ":,"));
    if (!copies) fail("a line must start with its number of voters");
    std::vector<std::pair<std::string, std::size_t>> ranked;
    for (std::size_t rank = 1; !(line = trimmed(line)).empty(); ++rank) {
      const bool tie = line.starts_with('{');
      std::string_view tier = trimmed(take_until(line, tie ? "}" : ",").substr(tie ? 1 : 0));
      if (tie) take_until(line, ",");
      while (!tier.empty() && !refusals_.contains(rank)) {
        ranked.emplace_back(name_of(take_until(tier, ",")), rank);
      }
    }
    if (*copies > kMaxCells / 3 / std::max<std::size_t>(ranked.size(), 1)) fail("too many voters");
    for (std::size_t copy = 0; copy < *copies; ++copy) {
      const std::string voter = std::to_string(++voters_);
      if (ranked.empty()) add_row(voter, "", "");
      for (const auto& [name, rank] : ranked) add_row(voter, name, std::to_string(rank));
    }
  }

  void add_row(std::string_view voter, std::string_view name, std::string_view rank) {
    sheet_.add(0, voter);
    sheet_.add(1, name);
    sheet_.add(2, rank);
    sheet_.end_row(sheet_.rows() + 1, line_);
  }

  std::string_view rest_;
  const std::string& source_;
  Sheet sheet_;
  std::uint32_t line_ = 0;
  std::map<std::size_t, std::string_view> names_;
  std::set<std::size_t> refusals_;  // the categories that rule an alternative out
  std::optional<std::size_t> promised_voters_;
  std::size_t voters_ = 0;
};

}  // namespace

std::optional<Sheet> read_preflib(std::string_view text, const std::string& source) {
  return PrefLibReader(text, source).read();
}

}  // namespace alldiff::tables
