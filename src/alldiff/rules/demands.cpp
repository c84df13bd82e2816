// What the demands of a clash are about.

#include <array>
#include <set>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/rules.hpp"

namespace alldiff::rules {
namespace {

using Kind = Demand::Kind;

}  // namespace

std::vector<std::size_t> people_in(const Rules& rules, const Clash& clash) {
  std::set<std::size_t> people;
  for (const auto& [kind, index, slot] : clash.demands) {
    if (kind == Kind::pin) {
      people.insert(rules.pins[index].person);
    } else if (kind == Kind::apart || kind == Kind::together) {
      const Pair& pair = (kind == Kind::apart ? rules.apart : rules.together)[index];
      people.insert({pair.first, pair.second});
    } else if (kind == Kind::speaker) {
      people.insert(rules.speakers[index].talks.begin(), rules.speakers[index].talks.end());
    } else if (kind == Kind::no_overlap || kind == Kind::no_overrun || kind == Kind::place) {
      people.insert(index);
    }
  }
  return {people.begin(), people.end()};
}

Domain slots_in(const Rules& rules, const Clash& clash) {
  std::vector<Domain> sets;
  for (const auto& [kind, index, slot] : clash.demands) {
    if (kind == Kind::pin) sets.push_back({rules.pins[index].slot});
    if (kind == Kind::limit) sets.push_back(rules.limits[index].slots);
    if (kind == Kind::repeat) sets.push_back(rules.repeats[index].slots);
    if (kind == Kind::minimum || kind == Kind::capacity || kind == Kind::room)
      sets.push_back({slot});
  }
  return assignment::union_of(sets);
}

std::string_view name_of(Kind kind) {
  constexpr std::array<std::string_view, 13> kNames{
      "pin",      "apart", "together",   "speaker",    "limit", "repeat",  "minimum",
      "capacity", "room",  "no overlap", "no overrun", "place", "one loop"};
  return kNames[static_cast<std::size_t>(kind)];
}

}  // namespace alldiff::rules
