#pragma once

#include <span>
#include <string_view>
#include <unordered_map>

#include "alldiff/api/node.hpp"

namespace alldiff::api {

/// An expression as the problem holds it.
struct Flat {
  model::Term term;
  /// Booleans that are all true iff the expression has a value. If not, the term is a stand-in.
  model::Terms guards{};
};

/// What a Model is.
struct State {
  State() = default;
  /// Makes a node for each variable that is not introduced. `names` is by index, or empty.
  explicit State(model::Problem whole, std::vector<std::string> names = {});

  /// Makes the node of a variable that the problem already has.
  const NodePtr& name_variable(model::VarId var, std::string name);
  /// Throws Error for a variable of another model.
  [[nodiscard]] model::VarId index_of(const Node& variable) const;

  model::Problem problem;
  /// By index; null or missing for introduced ones. A variable belongs to the model that holds its
  /// very node.
  std::vector<NodePtr> variables;
  /// So that an expression that is used twice is stated once.
  std::unordered_map<NodePtr, Flat> flattened;
};

/// evaluate.cpp. Throws Error if the expression has no value, or none in 64 bits.
[[nodiscard]] Value evaluate(const State& state, std::span<const Value> solution, const Node& node);

/// archive.cpp. Reading throws Error unless the bytes are a whole and well-formed model.
[[nodiscard]] std::string write_archive(const State& state);
[[nodiscard]] State read_archive(std::string_view bytes);

}  // namespace alldiff::api
