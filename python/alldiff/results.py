"""What is asked of the solver, and what it answers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Protocol, TypeAlias, TypedDict

import numpy as np

from . import _core
from ._core import Error
from ._floats import unscaled
from .assignment import Level, as_seed
from .expression import FloatExpr, Var, native

Subproblem: TypeAlias = Sequence[tuple[int, str, int]]
"""Conditions, each a variable's index, one of "==", "!=", ">=" and "<=", and a value."""


class Status(StrEnum):
    """How a solve ended."""

    UNKNOWN = "unknown"
    """Stopped with no solution and no proof."""
    SATISFIED = "satisfied"
    """A solution was found; there may be more, or better ones."""
    OPTIMAL = "optimal"
    ALL_SOLUTIONS = "all_solutions"
    UNSATISFIABLE = "unsatisfiable"


@dataclass(frozen=True)
class Statistics:
    """The work that a solve took."""

    nodes: int = 0
    failures: int = 0
    restarts: int = 0
    nogoods: int = 0
    backjumps: int = 0
    propagations: int = 0
    peak_depth: int = 0
    variables: int = 0
    propagators: int = 0
    root_removals: float = 0
    load_seconds: float = 0
    solve_seconds: float = 0


@dataclass(frozen=True)
class Progress:
    """Where a solve stands."""

    seconds: float
    solutions: int
    failures: int
    objective: float | None
    bound: float | None


class Options(TypedDict, total=False):
    """The keywords of `solve`, `solutions`, `count` and `split`."""

    time_limit: float | None
    """Seconds of wall time."""
    threads: int
    seed: int
    """With one thread, a seed always gives the same search."""
    free_search: bool
    """Let the solver depart from the model's search order."""
    learning: bool
    """False: plain chronological search."""
    find_cliques: bool
    """False: leave disequalities as they are."""
    level: Level | None
    """Filter every alldifferent at this level."""
    audit: bool
    """Replay every explanation. Slow."""
    subproblem: Subproblem
    better_than: float | None
    """Accept only solutions with a strictly better objective."""
    solution_limit: int | None
    on_progress: Callable[[Progress], bool | None] | None
    """Called about ten times a second. Returning False stops the solve."""


def native_options(options: Options) -> _core.Options:
    settings = _core.Options()
    given: Mapping[str, Any] = options
    for name, value in given.items():
        if name not in Options.__annotations__:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if value is None or name == "on_progress":
            continue
        try:
            if name in ("level", "subproblem"):
                getattr(settings, f"set_{name}")(value)
            elif name == "seed":
                settings.seed = as_seed(value)
            else:
                setattr(settings, name, value.item() if isinstance(value, np.generic) else value)
        except TypeError:
            raise Error(f"{value!r} is not a valid {name}") from None
    return settings


class SolvedModel(Protocol):
    """What a solution needs of the model that it solves."""

    _outputs: Sequence[Any]

    @property
    def variables(self) -> list[Var]: ...

    def solution_of(self, values: Sequence[int]) -> Solution: ...


class Solution:
    """A value for each variable. `solution[x]` takes any expression or a variable's name, or a
    list, dict or array of them, and answers in the same shape."""

    __slots__ = ("_model", "_native")

    def __init__(self, handle: _core.Solution, model: SolvedModel) -> None:
        self._native, self._model = handle, model

    def __getitem__(self, what: Any) -> Any:
        if isinstance(what, str):
            return self.as_dict()[what]
        if isinstance(what, np.ndarray):
            found = [self[item] for item in what.flat]
            has_floats = any(isinstance(each, float) for each in found)
            return np.array(found, float if has_floats else np.int64).reshape(what.shape)
        if isinstance(what, Mapping):
            return {key: self[item] for key, item in what.items()}
        if isinstance(what, Iterable):
            return [self[item] for item in what]
        if isinstance(what, FloatExpr):
            return what._sum.value(self._native.value)
        return self._native.value(native(what))

    __iter__ = None  # or Python would iterate for ever, through the constants 0, 1, 2 and so on

    @property
    def values(self) -> list[int]:
        """By `Var.index`. The other places belong to subexpressions."""
        return self._native.values()

    def as_dict(self) -> dict[str, Any]:
        """The named variables and their values. For a FlatZinc model, its outputs."""
        values = self.values
        named: dict[str, Any] = {x.name: values[x.index] for x in self._model.variables if x.name}
        for name, terms, shape, boolean, *rest in self._model._outputs:
            flat = [
                sign * values[index] + offset if sign else offset for index, sign, offset in terms
            ]
            factors = rest[0] if rest else ()  # a pickle of version 1 has none
            cells = [*map(unscaled, flat, factors)] if factors else flat
            kind = bool if boolean else float if factors else np.int64
            named[name] = np.array(cells, kind).reshape(shape).tolist()
        return named

    def __repr__(self) -> str:
        return f"Solution({self.as_dict() or self[self._model.variables]})"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._model.solution_of, (self.values,)


@dataclass(frozen=True)
class Result:
    """How a solve ended. It is true if it has a solution, and `result[x]` reads that."""

    status: Status
    solution: Solution | None
    """The last one found."""
    solutions: int
    objective: float | None
    """An `int`, unless the objective has floats."""
    bound: float | None
    """No solution is better than this."""
    warning: str
    """Why a proof is withheld, when it is not for a limit."""
    statistics: Statistics
    core: tuple[int, ...] = ()
    """If unsatisfiable: the places of assumptions that alone leave no solution."""
    core_is_minimal: bool = False
    """Whether there is a solution without any one of those. A limit may leave that unproved."""

    @property
    def complete(self) -> bool:
        """Whether the search space was exhausted."""
        return self.status not in (Status.UNKNOWN, Status.SATISFIED)

    def exact_count(self) -> int:
        """The number of solutions. Raises `Error` if the search was cut short."""
        if not self.complete:
            cause = self.warning or "the search was stopped"
            raise Error(f"the count is incomplete at {self.solutions}: {cause}")
        return self.solutions

    def __bool__(self) -> bool:
        return self.solution is not None

    def __getitem__(self, what: Any) -> Any:
        if self.solution is None:
            raise Error("the model has no solution" if self.complete else "no solution was found")
        return self.solution[what]

    __iter__ = None
