"""Makes the solver that this package carries known to MiniZinc."""

import json
import os
import sys
from pathlib import Path

from . import _core

SOLVER_FOLDER = Path(_core.__file__).resolve().parent / "solver"


def solver_configuration(*, json_input: bool = False) -> Path:
    """The .msc file, for `minizinc --solver PATH` or `minizinc.Solver.load`.

    With `json_input`, the one that has MiniZinc 2.8 or later write FlatZinc as JSON.
    """
    return SOLVER_FOLDER / ("alldiff-json.msc" if json_input else "alldiff.msc")


def _registration() -> Path:
    return Path.home() / ".minizinc" / "solvers" / "alldiff.msc"


def register() -> Path:
    """Makes `minizinc --solver alldiff` work for this user. Returns the file that it wrote."""
    configuration = json.loads(solver_configuration().read_text(encoding="utf-8"))
    for key in ("executable", "mznlib"):
        configuration[key] = str(SOLVER_FOLDER / configuration[key])
    path = _registration()
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(
        json.dumps(configuration, indent=2, ensure_ascii=False) + "\n", encoding="utf-8"
    )
    return path


def unregister() -> Path:
    """Removes the file that `register` wrote, and returns its path."""
    path = _registration()
    path.unlink(missing_ok=True)
    return path


def run_solver() -> None:
    """The command fzn-alldiff."""
    os.execv(SOLVER_FOLDER / "fzn-alldiff", sys.argv)
