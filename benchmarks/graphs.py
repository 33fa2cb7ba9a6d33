"""The graphical Lasso beside skglm and scikit-learn."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from skglm.covariance import GraphicalLasso
from sklearn import covariance

from benchmarks.rows import Finding, TableRow, absent, beside_peer
from benchmarks.timing import best_times
from repro._checks import Array
from repro.data import data_folders
from repro.data._r_files import gene_correlations
from repro.problems import gaussian_samples, random_definite
from repro.solvers import graphical_lasso

GAP, TARGET = 1e-6, 5


def correlations(p: int, samples: int, share: float) -> Array:
    rng = np.random.default_rng(0)
    return np.corrcoef(
        gaussian_samples(rng, np.linalg.inv(random_definite(rng, p, share)), samples).T
    )


def measure() -> Iterator[Finding]:
    with warnings.catch_warnings(action="ignore"):  # of sweeps that end before their own tolerance
        yield from _compare("p = 500, ρ = 0.2", correlations(500, 250, 0.01), 0.2)
        if data := gene_correlations("Estrogen", data_folders()):
            yield from _compare("Estrogen, ρ = 0.5", data[0], 0.5)
        else:
            yield absent("Estrogen", "gene_expression")


def _compare(name: str, S: Array, rho: float) -> Iterator[TableRow]:
    """A peer gets just the sweeps that bring it within the gap, and need not certify that.

    Neither penalises the diagonal, which comes to the same as adding ρ to it.
    """
    shifted, optimum = S + rho * np.eye(len(S)), graphical_lasso(S, rho).history["objective"][-1]

    def skglm(inner: float, sweeps: int) -> Array:
        weights = 1 - np.eye(len(S))
        model = GraphicalLasso(rho, weights, "dual", max_iter=sweeps, tol=0, inner_tol=inner)
        return model.fit(shifted, mode="precomputed").precision_

    def sklearn(inner: float, sweeps: int) -> Array:
        return covariance.graphical_lasso(shifted, rho, tol=1e-15, enet_tol=inner, max_iter=sweeps)[
            1
        ]

    def accurate(x: Array) -> bool:
        return np.vdot(S, x) + rho * np.abs(x).sum() - np.linalg.slogdet(x)[1] <= optimum + GAP

    def quickest(peer: Callable[[float, int], Array]) -> Callable[[], Array]:
        for sweeps in (2, 3, 4, 5, 6, 8, 10, 15):
            if accurate(peer(1e-8, sweeps)):
                inner = next(tol for tol in (1e-4, 1e-6, 1e-8) if accurate(peer(tol, sweeps)))
                return partial(peer, inner, sweeps)
        raise RuntimeError(f"{name}: {peer.__name__} does not reach the accuracy")

    peers = {"skglm": quickest(skglm), "scikit-learn": quickest(sklearn)}
    ours, *times = best_times(
        [partial(graphical_lasso, S, rho, tol=GAP), *peers.values()], rounds=2
    )
    for peer, seconds in zip(peers, times, strict=True):
        yield beside_peer(f"Graphical Lasso, {name}", peer, ours, seconds, TARGET)
