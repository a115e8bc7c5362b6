"""An interior-point solver for large sparse LPs, convex QPs, conic programs and smooth NLPs.

`solve` takes a file or arrays. `dikin.pulp`, `dikin.cvxpy`, `dikin.linopy`, `dikin.pyomo` and `dikin.scipy` serve
those tools. All of them hand the problem to the `dikin` command.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, overload

from . import _command
from ._result import Cone, Error, Interrupted, Result, Status
from ._solver import Solver

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

__all__ = ["Cone", "Error", "Interrupted", "Result", "Solver", "Status", "solve"]
__version__ = "0.2.0"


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
    cones: Sequence[Cone] = (),
    start: Any = None,
    **options: Any,
) -> Result[NDArray[np.float64]]: ...


def solve(problem: Any, /, **arguments: Any) -> Result[Any]:
    """Solve the model in a file (MPS, QPS, LP, CBF, SDPA or .nl), or the one with the cost vector `problem`:

        minimise or maximise  offset + costᵀx + ½xᵀQx
        subject to            row_lower ≤ Ax ≤ row_upper,  lower ≤ x ≤ upper

    `A` and `Q` are dense or SciPy sparse, and `Q` is the whole symmetric matrix. A bound is an array or one
    number for all. A bound that is not given is absent: variables are free unless `lower` says otherwise.
    `cones` take the place of some bounds. `start` is a `Result`, the values, or a tuple of values and duals.

    The options are the flags of `dikin solve`, with underscores: `time_limit=60` (seconds), `threads=1`,
    `tolerance=1e-9`, `vertex=True`. `verbose=True` prints the log, and `executable` names another command.

    Infeasible, unbounded and stopped are statuses of the result. A model or an option that is refused raises
    `Error`, and Ctrl-C raises `Interrupted`.
    """
    if isinstance(problem, str | os.PathLike):
        return _command.run(problem, **arguments)
    from . import _arrays  # only arrays need NumPy and SciPy

    return _arrays.solve(problem, **arguments)
