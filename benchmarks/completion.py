"""Completion of a matrix from few of its entries, on two threads, beside LIBMF and Surprise."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product

import numpy as np
from scipy import sparse

from benchmarks.libmf import Libmf
from benchmarks.rows import UNTUNED_SEED, TableRow, beside_peer
from benchmarks.surprise_svd import as_low_rank, fit_svd, trainset
from benchmarks.timing import best_times, threads
from benchmarks.worker import Worker
from repro.operators import LowRank
from repro.problems import matrix_error, random_entries, random_low_rank
from repro.solvers import complete_matrix

# The seed, the shape, the rank and the share of the entries that is seen.
PROBLEMS = (0, (1900, 2200), 20, 0.08), (UNTUNED_SEED, (3000, 1400), 12, 0.06)
ERROR, THREADS = 1e-4, 2
TARGETS = {"Surprise": 6, "LIBMF": 1.5}
_FIRST_EPOCHS, _MOST_EPOCHS, _LEADERS = 12, 40, 2

Solve = Callable[[], object]


def measure() -> Iterator[TableRow]:
    for seed, shape, rank, share in PROBLEMS:
        rng = np.random.default_rng(seed)
        X = random_low_rank(rng, shape, rank)
        A = random_entries(rng, shape, int(share * math.prod(shape)))
        observed = A.to_sparse(A.measure(X))
        problem = f"{shape[0]} × {shape[1]}, rank {rank}, {share:.0%} seen"
        with Worker("recosystem", THREADS) as worker, threads(THREADS):
            rivals = [_ours(observed, X), _surprise(observed, X), _libmf(worker, observed, X)]
            ours, *peers = best_times(rivals, rounds=5)
        for (peer, target), theirs in zip(TARGETS.items(), peers, strict=True):
            yield beside_peer(f"Completion, {problem}, two threads", peer, ours, theirs, target)


def _ours(observed: sparse.csr_array, X: LowRank) -> Solve:
    for tol in (3e-3, 1e-3, 3e-4, 1e-4, 1e-5):
        if matrix_error(complete_matrix(observed, X.rank, tol=tol).x, X) <= ERROR:
            return partial(complete_matrix, observed, X.rank, tol=tol)
    raise RuntimeError("complete_matrix does not reach the accuracy")


def _surprise(observed: sparse.csr_array, X: LowRank) -> Solve:
    fit = partial(fit_svd, trainset(observed), n_factors=X.rank)  # loaded outside its time
    choices = product((0.01, 0.015, 0.02, 0.025, 0.03, 0.04), (0.1, 0.5))
    settings = _quickest(
        lambda **options: matrix_error(as_low_rank(fit(**options)), X),
        [{"lr_all": rate, "init_std_dev": spread} for rate, spread in choices],
        "n_epochs",
    )
    return partial(fit, **settings)


def _libmf(worker: Worker, observed: sparse.csr_array, X: LowRank) -> Solve:
    peer = Libmf(worker, observed, THREADS)
    train = partial(peer.train, dim=X.rank, costp_l2=0, costq_l2=0)

    def error(**options: float) -> float:
        train(**options)
        return matrix_error(peer.model(), X)

    rates = (0.2, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6)
    return partial(train, **_quickest(error, [{"lrate": rate} for rate in rates], "niter"))


def _quickest(
    error: Callable[..., float], choices: list[dict[str, float]], epochs: str
) -> dict[str, float]:
    """The fewest epochs that reach the accuracy, with one of the choices that begin best."""

    @cache
    def after(count: int, index: int) -> float:
        with np.errstate(all="ignore"):  # too high a rate diverges
            return np.nan_to_num(error(**choices[index], **{epochs: count}), nan=np.inf)

    leaders = sorted(range(len(choices)), key=partial(after, _FIRST_EPOCHS))[:_LEADERS]

    def accurate(count: int) -> list[dict[str, float]]:
        return [choices[index] for index in leaders if after(count, index) <= ERROR]

    count = _FIRST_EPOCHS
    while accurate(count) and accurate(count - 1):
        count -= 1
    while not accurate(count):
        if (count := count + 1) > _MOST_EPOCHS:
            raise RuntimeError(f"a peer does not reach the accuracy in {_MOST_EPOCHS} epochs")
    return accurate(count)[0] | {epochs: count}
