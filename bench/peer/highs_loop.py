"""Screen scenarios with HiGHS, as a careful modeller would without lpscreen.

Usage: highs_loop.py MODEL SCENARIOS.jsonl WAY SECONDS

The base is solved once. A scenario that plainly leaves its solution optimal is skipped, and
any other is hot-started. WAY is "dual" or "primal", the simplex method to use, and with
"-chain" each solve starts from the last one's basis instead of the base's. After SECONDS
the loop stops, and its time is scaled up to all scenarios.

The results go to standard output as CSV. The CPU time goes to standard error, and leaves
out the start of Python, the reading of the scenarios and their translation to indices.
"""

import csv
import json
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

import highspy
import numpy as np

INFINITY = highspy.kHighsInf
SLACK = 1e-9
STATUSES = {"kOptimal": "optimal", "kInfeasible": "infeasible", "kUnbounded": "unbounded"}
DUAL_SIMPLEX, PRIMAL_SIMPLEX, DEVEX = 1, 4, 1

Call = Callable[[], object]
Sides = tuple[float, float]


@dataclass
class Edit:
    """A scenario as calls to HiGHS."""

    name: str
    apply: list[Call] = field(default_factory=list)
    revert: list[Call] = field(default_factory=list)
    harmless: bool = True  # the base's solution stays optimal
    resizes: bool = False


def indices(values: Iterable[int]) -> np.ndarray:
    return np.fromiter(values, np.int32)


def numbers(values: Iterable[float]) -> np.ndarray:
    return np.fromiter(values, np.float64)


def given(record: dict, key: str, default: float) -> float:
    return default if record.get(key) is None else float(record[key])


def stays_optimal(level: float, multiplier: float, old: Sides, new: Sides) -> bool:
    """Whether a variable of a minimisation may keep its level and multiplier under new bounds."""
    binding = int(multiplier < 0)
    return new[0] - SLACK <= level <= new[1] + SLACK and (abs(multiplier) < SLACK or old[binding] == new[binding])


