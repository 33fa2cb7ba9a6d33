"""The moves of the local search, each of which adds one variable or exchanges one for another."""

from collections.abc import Iterator

import numpy as np

from repro._checks import Array, Indices
from repro._jit import compiled
from repro.solvers.quadratic._simplex_face import ROUNDING
from repro.solvers.simplex._program import NEGLIGIBLE, Minimiser, SimplexProgram

_MOVES_TRIED = 64  # of those whose bound promises a gain, best first
_CHAIN = 64  # exchanges by updates, after which rounding is cleared by a new inverse
_DEPENDENT = 1e-6  # a curvature too small to update by


def bordered_inverse(G: Array, support: Indices) -> Array:
    """The inverse of the KKT matrix [[G, 1], [1ᵀ, 0]] on a support."""
    size = support.size
    kkt = np.ones((size + 1, size + 1))
    kkt[:size, :size] = G[support[:, None], support]
    kkt.flat[:: size + 2] *= 1 + 1e-14
    kkt[size, size] = 0
    return np.linalg.inv(kkt)


def moves(
    program: SimplexProgram, point: Minimiser, k: int, allowed: Array
) -> Iterator[tuple[Indices, Array]]:
    """The variables that may gain, with a guess of their weights, ranked by a bound on the gain.

    ``allowed`` has the caps, and 0 for a variable that may not enter. The bound ignores the signs
    of the weights that are held, and prices their caps by the present multipliers.
    """
    support, x = point.support, point.weights
    table = _Table(program, point, allowed)
    if support.size < k:
        steps = np.clip(-table.slope / table.curvature, 0, table.room)
        for j in _best(-steps * (table.slope + table.curvature * steps / 2)):
            yield np.append(support, j), np.append(x, 0)
        return

    caps = np.minimum(program.upper[support], 1)
    if table.exchange(_CHAIN if (x < caps).all() else 0):
        yield table.support, table.x
        table = _Table(program, point, allowed)  # rounding has misled the updates
        table.exchange(0)
    if (least_room := 1 - ROUNDING - (caps.sum() - caps)).max() > 0:
        table.gains[table.room < least_room[:, None]] = 0
    yield from exchanges(point, table.gains)
    if (caps < 1).any():  # the bounds are then loose, and may have crowded out a sure gain
        G, handed = program.G, x[:, None]
        distances = G.diagonal()[support, None] - 2 * G[support] + G.diagonal()
        sure = handed * (table.slope[support, None] - table.slope - handed * distances / 2)
        yield from exchanges(point, np.where(handed <= table.room, sure, 0))


def trade_gains(program: SimplexProgram, point: Minimiser, held: Array, allowed: Array) -> Array:
    """The same bounds where the weights are changes to ``held``, and so may have either sign."""
    support, trades = point.support, point.weights
    table = _Table(program, point, np.where(allowed > 0, allowed - held, 0))
    slopes, is_held = table.slope[support], held[support] + trades > 0
    table.slope -= slopes[is_held].max(initial=slopes.min())  # one that is sold out lies above it
    table.exchange(0)
    purchases = table.gains.copy()
    table.x, table.slope, table.room = -trades, -table.slope, np.where(allowed > 0, held, 0)
    table.room[support] = 0
    table.exchange(0)  # a sale is the mirror image of a purchase
    gains = np.maximum(purchases, table.gains)
    gains[:, support] = 0
    return gains


def exchanges(point: Minimiser, gains: Array) -> Iterator[tuple[Indices, Array]]:
    for move in _best(gains.ravel()):
        position, entering = divmod(move, gains.shape[1])
        variables = point.support.copy()
        variables[position] = entering
        yield variables, point.weights


def _best(gains: Array) -> Iterator[int]:
    """The first is nearly always taken, so the rest are not sorted."""
    for _ in range(_MOVES_TRIED):
        if not gains[index := int(gains.argmax())] > NEGLIGIBLE:
            return
        gains[index] = 0
        yield index


