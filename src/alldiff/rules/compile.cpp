// From rules to limits on tallies. Of clashes that are equally minimal, an explanation prefers the
// one with the earlier demands, so what an organiser wrote down comes first.

#include <algorithm>
#include <numeric>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/graph/cost_graph.hpp"
#include "alldiff/rules/program.hpp"

namespace alldiff::rules {
namespace {

using Kind = Demand::Kind;

/// About two gigabytes in all.
constexpr Wide kMostOptions = 10'000'000;

class Compiler {
 public:
  Compiler(const Problem& problem, const Rules& rules) : problem_(problem), rules_(rules) {}

  Program compile() {
    list_options();
    for (std::size_t at = 0; at < rules_.pins.size(); ++at) add_pin(at);
    for (std::size_t at = 0; at < rules_.apart.size(); ++at) add_apart(at);
    for (std::size_t at = 0; at < rules_.together.size(); ++at) add_together(at);
    for (std::size_t at = 0; at < rules_.limits.size(); ++at) add_shared_limit(at);
    for (std::uint32_t slot = 0; slot < program_.slots.size(); ++slot) add_size(slot);
    for (std::uint32_t person = 0; person < people_; ++person) add_places(person);
    for (std::size_t at = 0; at < rules_.repeats.size(); ++at) add_repeat(at);
    add_time_limits(problem_, rules_, program_);
    if (rules_.one_loop) add_loop();
    return std::move(program_);
  }

 private:
  static void check_count(Wide options) {
    if (options <= kMostOptions) return;
    throw Error("with rules, a problem may have at most " +
                std::to_string(static_cast<Value>(kMostOptions)) + " options, and as many slots");
  }

  [[nodiscard]] std::vector<Domain> open_slots(const Domain& all) const {
    std::vector<Domain> open = problem_.options;
    const auto add = [&](std::size_t person, const Domain& more) {
      open[person] = assignment::union_of(std::vector{open[person], more});
    };
    for (const Pin& pin : rules_.pins) add(pin.person, {pin.slot});
    for (std::size_t person = 0; person < people_; ++person) {
      if (rules_.anywhere) {
        add(person, rules_.barred.empty()
                        ? all
                        : assignment::common_to(all, rules_.barred[person].complement()));
      }
      if (rules_.gift) open[person].remove(static_cast<Value>(person));
    }
    return open;
  }

  void list_options() {
    const Domain all = slots_in(problem_, rules_);
    check_count(all.size());
    const std::vector<Domain> open = open_slots(all);
    check_count(std::accumulate(open.begin(), open.end(), Wide{0},
                                [](Wide sum, const Domain& own) { return sum + own.size(); }));
    program_.slots = all.values();
    program_.tallies.resize(people_ + program_.slots.size());
    for (std::uint32_t slot = 0; slot < program_.slots.size(); ++slot)
      program_.tallies[people_ + slot].whole_slots = {slot};
    Wide cost_sum = 0;
    for (std::uint32_t person = 0; person < people_; ++person) {
      const std::vector<Value> listed = problem_.options[person].values();
      std::size_t next = 0;
      Wide dearest = 0;
      for (const Value slot : open[person].values()) {
        while (next < listed.size() && listed[next] < slot) ++next;
        Option option{person, *program_.index_of(slot)};
        option.listed = next < listed.size() && listed[next] == slot;
        if (option.listed && !problem_.costs.empty()) option.cost = problem_.costs[person][next];
        dearest = std::max(dearest, magnitude<Wide>(option.cost));
        program_.tallies[person].plus.push_back(program_.options.size());
        program_.tallies[people_ + option.slot].plus.push_back(program_.options.size());
        program_.options.push_back(option);
      }
      program_.first_option.push_back(program_.options.size());
      cost_sum += dearest * std::min<Wide>(wanted_by(rules_, person).hi, open[person].size());
    }
    if (assignment::has_goal(problem_)) check_cost_sum(cost_sum);
  }

  /// The option, or nothing.
  [[nodiscard]] std::vector<std::uint32_t> option(std::size_t person, Value slot) const {
    const std::optional<std::uint32_t> found = program_.option_of(person, slot);
    return found ? std::vector{*found} : std::vector<std::uint32_t>{};
  }

  [[nodiscard]] Value slot_of(std::uint32_t index) const {
    return program_.slots[program_.options[index].slot];
  }

  template <class Visit>
  void for_each_option(std::size_t person, Visit visit) const {
    for (auto at = program_.first_option[person]; at < program_.first_option[person + 1]; ++at)
      visit(at);
  }

