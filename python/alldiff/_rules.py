"""The rules of `assign`, `explain` and `draw`, from the caller's labels to numbers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from itertools import combinations
from typing import Any, TypedDict

from . import _core
from ._cells import is_missing
from ._core import Error
from ._tables import Roster
from .domain import as_value


class SideRules(TypedDict, total=False):
    """What goes beyond a matching. Wherever a dict is by person or by slot, so may a Series be."""

    minimum: int | Mapping[Any, int]
    """How many a slot needs: one number, or a dict by slot."""
    allow_closing: bool
    """A slot has its minimum or nobody."""
    balance: bool
    """Sizes as even as can be."""
    limits: Mapping[Any, tuple[Iterable[Any], int]] | Iterable[tuple[Iterable[Any], int]]
    """Some slots and how many they hold between them; in a dict, by a name for the group."""
    wanted: int | tuple[int, int] | Mapping[Any, int | tuple[int, int]]
    """How many different slots each gets, or the least and the most. Answers are then lists."""
    rounds: Mapping[Any, Iterable[Any]]
    """The slots of each round. Everyone gets one of each, and answers are lists."""
    apart: Iterable[Iterable[Any]]
    """Groups of people, no two of whom share a slot."""
    together: Iterable[Iterable[Any]]
    speakers: Mapping[Any, Iterable[Any]]
    """Each speaker's talks, which do not overlap."""
    times: Mapping[Any, int | tuple[int, int] | tuple[int, int, Any]]
    """By slot: its start, or its start and end, and perhaps its room. An integer is its own."""
    durations: int | Mapping[Any, int]
    no_overlap: bool
    """Slots of one room that overlap exclude each other. Durations imply this."""
    pins: Mapping[Any, Any]
    """By person: a slot that is already decided, or a list of them."""
    previous: Any
    """An earlier answer, to be changed as little as possible."""
    fair: bool
    """The fewest at the worst cost, then at the next, and so on."""
    anywhere: bool
    """Whoever cannot have one of their options gets what the others leave."""
    gift: bool
    """The slots are the people, and nobody draws themselves."""
    one_loop: bool
    """A gift exchange in one loop."""


_FORMS = {
    "apart": "groups of people, such as [('Ann', 'Bob')]",
    "together": "groups of people, such as [('Ann', 'Bob')]",
    "limits": "some slots and a number, such as [(['Clay', 'Drums'], 5)]",
    "wanted": "a number or the least and the most, such as 2, (1, 3) or {'Ann': 2}",
    "rounds": "each round's slots, such as {'Morning': ['Clay', 'Drums']}",
    "pins": "a slot by person, such as {'Ann': 'Clay'}",
    "speakers": "each speaker's talks, such as {'Ann': ['Tides', 'Bees']}",
    "times": "integers by slot, such as {'Early': 9} or {'Early': (9, 10, 'Hall')}",
}


def _misshapen(rule: str) -> Error:
    return Error(f"{rule} takes {_FORMS[rule]}")


def _several(items: Any, rule: str, counts: tuple[int, ...] = ()) -> list[Any]:
    """The items, if there are as many as one of the counts. A string is no list of its letters."""
    if isinstance(items, str) or not isinstance(items, Iterable):
        raise _misshapen(rule)
    listed = list(items)
    if counts and len(listed) not in counts:
        raise _misshapen(rule)
    return listed


def text_of(label: Hashable) -> str:
    return str(label).encode(errors="replace").decode()


def is_given(value: Any) -> bool:
    return value is not None and value is not False


