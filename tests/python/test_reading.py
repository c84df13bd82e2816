"""Gaps, names and number types in the data of NumPy, pandas and SciPy."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import alldiff

GAPS = [None, float("nan"), np.float32("nan"), pd.NA, pd.NaT, np.ma.masked]


@pytest.mark.parametrize("gap", GAPS, ids=repr)
def test_a_gap_is_neither_a_slot_nor_a_cost(gap):
    assert alldiff.filter({"a": ["x", gap], "b": ["x", "y", gap]}) == {"a": {"x"}, "b": {"y"}}
    assert alldiff.assign({"a": gap, "b": [1, gap]}, partial=True) == {"a": None, "b": 1}
    with pytest.raises(alldiff.NoSolution):
        alldiff.assign([[1, gap], [gap, 1]])
    assert alldiff.assign([[gap, 5], [9, 1]], minimize=True, return_total=True) == ([1, 0], 14)
    assert alldiff.assign([{0: gap, 1: 5}], minimize=True) == [1]


def test_a_first_column_with_a_blank_is_not_taken_for_names():
    marks = pd.DataFrame({"Mon": [True, None], "Tue": [True, True], "Wed": [np.nan, np.nan]})
    assert alldiff.assign(marks).to_dict() == {0: "Mon", 1: "Tue"}
    for blank in (None, "", pd.NA):
        costs = pd.DataFrame({"Mon": pd.Series([blank, 1], dtype=object), "Tue": [5, 0]})
        slots, total = alldiff.assign(costs, minimize=True, return_total=True)
        assert (slots.tolist(), total) == (["Tue", "Mon"], 6)
    ends = pd.DataFrame({"earliest": [1, 1], "latest": [2, 1]}, dtype=object)
    assert alldiff.assign(ends).to_dict() == {0: 2, 1: 1}
    with pytest.raises(alldiff.Error, match="'Mon', holds text but is blank in row 1"):
        alldiff.assign(pd.DataFrame({"Mon": ["x", None], "Tue": [True, True]}))


@pytest.mark.parametrize("rows", [[0, 1, 2, 3], [0, 1, 3], [3, 0, 1]])
@pytest.mark.parametrize("kind", [object, "string", "category"])
def test_names_survive_filtering_and_sorting(rows, kind):
    names = {"name": pd.Series([*"abcd"], dtype=kind)}
    expected = {"abcd"[row]: row for row in rows}
    ends = pd.DataFrame(names | {"earliest": range(4), "latest": range(4)})
    grid = pd.DataFrame(names | dict(enumerate(np.eye(4, dtype=bool))))
    for frame in (ends, grid):
        assert alldiff.assign(frame.iloc[rows]).to_dict() == expected


@pytest.mark.parametrize("form", [np.array, pd.DataFrame, sparse.csr_array, np.ndarray.tolist])
def test_unsigned_costs_never_wrap(form):
    assert [*alldiff.assign(form(np.array([[7, 1]], np.uint64)), minimize=True)] == [1]
    with pytest.raises(alldiff.Error):
        alldiff.assign(form(np.array([[2**64 - 1, 1]], np.uint64)), minimize=True)


def test_unsigned_columns_never_wrap_beside_others():
    frame = pd.DataFrame({"x": pd.array([2**64 - 1], "UInt64"), "y": [1]})
    with pytest.raises(alldiff.Error, match="column 'x'.*64 bits"):
        alldiff.assign(frame, minimize=True)


def test_diagonals_keep_their_zeros():
    band = sparse.dia_array(([[0, 0, 0], [9, 5, 5], [5, 5, 9]], [0, 1, -1]), shape=(3, 3))
    slots, total = alldiff.assign(band, minimize=True, return_total=True)
    assert (slots.tolist(), total) == ([0, 1, 2], 0)
    assert alldiff.assign(band, maximize=True, return_total=True)[1] == 10


def test_masks_are_never_looked_under():
    with pytest.raises(alldiff.Error, match="latest.*none missing"):
        alldiff.windows([1, 1], np.ma.masked_array([2, 2], [False, True]))
    rows = [*np.ma.masked_array([[1, 5], [1, 2]], [[True, False], [False, False]])]
    assert alldiff.assign(rows, minimize=True, return_total=True) == ([1, 0], 6)


@pytest.mark.parametrize(
    "form",
    [
        np.array,
        np.asfortranarray,
        pd.DataFrame,
        sparse.csr_array,
        lambda costs: pd.DataFrame(costs).astype({1: "Float32"}),
        lambda costs: [[*row] for row in costs],
        lambda costs: [dict(enumerate(row)) for row in costs],
    ],
)
def test_narrow_floats_keep_their_ties(form):
    costs = np.array([[0.1, 0.3, 9], [0.2, 0.4, 9], [9, 9, 0.0012345678]], np.float32)
    for slot in (0, 1):
        assert alldiff.explain(form(costs), 0, slot, minimize=True).extra_cost == 0
    assert alldiff.assign(form(costs), minimize=True, return_total=True)[1] == 0.5012345678


def test_a_seed_may_be_a_numpy_integer():
    free = [range(9)] * 9
    assert alldiff.assign(free, seed=np.int64(5)) == alldiff.assign(free, seed=5)
    assert alldiff.draw(free, seed=np.uint8(5)).svg == alldiff.draw(free, seed=5).svg


def test_a_frame_takes_a_capacity_for_each_column():
    frame = pd.DataFrame(True, ["a", "b"], ["Mon", "Tue"])
    assert alldiff.assign(frame, capacity=[0, 2]).tolist() == ["Tue", "Tue"]


@pytest.mark.parametrize("cells", [[1, "-"], [True, "no"]])
def test_a_first_column_of_data_with_some_text_is_not_taken_for_names(cells):
    with pytest.raises(alldiff.Error, match="'Mon', holds text but is .* in row 0"):
        alldiff.assign(pd.DataFrame({"Mon": cells, "Tue": [5, 2], "Wed": [9, 9]}), minimize=True)


def test_windows_keep_their_columns_and_a_named_index():
    staff = pd.DataFrame({"id": [17, 4], "team": "a", "earliest": 1, "latest": [1, 2]})
    assert alldiff.assign(staff.set_index("id")).to_dict() == {17: 1, 4: 2}
    with pytest.raises(alldiff.Error, match="earliest"):
        alldiff.assign(pd.DataFrame({"earliest": ["1", "1"], "latest": [1, 2]}))


def test_a_column_whose_label_is_a_gap_is_no_slot():
    costs = pd.DataFrame([[1, 0], [2, 0]], ["a", "b"], ["Mon", np.nan])
    assert alldiff.assign(costs, minimize=True, partial=True).tolist() == ["Mon", None]
    with pytest.raises(alldiff.NoSolution):
        alldiff.filter(costs >= 0)
