#pragma once

#include <functional>
#include <span>
#include <vector>

#include "alldiff/support/bits.hpp"

namespace alldiff {

/// Gives each variable a value from its row of a bit matrix, within limits on how many take each
/// value (Régin 1996), or finds a set of values that shows this to be impossible. Each call starts
/// from the last one's flow, and a path or the components cost one pass over the words.
class BoundedFlow {
 public:
  enum class Verdict : std::uint8_t {
    feasible,
    crowded,   ///< More variables are confined to the cut than its upper limits allow.
    deserted,  ///< Fewer variables reach the cut than its lower limits ask for.
  };
  struct Limits {
    std::uint32_t lower = 0, upper = 0;
  };

  /// `spend` is told of the work, in words read. It may throw.
  BoundedFlow(std::size_t variables, std::size_t values, std::function<void(std::size_t)> spend);

  /// The words of a set of values.
  [[nodiscard]] std::size_t width() const { return width_; }

  // The input, which may change freely between calls of `repair`.

  [[nodiscard]] std::span<Word> row(std::size_t x) { return {&rows_[x * width_], width_}; }
  [[nodiscard]] Limits& limits(std::size_t value) { return limits_[value]; }

  [[nodiscard]] Verdict repair();
  /// After a verdict other than `feasible`.
  [[nodiscard]] const std::vector<Word>& cut() const { return seen_; }

  /// After `feasible`: makes `supported` ready.
  void find_components();
  /// A variable's value is in some flow if and only if it is in this set.
  [[nodiscard]] std::span<const Word> supported(std::size_t x) const {
    return {&components_[component_of_[value_of_[x]] * width_], width_};
  }

 private:
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  [[nodiscard]] std::uint32_t first_common(const Word* a, const Word* b) const;
  void move(std::uint32_t x, std::uint32_t value);
  void classify(std::uint32_t value);
  [[nodiscard]] bool place(std::uint32_t x);
  [[nodiscard]] bool fill_a_shortfall();
  [[nodiscard]] bool extend(std::uint32_t x, const std::vector<Word>& goals);
  [[nodiscard]] bool search(const std::vector<Word>& goals);
  void cut_around(std::uint32_t value);
  void list_arcs();

  std::function<void(std::size_t)> spend_;
  std::uint32_t sink_;  // also the number of values
  std::size_t width_;
  std::vector<Word> rows_;
  std::vector<Limits> limits_;

  std::vector<std::uint32_t> value_of_, seat_of_;   // by variable; the seat is among the takers
  std::vector<std::vector<std::uint32_t>> takers_;  // by value
  std::vector<Word> with_room_, short_;             // values below their upper and lower limits

  std::vector<Word> seen_;
  std::vector<std::uint32_t> queue_;
  std::vector<std::uint32_t> reached_by_;  // by value: the variable that would move to it

  std::vector<Word> arcs_;        // a row for each value, and one for the sink
  std::vector<Word> components_;  // a row for each
  std::vector<std::uint32_t> component_of_;
  std::vector<Word> unvisited_, below_;
  std::vector<std::uint32_t> path_, roots_;
};

}  // namespace alldiff
