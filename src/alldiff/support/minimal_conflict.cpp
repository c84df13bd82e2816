#include "alldiff/support/minimal_conflict.hpp"

#include <algorithm>
#include <numeric>

namespace alldiff {
namespace {

/// Appends to `held` those of `items` that it needs in order to conflict. With all of them it does.
void add_needed(std::span<const std::size_t> items, bool held_has_grown,
                std::vector<std::size_t>& held, const ConflictTest& conflicts) {
  if (items.empty() || (held_has_grown && conflicts(held))) return;
  if (items.size() == 1) return held.push_back(items[0]);
  const std::span<const std::size_t> early = items.first(items.size() / 2);
  const std::ptrdiff_t before = std::ssize(held);
  held.insert(held.end(), early.begin(), early.end());
  add_needed(items.subspan(early.size()), true, held, conflicts);
  held.erase(held.begin() + before, held.begin() + before + std::ssize(early));
  add_needed(early, std::ssize(held) > before, held, conflicts);
}

}  // namespace

std::vector<std::size_t> minimal_conflict(std::size_t count, const ConflictTest& conflicts) {
  std::vector<std::size_t> items(count);
  std::iota(items.begin(), items.end(), 0);
  std::vector<std::size_t> needed;
  add_needed(items, true, needed, conflicts);
  std::sort(needed.begin(), needed.end());
  return needed;
}

}  // namespace alldiff
