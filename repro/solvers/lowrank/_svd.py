"""The nearest matrix of rank r to one that is known by its products."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import Implicit

_SMALL_SIDE = 128  # up to here, one eigendecomposition beats the iteration's overhead
_EXTRA = 2  # random columns, so that no direction hides from a warm start
_BLOCKS, _STEPS = 4, 200
_GAIN = 1e-4
_ROUNDING, _RESOLVED = 1e-14, 1e-13  # of the largest squared singular value
_INDEPENDENT = 1e-2  # the same, of columns of unit length; squaring then costs two digits at most
_SHORTEST = 1e-140  # a length whose square keeps its digits


@dataclass(frozen=True, eq=False)
class Moved:
    """X + step·direction, unformed."""

    X: LowRank
    step: float
    direction: Any

    @property
    def shape(self) -> tuple[int, int]:
        return self.X.shape

    @property
    def T(self) -> "Moved":
        return Moved(self.X.T, self.step, self.direction.T)

    def __matmul__(self, block: Array) -> Array:
        return self.X @ block + self.step * (self.direction @ block)

    def __array__(self, dtype: object = None, copy: bool | None = None) -> Array:
        return self.X.to_dense() + self.step * np.asarray(self.direction)


def project(W: Implicit, rank: int, near: Array | None = None, gain: float = _GAIN) -> LowRank:
    """UUᵀW as ``LowRank(U, WᵀU)``, for the leading left singular vectors U, in order.

    ``near`` has orthonormal columns that are close to them, such as the last iterate's. A block
    Davidson iteration then lessens its error by the factor ``gain``, so the projection is exact
    beside the step that led to W. A matrix that is small, or little larger than its factors, is
    formed instead. The iteration squares the singular values, and resolves those above 10⁻⁷σ₁.
    """
    if min(W.shape) <= 6 * rank or max(W.shape) <= _SMALL_SIDE:
        return _direct(np.asarray(W) if hasattr(W, "__array__") else _formed(W), rank)
    return _davidson(W, rank, np.zeros((W.shape[0], 0)) if near is None else near, gain)


def orthonormal(block: Array, against: Array | None = None) -> Array:
    """A basis of the block's columns, less their parts in another basis. Null directions go."""
    # The second pass restores the digits that squaring cost the first. What shrinks again in it
    # was rounding error.
    for first in (True, False):
        if against is not None:
            block = block - against @ (against.T @ block)
        gram = block.T @ block
        lengths = np.sqrt(gram.diagonal()) if first else np.ones(len(gram))
        scales = 1 / np.where(lengths > 0, lengths, np.inf)
        squares, axes = np.linalg.eigh(gram * scales * scales[:, None])
        kept = squares > (1e-12 if first else 0.25)
        block = block @ (scales[:, None] * axes[:, kept] / np.sqrt(squares[kept]))
    return block


def thin_qr(block: Array) -> tuple[Array, Array]:
    """Q and T with block = QT, where Q has orthonormal columns and T is square.

    Columns that are far from dependent, whatever their lengths, need only their Gram matrix. That
    is several times quicker than reflections, but T is then not triangular.
    """
    gram = block.T @ block
    if (lengths := np.sqrt(gram.diagonal())).min() > _SHORTEST and np.isfinite(gram).all():
        squares, axes = np.linalg.eigh(gram / lengths / lengths[:, None])
        if squares[0] > _INDEPENDENT * squares[-1]:
            roots = np.sqrt(squares)
            return block @ (axes / roots / lengths[:, None]), (axes * roots).T * lengths
    Q, T = np.linalg.qr(block)
    return Q, T


def thin_svd(block: Array) -> tuple[Array, Array, Array]:
    """U, σ and V with block = U·diag(σ)·Vᵀ, by the Gram matrix alone if the σ are alike."""
    gram = block.T @ block
    if np.isfinite(gram).all():
        squares, axes = _leading(gram, len(gram))
        if squares[-1] > _INDEPENDENT * squares[0] > _SHORTEST**2:
            values = np.sqrt(squares)
            return block @ (axes / values), values, axes
    basis, core = thin_qr(block)
    turn, values, back = np.linalg.svd(core)
    return basis @ turn, values, back.T


def _formed(W: Implicit) -> Array:
    p, n = W.shape
    return (W.T @ np.eye(p)).T if p <= n else W @ np.eye(n)


def _direct(W: Array, rank: int) -> LowRank:
    wide = len(W) <= W.shape[1]
    squares, axes = _leading(W @ W.T if wide else W.T @ W, rank)
    if squares[-1] < _RESOLVED * squares[0]:
        U = np.linalg.svd(W, full_matrices=False)[0][:, :rank].copy()
    else:
        U = axes if wide else np.linalg.qr(W @ axes)[0]
    return LowRank(U, W.T @ U)


def _davidson(W: Implicit, rank: int, near: Array, gain: float) -> LowRank:
    """Rayleigh-Ritz for WWᵀ on a basis that grows by the residuals, and restarts when full."""
    width = max(rank, near.shape[1]) + _EXTRA
    guesses = np.random.default_rng(0).standard_normal((W.shape[0], width - near.shape[1]))
    basis = np.hstack([near, orthonormal(guesses, near)])
    image, enough = W.T @ basis, 0.0
    for step in range(_STEPS):
        squares, axes = _leading(image.T @ image, 2 * rank + _EXTRA)
        if basis.shape[1] >= min(_BLOCKS * (rank + _EXTRA), len(basis) - rank - _EXTRA):
            basis, image, axes = basis @ axes, image @ axes, np.eye(len(squares))
        squares, axes = squares[: rank + _EXTRA], axes[:, : rank + _EXTRA]
        U, B = basis @ axes, image @ axes
        residuals = W @ B - U * squares
        error = _error(residuals[:, :rank], squares[:rank])
        if not step:
            enough = gain * error
        elif not error > enough:
            break
        new = orthonormal(residuals, basis)
        basis, image = np.hstack([basis, new]), np.hstack([image, W.T @ new])
    return LowRank(U[:, :rank].copy(), B[:, :rank].copy())


def _error(residuals: Array, squares: Array) -> float:
    """About what the Ritz vectors' errors leave in the projection, beyond rounding."""
    rounding, lengths = _ROUNDING * squares[0], np.linalg.norm(residuals, axis=0)
    real = lengths > rounding
    return float(np.linalg.norm(lengths[real] / np.sqrt(np.maximum(squares[real], rounding))))


def _leading(gram: Array, count: int) -> tuple[Array, Array]:
    squares, axes = np.linalg.eigh(gram)
    return squares[::-1][:count], np.ascontiguousarray(axes[:, ::-1][:, :count])
