#pragma once

/// Public: an assignment problem with the rules that organisers ask for. All is plain data, in and
/// out. What a flow can state is answered by a flow, and the rest by search.
///
/// Every option is listed, so windows must be narrow. A malformed rule throws `Error`. A `Stop`
/// that is reached throws `Stop::Reached`, unless the answer has a way to say that it is
/// incomplete.

#include "alldiff/assignment.hpp"

namespace alldiff::rules {

using assignment::Problem;

/// Where a rule was stated, such as "cell D2", for sentences. It may be empty.
using Origin = std::string;

struct Minimum {
  Value people = 0;
  Origin origin{};
};

/// These slots hold at most so many between them.
struct SharedLimit {
  std::string name;
  Domain slots;
  Value most = 0;
  Origin origin{};
};

struct NamedSlots {
  std::string name;
  Domain slots;
};

struct Pair {
  std::size_t first = 0;
  std::size_t second = 0;
  Origin origin{};
};

/// No two of these "people" are at the same time.
struct Speaker {
  std::string name;
  std::vector<std::size_t> talks;
  Origin origin{};
};

/// The slot need not be among the person's options. If it is not, it costs nothing.
struct Pin {
  std::size_t person = 0;
  Value slot = 0;
  Origin origin{};
};

/// When and where a slot is. One of no length overlaps only what is under way at its start.
struct Period {
  Value start = 0;
  Value length = 0;
  std::string room{};
};

/// A list "by person" is empty, or has an entry for each.
struct Rules {
  /// Whether there are none, so that `assignment` has the answers.
  [[nodiscard]] bool empty() const;

  /// How many a slot needs, unless `minimums` has an entry for it.
  Value minimum = 0;
  std::map<Value, Minimum> minimums;
  /// A slot may stay empty in spite of its minimum.
  bool allow_closing = false;
  std::vector<SharedLimit> limits;

  /// By person: how many different slots each gets. By default one, or one for each round.
  std::vector<Interval> wanted;
  /// Nobody gets two slots of one round. Without `wanted`, everyone gets one of each.
  std::vector<NamedSlots> rounds;
  /// Nobody gets two slots of one of these, such as the same club in two rounds.
  std::vector<NamedSlots> repeats;

  /// They share no slot. In a gift exchange, neither draws the other.
  std::vector<Pair> apart;
  /// They have the same slots. One who may have fewer slots has only slots of the other.
  std::vector<Pair> together;
  std::vector<Pin> pins;

  /// Nobody's slots overlap in time. If there are no periods, slot v starts at time v. Otherwise a
  /// slot without one overlaps no other.
  std::map<Value, Period> periods;
  /// By person: how long each takes from the start of the slot, if longer than the slot. A slot
  /// that has a length can be overrun only into slots of the same room.
  std::vector<Value> durations;
  std::vector<Speaker> speakers;
  /// At the start of a slot, its room holds no more than the slot does. Durations imply this.
  bool exclusive_rooms = false;

  /// Anyone may be given a slot outside their options, at no cost, if there is no other way.
  bool anywhere = false;
  /// By person: the slots that even that does not give them.
  std::vector<Domain> barred;
  /// By person: the slots that they had.
  std::vector<Domain> previous;
  bool balance = false;
  bool fair = false;

