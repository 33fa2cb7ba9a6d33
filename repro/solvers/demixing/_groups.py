"""Group-Lasso demixing by alternating shrinkage (Kadkhodaie 2017, Algorithm 1)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from repro import _checks as check
from repro._checks import Array
from repro._jit import compiled
from repro.operators._dot_test import DOUBLE
from repro.solvers._contrast import coarsened
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm


class Demixed(NamedTuple):
    """The two parts of a wavefield. Each array has the shape of the data.

    Attributes
    ----------
    smooth : ndarray
        The part that is sparse in the DCT.
    local : ndarray
        The part that is confined to a few places.
    spectrum : ndarray
        The coefficients of ``smooth`` in the orthonormal two-dimensional DCT-II of each frame.
    """

    smooth: Array
    local: Array
    spectrum: Array


def group_demixing(
    frames: ArrayLike,
    smooth_penalty: float,
    local_penalty: float,
    block: int = 2,
    *,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Demixed]:
    """Split the frames of a wavefield into a smooth and a local part, by the group Lasso.

    It minimises::

        ½‖frames − smooth − local‖² + smooth_penalty·Σ‖smooth group‖ + local_penalty·Σ‖local group‖

    A smooth group is one coefficient of the smooth part's two-dimensional DCT, over all frames. A
    local group is one square of the local part's pixels, over all frames. Starting from zero, an
    iteration minimises exactly over each part in turn.

    Parameters
    ----------
    frames : array_like of shape (T, rows, columns)
        Real snapshots of the wavefield at T times.
    smooth_penalty : float
        The positive weight of the smooth groups, in the units of the data. Smaller penalties take
        more iterations.
    local_penalty : float
        The positive weight of the local groups, in the units of the data. For squares of 2 × 2
        pixels, it should be two to three times ``smooth_penalty``.
    block : int, optional
        The side of a square in pixels, which is at least 1. Squares at the last rows and columns
        may be smaller.

    Returns
    -------
    Result
        ``x`` is a ``Demixed``. The objective is the function above.

    See Also
    --------
    group_lengths : Turns the local part into an image of the defects.

    References
    ----------
    Kadkhodaie (2017), equation (2.7) and Algorithm 1.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import group_demixing
    >>> frames = np.ones((2, 8, 8))
    >>> frames[:, 5, 2] += 4
    >>> group_demixing(frames, 1, 1, block=1).x.local[0].nonzero()
    (array([5]), array([2]))
    """
    if np.ndim(frames) != 3:
        raise check.InputError(f"frames must have three axes, but have shape {np.shape(frames)}")
    data = np.ascontiguousarray(
        check.finite("frames", check.numeric("frames", frames, 3, real=True))
    )
    penalties = (
        check.positive("smooth_penalty", smooth_penalty),
        check.positive("local_penalty", local_penalty),
    )
    steps = _alternation(data, *penalties, check.count("block", block))
    precision = gap_precision(data, min(penalties))
    return drive(steps, tol, max_iterations, monitor, precision=precision)


def gap_precision(data: Array, penalty: float) -> float:
    """The gap compares the residual, which has the rounding error of the data, with a penalty."""
    return coarsened(DOUBLE, math.sqrt(squared_norm(data) / data.size) / penalty)


def _alternation(
    frames: Array, smooth_penalty: float, local_penalty: float, block: int
) -> Iterator[Iterate]:
    whole = spectrum_of(frames)
    rest = whole  # the spectrum of the frames less their local part
    while True:
        spectrum, smooth_norm = _shrunk(rest, smooth_penalty, 1)
        smooth = field_of(spectrum)
        local, local_norm = _shrunk(frames - smooth, local_penalty, block)
        rest = spectrum_of(frames - local)

        # The residual's local groups are short enough for the dual; its smooth ones are made so.
        residual = rest - spectrum
        scale = smooth_penalty / max(_lengths(residual, 1).max(), smooth_penalty)
        misfit = squared_norm(residual) / 2
        value = misfit + smooth_penalty * smooth_norm + local_penalty * local_norm
        bound = scale * float(np.vdot(residual, whole)) - scale**2 * misfit
        yield Iterate(Demixed(smooth, local, spectrum), value, value and 1 - bound / value)


def spectrum_of(field: Array) -> Array:
    return fft.dctn(field, axes=(-2, -1), norm="ortho")


def field_of(spectrum: Array) -> Array:
    return fft.idctn(spectrum, axes=(-2, -1), norm="ortho")


def group_lengths(frames: ArrayLike, block: int = 1) -> Array:
    """Measure the ℓ2 norm of each square of pixels over all frames.

    Parameters
    ----------
    frames : array_like of shape (T, rows, columns)
        Real frames, such as the local part that ``group_demixing`` finds.
    block : int, optional
        The side of a square in pixels, which is at least 1. Squares at the last rows and columns
        may be smaller.

    Returns
    -------
    ndarray of shape (⌈rows/block⌉, ⌈columns/block⌉)
        The norms, as an image with one pixel per square.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import group_lengths
    >>> group_lengths(np.ones((4, 2, 4)), block=2)
    array([[4., 4.]])
    """
    stack = np.ascontiguousarray(check.unmasked("frames", frames, real=True))
    if stack.ndim != 3:
        raise check.InputError(f"frames must have three axes, but have shape {stack.shape}")
    return _lengths(stack, check.count("block", block))


@compiled
def _lengths(frames: Array, block: int) -> Array:
    count, rows, columns = frames.shape
    squares = np.zeros((-(-rows // block), columns))
    for t in range(count):
        for i in range(rows):
            band = squares[i // block]
            for j in range(columns):
                band[j] += frames[t, i, j] ** 2
    sums = np.zeros((len(squares), -(-columns // block)))
    for i in range(len(squares)):
        for j in range(columns):
            sums[i, j // block] += squares[i, j]
    return np.sqrt(sums)


def _shrunk(frames: Array, threshold: float, block: int) -> tuple[Array, float]:
    """Each group shortened by the threshold, and the sum of the lengths that remain."""
    lengths = np.maximum(_lengths(frames, block), threshold)
    factors = (1 - threshold / lengths).repeat(block, 0).repeat(block, 1)
    return frames * factors[: frames.shape[1], : frames.shape[2]], (lengths - threshold).sum()
