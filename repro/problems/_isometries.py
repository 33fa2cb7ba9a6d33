"""Maps whose restricted isometry constants are known exactly, for the tests of theorems.

No random map of a size that can be enumerated meets the theorems' hypotheses. The map here loses
one unit direction w, so that ‖Ax‖² = ‖x‖² − ⟨w, x⟩². Its δ_s is then the sum of the s largest
squares of w's entries, or for matrices of w's singular values.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.sparse.linalg import LinearOperator

from repro._checks import Array


class IsometryInstance(NamedTuple):
    """The truth lies where w is largest, and its least terms are below the first step's error."""

    w: Array
    x: Array
    constants: Array  # δ at one to four times the sparsity or rank

    @classmethod
    def draw(cls, rng: Generator, n: int, k: int, matrix: bool) -> "IsometryInstance":
        """A vector of length n with k non-zeros, or an n × n matrix of rank k."""
        weights = np.sort(rng.uniform(0.8, 1.2, n))[::-1]
        values = np.r_[rng.choice([-1, 1], k) * np.geomspace(1, 1e-3, k), np.zeros(n - k)]
        weights, values = weights / np.linalg.norm(weights), values / np.linalg.norm(values)
        constants = np.array([np.sum(weights[: times * k] ** 2) for times in range(1, 5)])
        if matrix:
            U, V = np.linalg.qr(rng.standard_normal((2, n, n)))[0]
            return cls(U * weights @ V.T, U * values @ V.T, constants)
        order, signs = rng.permutation(n), rng.choice([-1, 1], n)
        return cls(signs * weights[order], signs * values[order], constants)

    def map(self) -> LinearOperator:
        """Reflects w onto the first axis, and drops that axis."""
        size = self.w.size
        normal = self.w.ravel() - np.eye(1, size)[0]
        normal /= np.linalg.norm(normal)

        def reflected(v: Array) -> Array:
            return v - 2 * (normal @ v) * normal

        return LinearOperator(
            (size - 1, size),
            matvec=lambda x: reflected(x.ravel())[1:],
            rmatvec=lambda y: reflected(np.r_[0, y.ravel()]),
            dtype=float,
        )
