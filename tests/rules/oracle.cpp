#include "rules/oracle.hpp"

#include <algorithm>

namespace alldiff::rules::testing {
namespace {

using Kind = Demand::Kind;

constexpr Value kHorizon = 12;

bool has(const std::vector<Value>& slots, Value slot) {
  return std::count(slots.begin(), slots.end(), slot) > 0;
}

Value count_in(const std::vector<Value>& slots, const Domain& set) {
  return std::count_if(slots.begin(), slots.end(), [&](Value slot) { return set.contains(slot); });
}

Value size_of(const Slots& plan, const Domain& set) {
  Value size = 0;
  for (const std::vector<Value>& own : plan) size += count_in(own, set);
  return size;
}

Value capacity(const Problem& problem, Value slot) {
  return problem.capacities.contains(slot) ? problem.capacities.at(slot) : problem.capacity;
}

bool is_one_loop(const Slots& plan) {
  std::size_t person = 0;
  for (std::size_t steps = 1; steps <= plan.size(); ++steps) {
    if (plan[person].empty()) return false;
    person = plan[person][0];
    if (person == 0) return steps == plan.size();
  }
  return false;
}

}  // namespace

Oracle::Oracle(const Case& given)
    : problem_(given.problem), rules_(given.rules), slots_(given.slots), candidates_(1) {
  const auto each = [&](Kind kind, std::size_t count) {
    for (std::size_t index = 0; index < count; ++index) demands_.push_back({kind, index});
  };
  const std::size_t people = problem_.options.size();
  each(Kind::pin, rules_.pins.size());
  each(Kind::apart, rules_.apart.size());
  each(Kind::together, rules_.together.size());
  each(Kind::speaker, rules_.speakers.size());
  each(Kind::limit, rules_.limits.size());
  each(Kind::repeat, rules_.repeats.size());
  each(Kind::no_overlap, people);
  each(Kind::no_overrun, people);
  each(Kind::place, problem_.partial ? 0 : people);
  each(Kind::one_loop, rules_.one_loop ? 1 : 0);
  for (Value slot = 0; slot < slots_; ++slot) {
    demands_.push_back({Kind::minimum, 0, slot});
    demands_.push_back({Kind::capacity, 0, slot});
    if (rules_.exclusive_rooms || !rules_.durations.empty())
      demands_.push_back({Kind::room, 0, slot});
  }

  for (std::size_t person = 0; person < people; ++person) {
    std::vector<Slots> longer;
    for (unsigned set = 0; set < 1U << slots_; ++set) {
      std::vector<Value> own;
      for (Value slot = 0; slot < slots_; ++slot) {
        if ((set >> slot & 1) != 0) own.push_back(slot);
      }
      const auto twice = [&](const NamedSlots& round) { return count_in(own, round.slots) > 1; };
      if (std::ssize(own) > wanted(person).hi ||
          !std::all_of(own.begin(), own.end(), [&](Value slot) { return is_open(person, slot); }) ||
          std::any_of(rules_.rounds.begin(), rules_.rounds.end(), twice)) {
        continue;
      }
      for (const Slots& start : candidates_) longer.emplace_back(start).push_back(own);
    }
    candidates_ = std::move(longer);
  }
}

Interval Oracle::wanted(std::size_t person) const {
  const Value usual = rules_.rounds.empty() ? 1 : std::ssize(rules_.rounds);
  return rules_.wanted.empty() ? Interval{usual, usual} : rules_.wanted[person];
}

bool Oracle::is_open(std::size_t person, Value slot) const {
  if (rules_.gift && slot == static_cast<Value>(person)) return false;
  return problem_.options[person].contains(slot) ||
         (rules_.anywhere && (rules_.barred.empty() || !rules_.barred[person].contains(slot))) ||
         std::any_of(rules_.pins.begin(), rules_.pins.end(),
                     [&](const Pin& pin) { return pin.person == person && pin.slot == slot; });
}

std::optional<Period> Oracle::period(Value slot) const {
  if (rules_.periods.empty()) return Period{slot};
  return rules_.periods.contains(slot) ? std::optional(rules_.periods.at(slot)) : std::nullopt;
}

bool Oracle::in_use(std::size_t person, Value slot, Value time) const {
  const std::optional<Period> when = period(slot);
  if (!when || time < when->start) return false;
  return time == when->start || time < when->start + when->length ||
         (!rules_.durations.empty() && time < when->start + rules_.durations[person]);
}

bool Oracle::overlap_among(const Slots& plan, const std::vector<std::size_t>& people) const {
  std::vector<std::pair<std::size_t, Value>> uses;
  for (const std::size_t person : people) {
    for (const Value slot : plan[person]) uses.emplace_back(person, slot);
  }
  for (std::size_t a = 0; a < uses.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if (uses[a].second == uses[b].second) return true;
      for (Value time = 0; time < kHorizon; ++time) {
        if (in_use(uses[a].first, uses[a].second, time) &&
            in_use(uses[b].first, uses[b].second, time))
          return true;
      }
    }
  }
  return false;
}

bool Oracle::room_overflows(const Slots& plan, Value slot) const {
  if (!period(slot)) return false;
  const auto is_here = [&](Value other) {
    return period(other) && period(other)->room == period(slot)->room;
  };
  for (Value time = 0; time < kHorizon; ++time) {
    Value seats = -1;
    Value present = 0;
    for (Value other = 0; other < slots_; ++other) {
      if (!is_here(other)) continue;
      if (period(other)->start == time) seats = std::max(seats, capacity(problem_, other));
      for (std::size_t person = 0; person < plan.size(); ++person)
        present += has(plan[person], other) && in_use(person, other, time);
    }
    if (seats >= 0 && present > seats) return true;
  }
  return false;
}

