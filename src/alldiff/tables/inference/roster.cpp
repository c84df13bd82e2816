#include "alldiff/tables/inference/roster.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/content/costs.hpp"
#include "alldiff/tables/inference/content/options.hpp"
#include "alldiff/tables/inference/content/pairing.hpp"
#include "alldiff/tables/inference/content/slots.hpp"
#include "alldiff/tables/inference/layout/reading.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {
namespace {

using assignment::counted;

class RosterBuilder {
 public:
  RosterBuilder(const Sheet& whole, const Sheet& sheet, const Layout& layout,
                const ReadOptions& options, Account& account)
      : whole_(whole),
        sheet_(sheet),
        options_(options),
        layout_(layout),
        offers_(collect_offers(sheet, layout, options, account)) {}

  Roster build() {
    if (options_.pairs && offers_.shape == Shape::windows) {
      sheet_.fail("with --pairs the options are people, but this table has windows");
    }
    Roster roster;
    roster.statements = column_statements(sheet_, layout_, offers_.people);
    for (const std::uint32_t row : layout_.slot_rows)
      add_row_statements(whole_, row, layout_, roster.statements);
    for (const std::uint32_t row : offers_.people.rule_rows)
      add_row_statements(sheet_, row, layout_, roster.statements);
    of_people_ = options_.pairs || options_.rules.gift ||
                 (layout_.exclusions && options_.order.empty() && names_people(offers_));
    slots_ = of_people_
                 ? read_partners(sheet_, offers_)
                 : read_slots(sheet_, offers_, layout_, options_, common_length(roster.statements));
    if (of_people_ && !options_.pairs) rule_out_themselves();
    note_every_slot();
    read_any_costs();
    read_capacities();
    exclusions_ =
        gather_options(sheet_, layout_, offers_, slots_, costs_.of_offer, options_, problem_);
    both_ways_ = options_.pairs && (options_.one_sided || written_once(offers_, slots_));
    if (both_ways_) add_reverse_options(problem_);

    add_rounds(roster.rules);
    add_addresses(roster);
    if (options_.rules.anywhere) add_bars(roster);
    roster.has_capacities = !problem_.capacities.empty();
    roster.reading = describe();
    roster.notes = notes();
    roster.has_preferences = has_cost_cells() || grades_.size() > 1 || is_ranked();
    roster.has_ranks = roster.has_preferences && (!has_cost_cells() || layout_.has_rank_words);
    note_whereabouts(roster);
    roster.slots = std::make_shared<SlotScale>(std::move(slots_.scale));
    problem_.names = std::move(offers_.people.names);
    problem_.pairs = options_.pairs;
    problem_.ordered = !roster.slots->has_labels();
    problem_.slot_name = [scale = roster.slots](Value slot) { return scale->name(slot); };
    roster.problem = std::move(problem_);
    return roster;
  }

 private:
  [[nodiscard]] bool has_goal() const { return options_.goal != assignment::Goal::any; }

  [[nodiscard]] bool has_cost_cells() const {
    return offers_.shape == Shape::costs || layout_.cost_column;
  }

  /// Under a goal, any list is taken to have the best first.
  [[nodiscard]] bool has_ranks() const {
    return has_goal() && !layout_.exclusions &&
           (offers_.shape == Shape::lists || offers_.shape == Shape::choices);
  }

  /// Whether the table itself says that the best come first.
  [[nodiscard]] bool is_ranked() const {
    if (layout_.exclusions || offers_.shape != Shape::lists)
      return !layout_.exclusions && offers_.shape == Shape::choices;
    const std::vector<std::string> words = heading_words(layout_.heading(layout_.slot_columns[0]));
    return std::any_of(words.begin(), words.end(), [](const std::string& word) {
      return sense_of(word).has(Topic::rank) || word == "order" || word == "preferences";
    });
  }

  void note_whereabouts(Roster& roster) const {
    Whereabouts& found = roster.whereabouts;
    found.is_transposed = sheet_.is_transposed;
    found.statements = roster.statements.size();
    for (const auto* part : {&layout_.name_columns, &layout_.slot_columns, &layout_.except_columns})
      found.columns.insert(found.columns.end(), part->begin(), part->end());
    for (std::uint32_t row = layout_.first_row; row < layout_.end_row; ++row) {
      const std::uint32_t person = offers_.people.of_row[row - layout_.first_row];
      if (person != People::kNobody) found.add(sheet_.number(row), person);
    }
  }

  /// In seconds: what all durations are multiples of, so that one can start when another ends.
  [[nodiscard]] Value common_length(const Statements& statements) const {
    Value common = 0;
    const auto add = [&](std::string_view text, std::string_view heading) {
      common = std::gcd(common, parse_length(text, unit_in(heading).value_or(60)).value_or(0));
    };
    for (const Statement& statement : statements) {
      if (statement.kind == RuleKind::duration) add(statement.text, statement.heading);
    }
    for (const std::string& setting : options_.rules.durations)
      add(setting.substr(setting.rfind('=') + 1), "");
    return common;
  }

