"""An interior-point solver for large sparse LPs, convex QPs and smooth NLPs.

`solve` takes a file or arrays. `dikin.pulp`, `dikin.cvxpy` and `dikin.linopy` serve those modelling
tools. All of them write the problem to a file and run the `dikin` command on it.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, overload

from . import _command
from ._result import Error, Interrupted, Result, Status

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

__all__ = ["Error", "Interrupted", "Result", "Status", "solve"]


@overload
def solve(problem: str | os.PathLike[str], /, **options: Any) -> Result[list[float]]: ...


@overload
def solve(
    problem: ArrayLike,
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
) -> Result[NDArray[np.float64]]: ...


def solve(problem: Any, /, **arguments: Any) -> Result[Any]:
    """Solve the model in a file (MPS, QPS, LP or .nl), or the one with the cost vector `problem`:

        minimise or maximise  offset + costᵀx + ½xᵀQx
        subject to            row_lower ≤ Ax ≤ row_upper,  lower ≤ x ≤ upper

    `A` and `Q` are dense or SciPy sparse, and `Q` is the whole symmetric matrix. A bound is an array or one
    number for all. A bound that is not given is absent: variables are free unless `lower` says otherwise.

    The options are the flags of `dikin solve`, with underscores: `time_limit=60` (seconds), `threads=1`,
    `tolerance=1e-9`, `vertex=True`. `verbose=True` prints the log, and `executable` names another command.

    Infeasible, unbounded and stopped are statuses of the result. A model or an option that is refused raises
    `Error`, and Ctrl-C raises `Interrupted`.
    """
    if isinstance(problem, str | os.PathLike):
        return _command.run(problem, **arguments)
    from . import _arrays  # only arrays need NumPy and SciPy

    return _arrays.solve(problem, **arguments)
