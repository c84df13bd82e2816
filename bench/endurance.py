"""Resident memory over a ten-minute solve, of an optimisation and of a satisfaction problem."""

import re
import subprocess
import tempfile
import time
from pathlib import Path

import families
from runs import ALLDIFF, heading, row

MINUTES = (1, 2, 4, 6, 8, 10)


def resident_megabytes(solver: subprocess.Popen[bytes]) -> str:
    if solver.poll() is not None:
        return "finished"
    status = Path(f"/proc/{solver.pid}/status").read_text()
    return f"{int(re.findall(r'VmRSS:.*?([0-9]+)', status)[0]) / 1024:.0f} MB"


def main() -> None:
    instances = [families.assignment(150, 1, 75), families.sudoku(7, 0.55, 1)]
    with tempfile.TemporaryDirectory() as folder:
        solvers = []
        for instance in instances:
            model = Path(folder, f"{instance.name}.fzn")
            model.write_text(families.flatzinc(instance))
            command = [ALLDIFF, "-f", "-t", str(60_000 * MINUTES[-1] + 5000), str(model)]
            solvers.append(subprocess.Popen(command, stdout=subprocess.DEVNULL))
        start = time.monotonic()
        heading("Minutes", *(instance.name for instance in instances))
        for minutes in MINUTES:
            time.sleep(start + 60 * minutes - time.monotonic())
            row(minutes, *map(resident_megabytes, solvers))
        for solver in solvers:
            solver.wait()


if __name__ == "__main__":
    main()
