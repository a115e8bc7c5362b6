"""PuLP's own suite with our solver put in, and what that suite does not check."""

from pathlib import Path
from typing import Any
from unittest import mock

import pulp
import pytest
from pulp.tests import test_pulp as suite

from dikin.pulp import DIKIN

CHECK = suite.pulpTestCheck
INTEGERS = "needs integers"
CLOSED_LIST = "looks the solver up in PuLP's closed list"
SKIPPED = {
    "test_export_dict_MIP": INTEGERS,
    "test_feasibility_only": INTEGERS,
    "test_fixed_value": INTEGERS,
    "test_initial_value": INTEGERS,
    "test_integer_infeasible": INTEGERS,
    "test_integer_infeasible_2": INTEGERS,
    "test_mip": INTEGERS,
    "test_mip_floats_objective": INTEGERS,
    "test_export_solver_dict_LP": CLOSED_LIST,
    "test_export_solver_json": CLOSED_LIST,
    "test_measuring_solving_time": INTEGERS,
    "test_time_limit_no_solution": INTEGERS,
    "test_longname_lp": "passes an argument that only CBC's class takes",
    "test_options_parsing_SCIP_HIGHS": "is about the options of two other solvers",
}

# These cases assert nothing for a solver that they do not know, so ours runs them under a name that they do.
ALIASES = {
    "test_dual_variables_reduced_costs": "HiGHS",
    "test_colum_based_empty_constraints": "CPLEX_CMD",
    "test_column_based_modelling_resolve": "COINMP_DLL",
    "test_sequential_solve": "GUROBI",
    "test_logPath": "COIN_CMD",
}


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::UserWarning")
class TestSuite(suite.BaseSolverTest.PuLPTest):
    solveInst = DIKIN

    def check(self, *arguments: Any, **keywords: Any) -> None:
        """The suite's check passes over variables that have no value."""
        CHECK(*arguments, **keywords)
        if arguments[0].status == pulp.LpStatusOptimal and "status" not in keywords:
            assert all(v.varValue is not None for v in arguments[0].variables() if v.name != "__dummy")

    def setUp(self) -> None:
        self.enterContext(mock.patch.object(suite, "pulpTestCheck", self.check))
        if self._testMethodName in SKIPPED:
            self.skipTest(f"{self._testMethodName} {SKIPPED[self._testMethodName]}")
        assert DIKIN().available()  # or the suite would skip every case
        super().setUp()
        self.solver.name = ALIASES.get(self._testMethodName, DIKIN.name)


def workshop(category: str = pulp.LpContinuous) -> tuple[Any, Any, Any]:
    problem = pulp.LpProblem("workshop", pulp.LpMaximize)
    chairs, desks = problem.add_variable("chairs", 0, 1), problem.add_variable("desks", 0, cat=category)
    problem += 3 * chairs + 2 * desks + 10
    problem += chairs + desks <= 4.5, "wood"
    problem += desks - chairs >= 1, "mix"
    return problem, chairs, desks


@pytest.mark.filterwarnings("error")
def test_maximum_with_a_constant_and_no_deprecated_call() -> None:
    problem, chairs, desks = workshop()
    solver = DIKIN(msg=False, timeLimit=60)
    assert problem.solve(solver) == pulp.LpStatusOptimal
    assert problem.sol_status == pulp.LpSolutionOptimal
    assert solver.result is not None and solver.result.objective == pytest.approx(20)
    assert (chairs.varValue, desks.varValue, chairs.dj) == pytest.approx((1, 3.5, 1))
    assert [c.pi for c in problem.constraints()] == pytest.approx([2, 0], abs=1e-7)
    assert [c.slack for c in problem.constraints()] == pytest.approx([0, -1.5], abs=1e-7)


def test_answer_is_a_vertex() -> None:
    problem = pulp.LpProblem("tie")
    shares = [problem.add_variable(f"share{k}", 0) for k in range(4)]
    problem += pulp.lpSum(shares)
    problem += pulp.lpSum(shares) >= 1
    problem += shares[0] + 2 * shares[1] + 3 * shares[2] + 4 * shares[3] <= 9
    problem += 4 * shares[0] + shares[1] + 3 * shares[2] + 2 * shares[3] <= 9
    problem.solve(DIKIN(msg=False))
    assert sorted(share.varValue for share in shares) == [0, 0, 0, pytest.approx(1)]


def test_integers_are_refused_or_relaxed() -> None:
    problem, _, desks = workshop(pulp.LpInteger)
    with pytest.raises(pulp.PulpSolverError, match="integer"):
        problem.solve(DIKIN(msg=False))
    problem.solve(DIKIN(msg=False, mip=False))
    assert desks.varValue == pytest.approx(3.5)


def test_infeasible_model_is_explained_in_its_names(capsys: pytest.CaptureFixture[str]) -> None:
    problem, chairs, desks = workshop()
    problem += 0.5 * chairs + 0.5 * desks >= 3, "orders"
    solver = DIKIN()
    assert problem.solve(solver) == pulp.LpStatusInfeasible
    assert solver.result is not None and solver.result.relaxations
    name = solver.result.relaxations[0]["name"]
    assert name in ("orders", "wood") and name in capsys.readouterr().out


def test_options_and_files() -> None:
    problem, _, _ = workshop()
    problem.solve(DIKIN(msg=False, keepFiles=True, logPath="log.txt", threads=1, options=["--tolerance 1e-9"]).copy())
    assert "1e-09" in Path("log.txt").read_text()
    assert Path("workshop-pulp.mps").exists()
    assert problem.solve(DIKIN(msg=False, timeLimit=1e-9)) == pulp.LpStatusNotSolved
    with pytest.raises(pulp.PulpSolverError, match="unknown option: colour"):
        problem.solve(DIKIN(msg=False, colour="red"))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("kind", ["sos1", "sos2"])
def test_special_ordered_sets_are_refused(kind: str) -> None:
    problem = pulp.LpProblem("choice", pulp.LpMaximize)
    shares = [problem.add_variable(f"share{k}", 0, 1) for k in range(3)]
    problem += pulp.lpSum(shares)
    getattr(problem, kind)["few"] = {share: k + 1 for k, share in enumerate(shares)}
    with pytest.raises(pulp.PulpSolverError, match="special ordered sets"):
        problem.solve(DIKIN(msg=False))
    problem.solve(DIKIN(mip=False, msg=False))
    assert problem.objective.value() == 3
