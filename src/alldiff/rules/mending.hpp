#pragma once

#include "alldiff/rules/network.hpp"

namespace alldiff::rules {

/// Branch and bound over a network's flow. A flow that breaks a rule is mended in each of the ways
/// that could help, cheapest first, and each costs a shortest path or two. That settles a few
/// clashes in far less time than it takes to load the solver, but it learns nothing, so its work is
/// limited.
class Mending {
 public:
  /// Given each plan that costs less than the cutoff. It lowers the cutoff, or else says that the
  /// plan is of no use for a reason that the network does not know.
  using Visitor = std::function<bool(Selection)>;

  Mending(Network& network, double effort, const Stop& stop);

  /// Returns whether no plan below `cutoff` is left. It leaves the ranges as they were, and the
  /// flow to be solved again.
  bool search(const Value& cutoff, const Visitor& visit);

 private:
  /// A narrower range for an arc, and the rest of what a plan could have there.
  struct Mend {
    std::uint32_t arc;
    Interval range;
    Interval otherwise;
    Value total = kMinValue;  ///< No plan with it costs less.
  };
  using Mends = std::vector<Mend>;

  /// Every plan makes one of these. None if the flow is a plan.
  [[nodiscard]] std::optional<Mends> mends_needed();
  [[nodiscard]] Mends mends_for(const Network::Closable& slot) const;
  [[nodiscard]] Mends mends_for(const Tally& tally, bool too_high) const;
  [[nodiscard]] std::optional<Mends> mends_for_loop() const;
  void add_flip(std::uint32_t option, Value from, Mends& mends) const;

  [[nodiscard]] bool is_promising() { return network_.solve(stop_) && flow_.total() < *cutoff_; }
  [[nodiscard]] bool is_spent() const { return flow_.work() + scanned_ >= deadline_; }
  void descend(std::size_t depth);

  Network& network_;
  Circulation& flow_;
  const Stop& stop_;
  std::uint64_t allowance_;
  std::uint64_t deadline_ = 0;
  std::uint64_t scanned_ = 0;
  const Value* cutoff_ = nullptr;
  const Visitor* visit_ = nullptr;
  bool complete_ = true;
};

}  // namespace alldiff::rules
