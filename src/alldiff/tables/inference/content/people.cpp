#include "alldiff/tables/inference/content/people.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/content/interner.hpp"
#include "alldiff/tables/inference/question.hpp"
#include "alldiff/tables/inference/words/heading.hpp"
#include "alldiff/tables/inference/words/marks.hpp"

namespace alldiff::tables {
namespace {

class PeopleReader {
 public:
  PeopleReader(const Sheet& sheet, const Layout& layout, const ReadOptions& options,
               Account& account)
      : sheet_(sheet), layout_(layout), options_(options), account_(account) {}

  People read(const std::function<bool()>& rows_may_be_pairs) {
    Interner keys;
    std::vector<std::uint32_t> latest_row;  // for each key
    std::vector<std::uint32_t> copies;
    people_.in_pairs = layout_.shape == Shape::rows;
    people_.of_row.assign(layout_.end_row - layout_.first_row, People::kNobody);
    people_.names.reserve(people_.of_row.size());
    refuse_second_header();
    const auto look_ahead = [&](std::uint32_t row) {
      std::pair<std::string, std::string> name_and_key;
      if (row >= layout_.end_row) return name_and_key;
      name_and_key.first = name_in(row);
      keys.expect(name_and_key.second = identity_of(name_and_key.first));
      return name_and_key;
    };
    constexpr std::uint32_t kAhead = 8;  // rows, which outlast a cache miss
    std::array<std::pair<std::string, std::string>, kAhead> next;
    for (std::uint32_t row = layout_.first_row; row < layout_.first_row + kAhead; ++row)
      next[row % kAhead] = look_ahead(row);
    for (std::uint32_t row = layout_.first_row; row < layout_.end_row; ++row) {
      auto [name, key] = std::exchange(next[row % kAhead], look_ahead(row + kAhead));
      if (const RowRole role = role_of(row, key); role != RowRole::person) {
        account_.set_role(sheet_.number(row), role);
        continue;
      }
      check_name(row, key);
      const std::uint32_t id = keys.add(key);
      if (id == latest_row.size()) {
        latest_row.push_back(row);
        copies.push_back(1);
      } else {
        const std::uint32_t earlier = std::exchange(latest_row[id], row);
        if (!people_.in_pairs && !options_.duplicates) people_.in_pairs = rows_may_be_pairs();
        const Duplicates rule = duplicates_rule(row, earlier);
        if (rule != Duplicates::separate) {
          person_of(row) = person_of(earlier);
          if (rule == Duplicates::last) replace(earlier);
          continue;
        }
        name += " (" + std::to_string(++copies[id]) + ')';
      }
      person_of(row) = people_.names.size();
      people_.names.push_back(std::move(name));
    }
    if (people_.names.empty()) sheet_.fail("the table has no names");
    return std::move(people_);
  }

 private:
  std::uint32_t& person_of(std::uint32_t row) { return people_.of_row[row - layout_.first_row]; }

  void replace(std::uint32_t row) {
    person_of(row) = People::kNobody;
    account_.set_role(sheet_.number(row), RowRole::replaced);
  }

  [[nodiscard]] Cell name_cell(std::uint32_t row) const {
    return {row, layout_.name_columns.empty() ? 0 : layout_.name_columns[0]};
  }

  [[nodiscard]] std::string number(std::uint32_t row, int offset = 0) const {
    return std::to_string(Value{sheet_.number(row)} + offset);
  }

  [[nodiscard]] std::string name_in(std::uint32_t row) const {
    if (layout_.name_columns.empty()) return std::to_string(row - layout_.first_row + 1);
    if (layout_.name_columns.size() == 1) return tidied(sheet_[name_cell(row)]);
    std::string name;
    for (const std::uint32_t column : layout_.name_columns) (name += ' ') += sheet_[{row, column}];
    return tidied(name);
  }

  /// Whether each cell of the slot columns passes the test.
  template <class Test>
  [[nodiscard]] bool all_slot_cells(std::uint32_t row, Test test) const {
    return std::all_of(layout_.slot_columns.begin(), layout_.slot_columns.end(),
                       [&](std::uint32_t column) {
                         return test(Cell{row, column});
                       });
  }

