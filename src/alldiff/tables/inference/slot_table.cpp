// The table of `--capacities`.

#include <algorithm>
#include <set>

#include "alldiff/render/wording.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/input.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {
namespace {

class SlotTable {
 public:
  SlotTable(Roster& roster, const Sheet& sheet) : roster_(roster), sheet_(sheet) {}

  void read(const std::vector<RuleOptions::Column>& stated) {
    if (sheet_.rows() == 0) sheet_.fail("the table is empty");
    if (!sheet_.faults.empty()) {
      const Sheet::Fault& fault = sheet_.faults[0];
      sheet_.fail({sheet_.row_from(fault.row), fault.column},
                  "a formula has no result, or ended in an error");
    }
    headed_ = roster_.slots_called(sheet_[{0, 0}]).empty() && !has_number(0);
    kinds_.resize(std::max(sheet_.width(0), 2U));
    for (const RuleOptions::Column& column : stated)
      kinds_[column_called(column.reference)] = column.kind;
    if (headed_) read_headings();
    if (headed_ && stated.empty()) read_ends_as_sizes();
    choose_capacities();
    for (std::uint32_t column = 1; column < kinds_.size(); ++column) note_if_unused(column);
    read_rows();
  }

 private:
  [[nodiscard]] std::string_view heading(std::uint32_t column) const {
    return headed_ ? sheet_[{0, column}] : "";
  }
  [[nodiscard]] bool has(RuleKind kind) const {
    return std::count(kinds_.begin(), kinds_.end(), kind) > 0;
  }

  [[nodiscard]] bool has_number(std::uint32_t row) const {
    for (Cell cell{row, 1}; cell.column < sheet_.width(row); ++cell.column) {
      if (parse_integer(sheet_[cell])) return true;
    }
    return false;
  }

  /// By its first cell that has anything.
  [[nodiscard]] bool holds_numbers(std::uint32_t column) const {
    for (Cell cell{headed_ ? 1U : 0U, column}; cell.row < sheet_.rows(); ++cell.row) {
      if (!sheet_[cell].empty()) return is_number(sheet_[cell]);
    }
    return false;
  }

  [[nodiscard]] std::uint32_t column_called(const std::string& reference) const {
    for (const bool by_heading : {true, false}) {
      for (std::uint32_t column = 1; column < kinds_.size(); ++column) {
        if (folded(reference) ==
            folded(by_heading ? std::string(heading(column)) : column_letters(column)))
          return column;
      }
    }
    sheet_.fail("--rule: there is no column " + in_quotes(reference) + " beside the slots");
  }

  void read_headings() {
    for (const bool sure : {true, false}) {
      for (std::uint32_t column = kinds_.size() - 1; column > 0; --column) {
        const std::optional<RuleGuess> guess = slot_rule_in(heading(column));
        if (kinds_[column] || !guess || guess->sure != sure) continue;
        RuleKind kind = guess->kind;
        const bool needed = kind == RuleKind::minimum && !sure;
        if (needed && !mentions(heading(column), Topic::amount)) continue;  // "Minimum age"
        if (needed && !has(RuleKind::capacity) && !heads(RuleKind::capacity)) continue;
        if (kind == RuleKind::capacity && has(kind) && has(RuleKind::group) &&
            !has(RuleKind::limit))
          kind = RuleKind::limit;  // "Capacity, Supervisor, Limit"
        if (kind == RuleKind::group && holds_numbers(column) && kinds_.size() == 2) continue;
        if (!has(kind)) kinds_[column] = kind;
      }
    }
    // In "Max, Supervisor, Limit" the limit is the one after the group.
    const auto at = [&](RuleKind kind) { return std::find(kinds_.begin(), kinds_.end(), kind); };
    if (has(RuleKind::limit) && has(RuleKind::capacity) &&
        at(RuleKind::limit) < at(RuleKind::group) && at(RuleKind::group) < at(RuleKind::capacity) &&
        slot_rule_in(heading(at(RuleKind::limit) - kinds_.begin()))
                .value_or(RuleGuess{RuleKind::limit, true})
                .kind == RuleKind::capacity) {
      std::iter_swap(at(RuleKind::limit), at(RuleKind::capacity));
    }
    // "Studio" and "Studio limit"
    for (std::uint32_t column = 1; column < kinds_.size(); ++column) {
      for (std::uint32_t other = 1; other < kinds_.size() && !holds_numbers(column); ++other) {
        const std::optional<RuleGuess> guess = slot_rule_in(heading(other));
        if (other == column || heading(column).empty() || !holds_numbers(other) || !guess ||
            (guess->kind != RuleKind::capacity && guess->kind != RuleKind::limit) ||
            folded(heading(other)).find(folded(heading(column))) == std::string::npos ||
            kinds_[column].value_or(RuleKind::group) != RuleKind::group ||
            kinds_[other] == RuleKind::none) {
          continue;
        }
        std::replace(kinds_.begin(), kinds_.end(), std::optional(RuleKind::group),
                     std::optional<RuleKind>());
        kinds_[column] = RuleKind::group;
        kinds_[other] = RuleKind::limit;
      }
    }
  }

  [[nodiscard]] bool heads(RuleKind kind) const {
    for (std::uint32_t column = 1; column < kinds_.size(); ++column) {
      const std::optional<RuleGuess> guess = slot_rule_in(heading(column));
      if (guess && guess->kind == kind) return true;
    }
    return false;
  }

