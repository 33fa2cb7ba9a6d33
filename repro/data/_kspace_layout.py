"""Which of the usual shifts k-space, its mask and its picture have had."""

import numpy as np
from scipy import fft

from repro._checks import Array, Mask
from repro._errors import InputError

_SCATTERED, _GATHERED = 0.1, 0.9  # lengths of the energy's circular mean
_NEAR = 1 / 16  # of a side
_LEAST_PRESENT = 0.85  # of the marked values, since a measurement may be zero
_BLACK, _DARK = 0.25, 0.6  # a border's brightness, as a share of the other candidate's
_SEAM = 1.4  # a jump between lines, as a multiple of the usual one


def zero_frequency(values: Array, centred: bool | None, notes: list[str]) -> tuple[int, int]:
    """Its row and column: the corner, the centre, or wherever else the energy gathers."""
    rows, columns = values.shape
    if centred is not None:
        return (rows // 2, columns // 2) if centred else (0, 0)
    values = values / np.abs(values).max()
    means = _circular_means(values)
    own, transformed = np.abs(means).mean(), np.abs(_circular_means(fft.fft2(values))).mean()
    if own < max(_SCATTERED, min(transformed, _GATHERED)):
        raise InputError(
            "the complex values do not gather about one frequency, as k-space does. If they are a "
            "picture, save its FFT or its magnitude. For k-space, give centred=true or false"
        )
    place = []
    peak = np.unravel_index(np.abs(values).argmax(), values.shape)
    for turn, side, largest in zip(
        np.abs(np.angle(means)) / (2 * np.pi), values.shape, peak, strict=True
    ):
        place.append(0 if turn < _NEAR else side // 2 if turn > 0.5 - _NEAR else int(largest))
    row, column = place
    if (row, column) == (rows // 2, columns // 2):
        notes.append("Took the k-space as centred; centred=false overrides.")
    elif (row, column) == (0, 0):
        notes.append("Took the k-space as not centred, as fft2 gives it; centred=true overrides.")
    else:
        notes.append(
            f"Took row {row + 1}, column {column + 1} of the k-space as frequency zero, though it "
            "is neither the centre nor the corner; centred=true or false overrides."
        )
    return row, column


def _circular_means(values: Array) -> Array:
    """For each axis, the energy's mean on the unit circle: where and how closely it gathers."""
    energy = np.abs(values) ** 2
    return (
        np.array([fft.ifft(energy.sum(axis), norm="forward")[1] for axis in (1, 0)]) / energy.sum()
    )


def aligned_mask(mask: Mask, values: Array, notes: list[str]) -> Mask:
    """What was measured: the mask, shifted if it is centred otherwise than the values, less NaN."""
    sizes = np.nan_to_num(np.abs(values))
    present = sizes > 0
    shifts = {"": mask, "fftshift": fft.fftshift(mask), "ifftshift": fft.ifftshift(mask)}
    fitting = [name for name, each in shifts.items() if each[present].all()] or [
        name for name, each in shifts.items() if present[each].mean() >= _LEAST_PRESENT
    ]
    if not fitting:
        raise InputError(
            f"the mask does not fit the k-space: {1 - present[mask].mean():.0%} of the values that "
            f"it marks are zero or NaN, and it omits {1 - mask[present].mean():.0%} of the others"
        )
    # Full k-space fits any mask, but a mask is densest where the values are largest.
    strongest = sizes >= np.quantile(sizes, 1 - _NEAR**2)
    covered = {name: shifts[name][strongest].mean() for name in fitting}
    best = max(covered, key=covered.__getitem__)
    if "" in covered and covered[best] < covered[""] + 1 / 3:
        best = ""
    if best:
        notes.append(f"The mask is not centred as the k-space is, so it was shifted by {best}.")
    known = shifts[best] & ~np.isnan(values)
    notes.append(f"By the mask, {known.mean():.1%} of k-space was measured.")
    if ignored := np.count_nonzero(present & ~known):
        notes.append(f"Left out {ignored:,} non-zero values that the mask does not mark.")
    if zeros := np.count_nonzero(known & ~present):
        notes.append(
            f"Took {zeros:,} zeros as measured, since the mask marks them; mask=null does not."
        )
    return known


def needs_shift(spectrum: Array) -> bool | None:
    """Whether the picture's border runs through the middle of the inverse FFT, if that shows.

    A scan has a dark border. A photograph has a seam, where its opposite sides meet.
    """
    picture = fft.ifft2(spectrum / np.abs(spectrum).max())
    brightness, seams = np.zeros(2), np.ones(2)
    for lines in (picture, picture.T):
        side = len(lines)
        borders, reach = np.array([0, (side + 1) // 2]), max(2, round(side * _NEAR))
        around = (borders[:, None] + np.arange(-reach, reach + 1)) % side
        jumps = np.abs(lines - np.roll(lines, 1, axis=0)).mean(axis=1) + np.finfo(float).eps
        brightness += np.abs(lines).mean(axis=1)[around].mean(axis=1)
        seams *= np.sqrt(jumps[borders] / np.median(jumps[around], axis=1))
    is_black, is_dark = (brightness.min() < share * brightness.max() for share in (_BLACK, _DARK))
    if not is_black and seams.max() > _SEAM * max(seams.min(), 1):
        return bool(seams.argmax())
    return bool(brightness.argmin()) if is_dark else None
