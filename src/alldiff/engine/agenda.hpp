#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "alldiff/engine/atom.hpp"
#include "alldiff/support/bits.hpp"

namespace alldiff::engine {

/// A propagator runs only when none of an earlier priority is waiting. All but the first, which is
/// for removing the values of fixed variables, name the cost of a run.
enum class Priority : std::uint8_t { immediate, constant, linear, graph, slow };

inline constexpr std::size_t kPriorities = 5;

/// The propagators that are waiting to run.
///
/// Those of one priority sit in groups of 64, so a variable wakes all its subscribers in a group
/// with one word operation. Groups take turns, first in first out, each for one sweep.
class Agenda {
 public:
  /// A propagator's place: 64 * group + bit.
  using Seat = std::uint32_t;

  /// Some propagators of one group.
  struct Party {
    Word members;
    std::uint32_t group;
    std::uint32_t priority;
  };

  static constexpr Seat kNone = ~Seat{0};

  [[nodiscard]] Seat enrol(PropagatorId id, Priority priority);
  /// Ends a round of enrolment, and adds every propagator.
  void open();

  [[nodiscard]] Party party_of(Seat seat) const {
    return {bit(seat), seat / kWordBits, groups_[seat / kWordBits].priority};
  }
  [[nodiscard]] PropagatorId holder(Seat seat) const { return holders_[seat]; }

  /// Whether a group is already waiting is unpredictable, so this does not branch on it.
  void add(const Party& party) {
    Group& group = groups_[party.group];
    const Word before = group.waiting;
    group.waiting = before | (party.members & group.enabled);
    enqueue_if(before == 0 && group.waiting != 0, party.group, party.priority);
  }

  /// The same where the group is nearly always waiting already, or the members are disabled.
  void add_again(const Party& party) {
    Group& group = groups_[party.group];
    const Word members = party.members & group.enabled;
    if (group.waiting == 0 && members != 0) [[unlikely]]
      enqueue_if(true, party.group, party.priority);
    group.waiting |= members;
  }

  /// Removes the next propagator; kNone if there is none.
  [[nodiscard]] Seat take() {
    for (unsigned priority = 0; priority < kPriorities; ++priority) {
      Queue& queue = queues_[priority];
      if (queue.head == queue.tail) continue;
      const std::uint32_t number = slot(priority, queue.head);
      Group& group = groups_[number];
      const Word ahead = group.waiting & ~queue.swept;
      const unsigned member = lowest_bit(ahead);
      const bool last = at_most_one_bit(ahead);
      group.waiting ^= bit(member);
      queue.swept = word_if(!last, bits_through(member));
      queue.head += last ? 1 : 0;
      enqueue_if(last && group.waiting != 0, number, priority);
      return number * kWordBits + member;
    }
    return kNone;
  }

  [[nodiscard]] bool is_waiting(Seat seat) const {
    return (groups_[seat / kWordBits].waiting & bit(seat)) != 0;
  }
  /// The members of the seat's group that `add` does not ignore.
  [[nodiscard]] Word& enabled(Seat seat) { return groups_[seat / kWordBits].enabled; }

  void clear() {
    for (unsigned priority = 0; priority < kPriorities; ++priority) {
      Queue& queue = queues_[priority];
      while (queue.head != queue.tail) groups_[slot(priority, queue.head++)].waiting = 0;
      queue.swept = 0;
    }
  }

 private:
  struct Group {
    Word waiting;
    Word enabled;
    std::uint32_t priority;
  };

  struct Queue {
    std::uint32_t head = 0, tail = 0;
    Word swept = 0;  // of the group at the head
  };

  std::uint32_t& slot(unsigned priority, std::uint32_t position) {
    return slots_[(position & mask_) * kPriorities + priority];
  }

  void enqueue_if(bool condition, std::uint32_t group, unsigned priority) {
    const std::uint32_t tail = queues_[priority].tail;
    slot(priority, tail) = group;
    queues_[priority].tail = tail + (condition ? 1 : 0);
  }

  std::vector<Group> groups_;
  std::vector<PropagatorId> holders_;  // by seat
  std::vector<std::uint32_t> slots_;   // a ring of groups for each priority, interleaved
  std::array<Queue, kPriorities> queues_{};
  std::size_t mask_ = 0;
  std::array<Seat, kPriorities> next_seats_{};
};

inline Agenda::Seat Agenda::enrol(PropagatorId id, Priority priority) {
  Seat& next = next_seats_[static_cast<std::size_t>(priority)];
  if (next % kWordBits == 0) {
    next = static_cast<Seat>(holders_.size());
    holders_.resize(holders_.size() + kWordBits);
    groups_.push_back({0, 0, static_cast<std::uint32_t>(priority)});
  }
  holders_[next] = id;
  enabled(next) |= bit(next);
  return next++;
}

inline void Agenda::open() {
  clear();
  mask_ = std::bit_ceil(groups_.size() + 1) - 1;
  slots_.resize((mask_ + 1) * kPriorities);
  for (std::uint32_t group = 0; group < groups_.size(); ++group)
    add({~Word{0}, group, groups_[group].priority});
}

}  // namespace alldiff::engine