  /// Whole numbers under "From" and "To" are sizes, unless something else says how many a slot
  /// holds or when it is.
  void read_ends_as_sizes() {
    const auto column_of = [&](RuleKind kind) -> std::uint32_t {
      return std::find(kinds_.begin(), kinds_.end(), kind) - kinds_.begin();
    };
    const auto may_count = [&](std::uint32_t column) {
      if (column == kinds_.size() ||
          !is_one_of(identity_of(heading(column)), "from to von bis de à desde hasta van tot"))
        return false;
      for (Cell cell{1, column}; cell.row < sheet_.rows(); ++cell.row) {
        const std::string_view text = sheet_[cell];
        const bool padded = text.size() > 1 && text[0] == '0';  // "0900"
        if (!text.empty() && (padded || !parse_integer(text))) return false;
      }
      return holds_numbers(column);
    };
    const std::uint32_t from = column_of(RuleKind::start);
    const std::uint32_t to = column_of(RuleKind::end);
    if (has(RuleKind::capacity) || has(RuleKind::minimum) || has(RuleKind::day) ||
        !may_count(from) || !may_count(to))
      return;
    kinds_[from] = RuleKind::minimum;
    kinds_[to] = RuleKind::capacity;
    roster_.notes.push_back(sheet_.source + ": columns " + column_letters(from) + " and " +
                            column_letters(to) +
                            " are read as the least and the most that a slot holds; if they are "
                            "times, write them as 9:00");
  }

  /// With no heading to say so, they are the last numbers that are nothing else.
  void choose_capacities() {
    for (std::uint32_t column = kinds_.size() - 1; column > 0 && !has(RuleKind::capacity);
         --column) {
      if (!kinds_[column] && holds_numbers(column)) kinds_[column] = RuleKind::capacity;
    }
    const auto is_known = [](std::optional<RuleKind> kind) { return kind.has_value(); };
    if (std::none_of(kinds_.begin(), kinds_.end(), is_known)) kinds_.back() = RuleKind::capacity;
  }

  void note_if_unused(std::uint32_t column) {
    const std::optional<RuleGuess> guess = slot_rule_in(heading(column));
    const bool may_be_minimum =
        guess && guess->kind == RuleKind::minimum && kinds_[column] == RuleKind::capacity;
    if (!may_be_minimum && (kinds_[column] || (!guess && !holds_numbers(column)))) return;
    const std::string name = column_letters(column);
    roster_.notes.push_back(
        sheet_.source + ": " +
        (may_be_minimum ? "column " + name + " (" + in_quotes(heading(column)) +
                              ") is read as the most that a slot holds; to require that many, pass "
                              "--rule minimum=" +
                              name
                        : unapplied_note(name, heading(column),
                                         guess ? std::vector{guess->kind}
                                               : std::vector{RuleKind::minimum, RuleKind::limit})));
  }

  void read_rows() {
    const std::size_t known_labels = roster_.slots->labels.size();
    std::set<Value> seen;
    for (std::uint32_t row = headed_ ? 1 : 0; row < sheet_.rows(); ++row) {
      const std::string_view name = sheet_[{row, 0}];
      if (roster_.slots->has_labels() && !name.empty() && roster_.slots_called(name).empty())
        roster_.slots->add_label(name);
      const std::vector<Value> slots = roster_.slots_called(name);
      for (std::uint32_t column = 1; column < kinds_.size(); ++column)
        read_cell({row, column}, slots);
      if (slots.empty()) {
        sheet_.fail({row, 0}, "the table's slots are " + roster_.slots->description() +
                                  ", and this is none of them");
      }
      if (!seen.insert(slots[0]).second) sheet_.fail({row, 0}, "an earlier row has the same slot");
    }
    std::string& reading = roster_.reading;
    reading += (has(RuleKind::capacity) ? "; capacities for " : "; rules for ") +
               assignment::counted(seen.size(), "slot");
    for (std::uint32_t column = 1; column < kinds_.size(); ++column) {
      if (kinds_[column] > RuleKind::capacity)
        reading += ", " + name_of(*kinds_[column]) + " in " + column_letters(column);
    }
    if (const std::size_t added = roster_.slots->labels.size() - known_labels; added > 0) {
      reading += ", " + std::to_string(added) + " of them in nobody's options (such as " +
                 in_quotes(roster_.slots->labels.back()) + ')';
    }
  }

  void read_cell(Cell cell, const std::vector<Value>& slots) {
    const RuleKind kind = kinds_[cell.column].value_or(RuleKind::none);
    const std::optional<Interval> sizes =
        kind == RuleKind::capacity ? parse_sizes(sheet_[cell]) : std::nullopt;
    if (kind == RuleKind::capacity) {
      const Value capacity = sizes ? sizes->hi : parse_integer(sheet_[cell]).value_or(-1);
      if (capacity < 0) sheet_.fail(cell, "a capacity is a whole number, 0 or more");
      for (const Value slot : slots) roster_.problem.capacities[slot] = capacity;
      roster_.has_capacities = true;
    }
    if ((kind <= RuleKind::capacity && !sizes) || sheet_[cell].empty()) return;
    Statement& statement =
        roster_.statements.emplace_back(statement_at(sheet_, cell, kind, heading(cell.column)));
    statement.slot = sheet_[{cell.row, 0}];
    statement.origin += " of " + sheet_.source;
    if (!sizes) return;
    statement.kind = RuleKind::minimum;
    statement.text = std::to_string(sizes->lo);
  }

  Roster& roster_;
  const Sheet& sheet_;
  bool headed_ = false;
  std::vector<std::optional<RuleKind>> kinds_;  // by column
};

}  // namespace

void read_capacities(Roster& roster, const Sheet& sheet,
                     const std::vector<RuleOptions::Column>& stated) {
  SlotTable(roster, sheet).read(stated);
}

void read_capacities(Roster& roster, std::string bytes, const std::string& source) {
  read_capacities(roster, parse_sheet(std::move(bytes), source, {}), {});
}

}  // namespace alldiff::tables
