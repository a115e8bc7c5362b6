"""CVXPY's own suites with our solver put in, and what they do not check."""

from typing import Any

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as suites

from dikin.cvxpy import DIKIN


def cases(suite: type) -> list[Any]:
    return [pytest.param(suite, name, id=name) for name in vars(suite) if name.startswith("test_")]


@pytest.mark.parametrize(("suite", "name"), cases(suites.StandardTestLPs) + cases(suites.StandardTestQPs))
def test_suite(suite: type, name: str) -> None:
    if name == "test_lp_7":
        pytest.skip(f"{name} imports another solver, SDPA")
    if name.endswith("_bound_attr"):
        problem = getattr(suites, name.removeprefix("test_"))()
        problem.solve(DIKIN())
        problem.verify_objective(4)
        problem.verify_primal_values(4)
        pytest.skip(f"{name} is solved, but also asks that bounds do not become rows")
    if name.startswith("test_mi_"):
        with pytest.raises(cp.SolverError):
            getattr(suite, name)(solver=DIKIN())
        pytest.skip(f"{name} needs integers, and is refused")
    getattr(suite, name)(solver=DIKIN())


@pytest.mark.parametrize("name", ["test_lp_ineq_constraints", "test_lp_eq_constraints"])
def test_certificates(name: str) -> None:
    getattr(suites.StandardTestInfeasibleProblems, name)(solver=DIKIN())


def portfolio() -> tuple[cp.Problem, cp.Variable]:
    random = np.random.default_rng(1)
    weights, factors = cp.Variable(12, bounds=[0, 0.3]), random.normal(size=(12, 12))
    utility = random.random(12) @ weights - cp.quad_form(weights, factors @ factors.T) + 4
    return cp.Problem(cp.Maximize(utility), [cp.sum(weights) == 1, weights[:3] >= 0.1]), weights


def test_maximum_agrees_with_clarabel() -> None:
    answers = []
    for solver in (DIKIN(), cp.CLARABEL):
        problem, weights = portfolio()
        problem.solve(solver=solver)
        answers.append(
            np.hstack([problem.solution.opt_val, weights.value, *(c.dual_value for c in problem.constraints)])
        )
    assert answers[0] == pytest.approx(answers[1], abs=1e-5)


def test_least_squares_without_constraints() -> None:
    x = cp.Variable(2)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x - np.array([1, -2]))))
    problem.solve(solver=DIKIN())
    assert x.value == pytest.approx([1, -2])


def test_cones_are_refused() -> None:
    x = cp.Variable(2)
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.sum(x)), [cp.norm(x) <= 1]).solve(solver=DIKIN())


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_options_and_log(capsys: pytest.CaptureFixture[str]) -> None:
    problem, _ = portfolio()
    problem.solve(solver=DIKIN(), iteration_limit=1, verbose=True)
    assert (problem.status, problem.solver_stats.num_iters) == (cp.USER_LIMIT, 1)
    assert "primal objective" in capsys.readouterr().out
    with pytest.raises(cp.SolverError, match="--colour"):
        problem.solve(solver=DIKIN(), colour="red")


@pytest.mark.parametrize("loss", [cp.pos, cp.abs])
def test_loss_of_a_scaled_product(loss: Any) -> None:
    random = np.random.default_rng(2)
    features, labels = random.normal(size=(40, 3)), random.choice([-1.0, 1.0], size=40)
    weights = cp.Variable(3)
    problem = cp.Problem(cp.Minimize(cp.sum(loss(1 - cp.multiply(labels, features @ weights)))))
    expected = problem.solve(solver=cp.CLARABEL)
    assert problem.solve(solver=DIKIN()) == pytest.approx(expected, rel=1e-6)
