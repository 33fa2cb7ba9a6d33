"""The quality of a reconstructed image or cube.

Parameters
----------
estimate : array_like
    The reconstruction, in the truth's shape or as the vector of its pixels.
truth : array_like
    The true image, cube or signal.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array


def psnr(estimate: ArrayLike, truth: ArrayLike, peak: float | None = None) -> float:
    """Compute the peak signal-to-noise ratio of a reconstruction.

    Parameters
    ----------
    peak : float or None, optional
        The positive peak value, such as 255. None takes the truth's largest magnitude.

    Returns
    -------
    float
        10·log₁₀(peak² / mean squared error) in dB, which is infinite for an exact estimate.

    Examples
    --------
    >>> from repro.problems import psnr
    >>> psnr([9.0, 1.0], [10.0, 0.0])
    20.0
    """
    estimate, truth = paired(estimate, truth)
    estimate, truth = check.vector("estimate", estimate), check.vector("truth", truth)
    peak = check.positive("peak", float(np.abs(truth).max()) if peak is None else peak)
    error = np.mean(np.abs((estimate - truth) / peak) ** 2)
    return -10 * math.log10(error) if error else math.inf


def snr(estimate: ArrayLike, truth: ArrayLike) -> float:
    """Compute the signal-to-noise ratio of a reconstruction.

    Returns
    -------
    float
        20·log₁₀(‖truth‖ / ‖estimate − truth‖) in dB, which is infinite for an exact estimate.
    """
    estimate, truth = paired(estimate, truth)
    return psnr(estimate, truth, float(np.linalg.norm(truth)) / truth.size**0.5)


def paired(estimate: ArrayLike, truth: ArrayLike) -> tuple[Array, Array]:
    """Both as vectors in double precision, if their shapes and their labels agree."""
    ours, theirs = check.unmasked("estimate", estimate), check.unmasked("truth", truth)
    if ours.squeeze().shape not in (theirs.squeeze().shape, (theirs.size,)):
        raise check.InputError(
            f"the estimate has shape {ours.shape}, but the truth has {theirs.shape}"
        )
    if ours.shape == theirs.shape:
        _labels.agree_throughout("the estimate", estimate, "the truth", truth)
    elif theirs.squeeze().ndim == 1:
        _labels.agree(
            _labels.entries("the estimate", estimate), _labels.entries("the truth", truth)
        )
    return ours.ravel(), theirs.ravel()
