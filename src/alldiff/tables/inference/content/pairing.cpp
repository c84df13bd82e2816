#include "alldiff/tables/inference/content/pairing.hpp"

#include <algorithm>

#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {

Slots read_partners(const Sheet& sheet, Offers& offers) {
  Slots slots;
  slots.scale.kind = ItemKind::label;
  for (std::size_t person = 0; person < offers.people.names.size(); ++person) {
    if (slots.scale.add_label(offers.people.names[person]) != static_cast<Value>(person)) {
      sheet.fail("the slots are the people, so no two can share the name " +
                 in_quotes(offers.people.names[person]));
    }
  }
  for (std::uint32_t id = 0; id < offers.spellings.texts.size(); ++id) {
    const std::string_view text = offers.spellings.texts[id];
    if (!slots.scale.find(text)) {
      if (offers.shape != Shape::rows && offers.shape != Shape::marks &&
          offers.shape != Shape::costs) {
        sheet.fail(offers.spellings.first_cells[id],
                   "the options are people, but " + in_quotes(text) + " has no row");
      }
      offers.people.names.push_back(tidied(text));
    }
    const Value partner = slots.scale.add_label(text);
    slots.meanings.push_back({partner, partner});
  }
  return slots;
}

bool names_people(const Offers& offers) {
  Interner names;
  for (const std::string& name : offers.people.names) names.add(identity_of(name));
  std::uint32_t named = 0;
  for (std::uint32_t id = 0; id < offers.spellings.texts.size(); ++id) {
    const std::string_view text = offers.spellings.texts[id];
    named += names.find(identity_of(text)) && !is_typed(text);
  }
  return 2 * named > offers.spellings.texts.size();
}

bool written_once(const Offers& offers, const Slots& partners) {
  if (!offers.ruled_out.empty() ||
      (!offers.offers.empty() && offers.offers[0].first == Offer::kAnySlot &&
       offers.shape != Shape::rows))
    return false;
  if (offers.shape == Shape::rows) return true;
  if (offers.shape != Shape::marks && offers.shape != Shape::costs) return false;
  const auto any_offer = [&](auto compare) {
    return std::any_of(offers.offers.begin(), offers.offers.end(), [&](const Offer& offer) {
      return compare(Value{offer.person}, partners.meanings[offer.first].lo);
    });
  };
  return !any_offer(std::less()) || !any_offer(std::greater());
}

void add_reverse_options(assignment::Problem& problem) {
  const std::size_t people = problem.options.size();
  std::vector<std::vector<std::pair<Value, Value>>> partners(people);  // with their costs
  for (std::size_t person = 0; person < people; ++person) {
    std::size_t index = 0;
    for (const Value other : problem.options[person].values()) {
      partners[person].emplace_back(other,
                                    problem.costs.empty() ? 0 : problem.costs[person][index++]);
      if (!problem.options[other].contains(static_cast<Value>(person)))
        partners[other].emplace_back(person, 0);
    }
  }
  for (std::size_t person = 0; person < people; ++person) {
    std::sort(partners[person].begin(), partners[person].end());
    problem.options[person] = {};
    if (!problem.costs.empty()) problem.costs[person].clear();
    for (const auto& [other, cost] : partners[person]) {
      problem.options[person].append({other, other});
      if (!problem.costs.empty()) problem.costs[person].push_back(cost);
    }
  }
}

}  // namespace alldiff::tables
