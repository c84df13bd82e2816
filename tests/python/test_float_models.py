"""Floats in models, against exact arithmetic."""

import itertools
import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

import alldiff

RELATIONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]
fractions = st.builds(Fraction, st.integers(-9, 9), st.sampled_from([1, 3, 7, 10, 100]))


@given(st.lists(fractions, min_size=5, max_size=5), st.sampled_from(RELATIONS), st.integers(-2, 2))
def test_a_comparison_is_exact_even_at_a_tie(numbers, relation, tied):
    a, b, *table = numbers
    limit = a * tied + b + table[0]
    model = alldiff.Model()
    x, y, holds = model.int_var(-2, 2), model.int_var(0, 3), model.bool_var()
    total = float(a) * x + alldiff.element([*map(float, table)], y) + float(b)
    model += holds == relation(total, float(limit))
    expected = [
        [u, v, v < 3 and relation(a * u + table[v] + b, limit)]
        for u, v in itertools.product(range(-2, 3), range(4))
    ]
    assert sorted(each[[x, y, holds]] for each in model.solutions()) == expected


def test_irrational_weights_tie_where_they_should():
    model = alldiff.Model()
    x, y, z = model.int_vars(3, 0, 9)
    model += 2**0.5 * x + 8**0.5 * y == 18**0.5 * z
    assert model.count() == sum(x + 2 * y == 3 * z for x, y, z in np.ndindex(10, 10, 10))


@pytest.mark.parametrize("decimals", [2, 16])
@pytest.mark.parametrize("maximize", [False, True])
def test_an_assignment_agrees_with_scipy(decimals, maximize):
    costs = np.random.default_rng(2).random((6, 6)).round(decimals)
    best = costs[optimize.linear_sum_assignment(costs, maximize)].sum()
    model = alldiff.Model()
    slot = model.int_vars(6, 0, 5)
    model += alldiff.all_different(slot)
    total = alldiff.element(costs, (np.arange(6), slot)).sum()
    (model.maximize if maximize else model.minimize)(total)
    result = pickle.loads(pickle.dumps(model)).solve()
    assert result.objective == result.bound == pytest.approx(best, abs=1e-10)
    assert model.solve()[total] == pytest.approx(best, abs=1e-13)
    assert not model.solve(better_than=result.objective)
    assert model.solve(better_than=best + (-1e-9 if maximize else 1e-9))


def test_an_entry_that_is_not_finite_cannot_be_chosen():
    model = alldiff.Model()
    x = model.int_var(0, 3)
    cost = alldiff.element([2.5, np.inf, 1.5, np.nan], x)
    assert [bool(solution[cost <= 9.0]) for solution in model.solutions()].count(True) == 2
    model.minimize(cost)
    assert (model.solve().objective, model.count()) == (1.5, 2)


def test_decimals_of_every_type_add_up_exactly():
    model = alldiff.Model()
    x = model.int_vars(3, 0, 1)
    total = alldiff.weighted_sum(x, [np.float32(0.1), Decimal("0.2"), Fraction(2, 5)]) * x[0]
    model += x.sum() / 3 < 1, x[2] <= x[1], x * 0.5 <= float("inf")
    model.maximize(total)
    result = model.solve()
    assert result.objective == result[total] == 0.3
    assert result[x / 2].tolist() == [0.5, 0.5, 0]
    model.maximize(x.sum())
    assert repr(model.solve().objective) == "2"


def test_long_and_shared_sums_stay_linear():
    model = alldiff.Model()
    x = model.int_var(0, 9)
    mean = x / 1
    for _ in range(5000):
        mean = 0.5 * mean + 0.5 * mean
    model += mean < 3.5
    assert model.count() == 4


def test_flatzinc_floats(tmp_path):
    (tmp_path / "m.fzn").write_text(
        "var 1..2: i; var float: f :: output_var;"
        "constraint array_float_element(i, [0.75, 0.1], f); solve minimize f;"
    )
    result = alldiff.Model.from_flatzinc(tmp_path / "m.fzn").solve()
    assert (result.objective, result["f"]) == (0.1, 0.1)


def count_of(constraint):
    model = alldiff.Model()
    model += constraint(*model.int_vars(2, 0, 5))
    return model.count()


def test_numbers_far_apart_in_size_do_not_widen_a_tie():
    assert count_of(lambda x, y: 0.5 * x + np.cos(np.pi / 2) * (y + 1) <= 1.2) == 18
    assert count_of(lambda x, y: 2**0.5 * x <= 1e12 * y + 2.7) == 32
    assert count_of(lambda x, y: 0.5 * x <= 1e15 * y + 1) == 33
    assert count_of(lambda x, y: x < 1e30) == 36


def test_a_penalty_never_drowns_the_costs():
    def best(penalty):
        model = alldiff.Model()
        x = model.int_var(0, 2)
        model.minimize(alldiff.element([penalty, 2**0.5 + 1e-4, 2**0.5], x))
        return model.solve().objective

    assert best(1e9) == pytest.approx(2**0.5, abs=1e-5)
    with pytest.raises(alldiff.Error, match="differ too much in size"):
        best(1e30)


def test_a_sum_that_cannot_be_scaled_still_has_a_value():
    model = alldiff.Model()
    x = model.int_var(1, 1)
    assert model.solve()[1e30 * x + 1.5] == 1e30


@pytest.mark.parametrize("kind", [int, float])
def test_a_masked_entry_cannot_be_chosen(kind):
    costs = np.ma.masked_array([[0, 5], [5, 1]], [[True, False], [False, False]], kind)
    model = alldiff.Model()
    x = model.int_vars(2, 0, 1)
    for cost, least in (
        (alldiff.element(costs, (np.arange(2), x)).sum(), 6),
        (alldiff.element(costs, (x[0], x[1])), 1),
        (alldiff.element(costs[0], x[0]), 5),
        (alldiff.element([None, kind(5)], x[0]), 5),
    ):
        model.minimize(cost)
        assert repr(model.solve().objective) == repr(kind(least))


@pytest.mark.parametrize(
    "total",
    [
        lambda x, weights: (x * weights).sum(),
        lambda x, weights: weights @ x,
        lambda x, weights: (weights[0] * x).sum() + 0.1 * x[1],
        lambda x, weights: alldiff.weighted_sum(x, pd.Series(weights)),
        lambda x, weights: alldiff.weighted_sum(x, pd.DataFrame([weights])),
        lambda x, weights: alldiff.element(pd.DataFrame([weights]), (0, x[0])) + 0.1 * x[1],
    ],
)
def test_narrow_floats_are_the_decimals_that_they_print_as(total):
    model = alldiff.Model()
    x = model.int_vars(2, 0, 1)
    model += total(x, np.array([0.1, 0.2], np.float32)) == 0.3
    assert [each[x].tolist() for each in model.solutions()] == [[1, 1]]


def test_booleans_select_beside_a_variable_index():
    model = alldiff.Model()
    j = model.int_var(1, 1)
    column = alldiff.element(np.arange(6).reshape(3, 2), ([True, False, True], j))
    assert model.solve()[column].tolist() == [1, 5]


def test_a_small_irrational_weight_ties_at_a_large_value():
    model = alldiff.Model()
    x, y = model.int_var(0, 10**6), model.int_var(0, 1)
    model += 2**0.5 * 1e-6 * x + 3 * y == 2**0.5 + 3
    assert model.count() == 1
