"""dikin as a solver for CVXPY: `problem.solve(solver=DIKIN())`, or after `register()`, `solver="DIKIN"`."""

from __future__ import annotations

from typing import Any

import cvxpy.settings as s
import numpy as np
from cvxpy.constraints import SOC, ExpCone, NonNeg, PowCone3D, SvecPSD, Zero
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import defines, utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.nlp_solvers.nlp_solver import NLPsolver, Oracles
from cvxpy.utilities.psd_utils import TriangleKind

from . import _arrays
from ._result import Cone, Error, Result
from ._solver import Solver
from ._worker import Floats

__all__ = ["DIKIN", "register"]

_STATUSES = {
    "optimal": s.OPTIMAL,
    "infeasible": s.INFEASIBLE,
    "unbounded": s.UNBOUNDED,
    "time_limit": s.USER_LIMIT,
    "iteration_limit": s.USER_LIMIT,
}
_NEARLY = 1e-5  # the accuracy at which a solve that has stalled is optimal_inaccurate
_USUAL_NAMES = {
    "iteration_limit": ("max_iter", "max_iters", "maxit"),
    "time_limit": ("time_limit_secs", "time_limit_sec", "max_wall_time"),
    "threads": ("max_threads",),
    "tolerance": (
        *("tol", "eps", "eps_abs", "eps_rel", "abstol", "reltol", "feastol"),
        *("tol_feas", "tol_gap_abs", "tol_gap_rel"),
    ),
}


def _options(given: dict[str, Any]) -> dict[str, Any]:
    """Translate other solvers' names. Of several tolerances the tightest counts."""
    options = {key: value for key, value in given.items() if key != "use_quad_obj"}  # that is CVXPY's own
    for own, others in _USUAL_NAMES.items():
        if values := [options.pop(name) for name in (own, *others) if options.get(name) is not None]:
            options[own] = min(values) if own in ("tolerance", "time_limit") else int(min(values))
    return options


def _outcome(result: Result[Floats]) -> tuple[str, dict[str, Any]]:
    status = _STATUSES.get(result.status, s.SOLVER_ERROR)
    errors = result.json["accuracy"].values()
    if result.status == "stalled" and all(error is not None and error <= _NEARLY for error in errors):
        status = s.OPTIMAL_INACCURATE
    stats = {s.SOLVE_TIME: result.json["seconds"]["solve"], s.NUM_ITERS: result.iterations, s.EXTRA_STATS: result}
    return status, stats


class _Named:
    """CVXPY keys its compiled problems on the solver, so any two of ours are equal."""

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self)

    def __hash__(self) -> int:
        return hash(type(self))

    def name(self) -> str:
        return "DIKIN"

    def import_solver(self) -> None:
        """There is nothing to import: the solver is a command."""

    def cite(self, data: Any) -> str:
        return "@misc{dikin,\n  title = {dikin: an interior-point solver}\n}"


class DIKIN(_Named, ConicSolver):
    """Solves convex problems without integers. Other keywords of `problem.solve` are the options of `dikin.solve`.

    The `dikin.Result` is in `problem.solver_stats.extra_stats`. The duals of an infeasible problem are its
    Farkas certificate.
    """

    SUPPORTED_CONSTRAINTS = (Zero, NonNeg, SOC, ExpCone, PowCone3D, SvecPSD)
    EXP_CONE_ORDER = (2, 1, 0)
    PSD_TRIANGLE_KIND, PSD_SQRT2_SCALING = TriangleKind.LOWER, False
    # Offered bounds, CVXPY 1.9 derives some for its own variables, and gets those of `abs` and `maximum` wrong.
    # Presolve turns the rows that it writes instead back into bounds.
    BOUNDED_VARIABLES = False

    def supports_quad_obj(self) -> bool:
        return True

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: dict[str, Any], solver_cache: Any = None
    ) -> Result[Floats]:
        dims, lower = data[self.DIMS], -data[s.B]
        upper = np.full(lower.size, np.inf)
        upper[: dims.zero] = lower[: dims.zero]
        problem = {"A": -data[s.A], "row_lower": lower, "row_upper": upper, "cones": _cones(dims), "verbose": verbose}
        if s.P in data:
            problem["Q"] = (data[s.P] + data[s.P].T) / 2
        cache = solver_cache if warm_start and solver_cache is not None else {}
        try:
            # A problem that is solved only once is better off with presolve.
            if self.name() in cache:
                result: Result[Floats] = cache[self.name()].solve(data[s.C], **problem, **_options(solver_opts))
            else:
                result = _arrays.solve(data[s.C], **problem, **_options(solver_opts))
                cache[self.name()] = solver = Solver()
                solver._last = result if result.status == "optimal" else None
        except Error as error:
            raise SolverError(str(error)) from error
        return result

    def invert(self, result: Result[Floats], inverse_data: Any) -> Any:
        status, stats = _outcome(result)
        if status in s.SOLUTION_PRESENT:
            values = {inverse_data[self.VAR_ID]: result.values}
            duals = self._by_constraint(result.duals, inverse_data)
            return Solution(status, result.objective + inverse_data[s.OFFSET], values, duals, stats)
        if status == s.INFEASIBLE and result.ray is not None:
            return failure_solution(status, stats, self._by_constraint(result.ray, inverse_data))
        return failure_solution(status, stats)

    def _by_constraint(self, duals: Floats, inverse_data: Any) -> dict[int, Any]:
        duals = duals.copy()
        for cone in _cones(inverse_data[self.DIMS]):
            own = duals[cone.first : cone.first + cone.size]
            if cone.kind == "exponential":
                own[:] = own[::-1].copy()
            elif cone.kind == "semidefinite":
                own[np.not_equal(*np.triu_indices(int((2 * cone.size) ** 0.5)))] /= 2
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        return dict(utilities.get_dual_values(duals, utilities.extract_dual_value, constraints))