  [[nodiscard]] Tally options_among(std::size_t person, const Domain& slots) const {
    Tally tally;
    for_each_option(person, [&](std::uint32_t own) {
      if (slots.contains(slot_of(own))) tally.plus.push_back(own);
    });
    return tally;
  }

  void add_pin(std::size_t at) {
    const Pin& pin = rules_.pins[at];
    DemandWriter(program_, {Kind::pin, at}).limit({option(pin.person, pin.slot)}, at_least(1));
  }

  void add_apart(std::size_t at) {
    const Pair& pair = rules_.apart[at];
    DemandWriter demand(program_, {Kind::apart, at});
    if (rules_.gift) {
      demand.limit({option(pair.first, static_cast<Value>(pair.second))}, at_most(0));
      demand.limit({option(pair.second, static_cast<Value>(pair.first))}, at_most(0));
      return;
    }
    for_each_option(pair.first, [&](std::uint32_t own) {
      if (const auto other = program_.option_of(pair.second, slot_of(own)))
        demand.limit({{own, *other}}, at_most(1));
    });
  }

  void add_together(std::size_t at) {
    DemandWriter demand(program_, {Kind::together, at});
    const auto follow = [&](std::size_t follower, std::size_t leader) {
      if (wanted_by(rules_, follower).hi > wanted_by(rules_, leader).hi) return;
      for_each_option(follower, [&](std::uint32_t own) {
        demand.limit({{own}, option(leader, slot_of(own))}, at_most(0));
      });
    };
    follow(rules_.together[at].first, rules_.together[at].second);
    follow(rules_.together[at].second, rules_.together[at].first);
  }

  void add_shared_limit(std::size_t at) {
    const SharedLimit& limit = rules_.limits[at];
    Tally tally;
    for (std::uint32_t slot = 0; slot < program_.slots.size(); ++slot) {
      if (!limit.slots.contains(program_.slots[slot])) continue;
      const std::vector<std::uint32_t>& own = program_.tallies[people_ + slot].plus;
      tally.plus.insert(tally.plus.end(), own.begin(), own.end());
      tally.whole_slots.push_back(slot);
    }
    DemandWriter(program_, {Kind::limit, at}).limit(std::move(tally), at_most(limit.most));
  }

  void add_size(std::uint32_t slot) {
    const Value value = program_.slots[slot];
    const std::uint32_t tally = program_.tally_of_slot(slot);
    if (const Value least = minimum_of(rules_, value).people;
        least > (rules_.allow_closing ? 1 : 0)) {
      DemandWriter(program_, {Kind::minimum, 0, value})
          .limit(tally, at_least(least), rules_.allow_closing);
    }
    const Value capacity = assignment::capacity_of(problem_, value);
    if (capacity < std::ssize(program_.tallies[tally].plus))
      DemandWriter(program_, {Kind::capacity, 0, value}).limit(tally, at_most(capacity));
  }

  void add_places(std::uint32_t person) {
    const Interval wanted = wanted_by(rules_, person);
    DemandWriter demand(program_, {Kind::place, person});
    program_.limits.push_back({person, at_most(wanted.hi)});
    if (!problem_.partial && wanted.lo > 0) demand.limit(person, at_least(wanted.lo));
    for (const NamedSlots& round : rules_.rounds) {
      const auto tally = static_cast<std::uint32_t>(program_.tallies.size());
      program_.tallies.push_back(options_among(person, round.slots));
      program_.limits.push_back({tally, at_most(1)});
      if (!problem_.partial && rules_.wanted.empty()) demand.limit(tally, at_least(1));
    }
  }

  void add_repeat(std::size_t at) {
    DemandWriter demand(program_, {Kind::repeat, at});
    for (std::uint32_t person = 0; person < people_; ++person)
      demand.limit(options_among(person, rules_.repeats[at].slots), at_most(1));
  }

  /// A loop has everyone in it, whatever else is waived.
  void add_loop() {
    DemandWriter demand(program_, {Kind::one_loop});
    for (std::uint32_t tally = 0; tally < 2 * people_; ++tally) demand.limit(tally, {1, 1});
  }

  const Problem& problem_;
  const Rules& rules_;
  const std::size_t people_ = problem_.options.size();
  Program program_;
};

}  // namespace

Program compile(const Problem& problem, const Rules& rules) {
  check(problem, rules);
  return Compiler(problem, rules).compile();
}

}  // namespace alldiff::rules
