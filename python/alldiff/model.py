"""State a problem and solve it."""

from __future__ import annotations

import math
import os
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, Self, TypeAlias, Unpack

import numpy as np

from . import _core
from ._cells import as_double
from ._core import Error
from ._floats import unscaled
from .domain import Domain, as_value
from .expression import (
    ExprArray,
    FloatExpr,
    Term,
    Terms,
    Var,
    flatten,
    float_sum,
    is_float,
    native,
    natives,
)
from .results import (
    Options,
    Progress,
    Result,
    Solution,
    Statistics,
    Status,
    Subproblem,
    native_options,
)

Visitor: TypeAlias = Callable[[Solution], bool | None]
"""Sees a solution. Returning False stops the solve."""

# How often Python looks up from a solve, for signals and progress.
POLL_SECONDS = 0.1
# Floats that differ by less than this share differ only by their rounding.
SAME_FLOAT = 2e-15


class Model:
    """Variables, constraints and an optional objective. It pickles, with its variables.

    Solving releases the GIL, and Ctrl-C interrupts it. Callbacks run in the caller's thread.
    """

    def __init__(self, handle: _core.Model | None = None, outputs: Sequence[Any] = ()) -> None:
        self._native = _core.Model() if handle is None else handle
        self._outputs = outputs
        # The solver's objective is a float one times this.
        self._factor: float | None = None

    @classmethod
    def from_flatzinc(cls, path: str | os.PathLike[str]) -> Self:
        """Reads a FlatZinc file. Its outputs are `solution["name"]` and `solution.as_dict()`."""
        handle, outputs, factor, ignored = _core.read_flatzinc(os.fspath(path))
        for message in ignored:
            warnings.warn(message, stacklevel=2)
        model = cls(handle, outputs)
        model._factor = factor
        return model

    def __getstate__(self) -> tuple[Any, ...]:
        return self._native.serialize(), self._outputs, self._factor

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._native, self._outputs = _core.deserialize(state[0]), state[1]
        self._factor = state[2] if len(state) > 2 else None

    def copy(self) -> Model:
        """A model that accepts the variables made so far, and then goes its own way."""
        twin = Model(_core.Model(self._native), self._outputs)
        twin._factor = self._factor
        return twin

    __copy__ = copy

    # Variables

    @cached_property
    def _variables(self) -> dict[int, Var]:
        return {handle.index: Var(handle, self) for handle in self._native.variables()}

    @property
    def variables(self) -> list[Var]:
        """In the order in which they were made."""
        return list(self._variables.values())

    def variable(self, index: int) -> Var:
        """The variable with this `Var.index`."""
        return self._variables[index]

    def var(self, values: Iterable[int], name: str = "") -> Var:
        """A new variable that takes one of `values`: a range, a `Domain` or any integers."""
        known = self._variables
        made = Var(self._native.var(Domain(values).runs, name), self)
        known[made.index] = made
        return made

    def int_var(self, lo: int, hi: int, name: str = "") -> Var:
        """A new variable from `lo` to `hi`, both included."""
        return self.var(range(lo, as_value(hi) + 1), name)

    def bool_var(self, name: str = "") -> Var:
        """A new variable that is 0 or 1."""
        return self.int_var(0, 1, name)

    def int_vars(self, shape: int | tuple[int, ...], lo: int, hi: int, name: str = "") -> ExprArray:
        """An array of new variables. With a name, they are called `name[i, j]`."""
        names = (name and f"{name}{list(place)}" for place in np.ndindex(shape))
        return ExprArray.of((self.int_var(lo, hi, each) for each in names), shape)

    def bool_vars(self, shape: int | tuple[int, ...], name: str = "") -> ExprArray:
        """An array of new variables that are 0 or 1."""
        return self.int_vars(shape, 0, 1, name)

    # The problem

    def add(self, *constraints: Term | Terms) -> None:
        """Requires Booleans, or iterables of them, to be true. `model += ...` does the same."""
        self._native.add(_core.all_of(natives(constraints)))

    def __iadd__(self, constraints: Term | Terms) -> Self:
        self.add(constraints)
        return self

    def minimize(self, objective: Term | FloatExpr | float) -> None:
        """Replaces the objective."""
        self._aim(self._native.minimize, objective)

    def maximize(self, objective: Term | FloatExpr | float) -> None:
        """Replaces the objective."""
        self._aim(self._native.maximize, objective)

    def _aim(self, set_objective: Callable[[_core.Expr], None], objective: Any) -> None:
        whole, factor = (
            float_sum([objective], [1])._sum.as_objective(self._native)
            if is_float(objective)
            else (native(objective), None)
        )
        set_objective(whole)
        self._factor = factor

    def clear_objective(self) -> None:
        """Makes any solution as good as another."""
        self._native.clear_objective()
        self._factor = None

    def _unscaled(self, objective: Any) -> float | None:
        """The objective in the caller's unit, from the solver's."""
        return (
            unscaled(objective, self._factor)
            if self._factor and objective is not None
            else objective
        )

    def _scaled(self, options: Options) -> Options:
        """The options, with `better_than` in the solver's unit."""
        bound = options.get("better_than")
        if bound is None or (self._factor is None and not is_float(bound)):
            return options
        if not math.isfinite(bound):
            raise Error(f"{bound!r} is not a valid better_than")
        exact = Fraction(as_double(bound)) * Fraction(self._factor or 1)
        if math.isclose(exact, round(exact), rel_tol=SAME_FLOAT):
            return {**options, "better_than": round(exact)}
        outward = math.ceil if self.goal == "minimize" else math.floor
        return {**options, "better_than": outward(exact)}

    @property
    def goal(self) -> Literal["minimize", "maximize"] | None:
        """None without an objective."""
        sense = self._native.sense()
        return None if sense == 0 else "minimize" if sense > 0 else "maximize"

    def branch(
        self, terms: Terms, variable_order: str = "input_order", value_order: str = "min"
    ) -> None:
        """Branches on these terms, after those of earlier calls. The orders are MiniZinc's."""
        self._native.branch(natives(terms), variable_order, value_order)

    def restart(self, sequence: str, scale: int = 100, base: float = 1.5) -> None:
        """Restarts that search: "none", "constant", "linear", "geometric" or "luby"."""
        self._native.restart(sequence, scale, base)

    def hint(self, terms: Term | Terms, values: int | Iterable[int]) -> None:
        """Values to try first. A wrong hint costs only time."""
        hinted, numbers = natives([terms]), [*map(as_value, flatten(values))]
        if len(hinted) != len(numbers):
            raise Error("hint: the lists differ in length")
        for term, value in zip(hinted, numbers, strict=True):
            self._native.hint(term, value)

    # Solving

    def solve(
        self,
        *,
        assumptions: Iterable[Term] = (),
        on_solution: Visitor | None = None,
        **options: Unpack[Options],
    ) -> Result:
        """Finds a solution, or the best one; `on_solution` sees each improvement.

        `assumptions` are constraints for this call only. If they leave no solution, the result's
        `core` has the places of a minimal set of them that does not either.
        """
        assumed = [_core.all_of(natives([each])) for each in assumptions]
        return _Run(self, options, False, on_solution is not None, assumed).finish(on_solution)

    def for_each_solution(self, visit: Visitor | None, **options: Unpack[Options]) -> Result:
        """Shows every solution once, whatever its objective. With None, it only counts."""
        return _Run(self, options, every=True, stream=visit is not None).finish(visit)

    def solutions(self, **options: Unpack[Options]) -> Iterator[Solution]:
        """Yields every solution once, searching only a little ahead of its reader.

        It ends early at a limit, whose clock runs on while the reader works.
        """
        return _Run(self, options, every=True, stream=True).found()

    def count(self, **options: Unpack[Options]) -> int:
        """The exact number of solutions. Raises `Error` if the search is cut short."""
        return self.for_each_solution(None, **options).exact_count()

    def split(self, pieces: int, **options: Unpack[Options]) -> list[Subproblem]:
        """About `pieces` values for the `subproblem` option that partition the solutions."""
        return _core.split(self._native, pieces, native_options(self._scaled(options)))

    def solution_of(self, values: Sequence[int]) -> Solution:
        """The solution with these `Solution.values`. Raises `Error` if they are not one."""
        return Solution(_core.Solution(self._native, values), self.copy())


