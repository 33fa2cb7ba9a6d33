"""The proximal map of the nuclear norm, by a partial SVD of predicted rank."""

import math
from typing import NamedTuple

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import Implicit
from repro.solvers._contrast import ROUNDING
from repro.solvers._driver import relative_size
from repro.solvers.lowrank._svd import project

_FIRST_GUESS, _SPARE = 5, 2
_GAIN = 1e-2  # the spare vectors lie in a flat part of the spectrum, and settle slowly
_UNBALANCED = 0.02  # the most that a last proximal step may move, over its threshold


class Shrunk(NamedTuple):
    X: LowRank  # with an orthonormal left factor
    values: Array  # its singular values, all positive


class Shrinkage:
    """Lowers singular values by a threshold, in a sequence of matrices that change slowly.

    It finds a few more values than last passed the threshold, and tries again with twice as many
    if all of them pass. So it is exact, unless ``rank`` caps their number.
    """

    def __init__(self, shape: tuple[int, int], rank: int | None = None) -> None:
        self.most = min(shape) if rank is None else check.count("rank", rank, 1, min(shape))
        self.guess = min(_FIRST_GUESS, self.most) if rank is None else self.most
        self.near = np.zeros((shape[0], 0))

    def __call__(self, W: Implicit, threshold: float) -> Shrunk:
        while True:
            top = project(W, self.guess, self.near, _GAIN)
            values, self.near = np.linalg.norm(top.right, axis=0), top.left
            kept = values > threshold
            if not kept.all() or self.guess == self.most:
                break
            self.guess = min(2 * self.guess, self.most)
        self.guess = min(int(kept.sum()) + _SPARE, self.most)
        self.near = top.left[:, : self.guess]
        X = LowRank(top.left[:, kept], top.right[:, kept] * (1 - threshold / values[kept]))
        return Shrunk(X, values[kept] - threshold)


def spectral_norm(W: Implicit) -> float:
    return float(np.linalg.norm(project(W, 1).right))


def distance(X: LowRank, Y: LowRank) -> float:
    """‖X − Y‖ for an X with an orthonormal left factor, which spares ``norm`` its QR."""
    overlap = X.left.T @ Y.left
    inside, rest = X.right - Y.right @ overlap.T, Y.left - X.left @ overlap
    outside = np.vdot(rest.T @ rest, Y.right.T @ Y.right)
    return math.sqrt(np.vdot(inside, inside) + abs(outside))


def proximal_criterion(move: float, size: float, threshold: float) -> float | None:
    """A proximal step's move over the norm of X, or ∞ while it is far from optimal.

    The move over the threshold is a subgradient's norm over the penalty. With a tiny step or
    penalty, that stays near 1 while X hardly changes. None means that rounding hides both.
    """
    change = relative_size(move, size)
    if not threshold:
        return change
    if change > ROUNDING:
        return change if move <= _UNBALANCED * threshold else math.inf
    return change if threshold > 2 * ROUNDING * size else None


def relative(change: float, point: Shrunk) -> float:
    """A change as a share of the point's norm."""
    return relative_size(change, float(np.linalg.norm(point.values)))
