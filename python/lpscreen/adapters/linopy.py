"""linopy, and so PyPSA. Names are as linopy prints them: `Generator-p[2030-01-01 00:00:00, gas]`."""

import itertools
from collections.abc import Iterator, Mapping

import linopy
import numpy as np
import pandas as pd
import xarray as xr
from linopy import constraints, expressions
from linopy.variables import ScalarVariable
from numpy.typing import NDArray

from ..arrays import Arrays, Side
from ..errors import InputError, warn
from .adapter import Adapter, Found, Kind, Linear, describe, foreign, inequality, is_many, not_a_model, not_linear

MASKED = -1  # the label of an entry that is not in the model, and of an unused term
SIDES: dict[str, Side] = {"<=": "upper", ">=": "lower", "=": "both", "==": "both"}
Constraint = getattr(constraints, "ConstraintBase", constraints.Constraint)  # the former includes frozen ones


class LinopyAdapter(Adapter):
    def __init__(self, model: linopy.Model, arrays: Arrays) -> None:
        self._model = model
        self._names: dict[Kind, list[str]] = {"row": arrays.rows.all, "column": arrays.columns.all}
        self._index: dict[Kind, dict[int, int]] = {"row": {}, "column": {}}  # by linopy's label
        for name, variable in model.variables.items():
            self._read_variable(name, variable, arrays)
        for j, cost in self._terms(model.objective.expression):
            arrays.cost[j] += cost
        for name, constraint in model.constraints.items():
            self._read_constraint(name, constraint, arrays)

    def _read_variable(self, name: str, variable: linopy.Variable, arrays: Arrays) -> None:
        if variable.attrs.get("sos_type"):
            raise not_linear(f"a special ordered set (SOS) on {name}")
        if variable.attrs.get("semi_continuous"):
            raise not_linear(f"the semi-continuous variable {name}")
        labels = variable.labels
        integer = bool(variable.attrs.get("integer") or variable.attrs.get("binary"))
        bounds = _like(variable.lower, labels).tolist(), _like(variable.upper, labels).tolist()
        for label, entry, lower, upper in zip(
            labels.values.ravel().tolist(), _names(name, labels), *bounds, strict=True
        ):
            if label != MASKED:
                self._index["column"][label] = arrays.add_column(entry, lower, upper, integer=integer)

    def _read_constraint(self, name: str, constraint: linopy.Constraint, arrays: Arrays) -> None:
        if getattr(constraint, "is_indicator", False):
            raise not_linear(f"the indicator constraint {name}")
        if hasattr(constraint, "mutable"):
            constraint = constraint.mutable()  # a frozen one would rebuild its arrays at each access
        labels = constraint.labels
        shape = labels.size, constraint.nterm
        variables = _like(constraint.vars, labels).reshape(shape)
        values = _like(constraint.coeffs, labels).reshape(shape)
        used = (variables != MASKED) & (values != 0)
        rows = np.full(labels.size, MASKED)
        signs, sides = _like(constraint.sign, labels).tolist(), _like(constraint.rhs, labels).tolist()
        entries = zip(labels.values.ravel().tolist(), _names(name, labels), signs, sides, used.any(axis=1), strict=True)
        for k, (label, entry, sign, rhs, has_terms) in enumerate(entries):
            if label == MASKED:
                continue
            side = SIDES[sign]
            lower, upper = -np.inf if side == "upper" else rhs, np.inf if side == "lower" else rhs
            if has_terms or lower <= 0 <= upper:
                rows[k] = self._index["row"][label] = arrays.add_row(entry, lower, upper, side)
            else:
                warn(f"rows of {name} that have no variables and cannot hold were left out, as linopy does")
        used &= (rows != MASKED)[:, np.newaxis]
        arrays.entry_rows += rows[np.nonzero(used)[0]].tolist()
        arrays.entry_columns += self._indices(variables[used], "column", constraint)
        arrays.entry_values += values[used].tolist()

    def _indices(self, labels: NDArray[np.generic], kind: Kind, owner: object) -> list[int]:
        index = self._index[kind]
        try:
            return [index[label] for label in labels.tolist()]
        except KeyError:
            raise InputError(foreign(owner)) from None

    def _terms(self, expression: linopy.LinearExpression) -> Iterator[tuple[int, float]]:
        if isinstance(expression, expressions.QuadraticExpression):
            raise not_linear("quadratic terms")
        variables, values = expression.vars.values.ravel(), _like(expression.coeffs, expression.vars)
        used = variables != MASKED
        return zip(self._indices(variables[used], "column", expression), values[used].tolist(), strict=True)

    def _check_owner(self, thing: linopy.Variable | linopy.Constraint | linopy.LinearExpression) -> None:
        if thing.model is not self._model:
            raise InputError(foreign(thing))

    def find(self, thing: object, kind: Kind | None) -> Found | None:
        if isinstance(thing, ScalarVariable):
            kind, labels = "column", np.array([thing.label])
        elif isinstance(thing, linopy.Variable):
            kind, labels = "column", thing.labels.values.ravel()
        elif isinstance(thing, Constraint) and thing.is_assigned:
            kind, labels = "row", thing.labels.values.ravel()
        else:
            return None
        self._check_owner(thing)
        return [(kind, self._names[kind][k]) for k in self._indices(labels[labels != MASKED], kind, thing)]

    def spread(self, thing: object, values: object, kind: Kind) -> list[tuple[str, float]]:
        if not isinstance(thing, linopy.Variable | Constraint) or not is_many(values):
            return super().spread(thing, values, kind)
        names, labels = self.names(thing, kind), thing.labels
        try:
            aligned = _like(_labelled(values, labels), labels)[labels.values.ravel() != MASKED]
        except (KeyError, ValueError, IndexError) as error:
            raise InputError(f"the values do not fit the labels of {describe(thing)}: {error}") from None
        return [(name, self.number(value)) for name, value in zip(names, aligned.tolist(), strict=True)]

    def linear(self, thing: object) -> Linear | None:
        if isinstance(thing, Constraint | constraints.AnonymousScalarConstraint):
            raise inequality(thing)
        if isinstance(thing, expressions.ScalarLinearExpression):
            thing = thing.to_linexpr()
        if not isinstance(thing, linopy.LinearExpression | expressions.QuadraticExpression):
            return None
        self._check_owner(thing)
        if thing.const.size != 1:
            raise InputError(
                f"an expression over {', '.join(map(str, thing.const.dims))} is many: select one, or sum it"
            )
        terms = [(self._names["column"][j], value) for j, value in self._terms(thing)]
        return Linear(terms, float(np.nansum(thing.const.values)))


