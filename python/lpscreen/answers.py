"""The answers that are more than one table. Each shows itself in a terminal and in a notebook."""

from __future__ import annotations

import html
import math
import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


ROWS_SHOWN = 30


class _Shown:
    """A sentence above a table."""

    def _parts(self) -> tuple[str, pd.DataFrame]:
        raise NotImplementedError

    def __repr__(self) -> str:
        sentence, table = self._parts()
        return (
            sentence if table.empty else f"{sentence}\n{table.to_string(index=False, max_rows=ROWS_SHOWN, na_rep='')}"
        )

    def _repr_html_(self) -> str:
        sentence, table = self._parts()
        shown = "" if table.empty else table.to_html(index=False, max_rows=ROWS_SHOWN, na_rep="")
        return f"<p>{html.escape(sentence)}</p>{shown}"


@dataclass(frozen=True, repr=False, eq=False)
class Explanation:
    """Why one candidate got its result."""

    result: pd.Series[str | float]
    """Its result fields, and its watched values."""
    steps: list[str]
    """What the procedure tried."""
    changes: pd.DataFrame
    """Each value that it changes, before and after."""
    prices: pd.DataFrame
    """What each row charges each added column."""
    moves: pd.DataFrame
    """The levels that change."""
    conflict: pd.DataFrame
    """If it is infeasible, limits that cannot all hold."""
    relaxation: pd.DataFrame
    """If it is infeasible, the least moves of limits that would make it feasible."""
    text: str
    """The explanation as `enqueue explain` prints it."""

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.text)}</pre>"


@dataclass(frozen=True, repr=False, eq=False)
class Curve(_Shown):
    """The objective along one quantity. It is linear between the points."""

    name: str
    over: str
    """`level`, `cost` or `rhs`."""
    points: pd.DataFrame
    """Both ends and every kink. `slope` and `worth_paying` hold from a point to the next."""
    below: str
    """What lies before the first point: `continues`, `infeasible` or `unbounded`."""
    above: str
    """What lies beyond the last point."""

    def _parts(self) -> tuple[str, pd.DataFrame]:
        quantity = "right-hand side" if self.over == "rhs" else self.over
        ends = [
            f"{side} that it is {end}"
            for side, end in (("below", self.below), ("above", self.above))
            if end != "continues"
        ]
        sentence = "; ".join([f"The objective along the {quantity} of {self.name}", *ends])
        return sentence + ".", self.points.dropna(axis="columns", how="all")


@dataclass(frozen=True, repr=False, eq=False)
class Choice(_Shown):
    """The best set of candidates. Gains are positive when good, and net of fixed costs."""

    status: str
    """`optimal`, or `unbounded` if some set gains without limit."""
    chosen: list[str]
    objective: float
    bound: float
    """No set does better."""
    proven: bool
    gain: float
    sum_of_single_gains: float
    investment: float
    members: pd.DataFrame
    """What each chosen candidate gains alone, and what it adds to the others."""

    def _parts(self) -> tuple[str, pd.DataFrame]:
        if not math.isfinite(self.gain):
            return "This set gains without limit.", self.members
        proof = "proven best" if self.proven else f"not proven: no set does better than {self.bound:,.8g}"
        gains = f"gain {self.gain:,.8g} together and {self.sum_of_single_gains:,.8g} one by one"
        return f"{len(self.chosen)} chosen, which {gains}. Objective {self.objective:,.8g}, {proof}.", self.members


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """The page for the person who decides, and the results behind it."""

    html: str
    results: pd.DataFrame

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page, which is one file."""
        Path(path).write_text(self.html, encoding="utf-8")

    def __repr__(self) -> str:
        return f"<Report on {len(self.results):,} results; save(path) writes the page>"

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and the notebook's apart.
        style = "width:100%;height:48em;border:0"
        return f'<iframe sandbox title="lpscreen report" style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'
