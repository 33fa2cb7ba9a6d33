"""With one factor held, completion falls apart into a small regression for each row."""

from functools import partial
from typing import NamedTuple

import numpy as np

from repro._checks import Array
from repro._clocks import stopped
from repro._threads import in_parts
from repro.operators._sampling import EntrySampling
from repro.solvers.lowrank._padding import as_vectors, padded


class Rows(NamedTuple):
    """The observed entries, row after row."""

    offsets: Array
    columns: Array
    values: Array

    @property
    def counts(self) -> Array:
        return np.diff(self.offsets)

    def refit(
        self, L: Array, R: Array, ridge: Array, *, gain: float, relaxation: float = 1
    ) -> tuple[Array, float]:
        """Each row l of L, moved to the least Σⱼ(valueⱼ − l·Rⱼ)² + Σₖridgeₖ·lₖ².

        Conjugate gradients lessen its gradient by the factor ``gain``, which takes few steps if
        R's columns are orthogonal. ``relaxation`` stretches the move. Also returns the sum of the
        squared residuals at the new rows, to within the rounding of that at the old ones.
        """
        new, rank = padded(L), R.shape[1]
        squares = column_squares(R) / len(R)
        misfit = self.refit_padded(
            new, padded(R), np.arange(rank), squares, ridge, gain, relaxation
        )
        return np.ascontiguousarray(new[:, :rank]), misfit

    def refit_padded(
        self,
        L: Array,
        R: Array,
        free: Array,
        squares: Array,
        ridge: Array,
        gain: float,
        relaxation: float,
        ridge_an_entry: Array | float = 0,
    ) -> float:
        """``refit`` of the columns ``free`` of L, in place, where both factors are padded.

        ``squares`` are about the mean squares of those columns of R. Each entry adds
        ``ridge_an_entry`` to its row's ridge.
        """
        with stopped():  # it loads Numba, which is no method's work
            from repro.solvers.lowrank._row_fits import fit_rows

        diagonals, misfits = padded(np.zeros((4, R.shape[1]))), np.zeros(len(L))
        diagonals[2] = 1
        for diagonal, values in zip(
            diagonals, (ridge, ridge_an_entry, np.where(squares > 0, squares, 1), 1), strict=True
        ):
            diagonal[free] = values
        settings = as_vectors(diagonals), float(gain), 3 * free.size, float(relaxation)
        given = self.offsets, self.columns, self.values, as_vectors(R)
        loop = partial(fit_rows, *given, *settings, as_vectors(L), misfits)
        in_parts(loop, self.offsets, 2 * R.shape[1], ranges_a_thread=4)
        return float(np.maximum(misfits, 0).sum())


def column_squares(factor: Array) -> Array:
    return np.ones(len(factor)) @ factor**2


def both_ways(A: EntrySampling, y: Array) -> tuple[Rows, Rows]:
    """The entries by row, and those of the transpose."""
    transpose = A.to_sparse(y).tocsc()
    rows = transpose.indices.astype(np.int32, copy=False).view(np.uint32)
    return Rows(A.offsets, A.columns, y), Rows(
        transpose.indptr.astype(np.int64), rows, transpose.data
    )