class _Run:
    """One solve, which proceeds on a native thread."""

    def __init__(
        self,
        model: Model,
        options: Options,
        every: bool,
        stream: bool,
        assumptions: Sequence[_core.Expr] = (),
    ) -> None:
        self.model = model.copy()
        self.on_progress = options.get("on_progress")
        settings = native_options(model._scaled(options))
        self.search = _core.Search(self.model._native, settings, every, stream, assumptions)

    def found(self) -> Generator[Solution, None, None]:
        next_progress = time.monotonic() + POLL_SECONDS
        try:
            while (batch := self.search.take(POLL_SECONDS)) is not None:
                for handle in batch:
                    yield Solution(handle, self.model)
                if self.on_progress and time.monotonic() >= next_progress:
                    next_progress = time.monotonic() + POLL_SECONDS
                    if self.on_progress(self.progress()) is False:
                        self.search.stop()
        finally:
            self.search.stop()
        if warning := self.result().warning:
            warnings.warn(warning, stacklevel=2)

    def finish(self, visit: Visitor | None) -> Result:
        with closing(self.found()) as found:
            for solution in found:
                if visit and visit(solution) is False:
                    break
        return self.result()

    def progress(self) -> Progress:
        seconds, solutions, failures, *values = self.search.progress()
        return Progress(seconds, solutions, failures, *map(self.model._unscaled, values))

    def result(self) -> Result:
        status, handle, count, objective, bound, warning, work, core, minimal = self.search.result()
        last = None if handle is None else Solution(handle, self.model)
        best, limit = map(self.model._unscaled, (objective, bound))
        ended, statistics = list(Status)[status], Statistics(*work)
        minimal &= ended == Status.UNSATISFIABLE
        return Result(ended, last, count, best, limit, warning, statistics, tuple(core), minimal)
