#include "alldiff/tables/layout.hpp"

#include <algorithm>

#include "alldiff/tables/moment.hpp"
#include "alldiff/tables/number.hpp"
#include "alldiff/tables/profile.hpp"
#include "alldiff/tables/text.hpp"

namespace alldiff::tables {
namespace {

struct Column : ColumnProfile {
  std::uint32_t index = 0;
  std::string_view heading;
  Role role = Role::unknown;

  [[nodiscard]] bool ticked() const { return mostly(marks + bits); }
  [[nodiscard]] bool numeric() const { return numbers > 0 && mostly(numbers + marks); }
  [[nodiscard]] bool aside() const {
    const bool by_heading = role == Role::note || role == Role::id || role == Role::given_name ||
                            role == Role::family_name;
    return by_heading || mostly(addresses);
  }
};

using Columns = std::vector<const Column*>;

template <class Test>
Columns those(const Columns& columns, Test test) {
  Columns found;
  std::copy_if(columns.begin(), columns.end(), std::back_inserter(found),
               [&](const Column* column) { return test(*column); });
  return found;
}

Columns with_role(const Columns& columns, Role role) {
  return those(columns, [&](const Column& column) { return column.role == role; });
}

class LayoutFinder {
 public:
  LayoutFinder(const Sheet& sheet, const ReadOptions& options) : sheet_(sheet), options_(options) {
    static_cast<Region&>(layout_) = find_region(sheet, options);
    const Profile profile(sheet, layout_.first_row, layout_.end_row, Marks(options));
    sampled_rows_ = profile.rows;
    for (std::uint32_t row = layout_.header.value_or(layout_.first_row); row < layout_.end_row;
         ++row) {
      if (sheet.width(row) > all_.size()) all_.resize(sheet.width(row));
    }
    for (std::uint32_t index = 0; index < all_.size(); ++index) {
      const std::string_view heading = layout_.header ? sheet[{*layout_.header, index}] : "";
      all_[index] = {profile[index], index, heading, role_of(heading)};
    }
  }

  Layout find() {
    Columns used;
    for (const Column& column : all_) {
      if (column.filled > 0 || !column.heading.empty() || filled_past_sample(column)) {
        used.push_back(&column);
      }
    }
    const Columns given = named(options_.columns, "--columns");
    const auto is_in = [](const Columns& columns, const Column& column) {
      return std::find(columns.begin(), columns.end(), &column) != columns.end();
    };
    names_ = choose_names(those(used, [&](const Column& c) { return !is_in(given, c); }));
    Columns rest = !given.empty() ? given : those(used, [&](const Column& c) {
      return !is_in(names_, c) && !c.aside();
    });
    if (rest.empty()) {
      sheet_.fail("found names but no column of slots (read as " + sheet_.format +
                  "); see --delimiter and --columns");
    }
    layout_.shape = options_.shape ? *options_.shape : guess_shape(rest);
    choose_slot_columns(rest, !given.empty());

    for (const Column* column : names_) layout_.name_columns.push_back(column->index);
    std::vector<bool> read(all_.size());
    for (const std::uint32_t index : layout_.name_columns) read[index] = true;
    for (const std::uint32_t index : layout_.slot_columns) read[index] = true;
    for (const auto index : {layout_.cost_column, layout_.capacity_column, layout_.mark_column}) {
      if (index) read[*index] = true;
    }
    for (const Column* column : used) {
      if (!read[column->index]) layout_.unused_columns.push_back(column->index);
    }
    return layout_;
  }

 private:
  /// An unnamed column that is empty in the sample may still hold something further down.
  bool filled_past_sample(const Column& column) {
    if (filled_anywhere_.empty()) {
      filled_anywhere_.resize(all_.size());
      for (std::uint32_t row = layout_.first_row; row < layout_.end_row; ++row) {
        for (std::uint32_t index = 0; index < sheet_.width(row); ++index) {
          if (!sheet_[{row, index}].empty()) filled_anywhere_[index] = true;
        }
      }
    }
    return filled_anywhere_[column.index];
  }

  [[nodiscard]] Columns named(const std::vector<std::string>& names, const char* option) const {
    Columns found;
    for (const std::string& name : names) {
      const std::string key = folded(name);
      auto column = std::find_if(all_.begin(), all_.end(),
                                 [&](const Column& c) { return folded(c.heading) == key; });
      if (column == all_.end()) {
        column = std::find_if(all_.begin(), all_.end(), [&](const Column& c) {
          return folded(column_letters(c.index)) == key || std::to_string(c.index + 1) == key;
        });
      }
      if (column == all_.end()) sheet_.fail(option + (": there is no column " + in_quotes(name)));
      found.push_back(&*column);
    }
    return found;
  }

