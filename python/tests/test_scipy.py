"""SciPy's own tests of linprog, and minimize."""

import os
from importlib.machinery import SourceFileLoader
from types import ModuleType
from typing import Any

import numpy as np
import pytest
from scipy import optimize

import dikin.scipy

suite = ModuleType("linprog_suite")
SourceFileLoader(suite.__name__, os.environ["DIKIN_LINPROG_TESTS"]).exec_module(suite)


@pytest.mark.filterwarnings("ignore")
class TestLinprog(suite.LinprogCommonTests):
    method = "highs"  # the suite then expects what it does of a solver without callbacks
    options: Any = {}  # noqa: RUF012

    @pytest.fixture(autouse=True)
    def ours(self, monkeypatch: pytest.MonkeyPatch, request: pytest.FixtureRequest) -> None:
        if "integrality" in request.node.name or "callback" in request.node.name:
            pytest.skip("needs integers, or is about SciPy's own methods")
        if request.node.name == "test_singleton_row_eq_1":  # or it asks for no iterations, but ours count the repair's
            monkeypatch.setattr(self, "options", {"presolve": False})
        monkeypatch.setattr(suite, "linprog", dikin.scipy.linprog)


def test_marginals_are_those_of_highs() -> None:
    problem = dict(c=[-1, 4], A_ub=[[-3, 1], [1, 2]], b_ub=[6, 4], bounds=[(None, None), (-3, None)])
    ours, theirs = dikin.scipy.linprog(**problem), optimize.linprog(**problem)
    for side in ("ineqlin", "lower", "upper"):
        assert ours[side].marginals == pytest.approx(theirs[side].marginals)


@pytest.mark.parametrize("derivatives", [{}, {"jac": optimize.rosen_der}])
def test_minimize_with_every_kind_of_constraint(derivatives: dict[str, Any]) -> None:
    constraints = [
        {"type": "ineq", "fun": lambda x, r: r - x @ x, "args": (1.0,)},
        optimize.LinearConstraint([[1, -1]], 0.2, np.inf),
        optimize.NonlinearConstraint(lambda x: x[0] * x[1], -1, 1),
    ]
    problem = dict(
        fun=optimize.rosen, x0=[0.5, 0], bounds=[(0, None), (None, 2)], constraints=constraints, **derivatives
    )
    seen: list[Any] = []
    ours = optimize.minimize(**problem, method=dikin.scipy.minimize, callback=seen.append)
    assert ours.success and len(seen) >= ours.nit
    assert ours.x == pytest.approx(optimize.minimize(**problem, method="SLSQP", tol=1e-12).x, abs=1e-5)


def test_minimize_with_a_hessian_and_an_early_stop() -> None:
    problem = dict(fun=optimize.rosen, x0=[-1.2, 1], jac=optimize.rosen_der, hess=optimize.rosen_hess)
    assert optimize.minimize(**problem, method=dikin.scipy.minimize).x == pytest.approx([1, 1])

    def stops(intermediate_result: Any) -> None:
        if intermediate_result.fun < 2:
            raise StopIteration

    stopped = optimize.minimize(**problem, method=dikin.scipy.minimize, callback=stops)
    assert stopped.status == 99 and 0.01 < stopped.fun < 2
