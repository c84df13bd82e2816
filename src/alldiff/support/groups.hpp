#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace alldiff {

/// Items sorted by counting into numbered groups, each in the order given.
template <class Item>
class Groups {
 public:
  /// Calls `list(put)` twice, and `list` calls `put(group, item)` for the same items each time.
  template <class List>
  void build(std::size_t group_count, List list) {
    starts_.assign(group_count + 2, 0);
    list([this](std::size_t group, const Item&) { ++starts_[group + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    items_.resize(starts_.back());
    list([this](std::size_t group, const Item& item) { items_[starts_[group + 1]++] = item; });
  }

  [[nodiscard]] std::span<const Item> operator[](std::size_t group) const {
    return {items_.data() + starts_[group], items_.data() + starts_[group + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Item> items_;
};

}  // namespace alldiff
