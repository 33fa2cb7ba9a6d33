"""The random ensembles of compressed sensing, and the limit of ℓ1 recovery on them."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import optimize, sparse, special

from repro import _checks as check
from repro._checks import Array
from repro._errors import InputError, unknown
from repro.operators import SubsampledDCT
from repro.problems._sparse import Regression, _direction, random_support

_COLUMN_WEIGHT = 7


def compressed_sensing(
    rng: Generator,
    m: int,
    n: int,
    k: int,
    *,
    ensemble: str = "N",
    signal: str = "signs",
    noise: float = 0,
) -> Regression:
    """Draw a compressed sensing problem y = Ax + e from one of Wei's ensembles.

    The support of x is uniformly random, and so is the direction of the noise e.

    Parameters
    ----------
    m : int
        The number of measurements, from 1 to n.
    ensemble : {"N", "S7", "DCT"}, optional
        The kind of A. ``"N"`` is an array of N(0, 1/m) entries. ``"S7"`` is a sparse matrix with
        seven entries ±1/√7 per column, and needs m ≥ 7. ``"DCT"`` is a ``SubsampledDCT`` of m
        random rows.
    signal : {"signs", "gaussian"}, optional
        The non-zeros of x. ``"signs"`` are ±1, and ``"gaussian"`` are normal and then scaled so
        that ‖x‖ = 1.
    noise : float, optional
        The relative size ‖e‖/‖Ax‖ of the noise, at least 0.

    Returns
    -------
    Regression
        The map ``A``, the signal ``x`` and the measurements ``y``.

    References
    ----------
    Wei (2014), section 3.5.2.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.problems import compressed_sensing
    >>> A, x, y = compressed_sensing(np.random.default_rng(0), 20, 50, 3, ensemble="S7")
    >>> A.nnz, int(np.abs(x).sum())
    (350, 3)
    """
    if ensemble not in _ENSEMBLES:
        raise unknown("ensemble", ensemble, _ENSEMBLES)
    if signal not in _SIGNALS:
        raise unknown("signal", signal, _SIGNALS)
    noise = check.number("noise", noise, 0)
    n = check.count("n", n)
    x, m = np.zeros(n), check.count("m", m, 1, n)
    support = random_support(rng, n, k)
    x[support] = _SIGNALS[signal](rng, support.size)
    A = _ENSEMBLES[ensemble](rng, m, n)
    y = A.forward(x) if isinstance(A, SubsampledDCT) else A @ x
    return Regression(A, x, y + noise * np.linalg.norm(y) * _direction(rng, m))


def l1_transition(delta: float) -> float:
    """Compute the sparsity below which ℓ1 minimisation recovers most signals, for large n.

    This is the weak phase transition of Donoho and Tanner for signed signals. With φ the normal
    density and R(z) = Φ(−z)/φ(z), it is the curve δ = 2φ/(z + 2φρ), ρ = 1 − zR, for z ≥ 0.

    Parameters
    ----------
    delta : float
        The undersampling ratio δ = m/n, above 0 and at most 1.

    Returns
    -------
    float
        The ratio ρ = k/m at the transition.

    Examples
    --------
    >>> from repro.problems import l1_transition
    >>> round(l1_transition(0.5), 4)
    0.3857
    """
    if check.positive("delta", delta) > 1:
        raise InputError(f"delta must be at most 1, but is {delta}")

    def rho(z: float) -> float:
        return float(1 - z * math.sqrt(math.pi / 2) * special.erfcx(z / math.sqrt(2)))

    def excess(z: float) -> float:
        twice_density = math.sqrt(2 / math.pi) * math.exp(-z * z / 2)
        return twice_density - delta * (z + twice_density * rho(z))

    return rho(optimize.brentq(excess, 0, 40))  # the density underflows before z = 40


def _signs(rng: Generator, size: int) -> Array:
    return 2.0 * rng.integers(2, size=size) - 1


def _gaussian(rng: Generator, m: int, n: int) -> Array:
    # Fortran order: the columns of a support are then contiguous.
    return rng.normal(scale=1 / math.sqrt(m), size=(n, m)).T


def _seven_per_column(rng: Generator, m: int, n: int) -> Any:
    if m < _COLUMN_WEIGHT:
        raise InputError(f"the ensemble S7 needs at least {_COLUMN_WEIGHT} rows, but m is {m}")
    rows = np.empty((_COLUMN_WEIGHT, n), np.int32)
    # Floyd's sampling without replacement, in all columns at once.
    for taken, last in enumerate(range(m - _COLUMN_WEIGHT, m)):
        drawn = rng.integers(last + 1, size=n, dtype=np.int32)
        rows[taken] = np.where((rows[:taken] == drawn).any(axis=0), last, drawn)
    values = _signs(rng, rows.size) / math.sqrt(_COLUMN_WEIGHT)
    starts = np.arange(0, rows.size + 1, _COLUMN_WEIGHT, dtype=np.int32)
    return sparse.csc_array((values, np.sort(rows.T).ravel(), starts), shape=(m, n))


def _cosines(rng: Generator, m: int, n: int) -> SubsampledDCT:
    return SubsampledDCT(n, random_support(rng, n, m))


_ENSEMBLES: dict[str, Callable[[Generator, int, int], Any]] = {
    "N": _gaussian,
    "S7": _seven_per_column,
    "DCT": _cosines,
}
_SIGNALS = {"signs": _signs, "gaussian": _direction}
