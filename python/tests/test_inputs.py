import math

import numpy as np
import pandas as pd
import pulp
import pytest

import lpscreen
from lpscreen import Base, Candidate, InputError, Scenario, StudyWarning
from support import CHECKOUT, EXAMPLES, Power, near, printed_on, run_page

pytestmark = pytest.mark.filterwarnings("error::FutureWarning")


@pytest.fixture(scope="module")
def bakery():
    return Base(EXAMPLES / "bakery.mps")


@pytest.mark.parametrize("file", ["candidates.csv", "candidates-wide.csv", "scenarios.csv"])
def test_a_frame_gives_what_its_file_gives(bakery, file):
    expected = bakery.screen(EXAMPLES / file).drop(columns="seconds")
    frame = pd.read_csv(EXAMPLES / file)
    for form in (
        frame,
        frame.set_index("candidate"),
        frame.set_index("candidate").rename_axis("product"),
        frame.convert_dtypes(),
    ):
        pd.testing.assert_frame_equal(bakery.screen(form).drop(columns="seconds"), expected)


def test_a_long_frame_may_hold_objects_and_is_not_changed():
    m = Power()
    base = Base(m.problem)
    rows = np.empty(2, dtype=object)
    rows[0], rows[1] = m.demand["north"], "co2"
    frame = pd.DataFrame({"candidate": "biogas", "cost": 30, "upper": 10, "row": rows, "value": [1, 0.1]})
    assert base.screen(frame).objective_change[0] == near(-200)
    assert frame.row[0] is m.demand["north"]


def test_a_dict_is_a_line_of_json(bakery):
    results = bakery.screen([{"name": "sick", "rhs": {"LABOUR": np.int64(42)}}])
    assert results.objective_change[0] == near(-192)


def test_names_and_types_survive(bakery):
    names = ["NA", "007", "1e3", "=1+1", "'=x", "-5", "'-5", "-x", "a,b", 'say "hi"', "two\nlines", "null", "風", "#1"]
    results = bakery.screen(Scenario(name).rhs("LABOUR", 50) for name in names)
    assert list(results.candidate) == names
    assert results.objective_change.dtype == results.activity.dtype == float
    assert results.iterations.dtype == "Int64"
    frame = pd.DataFrame({"profit": 1, "OVEN": 1}, index=names)
    assert list(bakery.screen(frame).candidate) == names


def test_numbers_keep_every_digit():
    awkward = 0.1 + 0.2
    base = Base(Power(north=awkward).problem)
    assert base.ranges(rows="north").value[0] == awkward
    assert base.explain(Scenario("s").cost("gas", awkward)).changes.after[0] == awkward


def test_arguments_are_kept_as_they_were_given(bakery):
    uses, candidates = {}, []
    for hours in (1, 2):
        uses["LABOUR"] = hours
        candidates.append(Candidate(hours, 50, upper=1, coefficients=uses))
    assert list(bakery.screen(candidates).objective_change) == near([26, 2])


def test_options_are_flags(bakery):
    results = bakery.screen(EXAMPLES / "candidates.csv", method="cold", top=2, time_limit=60, break_even=False)
    assert list(results.candidate) == ["bought_in_rolls", "focaccia"]
    assert set(results.branch) == {"cold_start"}
    assert bakery.screen(EXAMPLES / "candidates.csv", break_even=True).break_even_cost[0] == near(17.6)
    with pytest.raises(TypeError, match="'brake_even'"):
        bakery.screen([], brake_even=True)
    with pytest.raises(InputError, match="fastest"):
        bakery.screen(EXAMPLES / "candidates.csv", method="fastest")


def test_cases_have_their_own_optimum():
    m = Power()
    cases = [Scenario("today", weight=1), Scenario("dear", weight=2).cost(m.gas, 80)]
    results = Base(m.problem).screen(Scenario("more").rhs(m.demand["north"], plus=10), cases=cases)
    assert list(results.case) == ["today", "dear"]
    assert list(results.objective_change) == near(
        [Power(gas_price=p, north=110).solve() - Power(gas_price=p).solve() for p in (50, 80)]
    )


