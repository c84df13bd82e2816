#include "alldiff/search/local/neighbourhoods.hpp"

namespace alldiff::search {
namespace {

using engine::View;

Value value_of(View x, const Snapshot& solution) { return x.from_var(solution[x.var()]); }

}  // namespace

Neighbourhoods::Neighbourhoods(const model::Instance& instance, const std::vector<View>& decisions,
                               Random& random, const Tuning& tuning)
    : instance_(instance),
      random_(random),
      tuning_(tuning),
      places_(instance.engine.store().variable_count()) {
  const auto& objective = instance.problem().objective;
  for (View x : decisions) {
    if (places_[x.var()] != 0 || x.var() == instance.view(objective->cost()).var()) continue;
    decisions_.push_back(x);
    places_[x.var()] = static_cast<std::uint32_t>(decisions_.size());
  }
}

const std::vector<bool>& Neighbourhoods::choose(Kind kind, std::size_t count,
                                                const Snapshot& around) {
  free_.assign(decisions_.size(), false);
  wanted_ = std::min(count, decisions_.size());
  for (std::size_t attempt = 0; wanted_ > 0; ++attempt) {
    switch (attempt < tuning_.count("lns.attempts") ? kind : Kind::scattered) {
      case Kind::scattered:
        release(any().var());
        break;
      case Kind::adjacent:
        release_run();
        break;
      case Kind::near_values:
      case Kind::same_values:
        release_by_value(around, kind == Kind::near_values);
        break;
      case Kind::all_different:
        release_all_different(around);
        break;
      case Kind::connected:
        release_connected();
        break;
    }
  }
  return free_;
}

void Neighbourhoods::release(engine::VarIndex var) {
  if (wanted_ == 0 || places_[var] == 0 || free_[places_[var] - 1]) return;
  free_[places_[var] - 1] = true;
  --wanted_;
}

void Neighbourhoods::release_run() {
  const std::size_t length = random_.chance(0.5) ? wanted_ : (wanted_ + 1) / 2;
  const std::size_t first = random_.below(decisions_.size());
  for (std::size_t k = 0; k < length; ++k)
    release(decisions_[(first + k) % decisions_.size()].var());
}

void Neighbourhoods::release_by_value(const Snapshot& around, bool nearby) {
  const Value centre = value_of(any(), around);
  std::vector<View> order = decisions_;
  random_.shuffle(order);
  const auto distance = [&](View x) { return magnitude(Wide{value_of(x, around)} - centre); };
  if (nearby)
    std::stable_sort(order.begin(), order.end(),
                     [&](View a, View b) { return distance(a) < distance(b); });
  for (View x : order) {
    if (nearby || distance(x) == 0) release(x.var());
  }
}

/// If the constraint is too large, a stretch of its members in order of value: a part of a
/// sequence.
void Neighbourhoods::release_all_different(const Snapshot& around) {
  const auto& constraints = instance_.all_differents();
  if (constraints.empty()) return;
  std::vector<View> members = constraints[random_.below(constraints.size())];
  std::sort(members.begin(), members.end(),
            [&](View a, View b) { return value_of(a, around) < value_of(b, around); });
  const std::size_t first = random_.below(std::max<std::size_t>(members.size(), 1));
  for (std::size_t k = 0; k < members.size(); ++k)
    release(members[(first + k) % members.size()].var());
}

/// Grows a region of the constraint graph from a random decision, never through the objective.
void Neighbourhoods::release_connected() {
  const engine::Engine& engine = instance_.engine;
  std::vector<bool> reached(places_.size());
  std::vector<bool> crossed(engine.propagator_count());
  reached[instance_.view(instance_.problem().objective->cost()).var()] = true;
  std::vector<engine::VarIndex> frontier{any().var()};
  while (wanted_ > 0 && !frontier.empty()) {
    std::swap(frontier[random_.below(frontier.size())], frontier.back());
    const engine::VarIndex var = frontier.back();
    frontier.pop_back();
    release(var);
    engine.store().for_each_subscriber(var, [&](engine::PropagatorId id) {
      if (crossed[id] || engine.scope(id).size() > decisions_.size() / 2) return;
      crossed[id] = true;
      for (engine::VarIndex other : engine.scope(id)) {
        if (!reached[other]) frontier.push_back(other);
        reached[other] = true;
      }
    });
  }
}

}  // namespace alldiff::search
