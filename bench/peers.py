"""Gives an instance to alldiff, CP-SAT or Choco, each in its own terms."""

import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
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


def alldiff(instance: Instance, threads: int, limit: float) -> Answer:
    """The whole process is timed, start-up and reading included."""
    flags = ["-f", "-p", str(threads), "-t", str(round(1000 * limit))]
    done = run([ALLDIFF, *flags], families.flatzinc(instance))
    satisfied = instance.minimize is None and done.last_solution is not None
    return Answer(done.seconds, done.complete or satisfied, done.last_solution)


def cp_sat(instance: Instance, threads: int, limit: float) -> Answer:
    """Default parameters. Building the model in Python is not timed."""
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

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = threads
    solver.parameters.max_time_in_seconds = limit
    start = time.perf_counter()
    status = solver.solve(model)
    seconds = time.perf_counter() - start
    solved = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    values = [solver.value(variable) for variable in x] if solved else None
    return Answer(seconds, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), values)


class Choco:
    """One JVM, warmed up, so that neither its start nor its first compilations are timed.

    "AC" runs the bimodal filter at every node; "DEFAULT" runs bounds, and the bimodal one at times.
    """

    def __init__(self, consistency: str) -> None:
        source = Path(__file__).parent / "choco"
        jars = BUILD / "bench" / "choco"
        fetch = ["mvn", "--quiet", "--batch-mode", "dependency:copy-dependencies"]
        subprocess.run(
            [*fetch, f"-DoutputDirectory={jars}"], cwd=source, stdout=subprocess.DEVNULL, check=True
        )
        self.jvm = subprocess.Popen(
            ["java", "-Xss64m", "-cp", f"{jars}/*", str(source / "Runner.java"), consistency],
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
            self(instance, 1, 1)

    def __call__(self, instance: Instance, threads: int, limit: float) -> Answer:
        assert self.jvm.stdin and self.jvm.stdout
        for line in (*self.lines(instance), ("solve", threads, round(1000 * limit))):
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