bool Oracle::overruns(std::size_t person, Value slot) const {
  if (!period(slot) || period(slot)->length == 0) return false;
  for (Value time = 0; time < kHorizon; ++time) {
    bool covered = !in_use(person, slot, time);
    for (const auto& [other, when] : rules_.periods)
      covered |=
          when.room == period(slot)->room && when.start <= time && time < when.start + when.length;
    if (!covered) return true;
  }
  return false;
}

bool Oracle::meets(const Slots& plan, const Demand& demand) const {
  const std::size_t at = demand.index;
  const auto all_people = [&](auto test) { return std::all_of(plan.begin(), plan.end(), test); };
  switch (demand.kind) {
    case Kind::pin:
      return has(plan[rules_.pins[at].person], rules_.pins[at].slot);
    case Kind::apart: {
      const auto [a, b, origin] = rules_.apart[at];
      if (rules_.gift) return !has(plan[a], b) && !has(plan[b], a);
      return count_in(plan[a], Domain::of_values(plan[b])) == 0;
    }
    case Kind::together: {
      auto [a, b, origin] = rules_.together[at];
      if (wanted(a).hi == wanted(b).hi) return plan[a] == plan[b];
      if (wanted(a).hi > wanted(b).hi) std::swap(a, b);
      return std::includes(plan[b].begin(), plan[b].end(), plan[a].begin(), plan[a].end());
    }
    case Kind::speaker:
      return !overlap_among(plan, rules_.speakers[at].talks);
    case Kind::limit:
      return size_of(plan, rules_.limits[at].slots) <= rules_.limits[at].most;
    case Kind::repeat:
      return all_people([&](auto& own) { return count_in(own, rules_.repeats[at].slots) <= 1; });
    case Kind::minimum: {
      const Value size = size_of(plan, {demand.slot});
      const bool own = rules_.minimums.contains(demand.slot);
      return size >= (own ? rules_.minimums.at(demand.slot).people : rules_.minimum) ||
             (size == 0 && rules_.allow_closing);
    }
    case Kind::capacity:
      return size_of(plan, {demand.slot}) <= capacity(problem_, demand.slot);
    case Kind::room:
      return !room_overflows(plan, demand.slot);
    case Kind::no_overlap:
      return !overlap_among(plan, {at});
    case Kind::no_overrun:
      return std::none_of(plan[at].begin(), plan[at].end(),
                          [&](Value slot) { return overruns(at, slot); });
    case Kind::place:
      return std::ssize(plan[at]) >= wanted(at).lo &&
             std::all_of(rules_.rounds.begin(), rules_.rounds.end(), [&](const NamedSlots& round) {
               return !rules_.wanted.empty() || count_in(plan[at], round.slots) == 1;
             });
    case Kind::one_loop:
      return is_one_loop(plan);
  }
  return false;
}

bool Oracle::is_valid(const Slots& plan) const {
  return std::all_of(demands_.rbegin(), demands_.rend(),
                     [&](auto& own) { return meets(plan, own); });
}

bool Oracle::can_meet(const std::vector<Demand>& demands, std::optional<Pin> choice) const {
  return std::any_of(candidates_.begin(), candidates_.end(), [&](const Slots& plan) {
    return (!choice || has(plan[choice->person], choice->slot)) &&
           std::all_of(demands.begin(), demands.end(), [&](auto& own) { return meets(plan, own); });
  });
}

std::optional<Value> Oracle::cost(std::size_t person, Value slot) const {
  const std::vector<Value> listed = problem_.options[person].values();
  const std::size_t at = std::find(listed.begin(), listed.end(), slot) - listed.begin();
  if (at == listed.size()) return std::nullopt;
  return problem_.costs.empty() ? 0 : problem_.costs[person][at];
}

Value Oracle::total(const Slots& plan) const {
  Value sum = 0;
  for (std::size_t person = 0; person < plan.size(); ++person) {
    for (const Value slot : plan[person]) sum += cost(person, slot).value_or(0);
  }
  return sum;
}

std::vector<Value> Oracle::score(const Slots& plan) const {
  const Value sign = problem_.goal == assignment::Goal::maximize ? -1 : 1;
  std::vector<Value> score(5);
  std::vector<Value> worst_first;
  Value kept_unasked = 0;
  for (std::size_t person = 0; person < plan.size(); ++person) {
    score[0] -= !plan[person].empty();
    for (const Value slot : plan[person]) {
      const std::optional<Value> own = cost(person, slot);
      --score[1];
      score[2] += own ? 0 : 1;
      (own ? score[3] : kept_unasked) -=
          !rules_.previous.empty() && rules_.previous[person].contains(slot);
      score[4] += rules_.balance ? size_of(plan, {slot}) : 0;
      if (own) worst_first.push_back(sign * *own);
    }
  }
  std::sort(worst_first.rbegin(), worst_first.rend());
  if (rules_.fair) score.insert(score.end(), worst_first.begin(), worst_first.end());
  if (problem_.goal != assignment::Goal::any) score.push_back(sign * total(plan));
  score.push_back(kept_unasked);
  return score;
}

std::set<Slots> Oracle::best_plans(std::optional<Pin> choice) const {
  std::map<std::vector<Value>, std::set<Slots>> by_score;
  for (const Slots& plan : candidates_) {
    if ((!choice || has(plan[choice->person], choice->slot)) && is_valid(plan))
      by_score[score(plan)].insert(plan);
  }
  return by_score.empty() ? std::set<Slots>{} : by_score.begin()->second;
}

}  // namespace alldiff::rules::testing
