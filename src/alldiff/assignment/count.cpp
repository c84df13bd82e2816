// Counts by dynamic programming over the people. A state says how many sit in each class of slots
// that a later person can still take; the ways to seat them within a class are multiplied in when
// its last taker has passed.

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "alldiff/assignment/natural.hpp"
#include "alldiff/assignment/problem.hpp"
#include "alldiff/assignment/slot_classes.hpp"

namespace alldiff::assignment {
namespace {

/// For the states of one step. Two steps are held at once.
constexpr std::size_t kMostStateBytes = std::size_t{1} << 29;
/// What a state costs beyond its content: a hash node, a bucket and two heap blocks.
constexpr std::size_t kStateOverhead = 176;

/// The ways to seat `people` in `slots` slots that hold `capacity` each.
Natural seatings(std::size_t people, Wide slots, Value capacity, const Stop& stop) {
  Natural ways(1);
  if (slots == 1) return ways;
  if (capacity == 1 || Wide{capacity} >= Wide{people}) {
    for (std::size_t seated = 0; seated < people; ++seated) {
      stop.check();
      ways = ways * Natural(capacity == 1 ? slots - seated : slots);
    }
    return ways;
  }
  // parties[k]: the ways to split k people into as many parties as slots are used so far.
  std::vector<Natural> parties(people + 1);
  std::vector<std::vector<Natural>> choose(people, std::vector<Natural>(capacity));
  for (std::size_t k = 0; k < people; ++k) {
    choose[k][0] = Natural(1);
    for (Value j = 1; j < capacity && k > 0; ++j)
      (choose[k][j] = choose[k - 1][j]) += choose[k - 1][j - 1];
  }
  parties[0] = Natural(1);
  Natural total;
  for (std::size_t used = 1; used <= people && Wide{used} <= slots; ++used) {
    for (std::size_t k = people + 1; k-- > 0;) {
      stop.check();
      parties[k] = Natural();
      for (std::size_t size = 1; size <= k && size <= static_cast<std::size_t>(capacity); ++size) {
        parties[k] += parties[k - size] * choose[k - 1][size - 1];
      }
    }
    ways = ways * Natural(slots - (used - 1));
    total += parties[people] * ways;
  }
  return total;
}

class SolutionCounter {
 public:
  SolutionCounter(const Problem& problem, std::vector<Domain> options, const Stop& stop)
      : problem_(problem),
        stop_(stop),
        options_(with_own_slots(problem, std::move(options))),
        classes_(problem, options_, has_goal(problem) || problem.pairs),
        last_step_(classes_.size()) {
    for (std::vector<std::size_t>& group : rival_groups(options_)) {
      const auto hull = [&](std::size_t p) {
        return std::pair(options_[p].min(), options_[p].max());
      };
      std::stable_sort(group.begin(), group.end(),
                       [&](std::size_t a, std::size_t b) { return hull(a) < hull(b); });
      order_.insert(order_.end(), group.begin(), group.end());
    }
    for (std::size_t step = 0; step < order_.size(); ++step) {
      stop.check();
      if (problem.pairs) {
        last_step_[order_[step]] = step;
      } else {
        classes_.for_each_in(options_[order_[step]],
                             [&](std::uint32_t index) { last_step_[index] = step; });
      }
    }
  }

  Natural count() {
    Natural factor(1);
    states_[{}] = {0, 0, Natural(1)};
    for (step_ = 0; step_ < order_.size(); ++step_) {
      seat(order_[step_]);
      // Between independent groups, the count so far need not ride along in every state.
      if (states_.size() == 1)
        factor = factor * std::exchange(states_.begin()->second.ways, Natural(1));
    }
    return factor;
  }

 private:
  /// Classes, each followed by how many sit in it, ascending.
  using State = std::u32string;

  /// Of all the ways to reach a state, only the best count.
  struct Tally {
    std::size_t left_out = 0;
    Wide badness = 0;
    Natural ways;
  };

  struct Move {
    std::uint32_t index;
    Wide seats;
    Wide badness;
  };

