"""A solver for a series of similar problems."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from ._result import Result

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


class Solver:
    """Solves again: each solve begins at the last optimum, and keeps the analysis while the patterns stay the same.

    The options hold for all its solves. It is for one thread at a time.
    """

    def __init__(self, **options: Any) -> None:
        self._options, self._name = options, os.urandom(8).hex()
        self._last: Result[Any] | None = None

    def solve(self, cost: ArrayLike, /, **arguments: Any) -> Result[NDArray[np.float64]]:
        """Solve as `dikin.solve` does for arrays. A `start` takes the place of the last optimum."""
        from . import _arrays

        result = _arrays.solve(cost, _arrays.Extras(self._name, self._last), **{**self._options, **arguments})
        if result.status == "optimal":
            self._last = result
        return result
