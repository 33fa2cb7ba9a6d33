"""Simplex projections of a million entries, beside POT's."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from ot.utils import proj_simplex, projection_sparse_simplex

from benchmarks.rows import TableRow, beside_peer
from benchmarks.timing import best_times
from repro.projections import simplex, sparse_simplex

N, K = 10**6, 100


def measure() -> Iterator[TableRow]:
    rng = np.random.default_rng(0)
    gaussian, uniform = rng.standard_normal(N), rng.random(N)
    sparse = partial(sparse_simplex, k=K), partial(projection_sparse_simplex, max_nz=K)
    for problem, y, (ours, peer), target in (
        (f"Sparse simplex, n = 10⁶, k = {K}", gaussian, sparse, 30),
        ("Simplex, n = 10⁶, Gaussian", gaussian, (simplex, proj_simplex), 20),
        ("Simplex, n = 10⁶, uniform", uniform, (simplex, proj_simplex), 20),
    ):
        np.testing.assert_allclose(ours(y), np.ravel(peer(y)), atol=1e-12)
        ours_seconds, peer_seconds = best_times([partial(ours, y), partial(peer, y)], rounds=20)
        yield beside_peer(problem, "POT", ours_seconds, peer_seconds, target)
