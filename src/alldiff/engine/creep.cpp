#include "alldiff/engine/creep.hpp"

#include "alldiff/engine/divergence.hpp"
#include "alldiff/engine/engine.hpp"
#include "alldiff/graph/components/tarjan.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff::engine {
namespace {

/// The graph is built if the traced bounds have moved this many times each, on average.
constexpr std::size_t kLeastRepeats = 3;

/// Small moves are muffled once one bound has moved this often within a window.
constexpr std::uint32_t kHopelessRepeats = 1024;

/// Windows double, so that the analyses cost a fixed share of the runs, up to a length at which one
/// takes tens of milliseconds.
constexpr std::uint32_t kLongestWindow = 1 << 18;
constexpr std::size_t kMostPushesRead = 1 << 19;

/// An analysis may read this many inputs of rules for each push.
constexpr std::size_t kInputsPerPush = 8;
constexpr std::uint64_t kTicksPerPush = 10;

}  // namespace

/// A node for each side that has moved, and an arc to each input of the rules that moved it.
class Creep::Graph {
 public:
  struct Rule : BoundRule {
    PropagatorId source;
    std::uint32_t node;
    bool is_latest;  ///< Of those for its side.
  };

  /// Numbers the sides. `nodes` is by side, all kNone, and is left so.
  Graph(std::span<const Push> pushes, std::vector<std::uint32_t>& nodes)
      : pushes_(pushes), nodes_(nodes) {
    for (const Push& push : pushes) {
      if (nodes_[push.side] == kNone) {
        nodes_[push.side] = static_cast<std::uint32_t>(repeats_.size());
        repeats_.push_back(0);
      }
      most_repeats_ = std::max(most_repeats_, ++repeats_[nodes_[push.side]]);
    }
  }
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;
  ~Graph() {
    for (const Push& push : pushes_) nodes_[push.side] = kNone;
  }

  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  [[nodiscard]] bool is_repetitive() const {
    return !pushes_.empty() && pushes_.size() >= kLeastRepeats * repeats_.size();
  }
  [[nodiscard]] bool is_hopeless() const { return most_repeats_ >= kHopelessRepeats; }
  [[nodiscard]] std::size_t budget() const { return kInputsPerPush * pushes_.size(); }

  /// Asks for the rules, latest first, and sorts them into components.
  void read_rules(const Engine& engine) {
    std::vector<std::vector<Reason>> asked(repeats_.size());
    std::size_t work = 0;
    for (auto push = pushes_.rbegin(); push != pushes_.rend() && work < budget(); ++push) {
      const std::uint32_t node = nodes_[push->side];
      const auto same = [&](Reason r) {
        return r.source == push->reason.source && r.detail == push->reason.detail;
      };
      work += asked[node].size();
      if (!push->reason.is_propagator() || std::ranges::any_of(asked[node], same)) continue;
      Rule rule{{push->side}, push->reason.source, node, asked[node].empty()};
      asked[node].push_back(push->reason);
      engine.describe(push->reason, rule);
      work += rule.inputs.size();
      if (rule.form != BoundRule::Form::unknown) rules_.push_back(std::move(rule));
    }
    std::ranges::reverse(rules_);
    arcs_.build(repeats_.size(), [this](auto put) {
      for (const Rule& rule : rules_) {
        for (const BoundRule::Input& input : rule.inputs) {
          if (nodes_[input.side] != kNone) put(rule.node, nodes_[input.side]);
        }
      }
    });
    tarjan_.find_components(component_count(), [this](std::uint32_t node) { return arcs_[node]; });
    components_.build(component_count(), [this](auto put) {
      for (const Rule& rule : rules_) put(tarjan_.component(rule.node), &rule);
    });
  }

  /// Components come after those that they depend on. Some numbers may be unused.
  [[nodiscard]] std::uint32_t component_count() const {
    return static_cast<std::uint32_t>(repeats_.size());
  }
  [[nodiscard]] std::span<const Rule* const> rules_of(std::uint32_t component) const {
    return components_[component];
  }

  /// Whether the rule has an input in its own component.
  [[nodiscard]] bool is_on_cycle(const Rule& rule) const {
    return std::ranges::any_of(rule.inputs, [&](const BoundRule::Input& input) {
      return nodes_[input.side] != kNone && tarjan_.same_component(rule.node, nodes_[input.side]);
    });
  }
  [[nodiscard]] std::uint32_t repeats_of(const Rule& rule) const { return repeats_[rule.node]; }

 private:
  std::span<const Push> pushes_;
  std::vector<std::uint32_t>& nodes_;
  std::vector<std::uint32_t> repeats_;  // by node
  std::uint32_t most_repeats_ = 0;
  std::vector<Rule> rules_;
  Groups<std::uint32_t> arcs_;
  Tarjan tarjan_;
  Groups<const Rule*> components_;
};

void Creep::stop_tracing() {
  window_ = 0;
  pushes_.clear();
  engine_.store().trace(nullptr);
  engine_.store().muffle(false);
}

bool Creep::intervene() {
  Store& store = engine_.store();
  store.trace(&pushes_);
  window_ = window_ == 0 ? patience_ : std::min(2 * window_, kLongestWindow);
  if (pushes_.empty()) return true;
  const std::vector<Push> pushes = std::exchange(pushes_, {});
  nodes_.resize(2 * store.variable_count(), Graph::kNone);
  const auto recent = std::span(pushes).last(std::min(pushes.size(), kMostPushesRead));
  Graph graph(recent, nodes_);
  if (!graph.is_repetitive()) return true;

  engine_.add_ticks(kTicksPerPush * pushes.size());
  graph.read_rules(engine_);
  const std::uint64_t cycles = cycles_;
  if (!end_cycles(graph)) return false;
  if (cycles_ > cycles) {
    window_ = patience_;
  } else if (graph.is_hopeless()) {
    store.muffle(true);
  }
  for (std::uint32_t component = 0; component < graph.component_count(); ++component) {
    for (const Graph::Rule* rule : graph.rules_of(component)) {
      if (!engine_.run_now(rule->source)) return false;
    }
  }
  pushes_.clear();
  return true;
}

/// The latest rule for each side gives the shortest reason. Rounding can need the others too.
bool Creep::end_cycles(const Graph& graph) {
  Store& store = engine_.store();
  std::vector<const BoundRule*> latest, all;
  for (std::uint32_t component = 0; component < graph.component_count(); ++component) {
    latest.clear();
    all.clear();
    std::size_t steps = 0;
    for (const Graph::Rule* rule : graph.rules_of(component)) {
      if (!graph.is_on_cycle(*rule)) continue;
      all.push_back(rule);
      if (rule->is_latest) latest.push_back(rule);
      steps += (1 + rule->inputs.size()) * (kLeastRepeats + graph.repeats_of(*rule));
    }
    if (all.empty()) continue;
    engine_.poll();
    steps = std::min(steps, graph.budget());
    std::optional<Divergence> found = find_divergence(store, latest, steps);
    if (!found && all.size() > latest.size()) found = find_divergence(store, all, steps);
    if (!found) continue;

    ++cycles_;
    const Reason reason = engine_.list_premises(std::move(found->premises));
    if (found->bounds.empty()) return store.fail(reason);
    for (Atom bound : found->bounds) {
      if (!store.impose(bound, reason)) return false;
    }
  }
  return true;
}

}  // namespace alldiff::engine
