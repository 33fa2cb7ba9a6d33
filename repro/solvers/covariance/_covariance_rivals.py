"""Three other estimators of a sparse covariance.

Parameters
----------
penalty : float
    The weight of ‖Θ‖₁ = Σ|Θᵢⱼ|, at least 0. A larger one gives more zeros.
tol : float, optional
    Stops when the relative change of Θ in one sweep, ‖Θ − previous‖ / ‖Θ‖, is at most this, and
    at most 100 times this once the variables are scaled to unit variance.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro._jit import compiled
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm
from repro.solvers.covariance._covariance import Covariance
from repro.solvers.covariance._definite import (
    EntrywiseL1,
    inverse,
    log_det,
    scaled_change,
    symmetric,
)
from repro.solvers.quadratic._active_set import minimise_with_penalty

_INNER, _PASSES = 1e-2, 1000  # a column's accuracy over the last sweep's change, and its limit
_INVERSE = 1e-4  # the weight of Ω's change, which alone shows that a nearly singular Θ is moving


def rothman_covariance(
    S: ArrayLike,
    penalty: float,
    barrier: float,
    penalize_diagonal: bool = True,
    *,
    tol: float = 1e-8,
    max_iterations: int = 2000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Estimate a sparse, positive definite covariance, by Rothman's Lasso for each column in turn.

    The problem is that of ``sparse_covariance``, min (½‖Θ − S‖² + penalty·‖Θ‖₁)/barrier − log det
    Θ. An iteration sweeps over the columns, from the diagonal of S, and updates an estimate Ω of
    Θ⁻¹. Each diagonal entry is solved for exactly, because Rothman's single fixed-point step is
    unstable when the diagonal is penalised. His paper leaves the diagonal unpenalised.

    A run converges only once Ω has settled too, to 10⁴ times ``tol``. If the thresholded S is
    singular, as duplicate variables make it, a tiny barrier then takes thousands of sweeps.

    Returns
    -------
    Result
        ``x`` is Θ, of shape (p, p), which is sure to be positive definite only in the limit. The
        objective is the function above, with log det Ω in place of −log det Θ.

    References
    ----------
    Rothman (2012).

    Kyrillidis (2014), equation (5.34).
    """
    problem = Covariance(S, penalty, barrier, penalize_diagonal)
    return drive(_rothman(problem, check.number("penalty", penalty)), tol, max_iterations, monitor)


def _rothman(problem: Covariance, penalty: float) -> Iterator[Iterate]:
    x, omega, change = problem.start, inverse(problem.start), 1e-2
    shrunk = problem.S - (penalty if problem.penalty.diagonal else 0) * np.eye(len(x))
    while True:
        previous, x, earlier = x, x.copy(), omega.copy()
        _rothman_sweep(shrunk, float(penalty), problem.barrier, x, omega, _INNER * change)
        change = scaled_change(x, previous)
        value = problem.misfit(x) + problem.penalty.value(x) + log_det(omega)
        yield Iterate(x, value, max(change, _INVERSE * scaled_change(omega, earlier)))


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
) -> Result[Array]:
    """Estimate a sparse covariance with a lower bound on its eigenvalues, by ADMM.

    The problem is min ½‖Θ − S‖² + penalty·‖Θ‖₁ over the matrices whose eigenvalues are at least ε.
    A copy Z of Θ carries that constraint, and the augmented Lagrangian adds
    −⟨Λ, Z − Θ⟩ + ‖Z − Θ‖²/(2·mu) to the objective. The start is the soft-thresholded S, which is
    often the answer already. An iteration costs one eigendecomposition.

    Parameters
    ----------
    floor : float, optional
        The bound ε, as a share of the mean of the diagonal of S. It is at least 0. It raises any
        smaller variance to ε, so standardise variables of very different scales, or lower it.
    mu : float, optional
        The inverse of the weight of the quadratic term in the augmented Lagrangian. It is positive.
    tol : float, optional
        Stops when both ‖Θ − previous‖ / ‖Θ‖ and ‖Z − Θ‖ / ‖Z‖ are at most this.

    Returns
    -------
    Result
        ``x`` is Θ, of shape (p, p). It is exactly sparse, and meets the bound in the limit. The
        objective is ½‖Θ − S‖² + penalty·‖Θ‖₁.

    References
    ----------
    Xue, Ma and Zou (2012).

    Kyrillidis (2014), equation (5.33).
    """
    S, mu = symmetric("S", check.square("S", S)), check.positive("mu", mu)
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
            change = max(scaled_change(x, previous), scaled_change(definite, x))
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
) -> Result[Array]:
    """Seek a sparse covariance of high Gaussian likelihood, by Wang's coordinate descent.

    The problem is min log det Θ + tr(Θ⁻¹S) + penalty·‖Θ‖₁, which is not convex, so the answer is a
    local solution. An iteration sweeps over the columns, from the diagonal of S, and costs O(p⁴).

    Parameters
    ----------
    penalty : float
        The weight of ‖Θ‖₁ = Σ|Θᵢⱼ|, which includes the diagonal. It is positive.
    jitter : float, optional
        This multiple of the mean variance, at least 0, is first added to the diagonal of S, because
        the problem has no minimum for a singular S. The sum must be positive definite. It swamps
        any smaller variance, so standardise variables of very different scales, or lower it.

    Returns
    -------
    Result
        ``x`` is Θ, a positive definite matrix of shape (p, p). The objective is the function above,
        with the jitter in S.

    References
    ----------
    Wang (2012).

    Kyrillidis (2014), equation (5.35).
    """
    S, penalty = symmetric("S", check.square("S", S)), check.positive("penalty", penalty)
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
        yield Iterate(x, value, scaled_change(x, previous))
