#pragma once

/// People, the slots they can take, and answers in their own words: who gets what, and when there
/// is no way, who clashes and what to change. All is done by matching, and a window of slots costs
/// the same however wide it is. A malformed problem throws `Error`; a `Stop` that is reached throws
/// `Stop::Reached`.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "alldiff/support/domain.hpp"
#include "alldiff/support/error.hpp"
#include "alldiff/support/stop.hpp"

namespace alldiff::assignment {

enum class Goal : std::uint8_t { any, minimize, maximize };

/// People are numbered from 0. Slots are any values.
struct Problem {
  /// UTF-8, one for each person or none at all. Only words and pictures use them.
  std::vector<std::string> names;
  /// The slots that each person can take.
  std::vector<Domain> options;

  /// Empty, or for each person one cost for each option, in ascending order of slot.
  std::vector<std::vector<Value>> costs;
  /// Costs are written with this many decimal places: with 2, the cost 450 is 4.5.
  int cost_decimals = 0;
  /// With a goal, only the assignments of best total are solutions.
  Goal goal = Goal::any;

  /// How many people a slot holds, unless `capacities` has an entry for it.
  Value capacity = 1;
  std::map<Value, Value> capacities;
  /// Slots that exist even if nobody lists them. A mend may suggest them.
  Domain spare_slots;

  /// The slots are the people themselves, and two who list each other may pair up.
  /// A pair costs the sum of its two costs.
  bool pairs = false;
  /// The solutions are the assignments that place as many people as possible.
  bool partial = false;

  /// How a slot is written. Without it: as a number, or with `pairs` as a name.
  std::function<std::string(Value)> slot_name;
  /// Whether the slots lie on a scale, as times do and rooms do not. Then a run is written as its
  /// two ends, and a mend may suggest a new slot beside the listed ones.
  bool ordered = true;
};

struct Solution {
  /// Each person's slot; none for those left out of a partial solution.
  std::vector<std::optional<Value>> slots;
  std::size_t placed = 0;
  /// The sum of the costs, or 0 without costs.
  Value total = 0;
};

/// A solution, if there is one. Each seed picks one of them.
[[nodiscard]] std::optional<Solution> solve(const Problem& problem, std::uint64_t seed = 0,
                                            const Stop& stop = Stop());

/// For each person, the slots that some solution gives them. None if there is no solution.
[[nodiscard]] std::optional<std::vector<Domain>> possible_slots(const Problem& problem,
                                                                const Stop& stop = Stop());

/// Shows each solution once to `visit`, until it returns false. No search fails: between two
/// solutions lie at most a few matchings for each person.
void for_each_solution(const Problem& problem, const std::function<bool(const Solution&)>& visit,
                       const Stop& stop = Stop());

class TooManyToCount : public Error {
 public:
  using Error::Error;
};

/// The number of solutions in decimal, since it outgrows every integer type. They are not listed,
/// but the task is #P-hard: it throws `TooManyToCount` rather than exhaust memory.
[[nodiscard]] std::string count_solutions(const Problem& problem, const Stop& stop = Stop());

/// One more option that lets one more person be placed.
struct Mend {
  std::size_t person = 0;
  Value slot = 0;
};

/// People who cannot all be placed.
struct Clash {
  /// A minimal Hall violator: they outnumber the seats in `slots` by one, and no subset does.
  /// With `pairs`: they form `groups` of odd size that outnumber `slots`, the only people outside
  /// their own group whom they can pair with (Tutte's condition).
  std::vector<std::size_t> people;
  Domain slots;
  Value seats = 0;
  /// Further people who can take only these slots. Each of them makes the shortage one larger.
  std::vector<std::size_t> others;
  std::vector<std::vector<std::size_t>> groups;
  /// A few of the smallest changes. With `pairs`, both people add each other.
  std::vector<Mend> mends;
};

struct Explanation {
  /// An assignment that places as many people as possible, whatever it costs.
  Solution largest;
  /// Empty iff everyone can be placed. Each accounts for different people left out of `largest`.
  std::vector<Clash> clashes;
  /// Clashes that overlap the listed ones, and were left out to keep the work near linear.
  std::size_t unlisted = 0;
  /// Giving any of these to any person of a clash places one more person. Empty with `pairs`.
  Domain open_slots;
};

[[nodiscard]] Explanation explain(const Problem& problem, const Stop& stop = Stop());

/// What follows from giving one person one slot.
struct Choice {
  enum class Verdict : std::uint8_t { possible, not_an_option, blocked, no_solution };

  std::size_t person = 0;
  Value slot = 0;
  Verdict verdict = Verdict::possible;
  /// If possible: the best assignment with this choice, and how much worse its total is than the
  /// best of all.
  Solution solution;
  Value extra_cost = 0;
  /// If blocked: a Hall set, people who need every seat in their slots, this one among them.
  /// With `pairs`, the clash among the other people once this pair is made.
  Clash blockers;
};

[[nodiscard]] Choice explain_choice(const Problem& problem, std::size_t person, Value slot,
                                    const Stop& stop = Stop());

/// Plain sentences. Long lists are cut short, and control characters are spelled out.
[[nodiscard]] std::string sentence(const Problem& problem, const Clash& clash);
[[nodiscard]] std::vector<std::string> sentences(const Problem& problem,
                                                 const Explanation& explanation);
[[nodiscard]] std::vector<std::string> sentences(const Problem& problem, const Choice& choice);

enum class Layout : std::uint8_t { automatic, graph, matrix };

struct Drawing {
  /// `automatic` is the value graph while it is readable, and a names-by-slots matrix after that.
  Layout layout = Layout::automatic;
  std::string title;
  std::uint64_t seed = 0;
};

/// The value graph with a matching, the removed edges, and the Hall sets or clashes.
/// Throws `Error` for a problem too large to draw.
[[nodiscard]] std::string draw_svg(const Problem& problem, const Drawing& drawing = {},
                                   const Stop& stop = Stop());

/// One self-contained page with the answer, the picture and the explanations.
[[nodiscard]] std::string report_html(const Problem& problem, const Drawing& drawing = {},
                                      const Stop& stop = Stop());

}  // namespace alldiff::assignment
