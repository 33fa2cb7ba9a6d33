"""The trials on k-space: hold measurements out, choose a prior and a weight, and recover."""

import math
from collections.abc import Callable, Iterator
from copy import deepcopy
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import fft

from repro._checks import Array, Indices, Mask
from repro.harness.trial_progress import report_progress
from repro.harness.trials import Method, Row
from repro.operators import InBasis, LinearMap, SpreadSpectrum, Wavelet
from repro.solvers import Status
from repro.solvers.imaging._patches import EDGES, TEXTURES, PatchRecovery, opposite

PRIORS = {"edges": EDGES, "textures": TEXTURES}

_HELD_OUT = 10  # one in so many is for the test, and one in so many of the rest for validation
_VALIDATED = 2000  # samples, where there are so many
_FEWEST_TESTED, _FEWEST_LINES, _FEWEST_PAIRED = 3, 16, 16
_CORE, _CORE_OF_LINES = 0.05, 0.2  # the lowest frequencies, on which every fit depends
_FIRST_WEIGHT = 2  # times the size of the outer measurements, which bounds the noise
_LEAST_OUTER = 1e-4  # as a share of the picture's mean, for where they are zero
_MOST_WEIGHTS, _PROGRESS = 18, 0.995
_MOST_IMAGINARY = 0.01  # of the energy, in a picture that is taken as real
_TOL, _POLISHING = 1e-4, 300
_ITERATIONS, _ROUNDS = 20, 2  # between reweightings, and their number when data is added
# Held-out samples do not show the noise that a fit keeps in the others. In simulations, the weight
# of the least true error exceeds the one that predicts best, by about this times the share missing.
_RAISE = 0.9


class HeldSamples(NamedTuple):
    """``test`` numbers its groups from 0, and is −1 elsewhere. A group is held out as a whole."""

    folds: list[Mask]
    test: Indices


def hold_out(rng: Generator, known: Mask) -> HeldSamples:
    """The test takes whole lines if the scan does, since a gap in a line is easier to fill.

    Lines are too few to choose by, so validation takes single samples: in one fold, or in several
    if the scan is small.
    """
    test = next(_tenths(rng, known, line_axis(known)))
    count = math.ceil(_VALIDATED * _HELD_OUT / np.count_nonzero(known))
    folds = islice(_tenths(rng, known & (test < 0), None), count)
    return HeldSamples([fold >= 0 for fold in folds], test)


def line_axis(known: Mask) -> int | None:
    """The axis along which whole lines were taken or skipped, if there are enough of them."""
    taken = known.any(axis=1), known.any(axis=0)
    axis = int(taken[1].mean() < taken[0].mean())
    is_filled = known[np.ix_(*taken)].mean() > 0.9
    return axis if is_filled and _FEWEST_LINES <= taken[axis].sum() < known.shape[axis] else None


