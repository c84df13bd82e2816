// The limits that keep people, speakers and rooms from being used twice at one time. Intervals that
// overlap one another all share the start of the last, so one tally for each start is enough.

#include <algorithm>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/rules/program.hpp"

namespace alldiff::rules {
namespace {

using Kind = Demand::Kind;
using OptionList = std::vector<std::uint32_t>;

class Timetable {
 public:
  Timetable(const Problem& problem, const Rules& rules, Program& program)
      : problem_(problem), rules_(rules), program_(program) {
    for (const Value slot : program.slots) {
      const auto found = rules.periods.find(slot);
      periods_.push_back(found != rules.periods.end() ? std::optional(found->second)
                         : rules.periods.empty()      ? std::optional(Period{slot})
                                                      : std::nullopt);
    }
  }

  void add_limits() {
    for (std::size_t at = 0; at < rules_.speakers.size(); ++at)
      keep_from_overlapping({Kind::speaker, at}, rules_.speakers[at].talks);
    for (std::size_t person = 0; person < program_.people(); ++person) {
      if (wanted_by(rules_, person).hi > 1)
        keep_from_overlapping({Kind::no_overlap, person}, {person});
    }
    if (!rules_.exclusive_rooms && rules_.durations.empty()) return;
    std::map<std::string, std::vector<std::uint32_t>> rooms;
    for (std::uint32_t slot = 0; slot < periods_.size(); ++slot) {
      if (periods_[slot]) rooms[periods_[slot]->room].push_back(slot);
    }
    std::vector<OptionList> overruns(program_.people());
    for (const auto& [name, slots] : rooms) {
      keep_within_capacity(slots);
      find_overruns(slots, overruns);
    }
    for (std::size_t person = 0; person < overruns.size(); ++person)
      DemandWriter(program_, {Kind::no_overrun, person}).limit({overruns[person]}, at_most(0));
  }

 private:
  /// The time for which the option is in use. Its slot has a period.
  [[nodiscard]] Interval time_of(std::uint32_t index) const {
    const Option& option = program_.options[index];
    const Period& period = *periods_[option.slot];
    const Value own = rules_.durations.empty() ? 0 : rules_.durations[option.person];
    return {period.start,
            saturate(Wide{period.start} + std::max({period.length, own, Value{1}}) - 1)};
  }

  /// Calls `visit` with each time at which some start, the options then in use, and whether no
  /// later call has all of these.
  template <class Visit>
  void sweep(OptionList options, Visit visit) const {
    std::stable_sort(options.begin(), options.end(),
                     [&](auto a, auto b) { return time_of(a).lo < time_of(b).lo; });
    OptionList in_use;
    for (auto next = options.begin(); next != options.end();) {
      const Value now = time_of(*next).lo;
      for (; next != options.end() && time_of(*next).lo == now; ++next) in_use.push_back(*next);
      const auto ends = [&](std::uint32_t option) {
        return next == options.end() || time_of(option).hi < time_of(*next).lo;
      };
      visit(now, in_use, std::any_of(in_use.begin(), in_use.end(), ends));
      std::erase_if(in_use, ends);
    }
  }

  /// One person who gets one slot overlaps with nobody.
  [[nodiscard]] bool can_be_two(const OptionList& options) const {
    const std::uint32_t person = program_.options[options[0]].person;
    return wanted_by(rules_, person).hi > 1 ||
           std::any_of(options.begin(), options.end(), [&](std::uint32_t option) {
             return program_.options[option].person != person;
           });
  }

  void keep_from_overlapping(Demand which, std::vector<std::size_t> people) {
    std::sort(people.begin(), people.end());
    people.erase(std::unique(people.begin(), people.end()), people.end());
    OptionList timed;
    std::map<std::uint32_t, OptionList> untimed;  // by slot
    for (const std::size_t person : people) {
      for (const std::uint32_t option : program_.tallies[person].plus) {
        const std::uint32_t slot = program_.options[option].slot;
        (periods_[slot] ? timed : untimed[slot]).push_back(option);
      }
    }
    DemandWriter demand(program_, which);
    for (const auto& [slot, options] : untimed) demand.limit({options}, at_most(1));
    sweep(std::move(timed), [&](Value, const OptionList& in_use, bool maximal) {
      if (maximal && can_be_two(in_use)) demand.limit({in_use}, at_most(1));
    });
  }

  /// With `whole_slots`, if the options are that.
  [[nodiscard]] Tally tally_of(const OptionList& options) const {
    std::map<std::uint32_t, std::size_t> counts;
    for (const std::uint32_t option : options) ++counts[program_.options[option].slot];
    Tally tally{options};
    for (const auto& [slot, count] : counts) {
      if (count < program_.tallies[program_.tally_of_slot(slot)].plus.size()) return {options};
      tally.whole_slots.push_back(slot);
    }
    return tally;
  }

  void keep_within_capacity(const std::vector<std::uint32_t>& slots) {
    OptionList options;
    std::map<Value, Value> capacities;  // by start: the largest
    for (const std::uint32_t slot : slots) {
      const OptionList& own = program_.tallies[program_.tally_of_slot(slot)].plus;
      options.insert(options.end(), own.begin(), own.end());
      Value& capacity = capacities[periods_[slot]->start];
      capacity = std::max(capacity, assignment::capacity_of(problem_, program_.slots[slot]));
    }
    const Value usual = capacities.begin()->second;
    const bool uniform = std::all_of(capacities.begin(), capacities.end(),
                                     [&](const auto& entry) { return entry.second == usual; });
    DemandWriter demand(program_, {Kind::room, 0, program_.slots[slots[0]]});
    const auto limit = [&](Value now, const OptionList& in_use) {
      demand.limit(tally_of(in_use), at_most(capacities[now]));
    };
    if (uniform) {
      return sweep(std::move(options), [&](Value now, const OptionList& in_use, bool maximal) {
        if (maximal) limit(now, in_use);
      });
    }
    // A smaller slot also limits those who run into it, even if nobody can start there.
    for (const auto& entry : capacities) {
      OptionList in_use;
      std::copy_if(options.begin(), options.end(), std::back_inserter(in_use),
                   [&](std::uint32_t option) { return time_of(option).contains(entry.first); });
      limit(entry.first, in_use);
    }
  }

  void find_overruns(const std::vector<std::uint32_t>& slots,
                     std::vector<OptionList>& overruns) const {
    std::vector<Interval> runs;
    for (const std::uint32_t slot : slots) {
      const Period& period = *periods_[slot];
      runs.push_back({period.start, saturate(Wide{period.start} + period.length - 1)});
    }
    const Domain open = Domain::of_runs(std::move(runs));
    for (const std::uint32_t slot : slots) {
      if (periods_[slot]->length == 0) continue;
      for (const std::uint32_t option : program_.tallies[program_.tally_of_slot(slot)].plus) {
        if (assignment::common_to(time_of(option), open) != time_of(option))
          overruns[program_.options[option].person].push_back(option);
      }
    }
  }

  const Problem& problem_;
  const Rules& rules_;
  Program& program_;
  std::vector<std::optional<Period>> periods_;  // by slot
};

}  // namespace

void add_time_limits(const Problem& problem, const Rules& rules, Program& program) {
  Timetable(problem, rules, program).add_limits();
}

}  // namespace alldiff::rules
