#include "alldiff/extensions.hpp"
#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {
namespace {

/// The cheapest assignment is a lower bound on `bound`, and rules out values that cost too much.
/// Explained by the dual solution: of the values lost, only those with a negative reduced cost
/// matter.
class CheapestAssignment final : public Propagator {
 public:
  CheapestAssignment(Views terms, std::vector<Value> values, CostGraph costs, View bound,
                     bool exact, Engine& engine)
      : engine_(engine),
        terms_(std::move(terms)),
        values_(std::move(values)),
        bound_(bound),
        filtering_(exact ? CostFiltering::exact : CostFiltering::reduced_costs),
        costs_(std::move(costs)),
        assignment_(costs_) {
    list_edges();
  }

  void declare(Needs& needs) const override {
    needs.priority = Priority::slow;
    needs.idempotent = true;
    needs.on_max(bound_);
    for (View x : terms_) needs.on_any(x);
  }

  Status propagate(Store& store) override {
    if (store.level() == 0) drop_lost_edges(store);
    engine_.add_ticks(kTicksPerEdge * edges_.size());
    for (std::uint32_t e = 0; e < edges_.size(); ++e)
      allow(e, store.contains_branch_free(terms_[edges_[e].owner], edges_[e].value));
    if (!assignment_.solve(&engine_.stop())) return fail(store, kBound);
    for (std::size_t i = 0; i < terms_.size(); ++i)
      engine_.advise(terms_[i], edges_[assignment_.edge_of(i)].value);
    if (!store.set_min(bound_, assignment_.optimum(), because(kBound))) return Status::failed;
    for (std::uint32_t e :
         assignment_.useless_edges(store.max(bound_), filtering_, &engine_.stop())) {
      if (!store.remove(terms_[edges_[e].owner], edges_[e].value, because(e)))
        return Status::failed;
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    engine_.add_ticks(2 * kTicksPerEdge * edges_.size());
    const std::uint32_t assumed = why.detail() == kBound ? kBound : edges_[why.detail()].owner;
    const ValueGraph& graph = costs_.graph();
    for (std::uint32_t i = 0; i < terms_.size(); ++i) {
      const Interval hull = why.bounds(terms_[i]);
      for (std::uint32_t e = graph.first_edge(i); e < graph.first_edge(i + 1); ++e) {
        const Value v = edges_[e].value;
        allow(e,
              i == assumed ? e == why.detail() : hull.contains(v) && !why.had_hole(terms_[i], v));
      }
    }
    if (!assignment_.solve(&engine_.stop())) return explain_crowding(why, assumed);
    if (assumed != kBound) why.add(bound_.at_most(assignment_.optimum() - 1));

    prices_.resize(values_.size());
    for (std::size_t v = 0; v < values_.size(); ++v) prices_[v] = assignment_.value_dual(v);
    for (std::uint32_t i = 0; i < terms_.size(); ++i) {
      const Value own = assignment_.variable_dual(i);
      for (std::uint32_t e = graph.first_edge(i); i != assumed && e < graph.first_edge(i + 1);
           ++e) {
        if (costs_.cost(e) - prices_[graph.value_at(e)] < own)
          why.add(terms_[i].differs(edges_[e].value));
      }
    }
  }

 private:
  static constexpr std::uint32_t kBound = ~std::uint32_t{0};
  static constexpr std::uint64_t kTicksPerEdge = 4;

  struct Edge {
    Value value;
    std::uint32_t owner;
    bool allowed = true;
  };

  void list_edges() {
    const ValueGraph& graph = costs_.graph();
    edges_.clear();
    for (std::uint32_t i = 0; i < terms_.size(); ++i) {
      for (std::uint32_t e = graph.first_edge(i); e < graph.first_edge(i + 1); ++e)
        edges_.push_back({values_[graph.value_at(e)], i});
    }
  }

  void allow(std::uint32_t edge, bool allowed) {
    if (std::exchange(edges_[edge].allowed, allowed) != allowed) assignment_.allow(edge, allowed);
  }

  /// Once a good solution is known most edges are gone for good, and every run would still read
  /// them.
  void drop_lost_edges(const Store& store) {
    const auto is_left = [&](const Edge& edge) {
      return store.contains(terms_[edge.owner], edge.value);
    };
    if (3 * std::ranges::count_if(edges_, is_left) > 2 * std::ssize(edges_)) return;
    const ValueGraph& graph = costs_.graph();
    CostGraph left(values_.size());
    for (std::uint32_t i = 0; i < terms_.size(); ++i) {
      left.add_variable();
      for (std::uint32_t e = graph.first_edge(i); e < graph.first_edge(i + 1); ++e) {
        if (is_left(edges_[e])) left.add_edge(graph.value_at(e), costs_.cost(e));
      }
    }
    costs_ = std::move(left);
    assignment_ = MinWeight(costs_);
    list_edges();
  }

  void explain_crowding(Explanation& why, std::uint32_t assumed) const {
    const ValueGraph& graph = costs_.graph();
    std::vector<bool> crowded(values_.size());
    for (std::uint32_t v : assignment_.crowded_values()) crowded[v] = true;
    for (std::uint32_t i = 0; i < terms_.size(); ++i) {
      std::vector<Edge> ways_out;
      for (std::uint32_t e = graph.first_edge(i); e < graph.first_edge(i + 1); ++e) {
        if (!crowded[graph.value_at(e)]) ways_out.push_back(edges_[e]);
      }
      if (i == assumed || std::ranges::any_of(ways_out, &Edge::allowed)) continue;
      for (const Edge& edge : ways_out) why.add(terms_[i].differs(edge.value));
    }
  }

  Engine& engine_;
  Views terms_;
  std::vector<Value> values_;  // by node of the graph
  View bound_;
  CostFiltering filtering_;
  CostGraph costs_;
  MinWeight assignment_;
  std::vector<Edge> edges_;
  std::vector<Value> prices_;  // by node of the graph
};

}  // namespace

void post_weighted(Engine& engine, Views terms, const std::vector<PriceList>& prices, View bound,
                   bool exact) {
  std::vector<Value> values;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    engine.restrict(terms[i], Domain::of_values(prices[i].values));
    values.insert(values.end(), prices[i].values.begin(), prices[i].values.end());
  }
  if (engine.refuted()) return;
  values = Domain::of_values(values).values();
  CostGraph costs(values.size());
  for (const PriceList& list : prices) {
    costs.add_variable();
    for (std::size_t k = 0; k < list.values.size(); ++k) {
      const auto node =
          std::lower_bound(values.begin(), values.end(), list.values[k]) - values.begin();
      costs.add_edge(static_cast<std::uint32_t>(node), list.costs[k]);
    }
  }
  post_all_different(engine, terms, Level::value);
  engine.post<CheapestAssignment>(std::move(terms), std::move(values), std::move(costs), bound,
                                  exact, engine);
}

}  // namespace alldiff::engine
