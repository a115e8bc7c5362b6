"""Checking a problem that is given as arrays, and solving it."""

from __future__ import annotations

import math
import operator
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from . import _command, _worker
from ._result import Cone, Error, Interrupted, Result, described
from ._worker import Floats

_ASYMMETRY_BY_ROUNDING = 1e-9  # relative to Q's largest entry
_INFINITY = 1e30


class Functions(NamedTuple):
    """A nonlinear part: its callbacks by name, its number of rows, and its patterns as rows and columns."""

    evaluate: _worker.Callbacks
    rows: int
    jacobian: Any
    hessian: Any  # or None


class Extras(NamedTuple):
    """What the package's own modules add to a problem."""

    solver: str = ""  # the name under which the worker keeps its analysis
    last: Result[Any] | None = None  # a start, if it still fits
    functions: Functions | None = None
    names: tuple[list[str], list[str]] | None = None  # of the variables, and of the rows


_NO_EXTRAS = Extras()


def solve(
    cost: ArrayLike,
    extras: Extras = _NO_EXTRAS,
    /,
    *,
    A: Any = None,
    row_lower: ArrayLike | None = None,
    row_upper: ArrayLike | None = None,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    Q: Any = None,
    offset: float = 0.0,
    maximize: bool = False,
    cones: Sequence[Cone] = (),
    start: Any = None,
    **options: Any,
) -> Result[Floats]:
    c = _floats("the cost", cost)
    if c.ndim != 1:
        raise Error(f"the cost must be a vector, but has the shape {c.shape}")
    if not np.isfinite(c).all():
        j = np.argmin(np.isfinite(c))
        raise Error(f"the cost of variable {j} is {c[j]}")
    if not math.isfinite(offset):
        raise Error(f"the offset is {offset}")
    a, q = _matrix("A", A, c.size), _triangle(Q, c.size)
    rows = extras.functions.rows if extras.functions else a.shape[0]
    if rows and row_lower is None and row_upper is None and not cones:
        raise Error(f"A has {rows} rows, but neither row_lower nor row_upper is given")
    arrays: dict[str, Any] = {"cost": c}
    arrays["row_lower"], arrays["row_upper"] = _bounds("row", row_lower, row_upper, rows)
    arrays["lower"], arrays["upper"] = _bounds("variable", lower, upper, c.size)
    for name, matrix in (("a", a if A is not None else None), ("q", q)):
        if matrix is not None:
            arrays |= {f"{name}_start": matrix.indptr, f"{name}_index": matrix.indices, f"{name}_value": matrix.data}
    if start is None and extras.last and (extras.last.values.size, extras.last.duals.size) == (c.size, rows):
        start = extras.last
    if isinstance(start, str | os.PathLike):
        options["start"] = start
    elif start is not None:
        arrays |= _start(start)
    problem = {"Offset": float(offset), "Maximize": bool(maximize), "Cones": [_cone(cone) for cone in cones]}
    if extras.names:
        problem["VariableNames"], problem["ConstraintNames"] = extras.names
    return _run(problem, arrays, extras, **options)


def _start(given: Any) -> dict[str, Floats]:
    """Take a Result, the values, or a tuple of the values, the duals and the reduced costs."""
    if isinstance(given, Result):
        given = given.values, given.duals, given.reduced_costs
    elif not isinstance(given, tuple) or all(np.isscalar(entry) for entry in given):
        given = (given,)
    if len(given) > 3:
        raise Error(f"start has {len(given)} parts, but there are only the values, the duals and the reduced costs")
    parts = zip(("values", "duals", "reduced_costs"), given, strict=False)
    return {name: _floats("the start", part) for name, part in parts if part is not None}


def _cone(given: Cone) -> dict[str, Any]:
    try:
        kind, first, size, exponent, on_variables, name = Cone(*given)
        shape = {"First": operator.index(first), "Size": operator.index(size), "Exponent": float(exponent)}
    except (TypeError, ValueError) as error:
        raise Error(f"{given!r} is not a cone: {error}") from None
    if not math.isfinite(exponent):
        raise Error(f"{given!r} is not a cone: its exponent is {exponent}")
    return {"Kind": str(kind), **shape, "OnVariables": bool(on_variables), "Name": str(name)}