  [[nodiscard]] Columns choose_names(const Columns& columns) const {
    if (options_.name_columns == std::vector<std::string>{"none"}) return {};
    if (!options_.name_columns.empty()) return named(options_.name_columns, "--name-column");
    if (columns.empty()) sheet_.fail("found no column of names; see --name-column");
    const Columns given_names = with_role(columns, Role::given_name);
    const Columns family_names = with_role(columns, Role::family_name);
    if (!given_names.empty() && !family_names.empty()) return {given_names[0], family_names[0]};

    // A grid may be headed "Team A", "Team B", so a heading counts only above text or in front.
    const Columns headed = those(columns, [&](const Column& c) {
      const bool says_name =
          c.role == Role::name || c.role == Role::given_name || c.role == Role::family_name;
      return says_name && (&c == columns[0] || c.mostly(c.texts)) &&
             !c.mostly(c.recurring * (c.several > 0));
    });
    if (!headed.empty()) return {headed[0]};

    const Columns eligible = those(columns, [](const Column& c) {
      return c.role != Role::note && c.role != Role::options && c.role != Role::choice &&
             !c.mostly(c.addresses);
    });
    const Column* first = eligible.empty() ? columns[0] : eligible[0];
    const Columns texts = those(eligible, [](const Column& c) { return c.mostly(c.texts); });
    if (texts.empty()) return {first};
    // Numbers in front are the names, unless real names follow them.
    const bool names_follow = texts[0]->repeats + texts[0]->several == 0 && columns.size() > 2;
    const bool numbered = first->numeric() && first->role != Role::earliest &&
                          first->role != Role::latest && !names_follow;
    // People called X and Y are not ticks.
    const bool lettered = first->marks > 0 && first->repeats == 0 && !names_follow;
    return {numbered || lettered ? first : texts[0]};
  }

  [[nodiscard]] bool names_repeat() const { return names_.size() == 1 && names_[0]->repeats > 0; }

  [[nodiscard]] bool has_goal() const { return options_.goal != assignment::Goal::any; }

  /// A grid reaches from its first to its last column of marks or numbers. Text beside it is aside.
  static Columns grid_part(Columns columns) {
    const auto is_text = [](const Column* c) {
      return c->mostly(c->texts) && c->marks + c->numbers == 0 && !parse_moment(c->heading) &&
             !weekday_named(c->heading) && !parse_integer(c->heading);
    };
    while (!columns.empty() && is_text(columns.back())) columns.pop_back();
    columns.erase(columns.begin(), std::find_if_not(columns.begin(), columns.end(), is_text));
    return columns;
  }

  /// Whether the first holds slots that mostly come no later than those of the second.
  [[nodiscard]] bool ascend(const Column& first, const Column& second) const {
    if (first.mostly(first.slots) && second.mostly(second.slots)) return true;
    std::uint32_t in_order = 0;
    for (std::uint32_t row = layout_.first_row; row < layout_.first_row + sampled_rows_; ++row) {
      const std::optional<Value> lo = parse_integer(sheet_[{row, first.index}]);
      const std::optional<Value> hi = parse_integer(sheet_[{row, second.index}]);
      in_order += lo && hi && *lo <= *hi;
    }
    return 3 * in_order > 2 * sampled_rows_;
  }

  [[noreturn]] void ask_shape(const Column& column, const std::string& question) const {
    std::uint32_t row = layout_.first_row;
    while (row + 1 < layout_.end_row && sheet_[{row, column.index}].empty()) ++row;
    sheet_.fail({row, column.index}, question);
  }

