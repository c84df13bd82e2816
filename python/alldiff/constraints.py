"""Functions over many expressions, and the global constraints.

Added on its own, a global constraint has its own filter. Inside another expression it stands for
its decomposition; `circuit`, `subcircuit` and `regular` have none. Where values name positions,
`first` is the value that names the first position.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _core
from ._core import Error
from .assignment import Level
from .domain import Domain, as_value
from .expression import (
    Expr,
    Term,
    Terms,
    entry_of,
    flatten,
    float_sum,
    is_float,
    look_up,
    native,
    natives,
)

_NO_LIMIT = 2**32 - 1


def weighted_sum(terms: Terms, weights: Iterable[Any]) -> Any:
    """The sum of each term times its weight: an `Expr`, or with any float a `FloatExpr`."""
    terms, weights = [*flatten(terms)], [*flatten(weights)]
    if any(map(is_float, terms + weights)):
        if len(terms) != len(weights):
            raise Error("weighted_sum: the lists differ in length")
        return float_sum(terms, weights)
    return Expr(_core.weighted_sum(natives(terms), [*map(as_value, weights)]))


def minimum(*terms: Term | Terms) -> Expr:
    """The least of the terms."""
    return Expr(_core.minimum(natives(terms)))


def maximum(*terms: Term | Terms) -> Expr:
    """The greatest of the terms."""
    return Expr(_core.maximum(natives(terms)))


def element(array: Terms, index: Term | tuple[Any, ...]) -> Any:
    """`array[index]`, counting from 0. A tuple has an index for each axis, as in NumPy.

    An array of constants may hold floats, and then gives a `FloatExpr`.
    """
    if isinstance(array, Mapping):
        raise TypeError("element looks up a position in a list, not a key in a dict")
    if isinstance(index, tuple):
        array = array.to_numpy() if hasattr(array, "to_numpy") else array
        return look_up(array if isinstance(array, np.ndarray) else np.array(array, object), index)
    return entry_of([*flatten(array)], index)


def occurrences(terms: Terms, value: int) -> Expr:
    """How many of the terms equal `value`."""
    return Expr(_core.occurrences(natives(terms), as_value(value)))


def equal(a: Term, b: Term, level: Level) -> Expr:
    """`a == b`, filtered at the level "bounds" or "domain"."""
    return Expr(_core.equal_at(native(a), native(b), level))


def all_of(*literals: Term | Terms) -> Expr:
    """All these Booleans are true."""
    return Expr(_core.all_of(natives(literals)))


def any_of(*literals: Term | Terms) -> Expr:
    """Some of these Booleans is true."""
    return Expr(_core.any_of(natives(literals)))


def parity(*literals: Term | Terms) -> Expr:
    """An odd number of these Booleans are true."""
    return Expr(_core.parity(natives(literals)))


def all_different(*terms: Term | Terms, level: Level | None = None) -> Expr:
    """No two terms are equal. With no level, the solver chooses."""
    return all_different_except(terms, (), level=level)


def all_different_except(
    terms: Terms, values: int | Iterable[int], *, level: Level | None = None
) -> Expr:
    """No two terms are equal, unless to one of `values`."""
    return Expr(_core.all_different(natives(terms), Domain(values).runs, level))


def dynamic_all_different(terms: Terms, present: Terms) -> Expr:
    """The terms whose Boolean in `present` is true all differ."""
    return Expr(_core.dynamic(natives(terms), natives(present)))


def symmetric_all_different(terms: Terms, *, self_pairs: bool, first: int = 0) -> Expr:
    """Term i names position j exactly when term j names position i."""
    return Expr(_core.symmetric(natives(terms), self_pairs, as_value(first)))


def weighted_all_different(
    terms: Terms,
    costs: Iterable[Mapping[int, int] | Iterable[int | None]],
    total: Term,
    *,
    exact: bool = False,
    first: int = 0,
) -> Expr:
    """The terms all differ, and `total` is the sum of `costs[i][terms[i]]`.

    A row of costs is a dict by value, or a list that starts at the value `first`, with None where
    forbidden. `exact` removes every value that no assignment within the total's bounds uses, and
    not only those that reduced costs rule out.
    """
    rows = (row.items() if isinstance(row, Mapping) else enumerate(row, first) for row in costs)
    choices = [[(as_value(v), as_value(c)) for v, c in row if c is not None] for row in rows]
    return Expr(_core.weighted(natives(terms), choices, native(total), exact))


def global_cardinality(terms: Terms, counts: Mapping[int, int | tuple[int, int]]) -> Expr:
    """Each key of `counts` is taken that many times, or between two limits. Others are free."""
    limits = []
    for value, count in counts.items():
        lower, upper = map(as_value, count if isinstance(count, Iterable) else (count, count))
        if lower < 0 or upper < 0:
            raise Error(f"global_cardinality: the count of {value} is negative")
        limits.append((as_value(value), min(lower, _NO_LIMIT), min(upper, _NO_LIMIT)))
    return Expr(_core.cardinality(natives(terms), limits))


def inverse(forward: Terms, backward: Terms, *, first: int = 0) -> Expr:
    """`forward[i]` names position j exactly when `backward[j]` names position i."""
    return Expr(_core.inverse(natives(forward), natives(backward), as_value(first)))


def circuit(successors: Terms, *, first: int = 0) -> Expr:
    """The successors form one cycle through all positions."""
    return Expr(_core.circuit(natives(successors), False, as_value(first)))


def subcircuit(successors: Terms, *, first: int = 0) -> Expr:
    """The positions that are not their own successor form one cycle."""
    return Expr(_core.circuit(natives(successors), True, as_value(first)))


def table(terms: Terms, tuples: Iterable[Iterable[int]]) -> Expr:
    """The terms equal one of the tuples."""
    return Expr(_core.table(natives(terms), [[*map(as_value, row)] for row in tuples]))


def regular(
    terms: Terms, transitions: Iterable[tuple[int, int, int]], start: int, accepting: Iterable[int]
) -> Expr:
    """The terms spell a word that leads from `start` to an accepting state.

    A transition is a state, a symbol and the next state.
    """
    steps = [(as_value(a), as_value(symbol), as_value(b)) for a, symbol, b in transitions]
    return Expr(_core.regular(natives(terms), steps, as_value(start), Domain(accepting).runs))


def lex_less(left: Terms, right: Terms) -> Expr:
    """`left` comes before `right` in dictionary order."""
    return Expr(_core.lex(natives(left), natives(right), True))


def lex_less_equal(left: Terms, right: Terms) -> Expr:
    """`left` comes before `right` in dictionary order, or equals it."""
    return Expr(_core.lex(natives(left), natives(right), False))


def cumulative(starts: Terms, durations: Terms, demands: Terms, capacity: Term) -> Expr:
    """The tasks never use more than `capacity` at once."""
    tasks = natives(starts), natives(durations), natives(demands)
    return Expr(_core.cumulative(*tasks, native(capacity)))


def disjunctive(starts: Terms, durations: Terms, *, strict: bool = False) -> Expr:
    """No two tasks overlap. Unless `strict`, one of duration 0 may lie inside another."""
    return Expr(_core.disjunctive(natives(starts), natives(durations), strict))
