import math

import pulp
import pytest

import lpscreen
from lpscreen import Base, Candidate, InputError, Scenario
from support import Power, near, printed_on, run_page, solve


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_changes_agree_with_pulp(sense):
    m = Power(sense)
    base = Base(m.problem)
    assert base.objective == near(m.solve())
    assert base.maximize == (sense == pulp.LpMaximize)

    results = base.screen(
        [
            Scenario("cost").cost(m.gas, times=1.2),
            Scenario("rhs").rhs(m.demand["north"], plus=20),
            Scenario("bound").bounds(m.coal, upper=lpscreen.times(0.5)),
            Scenario("no bound").bounds(m.coal, upper=math.inf),
            Scenario("coefficient").coefficient(m.co2, m.gas, 0.75),
            Scenario("all").cost("gas", sense * 10).rhs("nor*", 80).bounds("coal", upper={"plus": -20}),
            Scenario("nothing"),
        ]
    )
    expected = [
        Power(sense, gas_price=60),
        Power(sense, north=120),
        Power(sense, coal_limit=45),
        Power(sense, coal_limit=None),
        Power(sense, emission=0.75),
        Power(sense, gas_price=10, north=80, coal_limit=70),
        Power(sense),
    ]
    assert list(results.objective) == near([each.solve() for each in expected])


def test_added_rows_and_columns_agree_with_pulp():
    m = Power()
    wind = Candidate("wind", cost=5, upper=30, coefficients=[(m.demand["north"], 1)])
    quota = Scenario("quota").add_row("quota", m.coal - 0.5 * m.gas + 10, upper=30)
    both = wind.copy("both").add_row("share", [("wind", 1), (m.gas, -0.1)], upper=0)
    results = Base(m.problem).screen([wind, quota, both])

    expected = [Power(), Power(), Power()]
    expected[1].problem += expected[1].coal - 0.5 * expected[1].gas + 10 <= 30
    levels = []
    for each in expected[::2]:
        levels.append(level := pulp.LpVariable("wind", 0, 30))
        each.problem.objective += 5 * level
        each.demand["north"].addInPlace(level)
    expected[2].problem += levels[1] <= 0.1 * expected[2].gas
    assert list(results.objective) == near([each.solve() for each in expected])
    assert list(results.activity[::2]) == near([level.value() for level in levels])


def test_a_side_is_the_number_that_pulp_puts_on_the_right():
    m, changed = Power(), Power()
    changed.demand["south"].changeRHS(70)
    result = Base(m.problem).screen(Scenario("s").rhs(m.demand["south"], 70))
    assert result.objective[0] == near(changed.solve())


def test_collections_take_values_by_key_or_in_order():
    m, changed = Power(), Power(north=110)
    changed.demand["south"].changeRHS(66)
    results = Base(m.problem).screen(
        [
            Scenario("one factor").rhs(m.demand, times=1.1),
            Scenario("by key").rhs(m.demand, {"south": 66, "north": 110}),
            Scenario("in order").rhs(iter(m.demand.values()), plus=[10, 6]),
        ]
    )
    assert list(results.objective) == near([changed.solve()] * 3)


def test_watched_values_have_pulps_names():
    m, changed = Power(), Power(north=120)
    watch = [m.gas, m.unnamed, lpscreen.Price(m.demand["north"])]
    measures = {"fuel": 2 * m.gas + 3 * m.coal, "plants": [([m.gas, m.coal], 1)]}
    result = Base(m.problem).screen(Scenario("s").rhs("north", 120), watch=watch, measures=measures).iloc[0]
    changed.solve()
    gas, coal = changed.gas.value(), changed.coal.value()
    keys = ["column:gas", "row:_C1", "price:north", "fuel", "plants"]
    assert list(result[keys]) == near([gas, gas + coal, 50, 2 * gas + 3 * coal, gas + coal])


def test_names_stay_exact_and_apart():
    names = ["a*", "ab", "=1", "é,ü", 'q"', "twin", "twin"]
    variables = [pulp.LpVariable(name, 0, k + 1) for k, name in enumerate(names)]
    problem = pulp.LpProblem("odd", pulp.LpMaximize)
    problem += pulp.lpSum(variables)
    problem += pulp.lpSum(variables) <= 100
    results = Base(problem).screen([Scenario(k).knock_out(v) for k, v in enumerate(variables)], watch=variables[:5])
    assert list(results.objective_change) == near([-1, -2, -3, -4, -5, -6, -7])
    assert {f"column:{name}" for name in names[:5]} <= set(results.columns)


def test_integers_are_relaxed_with_one_warning():
    problem, x = pulp.LpProblem("whole", pulp.LpMaximize), pulp.LpVariable("x", cat=pulp.LpBinary)
    problem += x
    problem += 2 * x <= 1
    with pytest.warns(lpscreen.StudyWarning, match='1 integer column relaxed.*"x"') as caught:
        base = Base(problem)
    assert caught[0].filename == __file__
    assert base.screen(Scenario("s").cost(x, 4)).objective[0] == near(2)


def test_what_is_not_in_the_model_is_refused():
    m = Power()
    base = Base(m.problem)
    with pytest.raises(InputError, match="scenario 's': the LpVariable gas is not part of the model"):
        base.screen(Scenario("s").cost(Power().gas, 1))
    with pytest.raises(InputError, match="is a constraint: give its expression"):
        base.screen(Scenario("s").add_row("r", m.gas <= 5))
    m.problem.sos1["set"] = {m.gas: 1, m.coal: 2}
    with pytest.raises(InputError, match="special ordered sets"):
        Base(m.problem)


def test_the_study_in_the_manual(capsys):
    page = run_page("python-pulp.md")
    assert capsys.readouterr().out.split() == printed_on("python-pulp.md")
    feed, limits = page["feed"], page["limits"]
    offer = page["offers"].loc["rapeseed"]
    level = pulp.LpVariable("rapeseed", 0, offer["upper"])
    feed.objective += offer["cost"] * level
    for name, row in limits.items():
        row.addInPlace(offer[name] * level)
    assert page["results"].set_index("candidate").objective["rapeseed"] == near(solve(feed))
