"""Sparse recovery from Gaussian matrices: near its limit, and on large and easy problems."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
import skglm
from numpy.random import Generator
from sklearn import linear_model

from benchmarks.plain_vamp import plain_vamp
from benchmarks.rows import UNTUNED_SEED, TableRow, beside_peer, in_accuracy
from benchmarks.timing import best_times, threads
from repro._checks import Array
from repro.problems import Regression, gaussian_regression, random_support, relative_error
from repro.solvers import recover_sparse

ERROR = 1e-6
TOLERANCES = 10.0 ** -np.arange(3, 10)
DAMPINGS = (1.0, 0.9, 0.8)
VAMP = "EM-VAMP in NumPy, told the prior"

Solve = Callable[[], Any]


def measure() -> Iterator[TableRow]:
    with threads(1), warnings.catch_warnings(action="ignore"):  # of tolerances that are too loose
        for seed, m, n, k, limit in ((0, 250, 800, 110, 126), (UNTUNED_SEED, 200, 640, 88, 101)):
            yield _limit(np.random.default_rng(seed), m, n, limit)
            yield _near_the_limit(np.random.default_rng(seed), m, n, k)
        for seed, m, n, k in ((0, 2000, 8000, 300), (UNTUNED_SEED, 2100, 7600, 320)):
            yield from _easy(np.random.default_rng(seed), m, n, k)


def _instances(rng: Generator, m: int, n: int, k: int, count: int) -> list[Regression]:
    return [gaussian_regression(rng, m, n, random_support(rng, n, k)) for _ in range(count)]


def _ours(A: Array, y: Array, k: int) -> Array:
    return recover_sparse(A, y, k, tol=ERROR).x


def _vamp(damping: float, tol: float, A: Array, y: Array, k: int) -> Array:
    return plain_vamp(A, y, k, 1 / k, damping, tol)


def _recovered(solve: Callable[..., Array], instances: Iterable[Regression], k: int) -> Array:
    return np.array([relative_error(solve(A, y, k), x) <= ERROR for A, x, y in instances])


def _limit(rng: Generator, m: int, n: int, target: int) -> TableRow:
    """The k at which half of the instances are recovered, by a logistic fit around the target."""
    sizes, count = np.rint(target * np.linspace(0.94, 1.1, 9)).astype(int), 40
    solvers, successes = (_ours, partial(_vamp, 0.9, 1e-5)), []
    for k in sizes:
        instances = _instances(rng, m, n, k, count)
        successes.append([_recovered(solve, instances, k) for solve in solvers])
    ours, theirs = (
        _half_point(sizes.repeat(count), each.ravel()) for each in np.swapaxes(successes, 0, 1)
    )
    labels = f"Exact recovery, {m} × {n}", "k at 50% success", VAMP
    return in_accuracy(*labels, f"{ours:.1f}", f"{theirs:.1f}", str(target), met=ours >= target)


def _half_point(sizes: Array, successes: Array) -> float:
    fit = linear_model.LogisticRegression(C=1e6).fit(sizes[:, None] - sizes.mean(), successes)
    return sizes.mean() - fit.intercept_[0] / fit.coef_[0, 0]


def _near_the_limit(rng: Generator, m: int, n: int, k: int) -> TableRow:
    """The mean time over the instances that both recover."""
    drawn = _instances(rng, m, n, k, 20)
    both = _recovered(_ours, drawn, k) & _recovered(partial(_vamp, 0.9, 1e-6), drawn, k)
    instances = [drawn[index] for index in np.flatnonzero(both)]

    def peer(damping: float, tol: float) -> Array:
        return _recovered(partial(_vamp, damping, tol), instances, k)

    settings = [each for damping in DAMPINGS for each in _loosest(partial(peer, damping), np.all)]
    times = best_times([partial(_recovered, _ours, instances, k), _quickest(settings)], rounds=5)
    ours, theirs = np.divide(times, len(instances))
    return beside_peer(f"Exact recovery, {m} × {n}, k = {k}", VAMP, ours, theirs, 2)


def _easy(rng: Generator, m: int, n: int, k: int) -> Iterator[TableRow]:
    by_rows, x, y = gaussian_regression(rng, m, n, random_support(rng, n, k))
    A = np.asfortranarray(by_rows)  # which both peers prefer

    def omp(y: Array) -> Array:
        options = {"n_nonzero_coefs": k, "fit_intercept": False, "precompute": False}
        return linear_model.OrthogonalMatchingPursuit(**options).fit(A, y).coef_

    def mcp(steps: int, tol: float) -> Array:
        """A path of penalties, down to one that keeps the smallest entry."""
        model = skglm.MCPRegression(tol=tol / m, fit_intercept=False, warm_start=True)
        weakest = np.abs(x[x != 0]).min() / (3 * m)
        for alpha in np.geomspace(np.abs(y @ A).max() / m, weakest, steps + 1)[1:]:
            model.set_params(alpha=alpha, gamma=3 * m).fit(A, y)
        return model.coef_

    def accurate(estimate: Array) -> bool:
        return relative_error(estimate, x) <= ERROR

    paths = [each for steps in (2, 3, 5, 8) for each in _loosest(partial(mcp, steps), accurate)]
    exact = [partial(_ours, A, y, k), partial(_ours, by_rows, y, k), partial(omp, y)]
    problem = f"Sparse recovery, {m} × {n}, k = {k}"
    if not paths or not all(accurate(solve()) for solve in exact):
        raise RuntimeError(f"{problem}: a rival does not reach the accuracy")
    ours, ours_by_rows, by_omp, by_mcp = best_times([*exact, _quickest(paths)], rounds=4)
    yield beside_peer(problem, "scikit-learn's OMP", ours, by_omp, 20)
    yield beside_peer(problem, "skglm's MCP path", ours, by_mcp, 6)
    yield beside_peer(f"{problem}, row-major", "skglm's MCP path", ours_by_rows, by_mcp, 6)

    y = y + 0.05 / np.sqrt(m) * rng.standard_normal(m)
    noisy = [partial(_ours, A, y, k), partial(omp, y)]
    if relative_error(noisy[0](), x) > 1.1 * relative_error(noisy[1](), x):
        raise RuntimeError(f"{problem}: with noise, our error is over 1.1 times that of OMP")
    ours, by_omp = best_times(noisy, rounds=2)
    yield beside_peer(f"{problem}, 5% noise", "scikit-learn's OMP", ours, by_omp, None)


def _loosest(solve: Callable[[float], Array], accurate: Callable[[Array], Any]) -> list[Solve]:
    """The solver at the loosest tolerance that is accurate enough, if there is one."""
    return next(([partial(solve, tol)] for tol in TOLERANCES if accurate(solve(tol))), [])


def _quickest(settings: Sequence[Solve]) -> Solve:
    return settings[int(np.argmin(best_times(settings, rounds=1)))]
