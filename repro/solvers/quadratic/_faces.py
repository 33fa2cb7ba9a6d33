"""The exact minimiser of a quadratic plus penalty·‖x‖₁, by a factor that lasts between problems.

On a face, where the support and its signs are fixed, the objective is quadratic. The method takes
Newton's step there, drops a variable when it reaches zero, and on arrival admits those whose
gradient exceeds the penalty (Osborne, Presnell and Turlach 2000). A change of face costs O(size²).

The steps start from a gradient that the caller supplies. If that comes from the data, and not from
the Hessian G, each call is a step of iterative refinement, so the factor's errors do not build up.
"""

import numpy as np

from repro._checks import Array, Indices
from repro._jit import compiled
from repro.solvers.quadratic._cholesky import factorise

_EPSILON = float(np.finfo(float).eps)
_PATIENCE = 8  # faces without a gain that the objective can show: rounding could cycle for ever
_FEWEST_ENTERING = 32
_BLOCKED = 500  # from this many new variables on, a fresh factor by LAPACK is quicker
_BLOCKED_PACE = 12  # its cost is then the cube of the size over this
_DEPENDENT = 1e-10  # the share of its diagonal entry that a dependent variable's pivot is below


class Face:
    """Some variables of G, in order, and the upper Cholesky factor of G on them."""

    def __init__(self, capacity: int) -> None:
        self._R = np.empty((capacity, capacity))
        self._order = np.empty(capacity, np.intp)
        self._whitened, self._work = np.zeros(capacity), np.empty(capacity)
        self._size = 0

    @property
    def members(self) -> Indices:
        return self._order[: self._size]

    def renumbered(self, members: Indices, capacity: int) -> "Face":
        """The same face, in a G where its members have these indices."""
        face, size = Face(capacity), self._size
        face._R[:size, :size], face._order[:size] = self._R[:size, :size], members
        face._size = size
        return face

    def minimise(self, G: Array, x: Array, descent: Array, penalty: float, scale: float) -> None:
        """Move x to the minimiser, and keep ``descent`` the quadratic's negative gradient there.

        G may be larger than x, whose variables are its first. ``scale`` is the norm of the data,
        which tells how large a gradient rounding explains. A variable at zero whose ``descent`` is
        NaN stays there.
        """
        lengths, signs = np.sqrt(G.diagonal()[: x.size]), np.sign(x)
        entering = self._missing(G, np.abs(x) * lengths)
        bound = penalty + 8 * _EPSILON * scale * lengths
        arrays = G, self._R, self._order, self._whitened, self._work, x, signs, descent
        total, idle = 0.0, 0
        while idle < _PATIENCE:
            size = _admit(*arrays, self._size, entering, penalty)
            before = x.copy()
            self._size, gain = _advance(*arrays, size, before)
            total, idle = total + gain, 0 if total + gain > total else idle + 1
            (entering,) = ((np.abs(descent) > bound) & (signs == 0)).nonzero()
            if not entering.size:
                return
            if entering.size > 1:
                urgency = (penalty - np.abs(descent[entering])) / lengths[entering]
                entering = entering[urgency.argsort()[: max(_FEWEST_ENTERING, self._size // 4)]]

    def cost(self, held: int) -> float:
        """About how many multiplications it takes to reach a face of this size."""
        updates = (held**3 - self._size**3) / 3
        return min(updates, held**3 / _BLOCKED_PACE) if held >= _BLOCKED else updates

    def _missing(self, G: Array, sizes: Array) -> Indices:
        """The variables of positive size that are yet to be members, largest first.

        Those likely to leave then stand last, where removal is cheap.
        """
        held = int(np.count_nonzero(sizes))
        missing = held - int(np.count_nonzero(sizes[self.members]))
        if missing >= max(_BLOCKED, held // 4):
            support = np.argsort(-sizes)[:held]
            if (L := factorise(G[support].take(support, axis=1))) is not None:
                self._R[:held, :held], self._order[:held], self._size = L.T, support, held
                missing = 0
        if not missing:
            return np.empty(0, np.intp)
        sizes[self.members] = 0
        return np.argsort(-sizes)[:missing]


# The indices of inner loops are unsigned, so that no test for a negative one stops vectorisation.


@compiled
def _admit(
    G: Array,
    R: Array,
    order: Indices,
    whitened: Array,
    column: Array,
    x: Array,
    signs: Array,
    descent: Array,
    size: int,
    entering: Indices,
    penalty: float,
) -> int:
    """Change the face, and set ``whitened`` to R⁻ᵀ times the objective's descent on it.

    Members with no sign leave. A variable at zero is passed over if those that entered before it
    have taken away its reason to.
    """
    for i in range(size - 1, -1, -1):
        if signs[order[i]] == 0:
            _remove(R, order, whitened, size, i)
            size -= 1
    for i in range(size):
        whitened[i] = descent[order[i]] - penalty * signs[order[i]]
    _whiten(R, whitened, size)
    for place in range(entering.size):
        j = entering[place]
        for i in range(size):
            column[i] = G[j, order[i]]
        _whiten(R, column, size)
        sign = signs[j] if x[j] != 0 else 1.0 if descent[j] > 0 else -1.0
        pivot, pull = G[j, j], descent[j] - penalty * sign
        for i in range(size):
            pivot -= column[i] * column[i]
            pull -= column[i] * whitened[i]
        if x[j] == 0 and sign * pull <= 0:
            continue
        for i in range(size):
            R[i, size] = column[i]
        # A ridge the size of the rounding error keeps R invertible when columns are dependent:
        # the step then runs far along the null direction, and stops where a variable vanishes.
        root = ((pivot if pivot > 0 else 0.0) + 4 * _EPSILON * (size + 1) * G[j, j]) ** 0.5
        R[size, size] = root
        whitened[size] = pull / root
        order[size] = j
        signs[j] = sign
        size += 1
        if x[j] == 0 and pivot < _DEPENDENT * G[j, j]:
            break
    return size


@compiled
def _advance(
    G: Array,
    R: Array,
    order: Indices,
    whitened: Array,
    move: Array,
    x: Array,
    signs: Array,
    descent: Array,
    size: int,
    before: Array,
) -> tuple[int, float]:
    """Walk to the minimiser on what is left of the face. Returns its size, and the gain."""
    gain = 0.0
    while True:
        for i in range(size - 1, -1, -1):
            rest = whitened[i]
            for k in range(np.uintp(i + 1), np.uintp(size)):
                rest -= R[i, k] * move[k]
            move[i] = rest / R[i, i]
        step, blocking = 1.0, -1
        for i in range(size):
            j = order[i]
            if signs[j] * (x[j] + step * move[i]) < 0:
                step, blocking = -x[j] / move[i] if signs[j] * x[j] > 0 else 0.0, i
        for i in range(size):
            x[order[i]] += step * move[i]
            gain += step * (1 - step / 2) * whitened[i] * whitened[i]
            whitened[i] *= 1 - step
        if blocking < 0:
            break
        x[order[blocking]] = signs[order[blocking]] = 0.0
        _remove(R, order, whitened, size, blocking)
        size -= 1
    for j in range(x.size):
        change = x[j] - before[j]
        if change != 0:
            for i in range(x.size):
                descent[i] -= change * G[j, i]
    return size, gain


@compiled
def _remove(R: Array, order: Indices, whitened: Array, size: int, position: int) -> None:
    """Delete a column of R, and restore the triangle by Givens rotations."""
    one, last = np.uintp(1), np.uintp(size - 1)
    for i in range(size):
        for k in range(np.uintp(position if i <= position else i - 1), last):
            R[i, k] = R[i, k + one]
    for i in range(position, size - 1):
        order[i] = order[i + 1]
        length = (R[i, i] * R[i, i] + R[i + 1, i] * R[i + 1, i]) ** 0.5
        cosine, sine = R[i, i] / length, R[i + 1, i] / length
        upper, lower = R[i], R[i + 1]
        for k in range(np.uintp(i), last):
            above, below = upper[k], lower[k]
            upper[k] = cosine * above + sine * below
            lower[k] = cosine * below - sine * above
        above, below = whitened[i], whitened[i + 1]
        whitened[i] = cosine * above + sine * below
        whitened[i + 1] = cosine * below - sine * above


@compiled
def _whiten(R: Array, v: Array, size: int) -> None:
    """v ← R⁻ᵀv."""
    for i in range(size):
        v[i] = solved = v[i] / R[i, i]
        for k in range(np.uintp(i + 1), np.uintp(size)):
            v[k] -= solved * R[i, k]
