#include "alldiff/filter/range/leconte.hpp"

namespace alldiff {

/// A bound that lands in a hole moves further than the pass knew, and may complete a new Hall set.
bool LeconteFilter::narrow(const RunLists& domains, RunLists& narrowed) {
  const auto hulls_moved = [&] {
    for (std::size_t i = 0; i < hulls_.size(); ++i) {
      if (narrowed.hull(i) != hulls_[i]) return true;
    }
    return false;
  };
  if (!remove_hall_sets(domains, narrowed)) return false;
  while (domains.has_holes() && hulls_moved()) {
    std::swap(narrowed, previous_);
    narrowed.clear();
    if (!remove_hall_sets(previous_, narrowed)) return false;
  }
  return true;
}

bool LeconteFilter::find_hall_sets_from(std::uint32_t first) {
  Extent hall{first, first};
  std::size_t inside = 0;
  for (std::size_t k = 0; k < raised_.size(); ++k) {
    const std::uint32_t i = segments_.by_hi(k);
    const Extent extent = segments_.extent(i);
    if (extent.first < first) continue;
    raised_[i] = std::max(raised_[i], hall.end);
    const Wide values = segments_.values(Extent{first, extent.end}).size();
    if (++inside > values) return false;
    if (inside == values) hall.end = extent.end;
  }
  if (hall.end > first) hall_sets_.push_back(hall);
  return true;
}

bool LeconteFilter::remove_hall_sets(const RunLists& domains, RunLists& narrowed) {
  domains.copy_hulls(hulls_);
  segments_.cut(hulls_);
  hall_sets_.clear();
  raised_.assign(domains.size(), 0);
  for (std::uint32_t k = 0, done = 0; k < domains.size(); ++k) {
    const std::uint32_t first = segments_.extent(segments_.by_lo(k)).first;
    if (first >= done && !find_hall_sets_from(first)) return false;
    done = first + 1;
  }

  // A Hall set that starts above a variable's lower bound cannot have it as a member.
  for (std::size_t i = 0; i < domains.size(); ++i) {
    const Extent extent = segments_.extent(i);
    std::uint32_t next = std::max(extent.first, raised_[i]);
    allowed_.clear();
    for (Extent hall : hall_sets_) {
      if (hall.first <= extent.first) continue;
      if (hall.first >= extent.end) break;
      if (hall.first > next) allowed_.push_back(segments_.values(Extent{next, hall.first}));
      next = std::max(next, hall.end);
    }
    if (next < extent.end) allowed_.push_back(segments_.values(Extent{next, extent.end}));
    if (!narrowed.add_common(domains[i], allowed_)) return false;
  }
  return true;
}

}  // namespace alldiff
