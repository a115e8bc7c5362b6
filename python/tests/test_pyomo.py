"""The real Pyomo drives `dikin` from the PATH, and gets what Ipopt gives."""

import re
from collections.abc import Callable

import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError
from pyomo.contrib.solver.common.factory import SolverFactory

import dikin.pyomo

Status = pyo.TerminationCondition
Builder = Callable[[], pyo.ConcreteModel]


def linear() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(4), bounds=(0, 3))
    m.labour = pyo.Constraint(expr=m.x[0] + m.x[1] + m.x[2] + 2 * m.x[3] <= 6)
    m.mix = pyo.Constraint(expr=(0.5, m.x[2] - m.x[1] + 1, 10))
    m.profit = pyo.Objective(expr=5 * m.x[0] + 3 * m.x[1] + m.x[2] + m.x[3] + 7, sense=pyo.maximize)
    return m


def quadratic() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3), bounds=(0, None))
    m.budget = pyo.Constraint(expr=sum(m.x.values()) == 1)
    m.floor = pyo.Constraint(expr=m.x[1] >= 0.6)
    m.risk = pyo.Objective(expr=(m.x[0] - 2) ** 2 + m.x[0] * m.x[1] + 2 * m.x[1] ** 2 + (m.x[2] + 1) ** 2)
    return m


