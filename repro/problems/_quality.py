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
    if np.shape(estimate) not in (np.shape(truth), (np.size(truth),)):
        raise check.InputError(
            f"the estimate has shape {np.shape(estimate)}, but the truth has {np.shape(truth)}"
        )
    truth = check.vector("truth", np.ravel(truth))
    peak = check.positive("peak", float(np.abs(truth).max()) if peak is None else peak)
    error = np.mean(np.abs((check.vector("estimate", np.ravel(estimate)) - truth) / peak) ** 2)
    return -10 * math.log10(error) if error else math.inf


def snr(estimate: ArrayLike, truth: ArrayLike) -> float:
    """Compute the signal-to-noise ratio of a reconstruction.

    Returns
    -------
    float
        20·log₁₀(‖truth‖ / ‖estimate − truth‖) in dB, which is infinite for an exact estimate.
    """
    return psnr(estimate, truth, float(np.linalg.norm(np.ravel(truth))) / np.size(truth) ** 0.5)
