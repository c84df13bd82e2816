// A clash in words: what cannot all hold, and what to relax.

#include <algorithm>
#include <set>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/rules/program.hpp"

namespace alldiff::rules {
namespace {

using assignment::counted;
using assignment::listed;
using assignment::printable;
using Kind = Demand::Kind;
using Lines = std::vector<std::string>;

std::string joined(const Lines& parts, std::string_view link) {
  return listed(
      parts.size(), [&](std::size_t at) { return parts[at]; }, assignment::kReadableItems, link);
}

std::string from(const Origin& origin) {
  return origin.empty() ? "" : " (" + printable(origin) + ')';
}

/// A part of a sentence.
struct Fact {
  /// At the start of a sentence. A name stays as it is written.
  [[nodiscard]] std::string as_opening() const {
    if (words.empty()) return rest;
    return static_cast<char>(words[0] - 'a' + 'A') + (std::string(words.substr(1)) + rest);
  }
  [[nodiscard]] std::string text() const { return std::string(words) + rest; }

  std::string rest;
  std::string_view words{};  ///< Our own, in small letters, if they come first.
};

Fact worded(std::string_view words, std::string rest = "") { return {std::move(rest), words}; }

class ClashWriter {
 public:
  ClashWriter(const Problem& problem, const Rules& rules, const Clash& clash)
      : problem_(problem), rules_(rules), clash_(clash) {
    if (clash.demands.size() == 1 && clash.demands[0].kind == Kind::one_loop) add_loop_obstacle();
    for (const Demand& demand : clash.demands) add(demand);
    add_sizes();
    add_people();
  }

  /// `opening` ends in a colon, or is empty.
  [[nodiscard]] Lines lines(const std::string& opening) const {
    constexpr std::size_t kMostInASentence = 3;
    constexpr std::size_t kMostLines = 20;
    Lines lines;
    if (facts_.size() <= kMostInASentence) {
      std::string& line = lines.emplace_back(opening);
      for (std::size_t at = 0; at < facts_.size(); ++at) {
        line += line.empty() ? facts_[at].as_opening()
                             : (at == 0                  ? " "
                                : at + 1 < facts_.size() ? "; "
                                                         : ", and ") +
                                   facts_[at].text();
      }
      line += '.';
    } else {
      lines.push_back(opening.empty() ? "These cannot all hold:" : opening);
      const std::size_t shown = facts_.size() <= kMostLines + 2 ? facts_.size() - 1 : kMostLines;
      for (std::size_t at = 0; at < shown; ++at) lines.push_back("  - " + facts_[at].text());
      if (shown + 1 < facts_.size())
        lines.push_back("  - " + std::to_string(facts_.size() - shown - 1) +
                        " more, which JSON lists");
      lines.push_back("  - " + facts_.back().text());
    }
    lines.push_back((clash_.minimal ? "Any one of these ends this clash: "
                                    : "There was no time to narrow this down. It may help to ") +
                    joined(remedies_, "or") + '.');
    return lines;
  }

 private:
  [[nodiscard]] std::string person(std::size_t index) const {
    return assignment::person_text(problem_, index);
  }
  [[nodiscard]] std::string slot(Value value) const {
    return assignment::slot_text(problem_, value);
  }
  [[nodiscard]] std::string slots(const Domain& set, std::string_view link = "and") const {
    return assignment::slots_text(problem_, set, link);
  }
  [[nodiscard]] std::string both(const Pair& pair) const {
    return person(pair.first) + " and " + person(pair.second);
  }

  void say(std::string fact) { facts_.push_back({std::move(fact)}); }
  void say(std::string fact, std::string remedy) { say(Fact{std::move(fact)}, std::move(remedy)); }
  void say(Fact fact, std::string remedy) {
    facts_.push_back(std::move(fact));
    remedies_.push_back(std::move(remedy));
  }

