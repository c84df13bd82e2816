#include "alldiff/support/endpoints.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace alldiff {
namespace {

/// Insertion sort gives way after this many moves per endpoint, about the cost of sorting afresh.
constexpr std::size_t kMovesPerEndpoint = 4;

/// The counters of one digit stay in the first-level cache.
constexpr unsigned kMaxDigitBits = 11;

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

void radix_sort(std::vector<Endpoint>& order, std::vector<Endpoint>& spare) {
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
  spare.resize(order.size());
  std::array<std::uint32_t, std::size_t{1} << kMaxDigitBits> place;
  for (unsigned shift = 0; shift < bits; shift += digit_bits) {
    const auto digit = [&](Endpoint e) { return gap(least, e.value) >> shift & (digits - 1); };
    std::fill_n(place.begin(), digits, 0);
    for (Endpoint endpoint : order) ++place[digit(endpoint)];
    std::exclusive_scan(place.begin(), place.begin() + digits, place.begin(), 0U);
    for (Endpoint endpoint : order) spare[place[digit(endpoint)]++] = endpoint;
    order.swap(spare);
  }
}

}  // namespace

void sort_endpoints(std::vector<Endpoint>& order, std::vector<Endpoint>& spare) {
  if (!repair_order(order)) radix_sort(order, spare);
}

}  // namespace alldiff