def _run(
    problem: dict[str, Any],
    arrays: dict[str, Any],
    extras: Extras,
    /,
    *,
    verbose: bool = False,
    executable: str | os.PathLike[str] | None = None,
    flags: Sequence[str] = (),
    log_file: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Result[Floats]:
    log: list[str] = []
    callbacks: dict[str, Any] = {"log": lambda text: _command.relay(text, log, verbose)}
    if functions := extras.functions:
        callbacks |= functions.evaluate
        arrays["jacobian_rows"], arrays["jacobian_columns"] = functions.jacobian
        if functions.hessian is not None:
            arrays["hessian_rows"], arrays["hessian_columns"] = functions.hessian
    for key in ("start", "report", "basis"):  # the worker stays in the folder where it began
        if options.get(key):
            options[key] = os.path.abspath(options[key])
    request: dict[str, Any] = {"Problem": problem, "Flags": [*_command.flags_of(options), *flags]}
    request |= {"Solver": extras.solver, "Verbose": bool(verbose or log_file), "Iterates": "iterate" in callbacks}
    document, vectors, stop = _worker.solve(executable, request, arrays, callbacks)
    if log_file:
        Path(log_file).write_text("".join(log), encoding="utf-8")
    if stop is not None and not isinstance(stop, KeyboardInterrupt | StopIteration):
        raise stop
    ray = vectors.pop("ray")
    variables, rows = extras.names or (_numbered("x", vectors["values"].size), _numbered("c", vectors["duals"].size))
    result = described(
        document, ray=ray if ray.size else None, variable_names=variables, constraint_names=rows, **vectors
    )
    if stop is not None:
        raise Interrupted(result) from stop
    return result


def _numbered(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{k}" for k in range(count)]


def _floats(name: str, values: ArrayLike) -> Floats:
    try:
        if np.iscomplexobj(values):
            raise TypeError("it is complex")
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise Error(f"{name} is not an array of real numbers: {error}") from None


def _matrix(name: str, given: Any, columns: int) -> Any:
    """Return a matrix in compressed columns, without repeated entries. The caller's own is not changed."""
    if given is None:
        return scipy.sparse.csc_array((0, columns))
    if not scipy.sparse.issparse(given) or np.iscomplexobj(given):
        given = _floats(name, given)
    if given.ndim != 2 or given.shape[1] != columns:
        raise Error(
            f"{name} has the shape {given.shape}, but must be a matrix with {columns} columns, one for each cost"
        )
    matrix = scipy.sparse.csc_array(given, dtype=np.float64)
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    if not np.isfinite(matrix.data).all():
        k = np.argmin(np.isfinite(matrix.data))
        j = np.searchsorted(matrix.indptr, k, side="right") - 1
        raise Error(f"{name}[{matrix.indices[k]}, {j}] is {matrix.data[k]}")
    return matrix


def _triangle(given: Any, size: int) -> Any:
    """Return the lower triangle of a symmetric Q, or None if it has no entry."""
    if given is None:
        return None
    q = _matrix("Q", given, size)
    if q.shape[0] != size:
        raise Error(f"Q has the shape {q.shape}, but must be square")
    if q.nnz == 0:
        return None
    skew = (q - q.T).tocoo()
    if skew.nnz and np.abs(skew.data).max() > _ASYMMETRY_BY_ROUNDING * np.abs(q.data).max():
        k = np.argmax(np.abs(skew.data))
        i, j = skew.row[k], skew.col[k]
        raise Error(f"Q is not symmetric: Q[{i}, {j}] is {q[i, j]} and Q[{j}, {i}] is {q[j, i]}; give both triangles")
    return scipy.sparse.tril(q - skew / 2 if skew.nnz else q, format="csc")


def _bounds(kind: str, lower: ArrayLike | None, upper: ArrayLike | None, size: int) -> tuple[Floats, Floats]:
    """Return bounds of the full length."""

    def side(which: str, given: ArrayLike | None, absent: float) -> Floats:
        values = _floats(f"the {which} bound of the {kind}s", absent if given is None else given)
        if values.shape not in ((), (size,)):
            raise Error(f"the {which} bounds have the shape {values.shape}, but there are {size} {kind}s")
        return np.broadcast_to(values, size)

    low, high = side("lower", lower, -_INFINITY), side("upper", upper, _INFINITY)
    sound = (low < _INFINITY) & (high > -_INFINITY)
    if not sound.all():
        i = np.argmin(sound)
        raise Error(f"{kind} {i} has the bounds [{low[i]}, {high[i]}]")
    return np.maximum(low, -_INFINITY), np.minimum(high, _INFINITY)
