"""Runs one search as many small subproblems on a Dask cluster.

A Dask scheduler runs any code that it is sent: never let one listen on a network you do not trust.
"""

from __future__ import annotations

import hashlib
import math
import os
import pickle
import time
import uuid
import warnings
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, closing
from dataclasses import asdict
from queue import Empty, SimpleQueue
from typing import Any, Self, TypeAlias, Unpack

try:
    import dask.config
    import distributed
    from tqdm import tqdm
except ImportError as error:
    raise ImportError('alldiff.cluster needs Dask: pip install "alldiff[cluster]"') from error

from ._core import Error
from ._pieces import Answer, Job, Piece, work_on
from .model import Model
from .results import Options, Result, Solution, Statistics, Status, native_options

__all__ = ["Cluster"]

Problem: TypeAlias = Model | str | os.PathLike[str]
"""A model, or the path of a FlatZinc file."""

LOOPBACK = "127.0.0.1"
# Each piece costs a fresh search and a round trip, but only small ones let the workers finish
# together. So they start large, and are halved as they run out, down to the finest share.
PIECES_PER_THREAD = 4
FINEST_PIECES_PER_THREAD = 32
# One piece runs and one waits. The rest stay here, so that they leave with the latest bound.
SENT_PER_THREAD = 2
# A small model travels with each piece, since Dask is slow to move tasks away from their data.
MOST_INLINE_BYTES = 100_000
# Dask's own sampling takes cores from local workers, and sees nothing of a native search.
LOCAL_SETTINGS = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
}
# How often the coordinator looks at the clock and at the number of workers.
WAKE_SECONDS = 0.5
# How long it waits, after a time limit, for the solutions that running pieces hold.
LAST_CALL_SECONDS = 2.0


class Cluster:
    """Solves, counts and enumerates on Dask workers. Use it in a `with` block.

    `scheduler` is an address, a Dask client or a Dask cluster. With none, it starts `workers`
    processes on this machine (by default one a core), which listen on loopback only.
    A subproblem that runs longer than `piece_seconds` is split again. `progress` shows a bar on
    standard error: by default, if that is a terminal.
    """

    def __init__(
        self,
        scheduler: Any = None,
        *,
        workers: int | None = None,
        piece_seconds: float = 10,
        progress: bool | None = None,
    ) -> None:
        if not piece_seconds > 0:
            raise Error("piece_seconds must be positive")
        if workers is not None and (workers < 1 or scheduler is not None):
            raise Error("workers is a number of local processes: at least 1, and with no scheduler")
        self._piece_seconds, self._progress = piece_seconds, progress
        with ExitStack() as owned:
            if scheduler is None:
                with dask.config.set(LOCAL_SETTINGS):
                    local = distributed.LocalCluster(
                        n_workers=workers,
                        threads_per_worker=1,
                        host=LOOPBACK,
                        protocol="tcp://",
                        dashboard_address=f"{LOOPBACK}:0",
                        scheduler_kwargs={"dashboard": False},
                        preload=[work_on.__module__],
                    )
                scheduler = owned.enter_context(local)
            if not isinstance(scheduler, distributed.Client):
                scheduler = distributed.Client(scheduler, set_as_default=False)
                owned.callback(scheduler.close)
            self.client = scheduler
            self._owned = owned.pop_all()

    def close(self) -> None:
        """Closes what it opened. A client or cluster that it was given stays open."""
        self._owned.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def solve(self, problem: Problem, **options: Unpack[Options]) -> Result:
        """Finds a solution, or the best one. The first solution cancels the other subproblems."""
        return _Run(self, problem, Job.SOLVE, options).finish()

    def count(self, problem: Problem, **options: Unpack[Options]) -> int:
        """The exact number of solutions. Raises `Error` if the search is cut short."""
        return _Run(self, problem, Job.COUNT, options).finish().exact_count()

    def solutions(self, problem: Problem, **options: Unpack[Options]) -> Iterator[Solution]:
        """Yields every solution once, in no fixed order. It warns if a time limit ends it early."""
        run = _Run(self, problem, Job.LIST, options)
        early: set[bytes] = set()  # from pieces whose parts will find them again
        shown, count = run.model._native.shown(), 0
        with closing(run.answers()) as answers:
            for answer in answers:
                for values in answer.solutions:
                    mark = _fingerprint(values, shown) if early or answer.left else b""
                    is_new = mark not in early
                    (early.add if answer.left else early.discard)(mark)
                    if is_new:
                        count += 1
                        yield run.callers_model.solution_of(values)
        if run.waiting or run.sent:
            message = f"the time limit ended the search after {count} solutions; there may be more"
            warnings.warn(message, stacklevel=2)
        if run.warning:
            warnings.warn(run.warning, stacklevel=2)


