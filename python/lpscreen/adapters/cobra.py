"""COBRApy. A reaction is one column, its net flux, and a metabolite is the row of its mass balance.

COBRApy's solver has two variables for each reaction, with flux v = f - r and f, r ≥ 0. Putting
f = v + r turns the terms a f + b r into a v + (a + b) r, and a + b is zero wherever only the net
flux counts. Where it is not, as in a limit on total flux, r stays as a helper column with the row
v + r ≥ 0. That drops the upper bounds of f and r, which is exact as long as nothing gains from
raising both at once; a model in which something does is refused.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import cobra
from optlang import interface, symbolics

from ..arrays import HELPER, Arrays
from ..errors import InputError
from .adapter import Adapter, Found, Kind, Linear, describe, foreign, not_a_model, not_linear

Terms = dict[str, float]  # by the name of a solver variable; the constant is under CONSTANT
CONSTANT = ""


class CobraAdapter(Adapter):
    """Objects are known by their ids, so those of a copy of the model serve as well."""

    def __init__(self, model: cobra.Model, arrays: Arrays) -> None:
        self._model = model
        self._row_names, self._column_names = arrays.rows.all, arrays.columns.all
        self._rows: dict[str, int] = {}
        self._columns = {r.id: arrays.add_column(r.id, r.lower_bound, r.upper_bound) for r in model.reactions}
        self._forward = {r.reverse_id: r.id for r in model.reactions}
        self._reactions = set(self._columns)
        self._helpers: dict[str, int] = {}
        self._off = {gene.id for gene in model.genes if not gene.functional}

        for variable in model.variables:
            if variable.name not in self._columns and variable.name not in self._forward:
                integer = variable.type != "continuous"
                self._columns[variable.name] = arrays.add_column(
                    variable.name, variable.lb, variable.ub, integer=integer
                )

        terms = _terms(model.objective.expression, "the objective")
        arrays.constant = terms.pop(CONSTANT, 0.0)
        good = {1.0} if arrays.maximize else {-1.0}
        for j, cost in self._net(terms, "the objective", good, arrays):
            arrays.cost[j] += cost

        for constraint, terms in _rows(model):
            if constraint.indicator_variable is not None:
                raise not_linear(f"the indicator constraint {constraint.name}")
            constant = terms.pop(CONSTANT, 0.0)
            lower = -math.inf if constraint.lb is None else constraint.lb - constant
            upper = math.inf if constraint.ub is None else constraint.ub - constant
            self._rows[constraint.name] = i = arrays.add_row(constraint.name, lower, upper)
            arrays.add_terms(
                i, self._net(terms, constraint.name, self._free_directions(terms, lower, upper, arrays), arrays)
            )

    def _free_directions(self, terms: Terms, lower: float, upper: float, arrays: Arrays) -> set[float]:
        """Return the directions in which a row's activity can never meet a side."""
        free = set()
        for direction, side in ((-1.0, lower), (1.0, upper)):
            implied = direction * side >= 0 and all(
                direction * value <= 0 and (self._is_half(name) or arrays.lower[self._columns[name]] >= 0)
                for name, value in terms.items()
            )
            if implied or math.isinf(side):
                free.add(direction)
        return free

    def _is_half(self, name: str) -> bool:
        return name in self._forward or name in self._reactions

    def _split(self, terms: Terms) -> tuple[list[tuple[int, float]], dict[str, float]]:
        """Return the terms in columns, and a + b for each reaction where it is not zero."""
        excess: defaultdict[str, float] = defaultdict(float)
        for name, value in terms.items():
            if self._is_half(name):
                excess[self._forward.get(name, name)] += value
        net = [(self._column(name), value) for name, value in terms.items() if name not in self._forward]
        return net, {reaction: value for reaction, value in excess.items() if value}

    def _net(self, terms: Terms, owner: str, free: set[float], arrays: Arrays) -> list[tuple[int, float]]:
        net, excess = self._split(terms)
        for reaction, value in excess.items():
            if math.copysign(1, -value) not in free:  # the direction in which lowering f and r moves it
                raise InputError(_one_direction(owner, reaction))
            if reaction not in self._helpers:
                self._helpers[reaction] = r = arrays.add_column(f"{HELPER}reverse[{reaction}]", 0, None)
                row = arrays.add_row(f"{HELPER}forward[{reaction}]", 0, None)
                arrays.add_terms(row, [(self._columns[reaction], 1), (r, 1)])
            net.append((self._helpers[reaction], value))
        return net

    def _column(self, name: str) -> int:
        if name not in self._columns:
            raise InputError(foreign(name))
        return self._columns[name]

    def find(self, thing: object, kind: Kind | None) -> Found | None:
        if isinstance(thing, cobra.Reaction):
            return [("column", self._column_names[self._column(thing.id)])]
        if isinstance(thing, cobra.Metabolite | interface.Constraint):
            name = thing.id if isinstance(thing, cobra.Metabolite) else thing.name
            if name not in self._rows:
                raise InputError(foreign(name))
            return [("row", self._row_names[self._rows[name]])]
        if isinstance(thing, interface.Variable):
            if self._is_half(thing.name):
                raise InputError(f"{thing.name} is one direction of a reaction: give the reaction itself")
            return [("column", self._column_names[self._column(thing.name)])]
        if isinstance(thing, cobra.Gene):
            raise InputError(f"{thing.id} is a gene, which only knock_out takes")
        return None

    def linear(self, thing: object) -> Linear | None:
        if not isinstance(thing, symbolics.Basic):
            return None
        terms = _terms(thing, describe(thing))
        constant = terms.pop(CONSTANT, 0.0)
        net, excess = self._split(terms)
        for reaction in excess:
            raise InputError(_one_direction("the expression", reaction))
        return Linear([(self._column_names[j], value) for j, value in net], constant)

    def knocked_out(self, things: Sequence[object]) -> list[str]:
        genes: list[cobra.Gene] = []
        names: list[str] = []
        for thing in _flatten(things):
            key = thing.id if isinstance(thing, cobra.Gene) else thing
            if isinstance(key, str) and key in self._model.genes and (key is not thing or key not in self._columns):
                genes.append(self._model.genes.get_by_id(key))
            else:
                names += self.names(thing, "column")
        off = self._off | {gene.id for gene in genes}
        for gene in genes:
            names += sorted(self.name(reaction, "column") for reaction in gene.reactions if not reaction.gpr.eval(off))
        return names


