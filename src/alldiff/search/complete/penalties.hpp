#pragma once

#include <span>
#include <vector>

#include "alldiff/engine/store.hpp"

namespace alldiff::search {

/// An objective as core-guided search rewrites it: a constant, and views with positive weights.
///
/// A core is a set of views that cannot all be at their least. As much weight as they all have
/// moves from them to their sum, whose least value is higher than that of its parts. The total
/// stays the same in every solution, and its lower bound rises. All calls are made at the root.
class Penalties {
 public:
  /// A sum that has taken weight, and has no variable yet.
  struct Core {
    std::vector<engine::View> terms;
    Wide least;
    Value weight;
  };

  Penalties(const engine::Store& store, Wide constant) : store_(store), constant_(constant) {}

  /// A view with no offset, whose variable is not yet among the penalties.
  void add(engine::View x, Value weight);

  /// The same for one that counts at its least, and is never assumed to be there.
  void add_passive(engine::View x, Value weight) { passive_.push_back({weight, x}); }

  /// Heaviest first, as of the last `lower_stratum`.
  [[nodiscard]] const std::vector<engine::View>& terms() const { return terms_; }
  [[nodiscard]] Value weight(engine::View x) const { return weights_[x.var()]; }
  [[nodiscard]] Wide lower_bound() const;

  /// That each open term of the stratum is at its least.
  [[nodiscard]] std::vector<engine::Atom> assumptions() const;
  /// Takes in the next heaviest terms (Ansótegui, Bonet, Gabàs and Levy 2012). False if none is
  /// left.
  bool lower_stratum();

  /// Takes upper bounds on two or more terms, which hold at their least but cannot all hold.
  void relax(std::span<const engine::Atom> core);
  [[nodiscard]] std::vector<Core> take_cores() { return std::exchange(cores_, {}); }

 private:
  const engine::Store& store_;
  Wide constant_;
  std::vector<engine::View> terms_;
  std::vector<Value> weights_;  // by variable
  std::vector<engine::Product> passive_;
  std::vector<Core> cores_;
  Wide stratum_ = Wide{kMaxValue} + 1;  // the least weight that is assumed
};

}  // namespace alldiff::search
