"""Local search for the best change of at most k weights, which ends on the capped simplex."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from repro._checks import Array, Indices, Mask
from repro.solvers._driver import Iterate
from repro.solvers.quadratic._simplex import minimise_on_simplex
from repro.solvers.simplex._exchanges import exchanges, trade_gains
from repro.solvers.simplex._program import (
    NEGLIGIBLE,
    Minimiser,
    SimplexProgram,
    greedy,
    left_to_gain,
    value_at,
)
from repro.solvers.simplex._swaps import SwapSearch, relative_excess

_PRICES = 12  # multipliers of the sum, each of which gives a bound


def duties(held: Array, upper: Array, cash: float) -> tuple[Mask, Array, float]:
    """Which weights must change, as they break a bound; each one's capacity; and the need.

    Once the bounds are met, the sum is off by the need. The variables that trade must have that
    much capacity between them: room to buy if the sum falls short, or else weight to sell.
    """
    inside = np.clip(held, 0, upper)
    missing = cash + (held - inside).sum()
    capacity = np.minimum(upper, 1) - inside if missing > 0 else inside
    return inside != held, capacity, abs(missing) - NEGLIGIBLE


def without_dust(held: Array, upper: Array) -> Array:
    """A weight that breaks a bound by rounding alone needs no trade."""
    inside = np.clip(held, 0, upper)
    return np.where(np.abs(inside - held) > NEGLIGIBLE, held, inside)


def fewest_trades(held: Array, upper: Array) -> int:
    """That bring the weights within their bounds, and to the sum 1. The caps must be enough."""
    forced, capacity, need = duties(without_dust(held, upper), upper, 1 - held.sum())
    reach = capacity[forced].sum() + np.r_[0, np.sort(capacity[~forced])[::-1].cumsum()]
    return min(int(forced.sum() + np.count_nonzero(reach < need)), held.size)


@dataclass(frozen=True, eq=False)
class TradeProgram(SimplexProgram):
    """min ½dᵀGd − bᵀd over the trades d that sum to ``cash``, with 0 ≤ held + d ≤ upper.

    The support of a minimiser is the variables that may trade, and its weights are their trades.
    """

    held: Array
    cash: float

    def restricted(self, variables: Indices) -> TradeProgram:
        part = super().restricted(variables)
        return TradeProgram(part.G, part.b, part.upper, self.held[variables], self.cash)

    def fit(self, variables: Indices, guess: Array | None = None) -> Minimiser:
        """The weights of these variables lie on a smaller simplex."""
        G, b = self.G[variables[:, None], variables], self.b[variables]
        held, upper = self.held[variables], self.upper[variables]
        x = np.zeros(variables.size)
        if (total := self.cash + held.sum()) > NEGLIGIBLE:
            near = np.maximum(held if guess is None else held + guess, 0)
            caps = upper / total
            shares = minimise_on_simplex(
                G, (b + G @ held) / total, caps, near if near.any() else x + 1
            )
            x = np.where(shares < caps, total * shares, upper)
        trades = x - held
        return Minimiser(float(trades @ (G @ trades / 2 - b)), variables, trades)


class TradeSearch(SwapSearch):
    """Every point has exactly k variables that may trade, so every move is an exchange."""

    program: TradeProgram

    def __init__(self, program: TradeProgram, k: int) -> None:
        super().__init__(program, k)
        self.trusts_agreement = False
        self.forced, self.capacity, self.need = duties(program.held, program.upper, program.cash)

    def fit_best(self, scores: Array, count: int, guess: Array | None = None) -> Minimiser:
        """The minimiser on the variables that must trade and those of highest score."""
        order = np.argsort(np.where(self.forced, -np.inf, -scores), kind="stable")
        chosen, others = order[:count], order[count:]
        while self.capacity[chosen].sum() < self.need:
            spare = np.where(self.forced[chosen], np.inf, self.capacity[chosen])
            if not (is_larger := self.capacity[others] > spare.min()).any():
                break  # they fall short by rounding alone
            leaving, entering = spare.argmin(), is_larger.argmax()
            chosen[leaving], others[entering] = others[entering], chosen[leaving]
        return self.program.fit(chosen, None if guess is None else guess[chosen])

    def moves(self, point: Minimiser, allowed: Array) -> Iterator[tuple[Indices, Array]]:
        gains = trade_gains(self.program, point, self.program.held, allowed)
        np.minimum(gains, self._linear_gains(point), out=gains)
        own = self.capacity[point.support]
        gains[self.capacity < (self.need - own.sum() + own)[:, None]] = 0
        gains[self.forced[point.support]] = 0
        return exchanges(point, gains)

    def _linear_gains(self, point: Minimiser) -> Array:
        """A bound that ignores curvature but respects all limits, and so suits small trades.

        At any price of the sum, each variable gains at most by going to one of its limits.
        """
        program, support, trades = self.program, point.support, point.weights[:, None]
        slope = point.weights @ program.G[support] - program.b
        x = (program.held + program.dense(point))[:, None]
        room = np.minimum(program.upper, 1)[:, None] - x

        def by_leaving(prices: Array) -> Array:
            excess = slope[support, None] - prices
            staying = np.maximum(excess * x[support], -excess * room[support])
            return staying.sum(axis=0) - staying + excess * trades

        gains = by_leaving(slope)  # at its own slope, the entering variable gains nothing
        prices = np.sort(slope[support])[:: 1 + support.size // _PRICES]
        excess = slope[:, None] - prices
        by_entering = np.maximum(excess * x, -excess * room)
        for leaving, entering in zip(by_leaving(prices).T, by_entering.T, strict=True):
            np.minimum(gains, leaving[:, None] + entering, out=gains)
        return gains


def trade_search(
    Q: Array, c: Array, given: Array, upper: Array, k: int, starts: int, seed: int
) -> Iterator[Iterate]:
    """The best weights so far, after each start, with the criterion of ``swap_search``."""
    whole, rng = SimplexProgram.scaled(Q, c, upper), np.random.default_rng(seed)
    held = without_dust(given, upper)

    def after(trades: Array) -> Array:
        return np.where(np.abs(trades) > NEGLIGIBLE, np.clip(held + trades, 0, upper), given)

    wanted = minimise_on_simplex(whole.G, whole.b, upper, greedy(Q, c, upper)) - held
    relaxed = after(wanted)
    floor, unsolved = value_at(Q, c, relaxed), left_to_gain(Q, c, upper, relaxed)
    if np.count_nonzero(relaxed != given) <= k:
        yield Iterate(relaxed, floor, unsolved)
        return

    program = TradeProgram(whole.G, whole.b - whole.G @ held, upper, held, 1 - held.sum())
    search, sizes = TradeSearch(program, k), np.abs(wanted)

    def beginnings() -> Iterator[Minimiser]:
        yield search.fit_best(sizes, k)
        for favour in cycle((sizes, 0)):
            odds = favour + np.full(c.size, 0.1 / c.size)
            yield search.fit_best(np.log(odds) + rng.gumbel(size=c.size), k)

    slack = program.b - program.G @ wanted
    promise = np.where(sizes > NEGLIGIBLE, slack.max() + sizes, slack)
    for done, best in enumerate(search.best_so_far(beginnings(), starts, promise, rng), start=1):
        x = after(program.dense(best))
        value = value_at(Q, c, x)
        if done < starts:
            yield Iterate(x, value, max(relative_excess(value, floor, float(c @ x)), unsolved))
        else:
            traded = best.support
            block = Q[np.ix_(traded, traded)]
            linear = c[traded] - 2 * (Q[traded] @ x - block @ x[traded])
            yield Iterate(x, value, left_to_gain(block, linear, upper[traded], x[traded]))
