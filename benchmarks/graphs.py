"""The graphical Lasso beside glassoFast, skglm and scikit-learn."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.sparse.csgraph import connected_components
from skglm.covariance import GraphicalLasso
from sklearn import covariance

from benchmarks.rows import UNTUNED_SEED, Finding, TableRow, absent, beside_peer
from benchmarks.scores import graph_bound, graph_objective
from benchmarks.timing import best_times, threads
from benchmarks.worker import Worker
from repro._checks import Array
from repro.data import data_folders
from repro.data._r_files import gene_correlations
from repro.problems import gaussian_samples, random_definite
from repro.solvers import graphical_lasso

GAP, PENALTIES, LEUKEMIA_GENES = 1e-6, (0.5, 0.3, 0.1), 600
R_TARGET, PYTHON_TARGET = 3, 5

_BY_COMPONENTS = """
    X <- diag(1 / (diag(S) + rho));
    for (members in components)
      X[members, members] <- glassoFast::glassoFast(S[members, members], rho, thr = {})$wi
"""


def correlations(seed: int, p: int, samples: int, share: float) -> Array:
    rng = np.random.default_rng(seed)
    return np.corrcoef(
        gaussian_samples(rng, np.linalg.inv(random_definite(rng, p, share)), samples).T
    )


def measure() -> Iterator[Finding]:
    with threads(1):
        yield from _beside_python("p = 500, ρ = 0.2", correlations(0, 500, 250, 0.01), 0.2)
        second = correlations(UNTUNED_SEED, 400, 300, 0.01)
        yield from _beside_python("p = 400, ρ = 0.2", second, 0.2)
        with Worker("glassoFast") as worker:
            for name in ("Estrogen", "Leukemia"):
                if (data := gene_correlations(name, data_folders())) is None:
                    yield absent(name, "gene_expression")
                    continue
                S = data[0]
                if name == "Leukemia":
                    genes = np.random.default_rng(UNTUNED_SEED).permutation(len(S))[:LEUKEMIA_GENES]
                    S, name = S[np.ix_(genes, genes)], f"{LEUKEMIA_GENES} genes of Leukemia"
                for rho in PENALTIES:
                    yield _beside_glassofast(worker, f"{name}, ρ = {rho}", S, rho)


def _accuracy_test(S: Array, rho: float) -> Callable[[Array], bool]:
    bound = graph_bound(S, rho, graphical_lasso(S, rho).x)

    def is_accurate(x: Array) -> bool:
        return graph_objective(S, rho, x) <= bound + GAP

    if not is_accurate(graphical_lasso(S, rho, tol=GAP).x):
        raise RuntimeError("graphical_lasso does not reach the accuracy")
    return is_accurate


def _beside_glassofast(worker: Worker, name: str, S: Array, rho: float) -> TableRow:
    """It is told the connected components, outside its time, and gets its loosest threshold."""
    is_accurate = _accuracy_test(S, rho)
    worker.put(S=S, rho=rho, labels=connected_components(np.abs(S) > rho)[1])
    worker.run("components <- Filter(function(m) length(m) > 1, split(seq_along(labels), labels))")

    def peer(step: int) -> Callable[[], object]:
        return partial(worker.run, _BY_COMPONENTS.format(10 ** (-step / 8)))

    failing, passing = 16, 48  # thresholds of 1e-2 and 1e-6, in steps of less than a sweep
    while passing - failing > 1:
        peer(middle := (failing + passing) // 2)()
        failing, passing = (failing, middle) if is_accurate(worker.get("X")) else (middle, passing)
    ours, theirs = best_times([partial(graphical_lasso, S, rho, tol=GAP), peer(passing)], rounds=3)
    if not is_accurate(worker.get("X")):
        raise RuntimeError(f"{name}: glassoFast does not reach the accuracy")
    return beside_peer(f"Graphical Lasso, {name}", "glassoFast", ours, theirs, R_TARGET)


def _beside_python(name: str, S: Array, rho: float) -> Iterator[TableRow]:
    """A peer gets just the sweeps that bring it within the gap, and need not certify that.

    Neither penalises the diagonal, which comes to the same as adding ρ to it.
    """
    shifted, is_accurate = S + rho * np.eye(len(S)), _accuracy_test(S, rho)

    def skglm(inner: float, sweeps: int) -> Array:
        weights = 1 - np.eye(len(S))
        model = GraphicalLasso(rho, weights, "dual", max_iter=sweeps, tol=0, inner_tol=inner)
        return model.fit(shifted, mode="precomputed").precision_

    def sklearn(inner: float, sweeps: int) -> Array:
        return covariance.graphical_lasso(shifted, rho, tol=1e-15, enet_tol=inner, max_iter=sweeps)[
            1
        ]

    def quickest(peer: Callable[[float, int], Array]) -> Callable[[], Array]:
        for sweeps in (2, 3, 4, 5, 6, 8, 10, 15):
            if is_accurate(peer(1e-8, sweeps)):
                inner = next(tol for tol in (1e-4, 1e-6, 1e-8) if is_accurate(peer(tol, sweeps)))
                return partial(peer, inner, sweeps)
        raise RuntimeError(f"{name}: {peer.__name__} does not reach the accuracy")

    with warnings.catch_warnings(action="ignore"):  # of sweeps that end before their own tolerance
        peers = {"skglm": quickest(skglm), "scikit-learn": quickest(sklearn)}
        ours, *times = best_times(
            [partial(graphical_lasso, S, rho, tol=GAP), *peers.values()], rounds=2
        )
    for peer, seconds in zip(peers, times, strict=True):
        yield beside_peer(f"Graphical Lasso, {name}", peer, ours, seconds, PYTHON_TARGET)
