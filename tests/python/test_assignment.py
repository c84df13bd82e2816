import html
import itertools
import pickle
from decimal import Decimal
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import ROOT, SPEAKERS, TIMETABLES
from scipy import optimize, sparse

import alldiff

CLASH = {"Ann": ["Mon", "Tue"], "Bo": ["Mon"], "Cy": ["Tue"], "Di": ["Wed", "Thu"]}

rows_of_costs = st.dictionaries(st.sampled_from("wxyz"), st.integers(-9, 9), max_size=4)


@given(st.lists(rows_of_costs, min_size=1, max_size=5), st.integers(1, 2), st.booleans())
def test_the_best_total_is_that_of_brute_force(rows, capacity, maximize):
    def total(slots):
        return sum(row[slot] for row, slot in zip(rows, slots, strict=True))

    valid = [s for s in itertools.product(*rows) if max(map(s.count, s)) <= capacity]
    rules = {"capacity": capacity, "maximize": maximize, "minimize": not maximize}
    if not valid:
        with pytest.raises(alldiff.NoSolution):
            alldiff.assign(rows, **rules)
        return
    slots, reported = alldiff.assign(rows, return_total=True, **rules)
    assert tuple(slots) in valid
    assert reported == total(slots) == (max if maximize else min)(map(total, valid))


def test_the_speakers_in_every_form():
    assert list(alldiff.assign(SPEAKERS).values()) in TIMETABLES
    assert alldiff.assign(list(SPEAKERS.values())) in TIMETABLES
    timetable = alldiff.assign(pd.read_csv(ROOT / "examples/speakers.csv"))
    assert timetable.tolist() in TIMETABLES and timetable.index.tolist() == list(SPEAKERS)
    earliest, latest = np.array([(w[0], w[-1]) for w in SPEAKERS.values()]).T
    assert alldiff.assign(alldiff.windows(earliest, latest)).tolist() in TIMETABLES
    assert {alldiff.assign(SPEAKERS, seed=seed)["Maarten"] for seed in range(20)} == {3, 4}


def test_float_costs_agree_with_scipy():
    costs = np.random.default_rng(1).random((40, 50))
    rows, columns = optimize.linear_sum_assignment(costs)
    for form in (costs, sparse.csr_array(costs), pd.DataFrame(costs), costs.tolist()):
        slots, total = alldiff.assign(form, minimize=True, return_total=True)
        assert list(slots) == list(columns)
        assert total == pytest.approx(costs[rows, columns].sum(), abs=1e-9)


@given(
    st.lists(
        st.lists(st.none() | st.integers(-9, 9), min_size=3, max_size=3), min_size=1, max_size=4
    ),
    st.sampled_from(["minimize", "maximize"]),
)
def test_a_matrix_has_the_best_total_of_brute_force(rows, goal):
    choices = (
        list(map(list.__getitem__, rows, p)) for p in itertools.permutations(range(3), len(rows))
    )
    totals = [sum(costs) for costs in choices if None not in costs]
    if not totals:
        with pytest.raises(alldiff.NoSolution):
            alldiff.assign(rows, **{goal: True})
        return
    slots, total = alldiff.assign(rows, return_total=True, **{goal: True})
    assert len(set(slots)) == len(rows) and sum(map(list.__getitem__, rows, slots)) == total
    assert total == (min if goal == "minimize" else max)(totals)


def test_a_gap_in_a_series_leaves_its_integers_exact():
    answer = alldiff.assign(pd.Series({"a": [2**60 + 1], "b": []}), partial=True)
    assert answer.to_dict() == {"a": 2**60 + 1, "b": None}


def test_decimal_costs_are_exact_and_missing_ones_forbidden():
    costs = {"a": {1: 0.1, 2: None}, "b": {1: 0, 2: Decimal("0.2"), 3: float("-inf")}}
    assert alldiff.assign(costs, minimize=True, return_total=True) == ({"a": 1, "b": 2}, 0.3)
    frame = pd.DataFrame({"x": [1, 0], "y": [None, 9]}, ["a", "b"], dtype="Int64")
    assert alldiff.assign(frame, minimize=True).to_dict() == {"a": "x", "b": "y"}
    stored_zero = sparse.csr_array(([0, 5], ([0, 0], [1, 0])), shape=(1, 2))
    assert alldiff.assign(stored_zero, minimize=True).tolist() == [1]


