"""Logistic regression of success on an integer size, such as a sparsity or a rank."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from repro._checks import Array
from repro.harness.estimates import Estimate

DRAWS = 4000
_CELLS, _WIDTHS = 160, 48
_SHARPEST = 0.1  # from 99% to 1% between neighbouring sizes: integers resolve nothing sharper


class Transition(NamedTuple):
    """P(success) = 1 / (1 + exp((size − centre) / width))."""

    centres: Array  # evenly spaced quantiles of the 50% point, in order
    width: float

    @property
    def centre(self) -> Estimate:
        return Estimate(*map(float, np.quantile(self.centres, [0.5, 0.025, 0.975])))

    def probability(self, size: ArrayLike) -> Array:
        return special.expit((self.centre.value - np.asarray(size)) / self.width)


def fit_transition(sizes: ArrayLike, successes: ArrayLike, largest: int) -> Transition:
    """Integrate the likelihood over centres from 0 to ``largest``, and over log widths.

    With mixed outcomes this agrees with maximum likelihood. Unlike it, it still has an answer
    when one size separates the successes from the failures, or when all outcomes are alike: the
    interval then spans the sizes that the data leave open.
    """
    tried, index = np.unique(np.asarray(sizes), return_inverse=True)
    hits = np.bincount(index, np.asarray(successes, dtype=float))
    misses = np.bincount(index) - hits

    # The cells are finest where the sizes are densest, which is at the transition.
    knots = np.union1d(tried, [0, largest])
    edges = np.interp(np.linspace(0, knots.size - 1, _CELLS + 1), np.arange(knots.size), knots)
    margins = (edges[:-1, None] + edges[1:, None]) / 2 - tried
    widths = np.geomspace(_SHARPEST, largest, _WIDTHS)

    def log_likelihood(width: float) -> Array:
        odds = margins / width
        return special.log_expit(odds) @ (hits + misses) - odds @ misses

    mass = special.softmax([log_likelihood(width) for width in widths]) * np.diff(edges)
    mass /= mass.sum()
    levels = (np.arange(DRAWS) + 0.5) / DRAWS
    centres = np.interp(levels, np.r_[0, mass.sum(axis=0).cumsum()], edges)
    return Transition(centres, float(np.exp(mass.sum(axis=1) @ np.log(widths))))
