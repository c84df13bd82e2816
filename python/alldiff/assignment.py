"""One-liners: filter, assign, explain and draw, in the caller's own labels.

Each takes the options of some people (or the domains of some variables) in any of these forms:

- a list, dict or Series of collections of slots, or of dicts from slot to cost;
- `windows(earliest, latest)`, or a DataFrame with those two columns;
- a NumPy matrix or DataFrame of Booleans, or of costs with NaN or infinity where forbidden;
- a SciPy sparse matrix, whose stored entries are the options and their costs.
"""

from __future__ import annotations

import operator
import os
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._cells import as_doubles
from ._core import Error
from ._rules import NumberedRules, SideRules, is_given, text_of
from ._tables import Roster, read_roster
from .domain import MAX_VALUE, Domain, Domains, Integers, as_value, as_values

Level = Literal["value", "bounds", "range", "domain"]

# The sum of costs that the matching code takes is 2**55. This leaves room for pairs and for the
# cost of leaving a person out, and keeps scaled costs exact as floats.
MOST_SCALED_COST = 2.0**50
MOST_DECIMALS = 18


class Rules(SideRules, total=False):
    """The keywords of `assign`, `explain` and `draw`."""

    minimize: bool
    """Only the assignments of least total cost are solutions."""
    maximize: bool
    capacity: int | Mapping[Any, int] | Iterable[int]
    """How many people a slot holds: one number, a dict by slot (others hold 1), or one a column."""
    pairs: bool
    """The slots are the people themselves, and two who list each other may pair up."""
    partial: bool
    """Place as many people as possible."""
    time_limit: float | None
    """Seconds for a search under side rules. `assign` then warns, and returns the best so far."""


@dataclass(frozen=True)
class Clash:
    """People who need more than these slots hold, or who cannot meet some rules about them."""

    people: list[Any]
    slots: Any
    mends: list[tuple[Any, Any]]
    """A few pairs of person and slot. Adding any one to the options places one more person."""
    rules: list[str] = field(default_factory=list)
    """If rules clash: a word for each, such as "apart", "minimum", or "place" for a person."""


class NoSolution(Error):
    """Not everyone can be placed. `people` outnumber their `slots`, and no subset does.

    Under side rules, these may instead be the people and slots of a minimal clash.
    """

    def __init__(self, message: str, people: Sequence[Any] = (), slots: Any = ()) -> None:
        super().__init__(message)
        self.people = list(people)
        self.slots = slots


@dataclass(frozen=True)
class Explanation:
    """Why something is possible or not. It prints as sentences."""

    possible: bool
    sentences: list[str]
    clashes: list[Clash]
    """For a choice: the people who need every place in their slots."""
    assignment: Any
    """One that places the most people. For a choice: the best one with it, or None."""
    extra_cost: float = 0
    """For a choice: how much worse that is than the best of all."""

    def __str__(self) -> str:
        return "\n".join(self.sentences)

    __repr__ = __str__


