"""What one cell of the caller's data holds: nothing, a mark or a number."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import Error
from .domain import as_value

# Ten to this power is the largest that a double holds exactly.
MOST_EXACT_DECIMALS = 22


def is_missing(cell: Any) -> bool:
    """None, NaN, NaT, a masked element, or pandas' NA."""
    if cell is None or cell is np.ma.masked:
        return True
    if isinstance(cell, Decimal):
        return cell.is_nan()
    if isinstance(cell, float | np.floating | np.datetime64 | np.timedelta64):
        return bool(cell != cell)
    pandas = sys.modules.get("pandas")
    return pandas is not None and (cell is pandas.NA or cell is pandas.NaT)


def is_blank(cell: Any) -> bool:
    return not cell.strip() if isinstance(cell, str) else is_missing(cell)


def is_number(cell: Any) -> bool:
    """Booleans count."""
    return isinstance(cell, numbers.Real | Decimal | np.bool_)


def as_double(number: Any) -> float:
    """A narrower float stands for the decimal that it prints as, and not for its binary value."""
    return float(str(number) if isinstance(number, np.float32 | np.float16) else number)


def as_doubles(floats: NDArray[Any]) -> NDArray[np.float64]:
    """`as_double` for a whole array."""
    doubles = floats.astype(float, order="C", copy=False)
    if floats.itemsize >= doubles.itemsize:
        return doubles
    narrow, wide = floats.ravel(), doubles.reshape(-1)
    unsettled = np.flatnonzero(np.isfinite(wide))
    for decimals in range(MOST_EXACT_DECIMALS + 1):
        rounded = wide[unsettled].round(decimals)
        reads_back = rounded.astype(narrow.dtype) == narrow[unsettled]
        wide[unsettled[reads_back]] = rounded[reads_back]
        unsettled = unsettled[~reads_back]
    return doubles


def widened(operand: Any) -> Any:
    """Narrow floats, alone or in an array, as doubles; anything else as it is."""
    if isinstance(operand, np.floating):
        return as_double(operand)
    return (
        as_doubles(operand)
        if type(operand) is np.ndarray and operand.dtype.kind == "f"
        else operand
    )


def as_array(cells: Sequence[Any]) -> NDArray[Any]:
    """Booleans, integers or floats, as the cells allow, with the blank ones masked."""
    blank = [*map(is_blank, cells)]
    filled = [cell for cell, empty in zip(cells, blank, strict=True) if not empty]
    for cell in filled:
        if not is_number(cell):
            raise Error(f"the cost {cell!r} is not a number")
    if filled and all(isinstance(cell, bool | np.bool_) for cell in filled):
        values = np.array(filled, bool)
    elif all(isinstance(cell, numbers.Integral) for cell in filled):
        values = np.array([*map(as_value, filled)], np.int64)
    else:
        values = np.array([*map(as_double, filled)])
    array = np.ma.masked_array(np.zeros(len(cells), values.dtype), blank)
    array[~np.array(blank, bool)] = values
    return array


def as_matrix(rows: Sequence[Any]) -> NDArray[Any]:
    """Rows of cells, in the same way."""
    if len({len(row) for row in rows}) > 1:
        raise Error("the rows of costs differ in length")
    if set(map(type, chain.from_iterable(rows))) <= {int, float, np.int64, np.float64}:
        plain = np.array(rows)
        if plain.dtype != object:
            return plain
    return as_array([*chain.from_iterable(rows)]).reshape(len(rows), -1)
