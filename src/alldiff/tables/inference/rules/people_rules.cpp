// The rules about people: company, pins, numbers of slots and speakers.

#include <algorithm>
#include <set>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/rules/program.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/rules/settle.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {
namespace {

class PeopleRules {
 public:
  PeopleRules(Roster& roster, Directory& directory) : roster_(roster), directory_(directory) {}

  void settle(const RuleOptions& options) {
    for (const Statement& statement : roster_.statements) read(statement);
    for (const std::string& list : options.apart) read_company("--apart", list, rules_.apart);
    for (const std::string& list : options.together)
      read_company("--together", list, rules_.together);
    for (const std::string& list : options.speakers)
      rules_.speakers.push_back({"", several_in("--speaker", list), "--speaker"});
    for (const std::string& setting : options.pins) {
      const Statement statement = pin_statement(roster_, directory_, setting);
      pin(statement.person, statement);
    }
    settle_wanted(options.wanted);
    for (auto& [key, speaker] : speakers_) {
      if (speaker.talks.size() > 1) rules_.speakers.push_back(std::move(speaker));
    }
    if (speaker_names_.doubt()) roster_.notes.push_back(*speaker_names_.doubt());
    check_pins();
  }

 private:
  using Key = std::pair<std::size_t, std::size_t>;
  /// Each end of a person's range of slots, with the cell that says so.
  struct Wanted {
    std::optional<Value> least;
    std::optional<Value> most;
    const Statement* statement = nullptr;
  };

  [[nodiscard]] std::string name(std::size_t person) const {
    return in_quotes(roster_.problem.names[person]);
  }

  void read(const Statement& statement) {
    const std::size_t person = statement.person;
    switch (statement.kind) {
      case RuleKind::apart:
      case RuleKind::together:
        for (const std::size_t other : directory_.people(statement.text, statement))
          pair(person, other, statement,
               statement.kind == RuleKind::apart ? rules_.apart : rules_.together);
        return;
      case RuleKind::never_draws:
        for (const std::size_t other : directory_.people(statement.text, statement))
          forbid(statement, other);
        return;
      case RuleKind::household:
      case RuleKind::team:
        return join_group(statement);
      case RuleKind::fixed:
        return pin(person, statement);
      case RuleKind::previous:
        rules_.previous.resize(people_);
        rules_.previous[person] =
            Domain::of_values(directory_.slot_list(statement.text, statement));
        return;
      case RuleKind::wanted:
      case RuleKind::at_least:
      case RuleKind::at_most:
        return read_wanted(statement);
      case RuleKind::speaker:
        return read_speakers(statement);
      default:
        return;
    }
  }

  void pair(std::size_t person, std::size_t other, const Statement& statement,
            std::vector<rules::Pair>& pairs) {
    if (person == other) statement.fail("it pairs " + name(person) + " with themselves");
    const auto [earlier, is_new] =
        paired_.try_emplace(std::minmax(person, other), &pairs, statement.origin);
    if (earlier->second.first != &pairs) {
      statement.fail(name(person) + " and " + name(other) +
                     " cannot be both apart and together, as this and " + earlier->second.second +
                     " say");
    }
    if (is_new) pairs.push_back({person, other, statement.origin});
  }

  std::vector<std::size_t> several_in(const std::string& option, const std::string& list) {
    const Statement statement = option_statement(option, list);
    std::vector<std::size_t> people = directory_.people(list, statement);
    if (people.size() < 2) statement.fail("name two or more, separated by commas");
    return people;
  }

  void read_company(const std::string& option, const std::string& list,
                    std::vector<rules::Pair>& pairs) {
    const std::vector<std::size_t> people = several_in(option, list);
    for (std::size_t second = 1; second < people.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first)
        pair(people[first], people[second], option_statement(option, list), pairs);
    }
  }

  void forbid(const Statement& statement, std::size_t other) {
    if (!rules_.gift) statement.fail("never-draws needs --gift");
    assignment::Problem& problem = roster_.problem;
    const std::vector<Value> slots = problem.options[statement.person].values();
    const auto found = std::find(slots.begin(), slots.end(), static_cast<Value>(other));
    if (found == slots.end()) return;
    if (!problem.costs.empty())
      problem.costs[statement.person].erase(problem.costs[statement.person].begin() +
                                            (found - slots.begin()));
    problem.options[statement.person].remove(*found);
    if (!rules_.anywhere) return;
    rules_.barred.resize(people_);
    rules_.barred[statement.person] =
        assignment::union_of(std::vector{rules_.barred[statement.person], Domain{*found}});
  }

  void join_group(const Statement& statement) {
    if (says_nothing(statement.text)) return;
    std::set<std::size_t>& members = groups_[{statement.heading, identity_of(statement.text)}];
    if (!members.insert(statement.person).second) return;
    for (const std::size_t other : members) {
      if (other != statement.person)
        pair(other, statement.person, statement,
             statement.kind == RuleKind::team ? rules_.together : rules_.apart);
    }
  }