  [[nodiscard]] Shape guess_shape(const Columns& columns) const {
    const auto has = [&](Role role) { return !with_role(columns, role).empty(); };
    if (has(Role::earliest) && has(Role::latest) &&
        with_role(columns, Role::earliest)[0]->marks == 0) {
      return Shape::windows;
    }
    const Columns lists = those(columns, [](const Column& c) {
      return (c.role == Role::options || c.role == Role::slot) && !c.ticked() && !c.numeric();
    });
    const bool costed =
        has(Role::cost) && with_role(columns, Role::cost).size() == 1 && columns.size() > 1;
    if (costed && (names_repeat() || has(Role::slot))) return Shape::rows;
    if (with_role(columns, Role::choice).size() > 1 &&
        with_role(columns, Role::choice)[0]->marks == 0) {
      return Shape::choices;
    }
    if (columns.size() == 1) return guess_lone_column(*columns[0]);
    if (lists.size() > 1 && lists[0]->several == 0 && lists[1]->role == lists[0]->role &&
        is_digit(lists[0]->heading.back())) {
      return Shape::choices;
    }
    const Columns grid = grid_part(columns);
    if (names_repeat() &&
        (!lists.empty() || columns[0]->mostly(columns[0]->texts + columns[0]->slots)) &&
        columns[0]->several == 0 && (columns[1]->numeric() || columns[1]->ticked())) {
      return Shape::rows;
    }
    const Columns headed_lists =
        those(columns, [](const Column& c) { return c.role == Role::options; });
    if (!lists.empty() || (headed_lists.size() == 1 && headed_lists[0]->marks == 0))
      return Shape::lists;
    if (grid.size() == 1 && columns.size() > 1 && (grid[0]->numeric() || grid[0]->ticked()) &&
        columns[0]->mostly(columns[0]->texts)) {
      return columns[0]->several == 0 && has_goal() ? Shape::rows : Shape::lists;
    }
    return guess_by_content(grid.empty() ? columns : grid);
  }

  [[nodiscard]] Shape guess_lone_column(const Column& column) const {
    if (column.role == Role::slot && column.several == 0) return Shape::rows;
    if (folded(column.heading) == "value") return Shape::rows;
    if (folded(column.heading).ends_with("est") && column.several == 0 &&
        (column.role == Role::earliest || column.role == Role::latest)) {
      sheet_.fail({*layout_.header, column.index},
                  "a window needs both an earliest and a latest column; if this one lists the "
                  "options, pass --shape lists");
    }
    if (column.role != Role::unknown || column.heading.empty()) return Shape::lists;
    if (column.mostly(column.marks)) return Shape::marks;
    return has_goal() && column.numeric() ? Shape::costs : Shape::lists;
  }

  [[nodiscard]] Shape guess_by_content(const Columns& columns) const {
    if (columns.size() == 1) return guess_lone_column(*columns[0]);
    ColumnProfile sum;
    for (const Column* column : columns) {
      sum.filled += column->filled;
      sum.marks += column->marks;
      sum.bits += column->bits;
      sum.numbers += column->numbers;
      sum.several += column->several;
    }
    const Column& first = *columns[0];
    const bool two = columns.size() == 2;
    const bool headed_by_slots =
        parse_moment(first.heading) || weekday_named(first.heading) || parse_integer(first.heading);
    const std::uint32_t amounts = sum.numbers - sum.bits;
    if (sum.filled == 0 || (sum.mostly(sum.marks + sum.bits) &&
                            (amounts == 0 || (sum.marks > amounts && ticks_among(columns))))) {
      if (sum.marks == 0 && sum.bits > 0 && has_goal()) {
        ask_shape(first, "0 and 1 could be marks or costs; pass --shape marks or --shape costs");
      }
      return Shape::marks;
    }
    if (two && names_repeat() && has_goal() && !headed_by_slots) return Shape::rows;
    if (two && !has_goal() && !headed_by_slots && ascend(first, *columns[1])) return Shape::windows;
    if (sum.mostly(sum.numbers + sum.marks)) {
      if (!layout_.header && !has_goal()) {
        ask_shape(
            first,
            two ? "these two columns could be windows, costs or choices; pass --shape"
                : "these numbers could be costs or slots; pass --shape costs or --shape choices");
      }
      if (!layout_.header && options_.name_columns.empty() && names_[0]->numeric()) {
        ask_shape(*names_[0], "this could be a name or a cost; pass --name-column " +
                                  column_letters(names_[0]->index) + " or --name-column none");
      }
      const bool spilled = layout_.header && columns[1]->heading.empty();
      return spilled ? Shape::lists : Shape::costs;
    }
    if (headed_by_slots) return Shape::marks;
    return sum.several > 0 || layout_.header ? Shape::lists : Shape::choices;
  }

  /// Whether some cell says yes: among costs, the words only ever say no.
  [[nodiscard]] bool ticks_among(const Columns& columns) const {
    const Marks marks(options_);
    for (std::uint32_t row = layout_.first_row; row < layout_.first_row + sampled_rows_; ++row) {
      for (const Column* column : columns) {
        const std::string_view cell = sheet_[{row, column->index}];
        if (marks.in_grid(cell) == Mark::yes && !is_number(cell)) return true;
      }
    }
    return false;
  }

