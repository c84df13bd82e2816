"""Sets of 64-bit integers that cost the same however wide their runs are."""

from __future__ import annotations

import operator
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import Any, SupportsIndex, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import Error

MIN_VALUE = -(2**63)
MAX_VALUE = 2**63 - 1

# A range with a step has to be listed, at about 100 bytes a value.
MOST_LISTED_VALUES = 10**7

Integers = NDArray[np.int64]


def as_value(number: SupportsIndex) -> int:
    """`number` as an integer of 64 bits."""
    value = operator.index(number)
    if not MIN_VALUE <= value <= MAX_VALUE:
        raise Error(f"integer overflow: {value} does not fit in 64 bits")
    return value


def as_values(numbers: ArrayLike, what: str) -> Integers:
    """An array of integers as one of 64 bits."""
    array = np.asarray(numbers)
    unfit = array.size and (array.dtype.kind not in "iu" or int(array.max()) > MAX_VALUE)
    if unfit or np.ma.is_masked(numbers):
        raise Error(f"{what} must be integers that fit in 64 bits, with none missing")
    return np.ascontiguousarray(array, dtype=np.int64)


def listed(values: Iterable[Any]) -> list[Any]:
    """The values in a list, unless they are a range or a Domain too wide for that."""
    if isinstance(values, range | Domain):
        too_many = (
            values.size > MOST_LISTED_VALUES
            if isinstance(values, Domain)
            else values[MOST_LISTED_VALUES:]
        )
        if too_many:
            raise Error(
                f"{values!r} would have to be listed, and has over {MOST_LISTED_VALUES} values"
            )
    return list(values)


class Domain(Set[int]):
    """An immutable set of integers, held as runs. It equals the `set` of the same values.

    Each argument is an integer, a range or any iterable of integers: `Domain(1, range(5, 10**15))`.
    """

    __slots__ = ("runs",)
    runs: tuple[tuple[int, int], ...]
    """The maximal runs of consecutive values, ascending, each with both ends included."""

    def __init__(self, *parts: int | Iterable[int]) -> None:
        runs: list[tuple[int, int]] = []
        for part in parts:
            if isinstance(part, Domain):
                runs += part.runs
            elif isinstance(part, range) and part and abs(part.step) == 1:
                ends = as_value(part[0]), as_value(part[-1])
                runs.append((min(ends), max(ends)))
            else:
                values = listed(part) if isinstance(part, Iterable) else [part]
                runs += [(value, value) for value in map(as_value, values)]
        merged: list[tuple[int, int]] = []
        for lo, hi in sorted(runs):
            if merged and lo <= merged[-1][1] + 1:
                merged[-1] = merged[-1][0], max(hi, merged[-1][1])
            else:
                merged.append((lo, hi))
        self.runs = tuple(merged)

    @classmethod
    def _of_runs(cls, runs: Iterable[tuple[int, int]]) -> Domain:
        domain = cls()
        domain.runs = tuple(runs)
        return domain

    @property
    def size(self) -> int:
        """The number of values, which may be more than `len` can return."""
        return sum(hi - lo + 1 for lo, hi in self.runs)

    def __len__(self) -> int:
        return self.size

    def __bool__(self) -> bool:
        return bool(self.runs)

    def __iter__(self) -> Iterator[int]:
        for lo, hi in self.runs:
            yield from range(lo, hi + 1)

    def __contains__(self, value: object) -> bool:
        if not isinstance(value, int | np.integer):
            return False
        place = bisect_right(self.runs, (int(value), MAX_VALUE))
        return place > 0 and int(value) <= self.runs[place - 1][1]

    def __eq__(self, other: object) -> bool:
        return self.runs == other.runs if isinstance(other, Domain) else super().__eq__(other)

    def __repr__(self) -> str:
        parts = (
            f"range({lo}, {hi + 1})" if hi > lo + 1 else ", ".join(map(str, range(lo, hi + 1)))
            for lo, hi in self.runs
        )
        return f"Domain({', '.join(parts)})"


class Domains(Sequence[Domain]):
    """Many domains in three NumPy arrays, so that a million of them need no Python loop.

    Domain i is made of the runs `lo[k]..hi[k]` for k in `range(starts[i], starts[i + 1])`.
    """

    def __init__(self, starts: ArrayLike, lo: ArrayLike, hi: ArrayLike) -> None:
        self.starts = as_values(starts, "starts")
        self.lo = as_values(lo, "the ends of runs")
        self.hi = as_values(hi, "the ends of runs")

    @property
    def earliest(self) -> Integers:
        """The least value of each domain."""
        return self.lo[self._bounds()[:-1]]

    @property
    def latest(self) -> Integers:
        """The greatest value of each domain."""
        return self.hi[self._bounds()[1:] - 1]

    def _bounds(self) -> Integers:
        if not np.diff(self.starts).all():
            raise Error("an empty domain has no ends")
        return self.starts

    def _pairs(self) -> tuple[Integers, Integers]:
        """Every value, and beside it the number of its domain."""
        lengths = self.hi - self.lo + 1
        owners = np.repeat(np.arange(len(self)), np.diff(self.starts))
        before = np.cumsum(lengths) - lengths
        values = np.repeat(self.lo - before, lengths) + np.arange(lengths.sum())
        return np.repeat(owners, lengths), values

    def __len__(self) -> int:
        return len(self.starts) - 1

    @overload
    def __getitem__(self, index: int) -> Domain: ...
    @overload
    def __getitem__(self, index: slice) -> list[Domain]: ...
    def __getitem__(self, index: int | slice) -> Domain | list[Domain]:
        place = range(len(self))[index]
        if isinstance(place, range):
            return [self[each] for each in place]
        own = slice(self.starts[place], self.starts[place + 1])
        return Domain._of_runs(zip(self.lo[own].tolist(), self.hi[own].tolist(), strict=True))

    def __repr__(self) -> str:
        shown = 10
        return f"Domains({self[:shown]}{f' and {len(self) - shown} more' * (len(self) > shown)})"


def windows(earliest: ArrayLike, latest: ArrayLike) -> Domains:
    """The domains `earliest[i]..latest[i]`, with both ends included."""
    lo, hi = as_values(earliest, "earliest"), as_values(latest, "latest")
    if lo.ndim != 1 or lo.shape != hi.shape:
        raise Error("earliest and latest must be two lists of the same length")
    filled = lo <= hi
    return Domains(np.concatenate(([0], np.cumsum(filled))), lo[filled], hi[filled])
