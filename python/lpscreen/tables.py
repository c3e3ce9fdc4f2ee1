"""Reads the program's CSV and JSON into DataFrames."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from .arrays import HELPER

if TYPE_CHECKING:
    import pandas as pd

TEXT = ("candidate", "case", "status", "branch", "message", "kind", "name", "row", "column", "side", "place")
TYPES: dict[Hashable, str] = {
    **dict.fromkeys(TEXT, "object"),
    **dict.fromkeys(("iterations", "pivots", "cold_iterations"), "Int64"),
    "start_feasible": "boolean",
}
INFINITE = {"Infinity": float("inf"), "-Infinity": float("-inf")}

# The apostrophe that the program puts before text that a spreadsheet might run (docs/reports.md).
_GUARD = re.compile(r"'[ ']*([=@\t\r\n]|[+-](?!([0-9]+\.?[0-9]*|\.[0-9]+)\Z))")


def read_csv(path: Path) -> pd.DataFrame:
    """Read results, with text as it was given and every number exact."""
    import pandas as pd

    table = pd.read_csv(
        path, dtype=TYPES, keep_default_na=False, na_values=[""], float_precision="round_trip", low_memory=False
    )
    for header in table.columns:
        if header in TEXT:
            table[header] = pd.Series([_unguarded(cell) for cell in table[header].tolist()], dtype=object)
        elif table[header].dtype == "int64":  # numbers that happen to be whole
            table[header] = table[header].astype(float)
    return table.rename(columns=_unguarded)


def _unguarded(cell: object) -> str | None:
    if not isinstance(cell, str):
        return None
    return cell[1:] if _GUARD.match(cell) else cell


def from_records(records: Sequence[Mapping[str, object]] | None, headers: Sequence[str]) -> pd.DataFrame:
    """Make a table of JSON objects. An empty one still has these headers."""
    import pandas as pd

    table = pd.DataFrame([{key: value_of(key, value) for key, value in record.items()} for record in records or ()])
    table = table.reindex(columns=list(dict.fromkeys([*headers, *table.columns])))
    for header in table.columns:
        if header in TEXT:
            table[header] = table[header].astype(object)
        elif table[header].dtype == "int64" or table[header].isna().all():
            table[header] = table[header].astype(float)
    return table


def value_of(key: str, value: object) -> object:
    """Return a field of a JSON object, in which infinite numbers are strings."""
    return INFINITE.get(value, value) if isinstance(value, str) and key not in TEXT else value


def without_helpers(table: pd.DataFrame, header: str) -> pd.DataFrame:
    """Leave out the rows and columns that an adapter added to the model."""
    return table.loc[[not name.startswith(HELPER) for name in table[header]]].reset_index(drop=True)