class Loop:
    """A solved base, which each scenario changes and then restores."""

    def __init__(self, path: str) -> None:
        self.highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        highs.readModel(path)
        highs.run()
        self.base_seconds = time.process_time()
        if highs.getModelStatus().name != "kOptimal":
            sys.exit("HiGHS finds no optimum of the base")
        self.basis, self.objective = highs.getBasis(), highs.getObjectiveValue()
        model, solution = highs.getLp(), highs.getSolution()
        self.sense = -1 if model.sense_ == highspy.ObjSense.kMaximize else 1
        self.columns = {name: j for j, name in enumerate(model.col_names_)}
        self.rows = {name: i for i, name in enumerate(model.row_names_)}
        self.costs = list(model.col_cost_)
        self.bounds = list(zip(model.col_lower_, model.col_upper_, strict=True))
        self.sides = list(zip(model.row_lower_, model.row_upper_, strict=True))
        self.levels, self.reduced_costs = list(solution.col_value), list(solution.col_dual)
        self.activities, self.duals = list(solution.row_value), list(solution.row_dual)
        self.base_columns: dict[int, dict[int, float]] = {}

    def translate(self, scenario: dict) -> Edit:
        edit = Edit(scenario["name"])
        if "cost" in scenario:
            scenario = {"add_columns": [scenario]}
        self.add(edit, scenario.get("add_columns", []), scenario.get("add_rows", []))
        self.change_sides(edit, scenario.get("bounds", {}), scenario.get("rhs", {}))
        for name, cost in scenario.get("costs", {}).items():
            j, edit.harmless = self.columns[name], False
            edit.apply.append(partial(self.highs.changeColCost, j, float(cost)))
            edit.revert.append(partial(self.highs.changeColCost, j, self.costs[j]))
        for entry in scenario.get("coefficients", []):
            i, j, edit.harmless = self.rows[entry["row"]], self.columns[entry["column"]], False
            edit.apply.append(partial(self.highs.changeCoeff, i, j, float(entry["value"])))
            edit.revert.append(partial(self.highs.changeCoeff, i, j, self.base_column(j).get(i, 0.0)))
        return edit

    def base_column(self, j: int) -> dict[int, float]:
        if j not in self.base_columns:
            _, rows, values = self.highs.getColEntries(j)
            self.base_columns[j] = dict(zip(rows, values, strict=True))
        return self.base_columns[j]

    def add(self, edit: Edit, columns: list[dict], rows: list[dict]) -> None:
        n, m = len(self.columns), len(self.rows)
        added = {column["name"]: n + k for k, column in enumerate(columns)}
        for column in columns:
            entries = {self.rows[r]: v for r, v in column.get("coefficients", {}).items() if r in self.rows}
            cost, lower = given(column, "cost", 0), given(column, "lower", 0)
            price = cost - sum(self.duals[i] * v for i, v in entries.items())
            edit.harmless &= lower == 0 and self.sense * price >= 0
            vector = len(entries), indices(entries), numbers(entries.values())
            edit.apply.append(partial(self.highs.addCol, cost, lower, given(column, "upper", INFINITY), *vector))
        for row in rows:
            name = row["name"]
            named = {c["name"]: c["coefficients"][name] for c in columns if name in c.get("coefficients", {})}
            named |= row.get("coefficients", {})
            entries = {added[c] if c in added else self.columns[c]: v for c, v in named.items()}
            lower, upper = given(row, "lower", -INFINITY), given(row, "upper", INFINITY)
            edit.harmless &= lower <= sum(self.levels[j] * v for j, v in entries.items() if j < n) <= upper
            vector = len(entries), indices(entries), numbers(entries.values())
            edit.apply.append(partial(self.highs.addRow, lower, upper, *vector))
        if rows:
            edit.revert.append(partial(self.highs.deleteRows, len(rows), indices(range(m, m + len(rows)))))
        if columns:
            edit.revert.append(partial(self.highs.deleteCols, len(columns), indices(added.values())))
        edit.resizes = bool(columns or rows)

    def change_sides(self, edit: Edit, bounds: dict[str, dict], right_hand_sides: dict[str, float]) -> None:
        for name, record in bounds.items():
            j = self.columns[name]
            old = self.bounds[j]
            new = given(record, "lower", old[0]), given(record, "upper", old[1])
            edit.harmless &= stays_optimal(self.levels[j], self.sense * self.reduced_costs[j], old, new)
            edit.apply.append(partial(self.highs.changeColBounds, j, *new))
            edit.revert.append(partial(self.highs.changeColBounds, j, *old))
        for name, value in right_hand_sides.items():
            i = self.rows[name]
            old = self.sides[i]
            if -INFINITY < old[0] < old[1] < INFINITY:
                sys.exit(f"HiGHS does not say which side of the ranged row {name} is its right-hand side")
            new = (float(value) if old[0] > -INFINITY else old[0], float(value) if old[1] < INFINITY else old[1])
            edit.harmless &= stays_optimal(self.activities[i], self.sense * self.duals[i], old, new)
            edit.apply.append(partial(self.highs.changeRowBounds, i, *new))
            edit.revert.append(partial(self.highs.changeRowBounds, i, *old))

    def solve(self, edit: Edit, chain: bool) -> tuple[str, str, float]:
        if edit.harmless:
            return edit.name, "optimal", self.objective
        for call in edit.apply:
            call()
        self.highs.run()
        status, objective = STATUSES.get(self.highs.getModelStatus().name, "failed"), self.highs.getObjectiveValue()
        for call in edit.revert:
            call()
        if not chain or edit.resizes or status != "optimal":
            self.highs.setBasis(self.basis)
        return edit.name, status, objective


def main(model: str, scenarios: str, way: str, seconds: str) -> None:
    started = time.process_time()
    loop = Loop(model)
    base_seconds = loop.base_seconds - started
    with open(scenarios, encoding="utf-8") as lines:
        edits = [loop.translate(json.loads(line)) for line in lines if line.strip()]
    loop.highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX if way.startswith("primal") else DUAL_SIMPLEX)
    # Exact steepest-edge weights would cost a solve for each row, in every scenario.
    loop.highs.setOptionValue("simplex_dual_edge_weight_strategy", DEVEX)
    results, started = [], time.process_time()
    for edit in edits:
        results.append(loop.solve(edit, way.endswith("-chain")))
        if time.process_time() - started > float(seconds):
            break
    spent = (time.process_time() - started) * len(edits) / max(1, len(results))
    csv.writer(sys.stdout).writerows([("candidate", "status", "objective"), *results])
    print(f"base_seconds={base_seconds} candidate_seconds={spent}", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
