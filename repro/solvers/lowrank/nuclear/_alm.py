"""The inexact augmented Lagrangian method for completion (Lin, Chen and Ma 2010)."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from repro import _checks as check
from repro.operators._low_rank import LowRank
from repro.operators._sampling import EntrySampling
from repro.solvers._driver import Iterate, Monitor, Result, quotient, squared_norm
from repro.solvers.lowrank._problem import Observed, as_measurements
from repro.solvers.lowrank._stopping import drive_on
from repro.solvers.lowrank._svd import Moved
from repro.solvers.lowrank.nuclear._shrinkage import Shrinkage, distance, relative, spectral_norm

_FIRST_PENALTY = 0.3  # μ, over the data's spectral norm


def inexact_alm(
    observed: Observed,
    rank: int | None = None,
    *,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Minimise ‖X‖∗ among the matrices that have the observed entries.

    The method is the inexact augmented Lagrangian method, with the weight μ on half the squared
    violation of the constraints. Each iteration shrinks the singular values by 1/μ once, and moves
    the multiplier.

    Parameters
    ----------
    observed : sparse matrix or array_like of shape (p, n)
        The real entries that X must have: those that a SciPy sparse matrix stores, zeros
        included, or those of an array that are neither NaN nor masked. No other linear map is
        accepted.
    rank : int, optional
        If given, at most this many singular values are found, as for the rivals in Kyrillidis's
        tables. The data may then be noisy, and X need not minimise the nuclear norm. ``None`` sets
        no limit.
    tol : float, optional
        Stops when the relative change ‖X − previous‖ / ‖X‖ and the relative residual ‖y − A(X)‖ /
        ‖y‖ are both at most this. With a ``rank``, the change alone decides once X is not zero.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ‖X‖∗.

    Notes
    -----
    For a share s of entries observed, μ grows by the authors' factor 1.2172 + 1.8588·s, but only
    while the dual residual is below √tol times the multiplier. Their test depends on the units of
    the data. With a ``rank``, μ grows by 1.1 + 2.5·s in every iteration, as in their code of 2009.

    References
    ----------
    Lin, Chen and Ma (2010). It is a rival in Kyrillidis (2014), section 4.6.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import inexact_alm
    >>> inexact_alm([[1, 1, 1], [1, np.nan, 1], [1, 1, 1]]).x.at(1, 1).round(4).item()
    1.0
    """
    data = as_measurements(observed)
    A, y, shrink = data.A, data.y, Shrinkage(data.shape, rank)
    if not isinstance(A, EntrySampling):
        raise check.InputError("this method needs observed entries, and takes no other map")
    share = A.shape[0] / A.shape[1]
    growth = 1.2172 + 1.8588 * share if rank is None else 1.1 + 2.5 * share  # the authors' fits

    def iterates() -> Iterator[Iterate]:
        X, residual, multiplier = LowRank.zeros(data.shape), y, np.zeros_like(y)  # Y/μ
        threshold = spectral_norm(A.spread(y)) / _FIRST_PENALTY  # 1/μ
        while True:
            shrunk = shrink(Moved(X, 1, A.spread(residual + multiplier)), threshold)
            X, move = shrunk.X, distance(shrunk.X, X)
            previous, residual = residual, y - A.measure(X)
            multiplier = multiplier + residual

            criterion = relative(move, shrunk)
            if rank is None or not X.rank:  # X stays zero until the multiplier has grown
                criterion = max(criterion, math.sqrt(quotient(squared_norm(residual), data.energy)))
            yield Iterate(X, shrunk.values.sum(), criterion)

            unseen = move**2 - squared_norm(residual - previous)  # the move off the sample, squared
            if rank is not None or unseen <= tol * squared_norm(multiplier):
                threshold, multiplier = threshold / growth, multiplier / growth

    return drive_on(data, iterates(), tol, max_iterations, monitor)
