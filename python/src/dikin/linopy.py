"""dikin as a solver for linopy, and so for PyPSA: `dikin.linopy.solve(model)`."""

from __future__ import annotations

from typing import Any

import numpy as np
from linopy import constants

from . import _arrays
from ._mps import Floats
from ._result import Result

__all__ = ["solve"]

# linopy reports a solve that met a limit as "ok", and PyPSA then reads its point as a dispatch. An interior
# point need not be feasible, so only an optimum is "ok" here.
_OUTCOMES = {
    "optimal": ("ok", "optimal"),
    "infeasible": ("warning", "infeasible"),
    "unbounded": ("warning", "unbounded"),
    "time_limit": ("aborted", "time_limit"),
    "iteration_limit": ("aborted", "iteration_limit"),
    "memory_limit": ("aborted", "resource_interrupt"),
}


def solve(model: Any, *, relax: bool = False, **options: Any) -> tuple[str, str]:
    """Solve a linopy model in place, and return its status and termination condition, as `model.solve` does.

    `relax=True` solves the relaxation of a model with integers. Other keywords are the options of `dikin.solve`.
    """
    _refuse_unsupported(model, relax)
    model.solver = None
    model.reset_solution()
    model.constraints.sanitize_zeros()
    model.constraints.sanitize_infinities()
    m = model.matrices
    result = _arrays.solve(
        m.c,
        Q=m.Q,
        A=m.A,
        row_lower=np.where(m.sense == "<", -np.inf, m.b),
        row_upper=np.where(m.sense == ">", np.inf, m.b),
        lower=m.lb,
        upper=m.ub,
        maximize=model.objective.sense == "max",
        **options,
    )
    status, condition = model.assign_result(_translate(result, model, m))
    return status, condition


def _refuse_unsupported(model: Any, relax: bool) -> None:
    unsupported = {
        "integer variables; relax=True takes them as continuous": not relax
        and len(model.binaries) + len(model.integers),
        "semi-continuous variables": len(model.semi_continuous),
        "SOS constraints": len(model.variables.sos),
        "indicator constraints": any(constraint.is_indicator for _, constraint in model.constraints.items()),
    }
    for what, present in unsupported.items():
        if present:
            raise ValueError(f"dikin does not support {what}")


def _translate(result: Result[Floats], model: Any, matrices: Any) -> Any:
    status, condition = _OUTCOMES.get(result.status, ("warning", "other"))
    if result.status == "optimal" and result.local:
        condition = "suboptimal"  # linopy has no word for a local optimum
    solution = constants.Solution()
    if status == "ok":
        solution = constants.Solution(
            _by_label(result.values, matrices.vlabels, model.variables),
            _by_label(result.duals, matrices.clabels, model.constraints),
            result.objective,
        )
    outcome = constants.Status(constants.SolverStatus(status), constants.TerminationCondition(condition))
    return constants.Result(outcome, solution, solver_name="dikin")


def _by_label(values: Floats, labels: Any, groups: Any) -> Floats:
    """Spread values over all labels, with NaN for those that are masked."""
    spread = np.full(max((group.range[1] for _, group in groups.items()), default=0), np.nan)
    spread[labels] = values
    return spread
