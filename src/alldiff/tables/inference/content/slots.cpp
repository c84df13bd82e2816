#include "alldiff/tables/inference/content/slots.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>

#include "alldiff/support/error.hpp"
#include "alldiff/tables/formats/moment.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/question.hpp"

namespace alldiff::tables {
namespace {

constexpr std::array<std::string_view, 7> kKindNames{
    "a whole number", "a time", "a date", "a date with a time", "a weekday", "a month", "a label"};

/// In the units that the scale measures: ones or seconds.
Value parse_step(const std::string& written, ItemKind kind) {
  const std::string text = folded(written);
  const std::size_t end = std::min(text.find_first_not_of("0123456789"), text.size());
  const std::optional<Value> count = parse_integer(text.substr(0, end));
  const std::string_view unit = trimmed(std::string_view(text).substr(end));
  constexpr std::array<std::pair<std::string_view, Value>, 5> kUnits{
      {{"minutes", 60},
       {"seconds", 1},
       {"hours", 3600},
       {"days", kSecondsPerDay},
       {"weeks", 7 * kSecondsPerDay}}};
  Wide step = 0;
  if (count && unit.empty()) {
    step = Wide{*count} * (kind == ItemKind::integer ? 1
                           : kind == ItemKind::date  ? kSecondsPerDay
                                                     : 60);
  } else if (count && kind != ItemKind::integer) {
    if (const std::optional<Moment> clock = parse_moment(text))
      step = clock->has_date ? 0 : clock->seconds;
    for (const auto& [name, seconds] : kUnits) {
      if (name.starts_with(unit)) step = Wide{*count} * seconds;
    }
  }
  if (step <= 0 || !fits_value(step) || (kind == ItemKind::date && step % kSecondsPerDay != 0)) {
    throw Error("--step: " + in_quotes(written) + " is not a step for " +
                std::string(kKindNames[static_cast<std::size_t>(kind)]) + "; write it like " +
                (kind == ItemKind::integer ? "5"
                 : kind == ItemKind::date  ? "1d or 2w"
                                           : "30m or 1h"));
  }
  return static_cast<Value>(step);
}

/// Digits that surely fit. A large table has little else.
bool is_short_number(std::string_view text) {
  return !text.empty() && text.size() <= std::numeric_limits<Value>::digits10 &&
         std::all_of(text.begin(), text.end(), is_digit);
}

class SlotReader {
 public:
  SlotReader(const Sheet& sheet, const Offers& offers, const Layout& layout,
             const ReadOptions& options, Value common_length)
      : common_length_(common_length),
        sheet_(sheet),
        offers_(offers),
        layout_(layout),
        options_(options),
        count_(offers.spellings.texts.size()) {}

  Slots read() {
    slots_.meanings.resize(count_);
    kinds_.reserve(count_);
    for (std::uint32_t id = 0; id < count_; ++id) {
      if (is_short_number(text(id))) {
        kinds_.push_back(ItemKind::integer);
        continue;
      }
      const Item item = classify(text(id));
      kinds_.push_back(item.last.empty() || allows_ranges() ? item.kind : ItemKind::label);
    }
    scale_.kind = choose_kind();
    if (scale_.kind == ItemKind::date || scale_.kind == ItemKind::date_and_time)
      choose_date_order();
    if (scale_.has_labels()) {
      read_labels();
    } else {
      read_measures();
    }
    return std::move(slots_);
  }

 private:
  [[nodiscard]] std::string_view text(std::uint32_t id) const {
    return offers_.spellings.texts[id];
  }
  [[nodiscard]] bool in_grid() const {
    return offers_.shape == Shape::marks || offers_.shape == Shape::costs;
  }
  [[nodiscard]] bool allows_ranges() const { return !in_grid() && offers_.shape != Shape::windows; }

  [[noreturn]] void fail(std::uint32_t id, const std::string& predicate,
                         std::vector<Answer> answers = {}) const {
    const Cell cell = offers_.spellings.first_cells[id];
    const std::string cause =
        (sheet_[cell] == text(id) ? "this " : in_quotes(text(id)) + ' ') + predicate;
    if (answers.empty()) sheet_.fail(cell, cause);
    throw Question(sheet_, cell, cause, std::move(answers));
  }

