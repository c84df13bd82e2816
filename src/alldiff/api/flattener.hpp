#pragma once

#include "alldiff/api/state.hpp"

namespace alldiff::api {

/// States expressions in a model's problem. Each variable that it introduces is a function of the
/// model's own, so none changes the number of solutions.
///
/// All that it did is undone when it is destroyed, unless `commit` was called.
class Flattener {
 public:
  explicit Flattener(State& state);
  Flattener(const Flattener&) = delete;
  Flattener& operator=(const Flattener&) = delete;
  ~Flattener();

  /// Makes a Boolean true.
  void require(const NodePtr& node);
  /// A term that equals the expression, which must then have a value.
  [[nodiscard]] model::Term term(const NodePtr& node) { return term(node, nullptr); }

  void commit() { committed_ = true; }

 private:
  /// Collects the conditions under which an expression has a value. Null requires them.
  using Guards = model::Terms*;

  void require_any(const Node& clause);
  /// Half reification: the comparison gets no Boolean, and its negation is never enforced.
  void require_unless(model::Term excuse, const Node& comparison);

  model::Term term(const NodePtr& node, Guards guards);
  model::Term sum_term(const Node& sum, Guards guards);
  model::Term function_term(const Node& function, Guards guards);
  model::Term truth_of(const Node& constraint);

  /// The terms of a sum, with its constants moved to the other side.
  model::Linear linear_form(const Node& sum, Guards guards, model::Linear form = {});
  model::Linear comparison_form(const Node& comparison, Guards guards);
  /// The node's shape, over the terms of its operands. A function's result is left as 0.
  model::Constraint instantiate(const Node& node, Guards guards);
  model::Terms literals_of(const Node& chain);

  /// Makes a function total, by swapping an operand for a harmless one where a new guard is false.
  void make_total(model::Constraint& function, model::Terms& guards);

  model::Term introduce(Interval values);
  /// A Boolean that is true iff the Linear, Clause or Member is.
  template <class Reifiable>
  model::Term reify(Reifiable constraint);
  model::Term conjunction(model::Terms literals);
  void post(model::Constraint constraint);

  State& state_;
  model::Problem& problem_;
  std::size_t old_variables_, old_constraints_;
  std::vector<NodePtr> newly_flattened_;
  bool committed_ = false;
};

}  // namespace alldiff::api
