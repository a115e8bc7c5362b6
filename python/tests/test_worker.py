"""The worker: solving again, cones, and what it has to survive."""

import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import scipy.optimize

import dikin
import dikin.scipy
from dikin import _worker


def works(limit: float = 2) -> bool:
    return dikin.solve([-1], upper=limit).objective == pytest.approx(-limit)


def test_cones_starts_and_solving_again() -> None:
    problem = dict(
        A=[[0, 3, 4]], row_lower=10, row_upper=10, cones=[dikin.Cone("second-order", 0, 3, on_variables=True)]
    )
    cold, solver = dikin.solve([1, 0, 0], **problem), dikin.Solver(threads=1)
    assert cold.values == pytest.approx([2, 1.2, 1.6], abs=1e-4)
    assert solver.solve([1, 0, 0], **problem).iterations == cold.iterations
    assert solver.solve([1.01, 0, 0], **problem).iterations < cold.iterations
    for start in (cold, (cold.values, cold.duals, cold.reduced_costs)):
        assert dikin.solve([1, 0, 0], start=start, **problem).iterations < cold.iterations
    assert dikin.solve([1, 0, 0], **problem).iterations == cold.iterations
    with pytest.raises(dikin.Error, match="unknown Kind"):
        dikin.solve([1], cones=[dikin.Cone("round", 0, 1, on_variables=True)])


def test_the_commands_own_options() -> None:
    problem = dict(A=[[1, 1]], row_upper=4, lower=0)
    assert dikin.solve([-1, -2], method="long-step", report="r.html", **problem).json["method"] == "long-step"
    assert dikin.solve([-1, -2], basis="b.bas", **problem).json["variables"][1]["basis"] == "basic"
    assert "ENDATA" in Path("b.bas").read_text() and "<svg" in Path("r.html").read_text(encoding="utf-8")
    with pytest.raises(dikin.Error, match=r"^time_limit="):
        dikin.solve([1], time_limit="soon")


def test_killed_between_solves_and_during_one() -> None:
    assert works()
    _worker._idle[-1].process.kill()
    _worker._idle[-1].process.wait()
    assert works()
    victim = _worker._idle[-1].process

    def kills(x: np.ndarray) -> float:
        victim.kill()
        return float(x @ x)

    with pytest.raises(dikin.Error, match="ended during"):
        scipy.optimize.minimize(kills, [1.0], method=dikin.scipy.minimize)
    assert works() and victim.poll() is not None


def test_exception_in_a_callback() -> None:
    with pytest.raises(ZeroDivisionError):
        scipy.optimize.minimize(lambda _: 1 / 0, [1.0], method=dikin.scipy.minimize)
    assert works()


def test_eight_threads() -> None:
    together = threading.Barrier(8)
    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(lambda k: together.wait() >= 0 and all(works(k + j) for j in range(20)), range(8)))


FORKS = """
import os, dikin
solve = lambda: print(dikin.solve([1], lower=3).objective, dikin._worker._idle[-1].process.pid, flush=True)
solve()
if os.fork() == 0:
    solve()
    os._exit(0)
os.wait()
solve()
os._exit(0)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="looks for processes in /proc")
def test_fork_and_sudden_ends_leave_no_process() -> None:
    environment = {**os.environ, "PYTHONPATH": str(Path(dikin.__file__).parents[1])}
    words = subprocess.check_output([sys.executable, "-c", FORKS], env=environment, text=True).split()
    assert words[::2] == ["3.0"] * 3 and words[1] == words[5] != words[3]

    def runs(pid: str) -> bool:
        try:
            return "zombie" not in Path(f"/proc/{pid}/status").read_text()
        except OSError:
            return False

    for _ in range(100):
        if any(map(runs, words[1::2])):
            time.sleep(0.05)
    assert not any(map(runs, words[1::2]))


def test_an_independent_reader_gets_names_back_as_text() -> None:
    names = ["007", "1E5", "MAR1", "Köln", "=1+2", "a<b&c", "TRUE", "_x0041_"]
    columns = "".join(f" {name} cost 1 need 1\n" for name in names)
    Path("m.mps").write_text(f"ROWS\n N cost\n G need\nCOLUMNS\n{columns}RHS\n B need 2\nENDATA\n", encoding="utf-8")
    subprocess.run(["dikin", "solve", "-q", "m.mps", "--ranges", "-o", "m.xlsx"], check=True, capture_output=True)
    book = openpyxl.load_workbook("m.xlsx")
    assert book.sheetnames == ["Verdict", "Variables", "Constraints"]
    assert [(cell.value, cell.data_type) for cell in book["Variables"]["A"][1:-1]] == [(n, "s") for n in names[:-1]]
    assert dict(zip(*book["Constraints"].values, strict=False))["range_lower"] == 0
