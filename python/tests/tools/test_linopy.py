import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import lpscreen
from lpscreen import Base, InputError, Scenario
from support import near, printed_on, run_page

HOURS = pd.date_range("2030-01-01", periods=3, freq="h", name="hour")
PLANTS = pd.Index(["gas *", "coal, old", "sun"], name="plant")


def dispatch(sense="min", prices=(50, 20, 1), demand=(60, 90, 120), coal=70, freeze=False):
    m = linopy.Model()
    running = xr.DataArray([[1, 1, 0], [1, 1, 1], [1, 1, 1]], coords=[HOURS, PLANTS]).astype(bool)
    p = m.add_variables(
        0, xr.DataArray([200, coal, 25], coords=[PLANTS]), coords=[HOURS, PLANTS], name="p", mask=running
    )
    spill = m.add_variables(0, name="spill")
    need = xr.DataArray(list(demand), coords=[HOURS])
    m.add_constraints(p.sum("plant") - spill >= need, name="balance", freeze=freeze)
    m.add_constraints(p.sel(plant="coal, old").sum() + 10 <= 190, name="fuel")
    m.add_constraints(p.sel(plant="sun") <= np.inf, name="free")
    cost = (p * xr.DataArray(list(prices), coords=[PLANTS])).sum() + spill + spill
    m.add_objective(cost if sense == "min" else -cost, sense=sense)
    return m


def solve(m):
    assert m.solve("highs", io_api="direct", output_flag=False) == ("ok", "optimal")
    return m.objective.value


@pytest.mark.parametrize("sense", ["min", "max"])
def test_selections_agree_with_linopy(sense):
    m = dispatch(sense)
    base, p, balance = Base(m), m.variables["p"], m.constraints["balance"]
    assert base.objective == near(solve(dispatch(sense)))
    backwards = pd.Series([110, 80, 70], index=HOURS[::-1])
    factors = xr.DataArray([3, 1, 2], coords=[PLANTS[::-1]])
    results = base.screen(
        [
            Scenario("selection").cost(p.sel(plant="gas *"), times=1.2),
            Scenario("whole array").rhs(balance, times=1.1),
            Scenario("one").rhs(balance.loc[HOURS[0]], 10),
            Scenario("series by label").rhs(balance, backwards),
            Scenario("in order").rhs(balance, [70, 80, 110]),
            Scenario("broadcast by label").cost(p, times=factors),
            Scenario("scalar label").cost(p.sel(plant="gas *"), times=factors),
            Scenario("frame").cost(p, times=pd.DataFrame([[3, 1, 2]] * 3, HOURS, PLANTS[::-1]).T),
            Scenario("scalars").bounds([p.at[hour, "coal, old"] for hour in HOURS], upper=30),
            Scenario("pattern").bounds("p[*, coal, old]", upper=30),
            Scenario("row").add_row("half", p.sel(plant="coal, old").sum(), upper=0),
        ]
    )
    changes = [{"prices": (60, 20, 1)}, {"demand": (66, 99, 132)}, {"demand": (10, 90, 120)}]
    changes += [{"demand": (70, 80, 110)}] * 2
    changes += [{"prices": (100, 20, 3)}, {"prices": (100, 20, 1)}, {"prices": (100, 20, 3)}]
    changes += [{"coal": 30}, {"coal": 30}, {"coal": 0}]
    assert list(results.objective) == near([solve(dispatch(sense, **change)) for change in changes])


def test_a_free_row_keeps_its_direction():
    m, changed = dispatch(), dispatch()
    changed.add_constraints(changed.variables["p"].sel(plant="sun") <= 5)
    assert Base(m).screen(Scenario("s").rhs(m.constraints["free"], 5)).objective[0] == near(solve(changed))


@pytest.mark.parametrize("freeze", [False, True])
def test_a_solved_model_gives_linopys_names(freeze):
    m = dispatch(freeze=freeze)
    objective = solve(m)
    watch = [m.variables["p"].sel(plant="sun"), m.constraints["fuel"], lpscreen.Price(m.constraints["balance"])]
    result = Base(m).screen(Scenario("s"), watch=watch).iloc[0]
    name = repr(m.variables["p"].at[HOURS[1], "sun"]).removeprefix("ScalarVariable: ")
    keys = ["objective", f"column:{name}", "row:fuel", "price:balance[2030-01-01 02:00:00]"]
    assert list(result[keys]) == near([objective, 25, 180, 50])


def test_wrong_selections_are_named():
    m = dispatch()
    base, p, balance = Base(m), m.variables["p"], m.constraints["balance"]
    late = m.add_variables(name="late")
    for scenario, message in [
        (Scenario("s").cost(dispatch().variables["p"], 1), "Variable p is not part of the model"),
        (Scenario("s").cost(late, 1), "late is not part of the model"),
        (Scenario("s").cost(p.sel(plant="sun", hour=HOURS[0]), 1), "selects no column"),
        (Scenario("s").rhs(balance, pd.Series(1, HOURS[1:])), "no value for hour 2030-01-01"),
        (Scenario("s").rhs(balance, [1, 2]), "do not fit the labels of the Constraint balance"),
        (Scenario("s").add_row("r", p.sum("plant"), upper=1), "over hour is many"),
        (Scenario("s").add_row("r", p.sel(plant="sun"), upper=1), "one column is needed here, but 2"),
        (Scenario("s").rhs(p <= 5, 1), "is a constraint"),
    ]:
        with pytest.raises(InputError, match=message):
            base.screen(scenario)


def test_what_is_not_a_linear_program_is_refused():
    m = dispatch()
    m.add_objective(m.variables["spill"] ** 2, overwrite=True)
    with pytest.raises(InputError, match="quadratic"):
        Base(m)
    m = dispatch()
    m.add_sos_constraints(m.add_variables(0, 1, coords=[pd.RangeIndex(3, name="k")], name="w"), 1, "k")
    with pytest.raises(InputError, match="SOS"):
        Base(m)


def test_the_study_in_the_manual(capsys):
    page = run_page("python-linopy.md")
    assert capsys.readouterr().out.split() == printed_on("python-linopy.md")
    with pytest.raises(InputError, match="create_model"):
        Base(page["n"])
    for result in page["results"].itertuples():
        n = page["n"].copy()
        battery = {"p_nom": 20, "max_hours": 4, "efficiency_store": 0.9, "cyclic_state_of_charge": True}
        n.add("StorageUnit", "battery", bus=result.candidate, **battery)
        n.optimize(include_objective_constant=False, output_flag=False)
        assert result.objective == near(n.objective)
