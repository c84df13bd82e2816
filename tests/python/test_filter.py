import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import ROOT, SPEAKERS
from scipy import sparse

import alldiff
from alldiff import Domain

NARROWED = [{6}, {3, 4}, {5}, {2}, {3, 4}, {1}]
MARKS = np.array([[slot in window for slot in range(7)] for window in SPEAKERS.values()])
NARROWED_MARKS = np.array([[slot in left for slot in range(7)] for left in NARROWED])

labels = st.sampled_from([0, 1, -7, 2**63 - 1, "a", "b", (1, 2), 2.5])


@given(st.dictionaries(labels, st.sets(labels, max_size=4), max_size=5))
def test_domain_level_keeps_exactly_the_values_of_solutions(domains):
    solutions = [s for s in itertools.product(*domains.values()) if len(set(s)) == len(s)]
    if solutions:
        used = map(set, zip(*solutions, strict=True))
        assert alldiff.filter(domains) == dict(zip(domains, used, strict=True))
        return
    with pytest.raises(alldiff.NoSolution) as failure:
        alldiff.filter(domains)
    values = set().union(*(domains[name] for name in failure.value.people))
    assert failure.value.slots == values
    assert len(values) == len(failure.value.people) - 1


def test_each_level_and_algorithm_has_its_fixpoint():
    domains = [[1, 2], [1, 2], [5, 7], [5, 7], range(1, 9), range(9)]
    expected = {
        ("value", "decomposition"): [Domain(range(1, 9)), Domain(range(9))],
        ("bounds", "mehlhorn_thiel"): [Domain(range(3, 9)), Domain(range(9))],
        ("range", "leconte"): [Domain(range(3, 9)), Domain(0, range(3, 9))],
        ("domain", "regin"): [{3, 4, 6, 8}, {0, 3, 4, 6, 8}],
    }
    for (level, algorithm), last_two in expected.items():
        assert alldiff.filter(domains, level)[4:] == last_two
        assert alldiff.filter(domains, algorithm=algorithm)[4:] == last_two
    assert alldiff.filter([[1, 2], [1, 2], [1, 3]], algorithm="relational", m=3)[2] == {3}


def test_wide_ranges_are_never_listed():
    wide = alldiff.filter([range(10**18), 5, range(6, 4, -1)])[0]
    assert wide == Domain(range(5), range(7, 10**18))
    assert 10**17 in wide and 6 not in wide and wide.size == 10**18 - 2
    assert alldiff.filter([wide, 0])[0].runs[0] == (1, 4)


def test_labels_count_in_sorted_order():
    assert alldiff.filter([["c", "a", "b"], ["b", "a"], ["a", "b"]], "bounds")[0] == {"c"}


def test_matrices_answer_in_kind():
    assert (alldiff.filter(MARKS) == NARROWED_MARKS).all()
    assert (alldiff.filter(np.where(MARKS, 0.0, np.inf)) == NARROWED_MARKS).all()
    for kind in (sparse.csr_array, sparse.coo_matrix, sparse.csc_array):
        answer = alldiff.filter(kind(MARKS))
        assert type(answer) is kind and (answer.toarray() == NARROWED_MARKS).all()
    frame = pd.DataFrame(MARKS, list(SPEAKERS), list("abcdefg"))
    assert alldiff.filter(frame).equals(pd.DataFrame(NARROWED_MARKS, frame.index, frame.columns))


def test_windows_and_series_answer_in_kind():
    expected = dict(zip(SPEAKERS, NARROWED, strict=True))
    assert alldiff.filter(pd.read_csv(ROOT / "examples/speakers.csv")).to_dict() == expected
    assert alldiff.filter(pd.Series(SPEAKERS)).to_dict() == expected
    steps = np.arange(100_000)
    narrowed = alldiff.filter(alldiff.windows(0 * steps, steps), "bounds")
    assert (narrowed.earliest == steps).all() and (narrowed.latest == steps).all()
    assert narrowed[-1] == {99_999}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: alldiff.filter([[1]], "strong"), "unknown level 'strong'"),
        (lambda: alldiff.filter([[1]], algorithm="magic"), "unknown algorithm"),
        (lambda: alldiff.filter([[1]], "value", algorithm="puget"), "does not filter at"),
        (lambda: alldiff.filter([[2**63]]), "overflow"),
        (lambda: alldiff.filter([range(0, 10**18, 2)]), "would have to be listed"),
        (lambda: alldiff.filter([range(10**18), ["a"]]), "would have to be listed"),
        (lambda: alldiff.filter(np.eye(2, dtype=int)), "for marks pass Booleans"),
        (lambda: alldiff.filter(np.zeros((1, 1, 1), bool)), "must be a matrix"),
        (lambda: alldiff.filter(alldiff.Domains([0, 5], [1], [1])), "do not fit together"),
        (lambda: alldiff.filter(alldiff.windows([2], [1])), "outnumber their 0 values"),
        (lambda: alldiff.filter(pd.DataFrame({"a": ["x"], "b": ["y"]})), "a DataFrame must"),
        (lambda: alldiff.windows([1.5], [2]), "must be integers"),
        (lambda: alldiff.windows([1, 2], [2]), "same length"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(alldiff.Error, match=words):
        call()
