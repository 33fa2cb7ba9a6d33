"""Time and peak memory of each main solver at ten times its benchmark's size.

A case is built at ``scale`` 1, to load compiled code, and then at 10. Its check does not rely on
what the solver says of itself.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import sparse

from benchmarks.isolation import isolated
from benchmarks.portfolio_optimum import optimum
from benchmarks.rows import Finding, Missing, TableRow, duration
from benchmarks.scores import lasso_gap, ranking_objective
from benchmarks.timing import peak_memory, timed
from repro import problems, projections, solvers
from repro._checks import Array

SCALE = 10
_CALLS, _ENOUGH_SECONDS = 5, 5


class Case(NamedTuple):
    problem: str
    solve: Callable[[], Any]
    measure: str
    error: Callable[[Any], float]
    limit: float


def measure() -> Iterator[Finding]:
    for solver in CASES:
        for finding in isolated(__name__, "measure_one", solver):
            yield (
                finding if isinstance(finding, TableRow) else Missing(f"{solver}: {finding.reason}")
            )


def measure_one(solver: str, scale: float = SCALE) -> Iterator[TableRow]:
    CASES[solver](np.random.default_rng(0), scale / SCALE).solve()
    case = CASES[solver](np.random.default_rng(0), scale)
    answer, seconds = timed(case.solve)
    peak, times = peak_memory(), [seconds]
    while len(times) < _CALLS and sum(times) < _ENOUGH_SECONDS:
        times.append(timed(case.solve)[1])
    check = f"{case.measure} {(error := case.error(answer)):.1g}"
    if not error <= case.limit:
        raise RuntimeError(f"{check} is above {case.limit:g}")
    yield TableRow("tenfold", (f"`{solver}`", case.problem, duration(min(times)), peak, check))


def _regression(rng: Generator, *sizes: float) -> tuple[problems.Regression, int, str]:
    m, n, k = map(round, sizes)
    instance = problems.gaussian_regression(rng, m, n, problems.random_support(rng, n, k))
    return instance, k, f"{m:,} × {n:,}, k = {k}"


def _recover_sparse(rng: Generator, scale: float) -> Case:
    (A, x, y), k, problem = _regression(rng, *math.sqrt(scale) * np.array([2000, 8000, 300]))
    error = partial(problems.relative_error, truth=x)
    return Case(problem, lambda: solvers.recover_sparse(A, y, k, tol=1e-6).x, "error", error, 1e-6)


def _lasso(rng: Generator, scale: float) -> Case:
    (A, _, y), k, problem = _regression(rng, *math.sqrt(scale) * np.array([2000, 8000, 300]))
    y = math.sqrt(k) * y + 0.05 * rng.standard_normal(y.size)
    penalty = np.abs(y @ A).max() / 20
    gap = partial(lasso_gap, A, y, penalty)
    return Case(problem, lambda: solvers.lasso(A, y, penalty, tol=1e-8).x, "gap", gap, 1e-8)


def _clash(rng: Generator, scale: float) -> Case:
    (A, x, y), k, problem = _regression(rng, *scale * np.array([250, 800, 93]))
    error = partial(problems.relative_error, truth=x)
    return Case(problem, lambda: solvers.clash(A, y, k, np.abs(x).sum()).x, "error", error, 1e-5)


def _sparse_simplex(rng: Generator, scale: float) -> Case:
    y, k = rng.standard_normal(round(scale * 10**6)), round(scale * 100)
    solve, error = partial(projections.sparse_simplex, y, k), partial(_from_sorted, y, k)
    return Case(f"n = {y.size:,}, k = {k}", solve, "error", error, 1e-12)


def _simplex(rng: Generator, scale: float) -> Case:
    y = rng.random(round(scale * 10**6))
    solve, error = partial(projections.simplex, y), partial(_from_sorted, y, y.size)
    return Case(f"n = {y.size:,}, uniform", solve, "error", error, 1e-12)


def _from_sorted(y: Array, k: int, x: Array) -> float:
    """The greatest difference from the projection of the k largest entries, found by sorting."""
    top = np.sort(y)[::-1][:k]
    threshold = ((np.cumsum(top) - 1) / np.arange(1, k + 1)).max()
    return float(np.abs(x - np.where(y >= top[-1], np.maximum(y - threshold, 0), 0)).max())


def _complete_matrix(rng: Generator, scale: float) -> Case:
    n, entries, rank = round(scale * 2000), round(scale * 320_000), 20
    X, A = (
        problems.random_low_rank(rng, (n, n), rank),
        problems.random_entries(rng, (n, n), entries),
    )
    solve = partial(solvers.complete_matrix, A.to_sparse(A.measure(X)), rank, tol=1e-5)
    problem = f"{n:,} × {n:,}, rank {rank}, {entries / 1e6:g} million entries"
    return Case(problem, solve, "error", lambda result: problems.matrix_error(result.x, X), 1e-4)


def _graphical_lasso(rng: Generator, scale: float) -> Case:
    """A chain, so that all variables form one component."""
    p, rho = round(scale * 500), 0.2
    series = rng.standard_normal((p, 1000))
    for i in range(1, p):
        series[i] += 0.6 * series[i - 1]
    S = np.corrcoef(series)

    def log_det(matrix: Array) -> float:
        return 2 * np.log(np.linalg.cholesky(matrix).diagonal()).sum()

    def gap(x: Array) -> float:
        """A covariance within ρ of S bounds the objective from below."""
        W = np.where(x, S + rho * np.sign(x), np.clip(np.linalg.inv(x), S - rho, S + rho))
        return abs(np.vdot(S, x) + rho * np.abs(x).sum() - log_det(x) - log_det(W) - p)

    problem = f"p = {p:,}, one component"
    return Case(problem, lambda: solvers.graphical_lasso(S, rho, tol=1e-6).x, "gap", gap, 1e-6)


def _sparse_portfolio(rng: Generator, scale: float) -> Case:
    """The least variance, in a market with a common factor and four lesser ones."""
    n, k = round(scale * 225), 10
    loadings = np.c_[rng.uniform(0.5, 1.5, n), 0.3 * rng.standard_normal((n, 4))]
    specific, mean = rng.uniform(0.5, 1.5, n) ** 2, np.zeros(n)
    covariance = loadings @ loadings.T + np.diag(specific)

    def excess(x: Array) -> float:
        if np.count_nonzero(x) > k or x.min() < 0 or not math.isclose(x.sum(), 1):
            return math.inf
        variance = x @ covariance @ x
        return variance / optimum(covariance, mean, k, specific, variance) - 1

    solve = partial(solvers.sparse_portfolio, covariance, mean, k, 0, tol=1e-3)
    return Case(f"{n:,} assets, k = {k}", lambda: solve().x, "excess", excess, 1e-3)


def _rank_top(rng: Generator, scale: float) -> Case:
    """Like w8a: 300 binary features, of which 4% are set, and 3% of positives."""
    rows, ridge = round(scale * 49_749), 1e-2
    X = sparse.random_array((rows, 300), density=0.04, format="csr", rng=rng).sign()
    merit = X @ rng.standard_normal(300) + rng.standard_normal(rows)
    positive = merit > np.quantile(merit, 0.97)

    def gap(w: Array) -> float:
        """Leaving out all but the highest negatives can only lower the optimum."""
        from repro import baselines  # only now, or cvxpy would count towards the peak

        kept = np.argsort(np.where(positive, -np.inf, -(X @ w)))[: positive.sum() + 2000]
        bound = baselines.rank_top(X[kept], positive[kept], ridge, tol=1e-7).history["objective"]
        return abs(ranking_objective(X, positive, ridge, w) / bound[-1] - 1)

    solve = partial(solvers.rank_top, X, positive, ridge, tol=1e-4)
    return Case(f"{rows:,} × 300, sparse", lambda: solve().x, "gap", gap, 1e-4)


CASES = {
    "recover_sparse": _recover_sparse,
    "lasso": _lasso,
    "clash": _clash,
    "sparse_simplex": _sparse_simplex,
    "simplex": _simplex,
    "complete_matrix": _complete_matrix,
    "graphical_lasso": _graphical_lasso,
    "sparse_portfolio": _sparse_portfolio,
    "rank_top": _rank_top,
}
