"""Exceptions and warnings."""

from __future__ import annotations

import inspect
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


class Error(Exception):
    """The root of all lpscreen's exceptions. Raised as it is for a server or system failure."""


class InputError(Error, ValueError):
    """A model, candidate or option that cannot be used. Nothing was stored."""


class NoOptimumError(InputError):
    """The base is infeasible or unbounded, so nothing can be compared with it."""

    status: str
    """`infeasible` or `unbounded`."""
    conflict: pd.DataFrame
    """For an infeasible base, limits that cannot all hold."""
    relaxation: pd.DataFrame
    """For an infeasible base, the least moves of limits that would make it feasible."""


class StudyWarning(UserWarning):
    """Says how an input was read, or that some results are missing."""


def warn(message: str) -> None:
    """Issue a warning from the line that called into the package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("lpscreen", "functools"):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, StudyWarning, stacklevel=level)