  [[nodiscard]] std::optional<std::uint32_t> first_of(ItemKind kind) const {
    const auto found = std::find(kinds_.begin(), kinds_.end(), kind);
    return found == kinds_.end() ? std::nullopt
                                 : std::optional<std::uint32_t>(found - kinds_.begin());
  }

  [[nodiscard]] ItemKind commonest_kind() const {
    std::array<std::size_t, kKindNames.size()> uses{};
    for (std::uint32_t id = 0; id < count_; ++id) {
      uses[static_cast<std::size_t>(kinds_[id])] += offers_.spellings.uses[id];
    }
    return static_cast<ItemKind>(std::max_element(uses.begin(), uses.end()) - uses.begin());
  }

  [[nodiscard]] ItemKind choose_kind() const {
    if (!options_.order.empty() || offers_.shape == Shape::days) return ItemKind::label;
    if (options_.date_ranges || options_.slot_kind == SlotKind::integer) return ItemKind::integer;
    if (options_.slot_kind == SlotKind::time) return ItemKind::time;
    if (options_.slot_kind == SlotKind::date) {
      return first_of(ItemKind::date_and_time) ? ItemKind::date_and_time : ItemKind::date;
    }
    const ItemKind kind = commonest_kind();
    const bool uniform = std::count(kinds_.begin(), kinds_.end(), kind) == count_;
    if (options_.slot_kind) return uniform && kind >= ItemKind::weekday ? kind : ItemKind::label;
    // A column's heading is a slot whatever it says.
    if (in_grid()) return uniform ? kind : ItemKind::label;
    if (offers_.shape != Shape::windows) refuse_ranges_turned_dates();
    if (kind == ItemKind::time && are_periods()) {
      if (layout_.is_form) return ItemKind::label;  // the boxes that it had to tick
      fail(0, "could be one slot or a range of starting times",
           {{{"--slots", "label"}, "it is one slot"},
            {{"--slots", "time"}, "both ends are starting times"}});
    }
    // One slot to a cell, in words and numbers, is nothing to wonder at.
    const bool one_to_a_cell = offers_.shape == Shape::rows || offers_.shape == Shape::choices;
    if (one_to_a_cell && !uniform &&
        std::count(kinds_.begin(), kinds_.end(), ItemKind::label) > 1) {
      return ItemKind::label;
    }
    if (kind == ItemKind::label && offers_.shape != Shape::windows) refuse_labels_beside_ranges();
    return kind == ItemKind::date && first_of(ItemKind::date_and_time) ? ItemKind::date_and_time
                                                                       : kind;
  }

  /// Spreadsheets turn "3-6" into the 3rd of June or the 6th of March.
  void refuse_ranges_turned_dates() const {
    const std::optional<std::uint32_t> date = first_of(ItemKind::date);
    if (!date) return;
    bool suspect =
        offers_.shape == Shape::lists && !offers_.any_cell_lists_several && !options_.date_order;
    for (std::uint32_t id = 0; id < count_ && suspect; ++id) {
      const std::optional<Moment> moment = parse_moment(text(id));
      suspect = moment && moment->day <= 12;
    }
    if (suspect || first_of(ItemKind::integer)) {
      fail(*date, "may be a range that a spreadsheet turned into a date",
           {{{"--date-ranges"}, "it is the range between its day and its month"},
            {{"--slots", suspect ? "date" : "label"}, "it is a slot as it stands"}});
    }
  }

  /// Whether all are ranges of times that do not overlap, as "9:00-10:00, 10:00-11:00".
  [[nodiscard]] bool are_periods() const {
    std::vector<Interval> periods;
    for (std::uint32_t id = 0; id < count_; ++id) {
      const Item item = classify(text(id));
      if (item.kind != ItemKind::time || item.last.empty() ||
          text(id).find("..") != std::string_view::npos)
        return false;
      periods.push_back({parse_moment(item.first)->seconds, parse_moment(item.last)->seconds});
    }
    std::sort(periods.begin(), periods.end(), [](Interval a, Interval b) { return a.lo < b.lo; });
    const auto overlap = [](Interval a, Interval b) { return a != b && b.lo < a.hi; };
    return std::adjacent_find(periods.begin(), periods.end(), overlap) == periods.end();
  }

