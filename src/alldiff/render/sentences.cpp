#include "alldiff/render/sentences.hpp"

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/wording.hpp"

namespace alldiff::assignment {
namespace {

std::string head_count(const Clash& clash) {
  const std::string people = counted(clash.people.size(), "person") + ", ";
  const std::string slots = counted(clash.slots.size(), "slot");
  return people + (clash.seats == clash.slots.size()
                       ? slots
                       : counted(clash.seats, "seat") + " in " + slots);
}

std::string pairing_sentence(const Problem& problem, const Clash& clash) {
  const std::string people = people_text(problem, clash.people);
  const std::string outside = slots_text(problem, clash.slots);
  if (clash.slots.empty()) {
    if (clash.people.size() == 1) return people + " has no possible partner.";
    return people + " can only pair with one another: " + counted(clash.people.size(), "person") +
           ", an odd number.";
  }
  const std::string partners = counted(clash.slots.size(), "partner");
  if (clash.groups.size() == clash.people.size()) {
    return people + " can only pair with " + outside + ": " +
           counted(clash.people.size(), "person") + ", " + partners + '.';
  }
  const auto group = [&](std::size_t at) {
    return '(' + people_text(problem, clash.groups[at]) + ')';
  };
  return "The odd groups " + listed(clash.groups.size(), group) +
         " each need a partner from outside, and only " + outside +
         " can be one: " + counted(clash.groups.size(), "group") + ", " + partners + '.';
}

std::string mend_sentence(const Problem& problem, const Clash& clash, const Domain& open_slots) {
  const auto mend = [&](std::size_t at) {
    return person_text(problem, clash.mends[at].person) +
           (problem.pairs ? " pairs with " : " takes ") + slot_text(problem, clash.mends[at].slot);
  };
  const std::string examples = listed(clash.mends.size(), mend, kReadableItems, "or");
  if (problem.pairs) {
    return clash.mends.empty()
               ? "The number of people is odd, so one stays alone whatever is added."
               : "Two more can be paired if " + examples + '.';
  }
  const std::string who =
      clash.people.size() == 1 ? person_text(problem, clash.people[0]) : "any of them";
  const std::string what = open_slots.empty() ? "a new slot (the others are all needed)"
                                              : slots_text(problem, open_slots, "or");
  const bool obvious = clash.mends.empty() || (clash.people.size() == 1 && !open_slots.empty());
  return "One more can be placed if " + who + " can also take " + what +
         (obvious ? "." : ": for example, " + examples + '.');
}

}  // namespace

std::string sentence(const Problem& problem, const Clash& clash) {
  std::string text;
  if (problem.pairs) {
    text = pairing_sentence(problem, clash);
  } else if (clash.slots.empty()) {
    text = people_text(problem, clash.people) + " can take no slot.";
  } else {
    text = people_text(problem, clash.people) + " can only take " +
           slots_text(problem, clash.slots) + ": " + head_count(clash) + '.';
  }
  if (clash.others.empty()) return text;
  return text + ' ' + people_text(problem, clash.others) +
         (clash.others.size() == 1 ? " has" : " have") + " no other " +
         (problem.pairs ? "way out" : "slot") + " either.";
}

std::string placed_sentence(const Problem& problem, std::size_t placed) {
  const std::string verb = problem.pairs ? " can be paired." : " can be placed.";
  if (placed == problem.options.size()) return "Everyone" + verb;
  return "At most " + std::to_string(placed) + " of the " + std::to_string(problem.options.size()) +
         verb;
}

std::string total_sentence(const Problem& problem, Value total) {
  const char* kind = problem.goal == Goal::any        ? "Total: "
                     : problem.goal == Goal::minimize ? "Minimum total: "
                                                      : "Maximum total: ";
  return kind + cost_text(problem, total);
}

std::vector<std::string> sentences(const Problem& problem, const Explanation& explanation) {
  std::vector<std::string> lines{placed_sentence(problem, explanation.largest.placed)};
  for (const Clash& clash : explanation.clashes) {
    lines.push_back(sentence(problem, clash));
    lines.push_back(mend_sentence(problem, clash, explanation.open_slots));
  }
  if (explanation.unlisted > 0) {
    lines.push_back("Not listed: " + counted(explanation.unlisted, "further clash") +
                    " overlapping these.");
  }
  return lines;
}

std::vector<std::string> sentences(const Problem& problem, const Choice& choice) {
  const std::string person = person_text(problem, choice.person);
  const std::string slot = slot_text(problem, choice.slot);
  const std::string take = (problem.pairs ? " pair with " : " take ") + slot;
  const std::string cannot =
      person + " cannot" + take + (problem.partial ? " without fewer being placed: " : ": ");
  switch (choice.verdict) {
    case Choice::Verdict::not_an_option:
      if (problem.pairs) return {person + " cannot" + take + ": they do not list each other."};
      if (problem.options[choice.person].empty())
        return {person + " cannot" + take + ": " + person + " has no options."};
      return {person + " cannot" + take + ": the options are " +
              slots_text(problem, problem.options[choice.person]) + '.'};
    case Choice::Verdict::no_solution:
      return {"There is no solution, whether or not " + person + " may" + take + '.'};
    case Choice::Verdict::blocked:
      if (problem.pairs)
        return {cannot + "with those two gone, " + sentence(problem, choice.blockers)};
      if (choice.blockers.people.empty()) return {person + " cannot" + take + ": it has no seats."};
      return {cannot + people_text(problem, choice.blockers.people) + " can only take " +
              slots_text(problem, choice.blockers.slots) +
              (choice.blockers.people.size() == 1 ? " and needs it (" : " and need all of that (") +
              head_count(choice.blockers) + ")."};
    case Choice::Verdict::possible:
      break;
  }
  std::vector<std::string> lines{person + " can" + take + '.'};
  if (has_goal(problem)) {
    const std::string total = "The best total is then " + cost_text(problem, choice.solution.total);
    lines.push_back(choice.extra_cost == 0
                        ? total + ", as good as any."
                        : total + ", which is " + cost_text(problem, choice.extra_cost) +
                              (problem.goal == Goal::minimize ? " more than the minimum."
                                                              : " less than the maximum."));
  }
  return lines;
}

}  // namespace alldiff::assignment
