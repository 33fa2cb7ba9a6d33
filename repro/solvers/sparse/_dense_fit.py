"""Least squares on a changing support of a dense matrix, with nothing to compile."""

from functools import cached_property

import numpy as np
from scipy.linalg import get_lapack_funcs

from repro._checks import Array, Indices, Mask
from repro._threads import one_blas_thread
from repro.solvers.sparse._fits import least_squares
from repro.solvers.sparse._point import SparsePoint, SparseProblem, Stage

_MOST_COLUMNS = 3000  # beyond, factorising costs more than iterating
_DEPENDENT = 1e-8  # a squared pivot below this is not trusted


class DenseFit:
    """The stage of ``least_squares``, for unit columns, real or complex.

    Successive supports share most of their columns. So each column stays in a slot until another
    needs that, and only the products of the new ones are computed.
    """

    def __init__(self, problem: SparseProblem, tol: float) -> None:
        self._problem, self._tol = problem, tol
        self._slot = np.full(problem.size, -1)  # of each column, or −1
        self._columns = np.empty((0, problem.y.size), problem.y.dtype)
        self._gram = np.empty((0, 0), problem.y.dtype)
        self._correlation = problem.zeros()  # Aᴴy, for the columns that have had a slot

    def __call__(self, point: SparsePoint) -> SparsePoint:
        problem, (columns,) = self._problem, point.support.nonzero()
        if point.fitted or not columns.size:
            return point
        if columns.size > min(problem.y.size, _MOST_COLUMNS):
            return self._general(point)
        self._load(point.support, columns)
        columns = columns[np.argsort(self._slot[columns])]
        slots = self._slot[columns]
        is_whole = slots.size == len(self._gram)
        gram = self._gram if is_whole else self._gram.take(slots, 0).take(slots, 1)
        if (values := _solve(gram, self._correlation[columns])) is None:
            return self._general(point)
        x, weights = problem.zeros(), np.zeros(len(self._columns), values.dtype)
        x[columns] = weights[slots] = values
        residual = problem.y - weights @ self._columns
        return SparsePoint(problem, x, x != 0, residual=residual, fitted=True)

    @cached_property
    def _general(self) -> Stage:
        return least_squares(self._problem, self._tol)

    def _load(self, support: Mask, columns: Indices) -> None:
        new = columns[self._slot[columns] < 0]
        if not new.size:
            return
        self._slot[~support] = -1
        entering = self._problem.A.restrict(new).entries.T.astype(self._gram.dtype, copy=False)
        self._correlation[new] = entering.conj() @ self._problem.y
        if new.size == columns.size:  # BLAS computes half of a symmetric product
            self._slot[new] = np.arange(new.size)
            self._columns, self._gram = entering, entering.conj() @ entering.T
            return
        if (lack := columns.size - len(self._columns)) > 0:
            self._columns = np.concatenate([self._columns, entering[:lack]])
            self._gram = np.pad(self._gram, (0, lack))
        is_free = np.ones(len(self._columns), bool)
        is_free[self._slot[self._slot >= 0]] = False
        self._slot[new] = slots = is_free.nonzero()[0][: new.size]
        self._columns[slots] = entering
        products = self._columns @ entering.conj().T
        self._gram[slots], self._gram[:, slots] = products.T, products.conj()


def _solve(gram: Array, b: Array) -> Array | None:
    """The solution of the normal equations, unless they are nearly singular."""
    factorise, substitute = get_lapack_funcs(("potrf", "potrs"), (gram,))
    with one_blas_thread():  # SciPy's threads would spin while NumPy's work
        factor, failed = factorise(gram.T, lower=True, clean=False)  # of the conjugate
        if failed or not factor.diagonal().real.min() ** 2 > _DEPENDENT:
            return None
        return substitute(factor, b.conj(), lower=True)[0].conj()
