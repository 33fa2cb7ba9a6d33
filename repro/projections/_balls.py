"""Projections onto the ℓ2 and ℓ∞ balls."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array


def l2_ball(y: ArrayLike, radius: float) -> Array:
    """Project a vector onto the ball ‖x‖₂ ≤ radius.

    Returns
    -------
    ndarray of shape (n,)
        y, scaled down to the length ``radius`` if it is longer.

    Examples
    --------
    >>> from repro.projections import l2_ball
    >>> l2_ball([3.0, -4.0], 1)
    array([ 0.6, -0.8])
    """
    return onto_l2_ball(check.vector("y", y), check.number("radius", radius, 0, infinite=True))


def linf_ball(y: ArrayLike, radius: float) -> Array:
    """Project a vector onto the ball ‖x‖∞ ≤ radius.

    Returns
    -------
    ndarray of shape (n,)
        y, with each magnitude clipped to ``radius``. Signs and complex phases are kept.

    Examples
    --------
    >>> from repro.projections import linf_ball
    >>> linf_ball([3.0, -2.0, 0.5], 1)
    array([ 1. , -1. ,  0.5])
    """
    return onto_linf_ball(check.vector("y", y), check.number("radius", radius, 0, infinite=True))


def onto_l2_ball(y: Array, radius: float) -> Array:
    peak = np.abs(y).max() or 1  # so that the squares neither overflow nor vanish
    length = peak * np.linalg.norm(y / peak)
    return y.copy() if length <= radius else y / length * radius


def onto_linf_ball(y: Array, radius: float) -> Array:
    return np.where(np.abs(y) > radius, np.sign(y) * np.minimum(np.abs(y), radius), y)
