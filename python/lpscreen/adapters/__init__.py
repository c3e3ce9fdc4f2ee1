"""One adapter for each modelling tool. Each reads the tool's model in memory and knows its objects."""

import importlib

from ..arrays import Arrays
from ..errors import InputError
from .adapter import Adapter, describe

TOOLS = ("pulp", "pyomo", "linopy", "highspy", "cobra")


def read(model: object) -> tuple[Arrays, Adapter]:
    """Read a model. Its tool is told from its class, so no other tool is imported."""
    packages = [cls.__module__.partition(".")[0] for cls in type(model).__mro__]
    for tool in TOOLS:
        if tool in packages:
            read_model: tuple[Arrays, Adapter] = importlib.import_module(f"{__name__}.{tool}").read(model)
            return read_model
    if "pypsa" in packages:
        raise InputError("give the network's linopy model: Base(network.optimize.create_model())")
    raise InputError(f"a base is a path, or a PuLP, Pyomo, linopy, highspy or COBRApy model, not {describe(model)}")
