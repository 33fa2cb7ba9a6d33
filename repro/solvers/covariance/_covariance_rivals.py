"""Three other estimators of a sparse covariance. Each stops on the relative change of ``x``."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro._jit import compiled
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change, squared_norm
from repro.solvers.covariance._covariance import Covariance
from repro.solvers.covariance._definite import EntrywiseL1, inverse, log_det, symmetric
from repro.solvers.quadratic._active_set import minimise_with_penalty

_INNER, _PASSES = 1e-2, 1000  # a column's accuracy over the last sweep's change, and its limit


def rothman_covariance(
    S: ArrayLike,
    penalty: float,
    barrier: float,
    penalize_diagonal: bool = True,
    *,
    tol: float = 1e-8,
    max_iterations: int = 2000,
    monitor: Monitor | None = None,
) -> Result:
    """The problem of ``sparse_covariance``, by Rothman's (2012) Lasso for each column in turn.

    It keeps an estimate Ω of the inverse, which is the one that the objective's barrier is taken
    at. ``x`` is sure to be definite only in the limit.
    """
    problem = Covariance(S, penalty, barrier, penalize_diagonal)
    return drive(_rothman(problem, penalty), tol, max_iterations, monitor)


def _rothman(problem: Covariance, penalty: float) -> Iterator[Iterate]:
    x, omega, change = problem.start, inverse(problem.start), 1e-2
    shrunk = problem.S - penalty * problem.penalty.diagonal * np.eye(len(x))
    while True:
        previous, x = x, x.copy()
        _rothman_sweep(shrunk, float(penalty), problem.barrier, x, omega, _INNER * change)
        change = relative_change(x, previous)
        yield Iterate(x, problem.misfit(x) + problem.penalty.value(x) + log_det(omega), change)


@compiled
def _rothman_sweep(
    S: Array, penalty: float, barrier: float, x: Array, omega: Array, accuracy: float
) -> None:
    """Column j is (β, σ), with β = soft(s − barrier·Ωβ/σ) and σ = s + barrier·(1/σ + βᵀΩβ/σ²).

    Rothman takes one fixed-point step for σ, which is unstable if the diagonal is penalised. We
    solve for it, by Newton's method on the cubic.
    """
    p = len(S)
    for j in range(p):
        beta, variance, image = x[j].copy(), x[j, j], np.zeros(p)
        beta[j] = 0
        for held in np.flatnonzero(beta):
            for k in range(p):
                image[k] += beta[held] * omega[held, k]
        for _ in range(_PASSES):
            quadratic, earlier = max(np.sum(beta * image), 0.0), variance
            variance = abs(S[j, j]) + math.sqrt(barrier) + (barrier * quadratic) ** (1 / 3)
            for _ in range(100):
                cubic = ((variance - S[j, j]) * variance - barrier) * variance - barrier * quadratic
                fall = cubic / ((3 * variance - 2 * S[j, j]) * variance - barrier)
                variance -= fall
                if fall <= 1e-15 * variance:
                    break
            largest, weight = abs(variance - earlier), barrier / variance
            for i in range(p):
                pull = S[j, i] - weight * (image[i] - omega[i, i] * beta[i])
                new = (pull - min(max(pull, -penalty), penalty)) / (1 + weight * omega[i, i])
                change = new - beta[i]
                if change != 0 and i != j:
                    beta[i], largest = new, max(largest, abs(change))
                    for k in range(p):
                        image[k] += change * omega[i, k]
            if largest <= accuracy * variance:
                break
        for i in range(p):
            x[j, i] = x[i, j] = beta[i]
            omega[j, i] = omega[i, j] = -image[i] / variance
        x[j, j], omega[j, j] = variance, (1 + np.sum(beta * image) / variance) / variance


def admm_covariance(
    S: ArrayLike,
    penalty: float,
    penalize_diagonal: bool = False,
    *,
    floor: float = 1e-5,
    mu: float = 2,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise ½‖Θ − S‖² + penalty·‖Θ‖₁ with Θ definite, by Xue, Ma and Zou's (2012) ADMM.

    That is Kyrillidis's (5.33). The eigenvalues are at least ``floor`` times the mean variance, in
    the limit. It starts from soft thresholding, which is often the answer. ``mu`` is the inverse of
    the Lagrangian's weight.
    """
    S, mu = symmetric("S", check.matrix("S", S)), check.positive("mu", mu)
    norm = EntrywiseL1(check.number("penalty", penalty, 0), S, penalize_diagonal)
    least = check.number("floor", floor, 0) * S.diagonal().mean()

    def steps() -> Iterator[Iterate]:
        x, multiplier = norm.prox(S, 1), np.zeros_like(S)
        while True:
            values, vectors = np.linalg.eigh(x + mu * multiplier)
            lift = vectors[:, values < least] * np.sqrt(least - values[values < least])
            definite, previous = x + mu * multiplier + lift @ lift.T, x
            x = norm.prox(mu * (S - multiplier) + definite, mu) / (1 + mu)
            multiplier = multiplier - (definite - x) / mu
            change = max(relative_change(x, previous), relative_change(definite, x))
            yield Iterate(x, squared_norm(x - S) / 2 + norm.value(x), change)

    return drive(steps(), tol, max_iterations, monitor)


def wang_covariance(
    S: ArrayLike,
    penalty: float,
    *,
    jitter: float = 1e-4,
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result:
    """Seek min log det Θ + tr(Θ⁻¹S) + penalty·‖Θ‖₁, by Wang's (2012) coordinate descent.

    The problem, Kyrillidis's (5.35), is not convex, and has no minimum for a singular S, so
    ``jitter`` times the mean variance is added to its diagonal. It starts from that diagonal. A
    sweep costs O(p⁴).
    """
    S, penalty = symmetric("S", check.matrix("S", S)), check.positive("penalty", penalty)
    S = S + check.number("jitter", jitter, 0) * S.diagonal().mean() * np.eye(len(S))
    if log_det(S) == -math.inf:
        raise check.InputError("S must be positive definite, with its jitter")
    return drive(_wang(S, penalty), tol, max_iterations, monitor)


def _wang(S: Array, penalty: float) -> Iterator[Iterate]:
    x = np.diag(S.diagonal())
    omega = inverse(x)
    while True:
        previous, x = x, x.copy()
        for j in range(len(S)):
            others = np.arange(len(S)) != j
            A = omega - np.outer(omega[j], omega[j]) / omega[j, j]  # the inverse without j
            weights = np.where(others, A @ x[j], -1)
            unexplained = weights @ S @ weights
            schur = 2 * unexplained / (1 + math.sqrt(1 + 4 * unexplained * penalty))
            if others.any():
                G = (A @ S @ A / schur + penalty * A)[np.ix_(others, others)]
                pull = (A @ S[j])[others] / schur
                x[j, others] = x[others, j] = minimise_with_penalty(G, pull, penalty, x[j, others])
            weights = np.where(others, A @ x[j], -1)
            x[j, j] = schur + weights[others] @ x[j, others]
            omega = A + np.outer(weights, weights) / schur
        omega = inverse(x)
        value = log_det(x) + np.vdot(omega, S) + penalty * np.abs(x).sum()
        yield Iterate(x, value, relative_change(x, previous))
