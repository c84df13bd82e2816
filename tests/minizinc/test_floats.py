"""Floats that are functions of integers, against exact arithmetic in Python."""

import itertools
import json
import math
import random
from fractions import Fraction as F

import pytest
from driver import SEPARATOR, minizinc, solutions

DATA = "array [1..3] of var 1..4: x; array [1..4] of float: c = [0.1, 2.5, 1 / 3, -0.7];"
C = [None, F("0.1"), F("2.5"), F(1, 3), F("-0.7")]
TRIPLES = [*itertools.product(range(1, 5), repeat=3)]

MEANINGS = {
    "sum(x) / 3 >= 3.0": lambda x, y, z: x + y + z >= 9,
    "sum(x) / 3 > 3.0": lambda x, y, z: x + y + z > 9,
    "0.1 * x[1] + 0.2 * x[2] = 0.3 * x[3]": lambda x, y, z: x + 2 * y == 3 * z,
    "x[1] / 7 + x[2] / 3 != 17 / 21": lambda x, y, z: F(x, 7) + F(y, 3) != F(17, 21),
    "x[1] / 2 != 1.0 /\\ 0.1 * x[2] != 0.3 /\\ c[x[3]] != 0.1": lambda x, y, z: (
        x != 2 and y != 3 and z != 1
    ),
    "not (sum(x) / 3 - 2 = 0.0)": lambda x, y, z: x + y + z != 6,
    "c[x[1]] + x[2] / 10 + 1000.1 = 1000.3": lambda x, y, z: (x, y) == (1, 1),
    "c[x[1]] != 2.5 /\\ array2d(1..4, 1..1, c)[x[2], x[3]] != -0.7": lambda x, y, z: (
        x != 2 and y != 4 and z == 1
    ),
    "c[x[1]] + x[2] / 100 + 9006814.87 = 9006814.98": lambda x, y, z: (x, y) == (1, 1),
    "x[1] * 1e-12 < 2e-12": lambda x, y, z: x < 2,
    "x[1] * 0.5 <= 1e30 /\\ x[2] / 2 != 0.7 /\\ x[3] / 2 < 1.2": lambda x, y, z: z < 3,
    "3 * c[x[1]] + c[x[2]] <= 0.3": lambda x, y, z: 3 * C[x] + C[y] <= F("0.3"),
    "c[x[1] + x[2]] < 0.2": lambda x, y, z: x + y <= 4 and C[x + y] < F("0.2"),
    "max(c[x[1]], x[2] / 3) = min([1.0, c[x[3]]])": lambda x, y, z: (
        max(C[x], F(y, 3)) == min(1, C[z])
    ),
    "abs(sum(x) / 3 - 2.5) <= 0.5": lambda x, y, z: 6 <= x + y + z <= 9,
    "x[1] * c[x[2]] = 1.0": lambda x, y, z: x * C[y] == 1,
    "x[1] / x[2] >= 1.5": lambda x, y, z: 2 * x >= 3 * y,
    "[c[x[1]], x[2] / 2, 1.0, 0.0][x[3]] >= 1.0": lambda x, y, z: [C[x], F(y, 2), 1, 0][z - 1] >= 1,
    "if x[1] = 1 then 0.5 elseif x[2] < 3 then x[3] / 4 else 0.1 endif = 0.5": lambda x, y, z: (
        x == 1 or (y < 3 and z == 2)
    ),
    "sum(x) / 4 in 1.0..1.5": lambda x, y, z: 4 <= x + y + z <= 6,
    "sqrt(2) * x[1] + sqrt(8) * x[2] = sqrt(18) * x[3]": lambda x, y, z: x + 2 * y == 3 * z,
    "sqrt(x[1]) + sqrt(x[2]) < sqrt(8)": lambda x, y, z: x * y < 4,
}


def shown(folder, model):
    return [*map(json.loads, solutions(folder, DATA + model, "--output-mode", "json"))]


@pytest.mark.parametrize("constraint", MEANINGS)
def test_a_comparison_is_exact(tmp_path, constraint):
    truth = [(x, MEANINGS[constraint](*x)) for x in TRIPLES]
    assert len({holds for _, holds in truth}) == 2
    posted = shown(tmp_path, f"constraint {constraint};")
    assert sorted(tuple(each["x"]) for each in posted) == [x for x, holds in truth if holds]
    reified = shown(tmp_path, f"var bool: b; constraint b <-> ({constraint});")
    assert sorted((tuple(each["x"]), each["b"]) for each in reified) == truth


def test_floats_are_shown_and_keep_to_their_domains(tmp_path):
    model = "var 0.0..1.0: f; array [1..2] of var float: g; constraint 2 * f = c[x[1]] + x[2] / 2;"
    model += "constraint g[1] = f - 1000.1 /\\ g[2] = int2float(x[3]);"
    expected = {x: f for x in TRIPLES if 0 <= (f := (C[x[0]] + F(x[1], 2)) / 2) <= 1}
    found = shown(tmp_path, model)
    assert len(found) == len(expected)
    for each in found:
        f = expected[tuple(each["x"])]
        exact = [float(f), float(f - F("1000.1")), each["x"][2]]
        assert [each["f"], *each["g"]] == pytest.approx(exact, rel=1e-14)


@pytest.mark.parametrize("goal", ["minimize", "maximize"])
@pytest.mark.parametrize("rounded", [False, True])
def test_the_best_assignment_is_that_of_brute_force(tmp_path, goal, rounded):
    draw = random.Random(1).randrange
    costs = [math.sqrt(draw(999)) if rounded else draw(-999, 999) / 100 for _ in range(25)]
    model = f"array [1..5, 1..5] of float: c = array2d(1..5, 1..5, {costs});"
    model += "array [1..5] of var 1..5: x; constraint all_different(x);"
    done = minizinc(tmp_path, f"{model} solve {goal} sum (i in 1..5) (c[i, x[i]]);", "-s")
    totals = [sum(costs[5 * i + p[i]] for i in range(5)) for p in itertools.permutations(range(5))]
    assert SEPARATOR + "==========" in done.stdout
    reported = float(done.stdout.split("objective=")[1].split()[0])
    assert reported == pytest.approx((min if goal == "minimize" else max)(totals), abs=1e-8)
    assert ("floats are rounded" in done.stderr) == rounded


@pytest.mark.parametrize(
    ("model", "name"),
    [
        ("var 0.0..1.0: rate; var 1..3: n; solve maximize 2 * rate + n;", "'rate'"),
        ("array [1..2] of var 0.0..1.0: r; var 0..1: n; constraint r[1] = n / 2;", "'r[2]'"),
    ],
)
def test_a_free_float_is_refused_by_name(tmp_path, model, name):
    done = minizinc(tmp_path, model)
    assert "=====ERROR=====" in done.stdout
    assert f"the float variable {name} is free" in done.stderr


def test_costs_that_a_penalty_would_drown_are_refused(tmp_path):
    done = minizinc(tmp_path, "var 1..3: x; solve minimize [1e30, 2.5, 1.5][x];")
    assert "the floats 2.5 and 1e+30 differ too much in size" in done.stderr
