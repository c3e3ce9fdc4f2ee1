"""PuLP. A row is as PuLP prints it: all variables on the left, and the constant on the right."""

import warnings

import pulp

from ..arrays import Arrays
from .adapter import Adapter, ByIdentity, Found, Kind, Linear, foreign, inequality, not_a_model, not_linear

DUMMY = "__dummy"  # a column fixed at zero, which solving adds to an objective without variables


class PulpAdapter(Adapter):
    def __init__(self, problem: pulp.LpProblem, arrays: Arrays) -> None:
        self._row_names, self._column_names = arrays.rows.all, arrays.columns.all
        self._rows = ByIdentity[int](foreign)
        self._columns = ByIdentity[int](lambda v: f"{foreign(v)}: PuLP knows only the variables that a problem uses")
        for variable in problem.variables():
            if variable.name != DUMMY:
                integer = variable.cat == pulp.LpInteger
                self._columns[variable] = arrays.add_column(
                    variable.name, variable.lowBound, variable.upBound, integer=integer
                )
        if problem.objective is not None:
            arrays.constant = problem.objective.constant
            for j, cost in self._terms(problem.objective):
                arrays.cost[j] = cost
        for name, constraint in _constraints(problem):
            self._rows[constraint] = i = arrays.add_row(name, constraint.getLb(), constraint.getUb())
            arrays.add_terms(i, self._terms(constraint))

    def _terms(self, expression: pulp.LpAffineExpression) -> list[tuple[int, float]]:
        return [(self._columns[variable], value) for variable, value in expression.items() if variable.name != DUMMY]

    def find(self, thing: object, kind: Kind | None) -> Found | None:
        if isinstance(thing, pulp.LpVariable):
            return [("column", self._column_names[self._columns[thing]])]
        if isinstance(thing, pulp.LpConstraint):
            return [("row", self._row_names[self._rows[thing]])]
        return None

    def linear(self, thing: object) -> Linear | None:
        if isinstance(thing, pulp.LpConstraint):
            raise inequality(thing)
        if not isinstance(thing, pulp.LpAffineExpression):
            return None
        return Linear(
            [(self._column_names[j], float(value)) for j, value in self._terms(thing)], thing.constant, thing.name
        )


def _constraints(problem: pulp.LpProblem) -> list[tuple[str, pulp.LpConstraint]]:
    # PuLP 3.3 deprecates the mapping, but only its keys name the constraints that were given no name.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        return list(problem.constraints.items())


def read(problem: object) -> tuple[Arrays, Adapter]:
    if not isinstance(problem, pulp.LpProblem):
        raise not_a_model(problem, "an LpProblem")
    if problem.sos1 or problem.sos2:
        raise not_linear("special ordered sets (SOS)")
    arrays = Arrays(problem.name, maximize=problem.sense == pulp.LpMaximize)
    return arrays, PulpAdapter(problem, arrays)
