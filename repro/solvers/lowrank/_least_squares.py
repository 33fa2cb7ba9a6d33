"""Least squares over a subspace of matrices, by conjugate gradients (CGLS)."""

from collections.abc import Callable

import numpy as np

from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import Implicit
from repro.solvers._driver import quotient, squared_norm
from repro.solvers.lowrank._problem import RankPoint


def least_squares(
    point: RankPoint,
    matrix: Callable[[Array], LowRank],
    coordinates: Callable[[Implicit], Array],
    offset: Array | float = 0.0,
    *,
    gain: float,
    max_steps: int,
    floor: float = 0,
) -> tuple[Array, Array]:
    """``offset`` plus the c that minimises ‖y − A(X + matrix(c))‖, and the residual there.

    ``coordinates`` is the adjoint of ``matrix``. The iteration ends when the gradient has shrunk
    by the factor ``gain``, or its squared norm is at most ``floor``.
    """
    A, residual = point.problem.A, point.residual
    direction = slope = coordinates(point.descent)
    fitted, steepness = offset + np.zeros_like(slope), squared_norm(slope)
    enough = max(gain**2 * steepness, floor)
    for _ in range(max_steps):
        if not steepness > enough:
            break
        image = A.measure(matrix(direction))
        step = quotient(steepness, squared_norm(image))
        fitted, residual = fitted + step * direction, residual - step * image
        slope = coordinates(A.spread(residual))
        previous, steepness = steepness, squared_norm(slope)
        direction = slope + steepness / previous * direction
    return fitted, residual