class _Question:
    """A table with its rules, as the native code takes it."""

    def __init__(self, data: Any, rules: Rules) -> None:
        if unknown := rules.keys() - Rules.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        minimize, maximize = rules.get("minimize"), rules.get("maximize")
        if minimize and maximize:
            raise Error("choose one of minimize and maximize")
        minimize = minimize or (rules.get("fair") and not maximize)
        gift = rules.get("gift") or rules.get("one_loop")
        if gift and isinstance(data, list | tuple) and all(isinstance(each, str) for each in data):
            if len(set(data)) < len(data):
                raise Error("two people have the same name")
            data = dict.fromkeys(data, data)
        of_people = bool(rules.get("pairs") or gift)
        self.rules = rules
        self.roster = roster = read_roster(data, bool(minimize or maximize), of_people)
        if of_people and roster.slots is not None and [*roster.slots] != [*roster.people]:
            raise Error("for pairs or gifts, the columns must be the same people as the rows")
        has_side_rules = any(is_given(rules.get(key)) for key in SideRules.__annotations__)
        self.side = NumberedRules(roster, rules) if has_side_rules else None
        self.costs: Integers | None = None
        self.decimals = 0
        if minimize or maximize:
            if roster.costs is not None:
                self.costs, self.decimals = _whole_costs(roster.costs, len(roster.people))
            elif len(roster.options.lo):
                raise Error("there are no costs to minimize or maximize")

    @cached_property
    def problem(self) -> _core.Problem:
        problem, rules, options = _core.Problem(), self.rules, self.roster.options
        problem.pairs, problem.partial = bool(rules.get("pairs")), bool(rules.get("partial"))
        problem.set_options(options.starts, options.lo, options.hi)
        if self.costs is not None:
            problem.set_costs(self.costs, self.decimals, bool(rules.get("maximize")))
        capacity = rules.get("capacity", self.side.usual_capacity if self.side else 1)
        if not isinstance(capacity, Iterable):
            problem.capacity = as_value(capacity)
        elif hasattr(capacity, "items"):
            numbered = (
                (self.roster.slot_number(slot), as_value(n)) for slot, n in capacity.items()
            )
            problem.capacities = dict(numbered)
        else:
            problem.capacities = by_column = dict(enumerate(map(as_value, capacity)))
            has_columns = self.roster.allowed is not None or isinstance(self.roster.slots, range)
            if not has_columns or len(self.roster.slots or ()) != len(by_column):
                raise Error("a list of capacities needs a matrix with as many columns")
        return problem

    def solve(self, seed: int) -> tuple[Integers, Integers, int] | None:
        """A matrix of costs with no further rule goes straight to the dense method."""
        allowed = self.roster.allowed
        if (
            allowed is None
            or self.costs is None
            or seed
            or self.rules.keys() - {"minimize", "maximize"}
        ):
            return self.problem.solve(as_seed(seed))
        cells = self.costs
        if cells.size and cells.max() == MAX_VALUE:
            raise Error(f"the cost {MAX_VALUE} is too large; mask a cell to forbid it")
        if cells.size < allowed.size:
            cells = np.full(allowed.size, MAX_VALUE)
            cells[allowed.ravel()] = self.costs
        rows, columns = allowed.shape
        return _core.solve_matrix(cells, rows, columns, bool(self.rules.get("maximize")))

    def in_words(self) -> _core.Problem:
        """The problem with names, which only sentences and pictures need."""
        self.problem.names = [*map(text_of, self.roster.people)]
        if self.roster.slots is not None and not self.problem.pairs:
            self.problem.set_slot_names([*map(text_of, self.roster.slots)])
        return self.problem

    def assignment(self, placement: tuple[Integers, Integers, int]) -> Any:
        return self.roster.answer_slots(placement[0], placement[1].astype(bool))

    def cost(self, whole: int) -> float:
        return float(whole / 10**self.decimals) if self.decimals else whole

    def plan(self, side: NumberedRules, slots: list[list[int]]) -> Any:
        if side.gives_lists:
            return self.roster.in_form([[*map(self.roster.slot_label, own)] for own in slots])
        firsts = np.array([own[0] if own else -1 for own in slots], np.int64)
        return self.roster.answer_slots(firsts, np.array([*map(bool, slots)], bool))

    def best(self, seed: int) -> tuple[Any, int] | None:
        """An assignment in the caller's form, and its total."""
        if self.side is None:
            placement = self.solve(seed)
            return placement and (self.assignment(placement), placement[2])
        limit = self.rules.get("time_limit")
        plan, complete, sentences = self.side.native.solve(self.in_words(), as_seed(seed), limit)
        if not complete and plan is None:
            raise Error("the time limit came before an answer")
        if not complete:
            warnings.warn(f"stopped at the time limit. {' '.join(sentences[-1:])}", stacklevel=3)
        return plan and (self.plan(self.side, plan[0]), plan[1])

    def explanation_under(self, side: NumberedRules, *choice: int) -> Explanation:
        problem, limit = self.in_words(), self.rules.get("time_limit")
        sentences, clashes, plan, extra = (
            side.native.explain_choice(problem, choice[0], choice[1], limit)
            if choice
            else side.native.explain(problem, limit)
        )
        found = [_clash(self.roster, *clash) for clash in clashes]
        assignment = plan and self.plan(side, plan[0])
        return Explanation(plan is not None, sentences, found, assignment, self.cost(extra))

    def explanation(self) -> Explanation:
        if self.side:
            return self.explanation_under(self.side)
        sentences, clashes, largest = self.in_words().explain()
        found = [_clash(self.roster, *clash) for clash in clashes]
        return Explanation(bool(largest[1].all()), sentences, found, self.assignment(largest))


def as_seed(seed: int) -> int:
    """Any integer, as the 64 bits that the native code takes."""
    return operator.index(seed) % 2**64


def _clash(
    roster: Roster,
    people: Iterable[int],
    slots: Iterable[tuple[int, int]],
    mends: Iterable[tuple[int, int]] = (),
    rules: Iterable[str] = (),
) -> Clash:
    return Clash(
        [roster.people[person] for person in people],
        roster.slot_set(Domain._of_runs(slots)),
        [(roster.people[person], roster.slot_label(slot)) for person, slot in mends],
        list(rules),
    )


