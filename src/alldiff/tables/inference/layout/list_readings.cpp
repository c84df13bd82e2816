// The readings with lists of slots: in one column, or in one for each day.

#include <map>

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/inference/layout/reading.hpp"

namespace alldiff::tables {
namespace {

/// A list that was not quoted spills into the unnamed columns beside it.
Columns with_spill(const Survey& survey, Columns::const_iterator head) {
  Columns spilled{*head};
  for (auto next = head + 1; next != survey.candidates.end() && survey.region.header; ++next) {
    const Column& c = **next;
    if (!c.heading.text.empty() || c.index != spilled.back()->index + 1 ||
        (c.filled > 0 && c.mostly(c.texts) != (*head)->mostly((*head)->texts))) {
      break;
    }
    spilled.push_back(&c);
  }
  return spilled;
}

bool names_a_part_of_the_day(const Column& c) {
  return std::any_of(c.items.begin(), c.items.end(),
                     [](const std::string& item) { return is_calendar(item); });
}

}  // namespace

int score_as_list(const Column& c) {
  if (c.filled == 0) return -kAsidePenalty;
  const bool asks =
      c.is(Topic::options) ||
      (holds_words(c) && (c.is(Topic::rank) || c.heading.polarity == Polarity::negated));
  const int heading = asks                                       ? kOfOptions
                      : c.is(Topic::slot) || c.is(Topic::choice) ? kOfASlot
                                                                 : kSilent;
  const bool recurs = c.recurring > 0 || c.texts < c.filled - c.marks;
  const int cells = c.mostly(c.marks) && c.ticks > 0 ? -kAsidePenalty
                    : (c.numeric() && !asks) ||
                            (c.mostly(c.sentences) && heading == kSilent && c.texts == c.filled)
                        ? kStrained + (c.recurring > 0 ? 1 : 0)
                    : c.several > 0 ? (recurs ? kTelling : kPossible)
                    : recurs        ? kPossible
                                    : kStrained;
  return heading + cells - (c.aside ? kAsidePenalty : 0);
}

void propose_lists(const Survey& survey, Readings& readings) {
  Readings lists;
  for (auto head = survey.candidates.begin(); head != survey.candidates.end();) {
    const Column& column = **head;
    const Columns spilled = with_spill(survey, head);
    const bool unheaded = survey.region.header && column.heading.text.empty();
    const int score = score_as_list(column) +
                      (spilled.size() > 1 && column.numeric() ? kLikely : 0) -
                      (unheaded ? kPossible : 0);
    lists.push_back({Shape::lists, spilled, score,
                     column.several > 0 ? "lists of slots" : "the likeliest column of slots"});
    head += std::ssize(spilled);
  }
  std::stable_sort(lists.begin(), lists.end(), [](auto& a, auto& b) { return a.score > b.score; });
  lists.resize(std::min(lists.size(), kMostLoneColumns));
  readings.insert(readings.end(), lists.begin(), lists.end());
}

void propose_days(const Survey& survey, Readings& readings) {
  if (!survey.region.header) return;
  const Columns listing = those(survey.open_columns(), [](const Column& c) {
    return c.ticks == 0 && c.ranks == 0 && !c.numeric() && !is_headed_choice(c) &&
           (c.heading.polarity != Polarity::negated || !c.heading.item.empty());
  });
  std::map<std::string, Columns> questions;
  for (const Column* column : listing) {
    const Heading& heading = column->heading;
    if (!heading.item.empty() || (heading.is_calendar && !is_number(heading.text)))
      questions[heading.question].push_back(column);
  }
  for (const auto& [question, days] : questions) {
    if (days.size() < 2 || !any(days, holds_words)) continue;
    // One unknown word to a cell may as well be a yes or a no, or a choice for each day.
    const bool parts = any(days, [](const Column& c) { return c.several > 0; }) ||
                       any(days, names_a_part_of_the_day);
    readings.push_back({Shape::days, days, parts ? kStated + kTelling : kAreSlots + kPossible,
                        "a list for each of several days"});
    if (parts) return;
  }
}

}  // namespace alldiff::tables
