#include "alldiff/engine/activity.hpp"

namespace alldiff::engine {

void Activity::bump(std::uint32_t item) {
  if (item >= scores_.size()) {
    scores_.resize(item + 1);
    places_.resize(item + 1, kUnseen);
  }
  constexpr double kRescale = 1e-100;
  if ((scores_[item] += increment_) > 1 / kRescale) {
    for (double& score : scores_) score *= kRescale;
    increment_ *= kRescale;
  }
  if (places_[item] == kUnseen) {
    insert(item);
  } else if (places_[item] != kPopped) {
    sift_up(item, places_[item]);
  }
}

void Activity::insert(std::uint32_t item) {
  heap_.push_back(item);
  sift_up(item, heap_.size() - 1);
}

void Activity::sift_up(std::uint32_t item, std::size_t place) {
  while (place > 0) {
    const std::uint32_t parent = heap_[(place - 1) / 2];
    if (scores_[parent] >= scores_[item]) break;
    heap_[place] = parent;
    places_[parent] = static_cast<std::uint32_t>(place);
    place = (place - 1) / 2;
  }
  heap_[place] = item;
  places_[item] = static_cast<std::uint32_t>(place);
}

void Activity::pop() {
  places_[heap_.front()] = kPopped;
  const std::uint32_t moved = heap_.back();
  heap_.pop_back();
  if (heap_.empty()) return;
  // The hole sinks to a leaf, at one comparison a level, and the last item rises from there.
  std::size_t place = 0;
  for (std::size_t child = 1; child < heap_.size(); child = 2 * place + 1) {
    if (child + 1 < heap_.size())
      child += scores_[heap_[child + 1]] > scores_[heap_[child]] ? 1 : 0;
    heap_[place] = heap_[child];
    places_[heap_[place]] = static_cast<std::uint32_t>(place);
    place = child;
  }
  sift_up(moved, place);
}

}  // namespace alldiff::engine
