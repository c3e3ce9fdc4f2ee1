"""Makes answers from the JSON objects that the program prints."""

import math
from typing import Any

import pandas as pd

from .answers import Choice, Curve, Explanation
from .errors import NoOptimumError
from .tables import from_records, value_of, without_helpers

Document = dict[str, Any]  # as json.loads gives it

CONFLICT = ("name", "kind", "side", "limit")


def no_optimum_from(solved: Document, message: str) -> NoOptimumError:
    error = NoOptimumError(message)
    error.status = solved["status"]
    error.conflict = without_helpers(from_records(solved.get("conflict"), CONFLICT), "name")
    error.relaxation = from_records(solved.get("relaxation"), CONFLICT)
    return error


def explanation_from(document: Document) -> Explanation:
    fields = {key: value_of(key, value) for key, value in document.items() if not isinstance(value, list | dict)}
    text = str(fields.pop("text", ""))
    charges = [{"column": price["column"], **row} for price in document["prices"] for row in price["rows"]]
    return Explanation(
        result=pd.Series({**fields, **(document.get("watched") or {})}),
        steps=document["steps"],
        prices=from_records(charges, ("column", "row", "coefficient", "price", "charge", "new_price")),
        moves=without_helpers(from_records(document["moves"], ("column", "before", "after", "added")), "column"),
        conflict=without_helpers(from_records(document["conflict"], CONFLICT), "name"),
        text=text,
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
