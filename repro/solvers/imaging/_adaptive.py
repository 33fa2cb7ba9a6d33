"""Adaptive TV, a method of our own for one CASSI snapshot, which couples the bands.

The cube is x = tint ⊙ Bz with x ≥ 0, where z minimises the misfit plus a multiple of
Σ‖∇z‖ + stiffness·‖Δz‖²/2. The sum runs over the pixels, and each norm over all bands, so that the
bands share their edges (Bresson and Chan 2008). The second term suits smooth scenes.

A pilot cube supplies the rest. The tint is its local spectrum, so that a change of brightness costs
less than one of colour, and BBᵀ is the covariance of its edges' spectra. Without a pilot there is
no tint, and B favours smooth spectra.

The iteration is Chambolle and Pock's (2011), over-relaxed (Condat 2013), in single precision.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.fft import idct
from scipy.ndimage import gaussian_filter

from repro._checks import Array, Indices
from repro._jit import compiled
from repro.operators._cassi import CASSI
from repro.projections._flows import SQUARED_NORM
from repro.solvers._driver import Iterate, Monitor, Result, drive

_SINGLE: Any = np.float32  # scalars have this type too, or the loops would compute in double
_STEP, _RELAXATION = 1.0, 1.8  # the step is in units of the cube's level
_DATA_SHARE, _FLOW_SHARE, _SIGN_SHARE = 0.4, 0.45, 0.15  # of the dual steps that convergence allows
_BEND_SHARE = 0.8  # the most that the bends take of the flow's share
_HALF_POWER = 2  # the spectral frequency, in half-waves, that a first basis halves in power
_TINT_BLUR, _TINT_FLOOR, _TINT_POWER = 5, 0.1, 0.6  # in pixels; a share of the mean; below 1
_BASIS_FLOOR = 0.05  # of the strongest spectrum, so that one that the pilot lacks can still appear


def adaptive_tv(
    A: CASSI,
    y: Array,
    unit: float,
    penalty: float,
    stiffness: float,
    *,
    pilot: Array | None = None,
    tol: float,
    max_iterations: int,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve one convex problem of the method. Its answer is a better pilot for the next.

    ``unit`` is a typical size of y, which frees ``penalty`` and ``stiffness`` of units. The monitor
    receives z.
    """
    white = float(A.apertures.mean()) * len(A.shifts)  # what a cube of ones gives
    level = unit / white
    tint, basis, z = _prior(
        A.cube_shape, None if pilot is None else (pilot / level).astype(_SINGLE)
    )
    weights = tint * (A.apertures / white).astype(_SINGLE)
    data = (y / unit).reshape(A.snapshot_shape).astype(_SINGLE)
    penalty /= len(z) * math.sqrt(1 + stiffness)  # so that the best one depends little on either
    steps = _iterates(A, weights, data, basis, z, penalty, stiffness)
    result = drive(steps, tol, max_iterations, monitor)
    return replace(result, x=_mixed(basis, result.x).clip(0) * tint * _SINGLE(level))


def _prior(shape: tuple[int, ...], pilot: Array | None) -> tuple[Array, Array, Array]:
    """The tint, the basis, whose norm is 1, and the first z."""
    bands = shape[0]
    if pilot is None or not pilot.any():
        cosines = idct(np.eye(bands), axis=0, norm="ortho")
        basis = cosines / np.hypot(1, np.arange(bands) / _HALF_POWER)
        return np.ones((bands, 1, 1), _SINGLE), basis.astype(_SINGLE), np.zeros(shape, _SINGLE)
    tint = gaussian_filter(pilot, (0, _TINT_BLUR, _TINT_BLUR), truncate=2.5)
    tint += _TINT_FLOOR * tint.mean()
    tint **= _TINT_POWER
    tint /= np.sqrt(np.mean(tint**2, axis=0))
    plain, covariance = pilot / tint, np.zeros((bands, bands))
    for axis in (1, 2):
        edges = np.diff(plain, axis=axis).reshape(bands, -1)
        lengths = np.linalg.norm(edges, axis=0)
        edges /= np.sqrt(np.where(lengths > 0, lengths, 1))  # as TV weighs them
        covariance += edges @ edges.T
    powers, spectra = np.linalg.eigh(covariance)
    strengths = np.sqrt(powers.clip(0) / (powers[-1] or 1) + _BASIS_FLOOR**2)
    basis = (spectra * strengths / strengths[-1]).astype(_SINGLE)
    return tint, basis, _mixed(np.linalg.inv(basis), plain)


