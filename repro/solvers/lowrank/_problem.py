"""What a low-rank solver is given, and the point that it passes from step to step."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import Implicit, as_matrix_map
from repro.operators._sampling import EntrySampling, compressed_rows
from repro.solvers._contrast import contrast
from repro.solvers._driver import squared_norm
from repro.solvers.lowrank._svd import Moved, project

Observed = Any  # a SciPy sparse matrix, an array with NaN or a mask, or Measurements

_ROUGH = 1e-2  # of the first subspace, whose own error is far larger


class Measurements:
    """Linear measurements y = A(X) of a matrix X, as the input of a low-rank solver.

    Parameters
    ----------
    A : array_like, sparse matrix, LinearOperator or LinearMap of shape (m, p·n)
        A real linear map on the entries of X, taken row after row as in ``X.ravel()``. Only a
        ``MatrixMap``, such as ``Pauli``, may act on complex matrices.
    y : array_like of shape (m,)
        The measurements, which are real. Unless they are all zero, ‖y‖ must lie between 10⁻⁶⁰ and
        10⁶⁰.
    shape : (int, int), optional
        The shape (p, n) of X. It may be left out if A is a ``MatrixMap``, which knows it.

    Attributes
    ----------
    A : MatrixMap
        The map, as one on matrices.
    y : ndarray of shape (m,)
        The measurements.
    shape : (int, int)
        The shape of X.
    energy : float
        ‖y‖².
    contrast : float
        The factor by which an offset or a few huge values in y tighten the solvers' tolerances. It
        is the root mean square of y over 100 median absolute deviations, but at least 1.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import Measurements
    >>> trace = Measurements([[1, 0, 0, 1]], [5], shape=(2, 2))
    >>> trace.A.forward(np.array([[2.0, 7.0], [7.0, 3.0]]).ravel())
    array([5.])
    """

    axes: tuple[Any, ...] = ()  # the labels of the rows and columns of an observed table

    def __init__(self, A: MapLike, y: ArrayLike, shape: tuple[int, int] | None = None) -> None:
        self.A = as_matrix_map(A, shape)
        self.y = check.vector("y", y, self.A.shape[0], real=True, along=_labels.rows("A", A))
        self.shape = self.A.matrix_shape
        _ = self.A.precision  # which tests the adjoint of a user's map
        self.energy = squared_norm(self.y)
        if self.y.any() and not 1e-120 < self.energy < 1e120:  # the methods take fourth powers
            raise check.InputError("the data is too large or too small: rescale it")
        self.contrast = contrast(self.y)


def as_measurements(observed: Observed, *, real: bool = True) -> Measurements:
    """A sparse matrix's stored entries, zeros included; or an array's that are not NaN."""
    if isinstance(observed, Measurements):
        if real and observed.A.dtype.kind == "c":
            raise check.InputError("this method is for real matrices, and A takes complex ones")
        return observed
    axes = _labels.axes_of(observed)
    if not sparse.issparse(observed):
        table = check.numeric("observed", check.with_gaps("observed", observed), 2, real=True)
        places = np.nonzero(~np.isnan(table))
        observed = sparse.coo_array((table[places], places), table.shape)
    rows = compressed_rows(observed, "observed")
    if not rows.nnz:
        raise check.InputError("observed has no entries")
    data = Measurements(EntrySampling(rows), check.vector("observed", rows.data, real=True))
    data.axes = axes
    return data


class RankProblem:
    """min ½‖y − A(X)‖² over the matrices of at most this rank."""

    def __init__(self, observed: Observed, rank: int) -> None:
        self.data = data = as_measurements(observed)
        self.A, self.y, self.shape, self.energy = data.A, data.y, data.shape, data.energy
        self.rank = check.count("rank", rank, 1, min(self.shape))

    @property
    def sampling(self) -> EntrySampling:
        """A, for a method of completion alone."""
        if not isinstance(self.A, EntrySampling):
            raise check.InputError("this method needs observed entries, and takes no other map")
        return self.A

    def origin(self) -> RankPoint:
        return RankPoint(self, LowRank.zeros(self.shape), self.y)

    def spectral(self) -> RankPoint:
        """The projection of A*(y), from which Wei's methods start."""
        return RankPoint(self, project(self.A.spread(self.y), self.rank, gain=_ROUGH))


class RankPoint:
    """An iterate. Each product with A is made when it is first needed."""

    def __init__(self, problem: RankProblem, X: LowRank, residual: Array | None = None) -> None:
        self.problem, self.X = problem, X
        if residual is not None:
            self.residual = residual

    @cached_property
    def residual(self) -> Array:
        """y − A(X)."""
        return self.problem.y - self.problem.A.measure(self.X)

    @cached_property
    def descent(self) -> Implicit:
        """A*(y − A(X)), the direction of steepest descent."""
        return self.problem.A.spread(self.residual)

    def thresholded(self, step: float, direction: Implicit, near: Array | None = None) -> RankPoint:
        """The projection of X + step·direction, whose left factor is orthonormal.

        ``near`` is as for ``project``. By default it is X's left factor, which must be so too.
        """
        near = self.X.left if near is None else near
        X = project(Moved(self.X, step, direction), self.problem.rank, near)
        return RankPoint(self.problem, X)
