#pragma once

#include <functional>
#include <memory>

#include "alldiff/engine/engine.hpp"
#include "alldiff/relaxation/relaxation.hpp"

namespace alldiff::engine {

/// An integer program that every solution satisfies, and what its tags stand for in an engine.
struct Linearisation {
  struct Variable {
    VarIndex var;
    bool is_decision = false;
    bool is_placed = false;  ///< In an alldifferent or a count.
    bool has_features = false;
  };

  relaxation::Program program;
  std::vector<Variable> variables;  ///< By the tag of a group.
  std::vector<Value> values;        ///< By the tag of a choice's column.
  std::vector<Atom> features;       ///< By the tag of a feature.

  /// factor * cost >= offset + unit * the program's objective.
  View cost;
  Wide factor = 1, offset = 0, unit = 1;

  [[nodiscard]] View view_of(const relaxation::Group& group) const {
    return View::of(variables[group.tag].var);
  }
  /// Of a column, in some domains.
  [[nodiscard]] Interval bounds(const Store& store, const relaxation::Group& group,
                                const relaxation::Column& column) const {
    return group.is_choice ? Interval{0, store.contains(view_of(group), values[column.tag])}
                           : store.bounds(view_of(group));
  }
};

/// Bounds the cost by a linear relaxation, and removes the values whose reduced cost is more than
/// is left (Focacci, Lodi and Milano 1999). All it concludes comes from an exact certificate.
///
/// It is far dearer than any other propagator, so the agenda never runs it: the search that owns it
/// calls `revise`, and takes its decisions from the relaxation's solution.
class LinearBound final : public Propagator {
 public:
  enum class Effort : std::uint8_t {
    probe,  ///< Looks for no further rows, and concludes nothing short of a failure.
    full,
  };
  enum class Revision : std::uint8_t { failed, narrowed, solved, unfinished };

  enum class CutKind : std::uint8_t {
    probing,  ///< What propagation makes of the solution's atoms, whatever the constraints are.
    cover,    ///< From rounding one row.
    gomory,   ///< From rounding a sum of rows.
  };

  /// An open atom to branch on, a number that names it for good, and how true the solution has it.
  struct Split {
    Atom atom;
    std::uint32_t key;
    double truth;
    bool is_placed;  ///< About a flow, which is whole by itself once the rest is.
  };

  /// What it has done.
  struct Counts {
    std::uint64_t failures = 0, bounds = 0, removals = 0, explanations = 0, cuts = 0, roundings = 0,
                  subtours = 0;
  };

  LinearBound(Engine& engine, Linearisation model) : engine_(engine), model_(std::move(model)) {}

  void declare(Needs& needs) const override { needs.priority = Priority::slow; }
  Status propagate(Store& /*store*/) override { return Status::consistent; }
  void explain(Explanation& why) override;
  [[nodiscard]] std::optional<bool> refutes(const Store& store) const override;

  /// At a fixpoint, the first time at the root. It works for about `ticks` at most.
  [[nodiscard]] Revision revise(Effort effort, std::uint64_t ticks);

  /// At a revised fixpoint: goes on with a smaller program, of the columns that are left. That is
  /// at the root, or on the first level, whose facts all follow from `premise` and are never to be
  /// explained.
  void narrow(std::optional<Atom> premise);
  /// Whether that would be worth its cost.
  [[nodiscard]] bool is_slack() const;
  [[nodiscard]] bool is_narrowed_here() const { return stage_level_ == engine_.level(); }

  /// Where `narrow` has been called, and at a revised fixpoint: adds rows that the solution breaks.
  /// Probing may also narrow domains.
  void cut(CutKind kind, std::uint64_t ticks);
  /// Drops the last rows that were found by rounding, and says whether there were any.
  bool retract_cuts();

  /// Of the last revision.
  [[nodiscard]] const relaxation::Relaxation& relaxation() const { return *stage().relaxation; }
  /// The cost by that, unrounded.
  [[nodiscard]] double estimate() const;
  /// None if the solution is in integers.
  void list_splits(std::vector<Split>& splits) const;
  [[nodiscard]] std::size_t key_count() const {
    return model_.features.size() + model_.values.size();
  }
  /// That each open decision, unless it is huge, has the value that the solution gives most weight
  /// to.
  [[nodiscard]] std::vector<Atom> rounded() const;

  /// After probes, returns the relaxation to where it was marked. The domains are as they were.
  void mark();
  void return_to_mark();

  [[nodiscard]] const Counts& counts() const { return counts_; }
  /// For tests: is shown the multipliers before they are made exact, and may change them.
  std::function<void(std::vector<relaxation::Proposal>&)> tamper;

 private:
  friend class Prober;

  /// A relaxation, and the facts that its explanations may take for granted.
  struct Stage {
    std::unique_ptr<relaxation::Relaxation> relaxation;
    std::optional<Atom> premise;
    std::vector<Interval> granted;      // by column
    std::vector<std::uint32_t> groups;  // by variable
    std::uint64_t charged = 0;          // of its work
  };

  /// What the last revision saw, unless it has to be repeated.
  struct Seen {
    bool solved = false, optimal = false;
    Interval cost;
  };

  /// A certificate, and how it stood when conclusions were drawn from it.
  struct Proof {
    relaxation::Certificate certificate;
    std::uint64_t serial = 0;
    Value most_cost = 0;
    Wide total = 0;            // the least that its right side can be
    std::vector<Wide> floors;  // by group: a choice's least reduced cost, or a number's best bound
  };

  [[nodiscard]] const Stage& stage() const { return stages_[stage_level_]; }
  [[nodiscard]] Stage& stage() { return stages_[stage_level_]; }
  void open(std::unique_ptr<relaxation::Relaxation> relaxation, std::optional<Atom> premise);
  void start();
  [[nodiscard]] bool read_domains();
  void charge();
  void cut_by_probing(std::uint64_t ticks);

  /// The largest objective that a cost allows, within the objective's own range.
  [[nodiscard]] Wide most_objective(Value cost) const;
  [[nodiscard]] Proof prove(relaxation::Relaxation::Outcome outcome);
  [[nodiscard]] Revision conclude(const Proof& proof, Effort effort);
  [[nodiscard]] bool filter(const Proof& proof, Wide slack, Reason reason, bool& narrowed);

  void explain_floors(Explanation& why, const Proof& proof, std::uint32_t own, Wide spare);
  [[nodiscard]] Wide explain_choice(Explanation& why, const relaxation::Group& group, Wide floor,
                                    Wide spare);

  Engine& engine_;
  Linearisation model_;
  std::array<Stage, 2> stages_;
  std::uint32_t stage_level_ = 0;  // trailed
  const Stage* seen_stage_ = nullptr;
  Seen seen_, marked_seen_;
  relaxation::Relaxation::Bookmark bookmark_;
  std::size_t open_columns_ = 0;
  Counts counts_;

  Journal<Proof> proofs_;
  std::uint64_t serial_ = 0;
  std::vector<Wide> reduced_costs_;
  std::uint64_t combined_ = 0;   // the serial of the proof that they belong to
  std::uint32_t explained_ = 0;  // the proof, in the journal
  std::vector<std::pair<Wide, std::uint32_t>> gains_;
  std::vector<Atom> atoms_;
};

}  // namespace alldiff::engine
