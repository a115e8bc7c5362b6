"""dikin.solve, on files and on arrays."""

import json
import os
import pickle
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse as sp

import dikin

WORKSHOP = "Maximize\n 3 chairs + 2 desks\nSubject To\n wood: chairs + desks <= 4\nBounds\n chairs <= 1\nEnd\n"


def saved(text: str, name: str = "model.lp") -> Path:
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


def test_file() -> None:
    result = dikin.solve(saved(WORKSHOP, "-a name like a flag.lp"))
    assert (result.status, result.objective) == ("optimal", pytest.approx(9))
    assert dict(zip(result.variable_names, result.values, strict=True)) == pytest.approx({"chairs": 1, "desks": 3})
    assert (result.constraint_names, result.duals) == (["wood"], pytest.approx([2]))
    assert result.reduced_costs == pytest.approx([1, 0], abs=1e-7)
    assert pickle.loads(pickle.dumps(result)).values == result.values


def test_refusals_name_the_cause() -> None:
    with pytest.raises(dikin.Error, match=r"model.lp:4: "):
        dikin.solve(saved(WORKSHOP.replace("<= 4", "<= four")))
    with pytest.raises(dikin.Error, match=r"missing\.lp"):
        dikin.solve("missing.lp")
    with pytest.raises(dikin.Error, match='did you mean "tolerance"'):
        dikin.solve(saved(WORKSHOP), tolerence=1e-6)
    with pytest.raises(dikin.Error, match="was not found"):
        dikin.solve(saved(WORKSHOP), executable="./nothing")


def test_integers_need_relax() -> None:
    model = saved(WORKSHOP.replace("End", "Generals\n desks\nEnd"))
    with pytest.raises(dikin.Error, match="integer"):
        dikin.solve(model)
    assert dikin.solve(model, relax=True).objective == pytest.approx(9)


def test_log_is_printed_on_request(capfd: pytest.CaptureFixture[str]) -> None:
    dikin.solve(saved(WORKSHOP))
    assert capfd.readouterr() == ("", "")
    dikin.solve(saved(WORKSHOP), verbose=True)
    assert "Optimal" in capfd.readouterr().out


def random_problem(seed: int, rows: int = 30, columns: int = 120) -> dict[str, Any]:
    """Return a feasible, bounded problem with every kind of row and of bound."""
    random = np.random.default_rng(seed)
    a = sp.random_array((rows, columns), density=0.1, rng=random, format="csr")
    x, y, z = random.normal(size=columns), random.normal(size=rows), random.normal(size=columns)

    def around(centre: Any, dual: Any) -> tuple[Any, Any]:
        below, above = random.choice([0, 1, np.inf], (2, centre.size))
        return centre - np.where(dual > 0, 0, below), centre + np.where(dual < 0, 0, above)

    (row_lower, row_upper), (lower, upper) = around(a @ x, y), around(x, z)
    return dict(cost=a.T @ y + z, A=a, row_lower=row_lower, row_upper=row_upper, lower=lower, upper=upper)


@pytest.mark.parametrize("seed", range(5))
def test_arrays_agree_with_scipy(seed: int) -> None:
    p = random_problem(seed)
    cost = p.pop("cost")
    rows = scipy.optimize.LinearConstraint(p["A"], p["row_lower"], p["row_upper"])
    expected = scipy.optimize.milp(cost, constraints=rows, bounds=(p["lower"], p["upper"]))
    result = dikin.solve(-cost, offset=2.5, maximize=True, **p)
    assert (result.status, result.objective) == ("optimal", pytest.approx(2.5 - expected.fun))
    assert result.row_values == pytest.approx(p["A"] @ result.values)
    assert p["A"].T @ result.duals + result.reduced_costs == pytest.approx(-cost, abs=1e-6)
    assert result.variable_names == [f"x{j}" for j in range(cost.size)]


def test_quadratic() -> None:
    result = dikin.solve([-7, -8], Q=[[2, 1], [1 + 2e-16, 2]], A=[[1, 1]], row_upper=20)
    assert (result.objective, result.values) == (pytest.approx(-19), pytest.approx([2, 3]))


def test_numbers_travel_exactly() -> None:
    fixed = np.array([0.1, -1 / 3, 1e-300, 123456789.123456789])
    assert dikin.solve(np.zeros(4), lower=fixed, upper=fixed).values.tolist() == fixed.tolist()


