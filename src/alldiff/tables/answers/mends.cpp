#include "alldiff/tables/answers/mends.hpp"

#include <algorithm>
#include <set>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/rules/program.hpp"
#include "alldiff/tables/answers/answers.hpp"
#include "alldiff/tables/formats/shell.hpp"
#include "alldiff/tables/inference/rules/settle.hpp"

namespace alldiff::tables {
namespace {

/// The least size, the same for all slots, at which everyone has a seat.
std::optional<Value> least_common_capacity(assignment::Problem problem, const Stop& stop) {
  problem.costs.clear();
  problem.goal = assignment::Goal::any;
  const auto is_enough = [&](Value capacity) {
    problem.capacity = capacity;
    return assignment::solve(problem, 0, stop).has_value();
  };
  Value too_small = problem.capacity;
  Value enough = std::ssize(problem.options);
  if (!is_enough(enough)) return std::nullopt;
  while (too_small + 1 < enough) {
    // The answer is mostly small, so it is approached from below.
    const Value tried = std::min(2 * too_small + 1, (too_small + enough) / 2);
    (is_enough(tried) ? enough : too_small) = tried;
  }
  return enough;
}

class MendWriter {
 public:
  MendWriter(const Query& query, const Roster& roster, Reply& reply)
      : query_(query), roster_(roster), reply_(reply) {}

  void write(const assignment::Explanation& shortage) {
    std::vector<std::size_t> people;
    for (const std::vector<std::size_t>& own : people_in(shortage))
      people.insert(people.end(), own.begin(), own.end());
    cells_ = roster_.whereabouts.cells_of(people);
    if (!problem_.pairs) {
      const bool one_is_left_out = shortage.largest.placed + 1 == problem_.options.size();
      if (!one_is_left_out) offer_larger_slots();
      for (const assignment::Mend& mend : shortage.clashes[0].mends) offer_pin(mend);
      offer_seats(shortage.clashes[0].slots);
      if (one_is_left_out) offer_larger_slots();
      if (!rules_.anywhere && !rules_.gift && !shortage.open_slots.empty())
        offer("Give those left over a slot that they did not choose", {"--anywhere"});
    }
    offer_leaving_out();
    finish();
  }

  void write(const rules::Clash& clash) {
    cells_ = roster_.whereabouts.cells_of(rules::people_in(rules_, clash));
    rules::Clash of_seats;
    bool needs_places = false;
    for (const rules::Demand& demand : clash.demands) {
      if (demand.kind == Kind::capacity) of_seats.demands.push_back(demand);
      needs_places |= demand.kind == Kind::place;
      relax(demand);
    }
    offer_seats(rules::slots_in(rules_, of_seats));
    if (needs_places) offer_leaving_out();
    finish();
  }

 private:
  using Kind = rules::Demand::Kind;
  using Options = std::vector<std::string>;
  struct Change {
    std::string meaning;
    Options options;
    Options without;  // one option of the query, with its value
  };

  [[nodiscard]] std::string person(std::size_t index) const {
    return assignment::person_text(problem_, index);
  }
  [[nodiscard]] std::string slot(Value value) const {
    return assignment::slot_text(problem_, value);
  }

  void offer(std::string meaning, Options options, Options without = {}) {
    if (offered_.emplace(options, without).second)
      changes_.push_back({std::move(meaning), std::move(options), std::move(without)});
  }

  /// Offers `option SUBJECT=count`, in place of what that option says of the subject now.
  void offer_count(std::string meaning, const std::string& option, const Options& settings,
                   const std::string& subject, Value count) {
    Options without;
    for (const std::string& setting : settings) {
      if (option_statement(option, setting).slot == subject) without = {option, setting};
    }
    offer(std::move(meaning),
          {option, (subject.empty() ? "" : subject + '=') + std::to_string(count)}, without);
  }

  void offer_larger_slots() {
    if (rules_.gift || !problem_.capacities.empty() || !rules_.wanted.empty() ||
        !rules_.rounds.empty())
      return;
    const std::optional<Value> capacity = least_common_capacity(problem_, reply_.stop);
    if (!capacity || *capacity <= problem_.capacity) return;
    offer_count("Let every slot hold " + std::to_string(*capacity), "--capacity", query_.capacities,
                "", *capacity);
  }

