"""Demixing with Marr wavelets for the local part (Kadkhodaie 2017, section 5.1)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._dot_test import DOUBLE
from repro.operators._marr import MarrDictionary
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm
from repro.solvers._momentum import nesterov_momentum
from repro.solvers.demixing._groups import (
    Demixed,
    field_of,
    gap_precision,
    spectrum_of,
)


def marr_demixing(
    frame: ArrayLike,
    smooth_penalty: float,
    local_penalty: float,
    widths: ArrayLike = (1, 2),
    *,
    tol: float = 1e-6,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Demixed]:
    """Split one frame of a wavefield into a smooth part and a sparse sum of Marr wavelets.

    The smooth part has the two-dimensional DCT coefficients c, and the local part has the weights
    w in a ``MarrDictionary``. It minimises::

        ½‖frame − smooth − local‖² + smooth_penalty·‖c‖₁ + local_penalty·‖w‖₁

    The best c for any w has a closed form. That leaves a smooth function of w plus its ℓ1 norm,
    which restarted FISTA minimises from zero.

    Parameters
    ----------
    frame : array_like of shape (rows, columns)
        One real snapshot of the wavefield.
    smooth_penalty : float
        The positive weight of ‖c‖₁, in the units of the data.
    local_penalty : float
        The positive weight of ‖w‖₁, in the units of the data.
    widths : array_like, optional
        The widths of the wavelets in pixels. Each is positive, and at most the frame's longer side.
        The dictionary has a wavelet of each width at every pixel.
    tol : float, optional
        Stops when the duality gap is at most this times the objective, and at most 100 times this
        times the objective less the penalty on a constant offset.

    Returns
    -------
    Result
        ``x`` is a ``Demixed``, whose ``spectrum`` is c. The objective is the function above.

    References
    ----------
    Kadkhodaie (2017), section 5.1, proposes the problem and gives no solver.
    """
    frame = check.matrix("frame", frame, real=True)
    steps = _steps(
        spectrum_of(frame),
        MarrDictionary(frame.shape, widths),
        check.positive("smooth_penalty", smooth_penalty),
        check.positive("local_penalty", local_penalty),
    )
    precision = gap_precision(frame, min(smooth_penalty, local_penalty))
    return drive(steps, tol, max_iterations, monitor, precision=precision)


def _relative_gap(value: float, bound: float, offset_cost: float) -> float:
    """Over the objective, unless the penalty on a constant offset is nearly all of that."""
    return value and (1 - bound / value) / min(max(100 * (1 - offset_cost / value), DOUBLE), 1)


def _steps(
    whole: Array, wavelets: MarrDictionary, smooth_penalty: float, local_penalty: float
) -> Iterator[Iterate]:
    step, momenta = 1 / wavelets.squared_norm, nesterov_momentum()
    x = ahead = np.zeros(wavelets.shape[1])
    rest = rest_ahead = whole  # the spectrum of the frame less its local part
    while True:
        dual = rest_ahead.clip(-smooth_penalty, smooth_penalty)
        correlation = wavelets.adjoint(field_of(dual))
        moved, earlier, earlier_rest = ahead + step * correlation, x, rest
        x = moved - moved.clip(-step * local_penalty, step * local_penalty)
        local = wavelets.forward(x).reshape(whole.shape)
        rest = whole - spectrum_of(local)

        residual = rest.clip(-smooth_penalty, smooth_penalty)
        spectrum = rest - residual
        value = squared_norm(residual) / 2 + smooth_penalty * np.abs(spectrum).sum()
        value += local_penalty * np.abs(x).sum()
        dual *= local_penalty / max(np.abs(correlation).max(), local_penalty)
        bound = float(np.vdot(dual, whole - dual / 2))
        gap = _relative_gap(value, bound, smooth_penalty * abs(spectrum[0, 0]))
        yield Iterate(Demixed(field_of(spectrum), local, spectrum), value, gap)

        if (ahead - x) @ (x - earlier) > 0:
            momenta = nesterov_momentum()
        momentum = next(momenta)
        ahead, rest_ahead = x + momentum * (x - earlier), rest + momentum * (rest - earlier_rest)
