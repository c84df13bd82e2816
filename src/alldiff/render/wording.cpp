#include "alldiff/render/wording.hpp"

namespace alldiff::assignment {

std::string listed(std::size_t count, const std::function<std::string(std::size_t)>& item,
                   std::size_t most, std::string_view link) {
  const std::size_t shown = count <= most ? count : most - 1;
  const std::string last_link = ' ' + std::string(link) + ' ';
  std::string text;
  for (std::size_t at = 0; at < shown; ++at) {
    if (at > 0) text += at + 1 == count ? last_link : ", ";
    text += item(at);
  }
  return shown == count ? text : text + last_link + std::to_string(count - shown) + " more";
}

std::string cost_text(const Problem& problem, Value cost) {
  std::string text = digits_of(magnitude<Wide>(cost));
  if (const auto places = static_cast<std::size_t>(problem.cost_decimals); places > 0) {
    if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
    text.insert(text.size() - places, ".");
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
  }
  return cost < 0 ? '-' + text : text;
}

std::string people_text(const Problem& problem, std::span<const std::size_t> people,
                        std::string_view link) {
  const auto name = [&](std::size_t at) { return person_text(problem, people[at]); };
  constexpr std::size_t kMostNamed = 40;  // a school class: each of them may need a phone call
  return listed(people.size(), name, kMostNamed, link);
}

std::string slot_text(const Problem& problem, Value slot) {
  if (problem.slot_name) return printable(problem.slot_name(slot));
  return problem.pairs ? person_text(problem, slot) : std::to_string(slot);
}

std::string slots_text(const Problem& problem, const Domain& slots, std::string_view link) {
  std::vector<std::string> items;
  Wide unlisted = slots.size();
  for (const Interval run : slots.runs()) {
    const bool as_range = problem.ordered && !problem.pairs && run.size() > 2;
    for (Wide slot = run.lo; slot <= run.hi && items.size() < kReadableItems; ++slot) {
      items.push_back(slot_text(problem, static_cast<Value>(slot)));
      unlisted -= as_range ? run.size() : 1;
      if (!as_range) continue;
      items.back() += " to " + slot_text(problem, run.hi);
      break;
    }
  }
  if (unlisted > 0) items.push_back(digits_of(unlisted) + " more");
  return listed(
      items.size(), [&](std::size_t at) { return items[at]; }, items.size(), link);
}

}  // namespace alldiff::assignment
