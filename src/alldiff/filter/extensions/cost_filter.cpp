#include "alldiff/extensions.hpp"

namespace alldiff {

/// Keeps the allowed edges of a MinWeight equal to the domains.
class CostFilter::Core final : public FilterAlgorithm {
 public:
  Core(std::vector<std::vector<Choice>> choices, Goal goal, CostFiltering filtering)
      : values_(all_values(choices)),
        assignment_(cost_graph(std::move(choices)), goal),
        filtering_(filtering),
        goal_(goal),
        bound_(goal == Goal::minimize ? kMaxValue : kMinValue) {}

  bool narrow(const RunLists& domains, RunLists& narrowed) override {
    const ValueGraph& graph = assignment_.graph();
    if (domains.size() != graph.variable_count()) {
      throw Error("a filter with costs for " + std::to_string(graph.variable_count()) +
                  " variables was given " + std::to_string(domains.size()) + " domains");
    }
    for (std::size_t x = 0; x < domains.size(); ++x) {
      for (auto edge = graph.first_edge(x); edge < graph.first_edge(x + 1); ++edge) {
        assignment_.allow(edge, domains.contains(x, values_[graph.value_at(edge)]));
      }
    }
    if (!assignment_.solve()) return false;
    if (goal_ == Goal::minimize ? optimum() > bound_ : optimum() < bound_) return false;
    for (auto edge : assignment_.useless_edges(bound_, filtering_)) assignment_.allow(edge, false);
    for (std::size_t x = 0; x < domains.size(); ++x) {
      for (auto edge = graph.first_edge(x); edge < graph.first_edge(x + 1); ++edge) {
        const Value v = values_[graph.value_at(edge)];
        if (assignment_.allowed(edge)) narrowed.append({v, v});
      }
      narrowed.close();
    }
    return true;
  }

  void set_bound(Value bound) { bound_ = bound; }
  Value optimum() const { return assignment_.optimum(); }
  Value value_of(std::size_t variable) const { return values_[assignment_.value_of(variable)]; }

 private:
  static std::vector<Value> all_values(const std::vector<std::vector<Choice>>& choices) {
    std::vector<Value> values;
    for (const std::vector<Choice>& own : choices) {
      for (Choice choice : own) values.push_back(choice.value);
    }
    return Domain::of_values(values).values();
  }

  CostGraph cost_graph(std::vector<std::vector<Choice>> choices) const {
    CostGraph costs(values_.size());
    for (std::vector<Choice>& own : choices) {
      std::sort(own.begin(), own.end(), [](Choice a, Choice b) { return a.value < b.value; });
      costs.add_variable();
      for (Choice choice : own) {
        costs.add_edge(std::ranges::lower_bound(values_, choice.value) - values_.begin(),
                       choice.cost);
      }
    }
    return costs;
  }

  std::vector<Value> values_;  // ascending
  MinWeight assignment_;
  CostFiltering filtering_;
  Goal goal_;
  Value bound_;
};

CostFilter::CostFilter(std::vector<std::vector<Choice>> choices, Goal goal, CostFiltering filtering)
    : BasicFilter(std::make_unique<Core>(std::move(choices), goal, filtering)) {}

CostFilter::Core& CostFilter::core() const { return static_cast<Core&>(algorithm()); }

void CostFilter::set_bound(Value bound) { core().set_bound(bound); }
Value CostFilter::optimum() const { return core().optimum(); }
Value CostFilter::value_of(std::size_t variable) const { return core().value_of(variable); }

}  // namespace alldiff
