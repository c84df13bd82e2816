#include "alldiff/extensions.hpp"
#include "alldiff/graph/matching/blossom.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff {
namespace {

/// Self-pairs become ordinary edges in two copies of the graph: a variable that may pair with
/// itself is joined to its twin. Any perfect matching is then a solution on the first copy.
class SymmetricAlgorithm final : public FilterAlgorithm {
 public:
  SymmetricAlgorithm(SelfPairs self_pairs, Value first, const Stop* stop)
      : self_pairs_(self_pairs), first_(first), stop_(stop) {}

  bool narrow(const RunLists& domains, RunLists& narrowed) override {
    const std::uint32_t n = domains.size();
    if (n == 0) return true;
    build_graph(domains, {first_, checked(Wide{first_} + n - 1)});
    if (!blossom_.maximise(graph_)) return false;
    for (std::uint32_t u = 0; u < n; ++u) {
      if (stop_ != nullptr) stop_->check();
      blossom_.explore_without(graph_, u);
      for (std::uint32_t v : graph_.values_of(u)) {
        if (blossom_.is_outer(v)) narrowed.append({first_ + v % n, first_ + v % n});
      }
      narrowed.close();
    }
    return true;
  }

 private:
  void build_graph(const RunLists& domains, Interval names) {
    const std::uint32_t n = domains.size();
    bool doubled = false;
    for (std::uint32_t u = 0; u < n && self_pairs_ == SelfPairs::allowed; ++u) {
      doubled |= domains.contains(u, first_ + u);
    }
    graph_.reset(std::size_t{n} * (doubled ? 2 : 1));
    for (std::uint32_t u = 0; u < n; ++u) {
      graph_.add_variable();
      for (Interval run : domains[u]) {
        for (Wide name = std::max(run.lo, names.lo); name <= std::min(run.hi, names.hi); ++name) {
          const std::uint32_t v = name - first_;
          if (v == u ? doubled : domains.contains(v, first_ + u))
            graph_.add_edge(v == u ? n + u : v);
        }
      }
    }
    for (std::uint32_t u = 0; doubled && u < n; ++u) {
      graph_.add_variable();
      for (auto edge = graph_.first_edge(u); edge < graph_.first_edge(u + 1); ++edge) {
        const std::uint32_t v = graph_.value_at(edge);
        graph_.add_edge(v < n ? v + n : u);
      }
    }
  }

  SelfPairs self_pairs_;
  Value first_;
  const Stop* stop_;
  ValueGraph graph_;
  Blossom blossom_;
};

}  // namespace

SymmetricFilter::SymmetricFilter(SelfPairs self_pairs, Value first, const Stop* stop)
    : BasicFilter(std::make_unique<SymmetricAlgorithm>(self_pairs, first, stop)) {}

Pairing maximum_pairing(std::size_t count, std::span<const Pair> pairs) {
  ValueGraph graph(count);
  Groups<std::uint32_t> neighbours;
  neighbours.build(count, [&](auto put) {
    for (const auto& [a, b] : pairs) {
      if (a == b || std::max(a, b) >= count) {
        throw Error("the pair (" + std::to_string(a) + ", " + std::to_string(b) +
                    ") is not of two different vertices below " + std::to_string(count));
      }
      put(a, b);
      put(b, a);
    }
  });
  for (std::size_t u = 0; u < count; ++u) graph.add_variable(neighbours[u]);
  Blossom blossom;
  blossom.maximise(graph);
  Pairing pairing{blossom.mates(), std::vector<bool>(count)};
  for (std::size_t u = 0; u < count; ++u) pairing.can_be_left_out[u] = blossom.is_outer(u);
  return pairing;
}

}  // namespace alldiff