  /// The slots are the people. Each is drawn by one, and nobody by themselves.
  bool gift = false;
  /// With `gift`: the draws form one loop.
  bool one_loop = false;
};

/// What makes one plan better than another. An earlier aim comes wholly before a later one.
enum class Aim : std::uint8_t {
  people,     ///< The most people with a slot, if some may have several and some none.
  places,     ///< The most places given, if `partial` or `wanted` leaves that open.
  choices,    ///< The fewest places outside people's options.
  stability,  ///< The most places kept from `previous`. Those outside the options come last of all.
  balance,    ///< The least sum of the squares of the slots' sizes.
  fairness,   ///< The fewest at the worst cost, then at the next, and so on.
  total,      ///< The problem's goal.
};

struct Plan {
  /// By person, ascending.
  std::vector<std::vector<Value>> slots;
  /// How many have a slot.
  std::size_t placed = 0;
  Value total = 0;
};

/// Where a search stands: all earlier aims are met as well as they can be.
struct Standing {
  Aim aim = Aim::total;
  std::optional<Value> best;
  std::optional<Value> bound;  ///< No plan does better at this aim.
  double seconds = 0;
  /// Once all aims are met: of how many options `possible_slots` has yet to find out.
  std::size_t in_doubt = 0;
};

struct Control {
  /// Picks among the best plans. With `gift`, each of them is picked by some seed.
  std::uint64_t seed = 0;
  /// It must outlive the call.
  const Stop* stop = nullptr;
  /// Called when the standing changes, and about ten times a second in a long search.
  std::function<void(const Standing&)> on_progress{};
  /// Scales the work spent on the flow and on probing before the solver takes over. It changes only
  /// the time, and which of the best plans is found.
  double mending_effort = 1;
};

struct Outcome {
  /// The best that was found.
  std::optional<Plan> plan;
  /// False if it was stopped. Otherwise the plan is a best one, or there is none.
  bool complete = true;
  Standing standing;
};

[[nodiscard]] Outcome solve(const Problem& problem, const Rules& rules,
                            const Control& control = {});

/// For each person, the slots that some best plan gives them. None if there is no plan.
[[nodiscard]] std::optional<std::vector<Domain>> possible_slots(const Problem& problem,
                                                                const Rules& rules,
                                                                const Control& control = {});

/// Shows each best plan once to `visit`, until it returns false.
void for_each_plan(const Problem& problem, const Rules& rules,
                   const std::function<bool(const Plan&)>& visit, const Control& control = {});

/// One thing that a plan must meet, and that an organiser could waive.
struct Demand {
  enum class Kind : std::uint8_t {
    // `index` is a place in the rules' list.
    pin,
    apart,
    together,
    speaker,
    limit,
    repeat,
    // `slot` says which.
    minimum,
    capacity,
    room,  ///< That of this slot, which is its first, is never overfull.
    // `index` is a person.
    no_overlap,
    no_overrun,
    place,  ///< They get as many slots as they must. Waived, they may get fewer.
    one_loop,
  };

  Kind kind = Kind::place;
  std::size_t index = 0;
  Value slot = 0;

  friend bool operator==(const Demand&, const Demand&) = default;
};

/// Demands that no plan meets together.
struct Clash {
  std::vector<Demand> demands;
  /// Whether some plan meets all but any one of them. A `Stop` may leave that unproved.
  bool minimal = true;
};

/// Those whom one of its demands names, ascending.
[[nodiscard]] std::vector<std::size_t> people_in(const Rules& rules, const Clash& clash);
/// The same for slots.
[[nodiscard]] Domain slots_in(const Rules& rules, const Clash& clash);
/// "pin", "apart", "no overlap", and so on.
[[nodiscard]] std::string_view name_of(Demand::Kind kind);

/// One of the three is there.
struct Explanation {
  /// Some plan, not always a best one.
  std::optional<Plan> plan;
  /// If people outnumber their seats whatever the other rules say.
  std::optional<assignment::Explanation> shortage;
  std::optional<Clash> clash;
};

[[nodiscard]] Explanation explain(const Problem& problem, const Rules& rules,
                                  const Control& control = {});

/// What follows from giving one person one slot.
struct Choice {
  using Verdict = assignment::Choice::Verdict;

  std::size_t person = 0;
  Value slot = 0;
  Verdict verdict = Verdict::possible;
  /// If possible: the best plan with this choice, and how much worse its total is than that of the
  /// best of all. That may be negative if it is worse at an earlier aim.
  Plan plan;
  Value extra_cost = 0;
  /// The first aim at which it is worse. To give fewer places counts as blocked.
  std::optional<Aim> worse_at;
  /// If blocked otherwise: what cannot be met beside this choice.
  Clash blockers;
};

[[nodiscard]] Choice explain_choice(const Problem& problem, const Rules& rules, std::size_t person,
                                    Value slot, const Control& control = {});

/// Plain sentences. Long lists are cut short, and control characters are spelled out.
[[nodiscard]] std::vector<std::string> sentences(const Problem& problem, const Rules& rules,
                                                 const Explanation& explanation);
[[nodiscard]] std::vector<std::string> sentences(const Problem& problem, const Rules& rules,
                                                 const Choice& choice);
/// The total, who got which choice, who moves, what is closed, and how far from proved it is.
[[nodiscard]] std::vector<std::string> sentences(const Problem& problem, const Rules& rules,
                                                 const Outcome& outcome);

/// An answer as a picture or a page.
struct Document {
  std::string text;
  bool has_plan = false;
  /// False for a page that was stopped, and has only the best plan so far.
  bool complete = true;
};

/// With no plan, there is a picture only of a shortage; otherwise the text is empty.
[[nodiscard]] Document draw_svg(const Problem& problem, const Rules& rules,
                                const assignment::Drawing& drawing, const Control& control = {});
[[nodiscard]] Document report_html(const Problem& problem, const Rules& rules,
                                   const assignment::Drawing& drawing, const Control& control = {});

}  // namespace alldiff::rules