  /// With pairs a person uses up their own slot too. Class and person then have the same number.
  static std::vector<Domain> with_own_slots(const Problem& problem, std::vector<Domain> options) {
    for (Value person = 0; problem.pairs && person < std::ssize(options); ++person) {
      options[person] = union_of(std::vector{options[person], Domain{person}});
    }
    return options;
  }

  [[nodiscard]] std::vector<Move> moves_of(std::size_t person) const {
    std::vector<Move> moves;
    classes_.for_each_in(options_[person], [&](std::uint32_t index) {
      if (problem_.pairs && last_step_[index] <= step_) return;
      const Value slot = classes_[index].lo;
      Wide worth = 0;
      if (has_goal(problem_)) {
        worth = badness(problem_, cost_of(problem_, person, slot));
        if (problem_.pairs) worth += badness(problem_, cost_of(problem_, slot, person));
      }
      moves.push_back({index, seats_in(problem_, classes_[index]), worth});
    });
    return moves;
  }

  static std::size_t place_of(const State& state, std::uint32_t index) {
    std::size_t at = 0;
    while (at < state.size() && state[at] < index) at += 2;
    return at;
  }

  static std::size_t sitting(const State& state, std::uint32_t index) {
    const std::size_t at = place_of(state, index);
    return at < state.size() && state[at] == index ? state[at + 1] : 0;
  }

  void seat(std::size_t person) {
    const std::vector<Move> moves = moves_of(person);
    const auto before = std::exchange(states_, {});
    bytes_ = 0;
    seatings_.clear();
    for (const auto& [state, tally] : before) {
      stop_.check();
      if (problem_.pairs && sitting(state, person) > 0) {
        reach(state, tally);
        continue;
      }
      if (problem_.partial) reach(state, {tally.left_out + 1, tally.badness, tally.ways});
      for (const Move& move : moves) {
        const std::size_t taken = sitting(state, move.index);
        if (Wide{taken} >= move.seats) continue;
        State next = state;
        const std::size_t at = place_of(state, move.index);
        if (taken == 0) next.insert(at, {move.index, 0});
        ++next[at + 1];
        reach(next, {tally.left_out, tally.badness + move.badness, tally.ways});
      }
    }
  }

  void reach(const State& state, Tally tally) {
    State live;
    for (std::size_t at = 0; at < state.size(); at += 2) {
      const Interval slots = classes_[state[at]];
      if (last_step_[state[at]] > step_) {
        live.append(state, at, 2);
      } else if (slots.size() > 1) {
        const auto [known, added] = seatings_.try_emplace({state[at], state[at + 1]});
        if (added)
          known->second =
              seatings(state[at + 1], slots.size(), capacity_of(problem_, slots.lo), stop_);
        tally.ways = tally.ways * known->second;
      }
    }
    const std::size_t bytes = kStateOverhead + live.size() * sizeof(char32_t) + tally.ways.bytes();
    const auto [found, added] = states_.try_emplace(std::move(live));
    Tally& best = found->second;
    const auto merit = [](const Tally& t) { return std::pair(t.left_out, t.badness); };
    if (added || merit(tally) < merit(best)) {
      best = std::move(tally);
    } else if (merit(tally) == merit(best)) {
      best.ways += tally.ways;
    }
    if (added && (bytes_ += bytes) > kMostStateBytes) {
      throw TooManyToCount(
          "too many people compete for the same slots to count the solutions in 1 GiB");
    }
  }

  const Problem& problem_;
  const Stop& stop_;
  std::vector<Domain> options_;
  SlotClasses classes_;
  std::vector<std::size_t> last_step_;  // at which each class can be taken
  std::vector<std::size_t> order_;
  std::size_t step_ = 0;
  std::unordered_map<State, Tally> states_;
  std::size_t bytes_ = 0;
  std::map<std::pair<char32_t, char32_t>, Natural> seatings_;
};

}  // namespace

std::string count_solutions(const Problem& problem, const Stop& stop) {
  std::optional<std::vector<Domain>> options = possible_slots(problem, stop);
  if (!options) return "0";
  return SolutionCounter(problem, std::move(*options), stop).count().decimal();
}

}  // namespace alldiff::assignment
