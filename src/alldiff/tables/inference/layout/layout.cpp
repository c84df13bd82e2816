#include "alldiff/tables/inference/layout/layout.hpp"

#include <map>

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/layout/rule_columns.hpp"

namespace alldiff::tables {
namespace {

/// Without the words that all have at either end: "Saturday" from "Saturday shifts".
std::vector<std::string> distinct_parts(std::vector<std::string> texts) {
  for (const bool at_front : {true, false}) {
    const auto end_word = [&](const std::string& text) {
      const std::size_t space = at_front ? text.find(' ') : text.rfind(' ');
      if (space == std::string::npos) return std::string();
      return at_front ? text.substr(0, space + 1) : text.substr(space);
    };
    for (std::string word; !(word = end_word(texts[0])).empty() && !is_calendar(trimmed(word));) {
      if (!std::all_of(texts.begin(), texts.end(),
                       [&](auto& text) { return end_word(text) == word; }))
        break;
      // "Day 1" is no better as "1".
      if (at_front && is_digit(texts[0][word.size()])) break;
      for (std::string& text : texts)
        text.erase(at_front ? 0 : text.size() - word.size(), word.size());
    }
  }
  for (std::string& text : texts) {
    if (text.size() > 1 && (text.ends_with('?') || text.ends_with(':'))) text.pop_back();
  }
  return texts;
}

/// As the owner of the table would name the slots: "Clay", not "Order the clubs [Clay]".
std::vector<std::string> slot_headings(const Reading& reading) {
  std::vector<std::string> texts;
  std::vector<std::string> questions;
  for (const Column* column : reading.columns) {
    texts.push_back(column->heading.text);
    questions.push_back(column->heading.question);
  }
  if (texts.empty()) return texts;
  if (!all(reading.columns, [](const Column& c) { return !c.heading.item.empty(); })) {
    const bool shared_words =
        (reading.shape == Shape::days || reading.exclusions) && texts.size() > 1;
    return shared_words ? distinct_parts(texts) : texts;
  }
  const std::size_t distinct = Texts(questions.begin(), questions.end()).size();
  if (distinct > 1 && distinct == questions.size()) return texts;
  if (distinct > 1) questions = distinct_parts(questions);
  for (std::size_t at = 0; at < texts.size(); ++at) {
    texts[at] = (distinct > 1 ? questions[at] + ' ' : "") + reading.columns[at]->heading.item;
  }
  return texts;
}

ColumnRole role_at(const Reading& reading, std::size_t place) {
  if (reading.shape == Shape::windows)
    return place == 0 ? ColumnRole::earliest : ColumnRole::latest;
  if (reading.exclusions) return ColumnRole::exclusions;
  if (reading.is_grid()) return ColumnRole::slot;
  return reading.shape == Shape::choices ? ColumnRole::choice : ColumnRole::wishes;
}

Aside reason_to_leave(const Survey& survey, const Column& column) {
  if (column.aside) return *column.aside;
  if (column.filled == 0) return {ColumnRole::unknown, "empty"};
  if (!survey.options.columns.empty()) return {ColumnRole::unknown, "not among --columns"};
  if (column.is(Topic::name)) return {ColumnRole::detail, "another name"};
  if (column.mostly(column.texts) && column.recurring == 0)
    return {ColumnRole::free_text, "texts that never recur"};
  return {ColumnRole::detail, "its cells are not like those of the slots"};
}

std::vector<Account::Column> roles_in(const Survey& survey, const Reading& reading,
                                      const std::vector<RuleColumn>& rules) {
  std::map<std::uint32_t, Account::Column> roles;
  const auto give = [&](const Column* column, ColumnRole role, const std::string& why) {
    if (column == nullptr) return;
    roles.emplace(column->index, Account::Column{survey.sheet.column_name(column->index),
                                                 column->heading.text, role, why});
  };
  for (const Column* column : survey.names) {
    const bool headed =
        column->is(Topic::name) || column->is(Topic::given_name) || column->is(Topic::family_name);
    give(column, ColumnRole::name,
         !survey.options.name_columns.empty() ? "as the options say"
         : headed                             ? "by its heading"
                                              : "the first that can name the rows");
  }
  for (std::size_t place = 0; place < reading.columns.size(); ++place) {
    const bool negated = reading.exclusions && !survey.options.exclusions;
    give(reading.columns[place], role_at(reading, place),
         negated ? "its heading has a negation" : reading.why);
  }
  for (const Column* column : reading.exceptions) {
    give(column, ColumnRole::exclusions,
         survey.exceptions.empty() ? "its heading has a negation" : "as the options say");
  }
  give(reading.cost, ColumnRole::cost, "numbers beside the slots");
  give(reading.capacity, ColumnRole::capacity, "by its heading");
  give(reading.mark, ColumnRole::mark, "ticks beside the slots");
  for (const Column* column : without(survey.others, reading.used())) {
    const auto rule = std::find_if(rules.begin(), rules.end(), [&](const RuleColumn& own) {
      return own.column == column->index;
    });
    if (rule != rules.end())
      give(column, ColumnRole::rule,
           rule->applied ? "applied as " + name_of(rule->kinds[0]) : "not applied");
    const Aside aside = reason_to_leave(survey, *column);
    give(column, aside.role, aside.why);
  }
  std::vector<Account::Column> columns;
  columns.reserve(roles.size());
  for (auto& [index, column] : roles) columns.push_back(std::move(column));
  return columns;
}

/// A round for each column of days or choices, or for each question of a form's grid.
Rounds possible_rounds(const Reading& reading, const std::vector<std::string>& headings) {
  const bool by_column = reading.shape == Shape::days || reading.shape == Shape::choices;
  if (reading.exclusions || !(by_column || reading.is_grid())) return {};
  Rounds rounds;
  for (std::size_t place = 0; place < headings.size(); ++place) {
    const std::string& name =
        by_column ? headings[place] : reading.columns[place]->heading.question;
    if (name.empty()) return {};
    const auto known = std::find(rounds.names.begin(), rounds.names.end(), name);
    rounds.of_column.push_back(known - rounds.names.begin());
    if (known == rounds.names.end()) rounds.names.push_back(name);
  }
  rounds.rank_of_column.assign(headings.size(), 1);
  return rounds.names.size() > 1 ? rounds : Rounds{};
}

void settle_rounds(const Survey& survey, const Reading& reading, Layout& layout) {
  if (reading.shape == Shape::choices && !reading.exclusions)
    layout.rounds = rounds_among(reading.columns);
  if (!layout.rounds.names.empty()) return;
  Rounds rounds = possible_rounds(reading, layout.slot_headings);
  if (survey.options.rules.rounds) {
    if (rounds.names.empty())
      survey.sheet.fail("--rounds needs a column or a question for each round; see --shape days");
    layout.rounds = std::move(rounds);
    return;
  }
  // Clubs under "Morning" and "Afternoon" are likelier to be rounds than times under "Mon" and
  // "Tue".
  const auto is_a_time = [](const std::string& item) { return is_calendar(item); };
  layout.may_have_rounds = !rounds.names.empty() && reading.shape != Shape::choices &&
                           all(reading.columns, [&](const Column& c) {
                             return reading.is_grid()
                                        ? !c.heading.is_calendar
                                        : std::none_of(c.items.begin(), c.items.end(), is_a_time);
                           });
}

std::optional<std::uint32_t> index_of(const Column* column) {
  return column == nullptr ? std::nullopt : std::optional(column->index);
}

}  // namespace

Layout find_layout(const Sheet& sheet, const Region& region, const ReadOptions& options,
                   Account& account) {
  const Survey survey(sheet, region, options);
  const bool anyone = options.rules.gift && !lists_whom_to_draw(survey);
  Readings ranked = anyone ? Readings(1) : rank_readings(survey);
  ranked[0].exclusions |= anyone;
  const Reading& best = ranked[0];
  if (best.shape == Shape::windows && best.columns.size() != 2) {
    sheet.fail("windows need an earliest and a latest column; name them with --columns");
  }
  account.shape = kShapeNames[static_cast<std::size_t>(best.shape)];
  std::vector<RuleColumn> rules = find_rule_columns(survey, best);
  account.columns = roles_in(survey, best, rules);
  if (!anyone) check_winner(survey, ranked);
  if (best.exclusions && (best.shape == Shape::costs || best.cost != nullptr)) {
    sheet.fail("--exclusions: a slot that is ruled out has no cost; leave its cell empty");
  }

  const Columns unused = without(survey.others, best.used());
  const Columns distinct = those(unused, [&](const Column& c) {
    return c.repeats == 0 && c.filled == survey.sample.size() && c.mostly(c.texts) &&
           c.stamps == 0 && c.sentences == 0;
  });
  Layout layout{region};
  layout.shape = best.shape;
  layout.name_columns = indices_of(survey.names);
  layout.slot_columns = indices_of(best.columns);
  layout.slot_headings = slot_headings(best);
  layout.exclusions = best.exclusions;
  layout.except_columns = indices_of(best.exceptions);
  layout.cost_column = index_of(best.cost);
  layout.capacity_column = index_of(best.capacity);
  layout.mark_column = index_of(best.mark);
  for (const Column* column : unused) {
    if (column->aside && column->aside->role == ColumnRole::exclusions) {
      if (best.shape != Shape::rows || layout.veto_column) {
        sheet.fail(
            survey.heading_cell(*column),
            "this column rules something out, but it is not clear what; see --except-columns");
      }
      layout.veto_column = column->index;
    } else {
      layout.unused_columns.push_back(column->index);
    }
  }
  layout.rule_columns = std::move(rules);
  settle_rounds(survey, best, layout);
  if (!distinct.empty() && options.name_columns.empty())
    layout.other_names = survey.reference({distinct[0]});
  layout.is_form = survey.is_form();
  layout.zero_forbids = best.zero_forbids;
  layout.has_rank_words =
      best.shape == Shape::costs && any(best.columns, [](const Column& c) { return c.ranks > 0; });
  return layout;
}

void refuse_faults(const Sheet& sheet, const ReadOptions& options, const Account& account) {
  if (sheet.faults.empty()) return;
  Texts unread;
  for (const Account::Column& column : account.columns) {
    const bool by_heading = Heading(column.heading).topic <= Topic::total;
    const bool is_read = column.role < ColumnRole::rule || column.why.starts_with("applied");
    if (!is_read && (by_heading || !options.columns.empty())) unread.insert(column.name);
  }
  const std::vector<Account::Rows> rows = account.rows();
  const Marks marks(options);
  for (const Sheet::Fault& fault : sheet.faults) {
    const auto run =
        std::partition_point(rows.begin(), rows.end(), [&](auto r) { return r.last < fault.row; });
    const bool idle_row = run != rows.end() && run->first <= fault.row &&
                          run->role != RowRole::person && run->role != RowRole::heading &&
                          run->role != RowRole::capacity;
    const std::optional<std::uint32_t> row = sheet.row_numbered(fault.row);
    if (!row || idle_row || unread.contains(sheet.column_name(fault.column))) continue;
    const Cell cell{*row, fault.column};
    if (fault.uncalculated) {
      sheet.fail(
          cell,
          "a formula has no saved result; open the workbook in a spreadsheet and save it again");
    }
    if (marks.in_list(sheet[cell]) == Mark::no) continue;
    throw Question(sheet, cell,
                   "a formula here ended in an error, which is best mended in the workbook",
                   {{{"--no", std::string(sheet[cell])}, "it stands for no slot"}});
  }
}

}  // namespace alldiff::tables
