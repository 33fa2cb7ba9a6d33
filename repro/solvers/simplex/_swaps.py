"""Local search for min xᵀQx − cᵀx over the k-sparse points of the simplex, within caps."""

import math
from collections.abc import Iterator
from itertools import cycle, islice

import numpy as np
from numpy.random import Generator

from repro import _checks as check
from repro._checks import Array, Indices
from repro.solvers._driver import Iterate
from repro.solvers.quadratic._simplex import minimise_on_simplex
from repro.solvers.simplex._exchanges import bordered_inverse, moves
from repro.solvers.simplex._program import (
    NEGLIGIBLE,
    Minimiser,
    SimplexProgram,
    greedy,
    is_enough,
    left_to_gain,
    value_at,
)

_MOST_PRUNED, _SHORTLIST = 512, 128  # variables; pruning takes dozens of inverses of that size
_POOL = 8192  # exchanges, whose bounds cost about as much as one fit
_EXPELLED = 3  # variables in one perturbation
_FAILURES = 4  # perturbations in a row without a gain, for each start


class SwapSearch:
    """The steps of the search, on a program with at most k variables held."""

    def __init__(self, program: SimplexProgram, k: int) -> None:
        self.program, self.k = program, k
        # Where weights rest on bounds, most starts may end at one point that is not the best.
        self.trusts_agreement = bool(program.upper.min() >= 1)
        self._final: set[frozenset[int]] = set()  # supports that no move improves
        self._values: dict[frozenset[int], float] = {}  # of the sets that have been fitted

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
        """Cut a large support down by weight, which needs no inverse, until pruning is cheap."""
        if np.count_nonzero(x) <= _MOST_PRUNED:
            return x
        while (size := int(np.count_nonzero(x))) > (enough := max(_SHORTLIST, 2 * self.k)):
            x = self.program.dense(self.fit_best(x, max(size // 4, enough), x))
        return x

    def pruned(self, x: Array) -> Minimiser:
        """Drop the variables whose loss costs least until k are left, the last ones singly."""
        point = self.fit_best(x, max(int(np.count_nonzero(x)), self.k), x)
        while (size := point.support.size) > self.k:
            inverse = bordered_inverse(self.program.G, point.support)
            costs = np.full(x.size, -np.inf)
            costs[point.support] = point.weights**2 / inverse.diagonal()[:-1]
            kept = size - 1 - (size - self.k) // 16
            point = self.fit_best(costs, kept, self.program.dense(point))
        return point

    def moves(self, point: Minimiser, allowed: Array) -> Iterator[tuple[Indices, Array]]:
        return moves(self.program, point, self.k, allowed)

    def improved(self, point: Minimiser, barred: Indices | None = None) -> Minimiser:
        """Add or exchange one variable at a time, until no such move lowers the objective."""
        allowed = self.program.upper.copy()
        if barred is not None:
            allowed[barred] = 0
        while (support := frozenset(point.support.tolist())) not in self._final:
            for variables, guess in self.moves(point, allowed):
                tried = frozenset(variables.tolist())
                if self._values.get(tried, -math.inf) >= point.value - NEGLIGIBLE:
                    continue
                moved = self.program.fit(variables, guess)
                self._values[tried] = moved.value
                if moved.value < point.value - NEGLIGIBLE:
                    point = moved
                    break
            else:
                if barred is None:
                    self._final.add(support)
                break
        return point

    def perturbed(
        self, best: Minimiser, promise: Array, rng: Generator, patience: int
    ) -> Minimiser:
        """Iterated local search (Lourenço, Martin and Stützle 2003), on the most promising pool.

        A few variables are expelled, and may return only when the rest have settled without them.
        """
        promise = promise.copy()
        promise[best.support] = np.inf
        pool = np.sort(np.argsort(-promise)[: max(_POOL // self.k, 4 * self.k)])
        search = type(self)(self.program.restricted(pool), self.k)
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

    def best_so_far(
        self, beginnings: Iterator[Minimiser], starts: int, promise: Array | None, rng: Generator
    ) -> Iterator[Minimiser]:
        """After each start. With a ``promise``, the last is perturbed unless most agree."""
        best, agreeing = Minimiser(math.inf, np.empty(0, np.intp), np.empty(0)), 0
        for done, point in enumerate(map(self.improved, islice(beginnings, starts)), start=1):
            if point.value < best.value - NEGLIGIBLE:
                best, agreeing = point, 0
            agreeing += point.value <= best.value + NEGLIGIBLE
            is_agreed = self.trusts_agreement and 2 * agreeing > starts
            if promise is not None and done == starts and not is_agreed:
                best = self.perturbed(best, promise, rng, _FAILURES * starts)
            yield best


def relative_excess(value: float, floor: float, linear: float) -> float:
    """Of an objective over its relaxation's, as a share of the sizes of its two terms."""
    return (value - floor) / (abs(value + linear) + abs(linear) or math.inf)


def swap_search(
    Q: Array,
    c: Array,
    k: int,
    starts: int,
    seed: int,
    *,
    upper: Array | None = None,
    start: Array | None = None,
    unbounded: Array | None = None,
    perturb: bool = False,
) -> Iterator[Iterate]:
    """The best point so far, after each start. ``start`` is non-negative, and not all zero.

    ``unbounded`` is the minimiser under the sum alone, if the caller has it.

    The criterion is relative to |xᵀQx| + |cᵀx|. While starts remain it is the gap to the convex
    relaxation. After the last it is what a shift of weight to one variable that is held would gain.

    With ``perturb``, the effort moves from the first start, which is pruned from a shortlist, to
    perturbations of the best point, which are made under caps, or if most starts ended elsewhere.
    """
    k, starts = check.count("k", k, 1, c.size), check.count("starts", starts)
    rng = np.random.default_rng(check.count("seed", seed, 0))
    upper = np.full(c.size, np.inf) if upper is None else upper
    inside = None if unbounded is None else (unbounded > 0) & (unbounded <= upper)
    if unbounded is not None and np.all(inside):
        relaxed, program = unbounded, None
    else:
        program = SimplexProgram.scaled(Q, c, upper)
        guess = greedy(Q, c, upper) if start is None else start
        relaxed = minimise_on_simplex(program.G, program.b, upper, guess, inside)
    floor, unsolved = value_at(Q, c, relaxed), left_to_gain(Q, c, upper, relaxed)
    if np.count_nonzero(relaxed) <= k:
        yield Iterate(relaxed, floor, unsolved)
        return

    program = program or SimplexProgram.scaled(Q, c, upper)
    search = SwapSearch(program, k)

    def beginnings() -> Iterator[Minimiser]:
        for x in (relaxed,) if start is None else (start, relaxed):  # backward elimination
            yield search.pruned(search.shortlisted(x) if perturb else x)
        yield search.fit_best(relaxed, k)  # GSSP
        for favour in cycle((0, relaxed)):  # every other draw may leave the relaxed support
            odds = favour + np.full(c.size, 0.1 / c.size)
            yield search.fit_best(np.log(odds) + rng.gumbel(size=c.size), k)

    promise = relaxed + program.b - program.G @ relaxed if perturb else None  # weight, then slope
    for done, best in enumerate(search.best_so_far(beginnings(), starts, promise, rng), start=1):
        x = program.dense(best)
        value = value_at(Q, c, x)
        if done < starts:
            yield Iterate(x, value, max(relative_excess(value, floor, float(c @ x)), unsolved))
        else:
            held = best.support
            gain = left_to_gain(Q[np.ix_(held, held)], c[held], upper[held], x[held])
            yield Iterate(x, value, gain)
