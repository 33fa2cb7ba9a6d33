"""The unknowns of μ + bᵢ + cⱼ + Lᵢ·Rⱼ, which the solvers for ratings fit a side at a time."""

import math

import numpy as np
from numpy.typing import ArrayLike

from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._driver import squared_norm
from repro.solvers.lowrank._padding import padded
from repro.solvers.lowrank._problem import RankPoint, RankProblem
from repro.solvers.lowrank._rows import both_ways, column_squares
from repro.solvers.lowrank._starts import checked_matrix
from repro.solvers.lowrank._svd import thin_qr

RELAXATION = 1.3
_GAIN = 0.2  # of each row's fit
_VANISHED = 0.01  # a squared norm, over the one that it would be given anew


class RatingModel:
    """The matrix μ + [L, b, 1]·[R, 1, c]ᵀ. R starts at random, and the rest at zero.

    Side 0 is the rows, and side 1 the columns. A side's unknowns are its factor and its biases, in
    that order, and ``factors`` and ``biases`` are views of them.
    """

    def __init__(self, problem: RankProblem, rank: int) -> None:
        self.problem, self.rank, self.mean = problem, rank, problem.y.mean()
        self.sides = both_ways(problem.sampling, problem.y - self.mean)
        self.variance = squared_norm(self.sides[0].values) / problem.y.size
        left, right = self._padded = [padded(np.zeros((n, rank + 2))) for n in problem.shape]
        self.factors = left[:, :rank], right[:, :rank]
        self.biases = left[:, rank], right[:, rank + 1]
        self._free = np.arange(rank + 1), np.append(np.arange(rank), rank + 1)
        left[:, rank + 1] = right[:, rank] = 1
        self._guess = np.random.default_rng(0).standard_normal((len(right), rank))
        right[:, :rank] = (self.variance / max(rank, 1)) ** 0.25 * self._guess

    def matrix(self) -> LowRank:
        left, right = (part[:, : self.rank + 2].copy() for part in self._padded)
        left[:, -2] += self.mean
        return LowRank(left, right)

    def misfit(self) -> float:
        return squared_norm(RankPoint(self.problem, self.matrix()).residual)

    def squares(self, side: int, weights: Array) -> Array:
        """Weighted sums of the squares of a side's unknowns, over its rows."""
        return (weights @ self._padded[side] ** 2)[..., self._free[side]]

    def refit(
        self,
        side: int,
        squares: Array,
        ridge: Array,
        relaxation: float,
        ridge_an_entry: Array | float = 0,
    ) -> float:
        """Move a side's unknowns, given the other factor's mean squares. Returns the misfit."""
        own, other = self._padded[side], self._padded[1 - side]
        settings = np.append(squares, 1), ridge, _GAIN, relaxation, ridge_an_entry
        return self.sides[side].refit_padded(own, other, self._free[side], *settings)

    def balance(self) -> None:
        """Of all factors with this product, take those of least norm."""
        if not self.rank:
            return
        (P, S), (Q, T) = map(thin_qr, self.factors)
        U, values, Vt = np.linalg.svd(S @ T.T)
        for factor, basis, axes in zip(self.factors, (P, Q), (U, Vt.T), strict=True):
            np.matmul(basis, axes * np.sqrt(values), out=factor)

    def begin_at(self, start: LowRank | ArrayLike) -> None:
        """Unless it has the layout of ``matrix``, its means are taken for the biases."""
        X, (b, c) = checked_matrix(self.problem, start), self.biases
        if X.rank >= 2 and (X.left[:, -1] == 1).all() and (X.right[:, -2] == 1).all():
            b[:], c[:] = X.left[:, -2] - self.mean, X.right[:, -1]
            rest = LowRank(X.left[:, :-2], X.right[:, :-2])
        else:
            means = X.left.mean(axis=0), X.right.mean(axis=0)
            rest = LowRank(X.left - means[0], X.right - means[1])
            level = (means[0] @ means[1] - self.mean) / 2
            b[:], c[:] = rest.left @ means[1] + level, rest.right @ means[0] + level
        U, values, V = rest.svd()
        roots = np.sqrt(values[: self.rank])
        for factor, basis in zip(self.factors, (U, V), strict=True):
            factor[:, : roots.size], factor[:, roots.size :] = basis[:, : roots.size] * roots, 0

    def revive(self, value: float) -> bool:
        """Whether any component had vanished. No fit undoes that, so it gets this squared norm."""
        L, R = self.factors
        vanished = column_squares(R) <= _VANISHED * value
        L[:, vanished], R[:, vanished] = 0, math.sqrt(value / len(R)) * self._guess[:, vanished]
        return bool(vanished.any())
