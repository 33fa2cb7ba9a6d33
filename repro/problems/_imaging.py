"""Simulated measurements of an image or a cube.

Parameters
----------
snr : float, optional
    The signal-to-noise ratio in dB, 20·log₁₀(‖Ax‖/‖noise‖), at least −100. The noise is Gaussian,
    scaled to exactly that norm. Infinity adds none.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._cassi import CASSI
from repro.operators._linear_map import LinearMap
from repro.operators._spread_spectrum import SpreadSpectrum


class Acquisition(NamedTuple):
    """Simulated measurements y = A·x.ravel() + noise of an image or a cube x.

    Attributes
    ----------
    A : LinearMap
        The sensing map.
    y : ndarray of shape (m,)
        The measurements.
    x : ndarray
        The true image or cube, in its own shape.
    sigma : float
        The norm of the noise.
    """

    A: LinearMap
    y: Array
    x: Array
    sigma: float


def spread_spectrum(
    rng: Generator, image: ArrayLike, rate: float = 0.25, snr: float = math.inf
) -> Acquisition:
    """Measure random Fourier coefficients of an image whose pixels have random sign flips.

    Parameters
    ----------
    image : array_like of shape (rows, columns)
        A real image.
    rate : float, optional
        The number of coefficients as a share of the number of pixels, above 0 and at most 1.

    Returns
    -------
    Acquisition
        ``A`` is a ``SpreadSpectrum``, and ``y`` is complex.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.problems import spread_spectrum
    >>> spread_spectrum(np.random.default_rng(0), np.ones((6, 10))).y.shape
    (15,)
    """
    image = check.matrix("image", image, real=True)
    if check.positive("rate", rate) > 1:
        raise check.InputError(f"rate must be at most 1, but is {rate}")
    frequencies = rng.choice(image.size, max(1, round(rate * image.size)), replace=False)
    A = SpreadSpectrum(rng.choice([-1.0, 1.0], image.shape), np.sort(frequencies))
    return _measured(rng, A, image, snr)


def cassi_snapshot(
    rng: Generator,
    cube: ArrayLike,
    shots: int = 1,
    snr: float = math.inf,
    *,
    step: int = 1,
    aperture: ArrayLike | None = None,
) -> Acquisition:
    """Measure a spectral cube through random coded apertures, as a CASSI camera does.

    Parameters
    ----------
    cube : array_like of shape (bands, rows, columns)
        A real cube.
    shots : int, optional
        The number of snapshots, at least 1. Each has its own aperture, in which a pixel is open
        with probability ½.
    step : int, optional
        The shear, in whole pixels per band, as for ``CASSI``.
    aperture : array_like of shape (rows, columns), optional
        The transmittances of a single snapshot, in place of a random aperture.

    Returns
    -------
    Acquisition
        ``A`` is a ``CASSI``, and ``y`` holds the snapshots as one vector.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.problems import cassi_snapshot
    >>> cassi_snapshot(np.random.default_rng(0), np.ones((3, 4, 5))).A.snapshot_shape
    (4, 7)
    """
    if np.ndim(cube) != 3:
        raise check.InputError(f"cube must be (bands, rows, columns), but is {np.shape(cube)}")
    cube = check.finite("cube", check.numeric("cube", cube, 3, real=True))
    if aperture is None:
        apertures = rng.random((check.count("shots", shots), *cube.shape[1:])) < 0.5
        aperture = apertures if shots > 1 else apertures[0]
    elif shots != 1 or np.shape(aperture) != cube.shape[1:]:
        raise check.InputError(
            f"an aperture makes one snapshot, and must have the bands' shape {cube.shape[1:]}, but "
            f"shots is {shots} and its shape is {np.shape(aperture)}"
        )
    return _measured(rng, CASSI(aperture, len(cube), step=step), cube, snr)


def _measured(rng: Generator, A: LinearMap, x: Array, snr: float) -> Acquisition:
    y = A.forward(x.ravel())
    level = 10 ** (-check.number("snr", snr, -100, infinite=True) / 20)
    sigma = level * float(np.linalg.norm(y))
    noise = rng.standard_normal(y.view(float).size).view(y.dtype)
    return Acquisition(A, y + sigma / np.linalg.norm(noise) * noise, x, sigma)
