import highspy
import numpy as np
import pytest

from lpscreen import Base, Candidate, InputError, Scenario
from support import EXAMPLES, near, printed_on, run_page


def farm():
    h = highspy.Highs()
    h.silent()
    x = h.addVariables(3, lb=0, ub=40)
    land = h.addConstr(x.sum() <= 70, name="land (ha)")
    band = h.addConstr(5 <= x[0] - x[1] <= 15)
    floor = h.addConstr(x[2] + 3 >= 13)
    h.changeColsCost(3, np.arange(3), np.array([5.0, 4.0, -1.0]))
    h.changeObjectiveOffset(100)
    h.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return h, x, land, band, floor


def solve(h):
    h.run()
    assert h.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return h.getObjectiveValue()


def test_changes_agree_with_highs():
    h, x, land, band, floor = farm()
    cases = [
        (Scenario("none"), lambda h: None),
        (Scenario("array").cost(x, [1, 6, 2]), lambda h: h.changeColsCost(3, np.arange(3), np.array([1.0, 6, 2]))),
        (Scenario("range").rhs(band, 25), lambda h: h.changeRowBounds(1, 15, 25)),
        (Scenario("floor").rhs(floor, times=2), lambda h: h.changeRowBounds(2, 20, np.inf)),
        (Scenario("index").bounds(0, upper=20), lambda h: h.changeColBounds(0, 0, 20)),
        (Scenario("names").coefficient("land (ha)", "c1", 2), lambda h: h.changeCoeff(0, 1, 2)),
        (
            Scenario("row").add_row("r", x[0] + x[1] + x[0], upper=60),
            lambda h: h.addRow(-np.inf, 60, 2, [0, 1], [2, 1]),
        ),
        (Candidate("new", 9, upper=8, coefficients=[(land, 1)]), lambda h: h.addCol(9, 0, 8, 1, [0], [1])),
    ]
    results = Base(h).screen(scenario for scenario, _ in cases)
    for (_, change), objective in zip(cases, results.objective, strict=True):
        changed = farm()[0]
        change(changed)
        assert objective == near(solve(changed))


def test_each_form_of_a_model_is_read():
    h = farm()[0]
    before = Base(h).objective  # solving turns the matrix from rows to columns
    objective = solve(h)
    assert [before, Base(h).objective, Base(h.getLp()).objective, Base(h.getModel()).objective] == near([objective] * 4)
    h.readModel(str(EXAMPLES / "bakery.mps"))
    assert Base(h).screen(EXAMPLES / "scenarios.jsonl").objective[0] == near(
        Base(EXAMPLES / "bakery.mps").screen(EXAMPLES / "scenarios.jsonl").objective[0]
    )


def test_foreign_objects_and_other_kinds_of_model_are_refused():
    h, x, *_ = farm()
    other = farm()
    base = Base(h)
    with pytest.raises(InputError, match="not part of the model"):
        base.screen(Scenario("s").cost(other[1][0], 1))
    with pytest.raises(InputError, match="there is no row 3"):
        base.screen(Scenario("s").rhs(3, 1))
    h.changeColIntegrality(x[0].index, highspy.HighsVarType.kSemiContinuous)
    with pytest.raises(InputError, match="semi-continuous"):
        Base(h)
    other[0].passHessian(3, 3, highspy.HessianFormat.kTriangular, [0, 1, 2, 3], [0, 1, 2], [-1.0, -1, -1])
    with pytest.raises(InputError, match="quadratic"):
        Base(other[0])


def test_the_study_in_the_manual(capsys):
    page = run_page("python-highspy.md")
    assert capsys.readouterr().out.split() == printed_on("python-highspy.md")
    h = page["h"]
    for plant, town in (name.split(" to ") for name in page["best"].chosen):
        rows = [page["supply"][plant].index, page["demand"][town].index]
        h.addCol(page["quotes"][plant, town], 0, 40, 2, rows, [1, 1])
    assert page["best"].objective == near(solve(h) + 25 * len(page["best"].chosen))
