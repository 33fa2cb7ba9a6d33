"""What the methods that move a subspace have in common."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from repro._checks import Array
from repro.solvers.lowrank._problem import RankPoint, RankProblem

_WORST_CONDITION = 1e4  # of a Gram matrix whose Cholesky factor may orthonormalise
_ROUNDING = 1e-14


def thin_qr(block: Array) -> tuple[Array, Array]:
    """QR by Cholesky's factor, which is several times quicker, where that keeps its digits.

    R's diagonal is never negative, so Q follows the block smoothly, and old tangents stay valid.
    """
    gram = block.T @ block
    with suppress(np.linalg.LinAlgError):
        triangle = np.linalg.cholesky(gram).T
        inverse = np.linalg.inv(triangle)
        if gram.diagonal() @ np.square(inverse).sum(axis=1) < _WORST_CONDITION:
            return block @ inverse, triangle
    Q, triangle = np.linalg.qr(block)
    signs = np.where(triangle.diagonal() < 0, -1, 1)
    return Q * signs, signs[:, None] * triangle


def outside(basis: Array, block: Array) -> Array:
    """The block's part that is orthogonal to the basis: a tangent to the Grassmannian there."""
    return block - basis @ (basis.T @ block)


def rounding(misfit: float, energy: float) -> float:
    """A change in ‖y − A(X)‖² too small to tell from rounding, for ‖y‖² = ``energy``."""
    return _ROUNDING * (math.sqrt(misfit * energy) + _ROUNDING * energy)


def oriented(
    method: Callable[[RankProblem], Iterator[RankPoint]], problem: RankProblem, *, transpose: bool
) -> Iterator[RankPoint]:
    """A completion method's points, found on the transposed entries if so asked.

    Their residuals then keep the transpose's order, and serve for their norm alone.
    """
    A = problem.sampling
    if not transpose:
        return method(problem)
    points = method(RankProblem(A.to_sparse(problem.y).T, problem.rank))
    return (RankPoint(problem, point.X.T, point.residual) for point in points)


def by_columns(
    method: Callable[[RankProblem], Iterator[RankPoint]], problem: RankProblem
) -> Iterator[RankPoint]:
    """For a method that seeks the subspace of the shorter vectors, and reads them as rows."""
    return oriented(method, problem, transpose=problem.shape[0] <= problem.shape[1])
