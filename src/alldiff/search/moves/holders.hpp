#pragma once

#include "alldiff/search/moves/cell.hpp"

namespace alldiff::search::moves {

/// Items, each in at most one place, with constant time to move one or to pick one from a place.
class Holders {
 public:
  void reset(std::size_t places, std::size_t items) {
    firsts_.assign(places, kNone);
    rings_.resize(items);
  }

  void enter(Index place, Index item) {
    Index& first = firsts_[place];
    rings_[item] = first == kNone ? Link{item, item} : Link{rings_[first].before, first};
    rings_[rings_[item].before].after = rings_[rings_[item].after].before = first = item;
  }

  void leave(Index place, Index item) {
    const auto [before, after] = rings_[item];
    rings_[before].after = after;
    rings_[after].before = before;
    firsts_[place] = after == item ? kNone : after;
  }

  /// The place is not empty. Repeated calls reach all its items.
  [[nodiscard]] Index pick(Index place, Random& random) {
    Index& first = firsts_[place];
    if (rings_[first].after == first) return first;
    for (std::uint64_t steps = 1 + random.below(4); steps > 0; --steps) first = rings_[first].after;
    return first;
  }

  template <class Visit>
  void for_each(Index place, Visit visit) const {
    for (Index item = firsts_[place]; item != kNone;) {
      visit(item);
      item = rings_[item].after == firsts_[place] ? kNone : rings_[item].after;
    }
  }

 private:
  struct Link {
    Index before, after;
  };

  std::vector<Index> firsts_;
  std::vector<Link> rings_;
};

}  // namespace alldiff::search::moves
