#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {
namespace {

/// What a circuit needs beyond alldifferent. A node is required if it cannot be its own successor.
/// No path of fixed arcs may close while a required node is off it (Caseau and Laburthe 1997), and
/// a node that is cut off from a required one, in either direction, stays out.
class SingleCycle final : public Propagator {
 public:
  explicit SingleCycle(Views successors) : next_(std::move(successors)) {}

  void declare(Needs& needs) const override {
    needs.priority = Priority::graph;
    for (View x : next_) needs.on_any(x);
  }

  Status propagate(Store& store) override {
    required_.clear();
    for (Node i = 0; i < next_.size(); ++i) {
      if (!store.contains(next_[i], i)) required_.push_back(i);
    }
    if (required_.empty()) return Status::consistent;
    return status(keep_paths_open(store) && exclude_cut_off(store, Rule::unreachable) &&
                  exclude_cut_off(store, Rule::dead_end));
  }

  void explain(Explanation& why) override {
    const Step step = journal_[why.detail()];
    why.add(next_[step.required].differs(step.required));
    if (step.rule == Rule::open_path) {
      for (Node i = step.first; i != step.last; i = why.value(next_[i])) why.add_value(next_[i]);
      return;
    }
    // No arc leaves the closed side of the cut.
    mark_connected(why, step.required, step.rule);
    const auto closed = [&](Node i) { return marked_[i] == (step.rule == Rule::unreachable); };
    Domain side;
    for (Node i = 0; i < next_.size(); ++i) {
      if (closed(i)) side.append({i, i});
    }
    for (Node i = 0; i < next_.size(); ++i) {
      if (closed(i)) why.add_within(next_[i], side);
    }
  }

 private:
  using Node = std::uint32_t;
  enum class Rule : std::uint8_t { open_path, unreachable, dead_end };

  struct Step {
    Rule rule;
    Node required;
    Node first = 0, last = 0;
  };

  bool keep_paths_open(Store& store) {
    entered_.assign(next_.size(), false);
    for (View x : next_) {
      if (store.fixed(x)) entered_[store.value(x)] = true;
    }
    marked_.assign(next_.size(), false);
    for (Node first = 0; first < next_.size(); ++first) {
      if (entered_[first] || !store.fixed(next_[first])) continue;
      queue_.clear();
      Node last = first;
      for (; !marked_[last]; last = store.value(next_[last])) {
        marked_[last] = true;
        queue_.push_back(last);
        if (!store.fixed(next_[last])) break;
      }
      const auto off_path =
          std::find_if(required_.begin(), required_.end(), [this](Node i) { return !marked_[i]; });
      for (Node i : queue_) marked_[i] = false;
      if (off_path == required_.end() || !store.contains(next_[last], first)) continue;
      const Step step{Rule::open_path, *off_path, first, last};
      if (!store.remove(next_[last], first, because(journal_.add(store, step)))) return false;
    }
    return true;
  }

  /// Marks the nodes that `root` reaches, or for dead ends those that reach it.
  template <class Domains>
  void mark_connected(const Domains& domains, Node root, Rule rule) {
    marked_.assign(next_.size(), false);
    marked_[root] = true;
    queue_.assign(1, root);
    unseen_.clear();
    for (Node i = 0; i < next_.size(); ++i) {
      if (i != root) unseen_.push_back(i);
    }
    for (std::size_t head = 0; head < queue_.size() && !unseen_.empty(); ++head) {
      const Node i = queue_[head];
      std::erase_if(unseen_, [&](Node j) {
        marked_[j] = rule == Rule::unreachable ? domains.contains(next_[i], j)
                                               : domains.contains(next_[j], i);
        if (marked_[j]) queue_.push_back(j);
        return marked_[j];
      });
    }
  }

  bool exclude_cut_off(Store& store, Rule rule) {
    mark_connected(store, required_.front(), rule);
    if (unseen_.empty()) return true;
    const Reason reason = because(journal_.add(store, {rule, required_.front()}));
    return std::all_of(unseen_.begin(), unseen_.end(),
                       [&](Node i) { return store.assign(next_[i], i, reason); });
  }

  Views next_;
  std::vector<Node> required_, queue_, unseen_;
  std::vector<bool> entered_, marked_;
  Journal<Step> journal_;
};

}  // namespace

void post_circuit(Engine& engine, Views successors, bool partial) {
  for (std::size_t i = 0; i < successors.size(); ++i) {
    engine.restrict(successors[i], Interval{0, std::ssize(successors) - 1});
    if (!partial) engine.require(successors[i].differs(i));
  }
  if (engine.refuted()) return;
  engine.post<SingleCycle>(std::move(successors));
}

}  // namespace alldiff::engine