@pytest.mark.parametrize(
    ("candidates", "message"),
    [
        (Scenario("s").rhs("LABOR", 1), '^candidate "s": unknown row "LABOR"; did you mean "LABOUR"'),
        (Scenario("s").cost("rolls", math.nan), "^scenario 's': nan is not a number"),
        (Scenario("s").cost("rolls", "5"), "'5' is not a number"),
        (Scenario("s").cost("rolls", 1).cost("rolls", 2), "the cost of rolls is given two values"),
        (Scenario("s").cost(["rolls", "brioche"], [1, 2, 3]), "3 values are given for 2 columns"),
        (Scenario("s").cost([], 1), "selects no column"),
        (Scenario("s").cost(None, 1), "None is no column"),
        (Candidate("c", 1, coefficients=[("OVEN", 1), ("OVEN", 1)]), "two coefficients for OVEN"),
        (Candidate("c", 1, coefficients=("OVEN", 1)), "a coefficient is a pair"),
        ([Scenario("s"), Scenario("s")], '"s"'),
        ([], "there are no candidates"),
        ([5], "a Scenario or a dict, not 5"),
        (pd.DataFrame({"profit": [1, None], "OVEN": 1}, index=["a", "b"]), "^the table of candidates, index 'b': "),
        ("-missing.csv", "-missing.csv"),
    ],
)
def test_bad_candidates_are_named(bakery, candidates, message):
    with pytest.raises(InputError, match=message):
        bakery.screen(candidates)


def test_a_row_is_not_taken_for_a_column():
    m = Power()
    with pytest.raises(InputError, match="co2 is a row of the model, but a column is needed"):
        Base(m.problem).screen(Scenario("s").cost(m.co2, 1))


def test_messages_name_keywords_and_not_flags(bakery):
    overtime = pd.DataFrame({"cost": [19], "upper": 8, "LABOUR": -1}, index=["overtime"])
    with pytest.warns(StudyWarning, match='cost="negate"'):
        bakery.screen(overtime)
    assert bakery.screen(overtime, cost="negate").objective_change[0] == near(40)


def test_settings_for_files_do_not_reach_a_frame(bakery, monkeypatch):
    monkeypatch.setenv("LPSCREEN_DECIMAL", "comma")
    frame = pd.DataFrame({"profit": [1.125], "upper": 1}, index=["crème"])
    result = bakery.screen(frame, encoding="windows-1251").iloc[0]
    assert (result.candidate, result.objective_change) == ("crème", near(1.125))
    with pytest.raises(InputError, match="is for files"):
        bakery.screen(frame, decimal="comma")


def test_invalid_candidates_can_be_skipped(bakery):
    with pytest.warns(StudyWarning, match="invalid"):
        results = bakery.screen([Scenario("bad").rhs("nowhere", 1), Scenario("good")], skip_invalid=True)
    assert list(results.status) == ["invalid", "optimal"]


def test_bad_models_are_named():
    with pytest.raises(InputError, match="PuLP, Pyomo, linopy, highspy or COBRApy model, not 5"):
        Base(5)
    with pytest.raises(InputError, match=r"missing\.mps"):
        Base("missing.mps")
    with pytest.raises(InputError, match="made from an LpProblem"):
        Base(pulp.LpVariable("x"))
    m = Power()
    m.gas.upBound = math.nan
    with pytest.raises(InputError, match="the upper bound of gas is NaN"):
        Base(m.problem)


def test_a_base_without_an_optimum_says_why():
    with pytest.raises(lpscreen.NoOptimumError, match="infeasible") as caught:
        Base(Power(north=1000).problem)
    assert caught.value.status == "infeasible"
    assert "north" in set(caught.value.conflict["name"])
    assert len(caught.value.relaxation) > 0


def test_the_example_in_the_manual(capsys, monkeypatch):
    monkeypatch.chdir(CHECKOUT)
    run_page("python.md")
    assert capsys.readouterr().out.split() == printed_on("python.md")


def test_the_model_format_in_the_manual(tmp_path):
    page = (CHECKOUT / "docs/python-format.md").read_text(encoding="utf-8")
    (tmp_path / "model.json").write_text(page.split("```")[1].removeprefix("json"))
    assert Base(tmp_path / "model.json").objective == near(22)
