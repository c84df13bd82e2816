#include "alldiff/filter/segments.hpp"

#include <array>
#include <bit>
#include <numeric>

namespace alldiff {
namespace {

/// Insertion sort gives way after this many moves per endpoint, about the cost of sorting afresh.
constexpr std::size_t kMovesPerEndpoint = 4;

/// The counters of one digit stay in the first-level cache.
constexpr unsigned kMaxDigitBits = 11;

template <class Endpoint>
bool repair_order(std::vector<Endpoint>& order) {
  std::size_t moves = 0;
  for (std::size_t k = 1; k < order.size(); ++k) {
    const Endpoint moving = order[k];
    std::size_t place = k;
    for (; place > 0 && order[place - 1].value > moving.value; --place) {
      order[place] = order[place - 1];
    }
    order[place] = moving;
    moves += k - place;
    if (moves > kMovesPerEndpoint * order.size()) return false;
  }
  return true;
}

}  // namespace

void Segments::radix_sort(std::vector<Endpoint>& order) {
  Value least = kMaxValue;
  Value greatest = kMinValue;
  for (Endpoint endpoint : order) {
    least = std::min(least, Value{endpoint.value});
    greatest = std::max(greatest, Value{endpoint.value});
  }
  const unsigned bits = std::bit_width(gap(least, greatest));
  const unsigned widest = std::min<unsigned>(kMaxDigitBits, std::bit_width(order.size()) + 1);
  const unsigned digit_bits = ceil_div(bits, ceil_div(bits, widest));
  const std::size_t digits = std::size_t{1} << digit_bits;
  spare_.resize(order.size());
  std::array<std::uint32_t, std::size_t{1} << kMaxDigitBits> place;
  for (unsigned shift = 0; shift < bits; shift += digit_bits) {
    const auto digit = [&](Endpoint e) { return gap(least, e.value) >> shift & (digits - 1); };
    std::fill_n(place.begin(), digits, 0);
    for (Endpoint endpoint : order) ++place[digit(endpoint)];
    std::exclusive_scan(place.begin(), place.begin() + digits, place.begin(), 0U);
    for (Endpoint endpoint : order) spare_[place[digit(endpoint)]++] = endpoint;
    order.swap(spare_);
  }
}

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
  if (!repair_order(order)) radix_sort(order);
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
