"""What a cluster's worker does with one subproblem."""

from __future__ import annotations

import time
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from distributed import get_client

from .model import Model
from .results import Options, Progress, Solution, Statistics, Subproblem

# A piece that runs long is cut into this many. The work it did is lost, so few would waste much.
PIECES_PER_SPLIT = 16
# A worker asks the scheduler for news this often. Short pieces never do.
NEWS_SECONDS = 0.5
# A piece with more values than this in its solutions is split, to bound the size of an answer.
MOST_VALUES = 10**6


class Job(Enum):
    SOLVE = auto()
    COUNT = auto()
    LIST = auto()


@dataclass(frozen=True)
class Piece:
    """A subproblem, the share of the search that it stands for, and how long it may run."""

    subproblem: Subproblem
    share: float
    seconds: float
    most_values: int = MOST_VALUES

    def divided(self, parts: list[Subproblem]) -> list[Piece]:
        if len(parts) == 1:  # it cannot be cut, so it has to be given more room
            return [Piece(parts[0], self.share, 2 * self.seconds, 2 * self.most_values)]
        return [replace(self, subproblem=part, share=self.share / len(parts)) for part in parts]


@dataclass
class Answer:
    """What came of a piece. If some of it is left, its solutions are listed but not counted,
    and will be found again.
    """

    statistics: Statistics
    warning: str
    count: int = 0
    solutions: list[list[int]] = field(default_factory=list)
    objective: float | None = None
    left: list[Piece] = field(default_factory=list)


class _Listener:
    """Stops a search when its run has ended, or when there is a new bound to give or to take."""

    def __init__(self, news_key: list[str], bound: float | None) -> None:
        self.news_key, self.bound = news_key, bound
        self.next_news = time.monotonic() + NEWS_SECONDS
        self.stopped = False

    def __call__(self, progress: Progress) -> bool:
        if not self.stopped and time.monotonic() >= self.next_news:
            news = get_client().get_metadata(self.news_key, default=None)
            self.next_news = time.monotonic() + NEWS_SECONDS
            self.stopped = not news or news["best"] != self.bound or progress.objective is not None
        return not self.stopped


def work_on(model: Model, job: Job, piece: Piece, options: Options, news_key: list[str]) -> Answer:
    """Changes nothing outside its answer, so Dask may run it again if its worker dies."""
    listener = _Listener(news_key, options.get("better_than"))
    within: Options = {**options, "subproblem": piece.subproblem}
    limited: Options = {**within, "time_limit": piece.seconds, "on_progress": listener}
    found: list[list[int]] = []
    overflowed = False

    def keep(solution: Solution) -> bool:
        nonlocal overflowed
        found.append(solution.values)
        overflowed = len(found) * len(found[0]) > piece.most_values
        return not overflowed

    if job is Job.SOLVE:
        result = model.solve(**limited)
    elif job is Job.COUNT:
        result = model.for_each_solution(None, **limited)
    else:
        result = model.for_each_solution(keep, **limited)

    answer = Answer(result.statistics, result.warning, objective=result.objective)
    if job is Job.SOLVE and result.solution:
        answer.count, found = 1, [result.solution.values]
    answer.solutions = found
    if (result.complete or result.warning) and not overflowed:
        if job is not Job.SOLVE:
            answer.count = result.solutions
    elif listener.stopped:
        answer.left = [piece]
    elif not (job is Job.SOLVE and found and model.goal is None):
        answer.left = piece.divided(model.split(PIECES_PER_SPLIT, **within))
    return answer
