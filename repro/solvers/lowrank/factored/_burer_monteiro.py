"""Gradient descent on U, for a positive semidefinite X = UUᴴ, real or complex."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from repro import _checks as check
from repro._aliases import with_aliases
from repro._backend import inner
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Iterate, Monitor, Result, relative_change, squared_norm
from repro.solvers.lowrank._problem import Measurements, Observed, as_measurements
from repro.solvers.lowrank._randomized import lanczos_eig
from repro.solvers.lowrank._stopping import drive_on
from repro.solvers.lowrank._svd import Moved
from repro.solvers.lowrank._unformed import hermitian_part, mean_gain, require_square


@with_aliases(measurements="observed")
def burer_monteiro(
    observed: Observed,
    rank: int,
    *,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a positive semidefinite matrix X = UUᴴ of low rank, by descent on its factor.

    It seeks the minimum of ½‖y − A(UUᴴ)‖² by nonlinear conjugate gradients in U, with exact line
    searches. It starts from the leading eigenvectors of A*(y).

    Parameters
    ----------
    observed : Measurements, sparse matrix or array_like
        The data y = A(X) of a square matrix X, which may be complex if A is a ``Pauli`` map. Real
        entries may be given as a SciPy sparse matrix, or as an array with NaN for the missing ones.
    tol : float, optional
        Stops when the relative change of the factor, ‖U − previous‖ / ‖U‖, is at most this.

    Returns
    -------
    Result
        ``x`` is X as a ``LowRank``, whose ``left`` is U. The objective is ½‖y − A(X)‖².

    References
    ----------
    Burer and Monteiro (2003). It is the "splitting" of Kyrillidis (2014), section 4.6.5, who does
    not describe his solver for it.
    """
    require_square(data := as_measurements(observed, real=False))
    steps = _split(data, check.count("rank", rank, 1, data.shape[0]))
    return drive_on(data, steps, tol, max_iterations, monitor)


def _split(data: Measurements, rank: int) -> Iterator[Iterate]:
    def image(U: Array, V: Array) -> Array:
        return data.A.measure(LowRank(U, V.conj()))

    back = Moved(
        LowRank.zeros(data.shape), 1 / mean_gain(data.A), hermitian_part(data.A.spread(data.y))
    )
    U, values = lanczos_eig(back, rank, np.random.default_rng(0))
    U = U * np.sqrt(np.abs(values))
    residual, direction, previous = data.y - image(U, U), 0 * U, None
    while True:
        slope = hermitian_part(data.A.spread(residual)) @ U
        memory = 0 if previous is None else inner(slope, slope - previous) / squared_norm(previous)
        direction, previous = slope + max(memory, 0) * direction, slope
        unit = direction * math.sqrt(squared_norm(U) / (squared_norm(direction) or 1))
        linear, square = image(np.c_[U, unit], np.c_[unit, U]), image(unit, unit)
        step = _least_of_quartic(residual, linear, square)
        before, U, residual = U, U + step * unit, residual - step * linear - step**2 * square
        yield Iterate(LowRank(U, U.conj()), squared_norm(residual) / 2, relative_change(U, before))


def _least_of_quartic(residual: Array, linear: Array, square: Array) -> float:
    """The t that minimises ‖residual − t·linear − t²·square‖."""
    slope = [2 * square @ square, 3 * linear @ square, linear @ linear - 2 * residual @ square]
    steps = [0.0, *np.roots([*slope, -residual @ linear]).real]
    return float(min(steps, key=lambda t: squared_norm(residual - t * linear - t**2 * square)))