def _like(array: xr.DataArray, labels: xr.DataArray) -> NDArray[np.generic]:
    """Flatten an array in the order of the labels, with any further dimension last."""
    if array.dims[: labels.ndim] != labels.dims:
        array = array.broadcast_like(labels).transpose(*labels.dims, ...)
    return np.ravel(array.values)


def _labelled(values: object, labels: xr.DataArray) -> xr.DataArray:
    """Return the values at the coordinates of a selection. Unlabelled values are taken in order."""
    if isinstance(values, Mapping):
        values = pd.Series(values)
    if isinstance(values, pd.Series | pd.DataFrame):
        # An axis is the dimension that it is named after, or else the one in its place.
        if any(axis.name not in labels.coords for axis in values.axes) and values.ndim != labels.ndim:
            raise ValueError(f"name each axis after one of {', '.join(map(str, labels.dims))}")
        dims = [axis.name if axis.name in labels.coords else labels.dims[k] for k, axis in enumerate(values.axes)]
        values = xr.DataArray(values, dims=dims)
    if not isinstance(values, xr.DataArray):
        return labels.copy(data=np.broadcast_to(np.asarray(values), labels.shape))
    return _at(values, labels)


def _at(values: xr.DataArray, labels: xr.DataArray) -> xr.DataArray:
    for dim in values.dims:
        if dim not in labels.coords and dim not in labels.dims:
            raise ValueError(f"it has no dimension {dim}")
        at = values.get_index(dim).get_indexer(
            labels.get_index(dim) if dim in labels.dims else np.ravel(labels[dim].values)
        )
        if (at < 0).any():
            raise ValueError(f"there is no value for {dim} {np.ravel(labels[dim].values)[at.argmin()]}")
        values = values.isel({dim: at if dim in labels.dims else at[0]})
    return xr.DataArray(values.values, dims=values.dims)


def _names(name: str, labels: xr.DataArray) -> Iterator[str]:
    if not labels.dims:
        return iter([name])
    axes = [[_coordinate(value) for value in labels.get_index(dim)] for dim in labels.dims]
    return (f"{name}[{', '.join(place)}]" for place in itertools.product(*axes))


def _coordinate(value: object) -> str:
    return f"({', '.join(map(str, value))})" if isinstance(value, tuple) else str(value)


def read(model: object) -> tuple[Arrays, Adapter]:
    if not isinstance(model, linopy.Model):
        raise not_a_model(model, "a linopy.Model")
    arrays = Arrays("model", maximize=model.objective.sense == "max")
    return arrays, LinopyAdapter(model, arrays)
