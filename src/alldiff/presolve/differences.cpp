// Constraints ±x ± y <= c are the arcs of a graph whose nodes are the variables and their
// negations. A cycle of positive length is a contradiction. Round one of length zero, every arc is
// an equality.

#include <deque>

#include "alldiff/graph/components/tarjan.hpp"
#include "alldiff/presolve/presolve.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff::model {
namespace {

/// Longest paths can take quadratic time. Beyond this they are left to the engine.
constexpr std::size_t kStepsPerArc = 64;

class DifferenceGraph {
 public:
  explicit DifferenceGraph(Presolved& presolved)
      : p_(presolved), node_count_(static_cast<Node>(2 * presolved.images.size())) {}

  void run() {
    p_.for_each_constraint([this](const Constraint& constraint) {
      if (const auto* c = std::get_if<Linear>(&constraint)) add_arcs(*c);
    });
    keep_arcs_on_cycles();
    if (arcs_.empty() || !find_longest_paths()) return;
    std::erase_if(arcs_, [this](const Arc& arc) {
      return lengths_[arc.from] + arc.length < lengths_[arc.to];
    });
    keep_arcs_on_cycles();
    for (const Arc& arc : arcs_) {
      if (arc.from_equation || arc.from / 2 > arc.to / 2) continue;
      p_.add_implied(
          Linear{{1, -1}, {term_of(arc.to), term_of(arc.from)}, Relation::equal, arc.length});
    }
  }

 private:
  using Node = std::uint32_t;  // twice a variable, and one more for its negation
  static constexpr Node kNone = ~Node{0};

  /// to >= from + length.
  struct Arc {
    Node from, to;
    Value length;
    bool from_equation;
  };

  static Term term_of(Node node) { return {node / 2, node % 2 == 1, 0}; }

  void add_arcs(const Linear& c) {
    if (!c.condition.always() || c.relation == Relation::not_equal || c.terms.size() > 3) return;
    form_.assign(p_, c);
    if (!is_difference(form_)) return;
    const auto node_of = [](LinearForm::Item item) {
      return 2 * item.var + (item.coefficient < 0 ? 1 : 0);
    };
    const Wide step = magnitude(Wide{form_.items[0].coefficient});
    const bool is_equation = c.relation == Relation::equal;
    for (Node flip = 0; flip < (is_equation ? 2 : 1); ++flip) {
      const Node x = node_of(form_.items[0]) ^ flip;
      const Node y = node_of(form_.items[1]) ^ flip;
      const Wide length = -floor_div(flip == 0 ? form_.constant : -form_.constant, step);
      if (!fits_value(length)) continue;
      arcs_.push_back({x, y ^ 1, static_cast<Value>(length), is_equation});
      arcs_.push_back({y, x ^ 1, static_cast<Value>(length), is_equation});
    }
  }

  /// Also lists the nodes in depth-first order, which follows a long cycle in one pass.
  void keep_arcs_on_cycles() {
    if (arcs_.empty()) return;
    p_.check_stop();
    Groups<Node> successors;
    successors.build(node_count_, [this](auto put) {
      for (const Arc& arc : arcs_) put(arc.from, arc.to);
    });
    Tarjan tarjan;
    queue_.clear();
    tarjan.find_components(node_count_, [&](Node node) {
      if (!successors[node].empty()) queue_.push_back(node);
      return successors[node];
    });
    std::erase_if(arcs_, [&](const Arc& arc) { return !tarjan.same_component(arc.from, arc.to); });
  }

  /// By Bellman and Ford's method. False if it finds a contradiction, or gives up.
  bool find_longest_paths() {
    Groups<const Arc*> leaving;
    leaving.build(node_count_, [this](auto put) {
      for (const Arc& arc : arcs_) put(arc.from, &arc);
    });
    lengths_.assign(node_count_, 0);
    parents_.assign(node_count_, kNone);
    std::vector<bool> queued(node_count_);
    for (Node node : queue_) queued[node] = true;
    std::size_t steps = 0;
    for (std::size_t next_test = arcs_.size(); !queue_.empty(); queue_.pop_front()) {
      const Node node = queue_.front();
      queued[node] = false;
      for (const Arc* arc : leaving[node]) {
        if (++steps % (1 << 16) == 0) p_.check_stop();
        if (lengths_[node] + arc->length <= lengths_[arc->to]) continue;
        lengths_[arc->to] = lengths_[node] + arc->length;
        parents_[arc->to] = node;
        if (!queued[arc->to]) queue_.push_back(arc->to);
        queued[arc->to] = true;
      }
      if (steps < next_test) continue;
      p_.unsatisfiable = parents_form_cycle();
      if (p_.unsatisfiable || steps > kStepsPerArc * arcs_.size()) return false;
      next_test *= 2;
    }
    return true;
  }

  /// Such a cycle has positive length.
  [[nodiscard]] bool parents_form_cycle() const {
    std::vector<Node> reached_from(node_count_, kNone);
    for (Node start = 0; start < node_count_; ++start) {
      Node node = start;
      for (; node != kNone && reached_from[node] == kNone; node = parents_[node])
        reached_from[node] = start;
      if (node != kNone && reached_from[node] == start) return true;
    }
    return false;
  }

  Presolved& p_;
  Node node_count_;
  std::vector<Arc> arcs_;
  std::deque<Node> queue_;
  std::vector<Wide> lengths_;
  std::vector<Node> parents_;
  LinearForm form_;
};

}  // namespace

void close_difference_cycles(Presolved& presolved) { DifferenceGraph(presolved).run(); }

}  // namespace alldiff::model
