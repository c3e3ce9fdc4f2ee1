"""A linear program as plain lists, and the JSON form in which the program reads it."""

import json
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from .errors import InputError

Side = Literal["lower", "upper", "both"]

HELPER = "lpscreen:"
"""Starts the name of a row or column that an adapter adds. Patterns do not match such names."""

FORMAT = 1
CONTROL = re.compile(r"[\x00-\x1f]")
NO_LIMIT = 1e30  # JSON has no infinity
MAX_NAME_BYTES = 1000  # leaves room for a number below the program's limit of 1,024


class Names:
    """The names of the rows or of the columns, each legal and unique."""

    def __init__(self) -> None:
        self.all: list[str] = []
        self._taken: set[str] = set()

    def add(self, name: str) -> int:
        """Add a name and return its index. One that is empty or taken gets `#index` appended."""
        index = len(self.all)
        legal = CONTROL.sub(" ", name).encode(errors="replace")[:MAX_NAME_BYTES].decode(errors="ignore").strip()
        while not legal or legal in self._taken:
            legal += f"#{index}"
        self._taken.add(legal)
        self.all.append(legal)
        return index


@dataclass
class Arrays:
    """Optimise costᵀx + constant, with row_lower ≤ A x ≤ row_upper and lower ≤ x ≤ upper."""

    name: str
    maximize: bool = False
    constant: float = 0.0

    columns: Names = field(default_factory=Names)
    cost: list[float] = field(default_factory=list)
    lower: list[float] = field(default_factory=list)
    upper: list[float] = field(default_factory=list)
    integers: list[int] = field(default_factory=list)

    rows: Names = field(default_factory=Names)
    row_lower: list[float] = field(default_factory=list)
    row_upper: list[float] = field(default_factory=list)
    sides: list[Side] = field(default_factory=list)

    # The entries of A, in any order. Those that share a place are summed.
    entry_rows: list[int] = field(default_factory=list)
    entry_columns: list[int] = field(default_factory=list)
    entry_values: list[float] = field(default_factory=list)

    def add_column(self, name: str, lower: float | None, upper: float | None, *, integer: bool = False) -> int:
        """Add a column without a cost, and return its index. None is no bound."""
        j = self.columns.add(name)
        self.cost.append(0.0)
        self.lower.append(-math.inf if lower is None else float(lower))
        self.upper.append(math.inf if upper is None else float(upper))
        if integer:
            self.integers.append(j)
        return j

    def add_row(self, name: str, lower: float | None, upper: float | None, side: Side | None = None) -> int:
        """Add an empty row, and return its index. A ranged row's right-hand side is its upper side."""
        lower = -math.inf if lower is None else float(lower)
        upper = math.inf if upper is None else float(upper)
        self.row_lower.append(lower)
        self.row_upper.append(upper)
        self.sides.append(
            side or ("both" if lower == upper else "lower" if -math.inf < lower < upper == math.inf else "upper")
        )
        return self.rows.add(name)

    def add_terms(self, row: int, terms: Iterable[tuple[int, float]]) -> None:
        """Add (column, coefficient) pairs to a row."""
        for column, value in terms:
            self.entry_rows.append(row)
            self.entry_columns.append(column)
            self.entry_values.append(value)

    def encode(self) -> bytes:
        """Return the model as docs/python-format.md describes it."""
        rows, columns = self.rows.all, self.columns.all
        document = {
            "lpscreen_model": FORMAT,
            "name": self.name,
            "maximize": self.maximize,
            "constant": _numbers([self.constant], "the constant of", ["the objective"])[0],
            "columns": {
                "name": columns,
                "cost": _numbers(self.cost, "the cost of", columns),
                "lower": _numbers(self.lower, "the lower bound of", columns),
                "upper": _numbers(self.upper, "the upper bound of", columns),
                "integer": self.integers,
            },
            "rows": {
                "name": rows,
                "lower": _numbers(self.row_lower, "a side of", rows),
                "upper": _numbers(self.row_upper, "a side of", rows),
                "rhs": self.sides,
            },
            "entries": {
                "row": self.entry_rows,
                "column": self.entry_columns,
                "value": _numbers(self.entry_values, "a coefficient in", rows, self.entry_rows),
            },
        }
        return json.dumps(document, separators=(",", ":")).encode()


def _numbers(values: list[float], what: str, names: list[str], owners: list[int] | None = None) -> list[float]:
    array = np.asarray(values, dtype=float)
    for k in np.flatnonzero(np.isnan(array)):
        raise InputError(f"{what} {names[owners[k] if owners else k]} is NaN")
    finite: list[float] = np.clip(array, -NO_LIMIT, NO_LIMIT).tolist()
    return finite
