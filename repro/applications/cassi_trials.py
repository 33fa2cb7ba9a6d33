"""Recovering a cube from one snapshot by each method, with settings that held-out pixels choose."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter, shift

from repro._checks import Array
from repro.applications.cassi_held_out import TUNING_TIME, CubeFit, Grids, HeldOut, Snapshot
from repro.harness.trial_progress import report_progress
from repro.harness.trials import Method, Row
from repro.operators import CASSI
from repro.projections import TotalVariation
from repro.solvers import tvdn
from repro.solvers.imaging._adaptive import adaptive_tv

Progress = Callable[[float], None]

_STRIP_VOXELS, _FEWEST_ROWS, _OVERLAP = 1_200_000, 32, 3
_USUAL_ITERATIONS = 150  # for the progress bar alone
_PILOT_TOL = 1e-2
_OPTICS: Grids = {"offset": ((-0.4, 0, 0.4), 1), "blur": ((0, 0.7, 1.4), 0)}
_ADAPTIVE: Grids = {
    "penalty": ((10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001, 0.0003), 4),
    **_OPTICS,
    "stiffness": ((0, 2, 20), 0),
}
_SIGMA: Grids = {"sigma": ((0.5, 0.3, 0.17, 0.1, 0.06, 0.03, 0.015, 0.005, 0), 4)}
_RADIUS: Grids = {"radius": ((0.45, 0.6, 0.8, 1, 1.3, 1.7), 3)}


def _between(start: float, stop: float) -> Progress:
    return lambda share: report_progress(start + share * (stop - start))


def _as_seen(snapshot: Snapshot, offset: float, blur: float) -> Snapshot:
    """A real camera sees its mask blurred, and a part of a row from where it was calibrated."""
    moved = shift(snapshot.mask, (offset, 0), order=1, mode="nearest")
    return replace(snapshot, mask=gaussian_filter(moved, blur))


def project_back(rng: Generator, y: Array, mask: Array, step: int) -> Iterator[Row]:
    """Each voxel gets its pixel's value over what a cube of ones would give that pixel.

    No other pixel sees the voxels of a held-out one, so they get the same ratio of its neighbours.
    """
    held = HeldOut(rng, y, mask, step)
    A, values = held.training.system()
    values, white = values.reshape(y.shape), held.whole.white() * A.live.reshape(y.shape)
    nearby, weight = (gaussian_filter(each, (held.side + 1) / 3) for each in (values, white))
    ratio = np.divide(nearby, weight, out=np.zeros_like(y), where=weight > 0)
    np.divide(values, white, out=ratio, where=white > 0)
    x = np.array([ratio[:, left : left + mask.shape[1]] for left in A.shifts])
    yield held.result(CubeFit(x, held.whole.predicted(x), ""), {})


def recover_adaptively(
    rng: Generator, y: Array, mask: Array, step: int, options: Mapping[str, Any]
) -> Iterator[Row]:
    """Two rounds are scored. A third, with every pixel, gives the cube."""
    held, fit = HeldOut(rng, y, mask, step), partial(_adaptive_fit, **options)
    settings = held.search(fit, _ADAPTIVE)
    fit = partial(fit, **settings)
    scored = fit(held.training, _between(TUNING_TIME, 0.8))
    final = fit(held.whole, _between(0.8, 1), pilot=scored.x)
    yield from held.tries
    yield held.result(final._replace(predicted=scored.predicted), settings) | {"x": final.x}


def self_tuned(A: CASSI, y: Array, **options: Any) -> CubeFit:
    """Adaptive TV as a solver, for a simulated snapshot."""
    rng, y = np.random.default_rng(0), y.reshape(A.snapshot_shape)
    held, fit = HeldOut(rng, y, A.apertures[0], A.step), partial(_adaptive_fit, **options)
    fit = partial(fit, **held.search(fit, _ADAPTIVE))
    pilot = fit(held.whole, _between(TUNING_TIME, 0.8)).x
    return fit(held.whole, _between(0.8, 1), pilot=pilot)


def _adaptive_fit(
    snapshot: Snapshot,
    progress: Progress,
    penalty: float,
    offset: float,
    blur: float,
    stiffness: float,
    pilot: Array | None = None,
    **options: Any,
) -> CubeFit:
    snapshot = _as_seen(snapshot, offset, blur)
    solve = partial(adaptive_tv, *snapshot.system(), snapshot.unit, penalty, stiffness, **options)
    rounds, iterations = 2 if pilot is None else 1, 0

    def monitor(z: Array) -> dict[str, float]:
        nonlocal iterations
        iterations += 1
        progress(math.tanh(iterations / (rounds * _USUAL_ITERATIONS)))
        return {}

    for _ in range(rounds):
        result = solve(pilot=pilot, monitor=monitor)
        pilot = result.x
    return CubeFit(result.x, snapshot.predicted(result.x), str(result.status))


def recover_by(
    rng: Generator, y: Array, mask: Array, step: int, method: Method, saved: bool
) -> Iterator[Row]:
    """A method that takes no ``sigma`` gets the optics that suit TVDN, which is quick to tune."""
    held, fit = HeldOut(rng, y, mask, step), partial(_in_strips, method)
    tunes_itself = method.takes("sigma") and not method.takes("radius")
    settings = held.search(
        fit if tunes_itself else partial(_in_strips, None), {**_SIGMA, **_OPTICS}
    )
    if not tunes_itself:
        held.tries.clear()
        if method.takes("radius"):
            settings |= held.search(partial(fit, **settings), _RADIUS)
        else:
            del settings["sigma"]
    fit = partial(fit, **settings)
    scored = fit(held.training, _between(TUNING_TIME, 0.65 if saved else 1))
    final = fit(held.whole, _between(0.65, 1)) if saved else scored
    yield from held.tries
    row = held.result(final._replace(predicted=scored.predicted), settings)
    yield row | {"x": final.x if saved else None}


def _in_strips(
    method: Method | None,
    snapshot: Snapshot,
    progress: Progress,
    offset: float = 0,
    blur: float = 0,
    **settings: float,
) -> CubeFit:
    """Overlapping strips of rows, since a general solver holds tens of cubes in memory."""
    snapshot = _as_seen(snapshot, offset, blur)
    rows, columns = snapshot.mask.shape
    height = max(_STRIP_VOXELS // (snapshot.bands * columns), _FEWEST_ROWS)
    x, statuses = np.empty((snapshot.bands, rows, columns), np.float32), set()
    for kept in np.array_split(np.arange(rows), math.ceil(rows / height)):
        top = max(kept[0] - _OVERLAP, 0)
        A, y = snapshot.part(slice(top, kept[-1] + 1 + _OVERLAP)).system()
        result = _solved(method, A, y, **settings)
        x[:, kept] = np.reshape(result.x, A.cube_shape)[:, kept - top]
        statuses.add(str(result.status))
        progress((kept[-1] + 1) / rows)
    return CubeFit(x, snapshot.predicted(x), min(statuses - {"converged"}, default="converged"))


def _solved(method: Method | None, A: CASSI, y: Array, sigma: float = 0, radius: float = 1) -> Any:
    """``sigma`` is a share of ‖y‖, and ``radius`` of the variation of TVDN's rough answer."""
    shape, sigma = A.cube_shape, sigma * float(np.linalg.norm(y))
    offers = {"A": A, "y": y, "shape": shape, "sigma": sigma, "k": max(int(A.live.sum()), 1)}
    if method is None or method.takes("radius"):
        pilot = tvdn(A, y, shape, sigma, tol=_PILOT_TOL)
        if method is None:
            return pilot
        offers |= {"radius": radius * TotalVariation(shape).value(pilot.x), "start": pilot.x}
    return method.run(**offers)
