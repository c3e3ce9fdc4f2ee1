"""The keyword options, which are the flags of `enqueue` under Python's spelling."""

import numbers
from collections.abc import Collection, Mapping
from datetime import timedelta
from typing import Literal, TypedDict

Duration = float | timedelta | str
"""Seconds, or text such as "5m"."""


class FileOptions(TypedDict, total=False):
    """What a file or table of candidates leaves open."""

    sheet: str
    skip_invalid: bool
    decimal: Literal["point", "comma"]
    encoding: str
    profit: Literal["negate", "as-cost"]


class InputOptions(FileOptions, total=False):
    """The same, with the meaning of `cost` in a maximisation."""

    cost: Literal["negate", "as-profit"]


class MethodOptions(InputOptions, total=False):
    """How each candidate is solved."""

    method: Literal["auto", "interior", "hybrid", "paper", "cold"]
    delta: float
    break_even: bool
    compare_cold: bool
    time_limit: Duration


class RankingOptions(TypedDict, total=False):
    """Which results are wanted, if not all."""

    top: int
    worst: bool


class ScreenOptions(MethodOptions, RankingOptions, total=False):
    """The options of `Base.screen` and `Base.report`."""

    best: int
    threads: int


class ChooseOptions(InputOptions, total=False):
    """The options of `Base.choose`."""

    minimums: bool
    time_limit: Duration


class SubmitOptions(MethodOptions, total=False):
    """The options of `Base.submit`."""

    chunk: int
    priority: Literal["high", "normal", "low"]


_FLAGS = {"start": "from", "stop": "to"}  # `from` is reserved in Python
_NAMED = ("watch", "measures", "cases", "at_most", "budget", "over", "rhs", "start", "stop", "name")


def _flag(keyword: str) -> str:
    return _FLAGS.get(keyword, keyword.replace("_", "-"))


_OPTIONS = ScreenOptions.__optional_keys__ | ChooseOptions.__optional_keys__ | SubmitOptions.__optional_keys__
KEYWORDS = {_flag(keyword): keyword for keyword in (*_OPTIONS, *_NAMED)}
"""The keyword of each flag."""


def check_options(options: Mapping[str, object], allowed: Collection[str]) -> None:
    """Refuse unknown keywords, as Python does for named parameters."""
    for keyword in options:
        if keyword not in allowed:
            raise TypeError(f"unexpected keyword argument {keyword!r}; the options are {', '.join(sorted(allowed))}")


def flags(**options: object) -> list[str]:
    """Spell options as flags. One that is None is left to the program's default."""
    return [f"--{_flag(keyword)}={_spell(keyword, value)}" for keyword, value in options.items() if value is not None]


def _spell(keyword: str, value: object) -> str:
    if isinstance(value, timedelta):
        value = value.total_seconds()
    if keyword == "time_limit" and isinstance(value, numbers.Real):
        return f"{float(value):.9f}s"
    return str(value)
