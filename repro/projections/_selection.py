"""The k largest entries of a vector, without sorting all of a long one."""

import math

import numpy as np

from repro._checks import Array, Indices

# NumPy's vectorised sort is as quick as its partition on a short vector, and ties do not slow it.
_SHORT = 1500


def largest(values: Array, k: int) -> Indices:
    """The indices of the k largest values, in increasing order; ties go to the lowest index.

    NaN is never chosen, so that there may be fewer than k.
    """
    if not k:
        return np.empty(0, np.intp)
    if values.size > _SHORT and 2 * k < values.size:
        bound = _likely_bound(values, k)
        (above,) = (values > bound).nonzero()
        if above.size >= k:
            return above[largest(values[above], k)]
        if (chosen := _down_to(values, bound, k)).size == k:
            return chosen
    ordered = values.copy()
    ordered.sort()
    return _down_to(values, ordered[-k], k)


def _likely_bound(values: Array, k: int) -> float:
    """A value a little below the kth largest, going by a sample (Floyd and Rivest 1975)."""
    sample = np.sort(values[:: math.isqrt(values.size) // 4 | 1])
    expected = k * sample.size / values.size
    return sample[-math.ceil(expected + 3 * math.sqrt(expected) + 3)]


def _down_to(values: Array, cutoff: float, k: int) -> Indices:
    """The values above a cutoff that fewer than k exceed, and those that equal it, up to k."""
    (chosen,) = (reached := values >= cutoff).nonzero()
    if chosen.size <= k:
        return chosen
    (tied,) = (values == cutoff).nonzero()
    reached[tied[k - chosen.size :]] = False
    return reached.nonzero()[0]
