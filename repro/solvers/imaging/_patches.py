"""A picture from some of its Fourier coefficients, whose small patches have few cosines each.

The picture is x = e^{iφ}(a + ib), with a phase φ that is smooth or constant. With C the cosine
transforms of all overlapping patches, less their means, the problem is

    min ½‖y − SFx‖² + weight·(‖w_a ∘ Ca‖₁ + ‖w_b ∘ Cb‖₁).

Between such convex problems, φ and the factors w are taken from the picture so far (Candès, Wakin
and Boyd 2008; Ahmad and Schniter 2015). Where the phase is right b is flat, so w_b grows and keeps
it so. C is part of a tight frame and F is unitary, so each problem is solved by the over-relaxed
primal-dual iteration of Chambolle and Pock (2011) and Condat (2013), with an exact step on the
data. Patches wrap around the border, but the phase does not, as it may jump there.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from repro._checks import Array, Mask
from repro._jit import compiled
from repro.solvers._driver import Status, squared_norm

_RELAXATION = 1.7  # below 2
_STEP = 0.5  # of the mean coefficient
_PHASE_BLUR = 4  # pixels
_SHARED = 0.05  # of each part's energy, which sets the other's factors too
_NOISE_FLOOR = 0.7  # of the weight, which follows the noise: smaller sizes are not told apart
_LEAST_METRIC = 0.01
_ROUNDING = 1e-7


class PatchPrior(NamedTuple):
    """How a coefficient's factor, 1 / (floor + its size), is found."""

    side: int  # of a patch, in pixels
    floor: float  # as a multiple of the mean size
    is_local: bool  # whether the size is pooled over neighbouring patches, or within its own


EDGES = PatchPrior(2, 1.5, is_local=False)  # Haar's filters: akin to reweighted total variation
TEXTURES = PatchPrior(3, 0.05, is_local=True)


class PatchRecovery:
    """One picture on its way through several problems, each of which starts from the last.

    ``spectrum`` is laid out as by ``fft2``. The constant ``phase`` is the first e^{iφ}. If
    ``real``, it stays, and b is zero. Single precision needs values of a moderate size.
    """

    def __init__(
        self, spectrum: Array, known: Mask, prior: PatchPrior, phase: complex, real: bool
    ) -> None:
        self.prior, self.is_real = prior, real
        self.x = fft.ifft2(np.where(known, spectrum, 0).astype(np.complex64), norm="ortho")
        self._spectrum = spectrum
        self._phase: Array = np.array(phase, np.complex64)
        cosines = fft.dct(np.eye(prior.side), axis=0, norm="ortho") / math.sqrt(prior.side)
        self._filters = tuple(map(tuple, cosines.astype(np.float32)))
        rows, columns = known.shape
        # CᵀC is diagonal in the Fourier basis, and allows long steps at low frequencies, where it
        # is small. That no longer holds once a varying phase has mixed the frequencies.
        down, across = (np.abs(fft.fft(cosines[0], side)) ** 2 for side in known.shape)
        self._metric = 1 - (1 - _LEAST_METRIC) * np.outer(down, across)
        shape = 1 if self.is_real else 2, rows, prior.side**2 - 1, columns
        self._dual, self._factors = np.zeros(shape, np.float32), np.ones(shape, np.float32)
        self._step = _STEP * float(np.abs(self._coefficients()[0]).mean()) + _ROUNDING

    def solve(self, known: Mask, weight: float, max_iterations: int, tol: float = 0) -> Status:
        """The convex problem of the present factors. ``tol`` bounds the relative change of x."""
        data, gains, x = np.where(known, self._spectrum, 0), known.astype(float), self.x
        if self.is_real:  # a real picture's spectrum is conjugate at opposite frequencies
            data = (data + self._phase**2 * opposite(data).conj()) / 2
            gains = (gains + opposite(gains)) / 2
            x = self._phase * (x * self._phase.conj()).real
        inertia = weight * self._metric
        kept = (inertia / (inertia + self._step * gains)).astype(np.float32)
        measured = (self._step * data / (inertia + self._step * gains)).astype(np.complex64)
        pulled, previous = (kept / self._metric).astype(np.float32), fft.fft2(x, norm="ortho")
        for _ in range(max_iterations):
            pull = self._ascend(x, self._dual, self._step, _RELAXATION)
            spectrum = kept * previous + measured
            spectrum -= pulled * fft.fft2(pull, norm="ortho", overwrite_x=True)
            previous += _RELAXATION * (spectrum - previous)
            self.x = fft.ifft2(spectrum, norm="ortho", overwrite_x=True)
            move = self.x - x
            if tol and squared_norm(move.ravel()) <= tol**2 * squared_norm(self.x.ravel()):
                return Status.CONVERGED
            x = x + _RELAXATION * move
        return Status.MAX_ITERATIONS

    def reweight(self, weight: float) -> None:
        """Take the phase and the factors from the present picture."""
        if not self.is_real:
            self._phase, self._metric = _smooth_phase(self.x), 1
        energy = np.square(self._coefficients())
        if self.prior.is_local:
            for axis in (1, 3):
                energy += np.roll(energy, 1, axis) + np.roll(energy, -1, axis)
            energy /= 9
        else:
            energy = (energy + energy.mean(axis=2, keepdims=True)) / 2
        size = np.sqrt(energy + np.float32(_SHARED) * energy[::-1])
        floor = self.prior.floor * size[0].mean() + _NOISE_FLOOR * weight + _ROUNDING
        factors = 1 / (size + np.float32(floor))
        self._factors = factors / factors[0].mean()

    def _coefficients(self) -> Array:
        """Ca and Cb, which an unbounded ascent from zero arrives at."""
        found = np.zeros_like(self._dual)
        self._ascend(self.x, found, math.inf, 1)
        return found

    def _ascend(self, x: Array, dual: Array, step: float, share: float) -> Array:
        """Move ``dual``, which is the multiplier times the step, and return its pull on x."""
        (rows, columns), margin = x.shape, self.prior.side - 1
        padded = np.pad(x * self._phase.conj(), (0, margin), "wrap")
        pulls = np.zeros((2, *padded.shape), np.float32)
        step, share = np.array([step, share], np.float32)
        room = np.zeros((3, columns + 2 * margin), np.float32)
        for i, part in enumerate((padded.real, padded.imag)[: len(dual)]):
            factors = self._factors[i]
            _sweep(part.copy(), self._filters, step, share, dual[i], factors, pulls[i], *room)
        pulls[:, :margin] += pulls[:, rows:]
        pulls[:, :, :margin] += pulls[:, :, columns:]
        pull = np.empty_like(x)
        pull.real, pull.imag = pulls[:, :rows, :columns]
        pull *= self._phase
        return pull