def _mixed(matrix: Array, cube: Array) -> Array:
    return np.tensordot(matrix, cube, 1)


def _iterates(
    A: CASSI, weights: Array, y: Array, basis: Array, z: Array, penalty: float, stiffness: float
) -> Iterator[Iterate]:
    bands, _, columns = z.shape
    gains = np.zeros_like(y)  # the row sums of a bound on the map times its transpose
    for shift, lit in zip(A.shifts, weights * _mixed(abs(basis @ basis.T), weights), strict=True):
        gains[:, shift : shift + columns] += lit
    live = A.live.reshape(y.shape)
    u_steps = np.divide(_DATA_SHARE / _STEP, gains, out=np.zeros_like(y), where=live & (gains > 0))
    u, signs, down, right = np.zeros_like(y), np.zeros_like(z), np.zeros_like(z), np.zeros_like(z)
    x, gradient = np.empty_like(z), np.empty_like(z)
    line, lines = np.empty_like(y[0]), np.zeros((4, max(bands, 3), columns + 1), _SINGLE)
    moments, share = np.zeros_like(z), _BEND_SHARE * stiffness / (1 + stiffness)
    flow_rate = _SINGLE((1 - share) * _FLOW_SHARE / (SQUARED_NORM * _STEP))
    bend_rate = _SINGLE(share * _FLOW_SHARE / (SQUARED_NORM**2 * _STEP))
    penalty, stiffness = _SINGLE(penalty), _SINGLE(stiffness)
    while True:
        np.matmul(basis, z.reshape(bands, -1), out=x.reshape(bands, -1))
        misfit = _fit(weights, A.shifts, y, u_steps, penalty, u, signs, x, line)
        np.matmul(basis.T, x.reshape(bands, -1), out=gradient.reshape(bands, -1))
        bending = 0.0
        if stiffness:
            x.fill(0)
            _laplacian(z, x)
            bending = _bend(x.ravel(), stiffness, bend_rate, moments.ravel())
            _laplacian(x, gradient)
        variation, unrest = _smooth(gradient, flow_rate, down, right, z, lines)
        criterion = math.sqrt(unrest / z.size)
        yield Iterate(z, misfit / (2 * penalty) + variation + bending, criterion)


@compiled
def _fit(
    weights: Array,
    shifts: Indices,
    y: Array,
    u_steps: Array,
    penalty: float,
    u: Array,
    signs: Array,
    x: Array,
    line: Array,
) -> float:
    """Step the multipliers of the data and of x ≥ 0. x becomes their pull. Returns the misfit."""
    bands, rows, columns = x.shape
    relaxation, sign_step, zero = _SINGLE(_RELAXATION), _SINGLE(_SIGN_SHARE / _STEP), _SINGLE(0)
    misfit = 0.0
    for i in range(rows):
        for j in range(line.size):
            line[j] = -y[i, j]
        for band in range(bands):
            lit, weight, row = line[shifts[band] :], weights[band, i], x[band, i]
            for j in range(columns):
                lit[j] += weight[j] * row[j]
        for j in range(line.size):
            step = u_steps[i, j]
            misfit += line[j] ** 2 if step > 0 else 0.0
            move = step * (line[j] - penalty * u[i, j]) / (1 + step * penalty)
            line[j] = u[i, j] + 2 * move
            u[i, j] += relaxation * move
        for band in range(bands):
            lit, weight, row = line[shifts[band] :], weights[band, i], x[band, i]
            sign = signs[band, i]
            for j in range(columns):
                change = min(sign_step * row[j], zero - sign[j])
                row[j] = weight[j] * lit[j] + sign[j] + change + change
                sign[j] += relaxation * change
    return misfit


