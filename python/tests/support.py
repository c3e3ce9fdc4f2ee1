"""What the tests share."""

import re
import shutil
from pathlib import Path

import pulp
import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
EXAMPLES = CHECKOUT / "examples"
MAX_STUDY_LINES = 15


def near(expected):
    return pytest.approx(expected, rel=1e-6, abs=1e-6)


def run_page(page):
    """Run the Python on a page of the manual, and return its variables. The last block is the study."""
    text = (CHECKOUT / "docs" / page).read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert len(blocks[-1].splitlines()) <= MAX_STUDY_LINES
    variables = {}
    for block in blocks:
        exec(compile(block, page, "exec"), variables)
    return variables


def printed_on(page):
    """Return the words of the output that a page shows."""
    text = (CHECKOUT / "docs" / page).read_text(encoding="utf-8")
    return re.search(r"^```text\n(.*?)^```", text, re.DOTALL | re.MULTILINE)[1].split()


class Power:
    """A small PuLP model with a constant, rows in both directions and an unnamed row."""

    def __init__(self, sense=pulp.LpMinimize, gas_price=50, north=100, coal_limit=90, emission=0.4):
        self.problem = p = pulp.LpProblem("power", sense)
        self.gas, self.coal = pulp.LpVariable("gas", 0), pulp.LpVariable("coal", 0, coal_limit)
        self.flow = pulp.LpVariable("1flow", -40, 40)
        p += sense * (gas_price * self.gas + 20 * self.coal + 1000)
        self.demand = {"north": self.gas - self.flow >= north, "south": self.coal + self.flow + 5 == 65}
        self.co2 = emission * self.gas + 0.9 * self.coal <= 130
        p += self.demand["north"], "north"
        p += self.demand["south"], "south"
        p += self.co2, "co2"
        self.unnamed = self.gas + self.coal <= 500
        p += self.unnamed

    def solve(self):
        return solve(self.problem)


def solve(problem):
    """Return the optimum by CBC. Debian's PuLP would choose GLPK, which cannot read a name like 1flow."""
    solver = pulp.COIN_CMD(msg=False) if shutil.which("cbc") else pulp.PULP_CBC_CMD(msg=False)
    assert problem.solve(solver) == pulp.LpStatusOptimal
    return pulp.value(problem.objective)
