"""Times Clarabel on the control loop of BenchmarkControlLoop, in solver_test.go: bench/run --control.

Six masses on springs, four of them driven, over 20 steps. The variables are each step's inputs and then its states.
"""

import time

import clarabel
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

MASSES, DRIVEN, HORIZON, DT, SOLVES = 6, (0, 1, 4, 5), 20, 0.25, 1000
STATES, INPUTS = 2 * MASSES, len(DRIVEN)


def dynamics() -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return the matrices that give the next state from this one, and from the inputs."""
    one = np.eye(MASSES)
    springs = np.eye(MASSES, k=1) + np.eye(MASSES, k=-1) - 2 * one
    speed = np.hstack([DT * springs, (1 - 0.02 * DT) * one, DT * one[:, DRIVEN]])
    law = np.vstack([DT * speed + np.eye(MASSES, STATES + INPUTS), speed])
    return law[:, :STATES], law[:, STATES:]


def main() -> None:
    by_state, by_input = dynamics()
    own, previous = np.hstack([by_input, -np.eye(STATES)]), np.hstack([np.zeros((STATES, INPUTS)), by_state])
    equations = np.kron(np.eye(HORIZON), own) + np.kron(np.eye(HORIZON, k=-1), previous)
    m, n = equations.shape
    limits = np.tile([0.5] * INPUTS + [4.0] * STATES, HORIZON)
    q = sparse.csc_matrix(np.diag(np.tile([0.1] * INPUTS + [1.0] * STATES, HORIZON)))
    a = sparse.csc_matrix(np.vstack([equations, np.eye(n), -np.eye(n)]))
    b = np.concatenate([np.zeros(m), limits, limits])
    settings = clarabel.DefaultSettings()
    settings.verbose = settings.presolve_enable = False  # an update needs presolve off
    data = (q, np.zeros(n), a, b, [clarabel.ZeroConeT(m), clarabel.NonnegativeConeT(2 * n)], settings)

    solver, noise = clarabel.DefaultSolver(*data), np.random.default_rng(10)
    state, again, afresh = np.array([1, -1, 0.5, 0, 1, -0.5] + [0] * MASSES), 0.0, 0.0
    for _ in range(SOLVES):
        b[:STATES] = -by_state @ state
        solver.update(b=b)
        began = time.perf_counter()
        solution = solver.solve()
        again += time.perf_counter() - began
        afresh += clarabel.DefaultSolver(*data).solve().solve_time
        if str(solution.status) != "Solved":
            raise SystemExit(f"Clarabel ended with {solution.status}")
        state = np.array(solution.x[INPUTS : INPUTS + STATES])
        state[MASSES:] += 0.1 * noise.standard_normal(MASSES)
    print(f"Clarabel: {1e3 * again / SOLVES:.2f} ms after an update, {1e3 * afresh / SOLVES:.2f} ms afresh")


if __name__ == "__main__":
    main()