def _tenths(rng: Generator, known: Mask, axis: int | None) -> Iterator[Indices]:
    """Each numbers one group from every run of similar frequencies, and is −1 elsewhere.

    A group includes the opposite frequencies, whose values a real picture would give away.
    """
    if axis is None:
        index = np.arange(known.size).reshape(known.shape)
        groups, radii, core = np.minimum(index, opposite(index)), _radii(known), _CORE
    else:
        index = np.indices(known.shape)[axis]
        groups = radii = np.minimum(index, known.shape[axis] - index)
        core = _CORE_OF_LINES
    outer = known & (radii > np.quantile(radii[known], core))
    names, first = np.unique(groups[outer], return_index=True)
    names = names[np.argsort(radii[outer][first], kind="stable")]
    count = max(_FEWEST_TESTED, len(names) // _HELD_OUT)
    ends = np.arange(count + 1) * len(names) // count
    offsets = rng.integers(np.diff(ends))
    for turn in range(_HELD_OUT):
        numbers = np.full(known.size, -1)
        numbers[names[ends[:-1] + (offsets + turn) % np.diff(ends)]] = np.arange(count)
        yield np.where(known, numbers[groups], -1)


def _radii(known: Mask) -> Array:
    return np.hypot(fft.fftfreq(known.shape[0])[:, None], fft.fftfreq(known.shape[1]))


class Candidate(NamedTuple):
    """A prior's best fit, its relative misses in validation, and the error at each weight."""

    fit: PatchRecovery
    missed: Array
    errors: dict[float, float]


def recover(
    rng: Generator,
    spectrum: Array,
    known: Mask,
    real: bool | None,
    smoothing: float,
    max_iterations: int,
) -> Iterator[Row]:
    """A row for each weight that is validated, one for each prior used, and one for their blend."""
    (folds, test), unit = hold_out(rng, known), np.abs(spectrum).max() / math.sqrt(known.size)
    spectrum, untested = spectrum / unit, known & (test < 0)
    phase, looks_real = _constant_phase(spectrum, untested)
    real, candidates = looks_real if real is None else real, []
    for number, (name, prior) in enumerate(PRIORS.items()):
        start = partial(PatchRecovery, spectrum, prior=prior, phase=phase, real=real)
        candidates.append(_validate(start, spectrum, untested, folds, progress=number / 4))
        for weight, error in candidates[-1].errors.items():
            yield {"stage": "choice", "prior": name, "weight": weight * unit, "error": error}

    shares, error = _blend(*(each.missed for each in candidates))
    pictures = np.zeros((2, *known.shape), complex)  # without the test's samples, and with them
    for number, (name, share) in enumerate(zip(PRIORS, shares, strict=True)):
        if not share:
            continue
        fit, _, errors = candidates[number]
        weight = smoothing * (1 + _RAISE * (1 - known.mean())) * _lowest(errors)
        for stage, given in enumerate((untested, known)):
            status = _settle(fit, given, weight, max_iterations, error)
            pictures[stage] += share * fit.x
            report_progress((5 + 2 * number + stage) / 8)
        used = {"prior": name, "weight": weight * unit, "share": share, "status": str(status)}
        yield {"stage": "fit", **used}
    held = _group_errors(pictures[0], spectrum, test)
    held |= {"validation": np.any(folds, axis=0), "test": test}
    yield {"stage": "result", "real": real, "error": error, "x": unit * pictures[1], **held}


def _validate(
    start: Callable[[Mask], PatchRecovery],
    spectrum: Array,
    known: Mask,
    folds: list[Mask],
    progress: float,
) -> Candidate:
    """Halve the weight, with warm starts, until the validation error has stopped falling."""
    radii, wanted = _radii(known), np.concatenate([spectrum[fold] for fold in folds])
    outer = np.median(np.abs(spectrum[known & (radii >= np.median(radii[known]))]))
    weights = _FIRST_WEIGHT * max(outer, _LEAST_OUTER) / 2.0 ** np.arange(_MOST_WEIGHTS)
    errors: list[float] = []
    fits = [(start(known & ~fold), fold) for fold in folds]
    for fit, fold in fits:
        fit.solve(known & ~fold, 2 * weights[0], _ITERATIONS)
    for weight in weights:
        for fit, fold in fits:
            fit.reweight(weight)
            fit.solve(known & ~fold, weight, _ITERATIONS)
        found = np.concatenate([fft.fft2(fit.x, norm="ortho")[fold] for fit, fold in fits])
        missed = (found - wanted) / (np.linalg.norm(wanted) or 1)
        errors.append(float(np.linalg.norm(missed)))
        if errors[-1] == min(errors):
            best = deepcopy(fit), missed
        report_progress(progress + len(errors) / (len(errors) + 2) / 4)
        if min(errors[-2:]) > _PROGRESS * min(errors[:-2], default=math.inf):
            break
    return Candidate(*best, dict(zip(weights, errors, strict=False)))


def _settle(
    fit: PatchRecovery, known: Mask, weight: float, max_iterations: int, error: float
) -> Status:
    """Take in further samples, and solve. A fit with a small ``error`` gets further digits."""
    for _ in range(_ROUNDS):
        fit.solve(known, weight, _ITERATIONS)
        fit.reweight(weight)
    status = fit.solve(known, weight, max_iterations, _TOL)
    if status is Status.CONVERGED:
        fit.solve(known, weight, _POLISHING, max(10 * error * _TOL, _TOL / 100))
    return status


def _lowest(errors: dict[float, float]) -> float:
    """The weight of the least error, on a parabola through its neighbours."""
    weight = min(errors, key=errors.__getitem__)
    if not min(errors) < weight < max(errors):
        return weight
    above, least, below = (errors[weight * factor] for factor in (2, 1, 0.5))
    return weight * 2 ** ((below - above) / (2 * (above - 2 * least + below)))


def _blend(first: Array, second: Array) -> tuple[tuple[float, float], float]:
    """The shares, in tenths, with which two fits miss least, and that error."""
    options = [(tenths / 10, (10 - tenths) / 10) for tenths in range(11)]
    errors = [float(np.linalg.norm(one * first + other * second)) for one, other in options]
    return options[np.argmin(errors)], min(errors)


def _constant_phase(spectrum: Array, known: Mask) -> tuple[complex, bool]:
    """The phase that leaves the picture most nearly real, and whether the rest is noise.

    A real picture is conjugate at opposite frequencies. Noise spoils that equally everywhere, and
    a varying phase does so most at low frequencies. A rough phase looks like noise, so much of
    either counts as complex.
    """
    paired = known & opposite(known)
    order = np.argsort(_radii(known)[paired], kind="stable")
    values, mirrored = spectrum[paired][order], opposite(spectrum)[paired][order]
    phase = complex(np.exp(0.5j * np.angle(np.sum(values * mirrored))))
    if len(values) < 2 * _FEWEST_PAIRED:
        return phase, False
    gaps = np.abs(values - phase**2 * mirrored.conj()) ** 2
    inner = max(_FEWEST_PAIRED, len(values) // 20)
    rounding = 1e-12 * np.mean(np.abs(values[:inner]) ** 2)
    outer = gaps[len(gaps) // 2 :].mean()
    is_slight = known.size * outer / 4 <= _MOST_IMAGINARY * np.sum(np.abs(spectrum[known]) ** 2)
    return phase, bool(is_slight and gaps[:inner].mean() <= 2 * outer + rounding)


def _group_errors(x: Array, spectrum: Array, test: Indices) -> dict[str, Array]:
    """Each group's squared error and that of zero-filling, as shares of the latter's sum."""
    tested = test >= 0
    wanted, scale = spectrum[tested], np.abs(spectrum).max()
    missed = fft.fft2(x, norm="ortho")[tested] - wanted
    errors, energies = (np.bincount(test[tested], np.abs(v / scale) ** 2) for v in (missed, wanted))
    total = energies.sum() or 1
    return {"errors": errors / total, "energies": energies / total}


def recover_by(rng: Generator, spectrum: Array, known: Mask, method: Method) -> Iterator[Row]:
    """An added solver runs without the test's measurements, and then with them.

    If it takes ``shape`` it works on pixels, and otherwise on wavelet coefficients.
    """
    test, shape = hold_out(rng, known).test, known.shape
    basis = None if method.takes("shape") else Wavelet(shape, "db4")

    def solve(given: Mask) -> Array:
        A: LinearMap = SpreadSpectrum(np.ones(shape), np.flatnonzero(given))
        A = A if basis is None else InBasis(A, basis)
        x = np.ravel(method(A=A, y=spectrum[given], shape=shape, real=False)).astype(complex)
        return (x if basis is None else basis.forward(x)).reshape(shape)

    errors = _group_errors(solve(known & (test < 0)), spectrum, test)
    report_progress(0.5)
    yield {"stage": "result", "x": solve(known), **errors}
