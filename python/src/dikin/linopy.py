"""dikin as a solver for linopy, and so for PyPSA: `solver_name="dikin"` after `register()`, or `solve(model)`."""

from __future__ import annotations

import functools
import inspect
import itertools
import logging
from typing import Any, NamedTuple

import linopy
import numpy as np
from linopy import constants

from . import _arrays
from ._result import Result
from ._worker import Floats

__all__ = ["register", "solve"]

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


class _Solved(NamedTuple):
    """What a model keeps as its solver, so that `model.solver_model` is the `Result`."""

    solver_model: Result[Floats]

    def close(self) -> None:
        """There is nothing to free."""


def register() -> None:
    """Make `solver_name="dikin"` work. It wraps `linopy.Model.solve`, and leaves every other name to that."""
    original = linopy.Model.solve
    if hasattr(original, "serves_dikin"):
        return
    own = inspect.signature(original).parameters
    if "solver_name" not in own or not all(hasattr(linopy.Model, name) for name in ("assign_result", "matrices")):
        raise RuntimeError(f"dikin needs the Model of linopy 0.9, and that of {linopy.__version__} differs")

    @functools.wraps(original)
    def wrapper(model: Any, solver_name: str | None = None, *args: Any, **keywords: Any) -> Any:
        if solver_name != "dikin":
            return original(model, solver_name, *args, **keywords)
        options = {key: value for key, value in keywords.items() if key not in own}
        options.setdefault("verbose", bool(options.pop("log_to_console", False)))
        return solve(model, log_file=keywords.get("log_fn"), **options)

    linopy.Model.solve = wrapper
    linopy.Model.solve.serves_dikin = True


def solve(model: Any, *, relax: bool = False, **options: Any) -> tuple[str, str]:
    """Solve a linopy model in place, and return its status and termination condition, as `model.solve` does.

    `relax=True` solves the relaxation of a model with integers. Other keywords are the options of `dikin.solve`.
    The `Result` is left in `model.solver_model`. That of an infeasible model has its names and coordinates, which
    are also what `repair` matches.
    """
    _refuse_unsupported(model, relax)
    model.solver = None
    model.reset_solution()
    model.constraints.sanitize_zeros()
    model.constraints.sanitize_infinities()
    m = model.matrices
    problem = {"Q": m.Q, "A": m.A, "lower": m.lb, "upper": m.ub, "maximize": model.objective.sense == "max"}
    problem["row_lower"], problem["row_upper"] = (
        np.where(m.sense == "<", -np.inf, m.b),
        np.where(m.sense == ">", np.inf, m.b),
    )
    # Names are dear, and only an explanation needs them.
    result = None if options.get("repair") else _arrays.solve(m.c, **problem, **options)
    if result is None or result.status == "infeasible":
        names = _names(model.variables, m.vlabels), _names(model.constraints, m.clabels)
        result = _arrays.solve(m.c, _arrays.Extras(names=names), **problem, **options)
        for change in (result.json.get("lone_repairs") or result.relaxations)[:10]:
            logging.getLogger(__name__).warning("infeasible: relax the %(bound)s bound of %(name)s by %(by)g", change)
    status, condition = model.assign_result(_translate(result, model, m))
    model.solver = _Solved(result)
    return status, condition


def _names(groups: Any, labels: Any) -> list[str]:
    """Return names such as Generator-p[2030-01-01 00:00:00,coal], in the order of the labels."""
    by_label = {}
    for name, group in groups.items():
        own = group.labels
        axes = [own.get_index(dimension).map(str) for dimension in own.dims]
        for label, index in zip(own.values.ravel().tolist(), itertools.product(*axes), strict=True):
            by_label[label] = f"{name}[{','.join(index)}]" if index else name
    return [by_label[label] for label in labels.tolist()]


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
