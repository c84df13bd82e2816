"""Finds the names and the cells of a pandas DataFrame."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cells import as_array, as_doubles, is_blank, is_missing, is_number
from ._core import Error
from .domain import as_values


def window_columns(frame: Any) -> tuple[Any, Any] | None:
    """The columns `earliest` and `latest`, if it has both."""
    columns = {str(name).strip().lower(): name for name in frame.columns}
    if not {"earliest", "latest"} <= columns.keys():
        return None
    return frame[columns["earliest"]], frame[columns["latest"]]


def with_names(frame: Any) -> Any:
    """Moves a first column of names to the index, if that only numbers the rows."""
    if frame.shape[1] < 2 or frame.index.dtype.kind not in "iu":
        return frame
    first, ends = frame.iloc[:, 0], window_columns(frame)
    if first.dtype.kind not in "OU":
        return frame
    if ends and (frame.index.name is not None or first.name in [end.name for end in ends]):
        return frame
    cells = first.tolist()
    if cells and all(is_number(cell) or is_blank(cell) for cell in cells):
        return frame
    if ends is None:
        for row, cell in zip(frame.index, cells, strict=True):
            if is_blank(cell) or is_number(cell):
                raise Error(
                    f"the first column, {first.name!r}, holds text but is "
                    f"{'blank' if is_blank(cell) else cell} in row {row}; if it holds names, make "
                    "it the index, and otherwise leave only Booleans or numbers, and blanks"
                )
    return frame.iloc[:, 1:].set_index(first)


def column_cells(column: Any) -> NDArray[Any]:
    """Booleans, integers or doubles, with the blank ones masked."""
    try:
        if column.dtype.kind not in "biuf":
            return as_array(column.tolist())
        missing = column.isna().to_numpy()
        dtype = getattr(column.dtype, "numpy_dtype", column.dtype.type)
        cells = column.to_numpy(dtype, na_value=0) if missing.any() else column.to_numpy(dtype)
        if cells.dtype.kind != "b":
            cells = as_doubles(cells) if cells.dtype.kind == "f" else as_values(cells, "the cells")
        return np.ma.masked_array(cells, missing)
    except Error as error:
        raise Error(f"column {column.name!r}: {error}; {_SHAPES}") from None


def grid_cells(frame: Any) -> NDArray[Any]:
    """All its cells, as marks or as costs. A column whose label is a gap is masked."""
    cells = _cells_of(frame)
    unlabelled = [*map(is_missing, frame.columns)]
    if not any(unlabelled):
        return cells
    return np.ma.masked_array(cells, np.ma.getmaskarray(cells) | unlabelled)


def _cells_of(frame: Any) -> NDArray[Any]:
    dtypes = set(frame.dtypes)
    if not dtypes:
        return np.zeros(frame.shape, bool)
    if len(dtypes) == 1 and isinstance(only := dtypes.pop(), np.dtype) and only.kind in "biuf":
        return np.asarray(frame.to_numpy())
    columns = [column_cells(column) for _, column in frame.items()]
    kinds = {column.dtype.kind for column in columns if np.ma.count(column)}
    if "b" in kinds and len(kinds) > 1:
        raise Error(_SHAPES)
    cells: NDArray[Any] = np.ma.column_stack(columns)
    return cells.astype(bool) if kinds == {"b"} else cells


_SHAPES = (
    "a DataFrame must have the columns 'earliest' and 'latest', or hold only Booleans or only costs"
)