def _cones(dims: Any) -> list[Cone]:
    shapes = [("second-order", size, 0.0) for size in dims.soc]
    shapes += [("semidefinite", order * (order + 1) // 2, 0.0) for order in dims.psd]
    shapes += [("exponential", 3, 0.0)] * dims.exp + [("power", 3, exponent) for exponent in dims.p3d]
    cones, first = [], dims.zero + dims.nonneg
    for kind, size, exponent in shapes:
        cones.append(Cone(kind, first, size, exponent))
        first += size
    return cones


class _Smooth(_Named, NLPsolver):
    """The solver for `nlp=True`, on CVXPY's own derivatives."""

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: dict[str, Any], solver_cache: Any = None
    ) -> dict[str, Any]:
        oracles = Oracles(data["problem"], verbose=verbose)

        def at(x: Floats) -> Any:
            """Its derivatives are those at the point that it last evaluated."""
            oracles.objective(x)
            oracles.constraints(x)
            return oracles

        functions = _arrays.Functions(
            {
                "objective": oracles.objective,
                "constraints": oracles.constraints,
                "gradient": lambda x: at(x).gradient(x),
                "jacobian": lambda x: at(x).jacobian(x),
                "hessian": lambda x, duals, weight: at(x).hessian(x, duals, float(weight[0])),
            },
            len(data["cl"]),
            oracles.jacobianstructure(),
            oracles.hessianstructure(),
        )
        bounds = {"row_lower": data["cl"], "row_upper": data["cu"], "lower": data["lb"], "upper": data["ub"]}
        try:
            zeros, extras = np.zeros(data["x0"].size), _arrays.Extras(functions=functions)
            result = _arrays.solve(zeros, extras, start=data["x0"], verbose=verbose, **bounds, **_options(solver_opts))
        except Error as error:
            raise SolverError(str(error)) from error
        return {"result": result}  # CVXPY adds to it

    def invert(self, solution: dict[str, Any], inverse_data: Any) -> Any:
        result = solution["result"]
        status, stats = _outcome(result)
        if status not in s.SOLUTION_PRESENT:
            return failure_solution(status, stats)
        values = {}
        for key, first in inverse_data.var_offsets.items():
            shape = inverse_data.var_shapes[key]
            values[key] = result.values[first : first + int(np.prod(shape))].reshape(shape, order="F")
        return Solution(status, result.objective + inverse_data.offset, values, {}, stats)


def register() -> None:
    """Make `solver="DIKIN"` work, also with `nlp=True`. It comes last among the solvers that CVXPY chooses from."""
    defines.SOLVER_MAP_CONIC["DIKIN"], defines.SOLVER_MAP_NLP["DIKIN"] = DIKIN(), _Smooth()
    for names in ("CONIC_SOLVERS", "NLP_SOLVERS", "INSTALLED_SOLVERS", "INSTALLED_CONIC_SOLVERS"):
        if "DIKIN" not in getattr(defines, names):
            getattr(defines, names).append("DIKIN")