  void add_rounds(rules::Rules& rules) const {
    std::map<std::string, rules::NamedSlots> repeats;
    for (std::size_t round = 0; round < offers_.of_round.size(); ++round) {
      const std::string& name = layout_.rounds.names[round];
      std::vector<Interval> runs;
      for (const std::uint32_t id : offers_.of_round[round]) {
        runs.push_back(slots_.meanings[id]);
        if (!offers_.labels_in_rounds.contains(id)) continue;
        const std::string& label = offers_.labels_in_rounds.at(id);
        rules::NamedSlots& same = repeats[identity_of(label)];
        same = {label, assignment::union_of(std::vector<Domain>{same.slots, runs.back()})};
      }
      rules.rounds.push_back({name, Domain::of_runs(std::move(runs))});
    }
    for (auto& [key, same] : repeats) {
      if (same.slots.size() > 1) rules.repeats.push_back(std::move(same));
    }
  }

  void add_addresses(Roster& roster) const {
    const auto has_address = [](const Statement& own) {
      return own.text.find('@') != std::string::npos;
    };
    if (std::none_of(roster.statements.begin(), roster.statements.end(), has_address)) return;
    for (const std::uint32_t column : layout_.unused_columns) {
      if (Heading(layout_.heading(column)).topic != Topic::contact) continue;
      for (Cell cell{layout_.first_row, column}; cell.row < layout_.end_row; ++cell.row) {
        const std::uint32_t person = offers_.people.of_row[cell.row - layout_.first_row];
        if (person != People::kNobody && !sheet_[cell].empty())
          roster.addresses.emplace(identity_of(sheet_[cell]), person);
      }
    }
  }

  /// A slot that is only ruled out must be known, in case a table of capacities brings it in.
  void add_bars(Roster& roster) {
    for (const Offers::Exception& stranger : exclusions_.strangers) {
      const Value slot = slots_.scale.add_label(stranger.item);
      exclusions_.ruled_out[stranger.person].push_back({slot, slot});
    }
    for (const std::vector<Interval>& runs : exclusions_.ruled_out)
      roster.rules.barred.push_back(Domain::of_runs(runs));
  }

  void rule_out_themselves() {
    for (std::uint32_t person = 0; person < offers_.people.names.size(); ++person) {
      offers_.exceptions.push_back({person, offers_.people.names[person], {}});
    }
  }

  /// The slots that exist apart from anyone's options: a grid's columns, and what "any" stands for.
  void note_every_slot() {
    const auto takes_any = [](const Offer& offer) { return offer.first == Offer::kAnySlot; };
    const bool needed =
        layout_.exclusions || std::any_of(offers_.offers.begin(), offers_.offers.end(), takes_any);
    if (!options_.order.empty() || of_people_) {
      problem_.spare_slots = Domain::interval(0, std::ssize(slots_.scale.labels) - 1);
    } else if (needed || layout_.is_grid()) {
      problem_.spare_slots = Domain::of_runs(slots_.meanings);
    }
    if (layout_.exclusions && problem_.spare_slots.empty()) {
      sheet_.fail("nobody rules out any slot, so none is known; list them all with --order");
    }
    if (!layout_.is_grid()) return;
    std::map<Value, std::uint32_t> columns;
    for (std::uint32_t id = 0; id < slots_.meanings.size(); ++id) {
      if (!columns.emplace(slots_.meanings[id].lo, id).second) {
        sheet_.fail(offers_.spellings.first_cells[id],
                    "an earlier column is the same slot; make their headings differ");
      }
    }
  }

  void read_any_costs() {
    for (const Offer& offer : offers_.offers) {
      if (offers_.shape != Shape::marks) break;
      grades_.insert(offer.rank);
    }
    if (has_cost_cells()) {
      costs_ = read_costs(sheet_, offers_.offers, options_);
    } else if (has_ranks()) {
      for (const Offer& offer : offers_.offers) costs_.of_offer.push_back(offer.rank);
    } else if (has_goal() && grades_.size() > 1) {
      // "If need be" is second best, whichever way the goal points.
      for (const Offer& offer : offers_.offers) {
        const Value better = std::distance(grades_.begin(), grades_.find(offer.rank));
        costs_.of_offer.push_back(options_.goal == assignment::Goal::minimize
                                      ? 1 + better
                                      : std::ssize(grades_) - better);
      }
    } else {
      return;
    }
    problem_.costs.resize(offers_.people.names.size());
    problem_.cost_decimals = costs_.decimals;
    problem_.goal = options_.goal;
  }

