"""Tells pandas objects without importing pandas, which takes as long as a small study.

The package imports it only to return a table, and then while the program is at work.
"""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, TypeGuard

if TYPE_CHECKING:
    import pandas as pd


def is_frame(thing: object) -> TypeGuard[pd.DataFrame]:
    return isinstance(thing, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_series(thing: object) -> TypeGuard[pd.Series[float]]:
    return isinstance(thing, getattr(sys.modules.get("pandas"), "Series", ()))
