"""Scenarios and candidate columns, written with the modeller's own objects."""

import copy
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Self, SupportsFloat, TypeVar

import numpy as np

from .adapters.adapter import Adapter, Kind
from .errors import InputError
from .frames import is_frame, is_series

Json = dict[str, object]
Value = float | dict[str, float]
Key = TypeVar("Key")


@dataclass(frozen=True)
class Relative:
    """A new value that follows from the old one. `times` and `plus` make one."""

    operation: str
    operand: object


def times(factor: object) -> Relative:
    """Multiply the old value, as in `bounds(x, upper=times(0.5))`."""
    return Relative("times", _kept(factor))


def plus(step: object) -> Relative:
    """Add to the old value, as in `bounds(x, upper=plus(10))`."""
    return Relative("plus", _kept(step))


class Scenario:
    """Changes that are made to the base together. Each method adds some, and returns the scenario itself.

    Rows and columns are the modeller's own objects, names, patterns with `*`, or collections of these.
    A value is one number for all of them, or one for each: by label, or else in order.

    `weight` counts when the scenario is one of the `cases`, `investment` and `fixed_cost` in `choose`.
    """

    def __init__(
        self,
        name: object,
        *,
        weight: SupportsFloat | None = None,
        investment: SupportsFloat | None = None,
        fixed_cost: SupportsFloat | None = None,
    ) -> None:
        self.name = str(name)
        self._terms = {"weight": weight, "investment": investment, "fixed_cost": fixed_cost}
        self._edits: list[tuple[Callable[..., None], list[object]]] = []

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name!r} with {len(self._edits)} change{'s' * (len(self._edits) != 1)}>"

    def copy(self, name: object) -> Self:
        """Return a scenario with the same changes, to which more can be added."""
        twin = copy.copy(self)
        twin.name, twin._edits = str(name), list(self._edits)
        return twin

    def cost(self, columns: object, value: object = None, *, times: object = None, plus: object = None) -> Self:
        """Change coefficients of the objective, which in a maximisation are profits."""
        return self._add(_Change.set_costs, columns, self._new_value(value, times, plus))

    def rhs(self, rows: object, value: object = None, *, times: object = None, plus: object = None) -> Self:
        """Change right-hand sides. A ranged row keeps its width."""
        return self._add(_Change.set_sides, rows, self._new_value(value, times, plus))

    def bounds(self, columns: object, lower: object = None, upper: object = None) -> Self:
        """Change bounds. None leaves one as it is, and `math.inf` or `-math.inf` removes it."""
        if lower is None and upper is None:
            raise InputError(f"scenario {self.name!r}: bounds needs lower, upper or both")
        return self._add(_Change.set_bounds, columns, lower, upper)

    def knock_out(self, *columns: object) -> Self:
        """Fix columns at zero. In COBRApy, genes take with them the reactions that their rules then disable."""
        return self._add(_Change.knock_out, [_kept(column) for column in columns])

    def coefficient(
        self, rows: object, columns: object, value: object = None, *, times: object = None, plus: object = None
    ) -> Self:
        """Change coefficients of one column in some rows, or of some columns in one row."""
        return self._add(_Change.set_coefficients, rows, columns, self._new_value(value, times, plus))

    def add_column(
        self,
        name: object,
        cost: SupportsFloat = 0,
        lower: SupportsFloat = 0,
        upper: SupportsFloat | None = None,
        coefficients: object = (),
        *,
        main: bool = False,
    ) -> Self:
        """Add a column, with a mapping or a list of (rows, value).

        `activity`, `break_even_cost` and `curve` speak of the main column. An only one is always the main one.
        """
        return self._add(_Change.add_column, str(name), cost, lower, upper, coefficients, main)

    def add_row(
        self,
        name: object,
        coefficients: object = (),
        lower: SupportsFloat | None = None,
        upper: SupportsFloat | None = None,
    ) -> Self:
        """Add a row, with a linear expression, a mapping or a list of (columns, value). None is no limit."""
        return self._add(_Change.add_row, str(name), coefficients, lower, upper)

    def _add(self, edit: Callable[..., None], *arguments: object) -> Self:
        self._edits.append((edit, [_kept(argument) for argument in arguments]))
        return self

    def _new_value(self, value: object, factor: object, step: object) -> object:
        if sum(given is not None for given in (value, factor, step)) != 1:
            raise InputError(f"scenario {self.name!r}: give one of a value, times and plus")
        return times(factor) if factor is not None else plus(step) if step is not None else value

    def _resolve(self, adapter: Adapter) -> Json:
        """Return the scenario in the names of one base, as a line of JSON Lines has it."""
        change = _Change(adapter)
        try:
            for edit, arguments in self._edits:
                edit(change, *arguments)
            terms = {key: adapter.number(value) for key, value in self._terms.items() if value is not None}
            return {"name": self.name, **terms, **change.as_json(self.name)}
        except InputError as error:
            raise InputError(f"scenario {self.name!r}: {error}") from None


class Candidate(Scenario):
    """A scenario that adds one column of its own name."""

    def __init__(
        self,
        name: object,
        cost: SupportsFloat,
        lower: SupportsFloat = 0,
        upper: SupportsFloat | None = None,
        coefficients: object = (),
        *,
        investment: SupportsFloat | None = None,
        fixed_cost: SupportsFloat | None = None,
    ) -> None:
        super().__init__(name, investment=investment, fixed_cost=fixed_cost)
        self.add_column(name, cost, lower, upper, coefficients)