  void read_capacities() {
    for (const auto& [spelling, cell] : offers_.capacities) {
      const Value capacity = parse_integer(sheet_[cell]).value_or(-1);
      if (capacity < 0) sheet_.fail(cell, "a capacity is a whole number, 0 or more");
      const Value slot = slots_.meanings[spelling].lo;
      if (problem_.capacities.emplace(slot, capacity).first->second != capacity) {
        sheet_.fail(cell, "an earlier cell gives this slot another capacity");
      }
    }
  }

  [[nodiscard]] std::string describe() const {
    const auto row = [&](std::uint32_t index) { return std::to_string(sheet_.number(index)); };
    std::string line = sheet_.format + "; ";
    line += !layout_.header ? "no header"
            : layout_.top == *layout_.header
                ? "header in row " + row(layout_.top)
                : "header in rows " + row(layout_.top) + " to " + row(*layout_.header);
    if (layout_.top > 0) line += ", " + counted(layout_.top, "title row");
    line += "; " + counted(offers_.people.names.size(), "name");
    if (!layout_.name_columns.empty()) line += " in " + described(sheet_, layout_.name_columns);
    if (!layout_.slot_columns.empty())
      line += "; " + described(sheet_, offers_.shape, layout_.exclusions, layout_.slot_columns);
    if (const std::vector<std::string>& rounds = layout_.rounds.names; !rounds.empty())
      line += ", for the rounds " +
              assignment::listed(rounds.size(), [&](std::size_t at) { return rounds[at]; });
    if (layout_.veto_column) line += ", conflicts in " + sheet_.column_name(*layout_.veto_column);
    if (!layout_.except_columns.empty())
      line += ", exclusions in " + described(sheet_, layout_.except_columns);
    if (layout_.zero_forbids) line += ", where 0 rules a slot out";
    if (offers_.split_at_spaces) line += ", split at spaces";
    if (layout_.cost_column) line += ", costs in " + sheet_.column_name(*layout_.cost_column);
    if (layout_.mark_column) line += ", marks in " + sheet_.column_name(*layout_.mark_column);
    if (costs_.decimal_mark == ',') line += ", decimal commas";
    if (has_ranks()) line += ", ranked 1, 2, ... in that order";
    if (has_goal() && grades_.size() > 1)
      line += ", with " + std::to_string(grades_.size()) + " grades of yes";
    if (!problem_.capacities.empty()) line += ", with capacities";
    if (options_.goal != problem_.goal) line += ", no costs, so every assignment is as good";
    line += "; slots are " + (!of_people_       ? slots_.scale.description()
                              : !options_.pairs ? "the other people"
                              : both_ways_      ? "people, listed by either"
                                                : "people, who must list each other");
    std::vector<std::uint32_t> unused = layout_.unused_columns;
    for (const RuleColumn& rule : layout_.rule_columns) {
      if (!rule.applied) continue;
      line += "; rule " + name_of(rule.kinds[0]) + " in " + sheet_.column_name(rule.column);
      std::erase(unused, rule.column);
    }
    for (const std::uint32_t at : layout_.slot_rows)
      line += "; rule in row " + std::to_string(whole_.number(at));
    for (const std::uint32_t at : offers_.people.rule_rows) line += "; rule in row " + row(at);
    if (!unused.empty()) line += "; " + described(sheet_, unused) + " not used";
    return line;
  }

  [[nodiscard]] std::vector<std::string> notes() const {
    std::vector<std::string> notes;
    const auto hidden = std::count_if(
        sheet_.hidden_rows.begin(), sheet_.hidden_rows.end(), [&](std::uint32_t number) {
          const std::optional<std::uint32_t> row = sheet_.row_numbered(number);
          return row && *row >= layout_.first_row && *row < layout_.end_row;
        });
    if (hidden > 0)
      notes.push_back(counted(hidden, "hidden row") + (hidden == 1 ? " was" : " were") +
                      " read like the others");
    if (costs_.rounded) {
      notes.push_back("computed costs, such as that in " + sheet_.address(*costs_.rounded) +
                      ", were rounded to " + counted(costs_.places_kept, "decimal"));
    }
    if (layout_.exclusions && !layout_.is_grid() && !of_people_ && options_.order.empty()) {
      notes.emplace_back(
          "the slots are those that someone rules out; if there are others, list them all with "
          "--order");
    }
    if (!exclusions_.strangers.empty())
      notes.push_back(in_quotes(exclusions_.strangers[0].item) +
                      " is ruled out, but is in nobody's options");
    for (const std::uint32_t column : layout_.unused_columns) {
      if (layout_.name_columns.size() != 1 || !options_.name_columns.empty() ||
          !names_talks(Heading(layout_.heading(column))) ||
          !names_speakers(Heading(layout_.heading(layout_.name_columns[0]))))
        continue;
      notes.push_back("the answer is by speaker; to have it by " +
                      in_quotes(layout_.heading(column)) + ", pass --name-column " +
                      sheet_.column_name(column));
    }
    if (layout_.may_have_rounds)
      notes.emplace_back(
          "everyone gets one slot in all; for one from each day or part of the day, pass --rounds");
    for (const RuleColumn& rule : layout_.rule_columns) {
      if (!rule.applied)
        notes.push_back(unapplied_note(sheet_.column_name(rule.column),
                                       layout_.heading(rule.column), rule.kinds));
    }
    for (std::uint32_t row = layout_.first_row; layout_.is_grid() && row < layout_.end_row; ++row) {
      constexpr std::size_t kLongest = 8;
      const std::string_view name = sheet_[{row, 0}];
      if (name.size() <= kLongest &&
          is_one_of(identity_of(name), "min max needed required limit") &&
          is_number(sheet_[{row, sheet_.width(row) - 1}])) {
        notes.push_back(
            "row " + std::to_string(sheet_.number(row)) +
            " is read as a person; if it is about the slots, call it Minimum or Capacity");
      }
    }
    return notes;
  }