  void add(const Demand& demand) {
    const std::size_t at = demand.index;
    switch (demand.kind) {
      case Kind::pin: {
        const Pin& pin = rules_.pins[at];
        return say(person(pin.person) + " is fixed to " + slot(pin.slot) + from(pin.origin),
                   "unfix " + person(pin.person));
      }
      case Kind::apart: {
        const Pair& pair = *(last_pair_ = &rules_.apart[at]);
        if (rules_.gift) {
          return say(both(pair) + " must not draw each other" + from(pair.origin),
                     "let " + both(pair) + " draw each other");
        }
        return say(both(pair) + " must be apart" + from(pair.origin),
                   "let " + both(pair) + " share a slot");
      }
      case Kind::together: {
        const Pair& pair = *(last_pair_ = &rules_.together[at]);
        return say(both(pair) + " must be together" + from(pair.origin),
                   "let " + both(pair) + " part");
      }
      case Kind::speaker: {
        const Speaker& speaker = rules_.speakers[at];
        const std::string talks = assignment::people_text(problem_, speaker.talks);
        const std::string name = speaker.name.empty() ? "one speaker" : printable(speaker.name);
        return say(talks + " cannot overlap, as they have " + name + from(speaker.origin),
                   "find a stand-in for " + name);
      }
      case Kind::limit: {
        const SharedLimit& limit = rules_.limits[at];
        const std::string name = limit.name.empty() ? slots(limit.slots) : printable(limit.name);
        return say(slots(limit.slots) + (limit.name.empty() ? "" : " (" + name + ')') +
                       " can have only " + counted(limit.most, "person") + " in all" +
                       from(limit.origin),
                   "raise the limit of " + name);
      }
      case Kind::repeat: {
        const std::string name = printable(rules_.repeats[at].name);
        return say(worded("nobody can take ", name + " twice"), "allow " + name + " twice");
      }
      case Kind::minimum:
        return add_minimum(demand.slot);
      case Kind::capacity:
        return by_capacity_[assignment::capacity_of(problem_, demand.slot)].push_back(demand.slot);
      case Kind::room: {
        const auto period = rules_.periods.find(demand.slot);
        const bool named = period != rules_.periods.end() && !period->second.room.empty();
        const std::string lack = " has no space for slots that overlap";
        return say(named ? Fact{printable(period->second.room) + lack} : worded("the room", lack),
                   "add a room");
      }
      case Kind::no_overlap:
        return say(worded("the slots of ", person(at) + " cannot overlap"),
                   "give " + person(at) + " fewer slots");
      case Kind::no_overrun:
        return say(person(at) + " is too long for some slots", "shorten " + person(at));
      case Kind::place:
        return people_.push_back(at);
      case Kind::one_loop:
        return say(worded("the draws must form one loop through everyone"), "allow several loops");
    }
  }

  /// For each person, whether a chain of draws leads to them from the first, or else back.
  [[nodiscard]] std::vector<bool> linked_to_first(bool forward) const {
    std::vector<bool> linked(plain_.options.size());
    linked[0] = true;
    for (std::vector<std::size_t> open{0}; !open.empty();) {
      const std::size_t own = open.back();
      open.pop_back();
      for (std::size_t other = 0; other < linked.size(); ++other) {
        if (linked[other] || !plain_.options[forward ? own : other].contains(
                                 static_cast<Value>(forward ? other : own)))
          continue;
        linked[other] = true;
        open.push_back(other);
      }
    }
    return linked;
  }

  /// Names those whom no draw leads out of, or else those whose draws are restricted.
  void add_loop_obstacle() {
    const std::size_t everyone = plain_.options.size();
    if (everyone == 0) return;
    for (const bool forward : {true, false}) {
      const std::vector<bool> linked = linked_to_first(forward);
      std::vector<std::size_t> closed;
      for (std::size_t index = 0; index < everyone; ++index) {
        if (linked[index] == forward) closed.push_back(index);
      }
      if (closed.empty() || closed.size() == everyone) continue;
      return say(assignment::people_text(problem_, closed) +
                 (closed.size() > 1 ? " can only draw one another" : " can draw nobody"));
    }
    std::vector<std::size_t> restricted;
    for (std::size_t index = 0; index < everyone; ++index) {
      if (plain_.options[index].size() + 1 < static_cast<Wide>(everyone))
        restricted.push_back(index);
    }
    if (!restricted.empty())
      say(assignment::people_text(problem_, restricted) + " can draw only some of the others");
  }

  void add_minimum(Value value) {
    const Minimum minimum = minimum_of(rules_, value);
    needy_.push_back(value);
    say(slot(value) + (rules_.allow_closing ? " runs with" : " needs") + " at least " +
            counted(minimum.people, "person") + (rules_.allow_closing ? " or not at all" : "") +
            from(minimum.origin),
        "lower the minimum of " + slot(value));
  }

  void add_sizes() {
    if (!needy_.empty()) {
      const Domain needy = Domain::of_values(needy_);
      std::vector<std::size_t> willing;
      for (std::size_t index = 0; index < plain_.options.size(); ++index) {
        if (!assignment::common_to(needy, plain_.options[index]).empty()) willing.push_back(index);
      }
      const std::string what = needy.fixed() ? " can take it" : " can take any of these";
      if (willing.size() < plain_.options.size()) {
        facts_.push_back(willing.empty()
                             ? worded("nobody", what)
                             : worded("only ", assignment::people_text(problem_, willing) + what));
      } else {
        facts_.push_back(worded("the table has ", counted(willing.size(), "person")));
      }
      if (!rules_.allow_closing) remedies_.emplace_back("allow closing");
    }
    for (const auto& [capacity, values] : by_capacity_) {
      const Domain full = Domain::of_values(values);
      if (rules_.gift) {
        say(slots(full) + " can be drawn only once");
        continue;
      }
      say(slots(full) + (full.fixed() ? " holds " : " hold ") + counted(capacity, "person") +
              (full.fixed() ? "" : " each"),
          "add a seat to " + slots(full, "or"));
    }
  }

