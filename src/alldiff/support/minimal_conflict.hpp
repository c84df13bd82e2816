#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace alldiff {

/// Whether the items with these numbers are known to conflict. More items conflict no less.
using ConflictTest = std::function<bool(std::span<const std::size_t>)>;

/// Of items 0..count - 1, which conflict, a subset that does and needs each of its members,
/// ascending (QuickXplain, Junker 2004). It prefers early items, and for k of them makes
/// O(k log(count / k)) tests. A test that cannot tell may say no: the subset then still conflicts.
[[nodiscard]] std::vector<std::size_t> minimal_conflict(std::size_t count,
                                                        const ConflictTest& conflicts);

}  // namespace alldiff
