"""Our fastest solver of graph selection. The penalty is ρ in formulas."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import connected_components

from repro import _checks as check
from repro._aliases import with_aliases
from repro._checks import Array
from repro._jit import compiled
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers.covariance._columns import sweep
from repro.solvers.covariance._graph import checked_graph, feasible_covariance, not_semidefinite

_SWEEPS, _GAIN = 20, 1e-3  # a certificate follows this many sweeps, or this fall in their change
_ROUGHEST, _INNER = 1e-2, 1e-2  # a regression's accuracy, over ρ and over the last change
_PATIENCE = 5


@with_aliases(rho="penalty")
def graphical_lasso(
    S: ArrayLike,
    penalty: float,
    penalize_diagonal: bool = True,
    *,
    tol: float = 1e-8,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Estimate a sparse precision matrix, by the graphical Lasso.

    The problem is min −log det Θ + tr(SΘ) + penalty·Σ|Θᵢⱼ|. The graph of |Sᵢⱼ| > penalty has the
    same connected components as the solution, so each component is solved alone, by coordinate
    ascent on the columns of Θ⁻¹. An iteration makes up to 20 sweeps, and then computes the duality
    gap. This is the fastest solver of the problem here.

    Parameters
    ----------
    tol : float, optional
        Stops when the duality gap, which bounds the objective's excess over its minimum, is at most
        this. The status is "stalled" if five iterations in a row bring no progress, which rounding
        can cause when the penalty is far below 10⁻⁴ of the variances.

    Returns
    -------
    Result
        ``x`` is Θ, of shape (p, p). It is symmetric, positive definite and exactly sparse, whatever
        the status. The objective is the function above.

    Notes
    -----
    S may have duplicate variables, and be in any units. The solver holds about ten dense matrices
    of the size of the largest component.

    References
    ----------
    Kyrillidis (2014), equation (5.2), states the problem.

    Friedman, Hastie and Tibshirani (2008), for the sweeps.

    Examples
    --------
    >>> from repro.solvers import graphical_lasso
    >>> graphical_lasso([[1, 0.6, 0.1], [0.6, 1, 0], [0.1, 0, 1]], 0.25).x.round(3) + 0
    array([[ 0.868, -0.243,  0.   ],
           [-0.243,  0.868,  0.   ],
           [ 0.   ,  0.   ,  0.8  ]])
    """
    S, penalty, variances = checked_graph(check.square("S", S), penalty, penalize_diagonal)
    steps = _steps(S, penalty, variances, check.number("tol", tol, 0))
    return drive(steps, tol, max_iterations, monitor)


def _steps(S: Array, penalty: float, variances: Array, tol: float) -> Iterator[Iterate]:
    _, labels = connected_components(
        sparse.csr_array((penalty < S) | (-penalty > S)), directed=False
    )
    sizes = np.bincount(labels)
    alone = float(np.sum(1 + np.log(variances[sizes[labels] == 1])))
    members = (np.flatnonzero(labels == label) for label in np.flatnonzero(sizes > 1))
    parts = [_Component(S, penalty, variances, indices) for indices in members]
    unfinished = parts
    while True:
        for part in unfinished:
            part.improve()
        precision = np.diag(1 / variances)
        for part in parts:
            precision[np.ix_(part.indices, part.indices)] = part.precision
        value, gap = sum(part.value for part in parts), sum(part.gap for part in parts)
        yield Iterate(precision, alone + value, gap)
        unfinished = [
            part for part in parts if part.gap > tol * len(part.S) / len(S) and not part.stalled
        ]
        if not unfinished:
            return


class _Component:
    """Its best precision matrix so far, and the best bound from a covariance within ρ of S."""

    def __init__(self, S: Array, penalty: float, variances: Array, indices: Array) -> None:
        self.S, self.penalty, self.indices = S[np.ix_(indices, indices)], penalty, indices
        self.variances = variances[indices]
        self.W = np.ascontiguousarray(feasible_covariance(self.S, penalty, self.variances))
        self.B, self.change = np.zeros_like(self.W), penalty
        self.precision = np.diag(1 / self.variances)
        self.value = float(np.sum(1 + np.log(self.variances)))
        self.bound, self.idle = self._bound(self.W.copy()), 0
        if self.bound == -math.inf:
            raise not_semidefinite()

    @property
    def gap(self) -> float:
        return max(self.value - self.bound, 0)

    @property
    def stalled(self) -> bool:
        return self.idle >= _PATIENCE

    def improve(self) -> None:
        before, gap = self.change, self.gap
        for _ in range(_SWEEPS):
            accuracy = min(_ROUGHEST * self.penalty, _INNER * self.change)
            self.change = sweep(self.S, self.penalty, self.W, self.B, accuracy)
            if self.change <= _GAIN * before:
                break
        self._certify()
        self.idle = 0 if self.gap < gap or self.change < before / 2 else self.idle + 1

    def _certify(self) -> None:
        """The bound is from Θ's own inverse, which anyone can check, and which asks the most of Θ.

        Where that gains little, as rounding has it for a tiny ρ, W gives the bound.
        """
        gap, precision = self.gap, np.empty_like(self.W)
        value = _precision(self.S, self.penalty, self.W, self.B, precision)
        log_det, factor = _factor(precision.copy())
        if value - log_det < self.value + 1e-14 * abs(self.value):  # of equals, the later is better
            self.precision, self.value = precision, value - log_det
            self.bound = max(self.bound, self._bound(lapack.dpotri(factor, overwrite_c=True)[0].T))
        if self.gap > gap / 100:
            W = np.where(precision, self.S + self.penalty * np.sign(precision), self.W)
            self.bound = max(self.bound, self._bound(W))

    def _bound(self, W: Array) -> float:
        """The dual's value at W's lower triangle, which is first moved to within ρ of S."""
        _clip(W, self.S, self.penalty, self.variances)
        return _factor(W)[0] + len(W)


def _factor(matrix: Array) -> tuple[float, Array]:
    """log det, or −∞, and Cholesky's factor, from the lower triangle and in its place."""
    factor, failure = lapack.dpotrf(matrix.T, overwrite_a=True, clean=False)
    value = -math.inf if failure else 2 * float(np.log(factor.diagonal()).sum())
    return (value if math.isfinite(value) else -math.inf), factor


@compiled
def _clip(W: Array, S: Array, penalty: float, variances: Array) -> None:
    for i in range(len(W)):
        for j in range(i):
            W[i, j] = min(max(W[i, j], S[i, j] - penalty), S[i, j] + penalty)
        W[i, i] = variances[i]


@compiled
def _precision(S: Array, penalty: float, W: Array, B: Array, out: Array) -> float:
    """Each regression gives a row of Θ. They agree in the limit, and are averaged until then.

    Returns the objective, but for its determinant.
    """
    total = 0.0
    for i in range(len(S)):
        unexplained = W[i, i]
        for j in range(len(S)):
            unexplained -= B[i, j] * W[i, j]
        out[i, i] = 1 / unexplained
        total += W[i, i] * out[i, i]
        for j in range(i):
            out[i, j] = out[j, i] = entry = 0 - (B[i, j] * out[i, i] + B[j, i] * out[j, j]) / 2
            total += 2 * (S[i, j] * entry + penalty * abs(entry))
    return total