def nonlinear() -> pyo.ConcreteModel:
    """Problem 71 of Hock and Schittkowski (1981), with a named expression."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(4), bounds=(1, 5), initialize={0: 1, 1: 5, 2: 5, 3: 1})
    m.ends = pyo.Expression(expr=m.x[0] * m.x[3])
    m.product = pyo.Constraint(expr=m.ends * m.x[1] * m.x[2] >= 25)
    m.sphere = pyo.Constraint(expr=sum(x**2 for x in m.x.values()) == 40)
    m.cost = pyo.Objective(expr=m.ends * (m.x[0] + m.x[1] + m.x[2]) + m.x[2])
    return m


def nonlinear_maximum() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3), bounds=(0.1, 1.2), initialize=0.5)
    m.ball = pyo.Constraint(expr=sum(pyo.exp(x) for x in m.x.values()) <= 6.5)
    m.gain = pyo.Objective(expr=9 * pyo.log(m.x[0]) + pyo.sqrt(m.x[1]) - m.x[2], sense=pyo.maximize)
    return m


def nonconvex_quadratic() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(2), bounds=(0, None), initialize=1)
    m.fence = pyo.Constraint(expr=m.x[0] + 2 * m.x[1] <= 8)
    m.area = pyo.Objective(expr=m.x[0] * m.x[1], sense=pyo.maximize)
    return m


def infeasible_linear() -> pyo.ConcreteModel:
    m = linear()
    m.orders = pyo.Constraint(expr=m.x[0] + m.x[1] + m.x[2] >= 8)
    return m


def infeasible_nonlinear() -> pyo.ConcreteModel:
    m = nonlinear_maximum()
    m.orders = pyo.Constraint(expr=sum(m.x.values()) >= 3)
    return m


def solve(m: pyo.ConcreteModel, solver: str = "asl:dikin", **options: float) -> pyo.TerminationCondition:
    for name in ("dual", "rc", "ipopt_zL_out", "ipopt_zU_out"):
        m.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    return pyo.SolverFactory(solver).solve(m, options=options).solver.termination_condition


def numbers(m: pyo.ConcreteModel) -> list[float]:
    """Return the values and the duals."""
    return [x.value for x in m.x.values()] + [m.dual[row] for row in m.component_data_objects(pyo.Constraint)]


def test_pyomo_finds_the_solver_and_its_version() -> None:
    solver = pyo.SolverFactory("asl:dikin")
    assert solver.available()
    assert solver.version() is not None


@pytest.mark.parametrize("build", [linear, quadratic, nonlinear, nonlinear_maximum, nonconvex_quadratic])
def test_values_and_duals_are_ipopts(build: Builder) -> None:
    ours, theirs = build(), build()
    assert solve(ours) == solve(theirs, "ipopt") == Status.optimal
    assert numbers(ours) == pytest.approx(numbers(theirs), abs=1e-5)
    costs = [theirs.ipopt_zL_out.get(x, 0) + theirs.ipopt_zU_out.get(x, 0) for x in theirs.x.values()]
    assert [ours.rc[x] for x in ours.x.values()] == pytest.approx(costs, abs=1e-5)


@pytest.mark.parametrize("build", [infeasible_linear, infeasible_nonlinear])
def test_infeasible_as_for_ipopt(build: Builder) -> None:
    assert solve(build()) == solve(build(), "ipopt") == Status.infeasible


def test_the_message_names_the_constraint_to_relax() -> None:
    results = pyo.SolverFactory("asl:dikin").solve(infeasible_linear(), symbolic_solver_labels=True)
    assert any(f'constraint "{name}" by 2' in results.solver.message for name in ("labour", "orders"))


def test_unbounded() -> None:
    m = linear()
    m.labour.deactivate()
    m.x[0].setub(None)
    assert solve(m) == Status.unbounded


@pytest.mark.parametrize("build", [quadratic, nonlinear])
def test_an_iteration_limit_stops_both(build: Builder) -> None:
    assert solve(build(), max_iter=1) == solve(build(), "ipopt", max_iter=1) == Status.maxIterations


def test_a_looser_tolerance_ends_sooner() -> None:
    def iterations(tolerance: float) -> int:
        results = pyo.SolverFactory("asl:dikin").solve(nonlinear(), options={"tol": tolerance})
        return int(results.solver.message.split()[-2])

    assert iterations(1e-2) < iterations(1e-10)


def test_an_unknown_option_is_refused(caplog: pytest.LogCaptureFixture) -> None:
    with pytest.raises(ApplicationError):
        solve(linear(), tolerence=1e-6)
    assert 'there is no option "tolerence"' in caplog.text


def test_integers_are_refused_unless_relaxed() -> None:
    def with_integer() -> pyo.ConcreteModel:
        m = linear()
        m.x[1].domain = pyo.Integers
        return m

    with pytest.raises(ApplicationError):
        solve(with_integer())
    relaxed = with_integer()
    assert solve(relaxed, relax=1) == Status.optimal
    assert relaxed.x[1].value == pytest.approx(1.75)


def reactor() -> pyo.ConcreteModel:
    """Return a model in mixed units, with the suffixes of a script that was written for Ipopt."""
    m = nonlinear()
    m.pressure = pyo.Var(bounds=(1e4, 1e7), initialize=2e5)
    m.gas = pyo.Constraint(expr=m.pressure * m.x[0] == 1e5 * m.x[1])
    m.scaling_factor = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    m.scaling_factor[m.pressure] = m.scaling_factor[m.gas] = 1e-5
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    for side in "LU":
        m.add_component(f"ipopt_z{side}_out", pyo.Suffix(direction=pyo.Suffix.IMPORT))
        m.add_component(f"ipopt_z{side}_in", pyo.Suffix(direction=pyo.Suffix.EXPORT))
    return m


def script_for_ipopt(name: str, capsys: pytest.CaptureFixture[str]) -> tuple[list[float], list[int]]:
    m, solver, iterations = reactor(), pyo.SolverFactory(name), []
    solver.options.update(dict(dict(tol=1e-9, max_iter=200, max_cpu_time=30, print_level=5, linear_solver="mumps")))
    solver.options.update(dict(acceptable_tol=1e-6, bound_push=1e-3, mu_strategy="adaptive", halt_on_ampl_error="yes"))
    solver.options.update(dict(nlp_scaling_method="user-scaling", hessian_approximation="exact"))
    for _ in ("cold", "warm"):
        pyo.assert_optimal_termination(solver.solve(m, tee=True))
        iterations.append(len(re.findall(r"^ +\d+r? ", capsys.readouterr().out, re.MULTILINE)))
        m.ipopt_zL_in.update(m.ipopt_zL_out)
        m.ipopt_zU_in.update(m.ipopt_zU_out)
        solver.options.update(dict(warm_start_init_point="yes", mu_init=1e-6))
        solver.options.update(dict(warm_start_bound_push=1e-6, warm_start_mult_bound_push=1e-6))
    return [*numbers(m), m.ipopt_zL_out[m.x[0]]], iterations


def test_a_script_for_ipopt_needs_only_the_name_changed(capsys: pytest.CaptureFixture[str]) -> None:
    ours, (cold, warm) = script_for_ipopt("dikin", capsys)
    assert ours == pytest.approx(script_for_ipopt("ipopt", capsys)[0], abs=1e-5)
    assert warm < cold


def test_the_newer_interface() -> None:
    ours, theirs = nonlinear(), nonlinear()
    results = SolverFactory("dikin").solve(ours, solver_options={"max_iter": 50, "linear_solver": "mumps"})
    SolverFactory("ipopt").solve(theirs)
    assert isinstance(SolverFactory("dikin"), dikin.pyomo.Dikin)
    assert results.solver_name == "dikin"
    assert [x.value for x in ours.x.values()] == pytest.approx([x.value for x in theirs.x.values()], abs=1e-5)
    assert results.solution_loader.get_reduced_costs()[ours.x[0]] == pytest.approx(1.0879, abs=1e-3)