  /// "can only take Clay", or "need 2 of Mon and Tue".
  [[nodiscard]] std::string need_of(std::size_t index, bool several_people) const {
    const Domain& options = plain_.options[index];
    if (options.empty()) return "can take no slot";
    if (rules_.wanted.empty() && !rules_.rounds.empty()) {
      Lines rounds;
      for (const NamedSlots& round : rules_.rounds) {
        const Domain own = assignment::common_to(options, round.slots);
        rounds.push_back((own.empty() ? "nothing" : slots(own, "or")) + " in " +
                         printable(round.name));
      }
      return "can only take " + joined(rounds, "and");
    }
    const Value least = wanted_by(rules_, index).lo;
    if (least == 1)
      return (rules_.gift ? "can only draw " : "can only take ") + slots(options, "or");
    return (several_people ? "each need " : "needs ") + std::to_string(least) + " of " +
           slots(options) + (rules_.rounds.empty() ? "" : ", in different rounds");
  }

  /// Those with the same need are told as one.
  void add_people() {
    if (people_.empty()) return;
    std::map<std::string, std::vector<std::size_t>> by_need;
    for (const std::size_t index : people_) by_need[need_of(index, false)].push_back(index);
    std::set<std::vector<std::size_t>> groups;
    for (const auto& [need, group] : by_need) groups.insert(group);
    constexpr std::size_t kMostGroups = 8;
    if (groups.size() > kMostGroups) {
      std::vector<Domain> options;
      Wide places = 0;
      for (const std::size_t index : people_) {
        options.push_back(plain_.options[index]);
        places += wanted_by(rules_, index).lo;
      }
      say(assignment::people_text(problem_, people_) + " need " + counted(places, "place") +
          ", each among their own options in " + slots(assignment::union_of(options)));
      groups.clear();
    }
    for (const std::vector<std::size_t>& group : groups) {
      const bool just_named = facts_.size() == 1 && last_pair_ != nullptr &&
                              group == std::vector{std::min(last_pair_->first, last_pair_->second),
                                                   std::max(last_pair_->first, last_pair_->second)};
      say((just_named ? "both" : assignment::people_text(problem_, group)) + ' ' +
          need_of(group[0], group.size() > 1 && !just_named));
    }
    constexpr std::size_t kMostNamed = 4;
    remedies_.push_back("leave out " + (people_.size() > kMostNamed
                                            ? "one of these people"
                                            : assignment::people_text(problem_, people_, "or")));
  }

  const Problem& problem_;
  const Rules& rules_;
  const Clash& clash_;
  const Problem plain_ = without_rules(problem_, compile(problem_, rules_));
  std::vector<Fact> facts_;
  Lines remedies_;
  std::vector<std::size_t> people_;
  std::vector<Value> needy_;
  std::map<Value, std::vector<Value>> by_capacity_;
  const Pair* last_pair_ = nullptr;
};

std::string loss_at(Aim aim) {
  switch (aim) {
    case Aim::choices:
      return "More people are then placed outside their choices.";
    case Aim::stability:
      return "More people then move.";
    case Aim::balance:
      return "The sizes are then less even.";
    default:
      return "The plan is then less fair.";
  }
}

}  // namespace

Lines sentences(const Problem& problem, const Rules& rules, const Explanation& explanation) {
  if (explanation.clash) return ClashWriter(problem, rules, *explanation.clash).lines("");
  if (explanation.shortage) {
    Lines lines = assignment::sentences(without_rules(problem, compile(problem, rules)),
                                        *explanation.shortage);
    if (!rules.empty())
      lines.emplace_back("That is before the other rules are taken into account.");
    return lines;
  }
  const std::size_t placed = explanation.plan.value().placed;
  if (placed == problem.options.size()) return {"Everyone can be placed, within all the rules."};
  return {"The rules can be met. A plan that gives the most places has " + std::to_string(placed) +
          " of the " + counted(problem.options.size(), "person") + '.'};
}

Lines sentences(const Problem& problem, const Rules& rules, const Choice& choice) {
  const std::string person = assignment::person_text(problem, choice.person);
  const std::string take =
      (rules.gift ? " draw " : " take ") + assignment::slot_text(problem, choice.slot);
  if (choice.verdict == Choice::Verdict::blocked) {
    if (choice.worse_at) return {person + " cannot" + take + " without fewer being placed."};
    if (choice.blockers.demands.empty())
      return {person + " cannot" + take + ": no slot is wanted."};
    return ClashWriter(problem, rules, choice.blockers).lines(person + " cannot" + take + ':');
  }
  if (rules.gift && choice.slot == static_cast<Value>(choice.person))
    return {"Nobody can draw themselves."};
  assignment::Choice plain;
  plain.person = choice.person;
  plain.slot = choice.slot;
  plain.verdict = choice.verdict;
  plain.solution.total = choice.plan.total;
  plain.extra_cost = choice.extra_cost;
  Lines lines = assignment::sentences(problem, plain);
  if (choice.worse_at.value_or(Aim::total) == Aim::total) return lines;
  lines.resize(1);
  lines.push_back(loss_at(*choice.worse_at));
  if (!problem.costs.empty())
    lines.push_back("Total: " + assignment::cost_text(problem, choice.plan.total));
  return lines;
}

}  // namespace alldiff::rules
