"""Local search for min xᵀQx − cᵀx over the k-sparse points of the simplex, within caps."""

import math
from collections.abc import Iterator
from itertools import cycle, islice

import numpy as np
from numpy.random import Generator

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled
from repro.solvers._driver import Iterate
from repro.solvers._objectives import Quadratic
from repro.solvers.quadratic._simplex_face import ROUNDING
from repro.solvers.simplex._program import (
    NEGLIGIBLE,
    Minimiser,
    SimplexProgram,
    greedy,
    is_enough,
    left_to_gain,
)

_MOVES_TRIED = 64  # of those whose bound promises a gain, best first
_MOST_PRUNED, _SHORTLIST = 512, 256  # variables; pruning takes dozens of inverses of that size
_POOL = 8192  # exchanges, whose bounds cost about as much as one fit
_EXPELLED = 3  # variables in one perturbation
_FAILURES = 4  # perturbations in a row without a gain, for each start


class SwapSearch:
    """The steps of the search, on a program with at most k variables held."""

    def __init__(self, program: SimplexProgram, k: int) -> None:
        self.program, self.k, self._is_capped = program, k, program.upper.min() < 1
        self._rows, self._row_variables = np.ones((k + 1, program.b.size)), np.full(k + 1, -1)

    def fit_best(self, scores: Array, count: int, guess: Array | None = None) -> Minimiser:
        """The minimiser on the variables of highest score, or the next that can sum to 1."""
        upper, order = self.program.upper, np.argsort(-scores, kind="stable")
        chosen, others = order[:count], order[count:]
        while not is_enough(upper[chosen]):
            leaving = count - 1 - upper[chosen][::-1].argmin()
            if not (is_larger := upper[others] > upper[chosen[leaving]]).any():
                break  # these are the largest caps, which fall short by rounding alone
            entering = is_larger.argmax()
            chosen[leaving], others[entering] = others[entering], chosen[leaving]
        chosen = np.sort(chosen)
        return self.program.fit(chosen, None if guess is None else guess[chosen])

    def shortlisted(self, x: Array) -> Array:
        """Halve a large support by weight, which needs no inverse, until pruning is cheap."""
        if np.count_nonzero(x) <= _MOST_PRUNED:
            return x
        while (size := np.count_nonzero(x)) > (enough := max(_SHORTLIST, 2 * self.k)):
            x = self.program.dense(self.fit_best(x, max(size // 2, enough), x))
        return x

    def pruned(self, x: Array) -> Minimiser:
        """Drop the variables whose loss costs least until k are left, the last ones singly."""
        point = self.fit_best(x, max(np.count_nonzero(x), self.k), x)
        while (size := point.support.size) > self.k:
            costs = np.full(x.size, -np.inf)
            costs[point.support] = point.weights**2 / self._inverse(point.support).diagonal()[:-1]
            point = self.fit_best(
                costs, size - 1 - (size - self.k) // 16, self.program.dense(point)
            )
        return point

    def improved(self, point: Minimiser, barred: Indices | None = None) -> Minimiser:
        """Add or exchange one variable at a time, until no such move lowers the objective."""
        while True:
            room = self.program.upper.copy()
            room[point.support] = 0
            if barred is not None:
                room[barred] = 0
            for variables, guess in self._moves(point, room):
                moved = self.program.fit(variables, guess)
                if moved.value < point.value - NEGLIGIBLE:
                    point = moved
                    break
            else:
                return point

    def perturbed(
        self, best: Minimiser, promise: Array, rng: Generator, patience: int
    ) -> Minimiser:
        """Iterated local search (Lourenço, Martin and Stützle 2003), on the most promising pool.

        A few variables are expelled, and may return only when the rest have settled without them.
        """
        promise = np.where(self.program.dense(best) > 0, np.inf, promise)
        pool = np.sort(np.argsort(-promise)[: max(_POOL // self.k, 4 * self.k)])
        search = SwapSearch(self.program.restricted(pool), self.k)
        best, failures = best._replace(support=np.searchsorted(pool, best.support)), 0
        while failures < patience:
            expelled = rng.permutation(best.support)[: rng.integers(_EXPELLED) + 1]
            scores = rng.random(pool.size)
            scores[best.support] += 1
            scores[expelled] = -1
            point = search.improved(search.improved(search.fit_best(scores, self.k), expelled))
            failures += 1
            if point.value < best.value - NEGLIGIBLE:
                best, failures = point, 0
        return self.improved(best._replace(support=pool[best.support]))

    def _moves(self, point: Minimiser, room: Array) -> Iterator[tuple[Indices, Array]]:
        """The moves that may gain, ranked by a bound on their gain.

        The bound ignores the signs of the weights that are held, and prices their caps by the
        present multipliers. All k(n − k) bounds come from one bordered inverse.
        """
        G, b, upper = self.program.G, self.program.b, self.program.upper
        support, x = point.support, point.weights
        border = self._border(support)
        rows = border[:-1]
        slope = x @ rows - b
        slope -= slope[support].max()
        inverse = self._inverse(support)
        response = inverse @ border  # how the weights make room for each variable
        curvature = np.maximum(G.diagonal() - np.einsum("ij,ij->j", border, response), NEGLIGIBLE)

        if support.size < self.k:
            entering = np.clip(-slope / curvature, 0, room)
            for j in _best(-entering * (slope + curvature * entering / 2)):
                yield np.append(support, j), np.append(x, 0)
            return
        stiffness = 1 / np.maximum(inverse.diagonal()[:-1], NEGLIGIBLE)
        gains = response[:-1]
        _exchange_gains(gains, x, stiffness, x * slope[support], slope, curvature, room)
        if self._is_capped:
            spare = np.minimum(upper[support], 1)
            gains[room < (1 - ROUNDING - (spare.sum() - spare))[:, None]] = 0
        for move in _best(gains.ravel()):
            yield _exchanged(support, *divmod(move, b.size)), x
        if self._is_capped:  # the bounds are loose, and may have crowded out a sure gain
            distances = G.diagonal()[support, None] - 2 * rows + G.diagonal()
            sure = x[:, None] * (slope[support, None] - slope - x[:, None] * distances / 2)
            for move in _best(np.where(x[:, None] <= room, sure, 0).ravel()):
                yield _exchanged(support, *divmod(move, b.size)), x

    def _border(self, support: Indices) -> Array:
        """The support's rows of G above a row of ones. After an exchange only one row is new."""
        wanted = np.append(support, -1)
        for row in (wanted != self._row_variables[: wanted.size]).nonzero()[0]:
            self._rows[row] = self.program.G[wanted[row]] if row < support.size else 1
            self._row_variables[row] = wanted[row]
        return self._rows[: wanted.size]

    def _inverse(self, support: Indices) -> Array:
        """The inverse of the KKT matrix [[G, 1], [1ᵀ, 0]] on a support."""
        size = support.size
        kkt = np.ones((size + 1, size + 1))
        kkt[:size, :size] = self.program.G[support[:, None], support]
        kkt.flat[:: size + 2] *= 1 + 1e-14
        kkt[size, size] = 0
        return np.linalg.inv(kkt)


@compiled
def _exchange_gains(
    response: Array,
    x: Array,
    stiffness: Array,
    forgone: Array,
    slope: Array,
    curvature: Array,
    room: Array,
) -> None:
    """Overwrite ``response[i, j]`` with the bound on the gain when i leaves and j enters."""
    for i in range(x.size):
        weight, stiff, lost = x[i], stiffness[i], forgone[i]
        for j in range(slope.size):
            shift = response[i, j]
            step = (stiff * weight * shift - slope[j]) / (curvature[j] + stiff * shift * shift)
            step = 0.0 if step < 0 else step
            step = room[j] if step > room[j] else step
            left = weight - shift * step
            cost = step * (slope[j] + curvature[j] * step / 2) + stiff * left * left / 2
            response[i, j] = lost - cost


def _best(gains: Array) -> Iterator[int]:
    """The first is nearly always taken, so the rest are not sorted."""
    for _ in range(_MOVES_TRIED):
        if not gains[index := int(gains.argmax())] > NEGLIGIBLE:
            return
        gains[index] = 0
        yield index


def _exchanged(support: Indices, position: int, entering: int) -> Indices:
    variables = support.copy()
    variables[position] = entering
    return variables


def swap_search(
    objective: Quadratic,
    k: int,
    starts: int,
    seed: int,
    *,
    upper: Array | None = None,
    start: Array | None = None,
    perturb: bool = False,
) -> Iterator[Iterate]:
    """The best point so far, after each start. ``start`` is non-negative, and not all zero.

    The criterion is relative to |xᵀQx| + |cᵀx|. While starts remain it is the gap to the convex
    relaxation. After the last it is what a shift of weight to one variable that is held would gain.

    With ``perturb``, the effort moves from the first start, which is pruned from a shortlist, to
    perturbations of the best point, which are made if most starts ended elsewhere.
    """
    k, starts = check.count("k", k, 1, objective.size), check.count("starts", starts)
    rng = np.random.default_rng(check.count("seed", seed, 0))
    Q, c = objective.Q, objective.c
    upper = np.full(c.size, np.inf) if upper is None else upper
    program = SimplexProgram.scaled(Q, c, upper)
    relaxed = program.minimiser(greedy(Q, c, upper) if start is None else start)
    floor, _ = objective.evaluate(relaxed)
    unsolved = left_to_gain(Q, c, upper, relaxed)
    if np.count_nonzero(relaxed) <= k:
        yield Iterate(relaxed, floor, unsolved)
        return

    search = SwapSearch(program, k)

    def beginnings() -> Iterator[Minimiser]:
        for x in (relaxed,) if start is None else (start, relaxed):  # backward elimination
            yield search.pruned(search.shortlisted(x) if perturb else x)
        yield search.fit_best(relaxed, k)  # GSSP
        for favour in cycle((0, relaxed)):  # every other draw may leave the relaxed support
            odds = favour + np.full(c.size, 0.1 / c.size)
            yield search.fit_best(np.log(odds) + rng.gumbel(size=c.size), k)

    best, agreeing = Minimiser(math.inf, np.empty(0, np.intp), np.empty(0)), 0
    for done, point in enumerate(map(search.improved, islice(beginnings(), starts)), start=1):
        if point.value < best.value - NEGLIGIBLE:
            best, agreeing = point, 0
        agreeing += point.value <= best.value + NEGLIGIBLE
        if perturb and done == starts and 2 * agreeing <= starts:
            promise = relaxed + program.b - program.G @ relaxed  # by weight, and then by slope
            best = search.perturbed(best, promise, rng, _FAILURES * starts)
        x = program.dense(best)
        value, _ = objective.evaluate(x)
        if done < starts:
            size = abs(value + c @ x) + abs(c @ x) or math.inf
            yield Iterate(x, value, max((value - floor) / size, unsolved))
        else:
            held = best.support
            yield Iterate(
                x, value, left_to_gain(Q[np.ix_(held, held)], c[held], upper[held], x[held])
            )
