#pragma once

#include "alldiff/propagators/linear_bound/linear_bound.hpp"
#include "alldiff/search/complete/aims.hpp"
#include "alldiff/search/complete/cut_rounds.hpp"
#include "alldiff/search/complete/pseudo_costs.hpp"
#include "alldiff/search/learning_worker.hpp"

namespace alldiff::search {

/// Clause learning with a linear relaxation solved at every node, whose solution says where to
/// branch. Under an aim (see aims.hpp) reduced costs leave only a small program to solve.
class RelaxationSearch final : public LearningWorker {
 public:
  static constexpr bool kComplete = false;
  [[nodiscard]] static Entry entry(const Lane& lane);
  [[nodiscard]] static double opening_bid(const Lane& lane, const Record& record);

  explicit RelaxationSearch(const Lane& lane);

  [[nodiscard]] double bid(const Record& record) const override;
  State run(std::uint64_t deadline) override;

  /// Null if loading showed that there is no solution.
  [[nodiscard]] engine::LinearBound* linear_bound() { return bound_; }

 private:
  using Bound = engine::LinearBound;

  /// A decision whose effect on the relaxation is yet to be noted.
  struct Taken {
    Bound::Split split;
    bool made_true;
    double estimate;
  };

  [[nodiscard]] Bound::Revision settle();
  [[nodiscard]] bool resolve_conflict();
  [[nodiscard]] bool advance();
  [[nodiscard]] bool must_start_over() const;
  void start_over();

  [[nodiscard]] bool prepare();
  [[nodiscard]] bool leave_root();

  [[nodiscard]] bool branch();
  void suggest_rounding();
  [[nodiscard]] bool follow_solution();
  [[nodiscard]] bool branch_on_best();
  [[nodiscard]] std::optional<double> probe(const Bound::Split& split, bool made_true);
  void take(const Bound::Split& split, bool made_true);

  Bound* bound_;
  PseudoCosts pseudo_costs_;
  std::vector<Bound::Split> splits_;
  std::vector<std::pair<double, std::size_t>> ranked_;
  std::optional<Taken> taken_;
  std::vector<engine::Atom> followed_;  // the rest of an integer solution, last first
  bool following_ = false;
  std::uint32_t follow_level_ = 0;

  Aims aims_{tuning_};
  Value cost_limit_ = engine::kLimit;
  std::uint64_t probe_ticks_ = 0, ticks_at_lead_ = 0;

  CutRounds cuts_{engine_, tuning_};

  Value plain_bound_;   // by propagation alone
  double rise_ = 0;     // of the relaxation above that, at the root
  double removed_ = 0;  // the part of the columns that the last aim ruled out
  bool has_started_ = false, has_solved_ = false;
};

}  // namespace alldiff::search
