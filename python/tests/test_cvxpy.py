"""CVXPY's own suites with our solver put in, and what they do not check."""

from typing import Any

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as suites

from dikin.cvxpy import DIKIN, register


def cases(suite: type) -> list[Any]:
    return [pytest.param(suite, name, id=name) for name in vars(suite) if name.startswith("test_")]


SUITES = [
    getattr(suites, f"StandardTest{kind}") for kind in ("LPs", "QPs", "SOCPs", "ECPs", "PCPs", "SDPs", "MixedCPs")
]


@pytest.mark.parametrize(("suite", "name"), [case for suite in SUITES for case in cases(suite)])
def test_suite(suite: type, name: str) -> None:
    if name == "test_lp_7":
        pytest.skip(f"{name} imports another solver, SDPA")
    if name in ("test_lp_bound_attr", "test_qp_bound_attr"):
        problem = getattr(suites, name.removeprefix("test_"))()
        problem.solve(DIKIN())
        problem.verify_objective(4)
        problem.verify_primal_values(4)
        pytest.skip(f"{name} is solved, but also asks that bounds do not become rows")
    if name.endswith("_bounds_attr"):
        pytest.skip(f"{name} asks that bounds do not become rows")
    if name.startswith("test_mi_"):
        with pytest.raises(cp.SolverError):
            getattr(suite, name)(solver=DIKIN())
        pytest.skip(f"{name} needs integers, and is refused")
    getattr(suite, name)(solver=DIKIN())


@pytest.mark.parametrize(
    "name", [name for name in vars(suites.StandardTestInfeasibleProblems) if name.startswith("test_")]
)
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


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_options_and_log(capsys: pytest.CaptureFixture[str]) -> None:
    problem, _ = portfolio()
    problem.solve(solver=DIKIN(), iteration_limit=1, verbose=True)
    assert (problem.status, problem.solver_stats.num_iters) == (cp.USER_LIMIT, 1)
    assert "primal objective" in capsys.readouterr().out
    with pytest.raises(cp.SolverError, match="unknown option: colour"):
        problem.solve(solver=DIKIN(), colour="red")


@pytest.mark.parametrize("loss", [cp.pos, cp.abs])
def test_loss_of_a_scaled_product(loss: Any) -> None:
    random = np.random.default_rng(2)
    features, labels = random.normal(size=(40, 3)), random.choice([-1.0, 1.0], size=40)
    weights = cp.Variable(3)
    problem = cp.Problem(cp.Minimize(cp.sum(loss(1 - cp.multiply(labels, features @ weights)))))
    expected = problem.solve(solver=cp.CLARABEL)
    assert problem.solve(solver=DIKIN()) == pytest.approx(expected, rel=1e-6)


def atoms(v: Any, square: Any) -> list[Any]:
    """Return convex functions of an affine vector of 4, and of a symmetric matrix."""
    return [
        cp.norm(v), cp.norm1(v), cp.norm_inf(v), cp.pnorm(v, 3), cp.pnorm(v, 1.5, approx=False), cp.sum_squares(v),
        cp.sum(cp.huber(v)), cp.sum(cp.pos(v)), cp.sum(cp.neg(v)), cp.max(v), -cp.min(v), cp.sum_largest(v, 2),
        cp.log_sum_exp(v), cp.sum(cp.logistic(v)), cp.sum(cp.exp(v)), -cp.sum(cp.log(v + 3)), -cp.sum(cp.entr(v + 3)),
        cp.sum(cp.kl_div(v + 3, 2)), cp.sum(cp.rel_entr(v + 3, 1)), cp.sum(cp.inv_pos(v + 3)), -cp.sum(cp.sqrt(v + 3)),
        -cp.geo_mean(v + 3), -cp.harmonic_mean(v + 3), cp.quad_over_lin(v[1:], v[0] + 3), cp.sum(cp.power(v, 4)),
        cp.tv(v), cp.lambda_max(square), cp.sigma_max(square), cp.normNuc(square), -cp.log_det(square + 6 * np.eye(3)),
    ]  # fmt: skip


@pytest.mark.filterwarnings("ignore")
def test_random_models_agree_with_clarabel() -> None:
    compared = 0
    for seed in range(300):
        random, x = np.random.default_rng(seed), cp.Variable(6)

        def term(random: Any = random, x: Any = x) -> Any:
            v = random.normal(size=(4, 6)) @ x + random.uniform(-1, 1, 4)
            return random.choice(atoms(v, cp.vec_to_upper_tri(x) + cp.vec_to_upper_tri(x).T))

        x.value, limited = np.zeros(6), term()
        limits = [limited <= limited.value + 0.5, cp.abs(x) <= 2]
        problem = cp.Problem(cp.Minimize(term() + term() + random.normal(size=6) @ x), limits)
        ours = problem.solve(solver=DIKIN())
        assert problem.status in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE), seed
        try:
            theirs = problem.solve(solver=cp.CLARABEL)
        except cp.SolverError:
            continue
        if problem.status == cp.OPTIMAL and max(np.max(limit.violation()) for limit in limits) < 1e-6:
            compared += 1
            assert ours == pytest.approx(theirs, rel=1e-5, abs=1e-5), seed
    assert compared > 270


@pytest.mark.parametrize("points", [5000, 20000])
def test_trend_filtering(points: int) -> None:
    y, x = np.random.default_rng(1).normal(size=points).cumsum().cumsum(), cp.Variable(points)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x - y) + 1e5 * cp.norm1(cp.diff(x, 3))))
    problem.solve(solver=DIKIN())
    assert problem.status == cp.OPTIMAL


def test_parameters_are_compiled_once_and_start_warm() -> None:
    x, target = cp.Variable(20, nonneg=True), cp.Parameter(20, value=np.linspace(-1, 1, 20))
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x) - target @ x), [cp.sum(x) == 1])
    problem.solve(solver=DIKIN(), max_iter=50, eps=1e-8)
    compiled, cold = problem._cache.param_prog, problem.solver_stats.num_iters
    target.value = target.value * 1.001
    problem.solve(solver=DIKIN(), max_iter=50, eps=1e-8)
    assert problem._cache.param_prog is compiled
    assert problem.solver_stats.num_iters < cold


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_near_the_tolerance_is_inaccurate() -> None:
    x = cp.Variable(3)
    problem = cp.Problem(cp.Minimize(cp.log_sum_exp(x) + cp.norm(x - np.arange(3))))
    problem.solve(solver=DIKIN(), tolerance=1e-19)
    assert problem.status == cp.OPTIMAL_INACCURATE
    assert x.value is not None


def test_by_name() -> None:
    register()
    x = cp.Variable(2)
    assert cp.Problem(cp.Minimize(cp.sum(x)), [cp.norm(x) <= 2**0.5]).solve(solver="DIKIN") == pytest.approx(-2)


def test_nonlinear() -> None:
    pytest.importorskip("sparsediffpy", reason="CVXPY takes its derivatives from it")
    register()
    x = cp.Variable(2)
    x.value = np.array([1.0, 0.5])
    problem = cp.Problem(cp.Maximize(x[0] * x[1]), [cp.sum_squares(x) == 2])
    assert problem.solve(solver="DIKIN", nlp=True) == pytest.approx(1)
