#include "alldiff/tables/inference/offers.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/items.hpp"
#include "alldiff/tables/inference/vocabulary.hpp"

namespace alldiff::tables {
namespace {

class OfferCollector {
 public:
  OfferCollector(const Sheet& sheet, const Layout& layout, const ReadOptions& options)
      : sheet_(sheet), layout_(layout), options_(options), marks_(options) {}

  Offers collect() {
    result_.shape = layout_.shape;
    if (layout_.is_grid()) read_headings();
    if (layout_.shape == Shape::lists) separators_ = choose_separators();
    read_names();
    if (layout_.shape == Shape::lists && result_.shape == Shape::lists) settle_spaces();
    for (std::uint32_t row = layout_.first_row; row < layout_.end_row; ++row) {
      const std::uint32_t person = people_[row - layout_.first_row];
      if (person == kNobody) continue;
      if (layout_.is_grid()) {
        read_grid_row(row, person);
      } else if (layout_.shape == Shape::windows) {
        read_window(row, person);
      } else {
        read_listed(row, person);
      }
      if (result_.offers.size() > kMaxOptions) {
        sheet_.fail("more than " + std::to_string(kMaxOptions) + " options");
      }
    }
    return std::move(result_);
  }

 private:
  static constexpr std::uint32_t kNobody = ~std::uint32_t{0};

  /// Calls `visit` with each filled cell of the slot columns in a row, and its place among them.
  template <class Visit>
  void for_each_slot_cell(std::uint32_t row, Visit visit) const {
    for (std::uint32_t place = 0; place < layout_.slot_columns.size(); ++place) {
      const Cell cell{row, layout_.slot_columns[place]};
      if (in_column_order_ && cell.column >= sheet_.width(row)) break;
      if (!sheet_[cell].empty()) visit(cell, place);
    }
  }

  template <class Test>
  [[nodiscard]] bool any_slot_cell(Test test) const {
    bool found = false;
    for (std::uint32_t row = layout_.first_row; row < layout_.end_row && !found; ++row) {
      for_each_slot_cell(row, [&](Cell cell, std::uint32_t) { found = found || test(cell); });
    }
    return found;
  }

  [[nodiscard]] std::string_view heading(std::uint32_t column) const {
    return layout_.header ? sheet_[{*layout_.header, column}] : "";
  }

  void read_headings() {
    for (const std::uint32_t column : layout_.slot_columns) {
      const Cell cell{layout_.header.value_or(layout_.first_row), column};
      const std::string number = std::to_string(headings_.size() + 1);
      if (layout_.header && heading(column).empty()) {
        sheet_.fail(cell,
                    "this column has no heading; give it one, or leave it out with --columns");
      }
      headings_.push_back(result_.spellings.add(layout_.header ? heading(column) : number, cell));
      if (headings_.back() + 1 != headings_.size()) {
        sheet_.fail(cell, "an earlier column has the same heading; make them differ");
      }
    }
  }

  [[nodiscard]] std::string name_in(std::uint32_t row) const {
    if (layout_.name_columns.empty()) return std::to_string(row - layout_.first_row + 1);
    std::string name;
    for (const std::uint32_t column : layout_.name_columns) (name += ' ') += sheet_[{row, column}];
    return tidied(name);
  }

  /// Decides whose each row is.
  void read_names() {
    Interner keys;
    std::vector<std::uint32_t> latest_row;  // for each key
    std::vector<std::uint32_t> copies;
    const std::uint32_t name_column = layout_.name_columns.empty() ? 0 : layout_.name_columns[0];
    people_.assign(layout_.end_row - layout_.first_row, kNobody);
    result_.names.reserve(people_.size());
    for (std::uint32_t row = layout_.first_row; row < layout_.end_row; ++row) {
      std::string name = name_in(row);
      const std::string key = identity_of(name);
      const Cell cell{row, name_column};
      if (layout_.is_grid() && (key == "capacity" || key == "seats" || key == "places")) {
        for_each_slot_cell(row, [&](Cell capacity, std::uint32_t place) {
          result_.capacities.emplace_back(headings_[place], capacity);
        });
        continue;
      }
      if (key.empty() && says_nothing(row)) continue;
      check_name(cell, key);
      std::uint32_t& person = people_[row - layout_.first_row];
      const std::uint32_t id = keys.add(key);
      if (id == latest_row.size()) {
        latest_row.push_back(row);
        copies.push_back(1);
      } else {
        std::uint32_t& earlier = people_[latest_row[id] - layout_.first_row];
        const Duplicates rule = duplicates_rule(cell, latest_row[id]);
        latest_row[id] = row;
        if (rule != Duplicates::separate) {
          person = rule == Duplicates::last ? std::exchange(earlier, kNobody) : earlier;
          continue;
        }
        name += " (" + std::to_string(++copies[id]) + ')';
      }
      person = result_.names.size();
      result_.names.push_back(std::move(name));
    }
    if (result_.names.empty()) sheet_.fail("the table has no names");
  }

