#pragma once

#include <cstdint>
#include <vector>

#include "alldiff/support/skip_set.hpp"

namespace alldiff {

/// How many more variables each segment takes. This is the step of Glover's greedy rule (1967):
/// in order of upper bound, each variable takes the lowest of its segments that has room.
class SegmentRoom {
 public:
  /// `room_of(segment)` gives the room of each of the segments 0..count - 1, which is at least 1.
  template <class RoomOf>
  void reset(std::uint32_t count, RoomOf room_of) {
    room_.resize(count);
    not_full_.fill(count);
    for (std::uint32_t s = 0; s < count; ++s) room_[s] = room_of(s);
  }

  /// Leaves a segment no room.
  void close(std::uint32_t segment) {
    room_[segment] = 0;
    not_full_.erase(segment);
  }

  [[nodiscard]] bool is_full(std::uint32_t segment) const { return room_[segment] == 0; }

  /// The lowest segment with room from `first` on, or `count`. Amortised constant time.
  [[nodiscard]] std::uint32_t next_free(std::uint32_t first) { return not_full_.next(first); }

  /// Puts one more variable in a segment with room. True if that fills it.
  bool take(std::uint32_t segment) {
    if (--room_[segment] > 0) return false;
    not_full_.erase(segment);
    return true;
  }

 private:
  std::vector<std::uint32_t> room_;
  SkipSet not_full_;
};

}  // namespace alldiff
