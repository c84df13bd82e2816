#include "alldiff/search/audit.hpp"

#include <stdexcept>

#include "alldiff/search/brancher.hpp"

namespace alldiff::search {
namespace {

using engine::Atom;
using engine::View;

std::string describe(std::span<const Atom> atoms) {
  std::string text;
  for (Atom atom : atoms) {
    const bool upper = engine::is_negated(atom.side);
    const char* relation = atom.is_bound()                  ? (upper ? "<=" : ">=")
                           : atom.kind == Atom::Kind::equal ? "="
                                                            : "!=";
    text += " x" + std::to_string(atom.var()) + relation +
            std::to_string(upper ? -atom.value : atom.value);
  }
  return text;
}

/// Extends the open levels of an engine to a solution.
bool complete(engine::Engine& engine, Brancher& brancher) {
  std::vector<Atom> alternatives;
  while (true) {
    if (engine.propagate()) {
      const std::optional<Atom> decision = brancher.next();
      if (!decision) return true;
      alternatives.push_back(~*decision);
      engine.decide(*decision);
      continue;
    }
    if (alternatives.empty()) return false;
    engine.backtrack_to(engine.level() - 1);
    [[maybe_unused]] const bool possible = engine.store().impose(alternatives.back(), {});
    alternatives.pop_back();
  }
}

model::LoadOptions without_learning(model::LoadOptions options) {
  options.learning = false;
  return options;
}

}  // namespace

Audit::Audit(const engine::Engine& audited, engine::Engine& twin, Siblings siblings)
    : audited_(audited), twin_(twin), siblings_(std::move(siblings)) {
  twin.store().be_thorough();
}

void Audit::protect(Snapshot witness, std::function<bool()> applies) {
  witness_ = std::move(witness);
  applies_ = std::move(applies);
}

void Audit::extend_witness(std::span<const View> sum) {
  if (witness_.empty()) return;
  Wide total = 0;
  for (View x : sum) total += x.from_var(witness_[x.var()]);
  witness_.push_back(engine::clamp_bound(total));
}

bool Audit::copy_root_domain(engine::VarIndex var) {
  const View x = View::of(var);
  engine::Store& store = twin_.store();
  const Domain root = audited_.store().domain_before(x, engine::kRoot + 1);
  if (!store.set_min(x, root.min(), {}) || !store.set_max(x, root.max(), {})) return false;
  Domain holes = store.domain(x);
  holes.keep(root.complement());
  const std::vector<Value> values = holes.values();
  return std::all_of(values.begin(), values.end(), [&](Value v) { return store.remove(x, v, {}); });
}

void Audit::check_explanation(engine::PropagatorId source, std::span<const Atom> premises,
                              std::optional<Atom> conclusion) {
  const auto [first, last] = siblings_(source);
  twin_.push_level();
  bool possible = !twin_.refuted() && (!conclusion || twin_.store().impose(~*conclusion, {}));
  for (Atom premise : premises) possible = possible && twin_.store().impose(premise, {});
  for (engine::PropagatorId id = first; id < last; ++id) {
    for (engine::VarIndex var : twin_.scope(id)) possible = possible && copy_root_domain(var);
  }
  const std::optional<bool> refuted =
      possible ? audited_.propagator(source).refutes(twin_.store()) : true;
  possible = refuted ? !*refuted : twin_.propagate_only(first, last);
  twin_.backtrack_to(0);
  if (!possible) return;
  throw std::logic_error("audit: propagator " + std::to_string(source) + " cannot derive" +
                         (conclusion ? describe({&*conclusion, 1}) : " failure") + " from" +
                         describe(premises));
}

void Audit::check_nogood(std::span<const Atom> nogood) {
  const auto holds = [this](Atom atom) { return atom.accepts(witness_[atom.var()]); };
  if (witness_.empty() || !std::all_of(nogood.begin(), nogood.end(), holds) || !applies_()) return;
  throw std::logic_error("audit: a known solution breaks the nogood" + describe(nogood));
}

InstanceAudit::InstanceAudit(const SharedState& shared, model::Instance& audited)
    : audited_(audited.engine),
      loaded_(audited.engine.propagator_count()),
      twin_(audited.presolved(), without_learning(audited.options()), shared.stop),
      audit_(audited.engine, twin_.engine,
             [this](engine::PropagatorId id) { return siblings(id); }) {
  audited.engine.auditor = &audit_;
  const std::vector<Value>& witness = shared.request.witness;
  if (witness.empty()) return;

  engine::Engine& engine = twin_.engine;
  engine.push_level();
  bool possible = true;
  for (model::VarId var = 0; var < witness.size(); ++var) {
    possible = possible &&
               engine.store().impose(twin_.atom({var, Restriction::Kind::equal, witness[var]}), {});
  }
  Brancher brancher(twin_, 0);
  if (!possible || !complete(engine, brancher))
    throw std::logic_error("audit: propagation rejects a known solution");
  audit_.protect(snapshot_of(engine.store()), [&shared, &witness] {
    return shared.optimising() ? shared.problem.objective->cost().in(witness) <= shared.cost_limit()
                               : shared.solutions() == 0;
  });
  engine.backtrack_to(0);
}

void InstanceAudit::add_sum(std::span<const View> terms, Interval range) {
  const auto first = static_cast<engine::PropagatorId>(twin_.engine.propagator_count());
  twin_.add_sum(terms, range);
  twin_.engine.seal();
  sums_.push_back({static_cast<engine::PropagatorId>(audited_.propagator_count()),
                   {first, twin_.engine.propagator_count()}});
  audit_.extend_witness(terms);
}

InstanceAudit::Range InstanceAudit::siblings(engine::PropagatorId id) const {
  if (id < loaded_) return twin_.siblings(id);
  return std::partition_point(sums_.begin(), sums_.end(),
                              [id](const AddedSum& sum) { return sum.audited_end <= id; })
      ->in_twin;
}

}  // namespace alldiff::search
