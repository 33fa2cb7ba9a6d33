"""Positive definite matrices: their checks, determinants and inverses, and their ℓ1 norm."""

import math
from typing import Any

import numpy as np

from repro import _checks as check
from repro._backend import HOST, device_of, is_complex, namespace, to_host
from repro._checks import Array
from repro.projections._proximal import Penalty
from repro.solvers._driver import relative_change


def symmetric(name: str, values: Any) -> Array:
    """Symmetric up to single precision, and then exactly, with no negative diagonal entry."""
    if device_of(values) == HOST:
        matrix = check.square(name, values)
    elif is_complex(matrix := check.on_device(name, values, 2)):
        raise check.InputError(f"{name} must be real")
    xp = namespace(matrix)
    if matrix.shape[0] != matrix.shape[1]:
        raise check.InputError(f"{name} must be square, but has shape {matrix.shape}")
    if xp.any((variances := xp.linalg.diagonal(matrix)) < 0):
        raise check.InputError(f"{name} must be positive semidefinite, but has a negative variance")
    if not xp.any(matrix != matrix.T):
        return matrix
    mean = matrix + matrix.T
    mean /= 2
    skew = matrix - mean
    is_slight = xp.max(skew) <= 5e-7 * xp.min(variances)  # which spares the test of each entry
    if not is_slight and xp.any(skew > 5e-7 * xp.sqrt(variances[:, None] * variances)):
        raise check.InputError(f"{name} must be symmetric")
    return mean


def eye_like(matrix: Any) -> Any:
    xp, device = device_of(matrix)
    return xp.eye(matrix.shape[0], dtype=matrix.dtype, device=device)


def log_det(matrix: Any) -> float:
    """By Cholesky's factor, and −∞ if there is none."""
    xp = namespace(matrix)
    try:
        value = 2 * float(xp.sum(xp.log(xp.linalg.diagonal(xp.linalg.cholesky(matrix)))))
    except np.linalg.LinAlgError:
        return -math.inf
    return -math.inf if math.isnan(value) else value  # which is how CuPy fails


def inverse(matrix: Array) -> Array:
    """By NumPy, whose threads would contend with those of SciPy's routine for definite matrices."""
    result = np.linalg.inv(matrix)
    return (result + result.T) / 2


def sandwich(outer: Any, middle: Any) -> Any:
    """Exactly symmetric, so that thresholding keeps it so."""
    product = outer @ middle @ outer
    return (product + product.T) / 2


def scaled_change(new: Array, old: Array) -> float:
    """‖new − old‖ / ‖new‖, or a hundredth of that ratio at a unit diagonal if that is more.

    The first alone overlooks the variables of small variance.
    """
    scales = np.sqrt(np.maximum(np.abs(new.diagonal()), np.abs(old.diagonal())))
    scales[scales == 0] = np.inf
    unit_new, unit_old = (matrix / scales / scales[:, None] for matrix in (new, old))
    return max(relative_change(new, old), relative_change(unit_new, unit_old) / 100)


class EntrywiseL1(Penalty):
    """weight·Σ|xᵢⱼ| of a square matrix on any device, with or without its diagonal."""

    def __init__(self, weight: float, like: Any, diagonal: bool) -> None:
        self.weight, self.diagonal = weight, diagonal
        self.weights = weight if diagonal else weight * (1 - eye_like(like))

    def value(self, x: Array) -> float:
        return float(namespace(x).sum(self.weights * abs(x)))

    def prox(self, y: Array, step: float) -> Array:
        return y - self.clipped(y, step)

    def violation(self, x: Array, gradient: Array, steps: Array) -> Array:
        """On the host: the move of a proximal gradient step, of its own size for each entry."""
        moved, cut = x - steps * gradient, steps * to_host(self.weights)
        return np.abs(moved - moved.clip(-cut, cut) - x)

    def clipped(self, y: Array, scale: float = 1) -> Array:
        return namespace(y).clip(y, -scale * self.weights, scale * self.weights)
