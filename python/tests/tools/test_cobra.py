import cobra
import pytest
from cobra.flux_analysis import single_gene_deletion, single_reaction_deletion
from cobra.flux_analysis.parsimonious import add_pfba

from lpscreen import Base, Candidate, InputError, Scenario
from support import near, printed_on, run_page


@pytest.fixture(scope="module")
def textbook():
    return cobra.io.load_model("textbook")


@pytest.fixture
def model(textbook):
    return textbook.copy()


def assert_same_growth(results, deletions):
    expected = {next(iter(ids)): (status, growth) for ids, growth, status in deletions.itertuples(index=False)}
    assert len(results) == len(expected)
    for result in results.itertuples():
        status, growth = expected[result.candidate]
        assert result.status == status
        assert status != "optimal" or result.objective == near(growth)


def test_reaction_knockouts_agree_with_cobra(model):
    base = Base(model)
    assert list(base.columns["column"]) == [reaction.id for reaction in model.reactions]
    results = base.screen(Scenario(reaction.id).knock_out(reaction) for reaction in model.reactions)
    assert_same_growth(results, single_reaction_deletion(model, processes=1))


def test_genes_are_knocked_out_together_and_with_those_already_off(model):
    first, second = model.genes.b3916, model.genes.b1723  # either one serves PFK
    results = Base(model).screen(
        [Scenario("one").knock_out(first), Scenario("two").knock_out(first).knock_out("b1723")]
    )
    first.knock_out()
    one, later = model.slim_optimize(), Base(model).screen(Scenario("s").knock_out(second))
    second.knock_out()
    assert [*results.objective, *later.objective] == near([one, model.slim_optimize(), model.slim_optimize()])
    assert results.objective[1] < one - 0.01


def test_a_reaction_is_its_net_flux(model):
    glucose, pgi = model.reactions.EX_glc__D_e, model.reactions.PGI
    stoichiometry = {model.metabolites.atp_c: 1, model.metabolites.h2o_c: 1, model.metabolites.adp_c: -1}
    stoichiometry |= {model.metabolites.pi_c: -1, model.metabolites.h_c: -1}
    results = Base(model).screen(
        [
            Scenario("uptake").bounds(glucose, lower=-5),
            Scenario("backwards").add_row("r", pgi.flux_expression, upper=-1),
            Candidate("light", 0, upper=3, coefficients=stoichiometry),
        ],
        watch=[glucose],
    )
    assert list(results["column:EX_glc__D_e"]) == near([-5, -10, -10])
    with model:
        glucose.lower_bound = -5
        assert results.objective[0] == near(model.slim_optimize())
    with model:
        pgi.upper_bound = -1
        assert results.objective[1] == near(model.slim_optimize())
    model.add_reactions([light := cobra.Reaction("light", upper_bound=3)])
    light.add_metabolites(stoichiometry)
    assert results.objective[2] == near(model.slim_optimize())


@pytest.mark.parametrize("solver", ["glpk", "scipy"])
def test_added_constraints_and_total_flux_agree_with_cobra(model, solver):
    total = sum(reaction.forward_variable + reaction.reverse_variable for reaction in model.reactions)
    spare = model.problem.Variable("spare", lb=0, ub=2)
    pool = model.problem.Constraint(total - spare, ub=400, name="pool")
    ratio = model.problem.Constraint(
        model.reactions.PGI.flux_expression - 2 * model.reactions.PGL.flux_expression, lb=0, ub=0
    )
    enzymes = model.problem.Constraint(total, lb=0, ub=450, name="enzymes")
    model.add_cons_vars([spare, pool, ratio, enzymes])
    twin = model.copy()
    twin.solver = solver
    base = Base(twin)
    assert base.objective == near(model.slim_optimize())
    result = base.screen(Scenario("s").rhs(pool, 300).bounds(spare, upper=50))
    pool.ub, spare.ub = 300, 50
    assert result.objective[0] == near(model.slim_optimize())


def test_parsimonious_flux_agrees_with_cobra(model):
    add_pfba(model, fraction_of_optimum=0.5)
    result = Base(model).screen(Scenario("s").knock_out(model.reactions.PGI))
    model.reactions.PGI.knock_out()
    assert result.objective[0] == near(model.slim_optimize())


def test_one_direction_of_a_reaction_is_refused(model):
    pgi = model.reactions.PGI
    with pytest.raises(InputError, match="one direction of a reaction"):
        Base(model).screen(Scenario("s").cost(pgi.reverse_variable, 1))
    model.add_cons_vars(model.problem.Constraint(pgi.forward_variable + pgi.reverse_variable, lb=9, name="busy"))
    with pytest.raises(InputError, match="busy depends on more than the net flux of PGI"):
        Base(model)


def test_the_study_in_the_manual(capsys):
    page = run_page("python-cobra.md")
    assert capsys.readouterr().out.split() == printed_on("python-cobra.md")
    assert_same_growth(page["results"], single_gene_deletion(page["model"], processes=1))
