"""Reads the caller's data as numbered people and slots, and answers in the same form."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cells import as_array, as_matrix, is_blank, is_missing, is_number
from ._core import Error
from ._frames import column_cells, grid_cells, window_columns, with_names
from .domain import Domain, Domains, Integers, as_value, listed, windows

Marks = NDArray[np.bool_]


class Roster:
    """The options of each person. On its own, it stands for `Domains`."""

    people: Sequence[Hashable]
    slots: Sequence[Hashable] | None = None
    """The label of each slot, unless slots are integers that stand for themselves."""
    costs: NDArray[Any] | None = None
    """One for each option, person by person."""
    allowed: Marks | None = None
    """For a dense matrix, which cells are options."""

    def __init__(self, options: Domains) -> None:
        self.options = options
        self.people = range(len(options))

    @cached_property
    def _slot_numbers(self) -> dict[Hashable, int]:
        return {slot: number for number, slot in enumerate(self.slots or ())}

    def slot_number(self, slot: Any) -> int:
        if self.slots is None:
            return as_value(slot)
        if slot not in self._slot_numbers:
            raise Error(f"{slot!r} is not one of the slots")
        return self._slot_numbers[slot]

    def slot_label(self, number: int) -> Hashable:
        return number if self.slots is None else self.slots[number]

    def slot_set(self, numbers: Domain) -> Any:
        return numbers if self.slots is None else {self.slots[number] for number in numbers}

    def slot_list(self, slots: Integers, placed: Marks) -> list[Hashable]:
        pairs = zip(slots.tolist(), placed.tolist(), strict=True)
        return [self.slot_label(slot) if has_one else None for slot, has_one in pairs]

    def answer_domains(self, domains: Domains) -> Any:
        return domains

    def answer_slots(self, slots: Integers, placed: Marks) -> Any:
        return slots if placed.all() else np.ma.masked_array(slots, ~placed)

    def in_form(self, answers: list[Any]) -> Any:
        """One answer for each person, as the caller had the people."""
        return answers


class Collections(Roster):
    """A list, dict or Series of collections of slots, or of dicts from slot to cost."""

    def __init__(self, source: Any, pairs: bool) -> None:
        self.source = source
        labelled = isinstance(source, Mapping) or is_pandas(source, "Series")
        named_rows = list(source.items() if labelled else enumerate(source))
        self.people = [person for person, _ in named_rows]
        rows = [as_row(row) for _, row in named_rows]
        if pairs:
            self.slots = self.people
        elif not all(map(holds_integers, rows)):
            self.slots = list(dict.fromkeys(slot for row in rows for slot in listed(row)))
            with suppress(TypeError):  # labels that have no order stay as they came
                self.slots = sorted(self.slots)  # type: ignore[type-var]
        if any(isinstance(row, Mapping) for row in rows):
            rows = self._take_costs(rows)
        domains = [
            Domain(row if self.slots is None else map(self.slot_number, row)) for row in rows
        ]
        ends = np.array([run for domain in domains for run in domain.runs], np.int64).reshape(-1, 2)
        starts = np.cumsum([0, *(len(domain.runs) for domain in domains)])
        self.options = Domains(starts, ends[:, 0], ends[:, 1])

    def _take_costs(self, rows: list[Any]) -> list[Any]:
        """Keeps the costs, and returns each row's slots that have a finite one."""
        costs: list[Any] = []
        kept = []
        for person, row in zip(self.people, rows, strict=True):
            if row and not isinstance(row, Mapping):
                raise Error(f"the slots of {person!r} have no costs, while others have")
            kept.append(sorted((slot for slot in row if is_cost(row[slot])), key=self.slot_number))
            costs += [row[slot] for slot in kept[-1]]
        filled = np.asarray(as_array(costs))
        self.costs = filled.astype(np.int64) if filled.dtype == bool else filled
        return kept

    def in_form(self, answers: list[Any]) -> Any:
        if is_pandas(self.source, "Series"):
            return as_series(answers, self.source.index)
        if isinstance(self.source, Mapping):
            return dict(zip(self.people, answers, strict=True))
        return answers

    def answer_domains(self, domains: Domains) -> Any:
        return self.in_form([self.slot_set(domain) for domain in domains])

    def answer_slots(self, slots: Integers, placed: Marks) -> Any:
        return self.in_form(self.slot_list(slots, placed))


