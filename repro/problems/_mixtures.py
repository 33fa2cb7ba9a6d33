"""Gaussian mixtures on the line."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from repro._checks import Array
from repro.solvers import KernelDensity


class GaussianMixture(NamedTuple):
    """A mixture of Gaussians of equal weight on the real line.

    Attributes
    ----------
    centres : ndarray of shape (components,)
        The mean of each component.
    deviations : ndarray of shape (components,)
        The standard deviation of each component.
    """

    centres: Array
    deviations: Array

    def sample(self, rng: Generator, size: int) -> Array:
        """Draw a vector of ``size`` independent samples from the generator ``rng``."""
        component = rng.integers(self.centres.size, size=size)
        return rng.normal(self.centres[component], self.deviations[component])

    def density(self, points: Array) -> Array:
        """Evaluate the density at each entry of the vector ``points``."""
        return _normal(points[:, None] - self.centres, self.deviations).mean(axis=1)

    def squared_error(self, estimate: KernelDensity) -> float:
        """Compute the integrated squared error ∫(f̂ − f)² of a one-dimensional estimate f̂.

        The result is exact, since the integral of a product of two Gaussians has a closed form.
        """
        share = 1 / self.centres.size
        weights = np.r_[estimate.weights, np.full(self.centres.size, -share)]
        centres = np.r_[estimate.centres[:, 0], self.centres]
        widths = np.r_[np.full(estimate.weights.size, estimate.width[0]), self.deviations]
        overlap = _normal(centres[:, None] - centres, np.hypot(widths[:, None], widths))
        return float(weights @ overlap @ weights)


def five_gaussians(*, as_plotted: bool = False) -> GaussianMixture:
    """Build the mixture of five Gaussians on which Kyrillidis tests density estimation.

    Parameters
    ----------
    as_plotted : bool, optional
        If false, it is the mixture that his text states: the standard deviations are σ = (7/9)ⁱ for
        i = 1 to 5, and the centres are 14(σ − 1). If true, it is the one that his plots show: i
        runs from 0 to 4, and σ is the variance.

    Returns
    -------
    GaussianMixture
        The mixture.

    References
    ----------
    Kyrillidis (2014), section 1.5.2.
    """
    powers = (7 / 9) ** (np.arange(5) if as_plotted else np.arange(1, 6))
    return GaussianMixture(14 * (powers - 1), np.sqrt(powers) if as_plotted else powers)


def _normal(offset: Array, deviation: Array) -> Array:
    return np.exp(-((offset / deviation) ** 2) / 2) / (np.sqrt(2 * np.pi) * deviation)
