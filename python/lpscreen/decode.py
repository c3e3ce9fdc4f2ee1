"""Makes answers from the JSON objects that the program prints."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from .answers import Choice, Curve, Explanation
from .errors import NoOptimumError
from .tables import from_records, value_of, without_helpers

if TYPE_CHECKING:
    import pandas as pd

Document = dict[str, Any]  # as json.loads gives it


def no_optimum_from(solved: Document) -> NoOptimumError:
    error = NoOptimumError(f"the base is {solved['status']}: {solved['message']}")
    error.status, error.conflict, error.relaxation = solved["status"], _conflict(solved), _relaxation(solved)
    return error


def _conflict(document: Document) -> pd.DataFrame:
    return without_helpers(from_records(document.get("conflict"), ("name", "kind", "side", "limit")), "name")


def _relaxation(document: Document) -> pd.DataFrame:
    return from_records(document.get("relaxation"), ("name", "kind", "side", "limit", "amount", "new_limit"))


def explanation_from(document: Document) -> Explanation:
    import pandas as pd

    fields = {key: value_of(key, value) for key, value in document.items() if not isinstance(value, list | dict)}
    del fields["text"]
    for key, prefix in (("watched_base", "base:"), ("watched_change", "change:"), ("watched", "")):  # as in CSV
        fields |= {prefix + name: value for name, value in (document.get(key) or {}).items()}
    charges = [{"column": price["column"], **row} for price in document["prices"] for row in price["rows"]]
    return Explanation(
        text=document["text"],
        result=pd.Series(fields),
        steps=document["steps"],
        changes=from_records(document["changes"], ("kind", "row", "column", "before", "after")),
        prices=from_records(charges, ("column", "row", "coefficient", "price", "charge", "new_price")),
        moves=without_helpers(from_records(document["moves"], ("column", "before", "after", "added")), "column"),
        conflict=_conflict(document),
        relaxation=_relaxation(document),
    )


def curve_from(document: Document) -> Curve:
    points = from_records(document["points"], ("at", "objective", "objective_change", "slope", "worth_paying"))
    return Curve(document["name"], document["over"], points, document["below"], document["above"])


def choice_from(document: Document) -> Choice:
    def number(key: str) -> float:
        return math.nan if document[key] is None else float(document[key])

    return Choice(
        status=document["status"],
        chosen=document["chosen"],
        objective=number("objective"),
        bound=number("bound"),
        proven=document["proven"],
        gain=number("gain"),
        sum_of_single_gains=number("sum_of_single_gains"),
        investment=number("investment"),
        members=from_records(document["members"], ("candidate", "activity", "gain_alone", "gain_added")),
    )