def opposite(spectrum: Array) -> Array:
    """The value at the opposite frequency, in the layout of ``fft2``."""
    return np.roll(spectrum[::-1, ::-1], 1, (0, 1))


def _smooth_phase(x: Array) -> Array:
    """Blurring biases a sloping phase beside an edge, so a second pass corrects the first."""
    phase = np.ones_like(x)
    for _ in range(2):
        blurred = ndimage.gaussian_filter(x * phase.conj(), _PHASE_BLUR, truncate=3)
        size = np.abs(blurred)
        phase *= np.divide(blurred, size, out=np.ones_like(x), where=size > _ROUNDING**2)
    return phase


@compiled
def _sweep(
    picture: Array,
    filters: tuple[tuple[float, ...], ...],
    step: float,
    share: float,
    dual: Array,
    factors: Array,
    pull: Array,
    filtered: Array,
    reflected: Array,
    gathered: Array,
) -> None:
    """With new = clip(dual + C·picture), add Cᵀ(2·new − dual) to pull, and move dual toward new.

    The filters are a tuple so that the loops over their taps are unrolled. The last three arrays
    are room for one row.
    """
    side, (rows, _, columns) = len(filters), dual.shape
    for i in range(rows):
        for a in range(side):
            down = filters[a]
            for j in range(columns + side - 1):
                total = np.float32(0)
                for tap in range(side):
                    total += down[tap] * picture[i + tap, j]
                filtered[j], gathered[j] = total, 0
            for b in range(0 if a else 1, side):
                across = filters[b]
                old, bounds = dual[i, a * side + b - 1], factors[i, a * side + b - 1]
                for j in range(columns):
                    total, bound = old[j], step * bounds[j]
                    for tap in range(side):
                        total += across[tap] * filtered[j + tap]
                    new = min(max(total, -bound), bound)
                    move = new - old[j]
                    old[j] += share * move
                    reflected[j + side - 1] = new + move
                for j in range(columns + side - 1):
                    total = gathered[j]
                    for tap in range(side):
                        total += across[side - 1 - tap] * reflected[j + tap]
                    gathered[j] = total
            for tap in range(side):
                row = pull[i + tap]
                for j in range(columns + side - 1):
                    row[j] += down[tap] * gathered[j]
