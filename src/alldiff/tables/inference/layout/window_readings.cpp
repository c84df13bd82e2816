// The readings with an earliest and a latest slot.

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/reading.hpp"

namespace alldiff::tables {
namespace {

bool holds_measures(const Column& c) { return c.mostly(c.numbers + c.slots); }

/// How the sampled rows of two columns compare.
struct Order {
  std::size_t below = 0;
  std::size_t equal = 0;
};

Order order_of(const Survey& survey, const Column& first, const Column& second) {
  const auto measure = [&](std::uint32_t row, const Column& column) -> std::optional<Value> {
    const std::string_view cell = survey.sheet[{row, column.index}];
    if (const std::optional<Moment> moment = parse_moment(cell)) return moment->seconds;
    if (const std::optional<int> day = weekday_named(cell)) return day;
    if (const std::optional<int> month = month_named(cell)) return month;
    return parse_integer(cell);
  };
  Order order;
  for (const std::uint32_t row : survey.sample) {
    const std::optional<Value> lo = measure(row, first);
    const std::optional<Value> hi = measure(row, second);
    order.below += lo && hi && *lo < *hi;
    order.equal += lo && lo == hi;
  }
  return order;
}

/// Words that may also name slots, and so say "window" only above two columns that are in order.
bool are_ends(const Heading& first, const Heading& second) {
  const auto says = [](const Heading& heading, const Texts& words) {
    const std::vector<std::string> own = heading_words(heading.text);
    return std::any_of(own.begin(), own.end(), [&](auto& word) { return words.contains(word); });
  };
  return folded(first.text) == "not before" ||
         says(first, {"open", "opens", "opening", "ready", "after", "in", "since", "ab"}) ||
         says(second, {"close", "closes", "closing", "finish", "stop", "before", "depart",
                       "departure", "through", "by"});
}

/// Two columns whose headings do not say that they are the ends of a window.
void propose_ordered_pair(const Survey& survey, const Columns& pair, bool alone,
                          Readings& readings) {
  const Order order = order_of(survey, *pair[0], *pair[1]);
  const std::size_t rows = survey.sample.size();
  const bool dates = all(pair, [](const Column& c) { return c.mostly(c.slots); });
  constexpr std::size_t kFewestRows = 4;  // fewer are in order by chance
  if (!alone && (order.below + order.equal < rows || rows < kFewestRows)) return;
  if (2 * (order.below + order.equal) <= rows && !dates) return;
  if (all(pair, [](const Column& c) { return c.ticked(); })) {
    if (!survey.region.header && alone)
      readings.push_back({Shape::windows, pair, kMayBeSlots + kTelling, "numbers in order"});
    return;
  }
  // Two choices, or two costs, are seldom in order so many times running.
  constexpr std::size_t kConvincingRows = 6;
  const bool unworded = all(pair, [](const Column& c) { return c.heading.text.size() <= 1; });
  const bool convincing =
      order.below + order.equal == rows && (order.equal > 0 || rows >= kConvincingRows);
  const bool headed = pair[0]->is(Topic::earliest) || pair[1]->is(Topic::latest) ||
                      are_ends(pair[0]->heading, pair[1]->heading);
  const bool sure = alone && (unworded || convincing || headed);
  readings.push_back({Shape::windows, pair,
                      sure ? kStated + kPossible : kMayBeSlots + kLikely - (dates ? 1 : 0),
                      "two columns in order"});
}

}  // namespace

void propose_windows(const Survey& survey, Readings& readings) {
  // Above ticks, "First shift" and "Last shift" are slots.
  const Columns columns =
      those(survey.candidates, [](const Column& c) { return !c.mostly(c.marks); });
  const Columns starts = with_topic(columns, Topic::earliest);
  const Columns ends = with_topic(columns, Topic::latest);
  for (const Column* start : starts) {
    for (const Column* end : ends) {
      const int cells = start->aside || end->aside ? -kAsidePenalty
                        : holds_measures(*start)   ? kTelling
                                                   : kPossible;
      if (readings.size() < kMostLoneColumns) {
        readings.push_back(
            {Shape::windows, {start, end}, kStated + cells, "headed as the ends of a window"});
      }
    }
  }
  if (!readings.empty() || survey.has_goal()) return;
  const Columns measures = preferably(those(survey.open_columns(), holds_measures),
                                      [](const Column& c) { return c.mostly(c.slots); });
  constexpr std::size_t kMostMeasures = 4;  // two ends, and two details of the person
  if (measures.size() > kMostMeasures || any(measures, [](const Column& c) {
        return c.heading.is_calendar || c.heading.place || !c.heading.item.empty();
      })) {
    return;
  }
  for (std::size_t at = 1; at < measures.size(); ++at) {
    propose_ordered_pair(survey, {measures[at - 1], measures[at]}, measures.size() == 2, readings);
  }
}

}  // namespace alldiff::tables
