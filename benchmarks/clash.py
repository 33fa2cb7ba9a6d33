"""CLASH on the noiseless panel of Kyrillidis's Figure 2.7, beside the plain NumPy version."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.plain_clash import Array, plain_clash
from benchmarks.rows import TableRow, beside_peer
from benchmarks.timing import best_times, threads
from repro.problems import Regression, gaussian_regression, random_support
from repro.solvers import clash

M, N, K, INSTANCES = 250, 800, 93, 20
SAME_ITERATE = 1e-5  # CLASH's own tolerance


def measure() -> Iterator[TableRow]:
    rng = np.random.default_rng(0)
    instances = [
        gaussian_regression(rng, M, N, random_support(rng, N, K)) for _ in range(INSTANCES)
    ]
    with threads(1):  # as in a sweep
        inner_tol = _loosest_inner_tolerance(instances)
        times = [
            best_times([partial(_ours, each), partial(_plain, each, inner_tol)], rounds=4)
            for each in instances
        ]
    ours, plain = np.mean(times, axis=0)
    yield beside_peer(f"CLASH, {M} × {N}, k = {K}", "NumPy with FISTA", ours, plain, 10)


def _loosest_inner_tolerance(instances: list[Regression]) -> float:
    """The plain version gets the cheapest sub-solves that still give the same iterates."""
    for tol in 10.0 ** -np.arange(5, 13):
        if all(_agree(_ours(each), _plain(each, tol)) for each in instances):
            return tol
    raise RuntimeError("the two versions of CLASH do not have the same iterates")


def _agree(ours: list[Array], plain: list[Array]) -> bool:
    return (
        len(ours) == len(plain)
        and np.linalg.norm(np.subtract(ours, plain), axis=1).max() < SAME_ITERATE
    )


def _ours(instance: Regression) -> list[Array]:
    iterates: list[Array] = []

    def keep(x: Array) -> dict[str, float]:
        iterates.append(x)
        return {}

    clash(instance.A, instance.y, K, np.abs(instance.x).sum(), monitor=keep)
    return iterates


def _plain(instance: Regression, inner_tol: float) -> list[Array]:
    return list(plain_clash(instance.A, instance.y, K, np.abs(instance.x).sum(), inner_tol))
