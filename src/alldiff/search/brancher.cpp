#include "alldiff/search/brancher.hpp"

#include "alldiff/search/number_puzzle.hpp"

namespace alldiff::search {
namespace {

using engine::Atom;
using engine::View;

}  // namespace

Brancher::Brancher(model::Instance& instance, std::uint64_t seed, Freedom freedom,
                   const Tuning& tuning)
    : engine_(instance.engine), store_(engine_.store()), tuning_(tuning), random_(seed) {
  degrees_.resize(store_.variable_count());
  for (engine::PropagatorId id = 0; id < engine_.propagator_count(); ++id) {
    for (engine::VarIndex var : engine_.scope(id)) ++degrees_[var];
  }
  for (std::uint32_t degree : degrees_) weights_.push_back(1.0 + degree);
  if (freedom == Freedom::puzzle && !instance.problem().objective) {
    add_phase(permuted_magnitudes(instance), VariableOrder::largest, ValueOrder::max);
  } else {
    for (const model::SearchPhase& phase : instance.problem().search) {
      std::vector<View> views;
      for (model::Term term : phase.terms) views.push_back(instance.view(term));
      add_phase(views, phase.variable_order, phase.value_order);
    }
  }
  decisions_ = views_;
  add_default_phases(instance, freedom);
  takes_advice_ = freedom != Freedom::none || instance.problem().search.empty();
  for (const model::Hint& hint : instance.problem().hints) {
    const std::optional<View> x = instance.find_view(hint.term);
    preferred_.resize(store_.variable_count());
    if (x && store_.contains(*x, hint.value)) preferred_[x->var()] = x->to_var(hint.value);
  }
}

void Brancher::add_phase(const std::vector<View>& views, VariableOrder variable_order,
                         std::optional<ValueOrder> value_order) {
  const std::size_t first = views_.size();
  std::copy_if(views.begin(), views.end(), std::back_inserter(views_),
               [this](View x) { return !store_.fixed(x); });
  if (views_.size() > first) phases_.push_back({views_.size(), variable_order, value_order});
  weighs_ |= variable_order == VariableOrder::dom_w_deg && (first == 0 || value_order);
}

/// The modeller's own variables, then the objective towards its better end, then the rest.
void Brancher::add_default_phases(const model::Instance& instance, Freedom freedom) {
  const model::Problem& problem = instance.problem();
  const View cost = problem.objective ? instance.view(problem.objective->cost()) : View{};
  std::vector<bool> placed(store_.variable_count());
  for (View x : views_) placed[x.var()] = true;
  const bool cost_placed = placed[cost.var()];
  placed[cost.var()] = true;

  std::vector<View> own;
  for (model::VarId var = 0; var < problem.variables.size(); ++var) {
    const std::optional<View> x = instance.find_view(model::Term::of(var));
    if (problem.variables[var].introduced || !x || placed[x->var()]) continue;
    placed[x->var()] = true;
    own.push_back(*x);
  }
  const auto is_small = [this](View x) {
    return store_.size(x) <= tuning_.count("branch.largest_enumerated");
  };
  if (freedom == Freedom::puzzle && std::ranges::all_of(own, is_small)) {
    // Small values side by side make equal differences, which random ones avoid.
    add_phase(own, VariableOrder::input_order,
              problem.objective ? std::nullopt : std::optional(ValueOrder::random));
  } else {
    add_phase(own, VariableOrder::dom_w_deg, std::nullopt);
  }
  if (decisions_.empty()) decisions_ = views_;
  if (!cost_placed) add_phase({cost}, VariableOrder::input_order, ValueOrder::split);

  std::vector<View> rest;
  for (engine::VarIndex var = 0; var < placed.size(); ++var) {
    if (!placed[var]) rest.push_back(View::of(var));
  }
  add_phase(rest, VariableOrder::input_order, std::nullopt);
  if (decisions_.empty()) decisions_ = views_;
}

void Brancher::reshuffle() {
  if (phases_.empty() || phases_[0].variable_order == VariableOrder::input_order) return;
  std::span open = std::span(views_).first(phases_[0].end);
  open = open.subspan(std::min<std::size_t>(first_open_, open.size()));
  random_.shuffle(open);
}

void Brancher::note_conflict() {
  if (!weighs_) return;
  const auto blame = [this](engine::VarIndex var) { weights_[var] += blame_; };
  const engine::Conflict& conflict = store_.conflict();
  if (conflict.atom) blame(conflict.atom->var());
  if (conflict.reason.is_propagator()) {
    for (engine::VarIndex var : engine_.scope(conflict.reason.source)) blame(var);
  }
  constexpr double kRescale = 1e-100;
  if ((blame_ *= tuning_["branch.blame_growth"]) < 1 / kRescale) return;
  blame_ *= kRescale;
  for (double& weight : weights_) weight = weight * kRescale + kRescale;
}

std::optional<Atom> Brancher::next() {
  std::uint32_t first = first_open_;
  while (first < views_.size() && store_.fixed(views_[first])) ++first;
  if (first == views_.size()) return std::nullopt;
  if (first != first_open_) store_.set(first_open_, first);

  const Phase& phase = *std::partition_point(phases_.begin(), phases_.end(),
                                             [first](const Phase& p) { return p.end <= first; });
  const View x = choose_variable(first, phase);
  for (const std::optional<Value> v : {preferred_.empty() ? std::nullopt : preferred_[x.var()],
                                       takes_advice_ ? engine_.advice(x.var()) : std::nullopt}) {
    if (v && store_.contains(View::of(x.var()), *v)) return View::of(x.var()).equals(*v);
  }
  if (phase.value_order) return choose_value(x, *phase.value_order);
  if (store_.size(x) <= tuning_.count("branch.largest_enumerated")) return x.equals(store_.min(x));
  if (store_.min(x) < 0 && store_.max(x) >= 0) return x.at_least(0);
  return choose_value(x, store_.min(x) < 0 ? ValueOrder::reverse_split : ValueOrder::split);
}

View Brancher::choose_variable(std::size_t first, const Phase& phase) const {
  const auto with_least = [&](auto score) {
    std::size_t best = first;
    auto least = score(views_[first]);
    for (std::size_t i = first + 1; i < phase.end; ++i) {
      if (store_.fixed(views_[i])) continue;
      if (const auto own = score(views_[i]); own < least) std::tie(best, least) = std::pair(i, own);
    }
    engine_.add_ticks(2 * (phase.end - first));
    return views_[best];
  };
  const auto degree = [this](View x) { return Value{degrees_[x.var()]}; };
  switch (phase.variable_order) {
    case VariableOrder::input_order:
      break;
    case VariableOrder::first_fail: {
      // Less two, a fixed variable's size wraps round to the largest, and 0 cannot be beaten.
      std::size_t best = first;
      std::uint64_t least = store_.size(views_[first]) - 2;
      std::size_t i = first + 1;
      for (; i < phase.end && least != 0; ++i) {
        const std::uint64_t own = store_.size(views_[i]) - 2;
        best = own < least ? i : best;
        least = std::min(least, own);
      }
      engine_.add_ticks(i - first);
      return views_[best];
    }
    case VariableOrder::anti_first_fail:
      return with_least([this](View x) { return ~store_.size(x); });
    case VariableOrder::smallest:
      return with_least([this](View x) { return store_.min(x); });
    case VariableOrder::largest:
      return with_least([this](View x) { return -store_.max(x); });
    case VariableOrder::occurrence:
      return with_least([&](View x) { return -degree(x); });
    case VariableOrder::most_constrained:
      return with_least([&](View x) { return std::pair(store_.size(x), -degree(x)); });
    case VariableOrder::max_regret:
      return with_least(
          [this](View x) { return ~gap(store_.min(x), store_.next(x, store_.min(x))); });
    case VariableOrder::dom_w_deg:
      return with_least(
          [this](View x) { return static_cast<double>(store_.size(x)) / weights_[x.var()]; });
  }
  return views_[first];
}

Atom Brancher::choose_value(View x, ValueOrder order) {
  const Interval bounds = store_.bounds(x);
  const auto lower_half = [&] { return x.at_most((Wide{bounds.lo} + bounds.hi) >> 1); };
  const auto median = [&] { return x.equals(nth_value(x, (store_.size(x) - 1) / 2)); };
  const auto any = [&] { return x.equals(nth_value(x, random_.below(store_.size(x)))); };
  switch (order) {
    case ValueOrder::min:
      break;
    case ValueOrder::max:
      return x.equals(bounds.hi);
    case ValueOrder::middle:
      return x.equals(nearest_value(x, Wide{bounds.lo} + bounds.hi));
    case ValueOrder::median:
      return median();
    case ValueOrder::random:
      return any();
    case ValueOrder::split:
      return lower_half();
    case ValueOrder::reverse_split:
      return ~lower_half();
    case ValueOrder::split_random:
      return random_.chance(0.5) ? lower_half() : ~lower_half();
    case ValueOrder::interval: {
      const Domain values = store_.domain(x);
      return values.has_holes() ? x.at_most(values.runs().front().hi) : lower_half();
    }
    case ValueOrder::exclude_min:
      return x.differs(bounds.lo);
    case ValueOrder::exclude_max:
      return x.differs(bounds.hi);
    case ValueOrder::exclude_median:
      return ~median();
    case ValueOrder::exclude_random:
      return ~any();
  }
  return x.equals(bounds.lo);
}

Value Brancher::nth_value(View x, std::uint64_t n) const {
  const Domain values = store_.domain(x);
  const Interval* run = values.runs().data();
  for (; n >= run->size(); ++run) n -= static_cast<std::uint64_t>(run->size());
  return static_cast<Value>(run->lo + Wide{n});
}

/// The lower of two that are equally near.
Value Brancher::nearest_value(View x, Wide twice_target) const {
  const auto floor = static_cast<Value>(twice_target >> 1);
  const Value above = store_.next(x, floor);
  const Value below = store_.contains(x, floor) ? floor : -store_.next(-x, -floor);
  return twice_target - 2 * Wide{below} <= 2 * Wide{above} - twice_target ? below : above;
}

}  // namespace alldiff::search