@compiled
def _laplacian(z: Array, out: Array) -> None:
    """out += Δz in each band, with mirrored borders, which make Δ symmetric."""
    bands, rows, columns = z.shape
    for band in range(bands):
        for i in range(rows):
            row, line = z[band, i], out[band, i]
            above, below = z[band, max(i - 1, 0)], z[band, min(i + 1, rows - 1)]
            for j in range(columns):
                line[j] += above[j] + below[j] - row[j] - row[j]
            for j in range(columns - 1):
                line[j] += row[j + 1] - row[j]
            for j in range(columns - 1):
                line[j + 1] += row[j] - row[j + 1]


@compiled
def _bend(bends: Array, stiffness: float, rate: float, moments: Array) -> float:
    """Step the multipliers of the bends Δz, which become their pull. Returns the bends' cost."""
    share, relaxation, total = rate / (stiffness + rate), _SINGLE(_RELAXATION), 0.0
    for i in range(bends.size):
        total += bends[i] * bends[i]
        move = share * (stiffness * bends[i] - moments[i])
        bends[i] = moments[i] + move + move
        moments[i] += relaxation * move
    return stiffness * total / 2


@compiled
def _smooth(
    gradient: Array, rate: float, down: Array, right: Array, z: Array, lines: Array
) -> tuple[float, float]:
    """Step the flow and then z, row by row.

    Returns z's earlier TV, and the squared moves of both in the metric of their steps.
    """
    bands, rows, columns = z.shape
    relaxation = _SINGLE(_RELAXATION)
    stride, zero, one = _SINGLE(_RELAXATION * _STEP), _SINGLE(0), _SINGLE(1)
    shares, slopes, east = lines[3, 0], lines[3, 1], lines[3, 2]
    variation = unrest = 0.0
    for i in range(rows):
        for j in range(columns):
            shares[j] = slopes[j] = zero
        for band in range(bands):
            row, below = z[band, i], z[band, min(i + 1, rows - 1)]
            p, q, south, side = lines[0, band], lines[1, band], down[band, i], right[band, i]
            for j in range(columns - 1):
                q[j] = row[j + 1] - row[j]
            q[columns - 1] = zero
            for j in range(columns):
                fall, run = below[j] - row[j], q[j]
                slopes[j] += fall * fall + run * run
                p[j], q[j] = south[j] + rate * fall, side[j] + rate * run
            for j in range(columns):
                shares[j] += p[j] * p[j] + q[j] * q[j]
        for j in range(columns):
            shares[j] = one / max(math.sqrt(shares[j]), one)
            variation += math.sqrt(slopes[j])
        for band in range(bands):
            p, q, south, side = lines[0, band], lines[1, band], down[band, i], right[band, i]
            above, pull, row = lines[2, band], gradient[band, i], z[band, i]
            moved = total = zero
            for j in range(columns):  # no flow leaves the last row, so ``above`` ends as zeros
                move = shares[j] * p[j] - south[j]
                ahead = south[j] + move + move
                p[j], above[j] = above[j] - ahead, ahead
                south[j] += relaxation * move
                moved += move * move
            for j in range(columns):
                move = shares[j] * q[j] - side[j]
                east[j + 1] = side[j] + move + move
                side[j] += relaxation * move
                moved += move * move
            for j in range(columns):
                whole = pull[j] + p[j] + east[j] - east[j + 1]
                row[j] -= stride * whole
                total += whole * whole
            unrest += total + moved / (rate * _STEP)
    return variation, unrest
