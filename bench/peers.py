"""Gives an instance to alldiff, CP-SAT or Choco, each in its own terms."""

import subprocess
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import families
from families import Instance
from ortools.sat.python import cp_model
from runs import ALLDIFF, BUILD, run


@dataclass
class Answer:
    seconds: float
    finished: bool  # it found a solution and, under an objective, proved it best; or proved none
    values: list[int] | None


def best_of(settings: list[Callable[[float], Answer]], limit: float) -> Answer:
    """The quickest of a peer's settings. Each runs only as long as it could still be that."""
    best = settings[0](limit)
    for solve in settings[1:]:
        answer = solve(best.seconds if best.finished else limit)
        if answer.finished and (not best.finished or answer.seconds < best.seconds):
            best = answer
    return best


def alldiff(instance: Instance, threads: int, limit: float) -> Answer:
    """The whole process is timed, start-up and reading included."""
    flags = ["-f", "-p", str(threads), "-t", str(round(1000 * limit))]
    done = run([ALLDIFF, *flags], families.flatzinc(instance))
    satisfied = instance.minimize is None and done.last_solution is not None
    return Answer(
        done.seconds, (done.complete or satisfied) and done.seconds < limit, done.last_solution
    )


def cp_sat(instance: Instance, threads: int, limit: float) -> Answer:
    """Building the model in Python is not timed.

    By default one worker runs one search, so it is also tried with its portfolio interleaved.
    """
    model = cp_model.CpModel()
    x = [model.new_int_var(lo, hi, "") for lo, hi in instance.bounds]
    for terms in instance.all_differents:
        model.add_all_different([x[i] + offset for i, offset in terms])
    for s in instance.sums:
        total = cp_model.LinearExpr.weighted_sum([x[i] for i in s.variables], s.weights)
        model.add(total == s.constant if s.equal else total <= s.constant)
    for i, j in instance.absolutes:
        model.add_abs_equality(x[j], x[i])
    for i, table, j in instance.lookups:
        model.add_element(x[i], table, x[j])
    if instance.minimize is not None:
        model.minimize(x[instance.minimize])

    def solve(interleaved: bool, seconds: float) -> Answer:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = threads
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.interleave_search = interleaved
        start = time.perf_counter()
        status = solver.solve(model)
        seconds = time.perf_counter() - start
        solved = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        values = [solver.value(variable) for variable in x] if solved else None
        return Answer(seconds, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), values)

    ways = [False, True] if threads == 1 else [False]
    return best_of([partial(solve, interleaved) for interleaved in ways], limit)


class Choco:
    """One JVM, warmed up, so that neither its start nor its first compilations are timed."""

    def __init__(self, threads: int) -> None:
        source = Path(__file__).parent / "choco"
        jars = BUILD / "bench" / "choco"
        fetch = ["mvn", "--quiet", "--batch-mode", "dependency:copy-dependencies"]
        subprocess.run(
            [*fetch, f"-DoutputDirectory={jars}"], cwd=source, stdout=subprocess.DEVNULL, check=True
        )
        self.jvm = subprocess.Popen(
            ["java", "-Xss64m", "-cp", f"{jars}/*", str(source / "Runner.java")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        for instance in (
            families.quasigroup(32, 0),
            families.queens(150),
            families.all_interval(13),
            families.golomb(9),
            families.assignment(20, 0, 5),
        ):
            self(instance, threads, 1)

    def __call__(self, instance: Instance, threads: int, limit: float) -> Answer:
        """Black-box search at two strengths; and where some variables are only computed from
        others, the search of its tutorials, on those others in their order."""
        model = list(self.lines(instance))
        settings = [(model, False), (model, True)]
        if len(instance.decisions) < len(instance.bounds):
            settings.append(([*model, ("search", *instance.decisions)], False))
        return best_of([partial(self.solve, *setting, threads) for setting in settings], limit)

    def solve(
        self, lines: list[tuple[object, ...]], ac: bool, threads: int, limit: float
    ) -> Answer:
        assert self.jvm.stdin and self.jvm.stdout
        for line in (*lines, ("solve", threads, round(1000 * limit), int(ac))):
            print(*line, file=self.jvm.stdin)
        self.jvm.stdin.flush()
        seconds, finished, *values = self.jvm.stdout.readline().split()
        return Answer(float(seconds), finished == "1", [int(v) for v in values] or None)

    @staticmethod
    def lines(instance: Instance) -> Iterator[tuple[object, ...]]:
        for bounds in instance.bounds:
            yield "variable", *bounds
        for terms in instance.all_differents:
            yield "all_different", *(number for term in terms for number in term)
        for s in instance.sums:
            products = (n for pair in zip(s.variables, s.weights, strict=True) for n in pair)
            yield "equal" if s.equal else "at_most", s.constant, *products
        for pair in instance.absolutes:
            yield "absolute", *pair
        for index, table, result in instance.lookups:
            yield "lookup", index, result, *table
        if instance.minimize is not None:
            yield "minimize", instance.minimize
