#include <numeric>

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
    needs.extra_ticks = static_cast<std::uint32_t>(10 * arcs_.size());
    for (View x : next_) needs.on_any(x);
  }

  Status propagate(Store& store) override {
    required_.clear();
    for (Node i = 0; i < next_.size(); ++i) {
      if (!store.contains(next_[i], i)) required_.push_back(i);
    }
    if (required_.empty()) return Status::consistent;
    return status(keep_paths_open(store) && exclude_cut_off(store));
  }

  void explain(Explanation& why) override {
    const Step step = journal_[why.detail()];
    why.add(next_[step.required].differs(step.required));
    if (step.rule == Rule::open_path) {
      for (Node i = step.first; i != step.last; i = why.value(next_[i])) why.add_value(next_[i]);
      return;
    }
    // No arc leaves the closed side of the cut.
    read_arcs(why);
    if (step.rule == Rule::unreachable) {
      mark_reachable(step.required);
    } else {
      queue_.resize(next_.size());
      std::iota(queue_.begin(), queue_.end(), 0);
      mark_returning(step.required);
    }
    const auto closed = [&](Node i) {
      return test_bit(connected_.data(), i) == (step.rule == Rule::unreachable);
    };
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
      // Where successors share a variable, an earlier removal may have made `first` a self-loop.
      if (last == first || off_path == required_.end() || !store.contains(next_[last], first))
        continue;
      const Step step{Rule::open_path, *off_path, first, last};
      if (!store.remove(next_[last], first, because(journal_.add(store, step)))) return false;
    }
    return true;
  }

  template <class Domains>
  void read_arcs(const Domains& domains) {
    for (Node i = 0; i < next_.size(); ++i)
      domains.read_words(next_[i], 0, {&arcs_[i * width_], width_});
  }

  /// Marks the nodes that `root` reaches, and lists them in the order found.
  void mark_reachable(Node root) {
    connected_.assign(width_, 0);
    set_bit(connected_.data(), root);
    queue_.assign(1, root);
    for (std::size_t head = 0; head < queue_.size() && queue_.size() < next_.size(); ++head) {
      for (std::size_t w = 0; w < width_; ++w) {
        const Word fresh = arcs_[queue_[head] * width_ + w] & ~connected_[w];
        connected_[w] |= fresh;
        for (unsigned k : Members(fresh)) queue_.push_back(w * kWordBits + k);
      }
    }
  }

  /// Marks the listed nodes that reach `root`. Sweeping them backwards follows each path in one go.
  void mark_returning(Node root) {
    connected_.assign(width_, 0);
    set_bit(connected_.data(), root);
    std::reverse(queue_.begin(), queue_.end());
    const auto joins = [this](Node i) {
      Word met = word_if(test_bit(connected_.data(), i), 1);
      for (std::size_t w = 0; w < width_; ++w) met |= arcs_[i * width_ + w] & connected_[w];
      if (met != 0) set_bit(connected_.data(), i);
      return met != 0;
    };
    while (std::erase_if(queue_, joins) > 0) {
    }
  }

  bool exclude_cut_off(Store& store) {
    const Node root = required_.front();
    read_arcs(store);
    mark_reachable(root);
    if (queue_.size() < next_.size() && !exclude_unmarked(store, {Rule::unreachable, root}))
      return false;
    mark_returning(root);
    return queue_.empty() || exclude_unmarked(store, {Rule::dead_end, root});
  }

  bool exclude_unmarked(Store& store, Step step) {
    const Reason reason = because(journal_.add(store, step));
    for (Node i = 0; i < next_.size(); ++i) {
      if (!test_bit(connected_.data(), i) && !store.assign(next_[i], i, reason)) return false;
    }
    return true;
  }

  Views next_;
  std::size_t width_ = words_for(next_.size());
  std::vector<Word> arcs_ = std::vector<Word>(next_.size() * width_);
  std::vector<Word> connected_;
  std::vector<Node> required_, queue_;
  std::vector<std::uint8_t> entered_, marked_;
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
