"""Times the whole alldiff command on tables with rules, beside 0/1 models in CP-SAT and HiGHS.

The peers are timed on their solve alone, with one thread. Arguments choose among the instances.
"""

import csv
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

from ortools.linear_solver import pywraplp
from ortools.sat.python import cp_model

COMMAND = Path(__file__).resolve().parent.parent / "build" / "alldiff"
SEEDS = (1, 2, 3)
SECONDS = 20


@dataclass
class Program:
    """Minimises a sum over 0/1 variables, subject to rows."""

    costs: dict[Hashable, int] = field(default_factory=dict)
    rows: list[tuple[dict[Hashable, int], int, int]] = field(default_factory=list)

    def count(self, variables: Iterable[Hashable], least: int, most: int) -> None:
        terms = dict.fromkeys(variables, 1)
        if least > 0 or len(terms) > most:
            self.rows.append((terms, least, most))


Instance = tuple[list[str], Program]


def write(path: Path, rows: Iterable[Iterable[object]]) -> str:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return str(path)


def favourites(draw: random.Random, appeal: list[float], count: int) -> list[int]:
    """Different places in `appeal`, each drawn in proportion to it."""
    return sorted(range(len(appeal)), key=lambda at: draw.expovariate(appeal[at]))[:count]


def students(folder: Path, draw: random.Random) -> Instance:
    """1,000 rank 6 of 150 projects, which run with 4 to 10 or not at all. Each supervisor has three
    projects and takes 24. The 50 pairs to be kept apart have the same first choice."""
    people, projects, least, most, limit = range(1000), range(150), 4, 10, 24
    appeal = [(place + 5) ** -0.7 for place in draw.sample(projects, len(projects))]
    choices = [favourites(draw, appeal, 6) for _ in people]
    rivals = [(a, b) for a, b in combinations(people, 2) if choices[a][0] == choices[b][0]]
    apart = draw.sample(rivals, 50)

    heading = ["Student", *(f"Choice {rank}" for rank in range(1, 7)), "Not with"]
    rows = [
        [f"s{a}", *(f"p{p}" for p in choices[a]), "; ".join(f"s{b}" for c, b in apart if c == a)]
        for a in people
    ]
    table = write(folder / "students.csv", [heading, *rows])
    heading = ["Project", "Min", "Max", "Supervisor", "Supervisor limit"]
    sizes = ([f"p{p}", least, most, f"t{p // 3}", limit] for p in projects)
    capacities = write(folder / "projects.csv", [heading, *sizes])

    program = Program({(a, p): rank for a in people for rank, p in enumerate(choices[a], 1)})
    takers = {p: [(a, p) for a in people if p in choices[a]] for p in projects}
    for a in people:
        program.count(((a, p) for p in choices[a]), 1, 1)
    for p in projects:
        program.costs[p] = 0  # whether it runs
        size: dict[Hashable, int] = dict.fromkeys(takers[p], 1)
        program.rows += [({**size, p: -least}, 0, most), ({**size, p: -most}, -most, 0)]
        if p % 3 == 0:
            program.count(takers[p] + takers[p + 1] + takers[p + 2], 0, limit)
    for a, b in apart:
        for p in set(choices[a]) & set(choices[b]):
            program.count([(a, p), (b, p)], 0, 1)
    return [table, "--capacities", capacities, "--allow-closing"], program