  /// The one column that lists the options.
  [[nodiscard]] const Column& list_among(const Columns& columns) const {
    const auto listlike = [](const Column& c) { return c.several + c.slots + c.recurring > 0; };
    const Columns worded =
        those(columns, [](const Column& c) { return c.filled > 0 && !c.mostly(c.marks); });
    Columns best = worded.empty() ? columns : worded;
    for (const Columns& narrower : {with_role(best, Role::options), with_role(best, Role::slot),
                                    with_role(best, Role::choice)}) {
      if (narrower.empty()) continue;
      best = narrower;
      break;
    }
    if (Columns headed = those(best, [](const Column& c) { return !c.heading.empty(); });
        !headed.empty())
      best = headed;
    if (Columns several = those(best, [](const Column& c) { return c.several > 0; });
        !several.empty())
      best = several;
    if (Columns likely = those(best, listlike); !likely.empty()) best = likely;
    if (best.size() > 1) {
      ask_shape(*best[1], "the options could be in column " + column_letters(best[0]->index) +
                              " or " + column_letters(best[1]->index) +
                              "; pass --columns with one of them, or --shape choices for all");
    }
    return *best[0];
  }

  void choose_row_columns(const Columns& columns, bool given) {
    Columns rest = columns;
    const auto take = [&](const Columns& candidates) -> std::optional<std::uint32_t> {
      if (candidates.empty() || rest.size() < 2) return std::nullopt;
      const Column* column = candidates.back();
      std::erase(rest, column);
      return column->index;
    };
    layout_.capacity_column = take(with_role(rest, Role::capacity));
    layout_.cost_column = take(given ? rest : with_role(rest, Role::cost));
    const auto after_first = [&](auto test) {
      return those(
          rest, [&](const Column& c) { return &c != rest[0] && c.role != Role::slot && test(c); });
    };
    const Columns numeric = after_first([](const Column& c) { return c.numeric(); });
    if (!layout_.cost_column && !numeric.empty()) {
      const bool bits = numeric[0]->bits == numeric[0]->filled && !options_.shape;
      if (has_goal() && (bits || numeric.size() > 1)) {
        ask_shape(*numeric[0],
                  "it is not clear that this column has the costs; pass --shape rows, "
                  "and --columns with the slots' column and then the costs'");
      }
      if (!bits) layout_.cost_column = take({numeric[0]});
    }
    if (names_repeat() && !layout_.cost_column) {
      layout_.mark_column = take(after_first([](const Column& c) { return c.ticked(); }));
    }
    layout_.slot_columns = {list_among(rest).index};
  }

  void choose_slot_columns(const Columns& columns, bool given) {
    if (layout_.shape == Shape::rows) return choose_row_columns(columns, given);
    Columns chosen = columns;
    if (given) {
      // The user's columns stand as they are.
    } else if (layout_.shape == Shape::lists) {
      // A list that was not quoted spills into the unnamed columns beside it.
      chosen = {&list_among(columns)};
      for (const Column* column : columns) {
        if (layout_.header && column->heading.empty() &&
            column->index == chosen.back()->index + 1 &&
            column->mostly(column->texts) == chosen[0]->mostly(chosen[0]->texts)) {
          chosen.push_back(column);
        }
      }
    } else if (layout_.shape == Shape::choices) {
      if (with_role(columns, Role::choice).size() > 1) chosen = with_role(columns, Role::choice);
      const auto place = [](const Column* c) { return place_in_heading(c->heading); };
      std::stable_sort(chosen.begin(), chosen.end(),
                       [&](const Column* a, const Column* b) { return place(a) < place(b); });
    } else if (const Columns lo = with_role(columns, Role::earliest),
               hi = with_role(columns, Role::latest);
               layout_.shape == Shape::windows && !lo.empty() && !hi.empty()) {
      if (lo.size() + hi.size() > 2) {
        sheet_.fail({*layout_.header, (lo.size() > 1 ? lo : hi)[1]->index},
                    "several columns could be the ends of the window; name two with --columns");
      }
      chosen = {lo[0], hi[0]};
    } else if (!grid_part(columns).empty()) {
      chosen = grid_part(columns);
    }
    if (layout_.shape == Shape::windows && chosen.size() != 2) {
      sheet_.fail("windows need an earliest and a latest column; name them with --columns");
    }
    for (const Column* column : chosen) layout_.slot_columns.push_back(column->index);
  }

  const Sheet& sheet_;
  const ReadOptions& options_;
  Layout layout_;
  std::vector<Column> all_;
  std::vector<bool> filled_anywhere_;
  Columns names_;
  std::uint32_t sampled_rows_ = 0;
};

}  // namespace

Layout find_layout(const Sheet& sheet, const ReadOptions& options) {
  return LayoutFinder(sheet, options).find();
}

}  // namespace alldiff::tables
