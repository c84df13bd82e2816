#pragma once

#include "alldiff/search/solve.hpp"

namespace alldiff::testing {

inline model::Terms add_variables(model::Problem& problem, std::size_t count, Interval values) {
  model::Terms terms;
  while (terms.size() < count) terms.push_back(problem.add_variable(values));
  return terms;
}

/// x + margin <= y.
inline model::Linear before(model::Term x, model::Term y, Value margin = 1,
                            model::Condition condition = {}) {
  return {{1, -1}, {x, y}, model::Relation::at_most, -margin, condition};
}

inline model::Linear sum_of(const model::Terms& terms, model::Relation relation, Value constant) {
  return {std::vector<Value>(terms.size(), 1), terms, relation, constant};
}

}  // namespace alldiff::testing