def talks(folder: Path, draw: random.Random) -> Instance:
    """200 talks in 8 rooms at 27 times. Each of 120 speakers ranks 8 times. Each talk suits
    4 rooms, two of them better. One talk in five has a second speaker."""
    times = [f"Day {day} {hour}:00" for day in (1, 2, 3) for hour in range(9, 18)]
    appeal = [draw.uniform(1, 3) for _ in times]
    liked = [favourites(draw, appeal, 8) for _ in range(120)]
    rows: list[list[object]] = [["Talk", "Speakers", "Slot", "Cost"]]
    program = Program()
    exclusive: dict[Hashable, list[Hashable]] = defaultdict(list)
    for talk in range(200):
        speakers = draw.sample(range(len(liked)), 2 if draw.random() < 0.2 else 1)
        names, rooms = "; ".join(f"sp{each}" for each in speakers), draw.sample("ABCDEFGH", 4)
        own = []
        for rank, when in enumerate(liked[speakers[0]], 1):
            for place, room in enumerate(rooms):
                own.append(option := (talk, when, room))
                program.costs[option] = rank + place // 2
                rows.append([f"t{talk}", names, f"{times[when]} Room {room}", rank + place // 2])
                for holder in (room, *speakers):
                    exclusive[holder, when].append(option)
        program.count(own, 1, 1)
    for options in exclusive.values():
        program.count(options, 0, 1)
    return [write(folder / "talks.csv", rows)], program


def volunteers(folder: Path, draw: random.Random) -> Instance:
    """300 want 2 to 4 of 900 shifts, each of which holds 2 and lasts 4 hours: 15 posts on 10 days,
    starting every 2 hours. Each rates 40 shifts on their 3 days from 1 to 5."""
    shifts = [
        (day, hour, post) for day in range(10) for hour in range(8, 20, 2) for post in range(15)
    ]
    rows: list[list[object]] = [["Volunteer", "Shift", "Rank", "Shifts wanted"]]
    program = Program()
    takers: dict[Hashable, list[Hashable]] = defaultdict(list)
    for person in range(300):
        wanted, days = draw.randint(2, 4), draw.sample(range(10), 3)
        own = draw.sample([shift for shift in shifts if shift[0] in days], 40)
        for shift in own:
            program.costs[person, shift] = rank = draw.randint(1, 5)
            takers[shift].append((person, shift))
            day, hour, post = shift
            label = f"2027-06-{day + 10} {hour}:00-{hour + 4}:00 Post {post}"
            rows.append([f"v{person}", label, rank, wanted])
        program.count(((person, shift) for shift in own), wanted, wanted)
        for day, now in ((day, now) for day in days for now in range(10, 20, 2)):
            busy = ((person, s) for s in own if s[0] == day and s[1] <= now < s[1] + 4)
            program.count(busy, 0, 1)
    for options in takers.values():
        program.count(options, 0, 2)
    return [write(folder / "volunteers.csv", rows), "--capacity", "2"], program


Timed = tuple[float, int | None]
"""The seconds, and the optimum if it was proved."""


def run_command(arguments: list[str]) -> Timed:
    line = [str(COMMAND), "solve", *arguments, "--minimize", "-q", "--format=json"]
    start = time.perf_counter()
    done = subprocess.run([*line, f"--time-limit={SECONDS}"], stdout=subprocess.PIPE, check=False)
    seconds = time.perf_counter() - start
    answer = json.loads(done.stdout)
    return seconds, answer["total"] if answer["status"] == "optimal" else None


def time_filter(arguments: list[str]) -> str:
    """To find every option that some best plan takes, which the peers are not asked to do."""
    line = [str(COMMAND), "filter", *arguments, "--minimize", "-q", f"--time-limit={SECONDS}"]
    start = time.perf_counter()
    done = subprocess.run(line, stdout=subprocess.DEVNULL, check=False)
    return f"{time.perf_counter() - start:.2f}" + " unfinished" * (done.returncode != 0)


def run_cp_sat(program: Program) -> Timed:
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = {key: model.new_bool_var("") for key in program.costs}
    for terms, least, most in program.rows:
        model.add_linear_constraint(sum(c * x[key] for key, c in terms.items()), least, most)
    model.minimize(sum(cost * x[key] for key, cost in program.costs.items()))
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2  # or the rows are clauses, and give no bound
    solver.parameters.max_time_in_seconds = SECONDS
    start = time.perf_counter()
    proved = solver.solve(model) == cp_model.OPTIMAL
    return time.perf_counter() - start, round(solver.objective_value) if proved else None


def run_highs(program: Program) -> Timed:
    solver = pywraplp.Solver.CreateSolver("HIGHS")
    x = {key: solver.BoolVar("") for key in program.costs}
    for terms, least, most in program.rows:
        row = solver.Constraint(least, most)
        for key, coefficient in terms.items():
            row.SetCoefficient(x[key], coefficient)
    for key, cost in program.costs.items():
        solver.Objective().SetCoefficient(x[key], cost)
    solver.SetSolverSpecificParametersAsString("threads=1\noutput_flag=false\nmip_rel_gap=0")
    solver.SetTimeLimit(1000 * SECONDS)
    start = time.perf_counter()
    proved = solver.Solve() == solver.OPTIMAL
    return time.perf_counter() - start, round(solver.Objective().Value()) if proved else None


def main() -> None:
    makers: list[Callable[[Path, random.Random], Instance]] = [students, talks, volunteers]
    print("| Instance | Optimum | `solve` (s) | CP-SAT (s) | HiGHS (s) | Speed-up | `filter` (s) |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    ratios = []
    for make, seed in ((make, seed) for make in makers for seed in SEEDS):
        name = f"{make.__name__}-{seed}"
        if sys.argv[1:] and not name.startswith(tuple(sys.argv[1:])):
            continue
        with tempfile.TemporaryDirectory() as folder:
            arguments, program = make(Path(folder), random.Random(seed))
            runs = [run_command(arguments), run_cp_sat(program), run_highs(program)]
            filtering = time_filter(arguments)
        optima = {optimum for _, optimum in runs if optimum is not None}
        if len(optima) > 1:
            sys.exit(f"{name}: the optima differ: {runs}")
        ratios.append(min(runs[1][0], runs[2][0]) / runs[0][0])
        times = " | ".join(f"{s:.3f}" + " unproved" * (optimum is None) for s, optimum in runs)
        best = min(optima, default=math.nan)
        print(f"| {name} | {best} | {times} | {ratios[-1]:.1f} | {filtering} |", flush=True)
    print(f"\nGeometric mean of the speed-ups: {statistics.geometric_mean(ratios):.1f}")


if __name__ == "__main__":
    main()