def _flatten(things: Iterable[object]) -> Iterable[object]:
    for thing in things:
        if isinstance(thing, list | tuple | set | frozenset):
            yield from _flatten(thing)
        else:
            yield thing


def _rows(model: cobra.Model) -> Iterator[tuple[interface.Constraint, Terms]]:
    if not model.problem.__name__.startswith("optlang.glpk"):
        yield from ((constraint, _terms(constraint.expression, constraint.name)) for constraint in model.constraints)
        return
    # The default solver is asked directly: building SymPy expressions takes several times as long as the solve.
    import swiglpk as glpk

    problem = model.solver.problem
    size = glpk.glp_get_num_cols(problem) + 1  # GLPK counts from 1
    names = [CONSTANT, *(glpk.glp_get_col_name(problem, j) for j in range(1, size))]
    columns, values = glpk.intArray(size), glpk.doubleArray(size)
    for constraint in model.constraints:
        count = glpk.glp_get_mat_row(problem, glpk.glp_find_row(problem, constraint.name), columns, values)
        yield constraint, {names[columns[k]]: values[k] for k in range(1, count + 1)}


def _terms(expression: symbolics.Basic, owner: str) -> Terms:
    terms: defaultdict[str, float] = defaultdict(float)
    for factor, value in expression.as_coefficients_dict().items():
        if getattr(factor, "is_Symbol", False):
            terms[factor.name] += float(value)
        elif getattr(factor, "is_Number", True):
            terms[CONSTANT] += float(factor) * float(value)
        elif (expanded := expression.expand()) != expression:
            return _terms(expanded, owner)
        else:
            raise not_linear(f"nonlinear terms in {owner}")
    return dict(terms)


def _one_direction(owner: str, reaction: str) -> str:
    return f"{owner} depends on more than the net flux of {reaction}: write it with the reaction's flux_expression"


def read(model: object) -> tuple[Arrays, Adapter]:
    if not isinstance(model, cobra.Model):
        raise not_a_model(model, "a cobra.Model")
    model.solver.update()
    arrays = Arrays(model.id or "model", maximize=model.objective_direction == "max")
    return arrays, CobraAdapter(model, arrays)
