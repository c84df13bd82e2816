"""The modules of the package form layers."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parents[2] / "python" / "alldiff"


def imported_siblings(module: Path) -> set[str]:
    """Wherever the import stands: at the top, in a function, or for the type checker alone."""
    siblings = set()
    for node in ast.walk(ast.parse(module.read_text())):
        if isinstance(node, ast.ImportFrom) and node.level == 1:
            siblings |= {node.module} if node.module else {alias.name for alias in node.names}
    return siblings


def test_no_modules_import_each_other_in_a_circle():
    imports = {module.stem: imported_siblings(module) for module in PACKAGE.glob("*.py")}
    order = list(TopologicalSorter(imports).static_order())  # raises at a circle
    assert order.index("expression") < order.index("results") < order.index("model")