  [[nodiscard]] bool says_nothing(std::uint32_t row) const {
    bool filled = layout_.cost_column && !sheet_[{row, *layout_.cost_column}].empty();
    for_each_slot_cell(row, [&](Cell, std::uint32_t) { filled = true; });
    return !filled;
  }

  void check_name(Cell cell, const std::string& key) const {
    const auto row_number = [&](int offset) {
      return std::to_string(Value{sheet_.number(cell.row)} + offset);
    };
    if (key.empty()) {
      sheet_.fail(cell, "the name is missing; if the table " +
                            (cell.row == layout_.first_row
                                 ? "starts below, pass --first-row " + row_number(1)
                                 : "ends above, pass --last-row " + row_number(-1)));
    }
    if (cell.row + 1 == layout_.end_row && !options_.last_row && names_a_total(key)) {
      sheet_.fail(cell, "this looks like a row of totals; pass --last-row " + row_number(-1) +
                            " if it is, or --last-row " + row_number(0) + " if not");
    }
  }

  Duplicates duplicates_rule(Cell cell, std::uint32_t earlier_row) {
    if (result_.shape == Shape::rows) return Duplicates::merge;
    if (options_.duplicates) return *options_.duplicates;
    const auto lists_several = [&](Cell other) {
      return split_list(sheet_[other], separators_).size() > 1 ||
             !classify(sheet_[other]).last.empty();
    };
    const std::string words = folded(heading(layout_.slot_columns[0]));
    const bool plural = role_of(words) == Role::options && words.ends_with('s');
    if (layout_.shape == Shape::lists && !options_.shape && layout_.slot_columns.size() == 1 &&
        !plural && !any_slot_cell(lists_several)) {
      result_.shape = Shape::rows;
      return Duplicates::merge;
    }
    sheet_.fail(cell, "this name is also on row " + std::to_string(sheet_.number(earlier_row)) +
                          "; pass --duplicates merge (one person), separate (two people) or last "
                          "(the later row replaces the earlier)" +
                          (layout_.slot_columns.size() > 2
                               ? ""
                               : ", or --shape rows if each row is one allowed pair"));
  }

  [[nodiscard]] std::string choose_separators() const {
    if (options_.list_separators) return *options_.list_separators;
    const bool commas_in_labels = any_slot_cell([&](Cell cell) {
      const std::string_view text = sheet_[cell];
      return text.find(',') != std::string_view::npos &&
             text.find_first_of(";|\n") != std::string_view::npos && !text.ends_with(',') &&
             text.find(",\n") == std::string_view::npos;
    });
    return std::string(kUsualSeparators.substr(commas_in_labels ? 1 : 0));
  }

  /// With no other separator in sight, "red green" may be two labels and "Main Hall" one.
  void settle_spaces() {
    if (options_.list_separators) return;
    std::optional<Cell> spaced;
    const bool separated = any_slot_cell([&](Cell cell) {
      const std::vector<std::string_view> items = split_list(sheet_[cell], separators_);
      const auto has_space = [&](std::string_view item) {
        return item.find(' ') != std::string_view::npos && !is_typed(item) &&
               marks_.in_list(item) == Mark::other;
      };
      if (!spaced && std::any_of(items.begin(), items.end(), has_space)) spaced = cell;
      return items.size() > 1 && (is_typed(items[0]) || sheet_[cell].find_first_of(separators_) !=
                                                            std::string_view::npos);
    });
    const bool own_output = folded(heading(layout_.slot_columns[0])) == "values";
    if (!spaced || (separated && !own_output) || layout_.slot_columns.size() > 1) return;

    // Words are labels if they turn up at different places in their cells, or alone.
    std::map<std::string, std::pair<std::size_t, bool>> places;
    const auto has_moving_word = [&](Cell cell) {
      const std::vector<std::string_view> words = split_list(sheet_[cell], " ");
      for (std::size_t place = 0; place < words.size(); ++place) {
        const std::pair here{place, words.size() == 1};
        if (places.emplace(folded(words[place]), here).first->second != here) return true;
      }
      return false;
    };
    if (!own_output && role_of(heading(layout_.slot_columns[0])) == Role::slot) return;
    if (!own_output && !any_slot_cell(has_moving_word)) {
      sheet_.fail(*spaced,
                  "this could be one slot or several; pass --list-separator none or "
                  "--list-separator space");
    }
    separators_ += ' ';
    result_.split_at_spaces = true;
  }

  [[noreturn]] void ask_about_mark(Cell cell) const {
    const std::string word = in_quotes(sheet_[cell]);
    sheet_.fail(cell, "this is neither a yes nor a no; pass --yes " + word + " or --no " + word);
  }

  [[nodiscard]] bool is_ticked(Cell cell) const {
    const Mark mark = marks_.in_grid(sheet_[cell]);
    if (mark != Mark::yes && mark != Mark::no) ask_about_mark(cell);
    return mark == Mark::yes;
  }

