import json
import subprocess
import sys

import minizinc
from problems import SPEAKERS, TIMETABLES

import alldiff

MODEL = """
include "all_different.mzn";
array [int] of set of int: window;
array [index_set(window)] of var 1..6: slot;
constraint forall(i in index_set(window))(slot[i] in window[i]) /\\ all_different(slot);
"""


def test_one_command_registers_the_solver(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    subprocess.run([sys.executable, "-m", "alldiff", "register"], check=True)
    registration = tmp_path / ".minizinc/solvers/alldiff.msc"
    executable = json.loads(registration.read_text())["executable"]
    assert executable.startswith(str(alldiff.solver_configuration().parent))

    instance = minizinc.Instance(minizinc.Solver.lookup("alldiff", refresh=True))
    instance.add_string(MODEL)
    instance["window"] = list(SPEAKERS.values())
    result = instance.solve(all_solutions=True)
    assert result.status == minizinc.Status.ALL_SOLUTIONS
    assert sorted(solution.slot for solution in result.solution) == TIMETABLES

    subprocess.run([sys.executable, "-m", "alldiff", "unregister"], check=True)
    assert not registration.exists()


def test_the_configuration_works_unregistered_with_its_library():
    instance = minizinc.Instance(minizinc.Solver.load(alldiff.solver_configuration()))
    instance.add_string(
        'include "alldiff.mzn"; array [1..4] of var 1..4: x; constraint pairing(x);'
    )
    assert len(instance.solve(all_solutions=True)) == 3
