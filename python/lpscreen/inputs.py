"""Turns candidates, cases, measures and watched values into the program's files and flags."""

from __future__ import annotations

import csv
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from .adapters.adapter import Adapter, Kind, describe
from .errors import InputError, warn
from .frames import is_frame
from .messages import Source
from .options import flags
from .program import Run
from .scenario import Scenario, unique

if TYPE_CHECKING:
    import pandas as pd

FilePath = str | os.PathLike[str]
Line = Scenario | Mapping[str, object]
Candidates: TypeAlias = "Line | Iterable[Line] | pd.DataFrame | FilePath"
"""Scenarios, lines of JSON Lines as dicts, a table in the long or wide layout, or a file."""
Measures: TypeAlias = "Mapping[str, object] | pd.DataFrame | FilePath"
"""Linear expressions or coefficients by name, a table, or a file."""

NAME_HEADERS = {"candidate", "name", "scenario", "case", "measure"}
HEADERS_OF_OBJECTS: dict[str, Kind] = {
    **dict.fromkeys(("row", "row_name", "constraint"), "row"),
    **dict.fromkeys(("column", "column_name"), "column"),
}


@dataclass(frozen=True)
class Price:
    """Watches the prices (duals) of rows, in place of their activities: `watch=[Price(m.demand)]`."""

    rows: object


def absolute(path: FilePath) -> str:
    """Return a path that holds in any folder, and that cannot be taken for a flag."""
    return os.path.abspath(os.path.expanduser(path))


class Inputs:
    """Writes the inputs of one run."""

    def __init__(self, run: Run, adapter: Adapter, *, decimal_comma: bool) -> None:
        self._decimal_comma = decimal_comma
        self._run = run
        self._adapter = adapter

    def candidates(self, given: Candidates, title: str = "candidates") -> str:
        """Return the argument for a file of candidates, or of cases."""
        if isinstance(given, str | os.PathLike):
            return absolute(given)
        if is_frame(given):
            return self._table(given, title, "row")
        if isinstance(given, Scenario | Mapping):
            given = [given]
        if not isinstance(given, Iterable):
            raise InputError(f"{title} are scenarios, a DataFrame or a path, not {describe(given)}")
        lines = [self._line(each, title) for each in given]
        if not lines:
            raise InputError(f"there are no {title}")
        return self._lines(lines, title)

    def study(self, watch: object, measures: Measures | None, cases: Candidates | None) -> list[str]:
        """Return the flags for watched values, measures and cases."""
        keys: list[str] = []
        expressions: dict[str, object] = {}
        for thing in self._listed(watch):
            if not self._is_expression(thing):
                keys += [f"{kind}:{name}" if kind else name for kind, name in self._watched(thing)]
            elif name := self._adapter.terms(thing, "column").name:
                expressions[name] = thing
            else:
                raise InputError(f"{describe(thing)} has no name to watch it under: give measures={{name: expression}}")
        return flags(
            watch="@" + self._run.add("watch", "\n".join(keys).encode(), Source()) if keys else None,
            measures=self._measures(measures, expressions),
            cases=None if cases is None else self.candidates(cases, "cases"),
        )

    def _listed(self, watch: object) -> list[object]:
        """Open collections, other than the tool's own arrays of rows or columns, since they may hold expressions."""
        if watch is None:
            return []
        if self._adapter.find(watch, None) is None and not self._is_expression(watch):
            if (members := self._adapter.members(watch)) is not None:
                watch = list(members.values())
            if isinstance(watch, list | tuple | set | Iterator):
                return [each for member in watch for each in self._listed(member)]
        return [watch]

    def _measures(self, given: Measures | None, expressions: dict[str, object]) -> str | None:
        if given is None or isinstance(given, Mapping):
            lines = [self._measure(name, terms) for name, terms in {**expressions, **(given or {})}.items()]
            return self._lines(lines, "measures") if lines else None
        if expressions:
            raise InputError("expressions cannot be watched beside a file or table of measures")
        if is_frame(given):
            return self._table(given, "measures", "column")
        if isinstance(given, str | os.PathLike):
            return absolute(given)
        raise InputError(
            f"measures are a mapping from names to expressions, a DataFrame or a path, not {describe(given)}"
        )

    def _is_expression(self, thing: object) -> bool:
        return self._adapter.find(thing, None) is None and self._adapter.linear(thing) is not None

    def _watched(self, thing: object) -> Iterable[tuple[str | None, str]]:
        if isinstance(thing, Price):
            return [("price", name) for name in self._adapter.names(thing.rows, "row")]
        if selected := self._adapter.select(thing, None):
            return selected
        raise InputError(f"{describe(thing)} selects nothing to watch")

    def _measure(self, name: str, given: object) -> Mapping[str, object]:
        linear = self._adapter.terms(given, "column")
        if linear.constant:
            warn(f"the measure {name} is reported without its constant, {linear.constant:g}")
        return {"name": str(name), "coefficients": unique(linear.terms, name)}

    def _line(self, given: object, title: str) -> Mapping[str, object]:
        if isinstance(given, Scenario):
            return given._resolve(self._adapter)
        if isinstance(given, Mapping):
            return given
        raise InputError(f"each of the {title} is a Scenario or a dict, not {describe(given)}")

    def _lines(self, lines: list[Mapping[str, object]], title: str) -> str:
        encode = json.JSONEncoder(separators=(",", ":"), default=self._adapter.number).encode
        try:
            content = "\n".join(map(encode, lines)).encode()
        except TypeError as error:
            raise InputError(
                f"a dict among the {title} may hold only names and numbers; a Scenario takes objects ({error})"
            ) from None
        return self._run.add(title, content, Source(labels=range(len(lines))))

    def _table(self, table: pd.DataFrame, title: str, header_kind: Kind) -> str:
        if self._decimal_comma:
            raise InputError('decimal="comma" is for files, and would misread the numbers of a DataFrame')
        labels = table.index
        headers = [str(self._cell(each, header_kind)) for each in table.columns]
        table = table.set_axis(headers, axis="columns")
        if NAME_HEADERS.isdisjoint(header.strip().lower() for header in headers):
            table = table.set_axis(labels.set_names(["name", *labels.names[1:]])).reset_index(allow_duplicates=True)
        for k, header in enumerate(table.columns):
            kind = HEADERS_OF_OBJECTS.get(str(header).strip().lower())
            if kind and table.dtypes.iloc[k] == "object":
                table.isetitem(k, [self._cell(cell, kind) for cell in table.iloc[:, k]])
        content = table.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n").encode("utf-8-sig")
        return self._run.add(title, content, Source(f"the table of {title}", "index", list(labels), first_line=2))

    def _cell(self, cell: object, kind: Kind) -> object:
        import pandas as pd

        if cell is None or cell is pd.NA or isinstance(cell, str | float | int):
            return cell
        return self._adapter.name(cell, kind)
