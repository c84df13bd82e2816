#pragma once

#include <memory>
#include <span>
#include <vector>

#include "alldiff/engine/clauses.hpp"
#include "alldiff/engine/creep.hpp"
#include "alldiff/engine/propagator.hpp"
#include "alldiff/engine/thresholds.hpp"
#include "alldiff/support/simd.hpp"
#include "alldiff/support/stop.hpp"

namespace alldiff::engine {

/// Is shown all that an engine derives while learning, in order to check it.
class Auditor {
 public:
  virtual ~Auditor() = default;
  /// With no conclusion, the premises are claimed to be contradictory.
  virtual void check_explanation(PropagatorId source, std::span<const Atom> premises,
                                 std::optional<Atom> conclusion) = 0;
  virtual void check_nogood(std::span<const Atom> nogood) = 0;
};

/// Variables, propagators and clauses, and the loop that runs them to their common fixpoint.
class Engine {
 public:
  /// Thrown when the history of one branch outgrows its cap.
  struct HistoryFull {};

  /// Propagation and explanation throw Stop::Reached soon after `stop` is reached.
  Engine(bool learning, const Stop& stop, Thresholds thresholds = {})
      : store_(learning), stop_(stop), thresholds_(thresholds) {}

  [[nodiscard]] Store& store() { return store_; }
  [[nodiscard]] const Store& store() const { return store_; }
  [[nodiscard]] Literals& literals() { return literals_; }
  [[nodiscard]] Clauses& clauses() { return clauses_; }
  [[nodiscard]] const Clauses& clauses() const { return clauses_; }
  [[nodiscard]] const Stop& stop() const { return stop_; }
  /// The instructions that its propagators may use.
  [[nodiscard]] Simd simd() const { return simd_; }
  [[nodiscard]] const Thresholds& thresholds() const { return thresholds_; }

  // Building: variables and propagators, and then `seal`. More may follow at the root, with
  // another `seal`, which takes time for all that there is.

  View add_variable(const Domain& domain) { return View::of(store_.add_variable(domain)); }
  View add_boolean() { return add_variable(Interval{0, 1}); }
  void add(std::unique_ptr<Propagator> propagator);
  template <class P, class... Arguments>
  void post(Arguments&&... arguments) {
    add(std::make_unique<P>(std::forward<Arguments>(arguments)...));
  }
  void seal();

  // At the root, before or after `seal`. A contradiction makes `propagate` fail from then on.

  void add_clause(std::span<const Atom> atoms, std::uint32_t lbd = 0);
  void add_clause(std::initializer_list<Atom> atoms) { add_clause({atoms.begin(), atoms.end()}); }
  void require(Atom atom) { add_clause({atom}); }
  void restrict(View x, const Domain& values);
  void refute() { refuted_ = true; }
  [[nodiscard]] bool refuted() const { return refuted_; }

  // Searching.

  [[nodiscard]] bool propagate();
  [[nodiscard]] std::uint32_t level() const { return store_.level(); }
  void push_level() {
    store_.push_level();
    literals_.push_level();
  }
  /// Opens a level with an atom that is neither true nor false.
  void decide(Atom atom) {
    push_level();
    [[maybe_unused]] const bool possible = store_.impose(atom, {});
    assert(possible);
  }
  /// Calls `undone(lit)` for each literal that loses its truth.
  template <class Undone>
  void backtrack_to(std::uint32_t target, Undone undone) {
    if (target >= level()) return;
    store_.backtrack_to(target);
    literals_.backtrack_to(target, undone);
    clauses_.skip_to_present();
  }
  void backtrack_to(std::uint32_t target) {
    backtrack_to(target, [](Lit) {});
  }

  /// Appends the premises from which `reason` derived `conclusion`, or a failure, at `time`. For
  /// `batch`, see Explanation.
  void explain(Reason reason, Time time, std::optional<Atom> conclusion, std::vector<Atom>& out,
               std::uint64_t batch = 0);
  void describe(Reason reason, BoundRule& rule) const {
    entries_[reason.source].propagator->describe(store_, reason.detail, rule);
  }
  /// A reason for what follows from these true atoms and several constraints together.
  [[nodiscard]] Reason list_premises(std::vector<Atom> premises) {
    return {Reason::kListed, listed_.add(store_, std::move(premises))};
  }
  /// Runs a propagator ahead of its turn.
  [[nodiscard]] bool run_now(PropagatorId id);
  [[nodiscard]] const Propagator& propagator(PropagatorId id) const {
    return *entries_[id].propagator;
  }
  [[nodiscard]] Priority priority(PropagatorId id) const { return entries_[id].priority; }

  [[nodiscard]] std::size_t propagator_count() const { return entries_.size(); }
  /// The variables that a propagator subscribed to.
  [[nodiscard]] std::span<const VarIndex> scope(PropagatorId id) const {
    return std::span(scopes_).subspan(scope_starts_[id], scope_starts_[id + 1] - scope_starts_[id]);
  }

  /// A propagator that solves a relaxation says which value it gave a view; a free search may try
  /// that.
  void advise(View x, Value v) {
    advice_.resize(store_.variable_count());
    advice_[x.var()] = x.to_var(v);
  }
  [[nodiscard]] std::optional<Value> advice(VarIndex var) const {
    return var < advice_.size() ? advice_[var] : std::nullopt;
  }

  /// For replaying explanations: runs the propagators first..last - 1 and nothing else.
  [[nodiscard]] bool propagate_only(PropagatorId first, PropagatorId last);
  Auditor* auditor = nullptr;

  /// A deterministic measure of the work done, of a few nanoseconds each.
  [[nodiscard]] std::uint64_t ticks() const { return ticks_ + kTicksPerChange * store_.undone(); }
  void add_ticks(std::uint64_t ticks) { ticks_ += ticks; }
  /// For loops that may run long: checks the stop signal if enough ticks have been added since it
  /// was last checked.
  void poll() {
    if (ticks_ >= next_look_up_) look_up();
  }
  /// Both.
  void spend(std::uint64_t ticks) {
    add_ticks(ticks);
    poll();
  }
  [[nodiscard]] std::uint64_t propagations() const { return propagations_; }

 private:
  static constexpr std::uint64_t kTicksPerChange = 20;

  struct Entry {
    std::unique_ptr<Propagator> propagator;
    std::uint32_t cost;
    Agenda::Seat seat;
    Priority priority;
    bool idempotent;
  };

  [[nodiscard]] bool run(Agenda::Seat seat);
  [[nodiscard]] bool propagate_clauses();
  [[nodiscard]] bool reach_fixpoint();
  void look_up();
  void explain_listed(Reason reason, std::optional<Atom> conclusion, std::vector<Atom>& out);

  std::uint64_t ticks_ = 0;
  Store store_;
  Literals literals_{store_};
  Clauses clauses_{store_, literals_, ticks_};
  const Stop& stop_;
  Simd simd_ = default_simd();
  Thresholds thresholds_;
  Creep creep_{*this, thresholds_.creep_runs};
  bool refuted_ = false;

  std::vector<Entry> entries_;
  std::vector<VarIndex> scopes_;
  std::vector<std::uint32_t> scope_starts_{0};
  std::vector<Subscription> subscriptions_;
  Needs needs_;
  Journal<std::vector<Atom>> listed_;
  std::vector<Lit> clause_;
  std::vector<std::optional<Value>> advice_;  // by variable

  std::uint64_t next_look_up_ = 0;
  std::uint64_t propagations_ = 0;
};

}  // namespace alldiff::engine
