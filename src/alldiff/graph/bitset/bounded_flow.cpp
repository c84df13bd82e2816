#include "alldiff/graph/bitset/bounded_flow.hpp"

#include <algorithm>

namespace alldiff {

BoundedFlow::BoundedFlow(std::size_t variables, std::size_t values,
                         std::function<void(std::size_t)> spend)
    : spend_(std::move(spend)),
      sink_(static_cast<std::uint32_t>(values)),
      width_(words_for(values + 1)),
      rows_(variables * width_),
      limits_(values),
      value_of_(variables, kNone),
      seat_of_(variables),
      takers_(values),
      with_room_(width_),
      short_(width_),
      seen_(width_),
      reached_by_(values),
      arcs_((values + 1) * width_),
      components_(arcs_.size()),
      component_of_(values + 1),
      unvisited_(width_),
      below_(arcs_.size()) {}

std::uint32_t BoundedFlow::first_common(const Word* a, const Word* b) const {
  for (std::size_t w = 0; w < width_; ++w) {
    if ((a[w] & b[w]) != 0) return w * kWordBits + lowest_bit(a[w] & b[w]);
  }
  return kNone;
}

void BoundedFlow::classify(std::uint32_t value) {
  const std::size_t load = takers_[value].size();
  (load < limits_[value].upper ? set_bit : clear_bit)(with_room_.data(), value);
  (load < limits_[value].lower ? set_bit : clear_bit)(short_.data(), value);
}

void BoundedFlow::move(std::uint32_t x, std::uint32_t value) {
  if (const std::uint32_t old = value_of_[x]; old != kNone) {
    const std::uint32_t last = takers_[old].back();
    takers_[old][seat_of_[last] = seat_of_[x]] = last;
    takers_[old].pop_back();
    classify(old);
  }
  value_of_[x] = value;
  if (value == kNone) return;
  seat_of_[x] = takers_[value].size();
  takers_[value].push_back(x);
  classify(value);
}

BoundedFlow::Verdict BoundedFlow::repair() {
  spend_(value_of_.size() + sink_);
  for (std::uint32_t value = 0; value < sink_; ++value) classify(value);
  for (std::uint32_t x = 0; x < value_of_.size(); ++x) {
    const std::uint32_t value = value_of_[x];
    if (value != kNone &&
        (!test_bit(row(x).data(), value) || takers_[value].size() > limits_[value].upper))
      move(x, kNone);
  }
  for (std::uint32_t x = 0; x < value_of_.size(); ++x) {
    if (value_of_[x] == kNone && !place(x)) return Verdict::crowded;
  }
  while (first_common(short_.data(), short_.data()) != kNone) {
    if (fill_a_shortfall()) continue;
    cut_around(first_common(short_.data(), short_.data()));
    return Verdict::deserted;
  }
  return Verdict::feasible;
}

bool BoundedFlow::place(std::uint32_t x) {
  std::ranges::fill(seen_, 0);
  queue_.clear();
  if (first_common(row(x).data(), short_.data()) != kNone) return extend(x, short_);
  return extend(x, with_room_) || search(with_room_);
}

/// Along a path from any value that can spare a variable.
bool BoundedFlow::fill_a_shortfall() {
  spend_(sink_);
  std::ranges::fill(seen_, 0);
  queue_.clear();
  for (std::uint32_t value = 0; value < sink_; ++value) {
    if (takers_[value].size() <= limits_[value].lower) continue;
    set_bit(seen_.data(), value);
    reached_by_[value] = kNone;
    queue_.push_back(value);
  }
  return search(short_);
}

bool BoundedFlow::search(const std::vector<Word>& goals) {
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const std::vector<std::uint32_t>& takers = takers_[queue_[next]];
    for (std::size_t k = takers.size(); k-- > 0;) {
      if (extend(takers[k], goals)) return true;
    }
  }
  return false;
}

