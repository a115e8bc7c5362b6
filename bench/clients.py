"""Times dikin beside other solvers as Python calls them: python bench/clients.py. It needs the package and CVXPY."""

import time
from collections.abc import Callable
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.optimize

import dikin
from dikin.cvxpy import DIKIN


def ratio(ours: Callable[[int], Any], theirs: Callable[[int], Any], count: int) -> str:
    """Return the ratio of the median times, with the calls interleaved."""
    times = np.empty((count, 2))
    for k in range(count):
        for side, call in enumerate((ours, theirs)):
            began = time.perf_counter()
            call(k)
            times[k, side] = time.perf_counter() - began
    own, other = np.median(times, axis=0)
    return f"{own / other:.2f} ({1e3 * own:.2f} ms against {1e3 * other:.2f})"


def backtest(assets: int, solver: Callable[[], Any]) -> Callable[[int], Any]:
    random = np.random.default_rng(1)
    exposures, own = random.normal(size=(assets // 10, assets)) / 10, random.uniform(0.05, 0.2, assets)
    x, returns, held = cp.Variable(assets, nonneg=True), cp.Parameter(assets), cp.Parameter(assets)
    risk = cp.sum_squares(exposures @ x) + cp.sum_squares(cp.multiply(own, x))
    problem = cp.Problem(cp.Maximize(returns @ x - 5 * risk - 0.002 * cp.norm1(x - held)), [cp.sum(x) == 1])
    returns.value, x.value = random.normal(0.01, 0.01, assets), np.full(assets, 1 / assets)

    def day(_: int) -> None:
        returns.value, held.value = 0.9 * returns.value + 0.1 * random.normal(0.01, 0.03, assets), x.value
        problem.solve(solver=solver())

    return day


def correlation(order: int, solver: Any) -> Callable[[int], Any]:
    noise, x = np.random.default_rng(1).uniform(-0.5, 0.5, (order, order)), cp.Variable((order, order), PSD=True)
    problem = cp.Problem(cp.Minimize(cp.norm(x - noise - noise.T, "fro")), [cp.diag(x) == 1])
    return lambda _: problem.solve(solver=solver, warm_start=False)


if __name__ == "__main__":
    ours, theirs = dict(A=[[1, 1]], row_upper=4, lower=0), dict(A_ub=[[1, 1]], b_ub=[4])
    two = ratio(lambda _: dikin.solve([-1, -2], **ours), lambda _: scipy.optimize.linprog([-1, -2], **theirs), 200)
    print("two variables, over linprog:", two)
    for assets in (30, 500):
        days = ratio(backtest(assets, DIKIN), backtest(assets, lambda: cp.CLARABEL), 40)
        print(f"a backtest of {assets} assets, over Clarabel:", days)
    print("the nearest correlation matrix:", ratio(correlation(60, DIKIN()), correlation(60, cp.CLARABEL), 3))