def test_capacities_partial_answers_and_pairs():
    assert alldiff.assign(CLASH, capacity={"Mon": 2, "Wed": 0}) == {
        "Ann": "Mon",
        "Bo": "Mon",
        "Cy": "Tue",
        "Di": "Thu",
    }
    assert alldiff.assign(np.ones((2, 2), bool), capacity=[0, 2]).tolist() == [1, 1]
    assert list(alldiff.assign(CLASH, partial=True).values()).count(None) == 1
    assert alldiff.assign(np.array([[False], [True]]), partial=True).tolist() == [None, 0]
    friends = {"a": ["b", "c"], "b": ["a", "d"], "c": ["a"], "d": ["b"]}
    partners = {"a": "c", "b": "d", "c": "a", "d": "b"}
    assert alldiff.assign(friends, pairs=True) == partners
    grid = pd.DataFrame({o: {p: o in friends[p] for p in "abcd"} for o in "dcba"})
    assert alldiff.assign(grid, pairs=True).to_dict() == partners


def test_a_clash_is_explained_in_the_callers_words():
    why = alldiff.explain(CLASH)
    (clash,) = why.clashes
    assert not why.possible
    assert (clash.people, clash.slots) == (["Ann", "Bo", "Cy"], {"Mon", "Tue"})
    assert "Ann, Bo and Cy" in str(why) and clash.mends
    for person, slot in clash.mends:
        assert alldiff.explain(CLASH | {person: [*CLASH[person], slot]}).possible
    with pytest.raises(alldiff.NoSolution, match="Ann, Bo and Cy") as failure:
        alldiff.assign(CLASH)
    assert pickle.loads(pickle.dumps(failure.value)).people == clash.people


def test_a_choice_is_explained():
    blocked = alldiff.explain(SPEAKERS, "Krzysztof", 3)
    assert not blocked.possible and blocked.clashes[0].people == ["Frédéric", "Maarten"]
    dearer = alldiff.explain(np.array([[1, 2.5], [3, 1]]), 0, 1, minimize=True)
    assert (dearer.possible, dearer.extra_cost, dearer.assignment.tolist()) == (True, 3.5, [1, 0])


def test_a_picture_keeps_names_as_text(tmp_path):
    picture = alldiff.draw({"<b>&": ["x", "y"], ("t", 1): ["x"]}, title="Rooms")
    assert "<b>&" in "".join(ElementTree.fromstring(picture._repr_svg_()).itertext())
    picture.save(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert "<b>&" not in page and "<b>&" in html.unescape(page)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: alldiff.assign(CLASH, minimize=True), "no costs"),
        (lambda: alldiff.assign([[1]], minimize=True, maximize=True), "choose one"),
        (lambda: alldiff.assign([[1], [1, 2]], minimize=True), "differ in length"),
        (lambda: alldiff.assign([{1: 1}, [2]], minimize=True), "have no costs"),
        (lambda: alldiff.assign([{1: "1"}], minimize=True), "not a number"),
        (lambda: alldiff.assign([[1e300]], minimize=True), "out of range"),
        (lambda: alldiff.assign(CLASH, capacity=-1), "negative"),
        (lambda: alldiff.assign(CLASH, capacity={"Sun": 1}), "'Sun' is not one of the slots"),
        (lambda: alldiff.assign(CLASH, capacity=[1, 1]), "list of capacities"),
        (lambda: alldiff.assign(np.ones((2, 3), bool), pairs=True), "same people"),
        (lambda: alldiff.explain(CLASH, "Ed", "Mon"), "'Ed' is not one of the people"),
        (lambda: alldiff.draw(CLASH, layout="pie"), "unknown layout"),
        (lambda: alldiff.draw(CLASH).save("picture.png"), "must end in"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(alldiff.Error, match=words):
        call()
