#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "alldiff/engine/atom.hpp"

namespace alldiff::engine {

/// A propagator runs only when none of an earlier priority is waiting.
enum class Priority : std::uint8_t { constant, linear, graph, slow };

/// The propagators that are waiting to run: first in, first out within each priority.
class Agenda {
 public:
  /// A propagator and its priority, in one word.
  using Ticket = std::uint32_t;

  static constexpr PropagatorId kNone = ~PropagatorId{0};

  [[nodiscard]] static Ticket ticket(PropagatorId id, Priority priority) {
    return id * kPriorities + static_cast<unsigned>(priority);
  }
  [[nodiscard]] static PropagatorId holder(Ticket ticket) { return ticket / kPriorities; }

  void reserve(std::size_t propagators) {
    const std::size_t capacity = std::bit_ceil(propagators + 1);
    mask_ = capacity - 1;
    slots_.assign(capacity * kPriorities, 0);
    blocked_.assign(propagators, 0);
  }

  /// Whether a propagator is already waiting is unpredictable, so this does not branch on it.
  void add(Ticket ticket) {
    const unsigned priority = ticket % kPriorities;
    const PropagatorId id = holder(ticket);
    const std::size_t tail = tails_[priority];
    slot(priority, tail) = id;
    tails_[priority] = tail + (blocked_[id] ^ 1);
    blocked_[id] = 1;
  }

  /// The next propagator, which stays blocked until `unblock`; kNone if there is none.
  [[nodiscard]] PropagatorId take() {
    for (unsigned priority = 0; priority < kPriorities; ++priority) {
      if (heads_[priority] != tails_[priority]) return slot(priority, heads_[priority]++);
    }
    return kNone;
  }

  void unblock(PropagatorId id) { blocked_[id] = 0; }

  /// 1 while `add` ignores the propagator.
  [[nodiscard]] std::uint32_t& blocked(PropagatorId id) { return blocked_[id]; }

  void clear() {
    for (unsigned priority = 0; priority < kPriorities; ++priority) {
      while (heads_[priority] != tails_[priority]) unblock(slot(priority, heads_[priority]++));
    }
  }

 private:
  static constexpr unsigned kPriorities = 4;

  PropagatorId& slot(unsigned priority, std::size_t position) {
    return slots_[(position & mask_) * kPriorities + priority];
  }

  std::vector<PropagatorId> slots_;  // one ring per priority, interleaved
  std::vector<std::uint32_t> blocked_;
  std::array<std::size_t, kPriorities> heads_{};
  std::array<std::size_t, kPriorities> tails_{};
  std::size_t mask_ = 0;
};

}  // namespace alldiff::engine
