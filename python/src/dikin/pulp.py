"""dikin as a solver for PuLP: `problem.solve(DIKIN())`."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterator
from typing import Any

import pulp

from . import _command
from ._result import Error, Result

__all__ = ["DIKIN"]

_IS_FOUR = hasattr(pulp, "LpSolveStatus")  # which has these statuses; version 3 has the first three
_STATUSES = {
    "optimal": "Optimal",
    "infeasible": "Infeasible",
    "unbounded": "Unbounded",
    "time_limit": "TimeLimit",
    "iteration_limit": "IterationLimit",
    "memory_limit": "MemoryLimit",
    "stalled": "NumericalError",
}
_ROW_TYPES = {pulp.LpConstraintEQ: "E", pulp.LpConstraintLE: "L", pulp.LpConstraintGE: "G"}


class DIKIN(pulp.LpSolver_CMD):
    """Solves an LP, and sets its status, `varValue`, `dj`, `pi` and `slack`.

    The arguments in PuLP's spelling mean what they do for its other solvers. `mip=False` solves the relaxation of
    a model with integers or special ordered sets, which is otherwise refused. `options` is a list of the command's
    flags. Other keywords are the options of `dikin.solve`, with `vertex=True` as the default.

    After a solve, `result` has the whole `dikin.Result`, with the `relaxations` of an infeasible model.
    """

    name = "DIKIN"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        *,
        path: str | None = None,
        keepFiles: bool = False,
        logPath: str | None = None,
        options: list[str] | None = None,
        vertex: bool = True,
        **settings: Any,
    ) -> None:
        super().__init__(
            path=path, keepFiles=keepFiles, mip=mip, msg=msg, timeLimit=timeLimit, options=options, logPath=logPath,
            vertex=vertex, **settings,
        )  # fmt: skip
        self.result: Result[list[float]] | None = None

    def defaultPath(self) -> str:
        return _command.find()

    def available(self) -> bool:
        return self.executable(self.path) is not None

    def copy(self) -> Any:
        other = super().copy()
        other.timeLimit, other.optionsDict = self.timeLimit, dict(self.optionsDict)
        return other

    def actualSolve(self, lp: Any, **_: Any) -> Any:
        began = pulp.apis.core.clocks() if _IS_FOUR else None
        if self.mip and lp.isMIP():
            raise pulp.PulpSolverError("dikin does not solve integer programs; DIKIN(mip=False) solves the relaxation")
        if self.mip and (getattr(lp, "sos1", None) or getattr(lp, "sos2", None)):
            raise pulp.PulpSolverError(
                "dikin does not solve models with special ordered sets; DIKIN(mip=False) solves the relaxation"
            )
        variables = lp.variables()
        constraints = lp.constraints() if callable(lp.constraints) else list(lp.constraints.values())
        self.result = result = self._run(lp, variables, constraints)
        for variable, value, dual in zip(variables, result.values, result.reduced_costs, strict=True):
            if variable is not getattr(lp, "dummyVar", None):
                variable.varValue, variable.dj = value, dual
        for constraint, value, dual in zip(constraints, result.row_values, result.duals, strict=True):
            constraint.slack, constraint.pi = -float(constraint.constant) - value + 0.0, dual
        name = _STATUSES[result.status]
        if _IS_FOUR:
            return self.buildStats(lp, pulp.LpSolveStatus[name], result.status == "optimal", start=began)
        status = getattr(pulp, f"LpStatus{name}", pulp.LpStatusNotSolved)
        lp.assignStatus(status)
        return status

    def _run(self, lp: Any, variables: list[Any], constraints: list[Any]) -> Result[list[float]]:
        settings = {"time_limit": self.timeLimit, **self.optionsDict}
        log_file = settings.pop("logPath", None)
        flags = [word for option in self.options for word in shlex.split(option, posix=os.name != "nt")]
        (model,) = self.create_tmp_files(lp.name, "mps")
        try:
            with open(model, "w", encoding="utf-8") as file:
                file.writelines(_mps(lp, variables, constraints))
            return _command.run(
                model, verbose=bool(self.msg), executable=self.path, flags=flags, log_file=log_file, **settings
            )
        except Error as error:
            raise pulp.PulpSolverError(str(error)) from error
        finally:
            self.delete_tmp_files(model)


def _key(variable: Any) -> int:
    """PuLP 4 makes a new wrapper for a variable at each call."""
    return int(variable.id) if hasattr(variable, "_var") else id(variable)


def _names(given: list[str | None], prefix: str) -> list[str]:
    """Keep the user's names where MPS can hold them, so that an infeasible model is explained in those."""
    taken: set[str] = set()
    names = []
    for k, name in enumerate(given, start=1):
        if not name or not name.isprintable() or " " in name or name[0] in "*$" or len(name) > 1000:
            name = f"{prefix}{k}"
        while name in taken:
            name += f"_{k}"
        taken.add(name)
        names.append(name)
    return names


def _mps(lp: Any, variables: list[Any], constraints: list[Any]) -> Iterator[str]:
    """PuLP's own writer rounds to 13 digits, and drops the objective's constant and any variable without a term."""
    columns = _names([variable.name for variable in variables], "x")
    *rows, objective = _names([*(constraint.name for constraint in constraints), "objective"], "_C")
    expressions = [pulp.LpAffineExpression() if lp.objective is None else lp.objective, *constraints]
    terms: dict[int, list[str]] = {_key(variable): [] for variable in variables}
    for row, expression in zip([objective, *rows], expressions, strict=True):
        for variable, coefficient in expression.items():
            terms[_key(variable)].append(f"{row} {float(coefficient)!r}")

    yield f"NAME\nOBJSENSE\n {'MAX' if lp.sense == pulp.LpMaximize else 'MIN'}\nROWS\n N {objective}\n"
    yield from (f" {_ROW_TYPES[c.sense]} {row}\n" for row, c in zip(rows, constraints, strict=True))
    yield "COLUMNS\n"
    for column, variable in zip(columns, variables, strict=True):
        yield from (f" {column} {term}\n" for term in terms[_key(variable)] or [f"{objective} 0"])
    yield "RHS\n"
    for row, expression in zip([objective, *rows], expressions, strict=True):
        yield f" B {row} {-float(expression.constant)!r}\n"
    yield "BOUNDS\n"
    for column, variable in zip(columns, variables, strict=True):
        yield f" LO B {column} {'-inf' if variable.lowBound is None else float(variable.lowBound)}\n"
        if variable.upBound is not None:
            yield f" UP B {column} {float(variable.upBound)}\n"
    yield "ENDATA\n"