  /// "0" is a cost, but "-" and "no" forbid.
  [[nodiscard]] bool forbids(Cell cell) const {
    const std::string_view text = sheet_[cell];
    if (options_.no.empty() && !text.empty() && is_digit(text[0])) return false;
    return marks_.in_grid(text) == Mark::no &&
           (!is_number(text) || marks_.in_list(text) == Mark::no);
  }

  void read_grid_row(std::uint32_t row, std::uint32_t person) {
    for_each_slot_cell(row, [&](Cell cell, std::uint32_t place) {
      if (layout_.shape == Shape::marks ? is_ticked(cell) : !forbids(cell)) {
        result_.offers.push_back({person, headings_[place], headings_[place], 0, cell});
      }
    });
  }

  void read_window(std::uint32_t row, std::uint32_t person) {
    const auto end_in = [&](std::uint32_t column) {
      const Cell cell{row, column};
      if (sheet_[cell].empty()) {
        sheet_.fail(cell,
                    "a window needs both ends; fill this in, or pass --last-row if the table "
                    "ends above");
      }
      return result_.spellings.add(sheet_[cell], cell);
    };
    const std::uint32_t first = end_in(layout_.slot_columns[0]);
    const std::uint32_t last = end_in(layout_.slot_columns[1]);
    result_.offers.push_back({person, first, last, 0, {row, layout_.slot_columns[1]}});
  }

  /// Where a cell should hold one slot, a label may have commas, but "3, 4" is still two.
  [[nodiscard]] std::vector<std::string_view> items_in(Cell cell) const {
    const std::string_view text = sheet_[cell];
    if (layout_.shape == Shape::lists) return split_list(text, separators_);
    if (text.find_first_of(",;") == std::string_view::npos || options_.slot_kind == SlotKind::label)
      return {text};
    std::vector<std::string_view> items = split_list(text, kUsualSeparators);
    return std::all_of(items.begin(), items.end(), is_typed) ? items : std::vector{text};
  }

  void read_listed(std::uint32_t row, std::uint32_t person) {
    if (layout_.mark_column && !is_ticked({row, *layout_.mark_column})) return;
    if (layout_.cost_column) {
      const Cell cost{row, *layout_.cost_column};
      if (!sheet_[cost].empty() && forbids(cost)) return;
    }
    std::uint32_t listed = 0;
    for_each_slot_cell(row, [&](Cell cell, std::uint32_t place) {
      const Cell cost{row, layout_.cost_column.value_or(cell.column)};
      const auto offer = [&](std::string_view item) {
        const bool plain = options_.no.empty() && options_.yes.empty() && is_digit(item.back());
        Mark mark = plain ? Mark::other : marks_.in_list(item);
        if (mark == Mark::maybe && options_.slot_kind == SlotKind::label) mark = Mark::other;
        if (mark == Mark::maybe) ask_about_mark(cell);
        if (mark == Mark::no) return;
        const std::uint32_t id =
            mark == Mark::yes ? Offer::kAnySlot : result_.spellings.add(item, cell);
        const std::uint32_t rank = layout_.shape == Shape::choices ? place + 1 : ++listed;
        result_.offers.push_back({person, id, id, rank, cost});
        if (mark != Mark::yes && layout_.capacity_column &&
            !sheet_[{row, *layout_.capacity_column}].empty()) {
          result_.capacities.emplace_back(id, Cell{row, *layout_.capacity_column});
        }
      };
      for (const std::string_view item : items_in(cell)) offer(item);
    });
    result_.any_cell_lists_several |= listed > 1;
  }

  const Sheet& sheet_;
  const Layout& layout_;
  const ReadOptions& options_;
  const Marks marks_;
  const bool in_column_order_ =
      std::is_sorted(layout_.slot_columns.begin(), layout_.slot_columns.end());
  Offers result_;
  std::vector<std::uint32_t> people_;    // for each row of data
  std::vector<std::uint32_t> headings_;  // the spelling of each column of a grid
  std::string separators_;
};

}  // namespace

std::uint32_t Spellings::add(std::string_view text, Cell cell) {
  // Once the look-up outgrows the cache, reading a number again is cheaper than finding it: on a
  // million windows, looking up names and slots was 40% of the whole command.
  constexpr std::uint32_t kMostLookedUp = 1 << 13;
  const bool again =
      texts.size() > kMostLookedUp && std::all_of(text.begin(), text.end(), is_digit);
  const std::uint32_t id = again ? texts.append(text) : texts.add(text);
  if (id == uses.size()) {
    first_cells.push_back(cell);
    uses.push_back(0);
  }
  ++uses[id];
  return id;
}

Offers collect_offers(const Sheet& sheet, const Layout& layout, const ReadOptions& options) {
  return OfferCollector(sheet, layout, options).collect();
}

}  // namespace alldiff::tables
