"""The wheel, installed in an empty environment outside the checkout."""

import importlib.util
import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

PULP = """
import importlib.util, sys, pulp, dikin.pulp
assert dikin.__file__.startswith(sys.prefix) and importlib.util.find_spec("numpy") is None
problem = pulp.LpProblem("p", pulp.LpMaximize)
x, y = problem.add_variable("x", 0, 1), problem.add_variable("y", 0)
problem += 3 * x + 2 * y
problem += x + y <= 4
problem.solve(dikin.pulp.DIKIN(msg=False))
print(pulp.value(problem.objective))
"""

PYOMO = """
import pyomo.environ as pyo
m = pyo.ConcreteModel()
m.x, m.y = pyo.Var(bounds=(0, 1)), pyo.Var(bounds=(0, None))
m.profit = pyo.Objective(expr=3 * m.x + 2 * m.y, sense=pyo.maximize)
m.wood = pyo.Constraint(expr=m.x + m.y <= 4)
pyo.assert_optimal_termination(pyo.SolverFactory("asl:dikin").solve(m))
print(pyo.value(m.profit))
"""


@pytest.mark.skipif(os.name == "nt", reason="knows the layout of a POSIX environment")
def test_wheel_solves_for_pulp_and_pyomo(tmp_path: Path) -> None:
    script = Path(__file__).resolve().parents[1] / "build_wheels.py"
    built = subprocess.check_output([sys.executable, script, "--platform=host", f"--output={tmp_path}"], text=True)
    venv.create(tmp_path / "env", symlinks=True)
    python = tmp_path / "env/bin/python"
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "--quiet", "--no-index", built.strip()]
    subprocess.run(pip, check=True, env={"PATH": os.defpath})
    # The two clients are linked in, and nothing else: the test needs no network.
    (packages,) = tmp_path.glob("env/lib/python*/site-packages")
    for client in ("pulp", "pyomo"):
        spec = importlib.util.find_spec(client)
        assert spec is not None and spec.origin is not None
        (packages / client).symlink_to(Path(spec.origin).parent)

    def run(program: str, path: str) -> float:
        return float(subprocess.check_output([python, "-c", program], env={"PATH": path}, text=True))

    assert b"gonum" in next(packages.glob("dikin-*/licenses/THIRD-PARTY-LICENSES")).read_bytes()
    subprocess.run([*pip, "--target", tmp_path / "target"], check=True, env={"PATH": os.defpath})
    found = "import dikin; print(dikin.__version__, dikin._command.find())"
    words = subprocess.check_output([python, "-c", found], cwd=tmp_path / "target", env={}, text=True).split()
    assert words[0] in built and words[1].endswith("target/bin/dikin")
    assert run(PULP, "") == pytest.approx(9)  # the package finds its own command
    assert run(PYOMO, str(python.parent)) == pytest.approx(9)
