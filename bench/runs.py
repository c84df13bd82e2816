"""Runs FlatZinc solvers and reads what they print."""

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(__file__).resolve().parent.parent / "build"
ALLDIFF = str(BUILD / "fzn-alldiff")
GECODE = "fzn-gecode"


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str

    def statistic(self, name: str) -> float:
        return float(re.findall(rf"mzn-stat:? {name}=(\S+)", self.output)[-1])

    @property
    def complete(self) -> bool:
        return "==========" in self.output or "=====UNSATISFIABLE=====" in self.output

    @property
    def last_solution(self) -> list[int] | None:
        found = re.findall(r"^x = array1d\([^\[]*\[(.*)\]\);", self.output, re.MULTILINE)
        return [int(v) for v in found[-1].split(",")] if found else None


def run(command: Sequence[str], flatzinc: str, environment: Mapping[str, str] = {}) -> Run:
    """The wall time of the whole process, reading included."""
    with (
        tempfile.NamedTemporaryFile("w", suffix=".fzn") as model,
        tempfile.TemporaryFile("w+") as out,
    ):
        model.write(flatzinc)
        model.flush()
        # A child's peak memory starts at its parent's, so GNU time, which is small, stands between.
        measured = ["time", "--format", "%M", *command, "-s", model.name]
        start = time.perf_counter()
        done = subprocess.run(
            measured,
            stdout=out,
            stderr=subprocess.PIPE,
            check=True,
            env={**os.environ, **environment},
        )
        seconds = time.perf_counter() - start
        out.seek(0)
        return Run(seconds, int(done.stderr.split()[-1]) / 1024, out.read())


def heading(*columns: str) -> None:
    row(*columns)
    print("|---" + "|--:" * (len(columns) - 1) + "|")


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