  const Sheet& whole_;  // with the rows of rules
  const Sheet& sheet_;
  const ReadOptions& options_;
  const Layout& layout_;
  Offers offers_;
  Slots slots_;
  Costs costs_;
  assignment::Problem problem_;
  std::set<std::uint32_t> grades_;  // the marks that allow, among those in a grid
  Exclusions exclusions_;
  bool of_people_ = false;
  bool both_ways_ = false;
};

Roster read_upright(const Sheet& whole, const ReadOptions& options, Account& account) {
  account.format = whole.format;
  try {
    Region region = find_region(whole, options);
    const std::optional<Sheet> cleared = clear_body(whole, options, region, account);
    const Sheet& sheet = cleared ? *cleared : whole;
    const Layout layout = find_layout(sheet, region, options, account);
    Roster roster = RosterBuilder(whole, sheet, layout, options, account).build();
    refuse_faults(whole, options, account);
    return roster;
  } catch (const Error&) {
    // A cell without a value is the likelier cause of whatever else went wrong.
    refuse_faults(whole, options, account);
    throw;
  }
}

}  // namespace

std::vector<Value> Roster::slots_called(std::string_view text) const {
  if (const std::optional<Value> slot = slots->find(text)) return {*slot};
  std::vector<Value> found;
  for (const rules::NamedSlots& round : rules.rounds) {
    for (const std::string& label :
         {in_round(trimmed(text), round.name), round.name + ' ' + std::string(text)}) {
      if (const std::optional<Value> slot = slots->find(label)) found.push_back(*slot);
    }
  }
  return found;
}

Roster read_roster(const Sheet& sheet, const ReadOptions& options, Account& account) {
  const std::optional<Sheet> cleared = without_comments(sheet, !options.transpose, account);
  const Sheet& table = cleared ? *cleared : sheet;
  if (!options.transpose) return read_upright(table, options, account);
  account = {};  // its rows are the file's columns
  return read_upright(table.transposed(), options, account);
}

std::vector<std::string> hints_for(const Roster& roster) {
  const assignment::Problem& problem = roster.problem;
  std::vector<std::string> hints;
  if (roster.has_preferences && problem.goal == assignment::Goal::any) {
    hints.emplace_back(
        "the table has ranks or costs, which count only with --minimize (or --maximize, if more is "
        "better)");
  }
  const auto silent = std::count(problem.options.begin(), problem.options.end(), Domain());
  if (silent > 0 && !problem.pairs && !problem.partial && !roster.rules.anywhere &&
      roster.rules.pins.empty()) {
    hints.push_back(counted(silent, "person") + (silent == 1 ? " has" : " have") +
                    " no options; --anywhere gives them what the others leave");
  }
  if (problem.pairs || !roster.rules.wanted.empty() || problem.capacity != 1 ||
      !problem.capacities.empty())
    return hints;
  // Slots are counted only until there are enough, which on a large table is soon.
  const Wide people = problem.options.size();
  Domain slots = problem.spare_slots;
  for (std::size_t seen = 0; seen < problem.options.size() && 2 * slots.size() <= people;) {
    const std::size_t more = std::min(seen + 1, problem.options.size() - seen);
    slots = assignment::union_of(
        std::vector{slots, assignment::union_of(std::span(problem.options).subspan(seen, more))});
    seen += more;
  }
  if (!slots.empty() && 2 * slots.size() <= people) {
    hints.push_back(counted(people, "person") + " share " + counted(slots.size(), "slot") +
                    "; if a slot holds several, pass --capacity N");
  }
  return hints;
}

}  // namespace alldiff::tables
