"""dikin in Pyomo's newer solver interface. Importing this module registers the name "dikin" there."""

from __future__ import annotations

import re
import subprocess
from typing import Any

from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.solvers.ipopt import Ipopt

from . import _command

__all__ = ["Dikin"]


class Dikin(Ipopt):
    """Pyomo's interface to Ipopt, whose options and suffixes the command takes too."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"executable": _command.find(), **options})

    def _get_version(self, executable: str | None) -> tuple[int, ...] | None:
        if executable is None:
            return None
        answer = subprocess.run([executable, "--version"], capture_output=True, text=True, check=False).stdout
        found = re.search(r"(\d+)\.(\d+)\.(\d+)", answer)
        return tuple(map(int, found.groups())) if found else None

    def _parse_ipopt_output(self, output: str) -> dict[str, Any]:
        numbers = re.findall(r"^ +(\d+)r? ", output, re.MULTILINE)
        return {"iters": int(numbers[-1])} if numbers else {}


# The older interface finds the command by its name, and keeps doing so.
SolverFactory.register("dikin", legacy_name="dikin_v2", doc="The dikin interior-point solver")(Dikin)
