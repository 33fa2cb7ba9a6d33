"""Projections onto k-sparse vectors within a second set (Kyrillidis 2014, chapter 1)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled
from repro.projections._convex import onto_simplex, written_zeros
from repro.projections._selection import largest


def hard_threshold(y: ArrayLike, k: int) -> Array:
    """Project onto the vectors with at most k non-zeros, by keeping the k largest magnitudes.

    The entries are selected without a sort, in expected O(n) time. Ties go to the lowest index.

    Returns
    -------
    ndarray of shape (n,)
        y, with all the other entries set to zero.

    Examples
    --------
    >>> from repro.projections import hard_threshold
    >>> hard_threshold([1.0, -3.0, 2.0], 2)
    array([ 0., -3.,  2.])
    """
    y, k = _checked(y, k)
    support = largest(np.abs(y), k)
    return _scatter(y[support], support, y.size)


def sparse_sphere(y: ArrayLike, k: int, radius: float = 1) -> Array:
    """Project a vector onto {‖x‖₀ ≤ k, ‖x‖₂ = radius}.

    Parameters
    ----------
    radius : float, optional
        The length of the result, finite and at least 0.

    Returns
    -------
    ndarray of shape (n,)
        The k largest entries of y in magnitude, scaled to that length. If y is zero, every point of
        the set is equally near, and the result is ``radius`` at index 0.

    References
    ----------
    Kyrillidis (2014), Lemma 1.
    """
    radius = check.number("radius", radius, 0)
    x = hard_threshold(y, k)
    if not x.any():
        x[0] = 1  # every point of the sphere is equally near
    x /= np.abs(x).max()  # so that the squares neither overflow nor vanish
    return x * (radius / np.linalg.norm(x))


def sparse_box(y: ArrayLike, k: int, radius: float = 1) -> Array:
    """Project a vector onto {‖x‖₀ ≤ k, ‖x‖∞ ≤ radius}.

    Parameters
    ----------
    radius : float, optional
        The bound on each magnitude, at least 0. It may be infinite.

    Returns
    -------
    ndarray of shape (n,)
        The k largest entries of y in magnitude, with their magnitudes clipped to ``radius``.

    References
    ----------
    Kyrillidis (2014), Lemma 2.
    """
    radius = check.number("radius", radius, 0, infinite=True)
    x = hard_threshold(y, k)
    return np.sign(x) * np.minimum(np.abs(x), radius)


def sparse_simplex(y: ArrayLike, k: int, total: float = 1) -> Array:
    """Project a real vector onto the sparse simplex {‖x‖₀ ≤ k, x ≥ 0, Σx = total}, by GSSP.

    It keeps the k largest entries, by value and not by magnitude, and projects them onto the
    simplex. This greedy choice is exact.

    Parameters
    ----------
    y : array_like of shape (n,)
        The real vector to project.
    total : float, optional
        The sum of the entries, at least 0.

    Returns
    -------
    ndarray of shape (n,)
        A nearest point of the set. It may have fewer than k non-zeros.

    References
    ----------
    Kyrillidis (2014), Algorithm 1.

    Examples
    --------
    >>> from repro.projections import sparse_simplex
    >>> sparse_simplex([0.5, 0.25, 0.2, -2.0], 2)
    array([0.625, 0.375, 0.   , 0.   ])
    """
    y, k = _checked(y, k, real=True)
    support = largest(y, k)
    return _scatter(onto_simplex(y[support], check.number("total", total, 0)), support, y.size)


def sparse_hyperplane(y: ArrayLike, k: int, total: float = 1) -> Array:
    """Project a real vector onto {‖x‖₀ ≤ k, Σx = total}, by GSHP.

    It grows the support greedily, which is exact, and projects those entries onto the hyperplane.
    Each choice is the largest or the smallest entry left, so two partial sorts find the support.

    Parameters
    ----------
    y : array_like of shape (n,)
        The real vector to project.
    total : float, optional
        The sum of the entries, of either sign.

    Returns
    -------
    ndarray of shape (n,)
        A nearest point of the set.

    References
    ----------
    Kyrillidis (2014), Algorithm 2.

    Examples
    --------
    >>> from repro.projections import sparse_hyperplane
    >>> sparse_hyperplane([3.0, 0.1, -2.0, 0.2], 2, total=0)
    array([ 2.5,  0. , -2.5,  0. ])
    """
    y, k = _checked(y, k, real=True)
    total = check.number("total", total)
    descending = _sorted_largest(y, k)
    ascending = _sorted_largest(-y, k)
    support = _grow_support(y, descending, ascending, total)
    return _scatter(y[support] - (y[support].sum() - total) / k, support, y.size)


@compiled
def _grow_support(y: Array, descending: Indices, ascending: Indices, total: float) -> Indices:
    support = np.empty_like(descending)
    taken = np.zeros(y.size, np.bool_)  # tied entries can stand in both lists
    head, tail, excess = 0, 0, -total
    for size in range(support.size):
        while taken[descending[head]]:
            head += 1
        while taken[ascending[tail]]:
            tail += 1
        high, low = descending[head], ascending[tail]
        if size == 0:
            index = high if total >= 0 else low
        else:
            shift = excess / size
            index = high if abs(y[high] - shift) >= abs(y[low] - shift) else low
        support[size], taken[index] = index, True
        excess += y[index]
    return support


def _sorted_largest(values: Array, k: int) -> Indices:
    chosen = largest(values, k)
    return chosen[np.argsort(-values[chosen], kind="stable")]


def _checked(y: ArrayLike, k: int, *, real: bool = False) -> tuple[Array, int]:
    y = check.vector("y", y, real=real)
    return y, check.count("k", k, 1, y.size)


def _scatter(values: Array, support: Indices, size: int) -> Array:
    x = written_zeros(size, values.dtype)
    x[support] = values
    return x
