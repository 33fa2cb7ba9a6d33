"""Sparse recovery and the Lasso on a Gaussian 2000 × 8000 matrix, beside the usual packages."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import celer
import numpy as np
import skglm
from sklearn import linear_model
from spgl1 import spg_bp

from benchmarks.rows import TableRow, beside_peer
from benchmarks.scores import lasso_gap
from benchmarks.timing import best_times
from repro._checks import Array
from repro.problems import gaussian_regression, random_support, relative_error
from repro.solvers import Result, lasso, recover_sparse

M, N, K = 2000, 8000, 300
ERROR, GAP, NOISE = 1e-6, 1e-8, 0.05
TOLERANCES = 10.0 ** -np.arange(2, 13)

Solve = Callable[[], Array]


def measure() -> Iterator[TableRow]:
    rng = np.random.default_rng(0)
    by_rows, x, y = gaussian_regression(rng, M, N, random_support(rng, N, K))
    A = np.asfortranarray(by_rows)  # which every peer prefers
    layouts = {"column-major": A, "row-major": by_rows}
    with warnings.catch_warnings(action="ignore"):  # of tolerances that are then turned down
        yield from _recovery(layouts, A, x, y)
        unit_variance = np.sqrt(K) * y  # of the signal's entries, beside the noise's 0.05²
        yield from _lasso(layouts, A, unit_variance + NOISE * rng.standard_normal(M))


def _recovery(layouts: dict[str, Array], A: Array, x: Array, y: Array) -> Iterator[TableRow]:
    def omp() -> Array:
        options = {"n_nonzero_coefs": K, "fit_intercept": False, "precompute": False}
        return linear_model.OrthogonalMatchingPursuit(**options).fit(A, y).coef_

    def mcp(steps: int, tol: float) -> Array:
        """A path of penalties, down to one that keeps the smallest entry."""
        model = skglm.MCPRegression(tol=tol / M, fit_intercept=False, warm_start=True)
        weakest = np.abs(x[x != 0]).min() / (3 * M)
        for alpha in np.geomspace(np.abs(y @ A).max() / M, weakest, steps + 1)[1:]:
            model.set_params(alpha=alpha, gamma=3 * M).fit(A, y)
        return model.coef_

    def spgl1(tol: float) -> Array:
        return spg_bp(A, y, opt_tol=tol, bp_tol=tol, iter_lim=2000)[0]

    def accurate(estimate: Array) -> bool:
        return relative_error(estimate, x) <= ERROR

    peers = {
        "scikit-learn's OMP": [omp],
        "skglm's MCP path": [
            solve
            for steps in (2, 3, 5, 8)
            for solve in _loosest(partial(mcp, steps), accurate, TOLERANCES[2:8])
        ],
        "spgl1": _loosest(spgl1, accurate, TOLERANCES[4:8]),
    }
    ours = {name: partial(_x, recover_sparse, B, y, K, tol=ERROR) for name, B in layouts.items()}
    yield from _compare(f"Sparse recovery, {M} × {N}, k = {K}", ours, peers, accurate, 20)


def _lasso(layouts: dict[str, Array], A: Array, y: Array) -> Iterator[TableRow]:
    penalty = np.abs(y @ A).max() / 20

    def fitted(estimator: type, tol: float) -> Array:
        return estimator(alpha=penalty / M, tol=tol, fit_intercept=False).fit(A, y).coef_

    def accurate(estimate: Array) -> bool:
        return lasso_gap(A, y, penalty, estimate) <= GAP

    estimators = {
        "skglm": skglm.Lasso,
        "celer": celer.Lasso,
        "scikit-learn": partial(linear_model.Lasso, copy_X=False),
    }
    peers = {
        name: _loosest(partial(fitted, estimator), accurate, TOLERANCES)
        for name, estimator in estimators.items()
    }
    ours = {name: partial(_x, lasso, B, y, penalty, tol=GAP) for name, B in layouts.items()}
    yield from _compare(f"Lasso, {M} × {N}", ours, peers, accurate, 2)


def _x(solver: Callable[..., Result], *arguments: object, **options: object) -> Array:
    return solver(*arguments, **options).x


def _loosest(
    solve: Callable[[float], Array], accurate: Callable[[Array], bool], tolerances: Array
) -> list[Solve]:
    """The solver at the loosest tolerance that is accurate enough, if there is one."""
    return next(([partial(solve, tol)] for tol in tolerances if accurate(solve(tol))), [])


def _compare(
    problem: str,
    ours: Mapping[str, Solve],
    peers: Mapping[str, Sequence[Solve]],
    accurate: Callable[[Array], bool],
    target: float,
) -> Iterator[TableRow]:
    """Ours against each peer in its quickest setting, and by rows against the fastest of them."""
    quickest = {
        name: settings[int(np.argmin(best_times(settings, rounds=1)))]
        for name, settings in peers.items()
        if settings
    }
    rivals = {**ours, **quickest}
    if len(quickest) < len(peers) or not all(accurate(solve()) for solve in rivals.values()):
        raise RuntimeError(f"{problem}: a rival does not reach the accuracy")
    times = dict(zip(rivals, best_times(list(rivals.values()), rounds=5), strict=True))
    for peer in quickest:
        yield beside_peer(problem, peer, times["column-major"], times[peer], target)
    peer = min(quickest, key=times.__getitem__)
    yield beside_peer(f"{problem}, row-major", peer, times["row-major"], times[peer], target)
