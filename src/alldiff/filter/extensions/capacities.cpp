#include "alldiff/extensions.hpp"
#include "alldiff/graph/feasible_flow.hpp"
#include "alldiff/support/segments.hpp"

namespace alldiff {
namespace {

/// Régin's flow method with one node for each segment, whose limits are those of its values summed.
class CapacityAlgorithm final : public FilterAlgorithm {
 public:
  CapacityAlgorithm(std::vector<Capacity> capacities, std::uint32_t others)
      : capacities_(std::move(capacities)), others_(others) {}

  bool narrow(const RunLists& domains, RunLists& narrowed) override {
    cut_segments(domains);
    build_graph(domains);
    matching_.assign(domains.size(), kUnmatched);
    for (std::size_t x = 0; x < std::min(domains.size(), matched_values_.size()); ++x) {
      if (domains.contains(x, matched_values_[x]))
        matching_[x] = segments_.containing(matched_values_[x]);
    }
    if (!flow_.analyse(graph_, matching_, {lower_, upper_})) return false;
    matched_values_.resize(domains.size());
    for (std::size_t x = 0; x < domains.size(); ++x) {
      matched_values_[x] = segments_.values(matching_[x]).lo;
      for (std::uint32_t s : graph_.values_of(x)) {
        if (flow_.supported(matching_[x], s)) narrowed.append(segments_.values(s));
      }
      narrowed.close();
    }
    return true;
  }

 private:
  /// A gigabyte of edges.
  static constexpr std::size_t kMaxEdges = std::size_t{1} << 28;

  /// Each value with limits of its own becomes a segment of its own.
  void cut_segments(const RunLists& domains) {
    intervals_.clear();
    for (const Capacity& capacity : capacities_)
      intervals_.push_back({capacity.value, capacity.value});
    intervals_.insert(intervals_.end(), domains.runs().begin(), domains.runs().end());
    segments_.cut(intervals_);
    lower_.assign(segments_.size(), 0);
    upper_.resize(segments_.size());
    for (std::uint32_t s = 0; s < segments_.size(); ++s) upper_[s] = segments_.room(s, others_);
    for (std::size_t k = 0; k < capacities_.size(); ++k)
      upper_[segments_.extent(k).first] = kUnlimited;
    for (std::size_t k = 0; k < capacities_.size(); ++k) {
      const std::uint32_t s = segments_.extent(k).first;
      lower_[s] = std::max(lower_[s], capacities_[k].lower);
      upper_[s] = std::min(upper_[s], capacities_[k].upper);
    }
  }

  void build_graph(const RunLists& domains) {
    const auto extent = [this](std::size_t run) {
      return segments_.extent(capacities_.size() + run);
    };
    std::size_t edges = 0;
    for (std::size_t r = 0; r < domains.runs().size(); ++r)
      edges += extent(r).end - extent(r).first;
    if (edges > kMaxEdges) {
      throw Error("capacities: the value graph would have more than " + std::to_string(kMaxEdges) +
                  " edges");
    }
    graph_.reset(segments_.size());
    for (std::size_t x = 0; x < domains.size(); ++x) {
      graph_.add_variable();
      for (auto r = domains.first_run(x); r < domains.first_run(x + 1); ++r) {
        for (auto s = extent(r).first; s < extent(r).end; ++s) graph_.add_edge(s);
      }
    }
  }

  std::vector<Capacity> capacities_;
  std::uint32_t others_;
  std::vector<Interval> intervals_;
  Segments segments_;
  std::vector<std::uint32_t> lower_;
  std::vector<std::uint32_t> upper_;
  ValueGraph graph_;
  std::vector<std::uint32_t> matching_;
  std::vector<Value> matched_values_;
  FeasibleFlow flow_;
};

}  // namespace

CapacityFilter::CapacityFilter(std::vector<Capacity> capacities, std::uint32_t others)
    : BasicFilter(std::make_unique<CapacityAlgorithm>(std::move(capacities), others)) {}

}  // namespace alldiff
