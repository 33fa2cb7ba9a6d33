"""Linear models in the data's units, from solvers that see none."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from repro import InputError
from repro._checks import Array, Indices
from repro.harness.trials import Method
from repro.operators import as_linear_map
from repro.operators._projected import Projected
from repro.solvers import lasso_path

EXACT = 1e-5  # a relative residual that data stored in single precision or six digits can reach
NEGLIGIBLE = 1e-11  # an entry of x, or a residual, as a share of the target's size
_ROUNDING = 1e-13  # as a share of a column's size
_LASSO_TOL = 1e-5
_STANDARD_ERRORS = 3


class LinearFit(NamedTuple):
    coefficients: Array
    intercept: Any  # real or complex
    fills: Array  # for blanks
    converged: bool = True

    @property
    def support(self) -> Indices:
        return np.flatnonzero(self.coefficients)

    def predict(self, X: Any) -> Array:
        used = self.support
        return filled(X[:, used], self.fills[used]) @ self.coefficients[used] + self.intercept


class RegressionSample(NamedTuple):
    X: Any  # an array with NaN for blanks, or CSR
    y: Array

    def rows(self, chosen: Indices) -> "RegressionSample":
        return RegressionSample(self.X[chosen], self.y[chosen])


class UnitProblem:
    """A sample as ``A`` and ``y`` of unit norms, centred if there is an intercept.

    A sparse X stays sparse, behind a linear operator if it is centred.
    """

    def __init__(self, sample: RegressionSample, centre: bool) -> None:
        self.fills = known_means(sample.X)
        self.X, self.centre = filled(sample.X, self.fills), centre
        self.A, self.means, self.scales = _unit_columns(self.X, centre)
        y, (self.level,), (scale,) = _unit_columns(sample.y[:, None], centre)
        self.y, self.size = y[:, 0], 1 / (scale or 1)

    def solve(self, method: Method, k: int) -> tuple[Array, bool]:
        """The method's x with k non-zeros, and whether it converged."""
        columns = self.A.shape[1]
        if not (k and self.y.any() and self.scales.any()):
            return np.zeros(columns), True
        result = method.run(A=self.A, y=self.y, k=k)
        x = np.ravel(getattr(result, "x", result))
        if x.size != columns or not np.isfinite(x).all():
            raise InputError(f"{method.solver} did not return {columns} finite coefficients")
        unfinished = getattr(result, "status", "") in ("max_iterations", "diverged")
        return np.where(np.abs(x) > NEGLIGIBLE, x, 0), not unfinished

    def sparse_fit(self, method: Method, k: int) -> LinearFit:
        return self.in_units(*self.solve(method, k))

    def lasso_fits(self, penalties: Array) -> list[LinearFit]:
        """A penalty is a correlation, so it means the same for any number of rows."""
        path = lasso_path(self.A, self.y, penalties, tol=_LASSO_TOL)
        converged = path.history["criterion"] <= _LASSO_TOL
        return [self.in_units(x, bool(done)) for x, done in zip(path.x, converged, strict=True)]

    def columns(self, used: Indices) -> Array:
        """Those of A, as an array."""
        return (dense(self.X[:, used]) - self.means[used]) * self.scales[used]

    def misfit(self, x: Array) -> float:
        return float(np.linalg.norm(self.y - self.A @ x))

    def in_units(self, x: Array, converged: bool = True) -> LinearFit:
        coefficients = x * self.scales * self.size
        return LinearFit(
            coefficients, self.level - self.means @ coefficients, self.fills, converged
        )

    def without_idle_intercept(self, fit: LinearFit) -> LinearFit:
        """The nearest model with no intercept on the same columns, if the intercept is mere noise.

        It must also be small. One that is only uncertain, as beside columns with large means,
        would move the coefficients far.
        """
        used, rows = fit.support, self.y.size
        columns = dense(self.X[:, used]) * self.scales[used]
        level = np.full(rows, fit.intercept)
        shift = np.linalg.lstsq(columns, level)[0]
        residual = self.level + self.size * self.y - fit.predict(self.X)
        noise = np.linalg.norm(residual) / math.sqrt(max(rows - used.size - 1, 1))
        limit = _STANDARD_ERRORS * noise + NEGLIGIBLE * self.size
        is_small = np.linalg.norm(level) <= limit + EXACT * self.size
        if not is_small or np.linalg.norm(level - columns @ shift) > limit:
            return fit
        coefficients = fit.coefficients.astype(np.result_type(fit.coefficients, shift))
        coefficients[used] += shift * self.scales[used]
        return fit._replace(coefficients=coefficients, intercept=0.0)


def dense(X: Any) -> Array:
    return X.toarray() if sparse.issparse(X) else X


def filled(X: Any, fills: Array) -> Any:
    if sparse.issparse(X) or not (blank := np.isnan(X)).any():
        return X
    return np.where(blank, fills, X)


def known_means(X: Any) -> Array:
    """Of each column's values that are not blank, and zero if it has none."""
    if sparse.issparse(X) or not (blank := np.isnan(X)).any():
        return X.mean(axis=0)
    return np.where(blank, 0, X).sum(axis=0) / np.maximum((~blank).sum(axis=0), 1)


def has_constant_column(X: Any) -> bool:
    """Other than one of zeros."""
    _, means, scales = _unit_columns(filled(X, known_means(X)), centre=True)
    return bool(means[scales == 0].any())


def _unit_columns(X: Any, centre: bool) -> tuple[Any, Array, Array]:
    """The columns, their means, and their factors, which are zero for those that do not vary."""
    rows, is_sparse = X.shape[0], sparse.issparse(X)
    means = X.mean(axis=0) if centre else np.zeros(X.shape[1])
    if is_sparse:
        squares = (abs(X) ** 2).sum(axis=0)
        norms = np.sqrt(np.maximum(squares - rows * np.abs(means) ** 2, 0))
        varies = norms**2 > _ROUNDING * squares
    else:
        X = X - means
        if centre:  # again, as the rounding of a mean grows with the number of rows
            X -= X.mean(axis=0)
        norms = np.linalg.norm(X, axis=0)
        varies = norms > _ROUNDING * math.sqrt(rows) * np.abs(means)
    scales = varies / np.where(varies, norms, 1)
    if not is_sparse:
        return np.multiply(X, scales, out=X), means, scales
    A = sparse.csc_array(X @ sparse.diags_array(scales))
    constant = np.full((rows, 1), rows**-0.5)
    return Projected(as_linear_map(A), constant) if centre else A, means, scales
