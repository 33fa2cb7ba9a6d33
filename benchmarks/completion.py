"""Completion of a 2000 × 2000 matrix of rank 20 from 8% of its entries, beside other packages."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pymanopt
from scipy import sparse

from benchmarks.rows import TableRow, beside_peer
from benchmarks.surprise_svd import fit_svd, trainset
from benchmarks.timing import best_times
from repro.operators import LowRank
from repro.problems import matrix_error, random_entries, random_low_rank
from repro.solvers import complete_matrix

N, RANK, SHARE, ERROR = 2000, 20, 0.08, 1e-4

Solve = Callable[[], LowRank]


def measure() -> Iterator[TableRow]:
    rng = np.random.default_rng(0)
    X, A = random_low_rank(rng, (N, N), RANK), random_entries(rng, (N, N), int(SHARE * N * N))
    observed = A.to_sparse(A.measure(X))

    def least(solve: Callable[[Any], LowRank], efforts: Any) -> list[Solve]:
        """The solver at the least effort that is accurate enough, if there is one."""
        enough = (effort for effort in efforts if matrix_error(solve(effort), X) <= ERROR)
        return next(([partial(solve, effort)] for effort in enough), [])

    training = trainset(observed)  # Surprise's own format, made outside its time

    def surprise(rate: float, spread: float, epochs: int) -> LowRank:
        options = {"lr_all": rate, "init_std_dev": spread, "reg_all": 0, "biased": False}
        return fit_svd(training, n_factors=RANK, n_epochs=epochs, **options)

    settings = {
        "ours": least(lambda tol: complete_matrix(observed, RANK, tol=tol).x, [1e-3, 3e-4, 1e-4]),
        "Surprise": [
            solve
            for rate, spread in product((0.005, 0.01, 0.015), (0.1, 0.5))
            for solve in least(partial(surprise, rate, spread), (8, 10, 12, 15, 20, 28))
        ],
        "Pymanopt": least(partial(_riemannian, observed), (16, 19, 22, 26, 32, 40, 60)),
    }
    if not all(settings.values()):
        raise RuntimeError("completion: a rival does not reach the accuracy")
    quickest = [options[int(np.argmin(best_times(options, 1)))] for options in settings.values()]
    ours, *peers = best_times(quickest, rounds=3)
    for name, seconds in zip(list(settings)[1:], peers, strict=True):
        problem = f"Completion, {N} × {N}, rank {RANK}, {SHARE:.0%} seen"
        yield beside_peer(problem, name, ours, seconds, 6)


def _riemannian(observed: sparse.csr_array, iterations: int) -> LowRank:
    """Conjugate gradients on the fixed-rank manifold, from the scaled partial SVD."""
    manifold, (rows, columns) = pymanopt.manifolds.FixedRankEmbedded(N, N, RANK), observed.nonzero()
    last: list[Any] = [None, None]

    def residual(u: Any, s: Any, vt: Any) -> sparse.csr_array:
        if last[0] is not u:
            values = LowRank(u * s, vt.T.copy()).at(rows, columns) - observed.data
            last[:] = u, sparse.csr_array((values, observed.indices, observed.indptr), (N, N))
        return last[1]

    @pymanopt.function.numpy(manifold)
    def cost(u: Any, s: Any, vt: Any) -> float:
        return float(np.sum(residual(u, s, vt).data ** 2)) / 2

    @pymanopt.function.numpy(manifold)
    def gradient(u: Any, s: Any, vt: Any) -> Any:
        R = residual(u, s, vt)
        Rv = R @ vt.T
        return Rv * s, np.einsum("ik,ik->k", u, Rv), (R.T @ u * s).T

    u, s, vt = sparse.linalg.svds(observed / SHARE, RANK, tol=0.1, rng=0)
    problem = pymanopt.Problem(manifold, cost, euclidean_gradient=gradient)
    optimizer = pymanopt.optimizers.ConjugateGradient(max_iterations=iterations, verbosity=0)
    u, s, vt = optimizer.run(problem, initial_point=(u[:, ::-1], s[::-1], vt[::-1])).point
    return LowRank(u * s, vt.T)
