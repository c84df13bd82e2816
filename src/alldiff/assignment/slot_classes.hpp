#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "alldiff/assignment.hpp"
#include "alldiff/support/segments.hpp"

namespace alldiff::assignment {

/// The slots, cut into ascending runs whose members are interchangeable: they lie in the same sets
/// and hold as many people.
class SlotClasses {
 public:
  /// With `singly`, each slot of a set is a class of its own.
  SlotClasses(const Problem& problem, std::span<const Domain> sets, bool singly);

  [[nodiscard]] std::uint32_t size() const { return classes_.size(); }
  [[nodiscard]] Interval operator[](std::uint32_t index) const { return classes_[index]; }
  /// The classes in a run of one of the sets.
  [[nodiscard]] Extent within(Interval run) const;

  template <class Visit>
  void for_each_in(const Domain& set, Visit visit) const {
    for (const Interval run : set.runs()) {
      const Extent extent = within(run);
      for (std::uint32_t index = extent.first; index < extent.end; ++index) visit(index);
    }
  }

 private:
  std::vector<Interval> classes_;
};

}  // namespace alldiff::assignment
