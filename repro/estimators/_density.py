"""A density of few Gaussian kernels."""

from __future__ import annotations

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, DensityMixin
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from repro import _checks as check
from repro._checks import Array
from repro.estimators._fitting import new_rows, stopping, warn_unless_converged
from repro.estimators._units import Units
from repro.solvers import KernelDensity, sparse_density

Seed = int | np.random.RandomState | None


class SparseDensity(DensityMixin, BaseEstimator):
    """At most k kernels on samples, of least integrated squared error, by ``sparse_density``.

    Parameters
    ----------
    k : int
        The most kernels.
    width : float or None
        A kernel's standard deviation over that of each feature, which counts as 1 if the feature
        is constant. None takes k^(−1/(n_features + 4)), Scott's rule for k points. That blurs
        well-separated modes, so search it.
    candidates : int
        The most samples tried as centres, at least k.
    tol, max_iter
        The solver's ``tol`` and ``max_iterations``.
    random_state : int, RandomState or None
        Draws the candidates, and the starts of the search.

    Attributes
    ----------
    centers_ : array of (n_kernels, n_features)
    weights_ : array of (n_kernels,)
    width_ : array of (n_features,)
        In the data's units.
    n_iter_ : int
    """

    def __init__(
        self,
        k: int = 10,
        *,
        width: float | None = None,
        candidates: int = 1000,
        tol: float = 1e-9,
        max_iter: int = 1000,
        random_state: Seed = 0,
    ) -> None:
        self.k = k
        self.width = width
        self.candidates = candidates
        self.tol = tol
        self.max_iter = max_iter
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        samples = validate_data(self, X, dtype=np.float64, ensure_min_samples=2)
        k, units = min(check.count("k", self.k), len(samples)), Units.of(samples)
        scott = k ** (-1 / (samples.shape[1] + 4))
        width = scott if self.width is None else check.positive("width", self.width)
        seed = check_random_state(self.random_state).randint(2**31 - 1)
        in_widths = units.removed(samples) / width
        result = sparse_density(
            in_widths, k, 1, candidates=self.candidates, seed=seed, **stopping(self)
        )
        warn_unless_converged(self, result)
        self.width_ = width * units.scale
        self.centers_ = units.location + self.width_ * result.x.centres
        self.weights_, self.n_iter_ = result.x.weights, result.iterations
        return self

    def score_samples(self, X: ArrayLike) -> Array:
        """The logarithm of the density at each row."""
        points = new_rows(self, X)
        return KernelDensity(self.centers_, self.weights_, self.width_).log(points)

    def score(self, X: ArrayLike, y: Any = None) -> float:
        """The total log-likelihood, as for scikit-learn's ``KernelDensity``."""
        return float(self.score_samples(X).sum())

    def sample(self, n_samples: int = 1, random_state: Seed = None) -> Array:
        """Independent draws, one a row."""
        check_is_fitted(self)
        rng, size = check_random_state(random_state), check.count("n_samples", n_samples)
        centres = self.centers_[rng.choice(len(self.weights_), size, p=self.weights_)]
        return rng.normal(centres, self.width_)