  void pin(std::size_t person, const Statement& statement) {
    if (roster_.slots_called(statement.text).size() > 1) {
      statement.fail("say in which round, as in " +
                     in_quotes(roster_.slots->name(roster_.slots_called(statement.text)[0])));
    }
    for (const Value slot : directory_.slot_list(statement.text, statement)) {
      if (rules_.gift && slot == static_cast<Value>(person))
        statement.fail("nobody draws themselves");
      if (!pinned_[person].emplace(slot, statement).second) continue;
      rules_.pins.push_back({person, slot, statement.origin});
      const Domain& options = roster_.problem.options[person];
      if (!options.empty() && !options.contains(slot)) {
        roster_.notes.push_back(name(person) + " is fixed to " +
                                in_quotes(roster_.slots->name(slot)) + " (" + statement.origin +
                                "), which is not among their options");
      }
    }
  }

  void check_pins() const {
    for (const auto& [person, slots] : pinned_) {
      const Value most = rules::wanted_by(rules_, person).hi;
      if (std::ssize(slots) <= most) continue;
      slots.rbegin()->second.fail(name(person) + " is fixed to " +
                                  assignment::counted(slots.size(), "slot") +
                                  ", but gets at most " + std::to_string(most));
    }
  }

  /// "2", "1-3", "up to 3".
  static Interval range_in(const Statement& statement) {
    const std::string text = folded(statement.text);
    if (const Item item = classify(text); item.kind == ItemKind::integer && !item.last.empty()) {
      const Interval range{*parse_integer(item.first), *parse_integer(item.last)};
      if (range.lo < 0 || range.empty()) statement.fail("this range is no number of slots");
      return range;
    }
    for (const std::string_view start : {"up to ", "at most ", "max "}) {
      if (!text.starts_with(start)) continue;
      Statement rest = statement;
      rest.text = text.substr(start.size());
      return {std::min<Value>(1, count_in(rest)), count_in(rest)};
    }
    return {count_in(statement), count_in(statement)};
  }

  void read_wanted(const Statement& statement) {
    if (says_nothing(statement.text) && identity_of(statement.text) != "none") return;
    const Interval range = says_nothing(statement.text) ? Interval{0, 0} : range_in(statement);
    Wanted& wanted = wanted_[statement.person];
    const auto set = [&](std::optional<Value>& end, Value value) {
      if (end.value_or(value) != value)
        statement.fail(wanted.statement->origin + " gives this person another number");
      end = value;
    };
    if (statement.kind != RuleKind::at_most) set(wanted.least, range.lo);
    if (statement.kind != RuleKind::at_least) set(wanted.most, range.hi);
    if (wanted.least && wanted.most && *wanted.least > *wanted.most)
      statement.fail("with " + wanted.statement->origin +
                     ", the most slots are fewer than the least");
    wanted.statement = &statement;
  }

  void settle_wanted(const std::vector<std::string>& settings) {
    if (wanted_.empty() && settings.empty()) return;
    std::vector<Interval> wanted(people_, rules::wanted_by(rules_, 0));
    for (const std::string& setting : settings) {
      const Statement statement = option_statement("--wanted", setting);
      if (statement.slot.empty()) wanted.assign(people_, range_in(statement));
    }
    for (const auto& [person, own] : wanted_) {
      // A most alone does not take away the one slot that everyone gets.
      const Value usual = roster_.problem.options[person].empty()
                              ? 0
                              : std::min<Value>({1, wanted[person].lo, own.most.value_or(1)});
      wanted[person] = {own.least.value_or(usual),
                        own.most ? *own.most : std::max(*own.least, wanted[person].hi)};
    }
    for (const std::string& setting : settings) {
      const Statement statement = option_statement("--wanted", setting);
      if (!statement.slot.empty())
        wanted[directory_.person(statement.slot, statement)] = range_in(statement);
    }
    rules_.wanted = std::move(wanted);
  }

  void read_speakers(const Statement& statement) {
    if (says_nothing(statement.text) || is_one_of(folded(statement.text), "tba tbc tbd ?")) return;
    for (const std::string_view part : speaker_names_.names_in(statement.text)) {
      rules::Speaker& speaker = speakers_[NameColumn::key_of(part)];
      if (std::count(speaker.talks.begin(), speaker.talks.end(), statement.person) > 0) continue;
      speaker.name = tidied(part);
      speaker.origin = statement.origin;
      speaker.talks.push_back(statement.person);
    }
  }

  Roster& roster_;
  Directory& directory_;
  rules::Rules& rules_ = roster_.rules;
  const std::size_t people_ = roster_.problem.names.size();
  const NameColumn speaker_names_{cells_of(roster_, RuleKind::speaker), true};
  std::map<Key, std::pair<const std::vector<rules::Pair>*, std::string>> paired_;
  std::map<std::size_t, std::map<Value, Statement>> pinned_;
  std::map<std::size_t, Wanted> wanted_;
  std::map<std::string, rules::Speaker> speakers_;
  std::map<std::pair<std::string, std::string>, std::set<std::size_t>>
      groups_;  // by column and entry
};

}  // namespace

void settle_people(Roster& roster, Directory& directory, const RuleOptions& options) {
  PeopleRules(roster, directory).settle(options);
}

}  // namespace alldiff::tables
