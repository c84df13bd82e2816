#pragma once

#include "alldiff/search/shared_state.hpp"

namespace alldiff::search {

/// Checks what a learning engine derives, and throws std::logic_error at the first fault.
///
/// An explanation is replayed in a second engine that knows only the root domains, the premises and
/// the one constraint; denying the conclusion must fail there. A nogood must spare the witness.
class Audit final : public engine::Auditor {
 public:
  /// `twin` is built like the audited engine, and `siblings` gives the propagators of a constraint.
  using Siblings =
      std::function<std::pair<engine::PropagatorId, engine::PropagatorId>(engine::PropagatorId)>;
  Audit(const engine::Engine& audited, engine::Engine& twin, Siblings siblings);

  /// A value for each engine variable; `applies` says whether it is still a solution of interest.
  void protect(Snapshot witness, std::function<bool()> applies);

  /// Gives the witness its value for a new variable.
  void extend_witness(std::span<const engine::View> sum);

  void check_explanation(engine::PropagatorId source, std::span<const engine::Atom> premises,
                         std::optional<engine::Atom> conclusion) override;
  void check_nogood(std::span<const engine::Atom> nogood) override;

 private:
  [[nodiscard]] bool copy_root_domain(engine::VarIndex var);

  const engine::Engine& audited_;
  engine::Engine& twin_;
  Siblings siblings_;
  Snapshot witness_;
  std::function<bool()> applies_;
};

/// The audit of a worker's instance, with the twin that it needs.
class InstanceAudit {
 public:
  InstanceAudit(const SharedState& shared, model::Instance& audited);

  /// To be called after each Instance::add_sum of the audited instance.
  void add_sum(std::span<const engine::View> terms, Interval range);

 private:
  using Range = std::pair<engine::PropagatorId, engine::PropagatorId>;

  /// The twin's propagators for a sum, and where the audited engine's end. That may have fewer, as
  /// it knew more when they were posted.
  struct AddedSum {
    engine::PropagatorId audited_end;
    Range in_twin;
  };

  [[nodiscard]] Range siblings(engine::PropagatorId id) const;

  const engine::Engine& audited_;
  std::size_t loaded_;  // propagators
  std::vector<AddedSum> sums_;
  model::Instance twin_;
  Audit audit_;
};

}  // namespace alldiff::search
