#pragma once

#include <memory>
#include <string>
#include <vector>

#include "alldiff/expression.hpp"
#include "alldiff/model/problem.hpp"

namespace alldiff::api {

using NodePtr = std::shared_ptr<const Node>;

/// Flattening and evaluation recurse this deep at most, well within a thread's stack.
inline constexpr std::uint32_t kDeepestExpression = 500;

/// One step of an expression.
struct Node {
  enum class Kind : std::uint8_t {
    constant,
    variable,
    sum,       ///< Of weights[i] * operands[i].
    function,  ///< The last term of the shape: an Arithmetic, Maximum, Element or Count.
    // The rest are constraints.
    comparison,  ///< The shape is a Linear over one operand, a sum.
    negation,
    all_of,
    any_of,
    global,
  };

  Node() = default;
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;
  ~Node();

  [[nodiscard]] bool is_constraint() const { return kind >= Kind::comparison; }

  Kind kind = Kind::constant;
  bool boolean = false;
  /// The longest path to a leaf, and the same with a chain such as a + b + c as one step.
  std::uint32_t height = 0, nesting = 0;
  Value value = 0;  ///< A constant, or a variable's index.
  std::string name;
  mutable std::vector<NodePtr> operands;  // only the destructor changes them
  std::vector<Value> weights;
  /// A constraint whose variable k stands for operands[k].
  std::unique_ptr<const model::Constraint> shape;
};

[[nodiscard]] Expr make_node(Node::Kind kind, const Exprs& operands,
                             std::vector<Value> weights = {});

/// Collects the operands of a node while its shape is written.
class Operands {
 public:
  /// `first` is subtracted from each, for values that name positions.
  model::Terms operator()(const Exprs& list, Value first = 0);
  model::Term operator()(const Expr& one);
  /// The term for a function's own value. It comes after all operands.
  [[nodiscard]] model::Term result() const { return model::Term::of(list_.size()); }

  /// Throws Error, which begins with `name`, if the shape is malformed.
  [[nodiscard]] Expr node(Node::Kind kind, const char* name, model::Constraint shape) const;
  Constraint global(const char* name, model::Constraint shape) const {
    return Constraint(node(Node::Kind::global, name, std::move(shape)));
  }

 private:
  Exprs list_;
};

struct Link {
  NodePtr node;
  Value weight = 1;
};

/// The operands of a sum, all_of or any_of, with those of the same kind opened up. Each comes once,
/// in a sum with its total weight. Takes no recursion, and visits a shared node once.
[[nodiscard]] std::vector<Link> chain_of(const Node& node);

/// `sum + weight * value`. Throws Error rather than wrap.
[[nodiscard]] Wide add_product(Wide sum, Value weight, Wide value);

/// A global constraint in terms of simpler ones. Throws Error if there is no such form.
Constraint decomposition_of(const Node& global);

}  // namespace alldiff::api
