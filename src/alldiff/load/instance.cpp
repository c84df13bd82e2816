#include "alldiff/load/instance.hpp"

#include "alldiff/load/loader.hpp"

namespace alldiff::model {

using engine::Atom;
using engine::View;

Instance::Instance(const Presolved& presolved, LoadOptions options, const Stop& stop)
    : engine(options.learning, stop, options.thresholds), presolved_(presolved), options_(options) {
  Loader(*this).load();
}

View Instance::view(Term term) const {
  term = presolved_.resolve(term);
  const View bare = term.is_constant() ? View::constant(0) : View::of(bindings_[term.var].var);
  const View result = (term.negated ? -bare : bare) + term.offset;
  const Interval values = engine.store().bounds(term.negated ? -bare : bare);
  if (std::max({-Wide{values.lo} - term.offset, Wide{values.hi} + term.offset,
                magnitude(Wide{term.offset})}) > engine::kLimit) {
    throw Error("integer overflow: the solver's values must lie within ±" +
                std::to_string(engine::kLimit));
  }
  return result;
}

Atom Instance::atom(Restriction restriction) const {
  const Term term = presolved_.resolve(Term::of(restriction.variable));
  const auto on = [&](View x) {
    switch (restriction.kind) {
      case Restriction::Kind::equal:
        return x.equals(restriction.value);
      case Restriction::Kind::not_equal:
        return x.differs(restriction.value);
      case Restriction::Kind::at_least:
        return x.at_least(restriction.value);
      default:
        return x.at_most(restriction.value);
    }
  };
  if (const std::optional<View> x = find_view(term)) return on(*x);
  const auto holds_at = [&](Value b) { return on(View::constant(checked(term.at(b)))).accepts(0); };
  if (holds_at(0) == holds_at(1)) return on(View::constant(checked(term.at(0))));
  return holds_at(1) ? atoms_[bindings_[term.var].atom] : ~atoms_[bindings_[term.var].atom];
}

Restriction Instance::restriction(Atom atom) const {
  using enum Restriction::Kind;
  const VarId var = source_of(atom.var());
  if (!atom.is_bound())
    return {var, atom.kind == Atom::Kind::equal ? equal : not_equal, atom.value};
  return engine::is_negated(atom.side) ? Restriction{var, at_most, -atom.value}
                                       : Restriction{var, at_least, atom.value};
}

std::pair<engine::PropagatorId, engine::PropagatorId> Instance::siblings(
    engine::PropagatorId id) const {
  const auto next = std::upper_bound(constraint_starts_.begin(), constraint_starts_.end(), id);
  return {*(next - 1), *next};
}

View Instance::add_sum(std::span<const View> terms, Interval range) {
  const View total = engine.add_variable(range);
  std::vector<engine::Product> sum{{-1, total}};
  for (View x : terms) sum.push_back({1, x});
  post_sum_equal(engine, sum, 0);
  if (engine.propagator_count() > constraint_starts_.back())
    constraint_starts_.push_back(engine.propagator_count());
  return total;
}

void Instance::read_solution(std::vector<Value>& solution) const {
  const engine::Store& store = engine.store();
  solution.resize(problem().variables.size());
  for (VarId var = 0; var < solution.size(); ++var) {
    const Term image = presolved_.images[var];
    const Binding binding = bindings_[image.var];
    const Value v = binding.var != kUnbound ? store.value(View::of(binding.var))
                                            : Value{store.is_true(atoms_[binding.atom])};
    solution[var] = image.offset + (image.negated ? -v : v);
  }
}

}  // namespace alldiff::model
