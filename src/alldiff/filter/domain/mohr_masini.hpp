#pragma once

#include "alldiff/filter/algorithm.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff {

/// Hyper-arc consistency by the general algorithm GAC4 (Mohr and Masini 1988), in time and memory
/// O(d! / (d - n)!). The constraint is the explicit list of its tuples, and each label (a variable
/// with a value) counts the tuples that support it. The list is kept while it covers the domains.
class MohrMasiniFilter final : public FilterAlgorithm {
 public:
  /// Values tried plus values stored while listing the tuples: at most some 270 MB.
  static constexpr std::size_t kMaxSteps = std::size_t{1} << 25;
  /// Each label costs as much memory as eight stored values.
  static constexpr std::size_t kMaxLabels = kMaxSteps / 8;

  bool narrow(const RunLists& domains, RunLists& narrowed) override;

 private:
  struct Label {
    Value value;
    std::uint32_t number;  // of the value, among those of all variables
  };

  [[nodiscard]] bool covers(const RunLists& domains) const;
  void list_labels(const RunLists& domains);
  void list_tuples();

  RunLists listed_;  // the domains that the tuples were listed from
  std::vector<Label> labels_;
  std::vector<std::uint32_t> first_label_;  // by variable
  std::vector<std::uint32_t> tuples_;       // n labels each
  Groups<std::uint32_t> supports_;          // by label: its tuples
};

}  // namespace alldiff
