"""Linear sums with float weights, and how they become sums of integers."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from . import _core
from ._core import Error
from .domain import MAX_VALUE, MIN_VALUE

Relation: TypeAlias = Literal["<", "<=", "==", "!="]


@dataclass(frozen=True)
class Summand:
    """`numbers[index] * term`. With no index there is one number, and with no term that is all."""

    numbers: Sequence[float]
    index: _core.Expr | None = None
    term: _core.Expr | None = None
    reach: float = math.inf
    """The term's largest magnitude, where that is known without its model."""

    def times(self, factor: _core.Expr) -> Summand:
        term = factor if self.term is None else _core.times(self.term, factor)
        return Summand(self.numbers, self.index, term)

    def whole(self, numbers: Sequence[int]) -> _core.Expr:
        """The same with other numbers."""
        entries = [*map(_core.Expr, numbers)]
        entry = entries[0] if self.index is None else _core.element(entries, self.index)
        return entry if self.term is None else _core.times(entry, self.term)


class FloatSum:
    """Weighted summands and other sums. Adding two takes constant time."""

    __slots__ = ("height", "parts")

    def __init__(self, parts: Iterable[tuple[float, Summand | FloatSum]]) -> None:
        self.parts = tuple(parts)
        inner = (part.height for _, part in self.parts if isinstance(part, FloatSum))
        self.height: int = 1 + max(inner, default=0)

    @staticmethod
    def lookup(entries: Sequence[float], index: _core.Expr) -> FloatSum:
        """`entries[index]`, which has no value where that is NaN or infinite."""
        finite = [*map(math.isfinite, entries)]
        summands = [Summand([each if math.isfinite(each) else 0 for each in entries], index)]
        if not all(finite):
            divisor = Summand((), index).whole([*map(int, finite)])
            summands.append(Summand([0], term=_core.quotient(_core.Expr(1), divisor)))
        return FloatSum((1, each) for each in summands)

    def summands(self) -> list[Summand]:
        """With their weights multiplied in. A sum that is used twice is opened once."""
        found = []
        weights = {id(self): [1.0]}
        waiting = [(-self.height, 0, self)]
        while waiting:
            inner = heapq.heappop(waiting)[2]
            outer = math.fsum(weights[id(inner)])
            for weight, part in inner.parts:
                if isinstance(part, Summand):
                    weighted = [outer * weight * number for number in part.numbers]
                    found.append(Summand(weighted, part.index, part.term, part.reach))
                    continue
                if id(part) not in weights:
                    heapq.heappush(waiting, (-part.height, len(weights), part))
                weights.setdefault(id(part), []).append(outer * weight)
        return found[::-1]  # a chain of additions is opened from its end

    def compare(self, relation: Relation) -> _core.Expr:
        """The constraint that compares it with 0."""
        varying, constants = [], []
        for each in self.summands():
            if each.index is None and each.term is None:
                constants.append(-each.numbers[0])
            else:
                varying.append(each)
        if math.isnan(sum(constants)):
            raise Error("a float in a comparison is not a number")
        reaches = [1 if each.term is None else each.reach for each in varying]
        numbers, lo, hi = _core.scale_comparison(
            [(each.numbers, reach) for each, reach in zip(varying, reaches, strict=True)], constants
        )
        beyond = lo == MAX_VALUE or hi == MIN_VALUE
        if beyond and math.isfinite(sum(constants)) and not _fits(numbers, reaches):
            raise Error("integer overflow: the scaled constant does not fit in 64 bits")
        total = _whole_sum(varying, numbers)
        if beyond or (lo > hi and relation in ("==", "!=")):
            holds = relation == "!=" or (relation != "==" and lo == MAX_VALUE)
            # It still has to have a value, so the total stays in.
            return _core.equal(_core.weighted_sum([total], [0]), _core.Expr(0 if holds else 1))
        first, last = _core.Expr(lo), _core.Expr(hi)
        if relation in ("<", "<="):
            return _core.less(total, first) if relation == "<" else _core.less_equal(total, last)
        if lo == hi:
            return (_core.equal if relation == "==" else _core.not_equal)(total, first)
        if relation == "==":
            return _core.both(_core.less_equal(first, total), _core.less_equal(total, last))
        return _core.either(_core.less(total, first), _core.less(last, total))

    def as_objective(self, model: _core.Model) -> tuple[_core.Expr, float]:
        """An integer that is so many times this sum."""
        summands = self.summands()
        reaches = model.reaches([each.term or _core.Expr(1) for each in summands])
        numbers, factor = _core.scale_sum(
            [(each.numbers, reach) for each, reach in zip(summands, reaches, strict=True)], True
        )
        return _whole_sum(summands, numbers), factor

    def value(self, value_of: Callable[[_core.Expr], int]) -> float:
        """Exact where scaling is, so that 0.1 + 0.2 is 0.3."""
        entries, terms = [], []
        for each in self.summands():
            places = range(len(each.numbers))
            place = 0 if each.index is None else value_of(Summand((), each.index).whole(places))
            terms.append(1 if each.term is None else value_of(each.term))
            entries.append(([each.numbers[place] if terms[-1] else 0], abs(terms[-1])))
        try:
            numbers, factor = _core.scale_sum(entries, False)
        except Error:
            return math.fsum(own[0] * term for (own, _), term in zip(entries, terms, strict=True))
        total = sum(number * term for (number,), term in zip(numbers, terms, strict=True))
        return unscaled(total, factor)


def unscaled(whole: int, factor: float) -> float:
    """`whole / factor`, rounded once."""
    numerator, denominator = factor.as_integer_ratio()
    return whole * denominator / numerator


def _fits(numbers: Sequence[Sequence[int]], reaches: Sequence[float]) -> bool:
    """Whether the scaled sum is sure to stay within 64 bits."""
    sizes = (max(map(abs, own)) * reach for own, reach in zip(numbers, reaches, strict=True))
    return sum(sizes) < MAX_VALUE


def _whole_sum(summands: Sequence[Summand], numbers: Sequence[Sequence[int]]) -> _core.Expr:
    terms = [each.whole(own) for each, own in zip(summands, numbers, strict=True)]
    return _core.weighted_sum(terms, [1] * len(terms))