/// Moves x to a goal, and those before it on the path after it; or else queues its other values.
bool BoundedFlow::extend(std::uint32_t x, const std::vector<Word>& goals) {
  spend_(2 * width_);
  const Word* const values = row(x).data();
  if (std::uint32_t value = first_common(values, goals.data()); value != kNone) {
    while (x != kNone) {
      const std::uint32_t left = value_of_[x];
      move(x, value);
      x = left == kNone ? kNone : reached_by_[left];
      value = left;
    }
    return true;
  }
  for (std::size_t w = 0; w < width_; ++w) {
    for (unsigned k : Members(values[w] & ~seen_[w])) {
      queue_.push_back(w * kWordBits + k);
      reached_by_[queue_.back()] = x;
    }
    seen_[w] |= values[w];
  }
  return false;
}

/// The values from which a variable could be passed on to this one. None has one to spare.
void BoundedFlow::cut_around(std::uint32_t value) {
  std::ranges::fill(seen_, 0);
  set_bit(seen_.data(), value);
  queue_ = {value};
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    spend_(value_of_.size());
    for (std::size_t x = 0; x < value_of_.size(); ++x) {
      if (!test_bit(row(x).data(), queue_[next]) || test_bit(seen_.data(), value_of_[x])) continue;
      set_bit(seen_.data(), value_of_[x]);
      queue_.push_back(value_of_[x]);
    }
  }
}

/// The residual graph, with each variable merged into its value.
void BoundedFlow::list_arcs() {
  spend_(rows_.size() + 4 * arcs_.size());
  std::ranges::fill(arcs_, 0);
  for (std::size_t x = 0; x < value_of_.size(); ++x) {
    for (std::size_t w = 0; w < width_; ++w) arcs_[value_of_[x] * width_ + w] |= row(x)[w];
  }
  for (std::uint32_t value = 0; value < sink_; ++value) {
    if (takers_[value].size() < limits_[value].upper) set_bit(&arcs_[value * width_], sink_);
    if (takers_[value].size() > limits_[value].lower) set_bit(&arcs_[sink_ * width_], value);
  }
}

/// By the path-based method. The nodes that are visited and in no finished component form a stack
/// of tentative components. Each has a root, and a row in `below_` of itself and all beneath it.
void BoundedFlow::find_components() {
  list_arcs();
  std::ranges::fill(unvisited_, ~Word{0});
  std::uint32_t count = 0;
  const auto through = [this](std::size_t depth) { return &below_[(depth - 1) * width_]; };
  const auto enter = [&](std::uint32_t node) {
    clear_bit(unvisited_.data(), node);
    path_.push_back(node);
    const std::size_t depth = roots_.size();
    roots_.push_back(node);
    while (roots_.size() > 1 &&
           first_common(&arcs_[node * width_], through(roots_.size() - 1)) != kNone)
      roots_.pop_back();
    Word* const top = through(roots_.size());
    for (std::size_t w = 0; w < width_; ++w) top[w] = depth == 0 ? 0 : through(depth)[w];
    set_bit(top, node);
  };
  for (std::uint32_t start = 0; start <= sink_; ++start) {
    if (test_bit(unvisited_.data(), start)) enter(start);
    while (!path_.empty()) {
      const std::uint32_t node = path_.back();
      if (const auto next = first_common(&arcs_[node * width_], unvisited_.data()); next != kNone) {
        enter(next);
        continue;
      }
      path_.pop_back();
      if (roots_.back() != node) continue;
      const std::size_t depth = roots_.size();
      for (std::size_t w = 0; w < width_; ++w) {
        const Word members = through(depth)[w] & ~(depth == 1 ? 0 : through(depth - 1)[w]);
        components_[count * width_ + w] = members;
        for (unsigned k : Members(members)) component_of_[w * kWordBits + k] = count;
      }
      ++count;
      roots_.pop_back();
    }
  }
}

}  // namespace alldiff
