#include "alldiff/support/segments.hpp"

namespace alldiff {

void Segments::sort(std::vector<Endpoint>& order, std::span<const Interval> intervals,
                    Value Interval::*end) {
  if (order.size() > intervals.size()) {
    std::erase_if(order, [&](Endpoint e) { return e.interval >= intervals.size(); });
  }
  order.reserve(intervals.size());
  for (Endpoint& endpoint : order) endpoint.value = intervals[endpoint.interval].*end;
  for (std::uint32_t i = order.size(); i < intervals.size(); ++i) {
    order.push_back({intervals[i].*end, i});
  }
  sort_endpoints(order, spare_);
}

void Segments::cut(std::span<const Interval> intervals) {
  sort(by_lo_, intervals, &Interval::lo);
  sort(by_hi_, intervals, &Interval::hi);
  extents_.resize(intervals.size());
  starts_.clear();
  starts_.reserve(2 * intervals.size() + 1);
  Wide last = intervals.empty() ? 0 : by_lo_[0].value;
  starts_.push_back(last);
  const auto cut_before = [&](Wide value) {
    if (value != last) starts_.push_back(last = value);
    return size();
  };
  auto opening = by_lo_.begin();
  for (Endpoint closing : by_hi_) {
    for (; opening != by_lo_.end() && opening->value <= closing.value; ++opening) {
      extents_[opening->interval].first = cut_before(opening->value);
    }
    extents_[closing.interval].end = cut_before(Wide{closing.value} + 1);
  }
}

}  // namespace alldiff
