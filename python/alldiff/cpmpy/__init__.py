"""alldiff as a solver of CPMpy. Importing this registers it there, as "alldiff"."""

from typing import Any

from cpmpy import SolverLookup

from .solver import CPM_alldiff

__all__ = ["CPM_alldiff"]


def _register() -> None:
    """CPMpy has no hook for solvers: all its lookups go through this one list."""
    others = SolverLookup.base_solvers

    def base_solvers(_: type) -> list[tuple[str, Any]]:
        return [*(dict(others()) | {"alldiff": CPM_alldiff}).items()]

    SolverLookup.base_solvers = classmethod(base_solvers)


_register()
