"""A program written for version 0.1.0 keeps working."""

import inspect
from pathlib import Path

import pytest

import dikin
import dikin.cvxpy
import dikin.linopy
import dikin.pulp

SAVED = Path(__file__).resolve().parents[2] / "testdata/release-0.1.0/saved"


def test_names_remain():
    assert {"Error", "Interrupted", "Result", "Status", "solve"} <= set(dikin.__all__)
    assert dikin.cvxpy.DIKIN().name() == "DIKIN"
    assert list(inspect.signature(dikin.linopy.solve).parameters)[:2] == ["model", "relax"]
    pulp = "mip msg timeLimit path keepFiles logPath options vertex"
    assert list(inspect.signature(dikin.pulp.DIKIN).parameters)[:8] == pulp.split()


def test_arguments_and_fields_remain():
    bounds = {"row_lower": 0, "row_upper": 4, "lower": 0, "upper": 3}
    result = dikin.solve([3, 2], A=[[1, 1]], Q=[[0, 0], [0, -2]], offset=1, maximize=True, time_limit=10, **bounds)
    assert result.objective == pytest.approx(11)
    fields = "status objective iterations values reduced_costs row_values duals ray"
    fields += " variable_names constraint_names relaxations warnings json"
    assert list(vars(result))[:13] == fields.split()


def test_a_saved_result_is_a_start():
    assert dikin.solve(SAVED / "plan.mps", start=SAVED / "optimal.json").status == "optimal"
