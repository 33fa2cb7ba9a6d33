"""Matrices and maps that the factored methods know by their products alone."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import Implicit, MatrixMap
from repro.solvers._driver import squared_norm
from repro.solvers.lowrank._problem import Measurements


def require_square(data: Measurements) -> None:
    if data.shape[0] != data.shape[1]:
        raise check.InputError(f"a semidefinite matrix is square, but this has shape {data.shape}")


def mean_gain(A: MatrixMap) -> float:
    """‖A(X)‖² over ‖X‖², for a random X of low rank that is symmetric if it can be."""
    factor = np.random.default_rng(0).standard_normal((max(A.matrix_shape), 2))
    X = LowRank(*(factor[:side] for side in A.matrix_shape))
    return squared_norm(A.measure(X)) / X.norm() ** 2 or 1


def hermitian_part(matrix: Implicit) -> Any:
    return matrix if getattr(matrix, "hermitian", False) else _Symmetrised(matrix)


@dataclass(frozen=True, eq=False)
class _Symmetrised:
    matrix: Implicit

    def __matmul__(self, block: Array) -> Array:
        return (self.matrix @ block + (self.matrix.T @ block.conj()).conj()) / 2
