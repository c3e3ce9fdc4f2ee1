"""Pyomo. A row is `lower <= body <= upper` as Pyomo holds it, with any constant left in the body."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import cast

import pyomo.environ as pyo
from pyomo.core.base.block import BlockData
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.indexed_component import IndexedComponent
from pyomo.core.base.indexed_component_slice import IndexedComponent_slice
from pyomo.core.base.var import VarData
from pyomo.core.expr.numvalue import NumericValue
from pyomo.core.expr.relational_expr import RangedExpression, RelationalExpression
from pyomo.core.expr.visitor import identify_variables
from pyomo.repn import generate_standard_repn
from pyomo.repn.standard_repn import StandardRepn

from ..arrays import HELPER, Arrays
from ..errors import InputError
from .adapter import Adapter, ByIdentity, Found, Kind, Linear, describe, foreign, inequality, not_a_model, not_linear

# Components that are read, or that do not bear on the optimum.
UNDERSTOOD = {
    *("Block", "Var", "Constraint", "Objective", "Expression", "Param", "Set", "RangeSet", "SetOf"),
    *("Suffix", "BuildAction", "BuildCheck", "Port", "BooleanVar", "ExternalFunction", "ContinuousSet"),
}


class PyomoAdapter(Adapter):
    """A fixed variable is a column with both bounds at its value, so that a scenario can move it.

    One that the model needs fixed to be linear, as y in x * y or in y <= x <= 5, is a number instead.
    """

    def __init__(self, model: BlockData, arrays: Arrays) -> None:
        self._row_names, self._column_names = arrays.rows.all, arrays.columns.all
        self._rows = ByIdentity[int](lambda row: f"{foreign(row)}, or was not active then")
        self._columns = ByIdentity[int](self._not_a_column)
        self._numbers = ByIdentity[None](foreign)

        objectives = list(model.component_data_objects(pyo.Objective, active=True))
        if len(objectives) > 1:
            raise not_linear(f"several active objectives ({objectives[0].name}, {objectives[1].name})")
        constraints = list(model.component_data_objects(pyo.Constraint, active=True))
        for constraint in constraints:
            if isinstance(constraint.expr, RangedExpression):
                self._take_as_numbers(constraint.expr.args[::2])
        bounded = [constraint.to_bounded_expression(evaluate_bounds=True) for constraint in constraints]
        variables = list(model.component_data_objects(pyo.Var, active=True))
        forms = self._read(variables, [objective.expr for objective in objectives] + [body for _, body, _ in bounded])

        for owner, form in zip(objectives + constraints, forms, strict=True):
            if not form.is_linear():
                raise not_linear(f"nonlinear terms in {owner.name}")
            variables += form.linear_vars  # some may belong to a block that is not active
        for variable in variables:
            if variable not in self._columns and variable not in self._numbers:
                bounds = (variable.value, variable.value) if variable.fixed else variable.bounds
                integer = not variable.fixed and not variable.is_continuous()
                self._columns[variable] = arrays.add_column(variable.name, *bounds, integer=integer)
        if objectives:
            arrays.maximize, arrays.constant = objectives[0].sense == pyo.maximize, forms[0].constant
            for j, cost in self._terms(forms[0]):
                arrays.cost[j] = cost
        one = None
        for constraint, (lower, _, upper), form in zip(constraints, bounded, forms[len(objectives) :], strict=True):
            self._rows[constraint] = i = arrays.add_row(constraint.name, lower, upper)
            arrays.add_terms(i, self._terms(form))
            if form.constant:
                # Moving it across would change what a new side, a factor or the row's activity means.
                one = arrays.add_column(HELPER + "constant", 1, 1) if one is None else one
                arrays.add_terms(i, [(one, form.constant)])

    def _read(self, variables: list[VarData], expressions: list[NumericValue]) -> list[StandardRepn]:
        for variable in variables:
            if variable.fixed and variable.value is None:
                raise InputError(f"{variable.name} is fixed, but has no value")
        forms = self._standard_forms(variables, expressions)
        nonlinear = [form.nonlinear_expr for form in forms if not form.is_linear()]
        self._take_as_numbers(nonlinear)
        return self._standard_forms(variables, expressions) if nonlinear else forms

    def _take_as_numbers(self, expressions: Iterable[NumericValue]) -> None:
        for expression in expressions:
            for variable in identify_variables(expression):
                if variable.fixed:
                    self._numbers[variable] = None

    def _standard_forms(self, variables: list[VarData], expressions: list[NumericValue]) -> list[StandardRepn]:
        with _released(v for v in variables if v.fixed and v not in self._numbers):
            return [generate_standard_repn(expression, quadratic=False) for expression in expressions]

    def _terms(self, form: StandardRepn) -> list[tuple[int, float]]:
        return [(self._columns[v], float(value)) for v, value in zip(form.linear_vars, form.linear_coefs, strict=True)]

    def _not_a_column(self, variable: object) -> str:
        if variable in self._numbers:
            return (
                f"{describe(variable)} must stay fixed for the model to be linear, so it is a number and not a column"
            )
        return foreign(variable)

    def find(self, thing: object, kind: Kind | None) -> Found | None:
        if isinstance(thing, VarData):
            return [("column", self._column_names[self._columns[thing]])]
        if isinstance(thing, ConstraintData):
            return [("row", self._row_names[self._rows[thing]])]
        if isinstance(thing, IndexedComponent_slice):
            return self._find_all(thing)
        ctype = thing.ctype if isinstance(thing, IndexedComponent) else None
        if isinstance(thing, IndexedComponent) and ctype in (pyo.Var, pyo.Constraint):
            return self._find_all(thing.values())
        if ctype is pyo.Param or (isinstance(thing, NumericValue) and thing.is_parameter_type()):
            raise InputError(f"{describe(thing)} is a parameter: change the cost, side or coefficient that it sets")
        return None

    def _find_all(self, members: Iterable[object]) -> Found:
        """Select those members that the base has: an indexed constraint may be partly inactive."""
        found: Found = []
        for member in members:
            if member in self._rows or member in self._columns or getattr(member, "active", True):
                if (one := self.find(member, None)) is None:
                    raise InputError(f"{describe(member)} is no row or column of the model")
                found += one
        return found

    def members(self, thing: object) -> Mapping[object, object] | None:
        if isinstance(thing, IndexedComponent) and thing.is_indexed():
            return cast(Mapping[object, object], thing)
        return super().members(thing)

    def spread(self, thing: object, values: object, kind: Kind) -> list[tuple[str, float]]:
        if isinstance(values, IndexedComponent) and values.is_indexed():
            values = dict(values.items())
        return super().spread(thing, values, kind)

    def number(self, value: object) -> float:
        if isinstance(value, NumericValue) and not value.is_potentially_variable():
            value = pyo.value(value)
        return super().number(value)

    def linear(self, thing: object) -> Linear | None:
        if isinstance(thing, RelationalExpression):
            raise inequality(thing)
        if not isinstance(thing, NumericValue):
            return None
        # What was fixed since the Base was made is still a column of the base.
        with _released(v for v in identify_variables(thing) if v.fixed and v in self._columns):
            form = generate_standard_repn(thing, quadratic=False)
        if not form.is_linear():
            raise InputError(f"{describe(thing)} is not linear")
        terms = [(self._column_names[j], value) for j, value in self._terms(form)]
        return Linear(terms, float(form.constant), thing.name if thing.is_component_type() else None)


@contextmanager
def _released(fixed: Iterable[VarData]) -> Iterator[None]:
    """Unfix variables for a moment, so that Pyomo does not put their values in their place."""
    variables = list(fixed)
    try:
        for variable in variables:
            variable.fixed = False
        yield
    finally:
        for variable in variables:
            variable.fixed = True


def read(model: object) -> tuple[Arrays, Adapter]:
    if not isinstance(model, BlockData):
        raise not_a_model(model, "a ConcreteModel or one of its blocks")
    if not model.parent_component().is_constructed():
        raise InputError("the model is abstract: give model.create_instance(data)")
    for component in model.component_objects(active=True):
        if component.ctype.__name__ not in UNDERSTOOD and len(component) > 0:
            raise not_linear(f"the {component.ctype.__name__} {component.name}")
    arrays = Arrays("model" if model.name == "unknown" else model.name)
    try:
        return arrays, PyomoAdapter(model, arrays)
    except InputError:
        raise
    except ValueError as error:  # such as a parameter without a value
        raise InputError(f"Pyomo cannot evaluate the model: {error}") from error
