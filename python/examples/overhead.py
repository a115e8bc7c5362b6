"""Measure what the way from arrays to the solver and back adds to a solve with a million nonzeros."""

import time

import numpy as np
import scipy.sparse as sp

import dikin

NONZEROS = 1_000_000


def measure(per_column: int) -> None:
    """Solve a packing problem whose columns each use a run of neighbouring rows."""
    random = np.random.default_rng(1)
    columns = NONZEROS // per_column
    rows = columns // 5
    first = np.arange(columns) * (rows - per_column) // columns
    indices = (first[:, np.newaxis] + np.arange(per_column)).ravel()
    a = sp.csc_array(
        (random.uniform(1, 2, indices.size), indices, np.arange(columns + 1) * per_column), (rows, columns)
    )
    cost, capacity = random.uniform(1, 2, columns), random.uniform(1, 2, rows)
    began = time.perf_counter()
    result = dikin.solve(cost, A=a, row_upper=capacity, lower=0, maximize=True)
    wall, seconds = time.perf_counter() - began, result.json["seconds"]
    print(
        f"{rows} rows, {columns} columns: {result.status} in {seconds['solve']:.2f} s; "
        f"the way adds {wall - seconds['solve']:.2f} s, of which the command's reading is {seconds['read']:.2f} s"
    )


if __name__ == "__main__":
    for per_column in (50, 10, 5, 2):
        measure(per_column)