  void offer_seats(const Domain& slots) {
    constexpr Value kMostSlots = 3;
    Value left = rules_.gift ? 0 : kMostSlots;
    for (const Interval run : slots.runs()) {
      for (Wide at = run.lo; at <= run.hi && left-- > 0; ++at) {
        const auto value = static_cast<Value>(at);
        const Value seats = assignment::capacity_of(problem_, value) + 1;
        offer_count("Let " + slot(value) + " hold " + std::to_string(seats), "--capacity",
                    query_.capacities, roster_.slots->name(value), seats);
      }
    }
  }

  void offer_pin(const assignment::Mend& mend) {
    const auto is_theirs = [&](const rules::Pin& pin) { return pin.person == mend.person; };
    const std::string name = roster_.slots->name(mend.slot);
    if (std::any_of(rules_.pins.begin(), rules_.pins.end(), is_theirs) ||
        roster_.slots_called(name) != std::vector{mend.slot} ||
        (rules_.gift && mend.slot == static_cast<Value>(mend.person)))
      return;
    offer("Let " + person(mend.person) + (rules_.gift ? " draw " : " take ") + slot(mend.slot),
          {"--pin", problem_.names[mend.person] + '=' + name});
  }

  void offer_leaving_out() {
    if (!problem_.partial && !rules_.gift)
      offer("Place as many as possible, and leave out the rest", {"--partial"});
  }

  /// Marks the cell that a rule comes from, and returns it. None if the table has no such cell.
  std::optional<std::string> mark(const rules::Origin& origin, bool of_a_slot) {
    const auto own = std::span(roster_.statements).first(roster_.whereabouts.statements);
    const auto states_it = [&](const Statement& statement) {
      return statement.origin == origin && is_of_a_slot(statement.kind) == of_a_slot;
    };
    if (std::none_of(own.begin(), own.end(), states_it)) return std::nullopt;
    return cells_.emplace_back(origin.substr(origin.find(' ') + 1));
  }

  /// A rule of people is waived at its cell, or else by dropping the setting that `states_it`.
  template <class Test>
  void offer_to_drop(const std::string& meaning, const rules::Origin& origin,
                     const Options& settings, Test states_it) {
    if (const std::optional<std::string> cell = mark(origin, false))
      return offer(meaning + " (ignore " + origin + ')', {"--waive", *cell});
    const auto setting = std::find_if(settings.begin(), settings.end(), states_it);
    if (setting != settings.end()) offer(meaning, {}, {origin, *setting});
  }

  void offer_to_drop(const std::string& meaning, const rules::Pair& pair, const Options& lists) {
    offer_to_drop(meaning, pair.origin, lists, [&](const std::string& list) {
      const std::vector<std::size_t> named = directory_.people(list, {});
      return std::count(named.begin(), named.end(), pair.first) > 0 &&
             std::count(named.begin(), named.end(), pair.second) > 0;
    });
  }

  void relax(const rules::Demand& demand) {
    const auto both = [&](const rules::Pair& pair) {
      return person(pair.first) + " and " + person(pair.second);
    };
    if (demand.kind == Kind::pin) {
      const rules::Pin& pin = rules_.pins[demand.index];
      offer_to_drop("Unpin " + person(pin.person), pin.origin, given_.pins, [&](auto& setting) {
        const Statement stated = pin_statement(roster_, directory_, setting);
        const std::vector<Value> slots = directory_.slot_list(stated.text, stated);
        return stated.person == pin.person && std::count(slots.begin(), slots.end(), pin.slot) > 0;
      });
    } else if (demand.kind == Kind::apart) {
      const rules::Pair& pair = rules_.apart[demand.index];
      offer_to_drop("Let " + both(pair) + (rules_.gift ? " draw each other" : " share a slot"),
                    pair, given_.apart);
    } else if (demand.kind == Kind::together) {
      const rules::Pair& pair = rules_.together[demand.index];
      offer_to_drop("Let " + both(pair) + " part", pair, given_.together);
    } else if (demand.kind == Kind::speaker) {
      const rules::Speaker& speaker = rules_.speakers[demand.index];
      offer_to_drop("Find another speaker for " + person(speaker.talks.back()), speaker.origin,
                    given_.speakers,
                    [&](auto& list) { return directory_.people(list, {}) == speaker.talks; });
    } else if (demand.kind == Kind::minimum) {
      lower_minimum(demand.slot);
    } else if (demand.kind == Kind::limit) {
      raise_limit(rules_.limits[demand.index]);
    } else if (demand.kind == Kind::one_loop) {
      offer("Allow several loops", {"--gift"}, {"--one-loop"});
    }
  }