class _Run:
    """Hands out the pieces of one search, and adds up their answers, each exactly once."""

    def __init__(self, cluster: Cluster, problem: Problem, job: Job, options: Options) -> None:
        for name in ("solution_limit", "on_progress"):
            if name in options:
                raise TypeError(f"a cluster does not take {name!r}")
        self.cluster, self.client, self.job = cluster, cluster.client, job
        self.model = problem.copy() if isinstance(problem, Model) else Model.from_flatzinc(problem)
        # Bounds go round in the solver's whole units, which no rounding can move.
        options = self.model._scaled(options)
        self.callers_model = self.model.copy()
        self.model._factor = None
        native_options(options)  # refuses a bad option here, and not on every worker
        self.goal = self.model.goal if job is Job.SOLVE else None
        self.options = options.copy()
        self.time_limit = self.options.pop("time_limit", None)
        self.news_key = [f"alldiff-{uuid.uuid4().hex}"]
        self.waiting: deque[Piece] = deque()
        self.sent: dict[Any, Piece] = {}
        self.done: SimpleQueue[Any] = SimpleQueue()
        self.count = 0
        self.solution: list[int] | None = None
        self.warning = ""
        self.work = asdict(Statistics())

    def answers(self) -> Generator[Answer, None, None]:
        started = time.monotonic()
        threads, counted = self._threads(), started
        whole = Piece(self.options.get("subproblem") or (), 1.0, self.cluster._piece_seconds)
        self.waiting.extend(self._cut(whole, PIECES_PER_THREAD * threads))
        # As a task and not as scattered data, a large model outlives the workers that hold it.
        is_large = len(pickle.dumps(self.model)) > MOST_INLINE_BYTES
        model = self.client.submit(_itself, self.model, pure=False) if is_large else self.model
        deadline = started + (math.inf if self.time_limit is None else self.time_limit)
        hidden = None if self.cluster._progress is None else not self.cluster._progress
        bar = tqdm(
            total=1, disable=hidden, bar_format="{percentage:3.0f}%|{bar}| {elapsed}{postfix}"
        )
        try:
            self._publish_bound()
            while (self.waiting or self.sent) and time.monotonic() < deadline:
                while self.waiting and len(self.sent) < SENT_PER_THREAD * threads:
                    self._send(model, self._next_piece(threads))
                for share, answer in self._returned(deadline):
                    best = f"best {self._best()}"
                    bar.set_postfix_str(best if self.goal else f"{self.count} found", refresh=False)
                    bar.update(0 if answer.left else min(share, 1 - bar.n))
                    yield answer
                if time.monotonic() >= counted + WAKE_SECONDS:
                    threads, counted = self._threads(), time.monotonic()
            if self.job is Job.LIST and self.sent:
                yield from self._last_answers(threads)
        finally:
            bar.close()
            if self.client.status == "running":
                self._withdraw_news()
                self.client.cancel([model, *self.sent] if is_large else list(self.sent))

    def finish(self) -> Result:
        with closing(self.answers()) as answers:
            for _ in answers:
                if self.solution is not None and self.goal is None:
                    break
        proved = not (self.waiting or self.sent or self.warning)
        if self.count == 0:
            status = Status.UNSATISFIABLE if proved else Status.UNKNOWN
        elif proved and (self.goal or self.job is not Job.SOLVE):
            status = Status.OPTIMAL if self.goal else Status.ALL_SOLUTIONS
        else:
            status = Status.SATISFIED
        solution = None if self.solution is None else self.callers_model.solution_of(self.solution)
        objective = self._best() if self.goal and solution else None
        bound = objective if status is Status.OPTIMAL else None
        work = Statistics(**self.work)
        return Result(status, solution, self.count, objective, bound, self.warning, work)

    def _threads(self) -> int:
        return max(1, int(sum(self.client.nthreads().values())))

    def _cut(self, piece: Piece, count: int) -> list[Piece]:
        within: Options = {
            **self.options,
            "subproblem": piece.subproblem,
            "time_limit": self.time_limit,
        }
        return piece.divided(self.model.split(count, **within))

    def _next_piece(self, threads: int) -> Piece:
        piece = self.waiting.popleft()
        is_coarse = piece.share * FINEST_PIECES_PER_THREAD * threads > 1
        if is_coarse and len(self.waiting) < SENT_PER_THREAD * threads:
            self.waiting.extend(self._cut(piece, 2) or [piece])
            return self.waiting.popleft()
        return piece

    def _send(self, model: Any, piece: Piece) -> None:
        arguments = model, self.job, piece, self.options.copy(), self.news_key
        future = self.client.submit(work_on, *arguments, pure=False)
        self.sent[future] = piece
        future.add_done_callback(self.done.put)

    def _returned(self, deadline: float) -> Iterator[tuple[float, Answer]]:
        """Adds up the answers that come within a moment, and yields each after its share."""
        try:
            first = self.done.get(timeout=max(0, min(WAKE_SECONDS, deadline - time.monotonic())))
        except Empty:
            return
        for future in [first, *(self.done.get() for _ in range(self.done.qsize()))]:
            answer = _answer_of(future)
            share = self.sent.pop(future).share
            self._add(answer)
            yield share, answer

    def _last_answers(self, threads: int) -> Iterator[Answer]:
        """Stops the pieces that are running, and takes what they have found."""
        self._withdraw_news()
        deadline = time.monotonic() + LAST_CALL_SECONDS
        queued = max(0, len(self.sent) - threads)
        while len(self.sent) > queued and time.monotonic() < deadline:
            yield from (answer for _, answer in self._returned(deadline))

    def _best(self) -> float | None:
        return self.callers_model._unscaled(self.options.get("better_than"))

    def _withdraw_news(self) -> None:
        """Running pieces take that as the end. Dask has no call that removes a key."""
        (key,) = self.news_key
        # A lambda travels as code, so the scheduler needs no alldiff of its own.
        self.client.run_on_scheduler(
            lambda dask_scheduler: dask_scheduler.task_metadata.pop(key, None)
        )

    def _publish_bound(self) -> None:
        self.client.set_metadata(self.news_key, {"best": self.options.get("better_than")})

    def _add(self, answer: Answer) -> None:
        self.waiting.extendleft(reversed(answer.left))
        self.warning = self.warning or answer.warning
        for name, amount in asdict(answer.statistics).items():
            is_size = name in ("peak_depth", "variables", "propagators", "root_removals")
            self.work[name] = max(self.work[name], amount) if is_size else self.work[name] + amount
        if self.goal and answer.objective is not None:
            best = self.options.get("better_than")
            sign = 1 if self.goal == "minimize" else -1
            if best is not None and sign * answer.objective >= sign * best:
                return
            self.options["better_than"] = answer.objective
            self._publish_bound()
        self.count += answer.count
        if self.job is Job.SOLVE and answer.solutions:
            self.solution = answer.solutions[0]


def _answer_of(future: Any) -> Answer:
    try:
        answer: Answer = future.result()
    except distributed.KilledWorker as death:
        raise Error(
            "workers kept dying on one subproblem, the last at "
            f"{death.last_worker.address}; see their logs, and whether they ran out of memory"
        ) from death
    except CancelledError as cancellation:
        raise Error("the scheduler cancelled a subproblem, or has gone") from cancellation
    return answer


def _fingerprint(values: list[int], shown: list[int] | None) -> bytes:
    """The same for solutions that count as one, since only hidden variables differ."""
    telling = values if shown is None else [values[index] for index in shown]
    return hashlib.blake2b(repr(telling).encode(), digest_size=16).digest()


def _itself(model: Model) -> Model:
    return model
