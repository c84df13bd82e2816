"""Counts 14-queens on local Dask clusters. Arguments choose runs by name: scaling, killed."""

import os
import signal
import sys
import threading
import time
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "build" / "python"))

from alldiff.cluster import Cluster

import alldiff

QUEENS = 14
SOLUTIONS = 365_596
ROUNDS = 5
KILL_SECONDS = 0.5


def queens() -> alldiff.Model:
    model = alldiff.Model()
    row = model.int_vars(QUEENS, 1, QUEENS)
    for slope in (-1, 0, 1):
        model += alldiff.all_different(row[i] + slope * i for i in range(QUEENS))
    return model


def seconds_to_count(cluster: Cluster) -> float:
    started = time.perf_counter()
    count = cluster.count(queens())
    if count != SOLUTIONS:
        sys.exit(f"counted {count}, not {SOLUTIONS}")
    return time.perf_counter() - started


def scaling() -> None:
    """Medians over fresh clusters, which take turns. Starting them is not timed."""
    seconds: dict[int, list[float]] = {1: [], 2: []}
    for workers in [1, 2] * ROUNDS:
        with Cluster(workers=workers, progress=False) as cluster:
            seconds[workers].append(seconds_to_count(cluster))
    for workers, times in seconds.items():
        speed_up = median(seconds[1]) / median(times)
        print(f"| {workers} | {SOLUTIONS:,} | {median(times):.2f} s | {speed_up:.2f} |")


def killed() -> None:
    with Cluster(workers=2, progress=False) as cluster:
        victim = min(cluster.client.run(os.getpid).values())
        killer = threading.Timer(KILL_SECONDS, os.kill, (victim, signal.SIGKILL))
        killer.start()
        seconds = seconds_to_count(cluster)
        if killer.is_alive():
            killer.cancel()
            sys.exit("the count ended before the worker was killed")
    print(f"| 2, one killed after {KILL_SECONDS} s | {SOLUTIONS:,} | {seconds:.2f} s | |")


if __name__ == "__main__":
    print("| Workers | Count | Time | Speed-up |\n|---|--:|--:|--:|")
    for name in sys.argv[1:] or ["scaling", "killed"]:
        {"scaling": scaling, "killed": killed}[name]()
