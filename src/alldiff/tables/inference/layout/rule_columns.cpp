#include "alldiff/tables/inference/layout/rule_columns.hpp"

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {
namespace {

using Kinds = std::vector<RuleKind>;

bool is_negated(const Column& c) {
  return c.heading.polarity == Polarity::negated || c.heading.polarity == Polarity::doubtful;
}

bool names_people(const Survey& survey, const Column& c) {
  if ((c.texts == 0 && !is_negated(c)) || c.addresses > 0 || c.stamps > 0) return false;
  const std::size_t people = survey.people_in(c);
  return people > 0 && 2 * people + c.marks >= c.items.size();
}

RuleColumn applied(const Column& c, RuleKind kind) { return {c.index, {kind}, true}; }
RuleColumn named(const Column& c, Kinds kinds) { return {c.index, std::move(kinds), false}; }

std::optional<RuleColumn> gift_rule_in(const Survey& survey, const Column& c,
                                       std::optional<RuleGuess> guess) {
  if (guess && guess->kind == RuleKind::household) return applied(c, RuleKind::household);
  if (guess && guess->kind == RuleKind::fixed)
    return RuleColumn{c.index, {guess->kind}, guess->sure};
  if (guess && guess->kind <= RuleKind::together && (guess->sure || names_people(survey, c)))
    return applied(c, RuleKind::apart);  // partners do not draw each other
  if ((c.heading.polarity == Polarity::negated && c.sentences == 0) ||
      (is_negated(c) && names_people(survey, c)))
    return applied(c, RuleKind::never_draws);
  if (names_people(survey, c))
    return named(c, {RuleKind::never_draws, RuleKind::apart, RuleKind::fixed});
  if (c.repeats > 0 && holds_words(c) && c.several + c.sentences == 0 &&
      !is_about_presents(c.heading))
    return named(c, {RuleKind::household});
  return std::nullopt;
}

std::optional<RuleColumn> slot_rule_beside_pairs(const Column& c) {
  const std::optional<RuleGuess> guess = slot_rule_in(c.heading.text);
  if (!guess || !guess->sure) return std::nullopt;
  const bool counts = guess->kind == RuleKind::minimum || guess->kind == RuleKind::limit;
  if ((counts && c.numeric()) || guess->kind == RuleKind::group) return applied(c, guess->kind);
  return std::nullopt;
}

std::optional<RuleColumn> rule_in(const Survey& survey, const Reading& reading, const Column& c) {
  if (c.stated_rule) return applied(c, *c.stated_rule);
  if (c.filled == 0 || c.legend_of != nullptr) return std::nullopt;
  const std::optional<RuleGuess> guess = person_rule_in(c.heading);
  if (survey.options.rules.gift) return gift_rule_in(survey, c, guess);
  if (reading.shape == Shape::rows && !(guess && guess->sure)) {
    if (std::optional<RuleColumn> of_slots = slot_rule_beside_pairs(c)) return of_slots;
  }
  if (reading.shape == Shape::windows && c.numeric() && unit_in(c.heading.text) &&
      heading_words(c.heading.text).size() == 1 && !(guess && guess->kind == RuleKind::duration)) {
    return named(c, {RuleKind::duration});
  }
  const auto as_guessed = [&](bool sure) { return RuleColumn{c.index, {guess->kind}, sure}; };
  const bool ticked = c.mostly(c.marks) && c.ticks > 0;
  switch (guess ? guess->kind : RuleKind::none) {
    case RuleKind::apart:
      if (ticked) break;
      if (guess->sure || names_people(survey, c)) return as_guessed(true);
      break;
    case RuleKind::together:
      if (!ticked && (guess->sure || survey.people_in(c) > 0)) return as_guessed(guess->sure);
      break;
    case RuleKind::fixed:
      // A PIN is no pin.
      return as_guessed(guess->sure && !ticked && !(c.numeric() && c.heading.text == "PIN"));
    case RuleKind::previous:
      return as_guessed(false);
    case RuleKind::wanted:
    case RuleKind::at_least:
    case RuleKind::at_most:
      if (guess->sure && c.numbers + c.several > 0) return as_guessed(true);
      if (c.numeric() && !c.is(Topic::id)) return as_guessed(false);
      break;
    case RuleKind::speaker:
      if (guess->sure || any(survey.names, [](auto& own) { return names_talks(own.heading); }))
        return as_guessed(!c.numeric() && !c.ticked());
      break;
    case RuleKind::duration:
      return as_guessed(!ticked);
    default:
      break;
  }
  if (!c.is(Topic::name) && names_people(survey, c)) {
    return c.heading.polarity == Polarity::negated ? applied(c, RuleKind::apart)
           : is_negated(c)                         ? named(c, {RuleKind::apart})
                           : named(c, {RuleKind::apart, RuleKind::together});
  }
  const bool of_teams = is_one_of(identity_of(c.heading.text),
                                  "team teams group squad crew party gruppe équipe equipo");
  if ((of_teams && c.repeats > 0 && !ticked && !survey.names_repeat()) ||
      (guess && guess->kind == RuleKind::household))
    return named(c, {RuleKind::team, RuleKind::household});
  if (c.aside && c.aside->role == ColumnRole::rule) return named(c, {});
  return std::nullopt;
}

}  // namespace

std::vector<RuleColumn> find_rule_columns(const Survey& survey, const Reading& reading) {
  std::vector<RuleColumn> found;
  for (const Column* column : without(survey.others, reading.used())) {
    std::optional<RuleColumn> rule = rule_in(survey, reading, *column);
    if (!rule || column->stated_rule == RuleKind::none) continue;
    rule->stated = column->stated_rule.has_value();
    if (survey.options.pairs && !rule->stated) rule = named(*column, {});
    found.push_back(std::move(*rule));
  }
  return found;
}

bool lists_whom_to_draw(const Survey& survey) {
  const Texts people = items_of(survey.names);
  return !survey.options.columns.empty() || any(survey.candidates, [&](const Column& c) {
    const bool asks = c.is(Topic::options) || c.is(Topic::choice) || c.heading.has(Topic::ability);
    return people.contains(identity_of(c.heading.label())) ||
           (asks && !c.aside && !is_negated(c) && names_people(survey, c));
  });
}

Rounds rounds_among(const Columns& columns) {
  Rounds rounds;
  std::set<std::pair<std::uint32_t, int>> places;
  bool plain = true;
  for (const Column* column : columns) {
    const std::optional<RoundHeading> parts = round_in(column->heading.text);
    if (!parts) return {};
    const auto known = std::find_if(rounds.names.begin(), rounds.names.end(), [&](auto& name) {
      return folded(name) == folded(parts->round);
    });
    rounds.of_column.push_back(known - rounds.names.begin());
    if (known == rounds.names.end()) rounds.names.push_back(parts->round);
    if (!places.emplace(rounds.of_column.back(), parts->place.value_or(0)).second) return {};
    plain &= parts->plainly_a_round;
  }
  const bool ranked = columns.size() > rounds.names.size();
  if (rounds.names.size() < 2 || !(ranked || plain)) return {};
  for (std::size_t at = 0; at < columns.size(); ++at) {
    const std::uint32_t round = rounds.of_column[at];
    const int place = round_in(columns[at]->heading.text)->place.value_or(0);
    rounds.rank_of_column.push_back(
        1 + std::distance(places.lower_bound({round, 0}), places.find({round, place})));
  }
  return rounds;
}

}  // namespace alldiff::tables
