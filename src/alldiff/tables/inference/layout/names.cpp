// Which columns name the people.

#include <map>

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/survey.hpp"
#include "alldiff/tables/inference/words/items.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {
namespace {

bool all_differ(const Column& column) { return column.repeats + column.several == 0; }

/// Whether a column of slots can still follow this one, and no column of costs does.
bool precedes_slots(const Column* column, const Columns& columns) {
  const Column* last = preferably(columns, [](const Column& c) { return !c.aside; }).back();
  return column < last && !last->numeric();
}

Columns names_by_heading(const Columns& columns) {
  const Columns given = with_topic(columns, Topic::given_name);
  const Columns family = with_topic(columns, Topic::family_name);
  if (!given.empty() && !family.empty()) return {given[0], family[0]};

  // A grid may be headed "Team A", "Team B", so a heading counts only above text or in front.
  const Column* front = preferably(columns, [](const Column& c) { return !c.aside; })[0];
  const Columns headed = those(columns, [&](const Column& c) {
    const bool says_name = c.is(Topic::name) || c.is(Topic::given_name) || c.is(Topic::family_name);
    const bool in_front = &c == columns[0] || (&c == front && c.repeats == 0);
    const bool lists_people = c.several > 0 && c.recurring > c.repeats && !in_front;
    return says_name && c.heading.item.empty() && (in_front || c.mostly(c.texts)) && !lists_people;
  });
  if (headed.empty()) return {};
  if (headed.size() > 1 && headed[0]->repeats > 0) {
    // "Vorname, Name" are two parts of one, and in "Teacher, Student, Days" the students differ.
    if (!given.empty() || !family.empty()) return {headed[0], headed[1]};
    if (all_differ(*headed[1]) && precedes_slots(headed[1], columns)) {
      return {headed[1]};
    }
  }
  return {headed[0]};
}

/// Whether the column surely states a rule of each row, such as how long it takes.
bool has_rule_of_talks(const Column& c) {
  const std::optional<RuleGuess> rule = person_rule_in(c.heading);
  return rule && rule->kind != RuleKind::speaker && c.filled > 0 &&
         (rule->sure || rule->kind == RuleKind::duration);
}

/// In "Talk, Speaker" the speakers name the rows, unless one has two talks or the table has other
/// rules.
const Column* talks_beside(const Survey& survey, const Column& speakers, const Columns& columns) {
  if (!names_speakers(speakers.heading)) return nullptr;
  const Columns all_speakers =
      those(columns, [](const Column& c) { return names_speakers(c.heading); });
  const Columns talks = those(columns, [&](const Column& c) {
    return &c != &speakers && names_talks(c.heading) && c.filled == survey.sample.size() &&
           c.repeats <= speakers.repeats && c.slots == 0;
  });
  if (talks.empty()) return nullptr;
  std::map<std::string_view, std::string_view> talk_of;
  std::map<std::string_view, std::string_view> speaker_of;
  std::map<Texts, std::string_view> talk_of_words;
  bool shared = false;
  for (std::uint32_t row = survey.region.first_row; row < survey.region.end_row; ++row) {
    const std::string_view talk = survey.sheet[{row, talks[0]->index}];
    const std::string_view cell = survey.sheet[{row, speakers.index}];
    // Several to one "session" are people who choose it.
    if (speaker_of.emplace(talk, cell).first->second != cell) return nullptr;
    // "Smith, John" is "John Smith".
    const std::vector<std::string_view> words = words_of(cell);
    if (!words.empty())
      shared |=
          talk_of_words.emplace(Texts(words.begin(), words.end()), talk).first->second != talk;
    for (const Column* column : all_speakers) {
      for (const std::string_view speaker :
           split_list(survey.sheet[{row, column->index}], ";&|\n,"))
        shared |= talk_of.emplace(speaker, talk).first->second != talk;
    }
  }
  return shared || any(columns, has_rule_of_talks) ? talks[0] : nullptr;
}

}  // namespace

Columns choose_names(const Survey& survey, const Columns& all_columns) {
  const Columns columns = those(all_columns, [](const Column& c) {
    const bool anonymous = c.filled > 1 && c.items == Texts{"anonymous"};
    return c.filled > 0 && !anonymous && !(c.aside && c.stamps > 0);
  });
  if (survey.sheet.holds_costs && !columns.empty()) return {columns[0]};
  if (Columns headed = columns.empty() ? columns : names_by_heading(columns); !headed.empty()) {
    // The talks are names only if other columns are left to hold the slots.
    const bool has_more =
        columns.size() > 3 || (columns.size() == 3 && !any(columns, [](const Column& c) {
                                 return c.numeric() && !c.is(Topic::options);
                               }));
    const Column* talks = has_more ? talks_beside(survey, *headed[0], columns) : nullptr;
    return talks != nullptr ? Columns{talks} : headed;
  }

  const Columns eligible = those(columns, [&](const Column& c) {
    if (c.is(Topic::contact)) return c.mostly(c.addresses) || (c.mostly(c.texts) && all_differ(c));
    if (!c.heading.item.empty() || c.is(Topic::free_text) || c.is(Topic::bookkeeping)) return false;
    // "Tasks" in front are the names.
    if (&c == columns[0] && c.mostly(c.texts) && all_differ(c)) return true;
    return c.is(Topic::unknown) || c.is(Topic::id) || c.is(Topic::slot);
  });
  if (eligible.empty()) {
    survey.sheet.fail(
        "found no column of names; name it with --name-column, or pass --name-column none");
  }
  // Columns that share their values hold slots, and names are what is left.
  const Columns own = preferably(eligible, [&](const Column& c) {
    return &c == columns[0] || !survey.region.header || !c.mostly(c.texts) ||
           (c.recurring == c.repeats && !c.mostly(c.several));
  });
  const auto is_address = [](const Column& c) { return c.mostly(c.addresses); };
  const Columns texts =
      those(own, [&](const Column& c) { return c.mostly(c.texts) && !is_address(c); });
  const Columns distinct = those(texts, all_differ);
  const Columns addresses = those(own, is_address);
  const bool is_form = columns.size() < all_columns.size() &&
                       any(all_columns, [](const Column& c) { return c.stamps > 0; });
  if (distinct.empty() && !addresses.empty() && is_form) return {addresses[0]};
  const Column* first = preferably(own, [&](const Column& c) { return !is_address(c); })[0];
  if (texts.empty()) return {first};
  // Numbers in front are the names, and so are X and Y, unless real names follow them.
  const bool names_follow =
      all_differ(*texts[0]) && texts[0]->filled >= first->filled && columns.size() > 2;
  const bool labelled =
      first->numeric() || first->mostly(first->slots) || (first->marks > 0 && first->repeats == 0);
  if (labelled && !names_follow) return {first};
  // A class in front repeats, and the names after it do not.
  const bool after_a_class =
      survey.region.header && !distinct.empty() && distinct[0]->is(Topic::unknown) &&
      2 * texts[0]->repeats >= texts[0]->filled && precedes_slots(distinct[0], columns);
  return {after_a_class ? distinct[0] : texts[0]};
}

}  // namespace alldiff::tables