def _whole_costs(costs: NDArray[Any], people: int) -> tuple[Integers, int]:
    """The costs times a power of ten: the least that makes them whole, or the most that fits."""
    if costs.dtype.kind != "f" or not costs.size:
        return as_values(costs, "costs"), 0
    costs = as_doubles(costs)
    largest = float(np.abs(costs).max())
    if largest * people > MOST_SCALED_COST or 0 < largest < 1e-9:
        raise Error(f"the largest cost, {largest:g}, is out of range; scale the costs")
    for decimals in range(MOST_DECIMALS + 1):
        scale = 10.0**decimals
        if largest * people * scale * 10 > MOST_SCALED_COST:
            break
        # A few costs rule out most scales.
        if all((np.rint(part * scale) / scale == part).all() for part in (costs[:100], costs)):
            break
    return np.rint(costs * scale).astype(np.int64), decimals


def filter(
    domains: Any, level: Level | None = None, *, algorithm: str | None = None, m: int = 1
) -> Any:
    """Narrows domains whose variables must all differ, and returns them in the form they came in.

    `level` is "value", "bounds", "range" or, by default, "domain". `algorithm` picks one of the
    survey's by name; "relational" considers `m` disequalities together. For "bounds" and "range",
    labels other than integers count in sorted order, and columns in their own.

    Raises `NoSolution` if that level shows that there is none.
    """
    roster = read_roster(domains)
    options = roster.options
    named = level or ("" if algorithm else "domain")
    narrowed, *violator = _core.filter(
        options.starts, options.lo, options.hi, named, algorithm or "", m
    )
    if narrowed is not None:
        return roster.answer_domains(Domains(*narrowed))
    clash = _clash(roster, *violator)  # type: ignore[arg-type]
    shown = ", ".join(map(repr, clash.people[:10])) + ", ..." * (len(clash.people) > 10)
    message = f"these variables outnumber their {len(clash.slots)} values: {shown}"
    raise NoSolution(message, clash.people, clash.slots)


def assign(
    options: Any, *, seed: int = 0, return_total: bool = False, **rules: Unpack[Rules]
) -> Any:
    """Gives each person a slot: a dict for a dict, a list for a list, an array or a Series.

    Those left out by `partial=True` get None, or are masked in an array. Another `seed` picks
    another answer. With `return_total`, returns the assignment and its total cost.

    Raises `NoSolution`, which says who clashes.
    """
    question = _Question(options, rules)
    best = question.best(seed)
    if best is None:
        why = question.explanation()
        raise NoSolution(str(why), why.clashes[0].people, why.clashes[0].slots)
    return (best[0], question.cost(best[1])) if return_total else best[0]


def explain(options: Any, *choice: Hashable, **rules: Unpack[Rules]) -> Explanation:
    """Says who clashes, how many can be placed, and what would mend it.

    `explain(options, person, slot)` says why that choice is impossible, or what it costs.
    """
    question = _Question(options, rules)
    if not choice:
        return question.explanation()
    if len(choice) != 2:
        raise TypeError("a choice is a person and a slot")
    roster = question.roster
    if choice[0] not in roster.people:
        raise Error(f"{choice[0]!r} is not one of the people")
    numbers = roster.people.index(choice[0]), roster.slot_number(choice[1])
    if question.side:
        return question.explanation_under(question.side, *numbers)
    sentences, blockers, placement, extra = question.in_words().explain_choice(*numbers)
    clashes = [_clash(roster, *clash) for clash in blockers]
    assignment = None if placement is None else question.assignment(placement)
    return Explanation(placement is not None, sentences, clashes, assignment, question.cost(extra))


class Picture:
    """The value graph, with a matching, the removed edges and the Hall sets. Jupyter shows it."""

    def __init__(
        self,
        problem: _core.Problem,
        layout: str,
        title: str,
        seed: int,
        rules: _core.Rules | None = None,
    ) -> None:
        self._problem, self._rules, self._drawing = problem, rules, (layout, title, as_seed(seed))
        self.svg = self._draw(html=False)

    def _draw(self, html: bool) -> str:
        if self._rules is None:
            return self._problem.draw(*self._drawing, html)
        return self._rules.draw(self._problem, *self._drawing, html)

    def html(self) -> str:
        """One self-contained page with the answer, the picture and the explanations."""
        return self._draw(html=True)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file whose name ends in .svg or .html."""
        suffix = Path(path).suffix.lower()
        if suffix not in (".svg", ".html"):
            raise Error(f"{path}: the name must end in .svg or .html")
        Path(path).write_text(self.svg if suffix == ".svg" else self.html(), encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg


def draw(
    options: Any,
    *,
    layout: Literal["automatic", "graph", "matrix"] = "automatic",
    title: str = "",
    seed: int = 0,
    **rules: Unpack[Rules],
) -> Picture:
    """Draws the value graph, or a matrix of names by slots where that would be unreadable."""
    question = _Question(options, rules)
    side = question.side.native if question.side else None
    picture = Picture(question.in_words(), layout, title, seed, side)
    if not picture.svg:
        raise NoSolution(str(question.explanation()))
    return picture