  RowRole role_of(std::uint32_t row, const std::string& key) {
    const RowRole named = layout_.is_grid() ? role_of_row_named(key) : RowRole::person;
    if (named == RowRole::capacity || named == RowRole::rule) {
      (named == RowRole::rule ? people_.rule_rows : people_.capacity_rows).push_back(row);
      return named;
    }
    if (key.empty() && (!layout_.cost_column || sheet_[{row, *layout_.cost_column}].empty()) &&
        all_slot_cells(row, [&](Cell cell) { return sheet_[cell].empty(); })) {
      return RowRole::outside;
    }
    // Tables that were pasted together repeat their header.
    const auto repeats_heading = [&](Cell cell) {
      return sheet_[cell] == sheet_[{*layout_.header, cell.column}];
    };
    const bool heading =
        layout_.header && repeats_heading(name_cell(row)) && all_slot_cells(row, repeats_heading);
    return heading ? RowRole::heading : RowRole::person;
  }

  /// Some forms have a row of codes, and below it a row with their questions.
  void refuse_second_header() const {
    const std::uint32_t row = layout_.first_row;
    const auto says_name = [&](std::uint32_t at) {
      const std::vector<std::string> words = heading_words(sheet_[name_cell(at)]);
      return std::count(words.begin(), words.end(), "name") > 0;
    };
    if (!layout_.header || options_.first_row || row + 1 == layout_.end_row || !says_name(row) ||
        says_name(row + 1))
      return;
    const std::uint32_t data =
        sheet_[name_cell(row + 1)].starts_with('{') ? 2 : 1;  // past more codes
    throw Question(sheet_, name_cell(row), "this looks like a second row of headings",
                   {{{"--header", number(row), "--first-row", number(row, static_cast<int>(data))},
                     "it has the headings"},
                    {{"--first-row", number(row)}, "it is a person"}});
  }

  void check_name(std::uint32_t row, const std::string& key) const {
    if (key.empty()) {
      std::vector<Answer> answers;
      if (row == layout_.first_row)
        answers.push_back({{"--first-row", number(row, 1)}, "the table starts below"});
      if (row + 1 == layout_.end_row ||
          (row > layout_.first_row && sheet_.number(row) > sheet_.number(row - 1) + 1)) {
        answers.push_back({{"--last-row", number(row, -1)}, "the table ends above"});
      }
      if (!layout_.other_names.empty())
        answers.push_back({{"--name-column", layout_.other_names}, "the names are there"});
      if (answers.empty()) sheet_.fail(name_cell(row), "the name is missing; fill it in");
      throw Question(sheet_, name_cell(row), "the name is missing", answers);
    }
    if (key[0] == '#' && is_error_value(sheet_[name_cell(row)])) {
      sheet_.fail(name_cell(row), "this is a spreadsheet's error, not a name");
    }
    if (row + 1 == layout_.end_row && !options_.last_row &&
        role_of_row_named(key) == RowRole::total) {
      throw Question(sheet_, name_cell(row), "this looks like a row of totals",
                     {{{"--last-row", number(row, -1)}, "it is"},
                      {{"--last-row", number(row)}, "it is a person"}});
    }
  }

  [[nodiscard]] Duplicates duplicates_rule(std::uint32_t row, std::uint32_t earlier) const {
    if (people_.in_pairs) return Duplicates::merge;
    if (options_.duplicates) return *options_.duplicates;
    std::vector<Answer> answers{{{"--duplicates", "last"}, "the later row replaces the earlier"},
                                {{"--duplicates", "merge"}, "one person, with the options of both"},
                                {{"--duplicates", "separate"}, "two people"}};
    if (layout_.slot_columns.size() <= 2 && !layout_.is_form && !options_.shape) {
      answers.push_back({{"--shape", "rows"}, "each row is one allowed pair"});
    }
    if (!layout_.other_names.empty())
      answers.push_back({{"--name-column", layout_.other_names}, "the names are there"});
    throw Question(sheet_, name_cell(row), "this name is also on row " + number(earlier), answers);
  }

  const Sheet& sheet_;
  const Layout& layout_;
  const ReadOptions& options_;
  Account& account_;
  People people_;
};

}  // namespace

People read_people(const Sheet& sheet, const Layout& layout, const ReadOptions& options,
                   const std::function<bool()>& rows_may_be_pairs, Account& account) {
  return PeopleReader(sheet, layout, options, account).read(rows_may_be_pairs);
}

}  // namespace alldiff::tables
