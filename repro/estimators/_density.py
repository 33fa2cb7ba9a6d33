"""A density of few Gaussian kernels."""

from __future__ import annotations

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, DensityMixin
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted

from repro import _checks as check
from repro._checks import Array
from repro.estimators._fitting import stopping, warn_unless_converged
from repro.estimators._inputs import new_rows, training_rows
from repro.estimators._units import Units
from repro.solvers import KernelDensity, sparse_density

Seed = int | np.random.RandomState | None


class SparseDensity(DensityMixin, BaseEstimator):
    """A density of at most k Gaussian kernels, fitted by ``sparse_density``.

    The kernels are centred on samples, and their weights minimise an estimate of the integrated
    squared error. The estimator runs with any number of features, but needs many samples beyond
    three or four features.

    Parameters
    ----------
    k : int, optional
        The largest number of kernels, at least 1.
    width : float or None, optional
        The positive standard deviation of a kernel, as a multiple of each feature's standard
        deviation (1 for a constant feature). None takes k^(−1/(n_features + 4)), which is Scott's
        rule for k points. That blurs well-separated modes, so search this parameter.
    candidates : int, optional
        The largest number of samples that are tried as centres, at least k. If there are more
        distinct samples, the candidates are drawn at random.
    tol : float, optional
        The search stops early when its relative gap to the fit without a limit on the kernels is at
        most this. Otherwise it ends after its last starting point.
    max_iter : int, optional
        The limit on the search's iterations. Each improves one of its four starting points.
    random_state : int, RandomState or None, optional
        Seeds the choice of the candidates and of the starting points. None takes NumPy's global
        generator.

    Attributes
    ----------
    centers_ : ndarray of shape (n_kernels, n_features)
        The centres of the kernels.
    weights_ : ndarray of shape (n_kernels,)
        Their weights, which are positive and sum to 1.
    width_ : ndarray of shape (n_features,)
        The kernels' standard deviation along each feature, in the data's units.
    n_iter_ : int
        The number of iterations that the search ran.
    n_features_in_ : int
        The number of features that ``fit`` saw.
    feature_names_in_ : ndarray of shape (n_features,)
        Their names. It exists only if X had names that are all strings.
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
        """Choose the kernels and their weights.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            At least two samples of the density.
        y : None, optional
            Ignored. It is there for scikit-learn's interface.

        Returns
        -------
        self : object
            The fitted estimator.
        """
        samples = training_rows(self, X, ensure_min_samples=2)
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
        """Compute the logarithm of the density at each row.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            The points.

        Returns
        -------
        ndarray of shape (n_samples,)
            The natural logarithm of the density.
        """
        points = new_rows(self, X)
        return KernelDensity(self.centers_, self.weights_, self.width_).log(points)

    def score(self, X: ArrayLike, y: Any = None) -> float:
        """Compute the total log-likelihood, as scikit-learn's ``KernelDensity`` does.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            The points.
        y : None, optional
            Ignored. It is there for scikit-learn's interface.

        Returns
        -------
        float
            The sum of ``score_samples(X)``.
        """
        return float(self.score_samples(X).sum())

    def sample(self, n_samples: int = 1, random_state: Seed = None) -> Array:
        """Draw independent samples from the fitted density.

        Parameters
        ----------
        n_samples : int, optional
            The number of samples, at least 1.
        random_state : int, RandomState or None, optional
            Seeds the draws. None takes NumPy's global generator.

        Returns
        -------
        ndarray of shape (n_samples, n_features)
            One sample per row.
        """
        check_is_fitted(self)
        rng, size = check_random_state(random_state), check.count("n_samples", n_samples)
        centres = self.centers_[rng.choice(len(self.weights_), size, p=self.weights_)]
        return rng.normal(centres, self.width_)
