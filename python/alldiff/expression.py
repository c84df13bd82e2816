"""Expressions over the variables of a model."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Protocol, TypeAlias, Union

import numpy as np

from . import _core
from .domain import Domain, as_value, listed

Term: TypeAlias = Union["Expr", int, np.integer[Any]]
Terms: TypeAlias = Iterable[Any]
"""Terms in any iterable, which may be nested. A dict gives its values."""

_Operation: TypeAlias = Callable[[_core.Expr, _core.Expr], _core.Expr]


def native(term: Term) -> _core.Expr:
    if isinstance(term, Expr):
        return term._native
    if isinstance(term, int | np.integer | np.bool_):
        return _core.Expr(as_value(int(term)))
    raise TypeError(f"expected an expression or an integer, not {type(term).__name__}")


def flatten(terms: Any) -> Iterator[Any]:
    if isinstance(terms, str | bytes) or not isinstance(terms, Iterable):
        yield terms
    else:
        for part in listed(terms.values() if isinstance(terms, Mapping) else terms):
            yield from flatten(part)


def natives(terms: Terms) -> list[_core.Expr]:
    return [native(term) for term in flatten(terms)]


def _operator(operation: _Operation, swapped: bool = False) -> Callable[[Expr, Any], Expr]:
    def method(self: Expr, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return ExprArray.of([method(self, item) for item in other.flat], other.shape)
        if not isinstance(other, Expr | numbers.Number | np.bool_):
            return NotImplemented
        a, b = self._native, native(other)  # type: ignore[arg-type]
        return Expr(operation(b, a) if swapped else operation(a, b))

    return method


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
    the smallest constraint around them false.
    """

    __slots__ = ("_native",)
    __array_ufunc__ = None  # NumPy then leaves `array + expression` to this class

    def __init__(self, handle: _core.Expr) -> None:
        self._native = handle

    __add__ = __radd__ = _operator(_core.plus)
    __mul__ = __rmul__ = _operator(_core.times)
    __sub__, __rsub__ = _operator(_core.minus), _operator(_core.minus, swapped=True)
    __floordiv__, __rfloordiv__ = _operator(_floor_divide), _operator(_floor_divide, swapped=True)
    __mod__, __rmod__ = _operator(_modulo), _operator(_modulo, swapped=True)
    __pow__, __rpow__ = _operator(_core.power), _operator(_core.power, swapped=True)
    __lt__, __gt__ = _operator(_core.less), _operator(_core.less, swapped=True)
    __le__, __ge__ = _operator(_core.less_equal), _operator(_core.less_equal, swapped=True)
    __eq__ = _operator(_core.equal)  # type: ignore[assignment]
    __ne__ = _operator(_core.not_equal)  # type: ignore[assignment]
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
        return ~self | consequence

    def is_in(self, values: Iterable[int]) -> Expr:
        """Its value is one of `values`."""
        return Expr(_core.member(self._native, Domain(values).runs))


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
        return NotImplemented if isinstance(other, Expr) else compare(self, other, dtype=object)

    return method


class ExprArray(np.ndarray[Any, np.dtype[np.object_]]):
    """A NumPy array of expressions. Comparisons give constraints, and an expression indexes it."""

    @staticmethod
    def of(items: Iterable[Expr], shape: int | tuple[int, ...]) -> ExprArray:
        """The items in that shape."""
        return np.fromiter(items, object).reshape(shape).view(ExprArray)

    __lt__, __le__ = _comparison(np.less), _comparison(np.less_equal)
    __gt__, __ge__ = _comparison(np.greater), _comparison(np.greater_equal)
    __eq__, __ne__ = _comparison(np.equal), _comparison(np.not_equal)

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, Expr):
            return super().__getitem__(index)
        if self.ndim != 1:
            raise TypeError("an expression can index only an array of one dimension")
        return Expr(_core.element(natives(self), native(index)))

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if array.ndim == 0 else array.view(ExprArray)
