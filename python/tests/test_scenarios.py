"""The Dask example, on a local cluster."""

import pytest
import scenarios
from dask.distributed import Client


def test_cluster_gives_what_one_process_does() -> None:
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        results = scenarios.study(client)
    assert results.shape == (200, 2)
    assert len(set(results[:, 0])) == 200
    for scenario in (0, 77, 199):
        assert results[scenario] == pytest.approx(scenarios.plan(scenario))
