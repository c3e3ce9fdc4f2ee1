import pyomo.environ as pyo
import pytest

import lpscreen
from lpscreen import Base, InputError, Scenario
from support import near, printed_on, run_page


def power(sense=pyo.minimize, gas_price=50, north=100, coal_limit=90, band=(10, 30), imports=4, wind=0):
    m = pyo.ConcreteModel("power plan")
    m.gas, m.coal = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, coal_limit))
    m.lines = pyo.Block()
    m.lines.flow = pyo.Var([("far south", 1), ("a*", 2)], bounds=(-40, 40))
    m.imports = pyo.Var(initialize=imports)
    m.imports.fix()
    m.need = pyo.Param(["north", "south"], initialize={"north": north, "south": 60}, mutable=True)
    flow = sum(m.lines.flow.values())
    m.supply = {"north": m.gas + flow + m.imports + 7, "south": m.coal - flow}
    if wind:
        m.wind = pyo.Var(bounds=(0, wind))
        m.supply["north"] += m.wind
    m.demand = pyo.Constraint(["north", "south"], rule=lambda m, zone: m.supply[zone] >= m.need[zone])
    m.band = pyo.Constraint(expr=(band[0], flow + 2, band[1]))
    m.co2 = pyo.Expression(expr=0.4 * m.gas + 0.9 * m.coal)
    m.off = pyo.Constraint(expr=m.gas <= 0)
    m.off.deactivate()
    cost = gas_price * m.gas + 20 * m.coal + 3 * m.imports + 1000 + (5 * m.wind if wind else 0)
    m.cost = pyo.Objective(expr=cost if sense == pyo.minimize else -cost, sense=sense)
    return m


def solve(m):
    assert pyo.check_optimal_termination(pyo.SolverFactory("highs").solve(m))
    return pyo.value(m.cost)


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_changes_agree_with_pyomo(sense):
    m = power(sense)
    base = Base(m)
    assert base.objective == near(solve(power(sense)))
    assert m.imports.fixed

    sign = 1 if sense == pyo.minimize else -1
    results = base.screen(
        [
            Scenario("cost").cost(m.gas, times=1.2),
            Scenario("side beside a constant").rhs(m.demand["north"], 120),
            Scenario("factor beside a constant").rhs(m.demand, times={"north": 1.5}),
            Scenario("range").rhs(m.band, 20),
            Scenario("fixed").bounds(m.imports, 9, 9),
            Scenario("column").add_column("wind", sign * 5, upper=30, coefficients=[(m.demand["north"], 1)]),
            Scenario("parameter").rhs(m.demand, m.need).bounds(m.coal, upper=m.need["south"] + 15),
        ]
    )
    changes = [{"gas_price": 60}, {"north": 120}, {"north": 150}, {"band": (0, 20)}, {"imports": 9}, {"wind": 30}]
    changes.append({"coal_limit": 75})
    assert list(results.objective) == near([solve(power(sense, **change)) for change in changes])


def test_a_row_between_variables_has_pyomos_direction():
    def model(margin):
        m = power()
        m.order = pyo.Constraint(expr=m.gas >= m.coal + margin)
        return m

    m = model(0)
    assert str(m.order.body) == "coal - gas"
    assert Base(m).screen(Scenario("s").rhs(m.order, -15)).objective[0] == near(solve(model(15)))


def test_watched_values_are_pyomos_values_under_its_names():
    m, changed = power(), power(north=120)
    solve(changed)
    watch = [m.co2, m.demand, m.lines.flow["a*", :], lpscreen.Price(m.demand["north"])]
    result = Base(m).screen(Scenario("s").rhs(m.demand["north"], 120), watch=watch).iloc[0]
    assert list(result[["co2", "row:demand[north]", "price:demand[north]"]]) == near([changed.co2(), 120, 50])
    assert f"column:{m.lines.flow['a*', 2].name}" in result


def test_the_helper_column_stays_out_of_sight_and_of_patterns():
    m = power()
    base = Base(m)
    assert set(base.columns["column"]) == {v.name for v in m.component_data_objects(pyo.Var)}
    results = base.screen(
        [Scenario("pattern").cost("*", plus=1), Scenario("objects").cost(m.component_data_objects(pyo.Var), plus=1)]
    )
    assert results.objective[0] == near(results.objective[1])


@pytest.mark.parametrize("rule", [lambda m: m.imports * m.coal <= 300, lambda m: (0, m.coal, 19 * m.imports)])
def test_a_fixed_factor_or_side_is_a_number(rule):
    m = power()
    m.extra = pyo.Constraint(rule=rule)
    base = Base(m)
    assert base.objective == near(solve(m))
    with pytest.raises(InputError, match="imports must stay fixed"):
        base.screen(Scenario("s").bounds(m.imports, 1, 1))


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        (lambda m: pyo.Constraint(expr=m.gas * m.coal <= 5), "nonlinear terms in extra"),
        (lambda m: pyo.Objective(expr=m.gas), "several active objectives"),
        (lambda m: pyo.SOSConstraint(var=m.lines.flow, sos=1), "SOSConstraint extra"),
    ],
)
def test_what_is_not_a_linear_program_is_refused(addition, message):
    m = power()
    m.extra = addition(m)
    with pytest.raises(InputError, match=message):
        Base(m)
    assert m.imports.fixed


def test_wrong_objects_are_named():
    m = power()
    base = Base(m)
    for scenario, message in [
        (Scenario("s").rhs(m.off, 1), "off is not part of the model.*not active"),
        (Scenario("s").cost(m.clone().gas, 1), "gas is not part of the model"),
        (Scenario("s").rhs(m.need, 1), "need is a parameter"),
        (Scenario("s").cost(m.co2, 1), "co2 is an expression"),
        (Scenario("s").rhs(m.demand, {"east": 1}), "'east'"),
        (Scenario("s").cost(m.gas, m.coal), "coal is not a number"),
    ]:
        with pytest.raises(InputError, match=message):
            base.screen(scenario)
    with pytest.raises(InputError, match="abstract"):
        Base(pyo.AbstractModel())


def test_the_study_in_the_manual(capsys):
    page = run_page("python-pyomo.md")
    assert capsys.readouterr().out.split() == printed_on("python-pyomo.md")
    m = page["m"]
    m.cost.expr += 0.5 * 50 * m.gas
    own = solve(m)
    m.coal.setub(0)
    results = page["results"].set_index(["candidate", "case"])
    assert results.objective_change["no coal", "dear gas"] == near(solve(m) - own)
    assert results.co2["no coal", "dear gas"] == near(m.co2())
