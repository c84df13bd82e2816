#include "alldiff/search/local/rematching.hpp"

#include "alldiff/graph/weighted/dense_assignment.hpp"
#include "alldiff/model/fields.hpp"

namespace alldiff::search {

using model::Term;
using model::VarId;

Rematching::Rematching(model::Instance& instance, const Prices& prices)
    : instance_(instance), prices_(prices) {
  const model::Presolved& presolved = instance.presolved();
  std::vector<std::pair<VarId, std::uint32_t>> uses;
  std::vector<VarId> reached;
  const auto note_sources = [&](Term term) {
    term = presolved.resolve(term);
    if (term.is_constant()) return;
    for (VarId source : prices.view().sources(term.var).vars) {
      if (source != Term::kNoVar && prices.has_prices(Term::of(source))) reached.push_back(source);
    }
  };
  presolved.for_each_constraint([&](const model::Constraint& constraint) {
    if (prices.lists().empty()) return;
    reached.clear();
    model::for_each_term(constraint, note_sources);
    std::ranges::sort(reached);
    reached.erase(std::unique(reached.begin(), reached.end()), reached.end());
    if (reached.size() < 2) return;
    for (VarId var : reached) uses.emplace_back(var, constraint_count_);
    ++constraint_count_;
  });
  constraints_.build(presolved.images.size(), [&](auto put) {
    for (const auto& [var, constraint] : uses) put(var, constraint);
  });
}

const model::Terms& Rematching::choose(const Prices::List& list, std::size_t count,
                                       Random& random) {
  model::Terms terms = list.terms;
  std::erase_if(terms, [this](Term term) { return !prices_.has_prices(term); });
  random.shuffle(terms);
  std::vector<std::uint32_t> members(constraint_count_);
  for (Term term : terms) {
    for (std::uint32_t constraint : constraints_[term.var]) ++members[constraint];
    instance_.engine.add_ticks(4 * constraints_[term.var].size());
  }
  std::vector<bool> taken(constraint_count_);
  const auto is_shared = [&](std::uint32_t constraint) {
    return taken[constraint] && 2 * std::size_t{members[constraint]} <= terms.size();
  };
  chosen_.clear();
  for (Term term : terms) {
    if (chosen_.size() == count || std::ranges::any_of(constraints_[term.var], is_shared)) continue;
    chosen_.push_back(term);
    for (std::uint32_t constraint : constraints_[term.var]) taken[constraint] = true;
  }
  return chosen_;
}

std::vector<engine::Atom> Rematching::improve(const Snapshot& current) const {
  engine::Engine& engine = instance_.engine;
  const engine::Store& store = engine.store();
  std::vector<std::vector<Value>> choices;
  std::vector<Value> columns;
  for (Term term : chosen_) {
    const std::vector<Value>& own =
        choices.emplace_back(store.domain(instance_.view(term)).values());
    columns.insert(columns.end(), own.begin(), own.end());
  }
  engine.spend(10 * columns.size());
  std::ranges::sort(columns);
  columns.erase(std::unique(columns.begin(), columns.end()), columns.end());

  const auto dearest = static_cast<Value>(kMaxCostSum / chosen_.size());
  std::vector<Value> costs(chosen_.size() * columns.size(), kForbidden);
  Wide gain = 0;
  for (std::size_t row = 0; row < chosen_.size(); ++row) {
    const engine::View x = instance_.view(chosen_[row]);
    std::vector<Value>& own = choices[row];
    own.push_back(x.from_var(current[x.var()]));
    const std::vector<Value> prices = prices_.of(chosen_[row], own, current, dearest);
    gain += prices.back();
    for (std::size_t k = 0; k + 1 < own.size(); ++k)
      costs[row * columns.size() + (std::ranges::lower_bound(columns, own[k]) - columns.begin())] =
          prices[k];
  }
  engine.spend(4 * costs.size());
  const std::optional<std::vector<std::uint32_t>> matching = dense_assignment(
      {chosen_.size(), columns.size(), costs}, false, engine.simd(), &engine.stop());
  if (!matching) return {};
  std::vector<engine::Atom> atoms;
  for (std::size_t row = 0; row < chosen_.size(); ++row) {
    gain -= costs[row * columns.size() + (*matching)[row]];
    atoms.push_back(instance_.view(chosen_[row]).equals(columns[(*matching)[row]]));
  }
  if (gain <= 0) atoms.clear();
  return atoms;
}

}  // namespace alldiff::search
