"""Every native global, posted, negated, reified and half-reified, against its meaning in Python.

The variables range beyond every alphabet and index set.
"""

import itertools
import json

import pytest
from driver import solutions

VALUES = range(-1, 4)
NODES = range(3)
COSTS = [[1, 0, 2], [0, 2, 1], [2, 1, 1]]


def distinct(x):
    return len(set(x)) == len(x)


def is_permutation(x):
    return sorted(x) == [*NODES]


def is_involution(x):
    return is_permutation(x) and all(x[x[i]] == i for i in NODES)


def accepts(x, steps, accepting):
    state = 1
    for symbol in x:
        state = steps.get((state, symbol))
    return state in accepting


def load(x, durations, demands):
    tasks = [*zip(x, durations, demands, strict=True)]
    return max(sum(r for s, d, r in tasks if s <= t < s + d) for t in range(-1, 8))


def apart(x, durations):
    pairs = itertools.combinations(zip(x, durations, strict=True), 2)
    return all(s + d <= t or t + e <= s for (s, d), (t, e) in pairs)


MEANINGS = {
    "all_different(x)": distinct,
    "alldifferent_except(x, {0, 3})": lambda x: distinct([v for v in x if v not in (0, 3)]),
    "circuit(x)": lambda x: x in ((1, 2, 0), (2, 0, 1)),
    "subcircuit(x)": is_permutation,  # of three nodes
    "subcircuit(array1d(0..3, [x[0], x[1], x[2], 2]))": lambda x: (
        x in ((0, 1, 3), (3, 1, 0), (0, 3, 1), (1, 3, 0), (3, 0, 1))
    ),
    "inverse(x, array1d(0..2, [x[2], x[0], x[1]]))": lambda x: (
        is_permutation(x) and all((x[2], x[0], x[1])[x[i]] == i for i in NODES)
    ),
    "count(x, 1, x[0])": lambda x: x.count(1) == x[0],
    "nvalue(x[0], x)": lambda x: len(set(x)) == x[0],
    "nvalue(x[0], [x[0], 40 * x[1], 40 * x[2]])": lambda x: (
        len({x[0], 40 * x[1], 40 * x[2]}) == x[0]
    ),
    "global_cardinality(x, [1, 2], [x[0], 1])": lambda x: (x.count(1), x.count(2)) == (x[0], 1),
    "global_cardinality(x, [2, 2], [x[0], 2])": lambda x: x.count(2) == x[0] == 2,
    "global_cardinality_closed(x, [1, 2], [x[0], 2])": lambda x: x == (1, 2, 2),
    "global_cardinality(x, [0, 9], [1, 0], [2, 1])": lambda x: 1 <= x.count(0) <= 2,
    "global_cardinality_closed(x, [0, 3, 0], [2, 0, 2], [3, 1, 2])": lambda x: (
        sorted(x) == [0, 0, 3]
    ),
    "table(x, array2d(1..2, 0..2, [0, 1, 3, 9, 1, 1]))": lambda x: x == (0, 1, 3),
    "table([x[0] > 0, x[1] > 0], [| true, false |])": lambda x: x[0] > 0 >= x[1],
    "regular(x, 2, 2, [| 1, 2 | 0, 1 |], 1, {1})": lambda x: accepts(
        x, {(1, 1): 1, (1, 2): 2, (2, 2): 1}, {1}
    ),
    "regular(x, 2, -1..0, array2d(1..2, -1..0, [2, 1, 2, 0]), 1, {2})": lambda x: accepts(
        x, {(1, -1): 2, (1, 0): 1, (2, -1): 2}, {2}
    ),
    "lex_less([x[0], x[1]], [x[2], 1, 0])": lambda x: x[:2] < (x[2], 1, 0),
    "lex_lesseq([x[0], x[1]], [x[2], 1])": lambda x: x[:2] <= (x[2], 1),
    "lex_less([x[0] > 0, x[1] > 0], [x[2] > 0, true])": lambda x: (
        (x[0] > 0, x[1] > 0) < (x[2] > 0, True)
    ),
    "cumulative([x[0], x[1], 1], [2, abs(x[2]), 2], [1, 3, 1], 2)": lambda x: (
        load((x[0], x[1], 1), (2, abs(x[2]), 2), (1, 3, 1)) <= 2
    ),
    "disjunctive([x[0], x[1]], [2, x[2]])": lambda x: (
        x[2] == 0 or (x[2] > 0 and apart(x[:2], (2, x[2])))
    ),
    "disjunctive_strict([x[0], x[1]], [2, x[2]])": lambda x: x[2] >= 0 and apart(x[:2], (2, x[2])),
    "pairing(array1d(0..1, [x[0], x[1]]))": lambda x: x[:2] == (1, 0),
    "dynamic_all_different([x[0], x[1]], [true, x[2] > 0])": lambda x: x[2] <= 0 or x[0] != x[1],
    f"weighted_all_different(x, array2d(0..2, 0..2, {sum(COSTS, [])}), 3)": lambda x: (
        is_permutation(x) and sum(COSTS[i][x[i]] for i in NODES) == 3
    ),
}

CONTEXTS = {
    "{}": lambda holds, b: holds,
    "not {}": lambda holds, b: not holds,
    "b <-> {}": lambda holds, b: holds == b,
    "b -> {}": lambda holds, b: holds or not b,
}


def found(folder, constraint):
    model = 'include "alldiff.mzn"; array [0..2] of var -1..3: x; var bool: b;'
    shown = solutions(folder, f"{model} constraint {constraint};", "--output-mode", "json")
    return sorted((tuple(each["x"]), each["b"]) for each in map(json.loads, shown))


@pytest.mark.parametrize("constraint", MEANINGS)
def test_a_global_means_the_same_in_every_context(tmp_path, constraint):
    truth = {x: MEANINGS[constraint](x) for x in itertools.product(VALUES, repeat=3)}
    assert any(truth.values())
    for context, allows in CONTEXTS.items():
        expected = [(x, b) for x in truth for b in (False, True) if allows(truth[x], b)]
        assert found(tmp_path, context.format(constraint)) == expected, context


def test_symmetric_all_different_follows_the_standard_library(tmp_path):
    # Posted, its values must be indices. Reified, the library lets any others through.
    def is_symmetric(x):
        return distinct(x) and all(x[x[i]] == i for i in NODES if x[i] in NODES)

    triples = [*itertools.product(VALUES, repeat=3)]
    posted = found(tmp_path, "b /\\ symmetric_all_different(x)")
    assert posted == [(x, True) for x in triples if is_involution(x)]
    reified = found(tmp_path, "b <-> symmetric_all_different(x)")
    assert reified == [(x, is_symmetric(x)) for x in triples]
