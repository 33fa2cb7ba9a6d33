"""Least squares as one term of a sum, and the step that suits a sum of terms."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from statistics import geometric_mean

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.operators._damped import DampedInverse, damped_inverse
from repro.operators._dot_test import DOUBLE
from repro.operators._linear_map import MapLike
from repro.operators._wrap import as_linear_map
from repro.projections._proximal import Indicator, Penalty
from repro.solvers._driver import squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._regression import curvature


class SquaredResidual(Penalty):
    """The penalty ½·weight·‖y − Ax‖², which makes least squares one term of a sum.

    Its proximal map is a linear solve. A dense A is decomposed once, by an SVD. A ``LinearMap``
    with a method ``damped_inverse(r, shift)``, such as ``Blur``, supplies its own formula for
    (AᴴA + shift·I)⁻¹Aᴴr. Any other A costs a run of conjugate gradients per call.

    Parameters
    ----------
    y : array_like of shape (m,), optional
        The measurements. None means zero, which gives the squared ℓ2 norm under the analysis
        operator A.
    weight : float, optional
        The factor of the whole term, which must be positive.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import SquaredResidual
    >>> SquaredResidual([[1.0, -1.0]]).prox(np.array([3.0, 0.0]), step=1).round(12)
    array([2., 1.])
    """

    def __init__(self, A: MapLike, y: ArrayLike | None = None, weight: float = 1) -> None:
        A = as_linear_map(A)
        self._misfit = LeastSquares(A, np.zeros(A.shape[0]) if y is None else y)
        self.weight = check.positive("weight", weight)

    def value(self, x: Array) -> float:
        return self.weight * squared_norm(self._residual(x)) / 2

    def prox(self, y: Array, step: float) -> Array:
        shift = 1 / (check.positive("step", step) * self.weight)
        return y + self._inverse(self._residual(y), shift)

    def _residual(self, x: Array) -> Array:
        _labels.agree(self._misfit.labels, _labels.entries("x", x))
        if np.shape(x) != (self._misfit.size,):
            raise check.InputError(
                f"x has shape {np.shape(x)}, but A has {self._misfit.size} columns"
            )
        return self._misfit.residual(check.floating("x", x))

    @cached_property
    def _inverse(self) -> DampedInverse:
        return damped_inverse(self._misfit.A)


def checked_terms(terms: Sequence[Penalty], variables: _labels.Labels) -> list[Penalty]:
    if not isinstance(terms, Sequence) or not terms:
        raise check.InputError("terms must be a non-empty list of penalties")
    for term in terms:
        if not isinstance(term, Penalty):
            raise check.InputError(f"each term must be a Penalty, not {type(term).__name__}")
    fits = [term._misfit.labels for term in terms if isinstance(term, SquaredResidual)]
    for first, second in combinations([variables, *fits], 2):
        _labels.agree(first, second)
    return list(terms)


def precision_of(terms: Sequence[Penalty]) -> float:
    """That of the roughest map among the terms."""
    misfits = [term._misfit for term in terms if isinstance(term, SquaredResidual)]
    return max((misfit.precision for misfit in misfits), default=DOUBLE)


def natural_step(x: Array, cost: float) -> float | None:
    """The step at which a penalty that costs this much at x moves an entry by about their mean.

    For weight·‖x‖₁ that is mean|x| / weight. An indicator, or x = 0, sets no scale.
    """
    size = float(np.abs(x).sum())
    return size**2 / (x.size * cost) if size and 0 < cost < math.inf else None


def compromise(*steps: float | None) -> float:
    """The geometric mean of the steps that are known. ADMM is slow near either extreme."""
    return geometric_mean([step for step in steps if step] or [1])


def consensus_step(terms: Sequence[Penalty], x: Array) -> float:
    """A compromise between the data's step and the penalties', at a guess that starts from x."""
    data_step, penalties = None, []
    for term in terms:
        if isinstance(term, SquaredResidual):  # one step of steepest descent
            gradient = -term._misfit.A.adjoint(term._residual(x))
            length = 1 / curvature(term._misfit, gradient)
            x, data_step = x - length * gradient, length / term.weight
        elif isinstance(term, Indicator):
            x = term.prox(x, 1)
        else:
            penalties.append(term)
    return compromise(data_step, natural_step(x, sum(term.value(x) for term in penalties)))
