"""Random Lasso problems on which to compare first-order methods."""

from abc import ABC, abstractmethod
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.random import Generator
from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt
from scipy import fft

from repro._checks import Array, Indices
from repro._errors import InputError
from repro.harness.study import Settings
from repro.operators import LinearMap, as_linear_map
from repro.problems import gaussian_regression, random_support

_MARGIN = 0.9  # aiming inside the box ends the search for a certificate in finitely many rounds
_ROUNDS = 1000


class LassoInstance(NamedTuple):
    """Minimise ½‖y − Ax‖² + penalty·‖x‖₁. ``truth`` is the x from which y was made."""

    A: LinearMap
    y: Array
    penalty: float
    truth: Array


class LassoProblem(Settings, ABC):
    @abstractmethod
    def draw(self, rng: Generator, data: Any) -> LassoInstance:
        """One instance. ``data`` is whatever the study has read from a file."""

    @property
    @abstractmethod
    def summary(self) -> str:
        """The sizes, for a panel's title."""


class ThreeBases(LassoProblem):
    """A = [I U R] for the DCT U and a random rotation R, and a y whose minimiser is ``truth``."""

    kind: Literal["three bases"]
    m: PositiveInt
    k: PositiveInt
    penalty: PositiveFloat

    def draw(self, rng: Generator, data: None = None) -> LassoInstance:
        identity = np.eye(self.m)
        rotation, _ = np.linalg.qr(rng.standard_normal((self.m, self.m)))
        A = np.hstack([identity, fft.idct(identity, axis=0, norm="ortho"), rotation])
        x, support = np.zeros(3 * self.m), random_support(rng, 3 * self.m, self.k)
        x[support] = rng.standard_normal(self.k)
        y = A @ x + self.penalty * _certificate(A, support, np.sign(x[support]))
        return LassoInstance(as_linear_map(A), y, self.penalty, x)

    @property
    def summary(self) -> str:
        return f"{self.m} × {3 * self.m}, {self.k} non-zeros, τ = {self.penalty:g}"


def _certificate(A: Array, support: Indices, signs: Array) -> Array:
    """A u for which Aᵀu has these signs on the support, and is below one in magnitude off it.

    A residual of penalty·u then meets the Lasso's optimality conditions (Lorenz 2011). It is
    found by alternating projections, for which AAᵀ must be 3I.
    """
    columns, u = A[:, support].T, np.zeros(len(A))
    inverse = np.linalg.pinv(columns)
    for _ in range(_ROUNDS):
        u = u + inverse @ (signs - columns @ u)
        subgradient = A.T @ u
        if np.allclose(subgradient[support], signs) and (
            np.abs(np.delete(subgradient, support)).max(initial=0) < 1
        ):
            return u
        subgradient = np.clip(subgradient, -_MARGIN, _MARGIN)
        subgradient[support] = signs
        u = A @ subgradient / 3
    raise InputError(f"found no Lasso with this minimiser: {support.size} non-zeros are too many")


class GradedSpectrum(LassoProblem):
    """A random A whose singular values fall geometrically from 1 to 1/``condition``."""

    kind: Literal["spectrum"]
    m: PositiveInt
    n: PositiveInt
    k: PositiveInt
    condition: float = Field(ge=1)
    noise: NonNegativeFloat  # ‖ε‖ / ‖Ax‖
    share: float = Field(gt=0, lt=1)  # of the least penalty that makes the minimiser zero

    def draw(self, rng: Generator, data: None = None) -> LassoInstance:
        support = random_support(rng, self.n, self.k)
        G, x, noisy = gaussian_regression(rng, self.m, self.n, support, self.noise)
        U, values, Vh = np.linalg.svd(G, full_matrices=False)
        A = U * np.geomspace(1, 1 / self.condition, values.size) @ Vh
        y = A @ x + np.linalg.norm(A @ x) * (noisy - G @ x)
        return LassoInstance(as_linear_map(A), y, self.share * np.abs(A.T @ y).max(), x)

    @property
    def summary(self) -> str:
        return f"{self.m} × {self.n}, {self.k} non-zeros, τ = {self.share:g}‖Aᵀy‖∞"
