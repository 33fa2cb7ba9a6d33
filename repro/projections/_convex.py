"""Projections onto the simplex, a hyperplane and the ℓ1 ball.

Parameters
----------
y : array_like of shape (n,)
    The vector to project, which must be real.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled

_LONG, _STRIDE = 40_000, 31


def simplex(y: ArrayLike, total: float = 1) -> Array:
    """Project a real vector onto the simplex {x ≥ 0, Σx = total}.

    The answer is max(y − τ, 0) for one threshold τ. Condat's running bound on τ discards most
    entries in one pass, and Michelot's iteration finds τ from the rest, in expected O(n) time.

    Parameters
    ----------
    total : float, optional
        The sum of the entries, at least 0.

    Returns
    -------
    ndarray of shape (n,)
        The nearest point of the simplex.

    References
    ----------
    Kyrillidis (2014), Lemma 3. Condat (2016).

    Examples
    --------
    >>> from repro.projections import simplex
    >>> simplex([0.75, 0.5, -1.0])
    array([0.625, 0.375, 0.   ])
    """
    return onto_simplex(check.vector("y", y, real=True), check.number("total", total, 0))


def hyperplane(y: ArrayLike, total: float = 1) -> Array:
    """Project a real vector onto the hyperplane Σx = total.

    Parameters
    ----------
    total : float, optional
        The sum of the entries, of either sign.

    Returns
    -------
    ndarray of shape (n,)
        y, with the same amount added to every entry.

    References
    ----------
    Kyrillidis (2014), Lemma 4.
    """
    y = check.vector("y", y, real=True)
    return y - (y.sum() - check.number("total", total)) / y.size


def l1_ball(y: ArrayLike, radius: float) -> Array:
    """Project a vector onto the ball ‖x‖₁ ≤ radius.

    If y lies outside the ball, its magnitudes are projected as by ``simplex``, in expected O(n)
    time. Signs and complex phases are kept.

    Parameters
    ----------
    y : array_like of shape (n,)
        The vector to project, real or complex.

    Returns
    -------
    ndarray of shape (n,)
        The nearest point of the ball.

    Examples
    --------
    >>> from repro.projections import l1_ball
    >>> l1_ball([3.0, -2.0, 0.5], 2)
    array([ 1.5, -0.5,  0. ])
    """
    return onto_l1_ball(check.vector("y", y), check.number("radius", radius, 0, infinite=True))


def onto_l1_ball(y: Array, radius: float) -> Array:
    magnitudes = np.abs(y)
    if magnitudes.sum() <= radius:
        return y.copy()
    return np.sign(y) * onto_simplex(magnitudes, radius)


def written_zeros(size: int, dtype: DTypeLike) -> Array:
    """With ``np.zeros``, each scattered entry that is written later would fault a page."""
    x = np.empty(size, dtype)
    x.view(np.uint8).fill(0)
    return x


def onto_simplex(y: Array, total: float) -> Array:
    x = written_zeros(y.size, float)
    if total > 0 and y.size <= _LONG:
        _fill_simplex(y, total, x)
    elif total > 0:
        # A sample's τ is no higher than that of the whole, so it rules most entries out at once.
        sample = y[::_STRIDE].copy()
        floor = sample.max(where=onto_simplex(sample, total) == 0, initial=-np.inf)
        (kept,) = (y >= floor).nonzero()
        if 4 * kept.size > y.size:
            _fill_simplex(y, total, x)
        else:
            x[kept] = onto_simplex(y[kept], total)
    return x


@compiled
def _fill_simplex(y: Array, total: float, x: Array) -> None:
    """x = max(y − τ, 0), where τ is the largest (Σ y[S] − total) / |S| over all subsets S."""
    kept = _candidates(y, total)
    # Measured from the largest entry, the support is of the size of `total`, however large y is.
    peak = -np.inf
    for index in kept:
        peak = max(peak, y[index])
    size, threshold = kept.size, -total
    while True:  # Michelot's iteration: drop what is below τ, and raise τ
        remaining, mass = 0, 0.0
        for index in kept[:size]:
            if y[index] - peak > threshold:
                kept[remaining] = index
                remaining += 1
                mass += y[index] - peak
        raised = (mass - total) / remaining
        if raised <= threshold:
            break
        size, threshold = remaining, raised
    for index in kept[:remaining]:
        x[index] = (y[index] - peak) - threshold


@compiled
def _candidates(y: Array, total: float) -> Indices:
    """A superset of the support, in one pass, by Condat's (2016) running lower bound on τ."""
    kept = np.empty(y.size, np.intp)
    size, members, bound, cutoff = 0, 0, -np.inf, -np.inf
    for index, value in enumerate(y):
        if value >= cutoff:
            kept[size] = index
            size += 1
            if value - total >= bound:  # this entry alone gives the better bound
                members, bound = 1, value - total
            else:
                members += 1
                bound += (value - bound) / members
            cutoff = bound - members * 2.3e-16 * (abs(bound) + total)  # less its rounding error
    return kept[:size]