  /// As a label, "1-3" would not meet "2".
  void refuse_labels_beside_ranges() const {
    for (std::uint32_t id = 0; id < count_; ++id) {
      if (kinds_[id] != ItemKind::label && !classify(text(id)).last.empty()) {
        fail(id, "is a range, but most slots are labels",
             {{{"--slots", "label"}, "it is a label too"}});
      }
    }
  }

  void choose_date_order() {
    if (options_.date_order) {
      scale_.date_order = *options_.date_order;
      return;
    }
    std::optional<std::uint32_t> ambiguous;
    for (std::uint32_t id = 0; id < count_; ++id) {
      const Item item = classify(text(id));
      for (const std::string& end : {item.first, item.last}) {
        const std::optional<Moment> day_first = parse_moment(end, DateOrder::day_first);
        const std::optional<Moment> month_first = parse_moment(end, DateOrder::month_first);
        if (day_first.has_value() != month_first.has_value()) {
          scale_.date_order = day_first ? DateOrder::day_first : DateOrder::month_first;
          return;
        }
        if (!ambiguous && day_first && day_first->seconds != month_first->seconds) ambiguous = id;
      }
    }
    if (ambiguous && in_grid() && !options_.slot_kind) {
      scale_.kind = ItemKind::label;
    } else if (ambiguous) {
      fail(*ambiguous, "could have the day or the month first",
           {{{"--dates", "day-first"}, "3/4 is in April"},
            {{"--dates", "month-first"}, "3/4 is in March"}});
    }
  }

  [[noreturn]] void refuse_stranger(std::uint32_t id) const {
    std::string cause = "is not " + std::string(kKindNames[static_cast<std::size_t>(scale_.kind)]);
    if (!options_.order.empty()) fail(id, "is not among the slots of --order");
    if (kinds_[id] == scale_.kind)
      fail(id, "has its day and month in another order than the other dates; see --dates");
    const std::string_view digits = text(id).substr(text(id).starts_with('-') ? 1 : 0);
    if (scale_.kind == ItemKind::integer && std::all_of(digits.begin(), digits.end(), is_digit)) {
      fail(id, "does not fit in 64 bits");
    }
    if (!options_.slot_kind) cause += ", as the other slots are";
    if (offers_.shape == Shape::windows) fail(id, cause);
    std::vector<Answer> answers{{{"--no", std::string(text(id))}, "it stands for no slot"}};
    // As labels, the ranges of the table would no longer meet the slots within them.
    bool ranges = false;
    for (std::uint32_t other = 0; other < count_ && !ranges; ++other)
      ranges = !classify(text(other)).last.empty();
    if (!ranges) answers.push_back({{"--slots", "label"}, "it is a slot"});
    fail(id, cause, answers);
  }

  /// The ends of a spelling on the scale, before steps are taken into account.
  Interval measure(std::uint32_t id) {
    if (const std::optional<Value> whole = scale_.measure(text(id))) {
      learn_style(text(id), *whole);
      return {*whole, *whole};
    }
    Item item = classify(text(id));
    const std::optional<Moment> date = options_.date_ranges ? parse_moment(text(id)) : std::nullopt;
    const bool was_range = date && date->has_date;
    if (was_range) {
      item = {ItemKind::integer, std::to_string(std::min(date->day, date->month)),
              std::to_string(std::max(date->day, date->month))};
    } else if (const std::size_t dots = text(id).find("..");
               item.last.empty() && dots != std::string_view::npos) {
      item = {ItemKind::label, std::string(text(id).substr(0, dots)),
              std::string(text(id).substr(dots + 2))};
    }
    const std::optional<Value> lo = scale_.measure(item.first);
    const std::optional<Value> hi = scale_.measure(item.last);
    if (!lo || !hi || !(was_range || allows_ranges())) refuse_stranger(id);
    if (*lo > *hi) fail(id, "is a range that ends before it starts");
    learn_style(item.first, *lo);
    learn_style(item.last, *hi);
    return {*lo, *hi};
  }

  void learn_style(std::string_view written, Value measured) {
    if (scale_.kind == ItemKind::integer) {
      const bool padded = written.size() > 1 && written[0] == '0' && is_digit(written[1]);
      if (padded) scale_.fewest_digits = std::min<std::size_t>(written.size(), 20);
    } else if (!scale_.has_labels()) {
      const Moment moment = *parse_moment(written, scale_.date_order);
      const auto fields = [](const std::string& pattern) {
        return std::count(pattern.begin(), pattern.end(), '%');
      };
      std::string other = moment.pattern;
      if (fields(other) > fields(scale_.pattern)) std::swap(other, scale_.pattern);
      learn_padding(scale_.pattern, other);
      scale_.spellings.emplace(measured, tidied(written));
    }
  }

