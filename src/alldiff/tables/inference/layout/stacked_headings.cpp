#include <algorithm>

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/profile.hpp"
#include "alldiff/tables/inference/layout/region.hpp"
#include "alldiff/tables/inference/words/heading.hpp"
#include "alldiff/tables/inference/words/items.hpp"

namespace alldiff::tables {
namespace {

/// Year, month, day and time.
constexpr std::uint32_t kMostHeadingRows = 4;
/// Yes, no and if need be, in unknown words.
constexpr std::size_t kMostMarks = 3;

class HeadingStack {
 public:
  HeadingStack(const Sheet& sheet, const ReadOptions& options, Region& region)
      : sheet_(sheet), options_(options), marks_(options), region_(region) {}

  void build() {
    region_.top = *region_.header;
    for (std::uint32_t row = region_.top; row < region_.end_row; ++row) {
      width_ = std::max(width_, sheet_.width(row));
    }
    while (corner_ + 1 < width_ && column_is_empty(corner_)) ++corner_;
    join();
    while (height() <= kMostHeadingRows && continues_below()) {
      region_.header = region_.first_row++;
      join();
    }
    region_.top = *region_.header;
    join();
    while (height() < kMostHeadingRows && continues_above()) {
      --region_.top;
      join();
    }
  }

 private:
  [[nodiscard]] std::uint32_t height() const { return *region_.header - region_.top + 1; }

  [[nodiscard]] bool column_is_empty(std::uint32_t column) const {
    for (std::uint32_t row = region_.top; row < region_.end_row; ++row) {
      if (!sheet_[{row, column}].empty()) return false;
    }
    return true;
  }

  /// Whether the row has cells right of the names, and each passes the test.
  template <class Test>
  [[nodiscard]] bool all_cells(std::uint32_t row, Test test) const {
    for (Cell cell{row, corner_ + 1}; cell.column < sheet_.width(row); ++cell.column) {
      if (!sheet_[cell].empty() && !test(sheet_[cell], cell.column)) return false;
    }
    return sheet_.width(row) > corner_ + 1;
  }

  /// Whether it is the heading of a last column that someone added to a poll.
  [[nodiscard]] bool heads_remarks(std::string_view text, std::uint32_t column) const {
    return column + 1 == width_ && column > corner_ + 2 && !text.empty() &&
           std::none_of(text.begin(), text.end(), is_digit) && !is_calendar(text) &&
           is_time_of_day(sheet_[{*region_.header, column - 1}], column);
  }

  /// A heading of an upper row reaches to the right, up to the next one in its row or above.
  void join() {
    region_.headings.assign(width_, "");
    std::vector<std::string_view> reaching(height());
    for (std::uint32_t column = 0; column < width_; ++column) {
      const auto cell_at = [&](std::uint32_t level) {
        return sheet_[{region_.top + level, column}];
      };
      bool opened = column <= corner_ + 1;
      // "Remarks" after a row of times belongs to no day.
      if (height() > 1 && heads_remarks(cell_at(height() - 1), column)) {
        std::fill(reaching.begin(), reaching.end(), std::string_view());
      }
      for (std::uint32_t level = 0; level < height(); ++level) {
        opened |= !cell_at(level).empty();
        if (opened) reaching[level] = cell_at(level);
      }
      for (std::uint32_t level = 0; level < height() && opened; ++level) {
        std::string& heading = region_.headings[column];
        if (!reaching[level].empty()) (heading += heading.empty() ? "" : " ") += reaching[level];
      }
    }
  }

  /// Whether the headings so far fail to tell apart the columns that the row fills.
  [[nodiscard]] bool falls_short_of(std::uint32_t row) const {
    Texts seen;
    return sheet_.width(row) > corner_ + 1 &&
           !all_cells(row, [&](std::string_view, std::uint32_t column) {
             return !region_.heading(column).empty() &&
                    seen.insert(folded(region_.heading(column))).second;
           });
  }

  /// Nothing, or a heading such as "Time". "Student 2" is a person.
  static bool is_corner(std::string_view text) {
    return text.empty() || (Heading(text).is_typical &&
                            (words_of(text).size() == 1 || heading_words(text).back() == "name") &&
                            !is_digit(text.back()));
  }

  static bool is_time_of_day(std::string_view text, std::uint32_t /*column*/) {
    return classify(text).kind == ItemKind::time;
  }

  [[nodiscard]] bool continues_below() const {
    const std::uint32_t row = region_.first_row;
    if (options_.first_row || row + 1 >= region_.end_row) return false;
    const std::string_view corner = sheet_[{row, corner_}];
    if (!is_corner(corner)) return false;
    // Below an empty corner, a row with no name is no person either.
    const bool needed =
        falls_short_of(row) || (corner.empty() && sheet_[{*region_.header, corner_}].empty());
    std::uint32_t body = row + 1;  // past any further rows of headings
    while (body + 1 < region_.end_row && body < row + kMostHeadingRows &&
           sheet_[{body, corner_}].empty())
      ++body;
    const Profile below(sheet_, body, apparent_total(sheet_, region_.end_row), marks_);
    return all_cells(row, [&](std::string_view text, std::uint32_t column) {
      const ColumnProfile& cells = below[column];
      const Look look = look_of(text, marks_);
      const bool above_grid =
          cells.filled == 0 || cells.mostly(cells.marks + cells.numbers + cells.ranks) ||
          (cells.several + cells.slots + cells.numbers == 0 && cells.items.size() <= kMostMarks &&
           !cells.items.contains(folded(text)));
      if (look == Look::number || look == Look::bit)
        return above_grid && falls_short_of(row) && corner.empty();
      return above_grid && look != Look::mark && (needed || is_time_of_day(text, column));
    });
  }

  [[nodiscard]] bool continues_above() const {
    if (region_.top == 0) return false;
    const std::uint32_t row = region_.top - 1;
    if (is_comment(sheet_, row) || sheet_.width(row) <= corner_ + 1) return false;
    if (falls_short_of(*region_.header)) return true;
    if (sheet_.number(row) + 1 != sheet_.number(region_.top)) return false;
    // "9:00" lacks its day, and "Mon 9" its month.
    const bool times = all_cells(*region_.header, [&](std::string_view text, std::uint32_t column) {
      return is_time_of_day(text, column) || heads_remarks(text, column) ||
             (words_of(text).size() == 1 && is_calendar(text) && !is_typed(text));
    });
    const bool days = all_cells(*region_.header, [](std::string_view text, std::uint32_t) {
      return !is_typed(text) && std::any_of(text.begin(), text.end(), is_digit);
    });
    return (times || days) && all_cells(row, [&](std::string_view text, std::uint32_t column) {
             const bool numbered = std::any_of(text.begin(), text.end(), is_digit);
             return is_calendar(text) ||
                    (sheet_.filled(row) > 1 && heads_remarks(text, column) &&
                     !sheet_[{row, corner_ + 1}].empty()) ||
                    (times && numbered && !is_number(text));
           });
  }

  const Sheet& sheet_;
  const ReadOptions& options_;
  const Marks marks_;
  Region& region_;
  std::uint32_t width_ = 0;
  std::uint32_t corner_ = 0;  // the first column that holds anything
};

}  // namespace

void stack_headings(const Sheet& sheet, const ReadOptions& options, Region& region) {
  if (region.header) HeadingStack(sheet, options, region).build();
}

}  // namespace alldiff::tables
