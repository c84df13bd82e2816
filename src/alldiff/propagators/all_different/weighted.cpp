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
                     bool exact, const Stop& stop)
      : stop_(stop),
        terms_(std::move(terms)),
        values_(std::move(values)),
        bound_(bound),
        filtering_(exact ? CostFiltering::exact : CostFiltering::reduced_costs),
        assignment_(std::move(costs)),
        graph_(assignment_.graph()) {
    for (std::uint32_t i = 0; i < terms_.size(); ++i) owners_.resize(graph_.first_edge(i + 1), i);
  }

  void declare(Needs& needs) const override {
    needs.priority = Priority::slow;
    needs.idempotent = true;
    needs.extra_ticks =
        static_cast<std::uint32_t>(std::min<std::size_t>(10 * owners_.size(), 1 << 30));
    needs.on_max(bound_);
    for (View x : terms_) needs.on_any(x);
  }

  Status propagate(Store& store) override {
    for (std::uint32_t edge = 0; edge < owners_.size(); ++edge) {
      assignment_.allow(edge, store.contains(terms_[owners_[edge]], value_at(edge)));
    }
    if (!assignment_.solve(&stop_)) return fail(store, kBound);
    if (!store.set_min(bound_, assignment_.optimum(), because(kBound))) return Status::failed;
    for (std::uint32_t edge : assignment_.useless_edges(store.max(bound_), filtering_, &stop_)) {
      if (!store.remove(terms_[owners_[edge]], value_at(edge), because(edge)))
        return Status::failed;
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    const std::uint32_t assumed = why.detail() == kBound ? kBound : owners_[why.detail()];
    for (std::uint32_t edge = 0; edge < owners_.size(); ++edge) {
      const std::uint32_t i = owners_[edge];
      assignment_.allow(
          edge, i == assumed ? edge == why.detail() : why.contains(terms_[i], value_at(edge)));
    }
    if (!assignment_.solve(&stop_)) return explain_crowding(why, assumed);
    if (assumed != kBound) why.add(bound_.at_most(assignment_.optimum() - 1));
    for (std::uint32_t edge = 0; edge < owners_.size(); ++edge) {
      if (owners_[edge] != assumed && !assignment_.allowed(edge) &&
          assignment_.reduced_cost(edge) < 0) {
        why.add(terms_[owners_[edge]].differs(value_at(edge)));
      }
    }
  }

 private:
  static constexpr std::uint32_t kBound = ~std::uint32_t{0};

  [[nodiscard]] Value value_at(std::uint32_t edge) const { return values_[graph_.value_at(edge)]; }

  void explain_crowding(Explanation& why, std::uint32_t assumed) const {
    std::vector<bool> crowded(values_.size());
    for (std::uint32_t v : assignment_.crowded_values()) crowded[v] = true;
    for (std::uint32_t i = 0; i < terms_.size(); ++i) {
      std::vector<std::uint32_t> ways_out;
      for (std::uint32_t edge = graph_.first_edge(i); edge < graph_.first_edge(i + 1); ++edge) {
        if (!crowded[graph_.value_at(edge)]) ways_out.push_back(edge);
      }
      const auto allowed = [this](std::uint32_t edge) { return assignment_.allowed(edge); };
      if (i == assumed || std::any_of(ways_out.begin(), ways_out.end(), allowed)) continue;
      for (std::uint32_t edge : ways_out) why.add(terms_[i].differs(value_at(edge)));
    }
  }

  const Stop& stop_;
  Views terms_;
  std::vector<Value> values_;  // by node of the graph
  View bound_;
  CostFiltering filtering_;
  MinWeight assignment_;
  const ValueGraph& graph_;
  std::vector<std::uint32_t> owners_;  // by edge: its term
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
                                  exact, engine.stop());
}

}  // namespace alldiff::engine