class Dense(Roster):
    """A matrix of marks or of costs, with a row for each person and a column for each slot."""

    def __init__(self, matrix: NDArray[Any], has_goal: bool) -> None:
        if matrix.dtype == object and matrix.ndim == 2 and matrix.size:
            matrix = as_matrix(matrix.tolist())
        cells = np.asarray(matrix)
        if cells.ndim != 2 or cells.dtype.kind not in "biuf":
            raise Error("an array must be a matrix of Booleans or of costs")
        allowed = np.isfinite(cells) & ~np.ma.getmaskarray(matrix)
        if cells.dtype.kind == "b":
            allowed &= cells
        elif allowed.size and allowed.all() and not has_goal:
            raise Error(
                "a matrix of numbers holds costs, which need minimize=True or maximize=True; "
                "for marks pass Booleans (matrix != 0), and for windows alldiff.windows(lo, hi)"
            )
        else:
            self.costs = cells.ravel() if allowed.all() else cells[allowed]
        self.allowed = self._marks = allowed
        self.people, self.slots = map(range, cells.shape)

    @cached_property
    def options(self) -> Domains:  # type: ignore[override]
        """Made only on request, since the dense method needs none."""
        columns = np.nonzero(self._marks)[1]
        return Domains(np.append(0, np.cumsum(self._marks.sum(axis=1))), columns, columns)

    def answer_domains(self, domains: Domains) -> Any:
        allowed = np.zeros_like(self._marks)
        allowed[domains._pairs()] = True
        return allowed


class NestedCosts(Dense):
    """A matrix of costs as a list of lists."""

    def answer_slots(self, slots: Integers, placed: Marks) -> Any:
        return self.slot_list(slots, placed)


class Sparse(Roster):
    """A SciPy matrix whose stored entries are the options, and unless Boolean their costs."""

    def __init__(self, source: Any) -> None:
        if source.ndim != 2 or source.dtype.kind not in "biuf":
            raise Error("a sparse array must be a matrix of Booleans or of costs")
        self.format = source.format
        self.matrix = stored_entries(source)
        self.matrix.sum_duplicates()
        cells = self.matrix.data
        allowed = cells if cells.dtype.kind == "b" else np.isfinite(cells)
        columns = self.matrix.indices[allowed]
        starts = np.append(0, np.cumsum(allowed))[self.matrix.indptr]
        super().__init__(Domains(starts, columns, columns))
        self.slots = range(source.shape[1])
        self.costs = None if cells.dtype.kind == "b" else cells[allowed]

    def answer_domains(self, domains: Domains) -> Any:
        pairs = domains._pairs()
        marks = type(self.matrix)((np.ones(len(pairs[0]), bool), pairs), shape=self.matrix.shape)
        return marks.asformat(self.format)