  void read_measures() {
    for (std::uint32_t id = 0; id < count_; ++id) slots_.meanings[id] = measure(id);
    if (count_ == 0 || (scale_.kind == ItemKind::integer && options_.step.empty())) return;
    scale_.origin = kMaxValue;
    for (const Interval ends : slots_.meanings) scale_.origin = std::min(scale_.origin, ends.lo);
    scale_.step = options_.step.empty() ? natural_step() : parse_step(options_.step, scale_.kind);
    if (scale_.kind == ItemKind::integer && scale_.step == 1) scale_.origin = 0;
    for (std::uint32_t id = 0; id < count_; ++id) {
      Interval& ends = slots_.meanings[id];
      ends = {checked(ceil_div<Wide>(Wide{ends.lo} - scale_.origin, scale_.step)),
              checked(floor_div<Wide>(Wide{ends.hi} - scale_.origin, scale_.step))};
      if (ends.empty() && offers_.shape != Shape::windows) {
        fail(id, "falls between two steps from " + scale_.name(0) + "; pass a finer --step");
      }
    }
  }

  /// A day for dates, and for times the coarsest step that meets every one of them.
  [[nodiscard]] Value natural_step() const {
    if (scale_.kind == ItemKind::date) return kSecondsPerDay;
    Value step = common_length_;
    for (const Interval ends : slots_.meanings) {
      step = std::gcd(step, std::gcd(ends.lo - scale_.origin, ends.hi - scale_.origin));
    }
    return step == 0 ? 3600 : step;
  }

  /// Weekdays or months, abbreviated if the table's first one is.
  void add_calendar_labels() {
    const bool weekdays = scale_.kind == ItemKind::weekday;
    const std::size_t length = classify(text(*first_of(scale_.kind))).first.size();
    for (int index = 0; index < (weekdays ? 7 : 12); ++index) {
      const std::string_view name = weekdays ? weekday_name(index) : month_name(index);
      scale_.add_label(length <= 4 ? name.substr(0, 3) : name);
    }
  }

  void read_labels() {
    if (!options_.step.empty()) sheet_.fail("--step needs slots that are numbers, times or dates");
    for (const std::string& label : options_.order) scale_.add_label(label);
    if (scale_.kind != ItemKind::label) add_calendar_labels();
    if (scale_.labels.empty() && offers_.shape == Shape::windows) {
      fail(0,
           "is not a whole number, time, date or weekday; if it is a label, list all labels in "
           "their order with --order");
    }
    const bool closed = !scale_.labels.empty();
    std::vector<std::uint32_t> most_uses;
    for (std::uint32_t id = 0; id < count_; ++id) {
      constexpr std::uint32_t kAhead = 8;
      if (!closed && id + kAhead < count_)
        scale_.label_keys.expect(scale_.label_key(text(id + kAhead)));
      const Value added = closed ? 0 : scale_.add_label(text(id));
      slots_.meanings[id] = closed ? measure(id) : Interval{added, added};
      // A label comes out in its commonest spelling.
      const Value slot = slots_.meanings[id].lo;
      most_uses.resize(scale_.labels.size());
      if (!options_.order.empty() || offers_.spellings.uses[id] <= most_uses[slot] ||
          (closed && !scale_.measure(text(id))))
        continue;
      if (closed || most_uses[slot] > 0) scale_.labels[slot] = tidied(text(id));
      most_uses[slot] = offers_.spellings.uses[id];
    }
  }

  const Value common_length_;
  const Sheet& sheet_;
  const Offers& offers_;
  const Layout& layout_;
  const ReadOptions& options_;
  const std::uint32_t count_;
  std::vector<ItemKind> kinds_;
  Slots slots_;
  SlotScale& scale_ = slots_.scale;
};

}  // namespace

Slots read_slots(const Sheet& sheet, const Offers& offers, const Layout& layout,
                 const ReadOptions& options, Value common_length) {
  return SlotReader(sheet, offers, layout, options, common_length).read();
}

}  // namespace alldiff::tables