  void lower_minimum(Value value) {
    const rules::Minimum minimum = rules::minimum_of(rules_, value);
    mark(minimum.origin, true);
    if (!rules_.allow_closing) offer("Close the slots that get too few", {"--allow-closing"});
    offer_count("Let " + slot(value) + " run with " + std::to_string(minimum.people - 1),
                "--minimum", given_.minimums, roster_.slots->name(value), minimum.people - 1);
    // Slots of no stated size hold any number only while some minimum is above 1.
    if (minimum.people == 2 && !roster_.has_capacities) {
      Options& options = changes_.back().options;
      options.insert(options.end(), {"--capacity", std::to_string(problem_.capacity)});
    }
  }

  void raise_limit(const rules::SharedLimit& limit) {
    mark(limit.origin, true);
    std::string subject = limit.name;
    for (const std::string& setting : given_.limits) {
      const Statement stated = option_statement("--limit", setting);
      const auto is_its_name = [&](const rules::SharedLimit& other) {
        return NameColumn::key_of(other.name) == NameColumn::key_of(stated.slot);
      };
      if (subject.empty() && !stated.slot.empty() &&
          std::none_of(rules_.limits.begin(), rules_.limits.end(), is_its_name) &&
          Domain::of_values(directory_.slot_list(stated.slot, stated)) == limit.slots)
        subject = stated.slot;
    }
    if (subject.empty()) return;
    offer_count("Let " + assignment::printable(subject) + " have " +
                    std::to_string(limit.most + 1) + " in all",
                "--limit", given_.limits, subject, limit.most + 1);
  }

  void finish() {
    Report& report = *reply_.report;
    if (reply_.style.format == Format::json) {
      report.fact("cells", json_array(cells_, json_string));
      return report.fact("changes", json_array(changes_, [](const Change& change) {
                           return "{\"meaning\": " + json_string(change.meaning) +
                                  ", \"options\": " + json_array(change.options, json_string) +
                                  ", \"without\": " + json_array(change.without, json_string) + '}';
                         }));
    }
    const auto cell = [&](std::size_t at) { return cells_[at]; };
    if (!cells_.empty()) report.say("See " + assignment::listed(cells_.size(), cell) + '.');
    for (const auto& [meaning, options, without] : changes_) {
      std::string line = meaning + ':';
      if (!options.empty()) line += " pass " + command_line(options);
      if (!without.empty())
        line += (options.empty() ? " drop " : " in place of ") + command_line(without);
      report.say(line);
    }
  }

  const Query& query_;
  const Roster& roster_;
  Reply& reply_;
  const assignment::Problem& problem_ = roster_.problem;
  const rules::Rules& rules_ = roster_.rules;
  const RuleOptions& given_ = query_.reading.rules;
  Directory directory_{roster_};
  std::vector<std::string> cells_;
  std::vector<Change> changes_;
  std::set<std::pair<Options, Options>> offered_;
};

}  // namespace

void write_mends(const Query& query, const Roster& roster, const assignment::Explanation& shortage,
                 Reply& reply) {
  if (query.mends && !shortage.clashes.empty()) MendWriter(query, roster, reply).write(shortage);
}

void write_mends(const Query& query, const Roster& roster, const rules::Clash& clash,
                 Reply& reply) {
  if (query.mends) MendWriter(query, roster, reply).write(clash);
}

}  // namespace alldiff::tables
