"""linopy models and a PyPSA network, beside HiGHS."""

import linopy
import numpy as np
import pandas as pd
import pypsa
import pytest
import xarray as xr

import dikin.linopy

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")

HOURS = 168


def network() -> pypsa.Network:
    """Three towns over a week, in which wind, sun, gas, a battery and the lines may all be built."""
    random, hour = np.random.default_rng(7), np.arange(HOURS)
    daylight = np.clip(np.sin(2 * np.pi * (hour - 6) / 24), 0, None)
    n = pypsa.Network()
    n.set_snapshots(pd.date_range("2030-06-03", periods=HOURS, freq="h"))
    n.snapshot_weightings["objective"] = 8760 / HOURS
    n.add("Carrier", "AC")
    towns = ["coast", "city", "plain"]
    for k, town in enumerate(towns):
        n.add("Bus", town)
        n.add("Load", town, bus=town, p_set=(60 + 90 * (k == 1)) * (1 + 0.3 * daylight + 0.1 * random.random(HOURS)))
        n.add("Generator", f"old {town}", bus=town, p_nom=25, marginal_cost=30 + 7 * k + random.random(HOURS))
    for k, town in enumerate(towns):
        n.add(
            "Line", town, bus0=town, bus1=towns[k - 1], x=0.1 + k / 20, r=0.01, s_nom_extendable=True, capital_cost=9e3
        )
    new = dict(p_nom_extendable=True)
    wind = np.clip(0.45 + 0.4 * np.sin(hour / 13) + 0.1 * random.normal(size=HOURS), 0, 1)
    n.add("Generator", "wind", bus="coast", p_max_pu=wind, capital_cost=1.3e5, marginal_cost=0.2, **new)
    n.add("Generator", "sun", bus="plain", p_max_pu=daylight * random.uniform(0.6, 1, HOURS), capital_cost=5e4, **new)
    n.add("Generator", "gas", bus="city", capital_cost=4.5e4, marginal_cost=90 + 5 * random.random(HOURS), **new)
    battery = dict(max_hours=6, efficiency_store=0.95, efficiency_dispatch=0.95, standing_loss=1e-3)
    n.add("StorageUnit", "battery", bus="city", capital_cost=6e4, cyclic_state_of_charge=True, **battery, **new)
    return n


def prices_by_highs(more_load: np.ndarray) -> tuple[float, np.ndarray]:
    n = network()
    n.loads_t.p_set += more_load
    assert n.optimize(solver_name="highs", log_to_console=False) == ("ok", "optimal")
    return n.objective, n.buses_t.marginal_price.to_numpy()


def test_pypsa_gets_the_cost_and_prices_of_highs() -> None:
    with pd.option_context("future.infer_string", False):
        n = network()
        assert dikin.linopy.solve(n.optimize.create_model()) == ("ok", "optimal")
        n.optimize.assign_solution()
        n.optimize.assign_duals()
        n.optimize.post_processing()
        cost, prices = prices_by_highs(np.zeros((HOURS, 3)))
        # A price that is not unique jumps between a little more load and a little less.
        nudge = np.random.default_rng(1).uniform(-1e-4, 1e-4, (HOURS, 3))
        unique = np.isclose(prices_by_highs(nudge)[1], prices_by_highs(-nudge)[1], rtol=0, atol=1e-6)
    assert n.objective == pytest.approx(cost, rel=1e-7)
    assert n.storage_units.p_nom_opt["battery"] > 1 and n.generators.p_nom_opt["wind"] > 1
    assert unique.mean() > 0.9
    assert n.buses_t.marginal_price.to_numpy()[unique] == pytest.approx(prices[unique], abs=1e-3)


def masked_model(sense: str) -> linopy.Model:
    m, site = linopy.Model(), pd.RangeIndex(4, name="site")
    is_open = xr.DataArray([True, False, True, True], [site])
    x = m.add_variables(0, 10, coords=[site], name="x", mask=is_open)
    y = m.add_variables(name="y")
    m.add_constraints(x - y >= xr.DataArray([1, 2, 3, -9], [site]), name="floor", mask=is_open)
    m.add_constraints(1 * y == 2, name="fixed")
    m.add_objective(
        (1 if sense == "min" else -1) * ((x * x).sum() + x.sum() + x.isel(site=0) * y + 3 * y * y), sense=sense
    )
    return m


@pytest.mark.parametrize("sense", ["min", "max"])
def test_masked_quadratic_model(sense: str) -> None:
    m, sign = masked_model(sense), 1 if sense == "min" else -1
    assert dikin.linopy.solve(m) == ("ok", "optimal")
    assert m.objective.value == pytest.approx(sign * 60)
    assert m.variables["x"].solution.values == pytest.approx([3, np.nan, 5, 0], abs=1e-6, nan_ok=True)
    assert sign * m.constraints["floor"].dual.values == pytest.approx([9, np.nan, 11, 0], abs=1e-6, nan_ok=True)


def test_only_an_optimum_is_ok() -> None:
    m = masked_model("min")
    assert dikin.linopy.solve(m, time_limit=1e-9) == ("aborted", "time_limit")
    m.add_constraints(m.variables["x"].sum() <= 1)
    assert dikin.linopy.solve(m) == ("warning", "infeasible")


def test_integers_are_refused_or_relaxed() -> None:
    m = linopy.Model()
    built = m.add_variables(binary=True, name="built")
    m.add_constraints(2 * built <= 1)
    m.add_objective(-1 * built)
    with pytest.raises(ValueError, match="integer"):
        dikin.linopy.solve(m)
    dikin.linopy.solve(m, relax=True)
    assert built.solution.item() == pytest.approx(0.5)


@pytest.mark.parametrize("method", ["__call__", "optimize_with_rolling_horizon", "optimize_security_constrained"])
def test_pypsa_by_name(method: str) -> None:
    dikin.linopy.register()
    costs = []
    with pd.option_context("future.infer_string", False):
        for name in ("dikin", "highs"):
            n = network()
            n.set_snapshots(n.snapshots[:24])
            window = {"horizon": 8} if "rolling" in method else {}
            getattr(n.optimize, method)(solver_name=name, **window)
            costs.append([n.objective, n.statistics.opex().sum()])
    assert costs[0] == pytest.approx(costs[1], rel=1e-5)


def test_an_infeasible_network_names_its_cap() -> None:
    dikin.linopy.register()
    with pd.option_context("future.infer_string", False):
        n = pypsa.Network()
        n.set_snapshots(range(30))
        n.add("Carrier", "coal", co2_emissions=3)
        n.add("Bus", "town")
        n.add("Load", "town", bus="town", p_set=50)
        n.add("Generator", "plant", bus="town", carrier="coal", p_nom=100, p_min_pu=0.4, marginal_cost=20)
        n.add("Generator", "wind", bus="town", p_nom=100)
        n.add("GlobalConstraint", "co2", carrier_attribute="co2_emissions", sense="<=", constant=1000)
        assert n.optimize(solver_name="dikin") == ("warning", "infeasible")
        result = n.model.solver_model
        assert result.relaxations[0]["name"].endswith(",plant]")
        n.optimize(solver_name="dikin", solver_options={"repair": "Global*"})
        for (change,) in (result.json["lone_repairs"], n.model.solver_model.relaxations):
            assert (change["name"], change["by"]) == ("GlobalConstraint-co2", pytest.approx(2600))