class _Table:
    """How the weights that are held would make room for each variable, and what that would gain."""

    def __init__(self, program: SimplexProgram, point: Minimiser, allowed: Array) -> None:
        self._program, self.support, self.x = program, point.support, point.weights
        self.room = allowed.copy()
        self.room[self.support] = 0
        self._border = border = np.empty((self.x.size + 1, allowed.size))
        border[:-1], border[-1] = program.G[self.support], 1
        self.slope = self.x @ border[:-1] - program.b
        self.slope -= self.slope[self.support].max()
        self._inverse = bordered_inverse(program.G, self.support)
        self._response = self._inverse @ border
        explained = np.einsum("ij,ij->j", border, self._response)
        self.curvature = np.maximum(program.G.diagonal() - explained, NEGLIGIBLE)
        self.gains = np.empty((self.x.size, allowed.size))

    def exchange(self, most: int) -> int:
        """Make the best exchange while it meets no bound, at most so often, and count them.

        Each is the best by exact gain, and costs O(kn). ``gains`` is left with the bounds on the
        next, in a row for each variable that might leave and a column for each that might enter.
        """
        state = self._inverse, self._response, self.slope, self.curvature, self.room
        for count in range(most + 1):
            position, entering = _find_gains(self.support, self.x, *state, self.gains)
            if position < 0 or count == most or not self._update(position, entering):
                break
        return count

    def _update(self, position: int, entering: int) -> bool:
        """Exchange by two updates of rank one, unless that would meet a bound or lose accuracy."""
        pivot, upper = self._inverse[position, position], self._program.upper
        if not (self.curvature[entering] > _DEPENDENT and _DEPENDENT < pivot < 1 / _DEPENDENT):
            return False
        weight, old = self.x[position], self._response[position].copy()
        bend = self.curvature[entering] + old[entering] ** 2 / pivot
        step = (weight * old[entering] / pivot - self.slope[entering]) / bend
        removal = self._inverse[position] / pivot  # how the weights answer each half of the move
        entry = self._response[:, entering] - old[entering] * removal
        entry[position] = -1
        support, x = self.support.copy(), self.x - (weight * removal + step * entry)[:-1]
        support[position] = entering
        if not ((x > 0) & (x < upper[support])).all():
            return False

        leaving = self.support[position]
        self.room[leaving], self.room[entering] = upper[leaving], 0
        self.support, self.x, self._border[position] = support, x, self._program.G[entering]
        new = (scaled := entry / -bend) @ self._border
        _subtract_outers(self._inverse, removal, pivot * removal, entry, scaled)
        _subtract_outers(self._response, removal, old, entry, new)
        self.slope += step * bend * new - weight / pivot * old
        self.curvature += old * old / pivot - bend * new * new
        np.maximum(self.curvature, NEGLIGIBLE, out=self.curvature)
        return True


@compiled
def _find_gains(
    support: Indices,
    x: Array,
    inverse: Array,
    response: Array,
    slope: Array,
    curvature: Array,
    room: Array,
    gains: Array,
) -> tuple[int, int]:
    """Fill ``gains``, and return the place of the largest, or −1s if none is worth having."""
    best, position, entering = NEGLIGIBLE, -1, -1
    for i in range(x.size):
        weight, better = x[i], 0
        forgone = weight * slope[support[i]]  # the price of its cap
        stiffness = 1 / (inverse[i, i] if inverse[i, i] > NEGLIGIBLE else NEGLIGIBLE)
        for j in range(slope.size):
            shift = response[i, j]
            step = (stiffness * weight * shift - slope[j]) / (
                curvature[j] + stiffness * shift * shift
            )
            step = 0.0 if step < 0 else step
            step = room[j] if step > room[j] else step
            left = weight - shift * step
            cost = step * (slope[j] + curvature[j] * step / 2) + stiffness * left * left / 2
            gains[i, j] = forgone - cost
            better += forgone - cost > best  # a count vectorises, and a search does not
        for j in range(slope.size if better else 0):
            if gains[i, j] > best:
                best, position, entering = gains[i, j], i, j
    return position, entering


@compiled
def _subtract_outers(matrix: Array, u: Array, v: Array, w: Array, z: Array) -> None:
    """matrix ← matrix − uvᵀ − wzᵀ."""
    for i in range(u.size):
        first, second = u[i], w[i]
        for j in range(v.size):
            matrix[i, j] -= first * v[j] + second * z[j]
