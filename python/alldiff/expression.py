"""Expressions over the variables of a model."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Protocol, TypeAlias, Union

import numpy as np

from . import _core
from ._cells import as_double, is_missing, is_number, widened
from ._floats import FloatSum, Relation, Summand
from .domain import Domain, as_value, listed

Term: TypeAlias = Union["Expr", int, np.integer[Any]]
Terms: TypeAlias = Iterable[Any]
"""Terms in any iterable, which may be nested. A dict gives its values."""

_Operation: TypeAlias = Callable[[_core.Expr, _core.Expr], _core.Expr]
_Method: TypeAlias = Callable[[Any, Any], Any]


def native(term: Term) -> _core.Expr:
    if isinstance(term, Expr):
        return term._native
    if isinstance(term, int | np.integer | np.bool_):
        return _core.Expr(as_value(int(term)))
    if isinstance(term, FloatExpr):
        raise TypeError("a sum of floats can be compared or optimised, but this needs an integer")
    raise TypeError(f"expected an expression or an integer, not {type(term).__name__}")


def flatten(terms: Any) -> Iterator[Any]:
    if isinstance(terms, str | bytes) or not isinstance(terms, Iterable) or terms is np.ma.masked:
        yield terms
    elif hasattr(terms, "to_numpy"):  # pandas would yield a frame's labels, and widen a float32
        yield from flatten(terms.to_numpy())
    else:
        for part in listed(terms.values() if isinstance(terms, Mapping) else terms):
            yield from flatten(part)


def natives(terms: Terms) -> list[_core.Expr]:
    return [native(term) for term in flatten(terms)]


def is_float(term: Any) -> bool:
    """Whether it is a `FloatExpr`, or a number that is not of an integer type."""
    return isinstance(term, FloatExpr) or (
        not isinstance(term, Expr | int | np.integer | np.bool_) and is_number(term)
    )


def _elementwise(method: _Method) -> _Method:
    def each(self: Any, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return ExprArray.of([each(self, item) for item in other.flat], other.shape)
        is_operand = isinstance(other, Expr | FloatExpr) or is_number(other)
        return method(self, other) if is_operand else NotImplemented

    return each


def _operator(
    operation: _Operation, on_floats: _Method | None = None, swapped: bool = False
) -> Callable[[Expr, Any], Any]:
    def method(self: Expr, other: Any) -> Any:
        a, b = (other, self) if swapped else (self, other)
        if on_floats and is_float(other):
            return on_floats(a, b)
        return Expr(operation(native(a), native(b)))

    return _elementwise(method)


def _summand(term: Any) -> FloatSum | Summand:
    if isinstance(term, FloatExpr):
        return term._sum
    if isinstance(term, Var):
        ends = (abs(end) for run in term.domain.runs for end in run)
        return Summand([1.0], term=term._native, reach=max(ends, default=0))
    return (
        Summand([1.0], term=term._native) if isinstance(term, Expr) else Summand([as_double(term)])
    )


def float_sum(terms: Iterable[Any], weights: Iterable[Any]) -> FloatExpr:
    """The sum of each term times its weight."""
    return FloatExpr(FloatSum(zip(map(as_double, weights), map(_summand, terms), strict=True)))


def _plus(a: Any, b: Any) -> FloatExpr:
    return float_sum((a, b), (1, 1))


def _minus(a: Any, b: Any) -> FloatExpr:
    return float_sum((a, b), (1, -1))


def _times(a: Any, b: Any) -> FloatExpr:
    if is_number(a) or is_number(b):
        return float_sum([b], [a]) if is_number(a) else float_sum([a], [b])
    floats, whole = (a, b) if isinstance(a, FloatExpr) else (b, a)
    if isinstance(whole, FloatExpr):
        raise TypeError("two sums of floats cannot be multiplied")
    return FloatExpr(FloatSum((1, each.times(whole._native)) for each in floats._sum.summands()))


def _divided(a: Any, b: Any) -> FloatExpr:
    if not is_number(b):
        raise TypeError("/ needs a constant divisor; // divides by an integer expression")
    return float_sum([a], [1 / as_double(b)])


def _relation(relation: Relation) -> _Method:
    return lambda a, b: Expr(_minus(a, b)._sum.compare(relation))


def _swapped(method: _Method) -> _Method:
    return lambda a, b: method(b, a)


def _rounded_up(remainder: _core.Expr, divisor: _core.Expr) -> _core.Expr:
    """Whether the solver's division, which truncates, gave one more than Python's."""
    r, d = Expr(remainder), Expr(divisor)
    return native((r < 0) & (d > 0) | (r > 0) & (d < 0))


def _floor_divide(a: _core.Expr, b: _core.Expr) -> _core.Expr:
    return _core.minus(_core.quotient(a, b), _rounded_up(_core.remainder(a, b), b))


def _modulo(a: _core.Expr, b: _core.Expr) -> _core.Expr:
    remainder = _core.remainder(a, b)
    return _core.plus(remainder, _core.times(b, _rounded_up(remainder, b)))


class Expr:
    """An integer that depends on variables. A constraint is one that is 1 if it holds, else 0.

    It takes `+ - * // % ** abs()` and the comparisons, with Python's meaning. Constraints and
    variables within 0..1 take `& | ^ ~` too. Division by zero and a lookup outside an array make
    the smallest constraint around them false. With a float, or with `/`, it gives a `FloatExpr`.
    """

    __slots__ = ("_native",)
    __array_ufunc__ = None  # NumPy then leaves `array + expression` to this class

    def __init__(self, handle: _core.Expr) -> None:
        self._native = handle

    __add__ = __radd__ = _operator(_core.plus, _plus)
    __mul__ = __rmul__ = _operator(_core.times, _times)
    __sub__, __rsub__ = _operator(_core.minus, _minus), _operator(_core.minus, _minus, swapped=True)
    __truediv__ = _elementwise(_divided)
    __floordiv__, __rfloordiv__ = _operator(_floor_divide), _operator(_floor_divide, swapped=True)
    __mod__, __rmod__ = _operator(_modulo), _operator(_modulo, swapped=True)
    __pow__, __rpow__ = _operator(_core.power), _operator(_core.power, swapped=True)
    __lt__ = _operator(_core.less, _relation("<"))
    __gt__ = _operator(_core.less, _relation("<"), swapped=True)
    __le__ = _operator(_core.less_equal, _relation("<="))
    __ge__ = _operator(_core.less_equal, _relation("<="), swapped=True)
    __eq__ = _operator(_core.equal, _relation("=="))
    __ne__ = _operator(_core.not_equal, _relation("!="))
    __and__ = __rand__ = _operator(_core.both)
    __or__ = __ror__ = _operator(_core.either)
    __xor__ = __rxor__ = _operator(_core.just_one)
    __hash__ = object.__hash__

    def __pos__(self) -> Expr:
        return self

    def __neg__(self) -> Expr:
        return Expr(_core.negative(self._native))

    def __abs__(self) -> Expr:
        return Expr(_core.absolute(self._native))

    def __invert__(self) -> Expr:
        return Expr(_core.negation(self._native))

    def __bool__(self) -> bool:
        raise TypeError(
            "an expression has no truth value until it is solved: for `and`, `or`, `not`, "
            "`a < b < c`, `min` and `max`, write &, |, ~, (a < b) & (b < c), alldiff.minimum and "
            "alldiff.maximum"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("models and variables can be pickled, but other expressions cannot")

    def implies(self, consequence: Term) -> Expr:
        """If this Boolean is true, so is `consequence`."""
        implication: Expr = ~self | consequence
        return implication

    def is_in(self, values: Iterable[int]) -> Expr:
        """Its value is one of `values`."""
        return Expr(_core.member(self._native, Domain(values).runs))


class FloatExpr:
    """A sum of integer expressions and of lookups in constant arrays, with float weights.

    It takes `+`, `-`, `*` by a number or an integer expression, `/` by a number, and the
    comparisons, and it can be an objective. The solver sees it scaled to integers.
    """

    __slots__ = ("_sum",)
    __array_ufunc__ = None

    def __init__(self, parts: FloatSum) -> None:
        self._sum = parts

    __add__ = __radd__ = _elementwise(_plus)
    __mul__ = __rmul__ = _elementwise(_times)
    __sub__, __rsub__ = _elementwise(_minus), _elementwise(_swapped(_minus))
    __truediv__ = _elementwise(_divided)
    __lt__, __gt__ = _elementwise(_relation("<")), _elementwise(_swapped(_relation("<")))
    __le__, __ge__ = _elementwise(_relation("<=")), _elementwise(_swapped(_relation("<=")))
    __eq__, __ne__ = _elementwise(_relation("==")), _elementwise(_relation("!="))
    __hash__ = object.__hash__
    __bool__, __reduce__ = Expr.__bool__, Expr.__reduce__

    def __pos__(self) -> FloatExpr:
        return self

    def __neg__(self) -> FloatExpr:
        return float_sum([self], [-1])


class VarOwner(Protocol):
    """What a variable needs of the model that made it."""

    _native: _core.Model

    def variable(self, index: int) -> Var: ...


class Var(Expr):
    """A variable, made by a `Model`. Pickle it together with its model."""

    __slots__ = ("_model",)
    _native: _core.Var

    def __init__(self, handle: _core.Var, model: VarOwner) -> None:
        super().__init__(handle)
        self._model = model

    @property
    def name(self) -> str:
        """The name that it was given, or ""."""
        return self._native.name

    @property
    def index(self) -> int:
        """Its place in `Solution.values` and in a subproblem."""
        return self._native.index

    @property
    def domain(self) -> Domain:
        """The values that it was given."""
        return Domain._of_runs(self._model._native.domain(self._native))

    def __repr__(self) -> str:
        return self.name or f"_{self.index}"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._model.variable, (self.index,)


def _comparison(compare: np.ufunc) -> Callable[[ExprArray, Any], Any]:
    def method(self: ExprArray, other: Any) -> Any:
        if isinstance(other, Expr | FloatExpr):
            return NotImplemented
        return compare(self, other, dtype=object)

    return method


class ExprArray(np.ndarray[Any, np.dtype[np.object_]]):
    """A NumPy array of expressions. Comparisons give constraints, and expressions index it."""

    @staticmethod
    def of(items: Iterable[Expr], shape: int | tuple[int, ...]) -> ExprArray:
        """The items in that shape."""
        return np.fromiter(items, object).reshape(shape).view(ExprArray)

    __lt__, __le__ = _comparison(np.less), _comparison(np.less_equal)
    __gt__, __ge__ = _comparison(np.greater), _comparison(np.greater_equal)
    __eq__, __ne__ = _comparison(np.equal), _comparison(np.not_equal)

    def __getitem__(self, index: Any) -> Any:
        indices = index if isinstance(index, tuple) else (index,)
        return look_up(self, indices) if any(map(_varies, indices)) else super().__getitem__(index)

    def __array_ufunc__(self, ufunc: np.ufunc, method: Any, *inputs: Any, **options: Any) -> Any:
        """NumPy would make objects of narrow floats by their binary values."""

        def plain(operand: Any) -> Any:
            return np.asarray(operand) if isinstance(operand, ExprArray) else operand

        if "out" in options:
            options["out"] = tuple(map(plain, options["out"]))
        result = getattr(ufunc, method)(*(plain(widened(each)) for each in inputs), **options)
        return result.view(ExprArray) if type(result) is np.ndarray else result

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if array.ndim == 0 else array.view(ExprArray)


def _varies(index: Any) -> bool:
    if isinstance(index, np.ndarray):
        return bool(index.dtype == object)
    return any(map(_varies, index)) if isinstance(index, list) else isinstance(index, Expr)


def entry_of(entries: list[Any], index: Term) -> Any:
    """`entries[index]`, where the entries are integer terms, constant floats or gaps."""
    gaps = [not is_number(entry) and is_missing(entry) for entry in entries]
    if any(gaps):
        # Dividing by 0 leaves the index with no value.
        index = Expr(
            _core.quotient(native(index), native(entry_of([not gap for gap in gaps], index)))
        )
        filler = next((entry for entry, gap in zip(entries, gaps, strict=True) if not gap), 0)
        entries = [filler if gap else entry for entry, gap in zip(entries, gaps, strict=True)]
    if any(map(is_float, entries)) and all(map(is_number, entries)):
        return FloatExpr(FloatSum.lookup([*map(as_double, entries)], native(index)))
    return Expr(_core.element([*map(native, entries)], native(index)))


def look_up(array: np.ndarray[Any, Any], indices: tuple[Any, ...]) -> Any:
    """`array[indices]` as NumPy means it, where some indices are expressions or arrays of them."""
    if any(isinstance(index, np.ndarray | list) for index in indices):
        if len(indices) != array.ndim or any(isinstance(index, slice) for index in indices):
            raise TypeError("with an array of expressions, each axis needs an array or an index")
        together = np.broadcast(*map(_places, indices))
        return ExprArray.of((look_up(array, each) for each in together), together.shape)
    if any(index is None or index is Ellipsis for index in indices):
        raise TypeError("an expression as an index goes only with integers and slices")
    cells = array if np.ma.is_masked(array) else np.asarray(array)
    cells = cells[tuple(slice(None) if _varies(index) else index for index in indices)]
    kept = [index for index in indices if isinstance(index, Expr | slice)]
    axes = [axis for axis, index in enumerate(kept) if isinstance(index, Expr)]
    if not axes:
        return cells
    place: Any = kept[axes[0]]
    for axis in axes[1:]:
        place = place * cells.shape[axis] + _within(kept[axis], cells.shape[axis])
    cells = np.moveaxis(cells, axes, range(-len(axes), 0))
    shape = cells.shape[: -len(axes)]
    found = [entry_of([*cells[rest].flat], place) for rest in np.ndindex(shape)]
    return ExprArray.of(found, shape) if shape else found[0]


def _places(index: Any) -> Any:
    """An index as an array of objects. Booleans select, as in NumPy."""
    given = np.asarray(index)
    return (np.flatnonzero(given) if given.dtype == bool else given).astype(object)


def _within(index: Any, length: int) -> Any:
    """The index, with no value outside its axis, so that it cannot spill into the next row."""
    if isinstance(index, Var) and all(0 <= lo <= hi < length for lo, hi in index.domain.runs):
        return index
    return entry_of([*range(length)], index)