class Frame(Roster):
    """A DataFrame with the columns `earliest` and `latest`, or a grid of marks or of costs."""

    def __init__(self, frame: Any, has_goal: bool, pairs: bool) -> None:
        self.grid: Dense | None = None
        if ends := window_columns(frame):
            if pairs:
                raise Error("pairs need a grid or lists of partners, not windows")
            self.options = windows(
                *(column_cells(end) if end.dtype == object else end for end in ends)
            )
        else:
            if pairs and set(frame.columns) == set(frame.index):
                frame = frame[frame.index]
            if not frame.columns.is_unique:
                raise Error("two columns of the DataFrame have the same name")
            self.grid = Dense(grid_cells(frame), has_goal)
            self.options, self.costs = self.grid.options, self.grid.costs
            self.allowed = self.grid.allowed
            self.slots = frame.columns.tolist()
        self.frame = frame
        self.people = frame.index.tolist()

    def answer_domains(self, domains: Domains) -> Any:
        if self.grid is None:
            return as_series(list(domains), self.frame.index)
        marks = self.grid.answer_domains(domains)
        return sys.modules["pandas"].DataFrame(marks, self.frame.index, self.frame.columns)

    def answer_slots(self, slots: Integers, placed: Marks) -> Any:
        return self.in_form(self.slot_list(slots, placed))

    def in_form(self, answers: list[Any]) -> Any:
        return as_series(answers, self.frame.index)


def is_pandas(data: object, kind: str) -> bool:
    """Never imports pandas: whoever has such an object has done so."""
    return isinstance(data, getattr(sys.modules.get("pandas"), kind, ()))


def as_series(answers: list[Any], index: Any) -> Any:
    series = sys.modules["pandas"].Series(np.fromiter(answers, object), index, object)
    # With a gap, pandas would turn integers into floats.
    return series if any(answer is None for answer in answers) else series.infer_objects()


def stored_entries(matrix: Any) -> Any:
    """A copy in CSR form. SciPy's own conversion drops the zeros that diagonals store."""
    if matrix.format != "dia":
        return matrix.tocsr(copy=True)
    height, width = matrix.shape
    cells = matrix.data[:, :width]
    columns = np.broadcast_to(np.arange(cells.shape[1]), cells.shape)
    rows = columns - matrix.offsets[:, np.newaxis]
    inside = (rows >= 0) & (rows < height)
    return type(matrix.tocsr())((cells[inside], (rows[inside], columns[inside])), matrix.shape)


def as_row(row: Any) -> Any:
    """A collection that can be read twice, less its gaps. A lone label is a collection of one."""
    if isinstance(row, range | Domain):
        return row
    if isinstance(row, Mapping):
        return {slot: cost for slot, cost in row.items() if not is_missing(slot)}
    if is_missing(row) or isinstance(row, str | bytes) or not isinstance(row, Iterable):
        row = [row]
    elif isinstance(row, np.ndarray) and row.dtype.kind in "iuU":
        row = row.tolist()
    return [slot for slot in row if type(slot) is int or not is_missing(slot)]


def holds_integers(row: Iterable[Any]) -> bool:
    return isinstance(row, range | Domain) or all(
        isinstance(slot, int | np.integer) and not isinstance(slot, bool) for slot in row
    )


def is_cost(cost: Any) -> bool:
    if is_blank(cost):
        return False
    if not is_number(cost):
        raise Error(f"the cost {cost!r} is not a number")
    return isinstance(cost, int) or bool(np.isfinite(float(cost)))


def is_list(row: Any) -> bool:
    if isinstance(row, np.ndarray):
        return row.ndim == 1
    return is_pandas(row, "Series") or (isinstance(row, Sequence) and not isinstance(row, str))


def read_roster(data: Any, has_goal: bool = False, pairs: bool = False) -> Roster:
    """Recognises the form of `data`."""
    if isinstance(data, Domains):
        return Roster(data)
    if is_pandas(data, "DataFrame"):
        return Frame(with_names(data), has_goal, pairs)
    if hasattr(data, "tocsr"):
        return Sparse(data)
    if isinstance(data, np.ndarray) and (data.dtype != object or data.ndim != 1):
        return Dense(data, has_goal)
    if isinstance(data, str | bytes) or not isinstance(data, Iterable):
        raise TypeError(f"expected a list, dict, array or DataFrame, not {type(data).__name__}")
    if has_goal and isinstance(data, Sequence) and data and all(map(is_list, data)):
        return NestedCosts(as_matrix(data), has_goal)
    return Collections(data, pairs)
