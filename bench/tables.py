"""Times the whole alldiff command on large tables: beside SciPy, and as the rows grow tenfold."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array  # type: ignore[import-untyped]
from scipy.sparse.csgraph import min_weight_full_bipartite_matching  # type: ignore[import-untyped]

COMMAND = Path(__file__).resolve().parent.parent / "build" / "alldiff"
REPEATS = 3
PEOPLE, SLOTS, RANKED, CAPACITY = 10_000, 2_000, 10, 6


@dataclass(order=True)
class Run:
    seconds: float
    megabytes: float


def run(arguments: list[str], output: Path) -> Run:
    """The quickest of a few runs, from the start of the process to its end."""
    runs = []
    for _ in range(REPEATS):
        with output.open("wb") as sink:
            start = time.perf_counter()
            process = subprocess.Popen([COMMAND, *arguments, "--quiet"], stdout=sink)
            _, status, usage = os.wait4(process.pid, 0)
            runs.append(Run(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6))
        if status != 0:
            sys.exit(f"alldiff {' '.join(arguments)} failed")
    return min(runs)


def rankings_row(folder: Path, name: str, skew: float) -> str:
    """Slot k is chosen in proportion to k to the power of -skew."""
    random = np.random.default_rng(1)
    appeal = np.arange(1.0, SLOTS + 1) ** -skew
    appeal /= appeal.sum()
    choices = np.array([random.choice(SLOTS, RANKED, False, appeal) for _ in range(PEOPLE)])
    table = folder / "rankings.csv"
    with table.open("w") as file:
        file.write("student,project,rank\n")
        for person, row in enumerate(choices):
            file.writelines(f"s{person},p{slot},{rank}\n" for rank, slot in enumerate(row, 1))
    answer = folder / "answer.json"
    ours = run(
        ["solve", str(table), "--minimize", f"--capacity={CAPACITY}", "--format=json"], answer
    )

    # SciPy has no capacities, so each seat is a column.
    seats = (choices[:, :, None] * CAPACITY + np.arange(CAPACITY)).ravel()
    ranks = np.tile(np.repeat(np.arange(1.0, RANKED + 1), CAPACITY), PEOPLE)
    people = np.repeat(np.arange(PEOPLE), RANKED * CAPACITY)
    indices = (people.astype(np.int32), seats.astype(np.int32))
    matrix = csr_array((ranks, indices), shape=(PEOPLE, SLOTS * CAPACITY))
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        rows, columns = min_weight_full_bipartite_matching(matrix)
        times.append(time.perf_counter() - start)
    total = json.loads(answer.read_text())["total"]
    if total != matrix[rows, columns].sum():
        sys.exit(f"{name}: the totals differ")
    theirs = min(times)
    return f"| {name} | {total} | {ours.seconds:.3f} | {theirs:.3f} | {theirs / ours.seconds:.1f} |"


def write_windows(path: Path, rows: int) -> None:
    """Windows 1 to 20 wide, each around its place in a hidden permutation."""
    random = np.random.default_rng(1)
    widths = random.integers(1, 21, rows)
    starts = random.permutation(rows) + 20 - random.integers(0, widths)
    with path.open("w") as file:
        file.write("name,earliest,latest\n")
        for row in range(rows):
            file.write(f"person {row},{starts[row]},{starts[row] + widths[row] - 1}\n")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small, large, answer = folder / "small.csv", folder / "large.csv", folder / "answer.csv"
        write_windows(small, 100_000)
        write_windows(large, 1_000_000)
        print(
            "| Windows up to 20 wide | 10^5 rows (s) | 10^6 rows (s) | Growth | Peak at 10^6 (MB) |"
        )
        print("|---|--:|--:|--:|--:|")
        for command in ("filter --level bounds", "filter --level domain", "solve"):
            few, many = (
                run([*command.split(), str(table), "--format=csv"], answer)
                for table in (small, large)
            )
            growth = many.seconds / few.seconds
            print(
                f"| `{command}` | {few.seconds:.3f} | {many.seconds:.2f} "
                f"| {growth:.1f} | {many.megabytes:.0f} |"
            )

        print("\n| Rankings | Total | Whole command (s) | SciPy's solve alone (s) | Ratio |")
        print("|---|--:|--:|--:|--:|")
        print(rankings_row(folder, "all slots equally liked", 0))
        print(rankings_row(folder, "some slots far more popular", 0.5))


if __name__ == "__main__":
    main()
