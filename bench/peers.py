"""Solves one file with one peer, and prints the outcome as JSON: peers.py PEER FILE SECONDS THREADS.

Each solve has a process of its own, so that a crash or a hang costs one cell of the table.
A time includes the solver's own set-up, but not the reading of the file.
"""

import json
import re
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import clarabel
import highspy
import numpy as np
from scipy import sparse

Outcome = dict[str, str | float]


def continuous(path: Path) -> highspy.Highs:
    """Return HiGHS holding the relaxation of the model in an MPS file."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        raise ValueError(f"HiGHS cannot read {path}")
    count = highs.getNumCol()
    highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.zeros(count, dtype=np.uint8))
    return highs


def with_highs(path: Path, limit: float, threads: int, crossover: str) -> Outcome:
    highs = continuous(path)
    for option in [("solver", "ipx"), ("run_crossover", crossover), ("time_limit", limit), ("threads", threads)]:
        if highs.setOptionValue(*option) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {option}")
    began = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - began
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    # An interior answer is often "unknown" to HiGHS; it counts if its objective is right.
    return {
        "status": "optimal" if status == "unknown" else status,
        "objective": highs.getInfo().objective_function_value,
        "seconds": seconds,
    }


def compressed(matrix: highspy.HighsSparseMatrix | highspy.HighsHessian, rows: int, columns: int) -> sparse.csc_matrix:
    if not len(matrix.value_):
        return sparse.csc_matrix((rows, columns))
    return sparse.csc_matrix((matrix.value_, matrix.index_, matrix.start_), shape=(rows, columns))


def with_clarabel(path: Path, limit: float, threads: int) -> Outcome:
    """Clarabel takes Ax + s = b with s in a cone: first the equations, then each finite side."""
    model = continuous(path).getModel()
    lp, n = model.lp_, model.lp_.num_col_
    sign = -1 if lp.sense_ == highspy.ObjSense.kMaximize else 1
    stacked = sparse.vstack([compressed(lp.a_matrix_, lp.num_row_, n), sparse.identity(n)]).tocsr()
    low, high = np.concatenate([lp.row_lower_, lp.col_lower_]), np.concatenate([lp.row_upper_, lp.col_upper_])
    fixed, capped, floored = low == high, (low != high) & (high < np.inf), (low != high) & (low > -np.inf)
    a = sparse.vstack([stacked[fixed], stacked[capped], -stacked[floored]]).tocsc()
    b = np.concatenate([high[fixed], high[capped], -low[floored]])
    equations = int(fixed.sum())
    cones = [clarabel.ZeroConeT(equations), clarabel.NonnegativeConeT(len(b) - equations)]
    upper_triangle = (sign * compressed(model.hessian_, n, n)).T.tocsc()

    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.time_limit = limit
    settings.max_threads = threads
    found = clarabel.DefaultSolver(upper_triangle, sign * np.array(lp.col_cost_), a, b, cones, settings).solve()
    status = str(found.status)
    for ending, verdict in [("Solved", "optimal"), ("PrimalInfeasible", "infeasible"), ("DualInfeasible", "unbounded")]:
        if status.endswith(ending):  # "AlmostSolved" too
            status = verdict
    return {"status": status, "objective": lp.offset_ + sign * found.obj_val, "seconds": found.solve_time}


def with_ipopt(path: Path, limit: float, _threads: int) -> Outcome:
    command = ["ipopt", path.name, "print_level=3", f"max_wall_time={limit}"]
    log = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, check=False).stdout

    def last_word(start: str) -> float:
        line = re.search(rf"^{start}.*", log, re.MULTILINE)
        if line is None:
            raise ValueError(f"Ipopt printed no {start!r}")
        return float(line[0].split()[-1])

    verdicts = {
        "Optimal Solution Found": "optimal",
        "Solved To Acceptable Level": "optimal",
        "local infeasibility": "infeasible",
        "Iterates diverging": "unbounded",
    }
    status = next((verdict for words, verdict in verdicts.items() if words in log), "failed")
    objective = last_word(r"Objective\.\.")
    return {
        "status": status,
        "objective": -objective if maximises(path) else objective,
        "seconds": last_word("Total seconds"),
    }


def maximises(path: Path) -> bool:
    """Ipopt logs the negative of an objective that is maximised."""
    summary = subprocess.run(["dikin", "inspect", str(path), "--json"], capture_output=True, check=True).stdout
    return bool(json.loads(summary)["maximize"])


SOLVERS = {
    "ipx": partial(with_highs, crossover="off"),
    "crossover": partial(with_highs, crossover="on"),
    "clarabel": with_clarabel,
    "ipopt": with_ipopt,
}

if __name__ == "__main__":
    peer, file, seconds, cores = sys.argv[1:]
    print(json.dumps(SOLVERS[peer](Path(file), float(seconds), int(cores))))
