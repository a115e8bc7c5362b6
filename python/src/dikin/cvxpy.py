"""dikin as a solver for CVXPY: `problem.solve(solver=DIKIN())`."""

from __future__ import annotations

from typing import Any

import cvxpy.settings as s
import numpy as np
import scipy.sparse
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver

from . import _arrays
from ._mps import Floats
from ._result import Error, Result

__all__ = ["DIKIN"]

_STATUSES = {
    "optimal": s.OPTIMAL,
    "infeasible": s.INFEASIBLE,
    "unbounded": s.UNBOUNDED,
    "time_limit": s.USER_LIMIT,
    "iteration_limit": s.USER_LIMIT,
}


class DIKIN(QpSolver):
    """Solves LPs and convex QPs. Other keywords of `problem.solve` are the options of `dikin.solve`.

    The `dikin.Result` is in `problem.solver_stats.extra_stats`. The duals of an infeasible problem are its
    Farkas certificate.
    """

    # Offered bounds, CVXPY 1.9 derives some for its own variables, and gets those of `abs` and `maximum` wrong.
    # Presolve turns the rows that it writes instead back into bounds.
    BOUNDED_VARIABLES = False

    def name(self) -> str:
        return "DIKIN"

    def import_solver(self) -> None:
        """There is nothing to import: the solver is a command."""

    def cite(self, data: Any) -> str:
        return "@misc{dikin,\n  title = {dikin: an interior-point solver}\n}"

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: dict[str, Any], solver_cache: Any = None
    ) -> Result[Floats]:
        options = {key: value for key, value in solver_opts.items() if key != "use_quad_obj"}  # that is CVXPY's own
        try:
            return _arrays.solve(
                data[s.Q],
                Q=(data[s.P] + data[s.P].T) / 2,
                A=scipy.sparse.vstack([data[s.A], data[s.F]], format="csc"),
                row_lower=np.concatenate([data[s.B], np.full(data[s.G].size, -np.inf)]),
                row_upper=np.concatenate([data[s.B], data[s.G]]),
                verbose=verbose,
                **options,
            )
        except Error as error:
            raise SolverError(str(error)) from error

    def invert(self, result: Result[Floats], inverse_data: Any) -> Any:
        status = _STATUSES.get(result.status, s.SOLVER_ERROR)
        stats = {s.SOLVE_TIME: result.json["seconds"]["solve"], s.NUM_ITERS: result.iterations, s.EXTRA_STATS: result}
        if status in s.SOLUTION_PRESENT:
            values = {inverse_data[self.VAR_ID]: result.values}
            duals = self._by_constraint(result.duals, inverse_data)
            return Solution(status, result.objective + inverse_data[s.OFFSET], values, duals, stats)
        if status == s.INFEASIBLE and result.ray is not None:
            return failure_solution(status, stats, self._by_constraint(result.ray, inverse_data))
        return failure_solution(status, stats)

    def _by_constraint(self, duals: Floats, inverse_data: Any) -> dict[int, Any]:
        """CVXPY's multipliers have the opposite sign: that of a row Fx ≤ g is positive."""
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        return dict(utilities.get_dual_values(0.0 - duals, utilities.extract_dual_value, constraints))