def _kept(argument: object) -> object:
    """Copy a plain container, which the caller may fill anew, and empty an iterator, which can be read only once."""
    if type(argument) in (list, set, dict, defaultdict):  # not subclasses, such as an LpConstraint of PuLP 2
        return copy.copy(argument)
    if isinstance(argument, np.ndarray) or is_series(argument) or is_frame(argument):
        return argument.copy()
    return list(argument) if isinstance(argument, Iterator) else argument


class _Change:
    """Gathers the changes of one scenario by name."""

    def __init__(self, adapter: Adapter) -> None:
        self._adapter = adapter
        self._costs: dict[str, Value] = {}
        self._sides: dict[str, Value] = {}
        self._bounds: dict[str, dict[str, Value]] = {}
        self._coefficients: dict[tuple[str, str], Value] = {}
        self._columns: list[Json] = []
        self._rows: list[Json] = []
        self._main: list[object] = []
        self._knocked_out: list[object] = []

    def _values(self, things: object, value: object, kind: Kind) -> list[tuple[str, Value]]:
        if isinstance(value, Mapping) and len(value) == 1 and next(iter(value)) in ("times", "plus"):
            value = Relative(*next(iter(value.items())))  # as a file spells it
        if isinstance(value, Relative):
            return [(name, {value.operation: x}) for name, x in self._adapter.spread(things, value.operand, kind)]
        return list(self._adapter.spread(things, value, kind))

    def set_costs(self, columns: object, value: object) -> None:
        for name, new in self._values(columns, value, "column"):
            _set_once(self._costs, name, new, f"the cost of {name}")

    def set_sides(self, rows: object, value: object) -> None:
        for name, new in self._values(rows, value, "row"):
            _set_once(self._sides, name, new, f"the right-hand side of {name}")

    def set_bounds(self, columns: object, lower: object, upper: object) -> None:
        for side, value in (("lower", lower), ("upper", upper)):
            if value is not None:
                for name, new in self._values(columns, value, "column"):
                    self._set_bound(name, side, new)

    def _set_bound(self, name: str, side: str, value: Value) -> None:
        _set_once(self._bounds.setdefault(name, {}), side, value, f"the {side} bound of {name}")

    def knock_out(self, things: list[object]) -> None:
        self._knocked_out += things  # resolved last, since two genes may disable what neither does alone

    def set_coefficients(self, rows: object, columns: object, value: object) -> None:
        if len(row_names := self._adapter.names(rows, "row")) == 1:
            places = [((row_names[0], column), new) for column, new in self._values(columns, value, "column")]
        else:
            column = self._adapter.name(columns, "column")
            places = [((row, column), new) for row, new in self._values(rows, value, "row")]
        for place, new in places:
            _set_once(self._coefficients, place, new, f"the coefficient of {place[1]} in {place[0]}")

    def add_column(
        self, name: str, cost: object, lower: object, upper: object, coefficients: object, main: bool
    ) -> None:
        terms = unique(self._adapter.terms(coefficients, "row").terms, name)
        self._columns.append(
            {"name": name, "cost": self._adapter.number(cost), **self._limits(lower, upper), "coefficients": terms}
        )
        if main:
            self._main.append(name)

    def add_row(self, name: str, coefficients: object, lower: object, upper: object) -> None:
        linear = self._adapter.terms(coefficients, "column")
        sides = {side: value - linear.constant for side, value in self._limits(lower, upper).items()}
        self._rows.append({"name": name, **sides, "coefficients": unique(linear.terms, name)})

    def _limits(self, lower: object, upper: object) -> dict[str, float]:
        return {
            "lower": -math.inf if lower is None else self._adapter.number(lower),
            "upper": math.inf if upper is None else self._adapter.number(upper),
        }

    def as_json(self, name: str) -> Json:
        if self._knocked_out:
            for column in self._adapter.knocked_out(self._knocked_out):
                self._set_bound(column, "lower", 0.0)
                self._set_bound(column, "upper", 0.0)
        if len(self._main) > 1:
            raise InputError(f"only one column can be the main one, not both {self._main[0]} and {self._main[1]}")
        parts: Json = {
            "add_rows": self._rows,
            "costs": self._costs,
            "rhs": self._sides,
            "bounds": self._bounds,
            "coefficients": [
                {"row": row, "column": column, "value": x} for (row, column), x in self._coefficients.items()
            ],
        }
        parts = {key: part for key, part in parts.items() if part}
        if len(self._columns) == 1:
            if not parts and self._columns[0]["name"] == name:
                return self._columns[0]  # a plain candidate
            self._main = [self._columns[0]["name"]]
        if self._columns:
            parts["add_columns"] = self._columns
        if self._main:
            parts["main"] = self._main[0]
        return parts or {"costs": {}}


def _set_once(values: dict[Key, Value], key: Key, value: Value, what: str) -> None:
    if values.setdefault(key, value) != value:
        raise InputError(f"{what} is given two values, {values[key]} and {value}")


def unique(terms: list[tuple[str, float]], owner: str) -> dict[str, float]:
    """Return terms as a mapping. A name that comes twice is refused: it could be a copy or a sum."""
    by_name: dict[str, float] = {}
    for name, value in terms:
        if name in by_name:
            raise InputError(f"{owner} is given two coefficients for {name}")
        by_name[name] = value
    return by_name
