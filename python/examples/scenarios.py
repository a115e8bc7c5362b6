"""Spread 200 demand scenarios of a production plan over a Dask cluster, one thread to a solve.

python scenarios.py            on a local cluster
python scenarios.py SCHEDULER  on the cluster at that address, whose workers have dikin installed
"""

import sys

import numpy as np
import scipy.sparse as sp
from dask.distributed import Client

import dikin

PRODUCTS, WEEKS = 8, 26
HOURS_A_WEEK = 1000.0


def plan(scenario: int) -> tuple[float, float]:
    """Return the least cost of one scenario's demand, and the demand that is lost.

    The variables are what is made, what is stored and what is lost, each by product and week.
    """
    season = 1 - 0.4 * np.sin(2 * np.pi * np.arange(WEEKS) / WEEKS)
    demand = (100 * season * np.random.default_rng(scenario).lognormal(0, 0.25, (PRODUCTS, WEEKS))).ravel()
    hours = np.linspace(0.8, 1.6, PRODUCTS)
    each = sp.eye_array(demand.size)
    from_store = sp.kron(sp.eye_array(PRODUCTS), sp.eye_array(WEEKS, k=-1) - sp.eye_array(WEEKS))
    hours_used = sp.kron(hours[np.newaxis], sp.eye_array(WEEKS))
    result = dikin.solve(
        np.concatenate([np.repeat(10 * hours, WEEKS), np.full(demand.size, 0.5), np.full(demand.size, 40.0)]),
        A=sp.block_array([[each, from_store, each], [hours_used, None, None]]),
        row_lower=np.concatenate([demand, np.full(WEEKS, -np.inf)]),
        row_upper=np.concatenate([demand, np.full(WEEKS, HOURS_A_WEEK)]),
        lower=0,
        threads=1,  # the cluster runs a solve on each core
    )
    if result.status != "optimal":
        raise RuntimeError(f"scenario {scenario} ended as {result.status}")
    return result.objective, float(result.values[-demand.size :].sum())


def study(client: Client, scenarios: int = 200) -> np.ndarray:
    """Return a row for each scenario. Only its number and its two figures cross the network."""
    return np.array(client.gather(client.map(plan, range(scenarios))))


if __name__ == "__main__":
    with Client(sys.argv[1]) if len(sys.argv) > 1 else Client(dashboard_address=None) as client:
        cost, lost = study(client).T
    print(f"cost: mean {cost.mean():,.0f}, 95th percentile {np.percentile(cost, 95):,.0f}")
    print(f"demand is lost in {np.count_nonzero(lost > 0.5)} of {cost.size} scenarios")
