"""Runs the real `minizinc`. MINIZINC names another driver."""

import os
import subprocess
from pathlib import Path

BUILD = Path(__file__).resolve().parents[2] / "build"
MINIZINC = os.environ.get("MINIZINC", "minizinc")
SEPARATOR = "----------\n"


def minizinc(folder, model, *flags, solver=BUILD / "alldiff.msc"):
    (folder / "m.mzn").write_text(f'include "globals.mzn";\n{model}')
    command = [MINIZINC, "--solver", str(solver), *flags, str(folder / "m.mzn")]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def solutions(folder, model, *flags, **how):
    done = minizinc(folder, model, "-a", "--non-unique", "--output-mode", "dzn", *flags, **how)
    *found, status = done.stdout.split(SEPARATOR)
    assert status.strip() in ("==========", "=====UNSATISFIABLE====="), done.stderr
    return sorted(found)


def minizinc_version():
    said = subprocess.run([MINIZINC, "--version"], capture_output=True, text=True).stdout
    return tuple(map(int, said.split("version ")[1].split(".")[:2]))
