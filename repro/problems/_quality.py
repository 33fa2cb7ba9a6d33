"""The quality of a reconstructed image or cube."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check


def psnr(estimate: ArrayLike, truth: ArrayLike, peak: float | None = None) -> float:
    """The peak signal-to-noise ratio in dB. By default, ``peak`` is the truth's largest magnitude.

    The estimate has the truth's shape, or is the vector of its pixels.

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
    """The signal-to-noise ratio in dB: ``psnr`` with the truth's root mean square as the peak."""
    return psnr(estimate, truth, float(np.linalg.norm(np.ravel(truth))) / np.size(truth) ** 0.5)
