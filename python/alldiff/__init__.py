"""Filters, assignments and a constraint solver, built around the alldifferent constraint.

`filter`, `assign`, `explain` and `draw` answer questions about one alldifferent. `Model` states and
solves any problem, and `alldiff.cluster` spreads that over many machines.
"""

from ._core import Error, __version__
from .assignment import Clash, Explanation, NoSolution, Picture, assign, draw, explain, filter
from .constraints import (
    all_different,
    all_different_except,
    all_of,
    any_of,
    circuit,
    cumulative,
    disjunctive,
    dynamic_all_different,
    element,
    equal,
    global_cardinality,
    inverse,
    lex_less,
    lex_less_equal,
    maximum,
    minimum,
    occurrences,
    parity,
    regular,
    subcircuit,
    symmetric_all_different,
    table,
    weighted_all_different,
    weighted_sum,
)
from .domain import Domain, Domains, windows
from .expression import Expr, ExprArray, FloatExpr, Var
from .model import Model
from .registration import solver_configuration
from .results import Progress, Result, Solution, Statistics, Status

__all__ = [
    "Clash",
    "Domain",
    "Domains",
    "Error",
    "Explanation",
    "Expr",
    "ExprArray",
    "FloatExpr",
    "Model",
    "NoSolution",
    "Picture",
    "Progress",
    "Result",
    "Solution",
    "Statistics",
    "Status",
    "Var",
    "__version__",
    "all_different",
    "all_different_except",
    "all_of",
    "any_of",
    "assign",
    "circuit",
    "cumulative",
    "disjunctive",
    "draw",
    "dynamic_all_different",
    "element",
    "equal",
    "explain",
    "filter",
    "global_cardinality",
    "inverse",
    "lex_less",
    "lex_less_equal",
    "maximum",
    "minimum",
    "occurrences",
    "parity",
    "regular",
    "solver_configuration",
    "subcircuit",
    "symmetric_all_different",
    "table",
    "weighted_all_different",
    "weighted_sum",
    "windows",
]
