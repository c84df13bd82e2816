"""Side rules in the caller's labels. Their meaning is checked by brute force in tests/rules."""

import itertools
import random

import numpy as np
import pandas as pd
import pytest

import alldiff

CLUBS = {"Ann": {"Clay": 1, "Drums": 2}, "Bob": {"Clay": 1, "Drums": 3}, "Cy": {"Clay": 1}}


def test_each_keyword_reaches_its_rule():
    def ranked(**rules):
        return "".join(club[0] for club in alldiff.assign(CLUBS, minimize=True, **rules).values())

    assert ranked(capacity=3) == "CCC"
    assert ranked(capacity=3, minimum=1) == ranked(capacity=3, balance=True) == "DCC"
    assert ranked(capacity=3, minimum={"Drums": 2}) == ranked(minimum={"Drums": 2}) == "DDC"
    assert ranked(balance=True) == "DCC"
    assert ranked(capacity=3, minimum={"Drums": 2}, allow_closing=True) == "CCC"
    assert ranked(capacity=3, limits={"Studio": (["Clay"], 1)}) == "DDC"
    assert ranked(capacity=3, apart=[("Bob", "Cy")]) == "CDC"
    assert ranked(capacity=2, together=[("Ann", "Bob")]) == "DDC"
    assert ranked(capacity=3, pins={"Bob": "Drums"}) == "CDC"
    assert ranked(capacity=3, previous={"Ann": "Drums", "Gone": "Clay", "Cy": "Judo"}) == "DCC"


@pytest.mark.parametrize(
    ("rule", "given"),
    [
        ("together", ("Ann", "Bob")),
        ("pins", [("Ann", "Clay")]),
        ("limits", {"Studio": 2}),
        ("limits", [("Clay", 2)]),
        ("wanted", "2"),
        ("wanted", (1, 2, 3)),
        ("rounds", [["Clay"], ["Drums"]]),
        ("speakers", {"Li": "Ann"}),
        ("times", {"Clay": "9:00"}),
    ],
)
def test_a_misshapen_rule_is_shown_its_form(rule, given):
    with pytest.raises(alldiff.Error, match=f"{rule} takes .* such as"):
        alldiff.assign(CLUBS, **{rule: given})


def test_fair_anywhere_and_gifts():
    ranks = {"A": {1: 1, 2: 2}, "B": {2: 1, 3: 2}, "C": {3: 1, 1: 3, 4: 9}, "D": {1: 1, 4: 2}}
    assert alldiff.assign(ranks, fair=True) == {"A": 1, "B": 2, "C": 3, "D": 4}
    assert alldiff.assign({"A": ["x", "y"], "B": [], "C": ["x", "z"]}, anywhere=True)["B"]
    draws = {tuple(alldiff.assign([*"abcd"], one_loop=True, seed=n).values()) for n in range(99)}
    assert len(draws) == 6


def test_several_slots_come_as_lists_in_the_callers_form():
    grid = pd.DataFrame([[True, True, False], [False, True, True]], ["A", "B"], ["Mo", "Tu", "We"])
    assert alldiff.assign(grid, wanted={"A": 2}).to_dict() == {"A": ["Mo", "Tu"], "B": ["We"]}
    rounds = {"am": [0], "pm": [1, 2]}
    assert alldiff.assign(np.array([[1, 5, 2]]), minimize=True, rounds=rounds) == [[0, 2]]


def test_times():
    times = {"9A": (9, 10, "A"), "9B": (9, 10, "B"), "10A": (10, 11, "A")}
    talks = {"T1": ["9A", "10A"], "T2": ["9B"]}
    assert alldiff.assign(talks, times=times, speakers={"S": ["T1", "T2"]})["T1"] == "10A"
    assert alldiff.assign([range(3), range(2)], durations=2) == [2, 0]
    with pytest.raises(alldiff.Error, match="durations need times"):
        alldiff.assign(talks, durations=2)


def test_a_clash_names_its_people_and_rules():
    options, rules = {"P1": ["Clay"], "P2": ["Clay"]}, {"capacity": 2, "apart": [("P1", "P2")]}
    with pytest.raises(alldiff.NoSolution, match="must be apart, and both can only take Clay"):
        alldiff.assign(options, **rules)
    clash = alldiff.explain(options, **rules).clashes[0]
    assert (clash.people, clash.rules) == (["P1", "P2"], ["apart", "place", "place"])
    choice = alldiff.explain(CLUBS, "Ann", "Clay", capacity=3, apart=[("Ann", "Cy")])
    assert not choice.possible
    assert "Could also have" in alldiff.draw(CLUBS, capacity=3, apart=[("Ann", "Cy")]).html()
    with pytest.raises(alldiff.Error, match="apart: 'Di' is not one of the people"):
        alldiff.assign(CLUBS, apart=[("Ann", "Di")])
    with pytest.raises(alldiff.Error, match="time limit"):
        alldiff.assign(CLUBS, capacity=3, balance=True, time_limit=0)


def test_combinations_agree_with_brute_force():
    for seed in range(60):
        draw = random.Random(seed)
        costs = [[draw.randint(1, 9) for _ in range(3)] for _ in range(5)]
        a, b, c = draw.sample(range(5), 3)
        totals = [
            sum(row[slot] for row, slot in zip(costs, plan, strict=True))
            for plan in itertools.product(range(3), repeat=5)
            if plan[a] != plan[b] == plan[c] and all(plan.count(s) in (0, 2, 3) for s in range(3))
        ]
        rules = {"minimum": 2, "allow_closing": True, "apart": [(a, b)], "together": [(b, c)]}
        found = alldiff.assign(costs, minimize=True, capacity=3, return_total=True, **rules)
        assert found[1] == min(totals)


def test_assumptions_hold_for_one_call_and_give_a_minimal_core():
    model = alldiff.Model()
    x, y, z = model.int_vars(3, 0, 5)
    model += alldiff.all_different([x, y, z])
    result = model.solve(assumptions=[x < y, z == 4, y < 2, x > 0])
    assert (result.status, result.core) == (alldiff.Status.UNSATISFIABLE, (0, 2, 3))
    assert result.core_is_minimal
    assert model.solve(assumptions=[x + y == 9, x > y])[x] == 5
    assert model.solve(assumptions=[x == 0])[x] == 0
