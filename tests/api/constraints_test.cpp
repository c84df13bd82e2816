// Each global constraint, added and negated, against its definition.

#include <set>

#include "api/enumeration.hpp"

namespace alldiff::test {
namespace {

bool distinct(const Point& values) {
  return std::set(values.begin(), values.end()).size() == values.size();
}

/// The length of the cycle through `start` in a permutation of 1..n.
Value cycle_length(const Point& next, Value start) {
  Value length = 1;
  for (Value node = next[start - 1]; node != start; node = next[node - 1]) ++length;
  return length;
}

class Global : public testing::Test {
 protected:
  void expect_added(const Constraint& constraint, const Predicate& definition) {
    const std::vector<Point> expected = brute_force(model_, definition);
    ASSERT_FALSE(expected.empty());
    const Model model = with(model_, constraint);
    EXPECT_EQ(solutions_of(model), expected);
    EXPECT_EQ(solutions_of(Model::deserialize(model.serialize())), expected);
  }

  void expect_meaning(const Constraint& constraint, const Predicate& definition) {
    expect_added(constraint, definition);
    expect_added(!constraint, std::not_fn(definition));
  }

  Model model_;
  std::vector<Var> x_ = model_.vars(4, 0, 4);
};

TEST_F(Global, AllDifferentAtEveryLevel) {
  for (Level level : kLevels) expect_meaning(all_different(x_, level), distinct);
  expect_meaning(all_different({x_[0] + 1, -x_[1], x_[2] * x_[3], 2}), [](const Point& p) {
    return distinct({p[0] + 1, -p[1], p[2] * p[3], 2});
  });
}

TEST_F(Global, Except) {
  expect_meaning(all_different_except(x_, {0, 3}), [](Point p) {
    std::erase_if(p, [](Value v) { return v == 0 || v == 3; });
    return distinct(p);
  });
}

TEST_F(Global, Dynamic) {
  expect_meaning(dynamic_all_different({x_[0], x_[1], x_[2]}, {true, x_[3] > 1, x_[3] != 3}),
                 [](const Point& p) {
                   return distinct({p[0], p[3] > 1 ? p[1] : -1, p[3] != 3 ? p[2] : -2});
                 });
}

TEST_F(Global, Symmetric) {
  for (SelfPairs self_pairs : {SelfPairs::allowed, SelfPairs::forbidden}) {
    expect_meaning(symmetric_all_different(x_, self_pairs, 1), [=](const Point& p) {
      for (Value i = 1; i <= 4; ++i) {
        if (p[i - 1] == 0 || p[p[i - 1] - 1] != i) return false;
        if (p[i - 1] == i && self_pairs == SelfPairs::forbidden) return false;
      }
      return true;
    });
  }
}

TEST_F(Global, Weighted) {
  const std::vector<Point> costs{{2, -1, kForbidden}, {0, 3, 1}, {1, 1, 0}};
  const auto definition = [&](const Point& p) {
    Value total = 0;
    for (int i = 0; i < 3; ++i) {
      if (p[i] < 1 || p[i] > 3 || costs[i][p[i] - 1] == kForbidden) return false;
      total += costs[i][p[i] - 1];
    }
    return distinct({p[0], p[1], p[2]}) && total == p[3];
  };
  for (CostFiltering filtering : {CostFiltering::reduced_costs, CostFiltering::exact}) {
    expect_meaning(weighted_all_different({x_[0], x_[1], x_[2]}, costs, x_[3], filtering, 1),
                   definition);
  }
}

TEST_F(Global, Cardinality) {
  expect_meaning(global_cardinality(x_, {{1, 1, 2}, {4, 0, 1}}), [](const Point& p) {
    const auto ones = std::count(p.begin(), p.end(), 1);
    return ones >= 1 && ones <= 2 && std::count(p.begin(), p.end(), 4) <= 1;
  });
}

TEST_F(Global, Inverse) {
  expect_meaning(inverse({x_[0], x_[1]}, {x_[2], x_[3]}, 2), [](const Point& p) {
    return p == Point{2, 3, 2, 3} || p == Point{3, 2, 3, 2};
  });
}

TEST_F(Global, Circuits) {
  const auto permutation = [](const Point& p) { return distinct({0, p[0], p[1], p[2], p[3]}); };
  expect_added(circuit(x_, 1),
               [&](const Point& p) { return permutation(p) && cycle_length(p, 1) == 4; });
  expect_added(subcircuit(x_, 1), [&](const Point& p) {
    if (!permutation(p)) return false;
    Point moved;
    for (Value node = 1; node <= 4; ++node) {
      if (p[node - 1] != node) moved.push_back(node);
    }
    return moved.empty() || cycle_length(p, moved[0]) == std::ssize(moved);
  });
  EXPECT_REFUSED(model_.add(!circuit(x_)), "circuit can only be added on its own");
}

TEST_F(Global, Table) {
  expect_meaning(table({x_[0], x_[2]}, {{1, 2}, {3, 3}, {9, 0}}), [](const Point& p) {
    return (p[0] == 1 && p[2] == 2) || (p[0] == 3 && p[2] == 3);
  });
}

TEST_F(Global, Regular) {
  expect_added(regular(x_, {{0, 1, 0}, {0, 2, 1}, {1, 3, 1}}, 0, {1}), [](const Point& p) {
    return std::is_sorted(p.begin(), p.end()) && p[0] >= 1 && p[3] <= 3 &&
           std::count(p.begin(), p.end(), 2) == 1;
  });
}

TEST_F(Global, Lex) {
  const Exprs left{x_[0], x_[1]};
  expect_meaning(lex_less(left, {x_[2], x_[3]}), [](const Point& p) {
    return Point{p[0], p[1]} < Point{p[2], p[3]};
  });
  expect_meaning(lex_less_equal(left, {x_[2], x_[3]}), [](const Point& p) {
    return Point{p[0], p[1]} <= Point{p[2], p[3]};
  });
  expect_meaning(lex_less_equal(left, {x_[2]}), [](const Point& p) { return p[0] < p[2]; });
  expect_meaning(lex_less({x_[2]}, left), [](const Point& p) { return p[2] <= p[0]; });
}

TEST_F(Global, Cumulative) {
  expect_meaning(
      cumulative({x_[0], x_[1], 2}, {2, x_[2] - 1, 1}, {1, 2, x_[3]}, 3), [](const Point& p) {
        for (Value t = 0; t < 9; ++t) {
          const Value load = (p[0] <= t && t < p[0] + 2) + 2 * (p[1] <= t && t < p[1] + p[2] - 1);
          if (load + (t == 2 ? p[3] : 0) > 3) return false;
        }
        return p[2] >= 1;
      });
}

TEST_F(Global, Disjunctive) {
  for (bool strict : {false, true}) {
    expect_meaning(disjunctive({x_[0], x_[1]}, {x_[2] - 1, x_[3]}, strict), [=](const Point& p) {
      const bool instant = p[2] == 1 || p[3] == 0;
      return p[2] >= 1 && (p[0] + p[2] - 1 <= p[1] || p[1] + p[3] <= p[0] || (instant && !strict));
    });
  }
}

TEST_F(Global, EmptyListsHold) {
  const Exprs none;
  expect_added(all_different(none) && circuit(none) && inverse(none, none) && all_of(none) &&
                   !any_of(none) && sum(none) == 0 && cumulative(none, none, none, 0) &&
                   disjunctive(none, none) && dynamic_all_different(none, none) &&
                   symmetric_all_different(none, SelfPairs::forbidden) && !table(none, {}) &&
                   weighted_all_different(none, std::vector<Point>(), 0) && !parity(none),
               [](const Point&) { return true; });
}

TEST_F(Global, MalformedOnesAreRefused) {
  const std::vector<std::vector<Choice>> twice{{{1, 5}, {1, 6}}};
  EXPECT_REFUSED(dynamic_all_different(x_, {true}), "dynamic_all_different: the lists differ");
  EXPECT_REFUSED(inverse(x_, {1}), "differ in length");
  EXPECT_REFUSED(cumulative(x_, x_, {1}, 1), "differ in length");
  EXPECT_REFUSED(disjunctive(x_, {1}), "differ in length");
  EXPECT_REFUSED(weighted_sum(x_, {1}), "differ in length");
  EXPECT_REFUSED(weighted_all_different(x_, std::vector<Point>{{1}}, 0), "differ in length");
  EXPECT_REFUSED(weighted_all_different({x_[0]}, twice, 0), "a value twice");
  EXPECT_REFUSED(weighted_all_different({x_[0]}, std::vector<Point>{{kMinValue}}, 0), "2^55");
  EXPECT_REFUSED(table(x_, {{1, 2, 3, 4}, {1}}), "tuple 1 has length 1, not 4");
  EXPECT_REFUSED(minimum({}), "minimum: the list is empty");
  EXPECT_REFUSED(element({}, 0), "empty");
  EXPECT_REFUSED(circuit(x_, kMinValue), "overflow");
}

}  // namespace
}  // namespace alldiff::test
