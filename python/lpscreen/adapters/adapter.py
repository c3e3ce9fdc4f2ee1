"""What all adapters share: from the modeller's objects, and collections of them, to names."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

import numpy as np

from ..errors import InputError
from ..frames import is_series

Kind = Literal["row", "column"]
Found = list[tuple[Kind, str]]
T = TypeVar("T")

MAX_DESCRIPTION = 80


@dataclass(frozen=True)
class Linear:
    """A linear expression in the columns of the base."""

    terms: list[tuple[str, float]]
    constant: float = 0.0
    name: str | None = None


class Adapter:
    """Knows only names and patterns, which is all that a model from a file has. Each tool extends it."""

    def find(self, thing: object, kind: Kind | None) -> Found | None:
        """Return the rows or columns that one of the tool's objects stands for; None for any other object."""
        return None

    def linear(self, thing: object) -> Linear | None:
        """Return the terms of one of the tool's expressions; None for any other object."""
        return None

    def members(self, thing: object) -> Mapping[object, object] | None:
        """Return the members of a keyed collection; None for any other object."""
        if is_series(thing):
            return dict(thing.items())
        return thing if isinstance(thing, Mapping) else None

    def knocked_out(self, things: Sequence[object]) -> list[str]:
        """Return the columns that are fixed at zero when all these are knocked out together."""
        return self.names(things, "column")

    def number(self, value: object) -> float:
        """Return a value as a float."""
        try:
            if hasattr(value, "__float__") and not math.isnan(number := float(value)):
                return number
        except (TypeError, ValueError):
            pass
        raise InputError(f"{describe(value)} is not a number")

    def select(self, thing: object, kind: Kind | None) -> Sequence[tuple[Kind | None, str]]:
        """Return all that an object, name, pattern or collection stands for. A name is of the kind asked for."""
        if isinstance(thing, str):
            return [(kind, thing)]
        if (found := self.find(thing, kind)) is not None:
            for found_kind, name in found:
                if kind and found_kind != kind:
                    raise InputError(f"{name} is a {found_kind} of the model, but a {kind} is needed here")
            return found
        if self.linear(thing) is not None:
            raise InputError(f"{describe(thing)} is an expression, but a {kind or 'row or column'} is needed here")
        if (members := self.members(thing)) is not None:
            thing = members.values()
        if isinstance(thing, Iterable) and not isinstance(thing, bytes) and getattr(thing, "ndim", None) != 0:
            return [each for member in thing for each in self.select(member, kind)]
        raise InputError(f"{describe(thing)} is no {kind or 'row or column'} of the model, nor the name of one")

    def names(self, thing: object, kind: Kind) -> list[str]:
        """Return the names of a selection, which may not be empty."""
        names = [name for _, name in self.select(thing, kind)]
        if not names:
            raise InputError(f"{describe(thing)} selects no {kind} of the model")
        return names

    def name(self, thing: object, kind: Kind) -> str:
        """Return the name of a single row or column."""
        names = self.names(thing, kind)
        if len(names) > 1:
            raise InputError(f"one {kind} is needed here, but {len(names)} are selected: {names[0]}, {names[1]}, …")
        return names[0]

    def spread(self, thing: object, values: object, kind: Kind) -> list[tuple[str, float]]:
        """Pair a selection with numbers: one for all, some by key, or one for each in order."""
        by_key = isinstance(values, Mapping) or is_series(values)
        if by_key and (members := self.members(thing)) is not None:
            pairs = []
            for key, value in (self.members(values) or {}).items():
                if key not in members:
                    raise InputError(f"a value is given for {key!r}, which {describe(thing)} does not have")
                pairs += self.spread(members[key], value, kind)
            return pairs
        if isinstance(values, Mapping):
            raise InputError(f"values are given by key, but {describe(thing)} has no keys")
        names = self.names(thing, kind)
        if is_many(values):
            each = np.ravel(np.asarray(values)).tolist()
            if len(each) != len(names):
                raise InputError(f"{len(each)} values are given for {len(names)} {kind}s, from {names[0]} on")
            return [(name, self.number(value)) for name, value in zip(names, each, strict=True)]
        value = self.number(values)
        return [(name, value) for name in names]

    def terms(self, given: object, kind: Kind) -> Linear:
        """Read coefficients: a mapping, a list of pairs or, over columns, an expression."""
        if kind == "column" and (linear := self.linear(given)) is not None:
            summed: dict[str, float] = {}
            for name, value in linear.terms:
                summed[name] = summed.get(name, 0.0) + value
            return Linear(list(summed.items()), linear.constant, linear.name)
        if (found := self.find(given, None)) is not None and kind == "column":
            return Linear([(self.name(given, kind), 1.0)])
        pairs = given.items() if isinstance(given, Mapping) or is_series(given) else given
        if found is not None or not isinstance(pairs, Iterable):
            raise InputError(f"coefficients are a mapping or a list of ({kind}, value), not {describe(given)}")
        terms = []
        for pair in pairs:
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise InputError(f"a coefficient is a pair ({kind}, value), not {describe(pair)}")
            terms += self.spread(pair[0], pair[1], kind)
        return Linear(terms)


class ByIdentity(Generic[T]):
    """A map whose keys are compared by identity, since modelling tools turn `==` into a constraint."""

    def __init__(self, missing: Callable[[object], str]) -> None:
        self._missing = missing
        self._entries: dict[int, tuple[object, T]] = {}  # holding a key keeps its id from being reused

    def __setitem__(self, key: object, value: T) -> None:
        self._entries[id(key)] = key, value

    def __contains__(self, key: object) -> bool:
        return id(key) in self._entries

    def __getitem__(self, key: object) -> T:
        if id(key) not in self._entries:
            raise InputError(self._missing(key))
        return self._entries[id(key)][1]


def is_many(values: object) -> bool:
    """Tell a list, mapping or array of values from a single one."""
    return isinstance(values, list | tuple | range | Mapping) or bool(getattr(values, "shape", ()))


def describe(thing: object) -> str:
    """Name an object in a message, on one short line."""
    if thing is None or isinstance(thing, str | int | float):
        return repr(thing)
    name = getattr(thing, "name", None)
    text = name if isinstance(name, str) and name else " ".join(str(thing).split())
    if len(text) > MAX_DESCRIPTION:
        text = text[: MAX_DESCRIPTION - 1] + "…"
    return f"the {type(thing).__name__} {text}"


def foreign(thing: object) -> str:
    """Say that one of the tool's objects is not in the base."""
    return f"{describe(thing)} is not part of the model as it was when the Base was made"


def not_linear(feature: str) -> InputError:
    """Refuse a model by what it has."""
    return InputError(f"the model has {feature}, and only linear programs are supported")


def not_a_model(thing: object, expected: str) -> InputError:
    """Refuse one of a tool's objects that is not its model."""
    return InputError(f"a base is made from {expected}, not from {describe(thing)}")


def inequality(thing: object) -> InputError:
    """Refuse a comparison where only its terms belong."""
    return InputError(f"{describe(thing)} is a constraint: give its expression, and its sides as lower and upper")
