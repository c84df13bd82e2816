#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <vector>

#include "alldiff/model.hpp"

namespace alldiff::test {

using Point = std::vector<Value>;
using Predicate = std::function<bool(const Point&)>;

/// Every point of the model's domains that `accepts`, in dictionary order.
inline std::vector<Point> brute_force(const Model& model, const Predicate& accepts) {
  std::vector<Point> points{{}};
  for (const Var& x : model.variables()) {
    std::vector<Point> longer;
    for (const Point& point : points) {
      for (Value v : model.domain(x).values()) longer.emplace_back(point).push_back(v);
    }
    points = longer;
  }
  std::erase_if(points, std::not_fn(accepts));
  return points;
}

inline std::vector<Point> solutions_of(const Model& model, const Options& options = {}) {
  std::vector<Point> found;
  const Exprs variables = model.variables();
  const auto keep = [&](const Solution& solution) {
    found.push_back(solution[variables]);
    return true;
  };
  EXPECT_TRUE(model.for_each_solution(keep, options).complete());
  std::sort(found.begin(), found.end());
  return found;
}

inline Model with(Model model, const Expr& constraint) {
  model.add(constraint);
  return model;
}

#define EXPECT_REFUSED(statement, words)             \
  EXPECT_THAT([&] { static_cast<void>(statement); }, \
              testing::ThrowsMessage<Error>(testing::HasSubstr(words)))

}  // namespace alldiff::test
