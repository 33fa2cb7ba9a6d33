"""Simulated measurements of an image or a cube."""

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
    """y = A·x.ravel() + noise, where the noise has norm sigma."""

    A: LinearMap
    y: Array
    x: Array
    sigma: float


def spread_spectrum(
    rng: Generator, image: ArrayLike, rate: float = 0.25, snr: float = math.inf
) -> Acquisition:
    """rate·n of an image's n Fourier coefficients, after random sign flips. ``snr`` is in dB.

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
    rng: Generator, cube: ArrayLike, shots: int = 1, snr: float = math.inf
) -> Acquisition:
    """A cube of (bands, rows, columns) through random apertures, half open. ``snr`` is in dB.

    >>> cassi_snapshot(np.random.default_rng(0), np.ones((3, 4, 5))).A.snapshot_shape
    (4, 7)
    """
    if np.ndim(cube) != 3:
        raise check.InputError(f"cube must be (bands, rows, columns), but is {np.shape(cube)}")
    cube = check.finite("cube", check.numeric("cube", cube, 3, real=True))
    apertures = rng.random((check.count("shots", shots), *cube.shape[1:])) < 0.5
    A = CASSI(apertures if shots > 1 else apertures[0], len(cube))
    return _measured(rng, A, cube, snr)


def _measured(rng: Generator, A: LinearMap, x: Array, snr: float) -> Acquisition:
    y = A.forward(x.ravel())
    level = 10 ** (-check.number("snr", snr, -100, infinite=True) / 20)
    sigma = level * float(np.linalg.norm(y))
    noise = rng.standard_normal(y.view(float).size).view(y.dtype)
    return Acquisition(A, y + sigma / np.linalg.norm(noise) * noise, x, sigma)
