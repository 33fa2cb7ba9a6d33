"""The dispersive projection, beside the linear program of Hegde, Duarte and Cevher in HiGHS."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from benchmarks.rows import TableRow, beside_peer
from benchmarks.timing import best_times
from repro._checks import Array
from repro.projections import dispersive

# n, k and the gap of Kyrillidis's Figures 3.9 and 3.11, and of a long signal
SIZES = ((500, 25, 15), (832, 13, 62), (10_000, 200, 20))
Projection = Callable[[Array], Array]


def measure() -> Iterator[TableRow]:
    rng = np.random.default_rng(0)
    for n, k, gap in SIZES:
        y, ours = rng.standard_normal(n), partial(dispersive, k=k, gap=gap)
        programs = list(_programs(n, k, gap))
        for program in programs:
            np.testing.assert_array_equal(program(y), ours(y))
        trials = best_times([partial(program, y) for program in programs], rounds=1)
        fastest = programs[np.argmin(trials)]
        times = best_times([partial(ours, y), partial(fastest, y)], rounds=10)
        problem = f"Dispersive, n = {n:,}, k = {k}, gap {gap}"
        yield beside_peer(problem, "HiGHS", times[0], times[1], 50)


def _programs(n: int, k: int, gap: int) -> Iterator[Projection]:
    """Every way to pose and solve the program. Its sparse constraints are built beforehand."""
    count = np.ones((1, n))
    windows = sparse.diags_array([1.0] * gap, offsets=range(gap), shape=(n - gap + 1, n))
    printed = {
        "A_ub": sparse.vstack([count, windows], "csc"),
        "b_ub": np.r_[k, [1] * (n - gap + 1)],
    }
    # The rows' differences, with slacks, make a flow along a path, which is far sparser.
    steps = sparse.eye_array(n - gap + 1) - sparse.eye_array(n - gap + 1, k=-1)
    rows = sparse.block_array([[count, None, [[1]]], [steps @ windows, steps, None]], format="csc")
    flow = {"A_eq": rows, "b_eq": np.r_[k, 1, np.zeros(n - gap)]}

    def project(y: Array, constraints: dict, size: int, method: str, presolve: bool) -> Array:
        costs = np.pad(-(y**2), (0, size - n))
        z = linprog(costs, **constraints, method=method, options={"presolve": presolve}).x
        return np.where(z[:n] > 0.5, y, 0)

    for constraints, size in ((printed, n), (flow, rows.shape[1])):
        for method in ("highs-ds", "highs-ipm"):
            for presolve in (True, False):
                settings: dict = {"constraints": constraints, "size": size, "method": method}
                yield partial(project, **settings, presolve=presolve)
