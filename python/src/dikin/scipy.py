"""dikin in SciPy's manner: `linprog`, and `minimize(..., method=dikin.scipy.minimize)`."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize, sparse
from scipy.optimize._linprog_util import _clean_inputs, _LPProblem
from scipy.optimize._numdiff import approx_derivative

from . import _arrays
from ._result import Interrupted, Result
from ._worker import Floats

__all__ = ["linprog", "minimize"]

_CODES = {"optimal": 0, "iteration_limit": 1, "time_limit": 1, "infeasible": 2, "unbounded": 3, "interrupted": 99}
_RENAMED = {"maxiter": "iteration_limit", "tol": "tolerance", "disp": "verbose"}
_OWN = {"time_limit", "threads", "vertex", "ranges", "memory_limit", "total_memory_limit", *_RENAMED.values()}


def _options(given: dict[str, Any]) -> dict[str, Any]:
    options = {_RENAMED.get(key, key): value for key, value in given.items()}
    if unknown := sorted(options.keys() - _OWN - {"presolve"}):
        warnings.warn(f"Unknown solver options: {', '.join(unknown)}", optimize.OptimizeWarning, stacklevel=3)
    return {key: value for key, value in options.items() if key in _OWN}


def _outcome(result: Result[Floats], **more: Any) -> Any:
    message = ("locally " if result.local else "") + result.status.replace("_", " ")
    if reason := result.json.get("reason"):
        message += f": {reason}"
    status = _CODES.get(result.status, 4)
    return optimize.OptimizeResult(
        status=status, success=status == 0, message=message, nit=result.iterations, dikin=result, **more
    )


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "dikin",
    callback: Any = None,
    options: dict[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
) -> Any:
    """Solve as `scipy.optimize.linprog` does, at a vertex. `method` is passed over, and `dikin` has the `Result`."""
    if callback is not None:
        raise NotImplementedError("like HiGHS, dikin takes no callback in linprog")
    if np.any(integrality):
        raise ValueError("dikin does not solve integer programs")
    p = _clean_inputs(_LPProblem(c, A_ub, b_ub, A_eq, b_eq, bounds, x0, None))
    lower, upper = p.bounds.T
    empty = (lower == np.inf) | (upper == -np.inf)  # SciPy calls that infeasible
    stack = sparse.vstack if sparse.issparse(p.A_ub) else np.vstack
    result = _arrays.solve(
        p.c,
        A=stack([p.A_ub, p.A_eq]),
        row_lower=np.concatenate([np.full(p.b_ub.size, -np.inf), p.b_eq]),
        row_upper=np.concatenate([p.b_ub, p.b_eq]),
        lower=np.where(empty, 1, lower),
        upper=np.where(empty, 0, upper),
        **{"vertex": True, "start": p.x0, **_options(options or {})},
    )
    if result.status != "optimal":
        none = optimize.OptimizeResult(residual=None, marginals=None)
        return _outcome(
            result, x=None, fun=None, slack=None, con=None, ineqlin=none, eqlin=none, lower=none, upper=none
        )
    x, z, split = result.values, result.reduced_costs, p.b_ub.size
    slack, con = p.b_ub - result.row_values[:split], p.b_eq - result.row_values[split:]
    sides = {
        "ineqlin": (slack, result.duals[:split]),
        "eqlin": (con, result.duals[split:]),
        "lower": (x - lower, np.maximum(z, 0)),
        "upper": (upper - x, np.minimum(z, 0)),
    }
    parts = {name: optimize.OptimizeResult(residual=left, marginals=duals) for name, (left, duals) in sides.items()}
    return _outcome(result, x=x, fun=result.objective, slack=slack, con=con, **parts)


def _dense(matrix: Any, size: int) -> Floats:
    whole = matrix if isinstance(matrix, np.ndarray | list | tuple) or np.isscalar(matrix) else matrix @ np.eye(size)
    return np.asarray(whole, np.float64).reshape(-1, size)


def _as_nonlinear(constraint: Any) -> Any:
    if isinstance(constraint, optimize.NonlinearConstraint):
        return constraint
    if constraint["type"].lower() not in ("eq", "ineq"):
        raise ValueError(f"Unknown constraint type {constraint['type']!r}")
    args, jac = constraint.get("args", ()), constraint.get("jac")
    upper = 0 if constraint["type"].lower() == "eq" else np.inf
    slope = (lambda x: jac(x, *args)) if jac else "3-point"
    return optimize.NonlinearConstraint(lambda x: constraint["fun"](x, *args), 0, upper, slope)


def _box(bounds: Any, size: int) -> tuple[Floats, Floats]:
    if not isinstance(bounds, optimize.Bounds):
        pairs = np.array([(None, None)] if bounds is None else bounds, np.float64)
        bounds = optimize.Bounds(*np.where(np.isnan(pairs), [-np.inf, np.inf], pairs).T)
    return np.broadcast_to(bounds.lb, size).astype(float), np.broadcast_to(bounds.ub, size).astype(float)


def minimize(
    fun: Callable[..., Any],
    x0: Floats,
    args: tuple[Any, ...] = (),
    *,
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    **options: Any,
) -> Any:
    """The `method` for `scipy.optimize.minimize`. Derivatives are dense, and `hessp` is not used.

    Absent first derivatives are differences, and the default tolerance is then 1e-6. Second ones are used only if
    the objective and every nonlinear constraint have them.
    """
    n, box, calls = x0.size, _box(bounds, x0.size), [0]
    x0 = np.clip(x0, *box)
    given = list(constraints) if isinstance(constraints, list | tuple) else [constraints] if constraints else []
    linear = [c for c in given if isinstance(c, optimize.LinearConstraint)]
    curved = [_as_nonlinear(c) for c in given if not isinstance(c, optimize.LinearConstraint)]
    sizes = [np.size(c.fun(x0)) for c in curved] + [c.A.shape[0] for c in linear]
    ends, m = np.cumsum([0, *sizes]), sum(sizes[: len(curved)])

    def objective(x: Floats) -> float:
        calls[0] += 1
        return float(np.asarray(fun(x, *args)).item())

    def slope(f: Any, derivative: Any, x: Floats) -> Floats:
        if callable(derivative):
            return _dense(derivative(x), n)
        fixed = box[0] == box[1]  # differences need room
        return _dense(approx_derivative(f, x, "3-point", bounds=(box[0], np.where(fixed, np.inf, box[1]))), n)

    def hessian(x: Floats, duals: Floats, weight: Floats) -> Any:
        parts = (_dense(c.hess(x, duals[ends[k] : ends[k + 1]]), n) for k, c in enumerate(curved))
        return sum(parts, weight[0] * _dense(hess(x, *args), n))[np.tril_indices(n)]

    def iterate(x: Floats) -> None:
        if callback and "intermediate_result" in inspect.signature(callback).parameters:
            callback(intermediate_result=optimize.OptimizeResult(x=x, fun=objective(x)))
        elif callback:
            callback(x)

    gradient = (lambda x: jac(x, *args)) if callable(jac) else None
    evaluate: dict[str, Callable[..., Any]] = {
        "objective": objective,
        "gradient": lambda x: slope(objective, gradient, x),
        "constraints": lambda x: np.hstack([*(np.ravel(c.fun(x)) for c in curved), np.zeros(ends[-1] - m)]),
        "jacobian": lambda x: np.vstack([np.empty((0, n)), *(slope(c.fun, c.jac, x) for c in curved)]),
        "hessian": hessian,
        **({"iterate": iterate} if callback else {}),
    }
    exact = callable(hess) and all(inspect.isroutine(c.hess) for c in curved)
    functions = _arrays.Functions(
        evaluate, ends[-1], np.divmod(np.arange(m * n), n), np.tril_indices(n) if exact else None
    )
    if gradient is None or not all(callable(c.jac) for c in curved):
        options.setdefault("tol", 1e-6)
    rows = list(zip(curved + linear, sizes, strict=True))
    try:
        result = _arrays.solve(
            np.zeros(n),
            _arrays.Extras(functions=functions),
            A=sparse.vstack([sparse.csr_array((m, n)), *(sparse.csr_array(c.A) for c in linear)]),
            row_lower=np.hstack([[], *(np.broadcast_to(c.lb, size) for c, size in rows)]),
            row_upper=np.hstack([[], *(np.broadcast_to(c.ub, size) for c, size in rows)]),
            lower=box[0],
            upper=box[1],
            start=x0,
            **_options(options),
        )
    except Interrupted as stop:
        if not isinstance(stop.__cause__, StopIteration):
            raise
        result = stop.result
    x = result.values
    return _outcome(result, x=x, fun=result.objective, jac=evaluate["gradient"](x)[0], nfev=calls[0])
