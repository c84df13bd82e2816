// The readings with one allowed pair in each row.

#include "alldiff/tables/inference/layout/reading.hpp"

namespace alldiff::tables {
namespace {

/// Takes the columns of capacities, costs and marks from the rest, in each way that fits.
void add_row_readings(const Survey& survey, Reading reading, const Columns& rest,
                      Readings& readings) {
  const auto add = [&](const Column* cost, const Column* mark) {
    readings.push_back(reading);
    readings.back().cost = cost;
    readings.back().mark = mark;
  };
  const ReadOptions& options = survey.options;
  if (!options.columns.empty() && !rest.empty()) {
    const Column* last = rest.back();
    const bool marks = last->ticks > 0 || (last->ticked() && !options.yes.empty());
    return marks ? add(nullptr, last) : add(last, nullptr);
  }
  const Columns priced =
      those(rest, [](const Column& c) { return c.is(Topic::cost) || c.is(Topic::rank); });
  if (!priced.empty()) return add(priced.back(), nullptr);
  const Columns after = those(rest, [&](const Column& c) {
    return c.index > reading.columns[0]->index && !c.is(Topic::slot) && !c.aside;
  });
  const std::size_t before = readings.size();
  for (const Column* column : those(after, [](const Column& c) { return c.numeric(); })) {
    const bool bits = column->bits == column->filled && !options.shape;
    if (!bits || survey.has_goal()) add(column, nullptr);
    if (bits) add(nullptr, survey.names_repeat() ? column : nullptr);
    if (!survey.has_goal() || readings.size() > before + kMostLoneColumns) return;
  }
  if (readings.size() > before) return;
  const Columns ticked = those(after, [](const Column& c) { return c.ticked(); });
  add(nullptr, survey.names_repeat() && !ticked.empty() ? ticked.back() : nullptr);
}

}  // namespace

void propose_rows(const Survey& survey, Readings& readings) {
  Columns rest = survey.candidates;
  if (rest.size() < 2) return;
  Reading reading{
      Shape::rows, {}, kStated + kPossible, "a slot, and what it costs or whether it suits"};
  if (const Columns seats = with_topic(rest, Topic::capacity); !seats.empty()) {
    std::erase(rest, reading.capacity = seats.back());
  }
  const Columns priced = those(rest, [](const Column& c) {
    return (c.is(Topic::cost) || c.is(Topic::rank)) && !c.mostly(c.marks) && !holds_words(c);
  });
  const Columns unpriced =
      preferably(preferably(without(rest, priced), [](const Column& c) { return !c.aside; }),
                 [](const Column& c) { return holds_words(c) || c.is(Topic::slot); });
  if (unpriced.empty()) return;
  const Column& slots =
      !survey.options.columns.empty()
          ? *rest[0]
          : **std::max_element(unpriced.begin(), unpriced.end(), [](auto* a, auto* b) {
              return score_as_list(*a) < score_as_list(*b);
            });
  reading.columns = {&slots};
  std::erase(rest, &slots);
  const Columns amounts =
      those(rest, [](const Column& c) { return !c.aside && (c.numeric() || c.ticked()); });
  const bool single = slots.several == 0;
  const bool headed = slots.is(Topic::slot) || slots.is(Topic::options);
  const bool repeat = survey.names_repeat() && !survey.is_form();
  const bool stated =
      priced.size() == 1 && (repeat || (slots.is(Topic::slot) && (single || slots.texts == 0)) ||
                             (survey.has_goal() && headed && slots.texts == 0));
  const bool followed = amounts.size() == 1 ? amounts[0]->index > slots.index
                                            : amounts.empty() && reading.capacity != nullptr;
  const bool holds_slots =
      holds_words(slots) ||
      (slots.is(Topic::slot) && !slots.ticked() && with_topic(rest, Topic::slot).empty()) ||
      (!survey.region.header && repeat && survey.has_goal());
  const bool amount_costs = survey.has_goal() && (amounts.empty() || amounts[0]->numeric()) &&
                            (headed || survey.open_columns().size() == 2);
  if (stated || survey.sheet.holds_costs) {
    reading.score = kStated + kTelling;
  } else if (!(holds_slots && single && followed && (repeat || amount_costs)) &&
             survey.options.shape != Shape::rows) {
    return;
  }
  if (!survey.sheet.holds_costs || priced.size() == 1)
    add_row_readings(survey, reading, rest, readings);
}

}  // namespace alldiff::tables
