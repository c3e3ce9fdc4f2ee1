"""Screen candidate changes against a solved linear program, under the model's own names.

    base = lpscreen.Base(model)
    base.screen([lpscreen.Scenario("dear gas").cost(gas, times=1.2)], watch=[co2])

The package translates, and the `enqueue` program does all the mathematics.
"""

from .answers import Choice, Curve, Explanation, Report
from .base import Base
from .batches import results
from .errors import Error, InputError, NoOptimumError, StudyWarning
from .inputs import Price
from .scenario import Candidate, Scenario, plus, times

__all__ = [
    "Base",
    "Candidate",
    "Choice",
    "Curve",
    "Error",
    "Explanation",
    "InputError",
    "NoOptimumError",
    "Price",
    "Report",
    "Scenario",
    "StudyWarning",
    "plus",
    "results",
    "times",
]