def test_repeated_entries_are_summed_in_a_copy() -> None:
    a = sp.csc_array(([1.0, 3.0], [0, 0], [0, 2]), shape=(1, 1))
    assert dikin.solve([1], A=a, row_lower=8).values == pytest.approx([2])
    assert a.data.tolist() == [1, 3]


def test_other_verdicts() -> None:
    result = dikin.solve([1, 1], A=[[1, 1]], row_lower=5, lower=0, upper=2)
    assert result.status == "infeasible"
    assert result.ray is not None and result.ray[0] > 0
    assert sum(change["by"] for change in result.relaxations) == pytest.approx(1)
    result = dikin.solve([1, 0], A=[[1, 1]], row_upper=5)
    assert result.status == "unbounded"
    assert result.ray is not None and result.ray[0] < 0
    assert dikin.solve([1], lower=0, upper=-1).status == "infeasible"
    result = dikin.solve([1, 1], A=[[1, 1], [1, 0]], row_lower=[3, 0], row_upper=[2, 9])
    assert (result.status, result.duals.size) == ("infeasible", 2)
    assert {change["name"] for change in result.relaxations} == {"c0"}


def test_limits() -> None:
    random = np.random.default_rng(1)
    cost, p = -random.random(40), dict(A=random.random((20, 40)), row_upper=1, lower=0)
    assert dikin.solve(cost, iteration_limit=1, **p).status == "iteration_limit"
    assert dikin.solve(cost, time_limit=1e-9, **p).status == "time_limit"
    assert dikin.solve(cost, time_limit=np.inf, threads=1, **p).status == "optimal"


@pytest.mark.parametrize(
    ("cost", "arguments", "cause"),
    [
        ([1, np.nan], {}, "cost of variable 1 is nan"),
        ([[1, 2]], {}, "must be a vector"),
        ([1j, 2], {}, "complex"),
        (["one"], {}, "not an array of real numbers"),
        ([1, 2], dict(offset=np.inf), "offset is inf"),
        ([1, 2], dict(A=[[1, 2, 3]], row_upper=1), "2 columns"),
        ([1, 2], dict(A=[[1, 2], [3, np.inf]], row_upper=1), r"A\[1, 1\] is inf"),
        ([1, 2], dict(A=[[1, 2]]), "neither row_lower nor row_upper"),
        ([1, 2], dict(A=[[1, 2]], row_upper=[1, 2]), "1 rows"),
        ([1, 2], dict(lower=[0, np.nan]), "variable 1 has the bounds"),
        ([1, 2], dict(Q=[[1, 1], [0, 1]]), "not symmetric"),
        ([1, 2], dict(Q=[[1, 1]]), "square"),
        ([1, 2], dict(Q=[[1, 2], [2, 1]]), "convex"),
    ],
)
def test_bad_arrays(cost: Any, arguments: dict[str, Any], cause: str) -> None:
    with pytest.raises(dikin.Error, match=cause):
        dikin.solve(cost, **arguments)


SLOW_SOLVE = """
import json, dikin, numpy as np, scipy.sparse as sp
random = np.random.default_rng(1)
a = sp.random_array((5000, 20000), density=1e-3, rng=random)
try:
    dikin.solve(-random.random(20000), A=a, row_upper=1, lower=0, upper=1, threads=1, verbose=True)
except dikin.Interrupted as stop:
    print(json.dumps([stop.result.status, stop.result.values.size]))
"""


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
@pytest.mark.parametrize("sender", ["terminal", "notebook"])
def test_ctrl_c_gives_the_best_point(sender: str) -> None:
    environment = {**os.environ, "PYTHONPATH": str(Path(dikin.__file__).parents[1])}
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + SLOW_SOLVE
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, text=True, env=environment, start_new_session=True
    ) as python:
        assert python.stdout is not None
        assert any(line.split()[:1] == ["0"] for line in python.stdout), "the log has no starting point"
        (os.killpg if sender == "terminal" else os.kill)(python.pid, signal.SIGINT)
        assert json.loads(python.stdout.readlines()[-1]) == ["interrupted", 20000]


def test_huge_bound_in_arrays_is_finite() -> None:
    result = dikin.solve([-1.0], upper=[1e20])
    assert result.status == "optimal"
    assert result.objective == pytest.approx(-1e20)


def test_slightly_indefinite_optimum_is_only_local() -> None:
    result = dikin.solve([0.0, 0.0], Q=[[1, 1.00005], [1.00005, 1]], lower=[-1e4] * 2, upper=[1e4] * 2)
    assert result.status == "optimal"
    assert result.local
