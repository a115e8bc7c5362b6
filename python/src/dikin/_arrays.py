"""Checking a problem that is given as arrays, and solving it."""

from __future__ import annotations

import dataclasses
import json
import math
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from . import _command, _mps
from ._mps import INFINITY, Floats
from ._result import Error, Interrupted, Result, described, load_json

_ASYMMETRY_BY_ROUNDING = 1e-9  # relative to Q's largest entry
_CROSSED_BY_ROUNDING = 1e-13  # relative to the bounds


def solve(
    cost: ArrayLike,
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
    a = _matrix("A", A, c.size)
    rows = a.shape[0]
    if rows and row_lower is None and row_upper is None:
        raise Error(f"A has {rows} rows, but neither row_lower nor row_upper is given")
    a, sides, crossed = _split_crossed(a, *_bounds("row", row_lower, row_upper, rows))
    box = _bounds("variable", lower, upper, c.size)
    problem = _mps.Problem(c, float(offset), bool(maximize), _triangle(Q, c.size), a, sides, box)
    with tempfile.TemporaryDirectory(prefix="dikin-") as folder:
        path = Path(folder, "arrays.mps")
        with path.open("wb") as file:
            _mps.write(file, problem)
        try:
            return _join_crossed(_run(path, options), rows, crossed)
        except Interrupted as stop:
            raise Interrupted(_join_crossed(stop.result, rows, crossed)) from None
        except Error as refusal:
            raise Error(str(refusal).replace(f"{path}: ", "")) from None


def _run(model: Path, options: dict[str, Any]) -> Result[Floats]:
    """Take the answer as a NumPy archive, unless it has parts that only the JSON holds."""
    if any(options.get(key) for key in ("vertex", "ranges", "basis")):
        return _command.run(model, lambda path: load_json(path, _as_array), **options)
    return _command.run(model, _load_archive, ".npz", **options)


def _as_array(numbers: Iterable[float | None]) -> Floats:
    return np.fromiter(numbers, np.float64)  # None becomes NaN


def _load_archive(path: Path) -> Result[Floats]:
    with np.load(path) as archive:
        members = dict(archive)
    document, ray = json.loads(members.pop("summary.json")), members.pop("ray")
    return described(
        document,
        ray=ray if ray.size else None,
        variable_names=[f"x{j}" for j in range(members["values"].size)],
        constraint_names=[f"c{i}" for i in range(members["duals"].size)],
        **members,
    )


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
    q = _matrix("Q", given, size)
    if given is not None and q.shape[0] != size:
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
    """Return bounds of the full length, in which ±INFINITY stands for none."""

    def side(which: str, given: ArrayLike | None, absent: float) -> Floats:
        values = _floats(f"the {which} bound of the {kind}s", absent if given is None else given)
        if values.shape not in ((), (size,)):
            raise Error(f"the {which} bounds have the shape {values.shape}, but there are {size} {kind}s")
        return np.broadcast_to(values, size)

    low, high = side("lower", lower, -INFINITY), side("upper", upper, INFINITY)
    sound = (low < INFINITY) & (high > -INFINITY)
    if not sound.all():
        i = np.argmin(sound)
        raise Error(f"{kind} {i} has the bounds [{low[i]}, {high[i]}]")
    return np.maximum(low, -INFINITY), np.minimum(high, INFINITY)


def _split_crossed(a: Any, lower: Floats, upper: Floats) -> tuple[Any, tuple[Floats, Floats], list[int]]:
    """MPS has no row whose bounds cross, so the upper bound of such a row moves to a copy at the end."""
    crossed = np.flatnonzero(lower - upper > _CROSSED_BY_ROUNDING * np.maximum(np.abs(lower), np.abs(upper)))
    if crossed.size:
        a = scipy.sparse.vstack([a, a[crossed, :]], format="csc")
        lower, upper = np.append(lower, np.full(crossed.size, -INFINITY)), np.append(upper, upper[crossed])
        upper[crossed] = INFINITY
    return a, (np.minimum(lower, upper), upper), crossed.tolist()


def _join_crossed(result: Result[Floats], rows: int, crossed: list[int]) -> Result[Floats]:
    if not crossed:
        return result
    names = result.constraint_names
    original = {copy: names[i] for copy, i in zip(names[rows:], crossed, strict=True)}
    return dataclasses.replace(
        result,
        row_values=result.row_values[:rows],
        duals=result.duals[:rows],
        ray=None,
        constraint_names=names[:rows],
        relaxations=[{**change, "name": original.get(change["name"], change["name"])} for change in result.relaxations],
    )
