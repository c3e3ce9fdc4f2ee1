import math

import pytest

from lpscreen import Base, Candidate, InputError, Scenario
from support import EXAMPLES, Power, near


@pytest.fixture(scope="module")
def m():
    return Power()


@pytest.fixture(scope="module")
def base(m):
    return Base(m.problem)


def plant(m, name, cost, upper, **terms):
    return Candidate(name, cost, upper=upper, coefficients=[(m.demand["north"], 1)], **terms)


def test_the_base_lists_its_solution_and_can_be_saved(base, tmp_path):
    solved = Power()
    solved.solve()
    assert base.columns.set_index("column").value["gas"] == near(solved.gas.value())
    assert base.rows.set_index("row").dual["north"] == near(solved.demand["north"].pi)
    base.save(tmp_path / "power")
    assert Base(tmp_path / "power").screen(Scenario("s").rhs("north", 120)).objective[0] == near(
        Power(north=120).solve()
    )


def test_explain_gives_prices_and_moves(m, base):
    why = base.explain(plant(m, "<wind>", 5, 30), watch=[m.gas])
    assert list(why.result[["objective_change", "column:gas"]]) == near([-1350, 40])
    assert why.prices.set_index("row").price["north"] == near(50)
    assert list(why.moves.set_index("column").loc["gas", ["before", "after"]]) == near([70, 40])
    assert why.steps
    assert "<wind>" in repr(why)
    assert "&lt;wind&gt;" in why._repr_html_()


def test_explain_takes_a_case_and_a_name(m, base):
    plants = [plant(m, "sun", 1, 5), plant(m, "-wind", 5, 30)]
    why = base.explain(plants, "-wind", case=Scenario("dear").cost(m.gas, 80))
    assert why.result["objective_change"] == near(-75 * 30)
    with pytest.raises(InputError, match="the name of one"):
        base.explain(plants)


def test_explain_names_a_conflict(m, base):
    why = base.explain(Scenario("s").bounds(m.gas, upper=10))
    assert why.result["status"] == "infeasible"
    assert {"gas", "north"} <= set(why.conflict["name"])


def test_ranges_hold_as_far_as_they_say(m, base):
    ranges = base.ranges(rows=m.demand["north"], columns=[m.gas]).set_index("name")
    assert list(ranges.kind) == ["row", "column"]
    north = ranges.loc["north"]
    assert Power(north=north.until_down).solve() == near(base.objective + north.slope_down * (north.until_down - 100))
    assert ranges.until_up["gas"] == math.inf
    assert len(base.ranges()) == 7


def test_curves_agree_with_pulp(m, base):
    for keyword, curve in {
        "north": base.curve(rhs=m.demand["north"], start=-10, stop=150),
        "gas_price": base.curve(cost=m.gas, start=5, stop=60),
    }.items():
        assert len(curve.points) > 2
        assert list(curve.points.objective) == near([Power(**{keyword: at}).solve() for at in curve.points["at"]])
    volume = base.curve(plant(m, "wind", 5, 30), stop=80)
    assert list(volume.points["at"]) == near([0, 70, 80])
    assert list(volume.points.worth_paying[:2]) == near([50, 20])
    assert "level of wind" in repr(volume)
    with pytest.raises(InputError, match="one thing"):
        base.curve(rhs=m.co2, cost=m.gas)
    with pytest.raises(InputError, match="one row is needed"):
        base.curve(rhs=m.demand)


def test_choose_keeps_to_the_budget(m, base):
    offers = [
        plant(m, "big", 10, 40, investment=6),
        plant(m, "a", 5, 20, investment=4),
        plant(m, "<b>", 5, 20, investment=4, fixed_cost=50),
    ]
    best = base.choose(offers, budget=8, time_limit="1m")
    assert (sorted(best.chosen), best.proven) == (["<b>", "a"], True)
    assert [best.gain, best.objective] == near([1750, base.objective - 1750])
    assert "&lt;b&gt;" in best._repr_html_()
    assert base.choose(offers, at_most=1).chosen == ["big"]
    assert base.screen(offers, best=1).candidate.tolist() == ["big"]


def test_choose_takes_minimum_lots_when_asked(m, base):
    lot = plant(m, "lot", 5, 30, lower=10)
    with pytest.raises(InputError, match="`minimums`"):
        base.choose(lot)
    assert base.choose(lot, minimums=True).gain == near(45 * 30)


def test_a_report_names_no_temporary_file(tmp_path):
    report = Base(EXAMPLES / "bakery.mps").report([Scenario("sick").rhs("LABOUR", 42)])
    assert report.results.objective_change[0] == near(-192)
    report.save(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "sick" in page
    assert "bakery.mps" in page
    assert "lpscreen-" not in page
    assert report._repr_html_().startswith("<iframe sandbox")
