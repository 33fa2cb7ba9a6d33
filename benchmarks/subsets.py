"""Best subsets of correlated columns under noise, beside the swap search of L0Learn."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.designs import autoregressive
from benchmarks.rows import UNTUNED_SEED, Finding, TableRow, absent, beside_peer, in_accuracy
from benchmarks.timing import best_times, threads
from benchmarks.worker import Worker
from repro._checks import Array
from repro.data import data_folders
from repro.data._r_files import gene_correlations
from repro.problems import Regression
from repro.solvers import recover_sparse

PEER = "L0Learn's CDPSI"
_PATH_ENDS = (1, 1.5)  # the sizes at which its path may stop, in multiples of k
_OPTIONS = (
    "",
    "rtol=1e-3, max_swaps=3",
    "rtol=1e-3, scale_down_factor=0.6",
    "penalty='L0L2', gamma_min=0.01, gamma_max=0.01",
)


def measure() -> Iterator[Finding]:
    with threads(1), Worker("l0learn") as worker:
        worker.run("import l0learn")
        if data := gene_correlations("Estrogen", data_folders()):
            for seed, m, n, k in ((0, 200, len(data[0]), 10), (UNTUNED_SEED, 220, 600, 11)):
                rng = np.random.default_rng(seed)
                genes = np.sort(rng.choice(len(data[0]), n, replace=False))
                values, vectors = np.linalg.eigh(data[0][np.ix_(genes, genes)])
                root = vectors * np.sqrt(values.clip(0)) @ vectors.T
                drawn = [planted(rng, rng.standard_normal((m, n)) @ root, k, 10) for _ in range(40)]
                yield from _compare(worker, f"Estrogen's correlations, {m} × {n}", drawn, 0.91, 1)
        else:
            yield absent("Estrogen", "gene_expression")
        for seed, m, n, k in ((0, 500, 2000, 20), (UNTUNED_SEED, 450, 2400, 18)):
            rng = np.random.default_rng(seed)
            drawn = [planted(rng, autoregressive(rng, m, n, k)[0], k, 5) for _ in range(12)]
            yield from _compare(worker, f"AR(0.9) columns, {m} × {n}", drawn, 0.94, 10)


def planted(rng: Generator, A: Array, k: int, snr: float) -> Regression:
    """Random signs, with noise whose variance is that of the signal over ``snr``."""
    x = np.zeros(A.shape[1])
    x[rng.choice(x.size, k, replace=False)] = rng.choice([-1, 1], k)
    clean = A @ x
    y = clean + clean.std() / np.sqrt(snr) * rng.standard_normal(len(A))
    return Regression(np.asfortranarray(A), x, y)


def _compare(
    worker: Worker, design: str, instances: Sequence[Regression], share: float, ratio: float
) -> Iterator[TableRow]:
    """The peer's best share, and its time in the quickest setting that finds the target share.

    If no setting finds that much, it is timed in the one that finds most.
    """
    k = int(np.count_nonzero(instances[0].x))
    calls = [
        f"fit = l0learn.fit(A, y, algorithm='CDPSI', intercept=False, "
        f"max_support_size={round(end * k)}, {options})"
        for end in _PATH_ENDS
        for options in (_OPTIONS if end == 1 else _OPTIONS[::3])
    ]
    shares, seconds, our_share = np.zeros(len(calls)), np.zeros(len(calls)), 0.0
    for A, x, y in instances:
        worker.put(A=A, y=y)
        for index, call in enumerate(calls):
            seconds[index] += worker.run(call)
            shares[index] += np.mean(x[_best_on_path(A, y, worker.get("fit.coeffs[0]"), k)] != 0)
        our_share += np.count_nonzero(x * recover_sparse(A, y, k).x) / k
    shares, our_share = shares / len(instances), our_share / len(instances)
    accurate = shares >= min(share, shares.max())
    quickest, times = calls[np.where(accurate, seconds, np.inf).argmin()], []
    for A, _, y in instances:
        worker.put(A=A, y=y)
        ours_once = partial(recover_sparse, A, y, k)
        times.append(best_times([ours_once, partial(worker.run, quickest)], rounds=1))

    problem = f"Best subset, {design}, k = {k}"
    found = f"{our_share:.1%}", f"{shares.max():.1%}", f"{share:.0%}"
    yield in_accuracy(problem, "Share of the support found", PEER, *found, met=our_share >= share)
    ours, theirs = np.mean(times, axis=0)
    yield beside_peer(problem, PEER, ours, theirs, ratio)


def _best_on_path(A: Array, y: Array, path: Array, k: int) -> Array:
    """The k largest entries of whichever point's give the least misfit. This is not timed."""
    supports = np.unique(np.sort(np.argsort(-np.abs(path.T))[:, :k]), axis=0)
    return min(supports, key=lambda S: np.linalg.norm(y - A[:, S] @ np.linalg.lstsq(A[:, S], y)[0]))
