"""FIHT's iteration as compiled loops, for a matrix so small that calls to NumPy would dominate."""

import math

import numpy as np

from repro._checks import Array, Indices, Mask
from repro._jit import compiled
from repro.projections._models import Sparse
from repro.solvers._momentum import exact_weight
from repro.solvers.sparse._momentum import Extrapolation
from repro.solvers.sparse._point import SparsePoint, SparseProblem
from repro.solvers.sparse._stages import descend, normalised_step

_MOST_ENTRIES = 2**20  # beyond this the products dominate, and a copy by columns would not pay
_MOST_SURPLUS = 40  # candidates that are quicker to drop one by one than to select among


class CompiledFiht(Extrapolation):
    """One stage in place of ``Extrapolation(exact_weight)``, ``normalised_step``, ``descend``."""

    @staticmethod
    def suits(problem: SparseProblem) -> bool:
        entries = problem.A.entries
        is_small = isinstance(entries, np.ndarray) and entries.size <= _MOST_ENTRIES
        return is_small and problem.y.dtype == float and type(problem.model) is Sparse

    def __init__(self, problem: SparseProblem) -> None:
        super().__init__(exact_weight)
        m, n = problem.A.shape
        self._columns = np.ascontiguousarray(problem.A.entries.T)
        self._least_gain = problem.precision * math.sqrt(problem.energy)
        self._target, self._indices = np.empty(n), np.empty(n, np.intp)
        self._values, self._image = np.empty(n), np.empty(m)

    def __call__(self, point: SparsePoint) -> SparsePoint:
        problem, columns, target = point.problem, self._columns, self._target
        indices, values, image, k = self._indices, self._values, self._image, problem.model.k
        last, self.previous = self.previous or point, point
        x, residual, support = point.x.copy(), point.residual.copy(), point.support.copy()
        _extrapolate(x, residual, support, last.x, last.residual, last.support, self._least_gain)
        if not _step(columns, x, residual, support, target, indices, values, image):
            return descend(normalised_step(SparsePoint(problem, x, support, residual=residual)))
        is_near = _select_near(target, point.support, k, indices, values)
        chosen = indices[:k] if is_near else problem.model.support(target)
        _descend(columns, problem.y, chosen, target, x, residual, support, values, image)
        return SparsePoint(problem, x, support, residual=residual)


@compiled
def _extrapolate(
    x: Array,
    residual: Array,
    support: Mask,
    last_x: Array,
    last_residual: Array,
    last_support: Mask,
    least_gain: float,
) -> None:
    gain = curvature = misfit = 0.0
    for i in range(residual.size):
        change = last_residual[i] - residual[i]
        gain += residual[i] * change
        curvature += change * change
        misfit += residual[i] * residual[i]
    if abs(gain) > least_gain * math.sqrt(misfit) and curvature > 0:
        weight = gain / curvature
        for i in range(residual.size):
            residual[i] -= weight * (last_residual[i] - residual[i])
        for j in range(x.size):
            x[j] += weight * (x[j] - last_x[j])
            support[j] |= last_support[j]


@compiled
def _step(
    columns: Array,
    x: Array,
    residual: Array,
    support: Mask,
    target: Array,
    indices: Indices,
    slope: Array,
    image: Array,
) -> bool:
    """target ← x + step·Aᵀ(y − Ax). False if the step is 0 / 0."""
    for j in range(x.size):
        indices[j] = j
    _correlate(columns, indices, residual, target)
    size = 0
    for j in range(x.size):
        indices[np.uintp(size)], slope[np.uintp(size)] = j, target[j]
        size += support[j]
    step = _exact_step(columns, indices[:size], slope, image)
    for j in range(x.size):
        target[j] = x[j] + step * target[j]
    return step > 0


@compiled
def _select_near(target: Array, support: Mask, k: int, chosen: Indices, sizes: Array) -> bool:
    """Find the k largest entries, unless they are far from the last support.

    None of them is below the least entry on a support of k indices, which leaves few candidates.
    """
    floor, count = math.inf, 0
    for j in range(target.size):
        floor = min(floor, abs(target[j]) if support[j] else math.inf)
    for j in range(target.size):
        chosen[np.uintp(count)], sizes[np.uintp(count)] = j, abs(target[j])
        count += abs(target[j]) >= floor
    if not (floor > 0 and k <= count <= k + _MOST_SURPLUS):
        return False
    for size in range(count, k, -1):
        weakest = 0
        for place in range(size):
            weakest = place if sizes[place] <= sizes[weakest] else weakest  # ties keep the first
        for place in range(weakest, size - 1):
            chosen[place], sizes[place] = chosen[place + 1], sizes[place + 1]
    return True


@compiled
def _descend(
    columns: Array,
    y: Array,
    chosen: Indices,
    target: Array,
    x: Array,
    residual: Array,
    support: Mask,
    values: Array,
    image: Array,
) -> None:
    """x ← the chosen entries of the target, after an exact step within them."""
    for j in range(x.size):
        x[j], support[j] = 0.0, False
    for place in range(chosen.size):
        values[place] = target[chosen[place]]
    _combine(columns, chosen, values, image)
    for i in range(residual.size):
        residual[i] = y[i] - image[i]
    _correlate(columns, chosen, residual, values)
    step = _exact_step(columns, chosen, values, image)
    for place in range(chosen.size):
        column = chosen[place]
        x[column], support[column] = target[column] + step * values[place], True
    for i in range(residual.size):
        residual[i] -= step * image[i]


@compiled
def _exact_step(columns: Array, indices: Indices, slope: Array, image: Array) -> float:
    _combine(columns, indices, slope, image)
    steepness = curvature = 0.0
    for place in range(indices.size):
        steepness += slope[place] * slope[place]
    for i in range(image.size):
        curvature += image[i] * image[i]
    return steepness / curvature if curvature else 0.0


@compiled
def _combine(columns: Array, indices: Indices, weights: Array, image: Array) -> None:
    for i in range(image.size):
        image[i] = 0.0
    blocked = indices.size // 4 * 4
    for place in range(0, blocked, 4):  # four at a time, to load and store the image less often
        a, b, c, d = indices[place], indices[place + 1], indices[place + 2], indices[place + 3]
        u, v, w, z = weights[place], weights[place + 1], weights[place + 2], weights[place + 3]
        for i in range(image.size):
            image[i] += (
                u * columns[a, i] + v * columns[b, i] + w * columns[c, i] + z * columns[d, i]
            )
    for place in range(blocked, indices.size):
        column, weight = indices[place], weights[place]
        for i in range(image.size):
            image[i] += weight * columns[column, i]


@compiled
def _correlate(columns: Array, indices: Indices, residual: Array, out: Array) -> None:
    last = indices.size - 1
    for a in range(0, indices.size, 4):  # four at a time, to load the residual less often
        b, c, d = min(a + 1, last), min(a + 2, last), min(a + 3, last)
        first, second, third, fourth = indices[a], indices[b], indices[c], indices[d]
        sum_a = sum_b = sum_c = sum_d = 0.0
        for i in range(residual.size):
            sum_a += columns[first, i] * residual[i]
            sum_b += columns[second, i] * residual[i]
            sum_c += columns[third, i] * residual[i]
            sum_d += columns[fourth, i] * residual[i]
        out[a], out[b], out[c], out[d] = sum_a, sum_b, sum_c, sum_d
