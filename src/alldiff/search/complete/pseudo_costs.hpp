#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace alldiff::search {

/// How much the bound has risen when each atom was made false or true, for each unit by which the
/// relaxation had to move (Bénichou and others 1971).
class PseudoCosts {
 public:
  explicit PseudoCosts(std::size_t keys) : records_(keys) {}

  /// The relaxation had the atom true to the degree `truth`.
  void note(std::uint32_t key, double truth, bool made_true, double gain) {
    for (Record* record : {&records_[key][made_true ? 1 : 0], &all_[made_true ? 1 : 0]}) {
      record->sum += static_cast<float>(std::max(gain, 0.0) / distance(truth, made_true));
      ++record->count;
    }
  }

  /// For an atom that has not been tried, the mean of all.
  [[nodiscard]] double gain(std::uint32_t key, double truth, bool made_true) const {
    const Record& own = records_[key][made_true ? 1 : 0];
    const Record& record = own.count > 0 ? own : all_[made_true ? 1 : 0];
    return distance(truth, made_true) * (record.count > 0 ? record.sum / record.count : 1);
  }

  /// How often the atom has been tried both ways.
  [[nodiscard]] double trials(std::uint32_t key) const {
    return std::min(records_[key][0].count, records_[key][1].count);
  }

 private:
  struct Record {
    float sum = 0, count = 0;
  };

  static double distance(double truth, bool made_true) {
    constexpr double kLeast = 0.02;
    return std::max(made_true ? 1 - truth : truth, kLeast);
  }

  std::vector<std::array<Record, 2>> records_;
  std::array<Record, 2> all_;
};

}  // namespace alldiff::search
