"""A matrix that the caller gives as the start of a low-rank solver."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import Implicit
from repro.operators._sampling import EntrySampling
from repro.solvers._driver import exact_step, squared_norm
from repro.solvers.lowrank._problem import RankPoint, RankProblem
from repro.solvers.lowrank._svd import project

_LARGEST_NORM = 1e60  # the methods take fourth powers
_FAR = 1e8  # the start's energy over the data's


def checked_start(
    problem: RankProblem, start: str | LowRank | ArrayLike, words: Sequence[str]
) -> str | RankPoint:
    """One of these words; or the point at a matrix, with ``rank`` orthonormal left columns."""
    if isinstance(start, str):
        if start not in words:
            choices = ", ".join(map(repr, words))
            raise check.InputError(f"unknown start '{start}'; give {choices} or a matrix")
        return start
    U, values, V = leading_svd(problem, start)
    point = RankPoint(problem, LowRank(U, V * values))
    basis = filled(U, point.descent, problem.rank)
    return RankPoint(problem, LowRank(basis, point.X.T @ basis), point.residual)


def spectral_start(problem: RankProblem) -> LowRank:
    """The projection of A*(y), or its best multiple if the map's scale has put it far off."""
    X = problem.spectral().X
    if isinstance(problem.A, EntrySampling):
        return X
    image = problem.A.measure(X)
    is_far = squared_norm(image) > _FAR * problem.energy
    return exact_step(problem.y, image, image) * X if is_far else X


def checked_matrix(problem: RankProblem, start: LowRank | ArrayLike) -> LowRank:
    if not isinstance(start, LowRank):
        _labels.agree_throughout("observed", problem.data, "start", start)
        start = check.matrix("start", start, real=True)
    elif start.rank:
        start = LowRank(*(check.matrix("start", F, real=True) for F in (start.left, start.right)))
    if start.shape != problem.shape:
        raise check.InputError(f"start must have shape {problem.shape}, but has {start.shape}")
    X = LowRank.of(start)
    if X.rank and not X.norm() < _LARGEST_NORM:
        raise check.InputError("start is too large: give it in the units of the data")
    return X


def leading_svd(problem: RankProblem, start: LowRank | ArrayLike) -> tuple[Array, Array, Array]:
    """The start's SVD, cut to the problem's rank, or to its own numerical rank if that is lower."""
    U, values, V = checked_matrix(problem, start).svd()
    rounding = values.max(initial=0) * max(problem.shape) * np.finfo(float).eps
    rank = min(int(np.sum(values > rounding)), problem.rank)
    return U[:, :rank], values[:rank], V[:, :rank]


def shorter_side_basis(point: RankPoint) -> Array:
    """``rank`` orthonormal columns that span X's columns, or its rows if X is tall."""
    problem = point.problem
    U, _, V = leading_svd(problem, point.X)
    if problem.shape[0] <= problem.shape[1]:
        return filled(U, point.descent, problem.rank)
    return filled(V, point.descent.T, problem.rank)


def filled(basis: Array, descent: Implicit, rank: int) -> Array:
    """The basis, widened to the rank by the leading left singular vectors of the descent.

    Steps that are exact within a subspace could otherwise vanish at a start of too low a rank.
    """
    if basis.shape[1] == rank:
        return basis
    return np.linalg.qr(np.c_[basis, project(descent, rank - basis.shape[1]).left])[0]
