"""highspy. Rows and columns without a name are `r0`, `c0` and so on, and may be given by index."""

import numbers

import highspy
import numpy as np

from ..arrays import Arrays
from ..errors import InputError
from .adapter import Adapter, Found, Kind, Linear, foreign, inequality, not_a_model, not_linear


class HighsAdapter(Adapter):
    def __init__(self, highs: highspy.Highs | None, arrays: Arrays) -> None:
        self._highs = highs
        self._names: dict[Kind, list[str]] = {"row": arrays.rows.all, "column": arrays.columns.all}

    def _name(self, kind: Kind, index: int) -> str:
        names = self._names[kind]
        if not 0 <= index < len(names):
            raise InputError(f"there is no {kind} {index}: the model had {len(names)} when the Base was made")
        return names[index]

    def _owns(self, thing: highspy.highs_var | highspy.highs_cons) -> bool:
        try:
            return self._highs is None or thing.highs == self._highs
        except ReferenceError:  # its model is gone
            return False

    def find(self, thing: object, kind: Kind | None) -> Found | None:
        if kind and isinstance(thing, numbers.Integral) and not isinstance(thing, bool):
            return [(kind, self._name(kind, int(thing)))]
        if not isinstance(thing, highspy.highs_var | highspy.highs_cons):
            return None
        kind = "column" if isinstance(thing, highspy.highs_var) else "row"
        if not self._owns(thing):
            raise InputError(foreign(repr(thing)))
        return [(kind, self._name(kind, thing.index))]

    def linear(self, thing: object) -> Linear | None:
        if not isinstance(thing, highspy.highs_linear_expression):
            return None
        if thing.bounds is not None:
            raise inequality(thing)
        terms = [(self._name("column", j), float(value)) for j, value in zip(thing.idxs, thing.vals, strict=True)]
        return Linear(terms, thing.constant or 0.0)


def _arrays(lp: highspy.HighsLp) -> Arrays:
    arrays = Arrays(lp.model_name_ or "model", maximize=lp.sense_ == highspy.ObjSense.kMaximize, constant=lp.offset_)
    # Each of these attributes copies its whole vector, so it is read once.
    kinds, names = lp.integrality_, lp.col_names_
    if highspy.HighsVarType.kSemiContinuous in kinds or highspy.HighsVarType.kSemiInteger in kinds:
        raise not_linear("semi-continuous or semi-integer columns")
    for j, (lower, upper) in enumerate(zip(lp.col_lower_, lp.col_upper_, strict=True)):
        integer = j < len(kinds) and kinds[j] != highspy.HighsVarType.kContinuous
        arrays.add_column((j < len(names) and names[j]) or f"c{j}", lower, upper, integer=integer)
    arrays.cost = list(lp.col_cost_)
    names = lp.row_names_
    for i, (lower, upper) in enumerate(zip(lp.row_lower_, lp.row_upper_, strict=True)):
        arrays.add_row((i < len(names) and names[i]) or f"r{i}", lower, upper)

    matrix = lp.a_matrix_
    lengths = np.diff(matrix.start_)
    outer = np.repeat(np.arange(len(lengths)), lengths).tolist()
    inner, arrays.entry_values = list(matrix.index_)[: len(outer)], list(matrix.value_)[: len(outer)]
    by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    arrays.entry_rows, arrays.entry_columns = (inner, outer) if by_column else (outer, inner)
    return arrays


def read(model: object) -> tuple[Arrays, Adapter]:
    highs = model if isinstance(model, highspy.Highs) else None
    if highs is not None:
        if highs.getNumLinearObjectives() > 0:
            raise not_linear("multiple objectives")
        model = highs.getModel()
    if isinstance(model, highspy.HighsModel):
        if any(model.hessian_.value_):
            raise not_linear("quadratic terms")
        model = model.lp_
    if not isinstance(model, highspy.HighsLp):
        raise not_a_model(model, "a Highs, HighsModel or HighsLp")
    arrays = _arrays(model)
    return arrays, HighsAdapter(highs, arrays)