class NumberedRules:
    """The side rules among some keywords, as the native code takes them."""

    def __init__(self, roster: Roster, keywords: Mapping[str, Any]) -> None:
        self.roster = roster
        self.given = given = {key: value for key, value in keywords.items() if is_given(value)}
        self.native = native = _core.Rules()
        for flag in ("allow_closing", "balance", "no_overlap", "fair", "anywhere", "one_loop"):
            setattr(native, flag, bool(given.get(flag)))
        native.gift = bool(given.get("gift")) or native.one_loop
        self.gives_lists = "wanted" in given or "rounds" in given
        self._add_slot_rules()
        self._add_people_rules()
        self._add_times()

    @property
    def usual_capacity(self) -> int:
        """Minimums and balance are about groups, so with no capacity a slot holds any number."""
        minimum = self.given.get("minimum", 0)
        leasts = [least for _, least in minimum.items()] if hasattr(minimum, "items") else [minimum]
        largest: int = max(leasts, default=0)
        of_groups = (largest > 1 or self.native.balance) and not self.native.gift
        return max(largest, len(self.roster.people)) if of_groups else 1

    @cached_property
    def _person_numbers(self) -> dict[Hashable, int]:
        return {person: number for number, person in enumerate(self.roster.people)}

    def _person(self, person: Any, rule: str) -> int:
        if person not in self._person_numbers:
            raise Error(f"{rule}: {person!r} is not one of the people")
        return self._person_numbers[person]

    def _slots(self, slots: Iterable[Any], rule: str) -> list[int]:
        try:
            return [*map(self.roster.slot_number, slots)]
        except Error as error:
            raise Error(f"{rule}: {error}") from None

    def _entries(self, rule: str) -> list[tuple[Any, Any]]:
        given = self.given.get(rule, {})
        if not hasattr(given, "items"):
            raise _misshapen(rule)
        return list(given.items())

    def _by_person(self, rule: str, default: Any) -> list[Any]:
        given = self.given[rule]
        if not hasattr(given, "items"):
            return [given] * len(self.roster.people)
        values = [default] * len(self.roster.people)
        for person, value in given.items():
            values[self._person(person, rule)] = value
        return values

    def _pairs(self, rule: str) -> list[tuple[int, int]]:
        pairs: list[tuple[int, int]] = []
        for group in _several(self.given.get(rule, ()), rule):
            people = [self._person(person, rule) for person in _several(group, rule)]
            pairs += combinations(people, 2)
        return pairs

    def _add_slot_rules(self) -> None:
        minimum = self.given.get("minimum", 0)
        if hasattr(minimum, "items"):
            for slot, least in minimum.items():
                self.native.set_minimum(self._slots([slot], "minimum")[0], as_value(least))
        else:
            self.native.minimum = as_value(minimum)
        limits = self.given.get("limits", ())
        named = limits.items() if hasattr(limits, "items") else (("", each) for each in limits)
        for name, limit in named:
            slots, most = _several(limit, "limits", (2,))
            numbers = self._slots(_several(slots, "limits"), "limits")
            self.native.add_limit(text_of(name), numbers, as_value(most))
        for name, slots in self._entries("rounds"):
            self.native.add_round(text_of(name), self._slots(_several(slots, "rounds"), "rounds"))

    def _add_people_rules(self) -> None:
        self.native.set_pairs(self._pairs("apart"), self._pairs("together"))
        if "wanted" in self.given:
            for wanted in self._by_person("wanted", len(self.given.get("rounds", ())) or 1):
                ends = wanted if isinstance(wanted, Iterable) else (wanted, wanted)
                least, most = _several(ends, "wanted", (2,))
                self.native.add_wanted(as_value(least), as_value(most))
        for person, slots in self._entries("pins"):
            for slot in self._slots(_as_list(slots), "pins"):
                self.native.add_pin(self._person(person, "pins"), slot)
        if "previous" in self.given:
            self._add_previous(self.given["previous"])

    def _add_previous(self, previous: Any) -> None:
        """People and slots may have gone since."""
        had = dict(previous.items() if hasattr(previous, "items") else enumerate(previous))
        known = None if self.roster.slots is None else set(self.roster.slots)
        kept = (
            [slot for slot in _as_list(had.get(person)) if known is None or slot in known]
            for person in self.roster.people
        )
        self.native.set_previous([self._slots(slots, "previous") for slots in kept])

    def _add_times(self) -> None:
        for name, talks in self._entries("speakers"):
            numbers = [self._person(talk, "speakers") for talk in _several(talks, "speakers")]
            self.native.add_speaker(text_of(name), numbers)
        for slot, time in self._entries("times"):
            parts = time if isinstance(time, Iterable) else (time, time)
            start, end, *room = _several(parts, "times", (2, 3))
            number, length = self._slots([slot], "times")[0], as_value(end) - as_value(start)
            self.native.set_period(number, as_value(start), length, "".join(map(text_of, room)))
        if "durations" in self.given:
            labelled = self.roster.slots is not None and not isinstance(self.roster.slots, range)
            if labelled and "times" not in self.given:
                raise Error("durations need times, unless the slots are integers")
            self.native.durations = [*map(as_value, self._by_person("durations", 0))]


def _as_list(slots: Any) -> list[Any]:
    """A tuple is one label."""
    if isinstance(slots, list | set | frozenset):
        return list(slots)
    return [] if is_missing(slots) else [slots]
