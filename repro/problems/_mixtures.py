"""Gaussian mixtures on the line."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from repro._checks import Array
from repro.solvers import KernelDensity


class GaussianMixture(NamedTuple):
    """Components of equal weight."""

    centres: Array
    deviations: Array

    def sample(self, rng: Generator, size: int) -> Array:
        component = rng.integers(self.centres.size, size=size)
        return rng.normal(self.centres[component], self.deviations[component])

    def density(self, points: Array) -> Array:
        return _normal(points[:, None] - self.centres, self.deviations).mean(axis=1)

    def squared_error(self, estimate: KernelDensity) -> float:
        """∫(f̂ − f)² in closed form: the product of two Gaussians integrates to a Gaussian."""
        share = 1 / self.centres.size
        weights = np.r_[estimate.weights, np.full(self.centres.size, -share)]
        centres = np.r_[estimate.centres[:, 0], self.centres]
        widths = np.r_[np.full(estimate.weights.size, estimate.width[0]), self.deviations]
        overlap = _normal(centres[:, None] - centres, np.hypot(widths[:, None], widths))
        return float(weights @ overlap @ weights)


def five_gaussians(*, as_plotted: bool = False) -> GaussianMixture:
    """The mixture of Kyrillidis 2014, section 1.5.2: deviations σ = (7/9)ⁱ for i = 1 to 5, about
    centres 14(σ − 1).

    His plots show another one, ``as_plotted``: i runs from 0 to 4, and (7/9)ⁱ is the variance.
    """
    powers = (7 / 9) ** (np.arange(5) if as_plotted else np.arange(1, 6))
    return GaussianMixture(14 * (powers - 1), np.sqrt(powers) if as_plotted else powers)


def _normal(offset: Array, deviation: Array) -> Array:
    return np.exp(-((offset / deviation) ** 2) / 2) / (np.sqrt(2 * np.pi) * deviation)
