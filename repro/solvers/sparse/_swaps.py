"""The search for a best subset of real columns, by exchanging one of them at a time.

Each exchange is judged by the misfit after a new fit, so a column competes fairly with those that
resemble it. The search is a tabu search (Glover 1989): it takes the best exchange even if that
loses, and does not soon undo it. It runs on a few candidates, whose Gram matrix the sweep operator
(Goodnight 1979) keeps in step with the subset.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from repro._checks import Array, Indices
from repro._jit import compiled
from repro.operators._linear_map import LinearMap
from repro.projections._models import Sparse
from repro.projections._selection import largest
from repro.solvers.sparse._point import SparsePoint, SparseProblem, Stage
from repro.solvers.sparse._searches import chance_gain, misfit

_LARGEST_K, _MOST_PRODUCTS = 1000, 2**24
_CANDIDATES = 100  # at least, besides the columns that are held
_PATIENCE = 30  # exchanges without a new record
_TENURES = (3, 7, 5, 10)  # exchanges for which a moved column stays; they vary, to break cycles
_DEPENDENT = 1e-8  # the squared distance of a column from a span that counts as holding it
_RESOLVED = 1e-6  # the same, for a distance to be known well enough to end the search
_GAP = 3  # at a wrong support, the least useful column inside is about as good as the best outside
_GAIN = 1e-6  # the least share of the misfit that counts as one


def can_swap(problem: SparseProblem) -> bool:
    (m, n), k = problem.A.shape, problem.model.k
    is_real_matrix = problem.A.has_columns and not np.iscomplexobj(problem.y)
    is_small = k < min(m, n, _LARGEST_K) and k * n <= _MOST_PRODUCTS
    return type(problem.model) is Sparse and is_real_matrix and is_small


class Swaps:
    """Searches from any point of one problem, whose map is ``unscaled`` with unit columns."""

    def __init__(self, unscaled: LinearMap, scales: Array, fit: Stage) -> None:
        self._unscaled, self._scales, self._fit = unscaled, scales, fit
        self._products: dict[int, Array] = {}  # of a column with all the others
        self.settled: SparsePoint | None = None  # the last fit found to leave only noise

    def search(self, point: SparsePoint) -> Iterator[SparsePoint]:
        """Ever better fits, each the best that is found among the candidates of the last."""
        problem, k = point.problem, point.problem.model.k
        while point.support.any():
            held, candidates, settled = self._survey(point)
            if settled:
                self.settled = point
                return
            columns = np.concatenate([held, candidates])
            part = _dense(problem.A.restrict(columns).entries)
            rows = np.vstack([part.T, problem.y / math.sqrt(problem.energy)])
            support = np.zeros(problem.size, bool)
            support[columns[_best_subset(rows @ rows.T, held.size, k)]] = True
            if point.has_support(support):
                return
            previous, point = point, self._fit(SparsePoint(problem, problem.zeros(), support))
            if not misfit(point) < (1 - _GAIN) * misfit(previous):
                return
            yield point

    def _survey(self, point: SparsePoint) -> tuple[Indices, Indices, bool]:
        """The columns of a fit, those most worth a try, and whether it leaves only noise.

        Then no exchange gains, no further column would gain more than by chance, and each held one
        gains far more.
        """
        (held,), (others,) = point.support.nonzero(), (~point.support).nonzero()
        products, correlation = self._products_with(point, held)
        inverse = np.linalg.inv(products[:, held] + _DEPENDENT / 100 * np.eye(held.size))
        table, lengths = inverse @ products, np.sqrt(np.abs(inverse.diagonal()))
        distances = np.maximum(1 - np.einsum("ij,ij->j", table, products), _DEPENDENT)
        is_resolved = held.size == point.problem.model.k and np.median(distances) > _RESOLVED
        correlation[held], distances[held] = 0, np.inf
        own, merits = point.x[held] / lengths, np.full(distances.size, -np.inf)
        _rate_exchanges(table, lengths, own, correlation, distances, merits)
        gain, loss = (correlation**2 / distances).max(), (own**2).min()
        is_clear = gain < chance_gain(point) < loss and _GAP * gain < loss
        settled = is_resolved and is_clear and merits[others].max() <= 0

        for _ in range(max(_CANDIDATES // (2 * held.size), 1)):  # each held column's nearest rivals
            rivals = table.argmax(axis=1)
            merits[rivals], table[np.arange(held.size), rivals] = np.inf, -np.inf
        count = min(max(_CANDIDATES, held.size), others.size)
        return held, others[largest(merits[others], count)], settled

    def _products_with(self, point: SparsePoint, held: Indices) -> tuple[Array, Array]:
        """Those of all columns with the held ones, and with the residual, in one pass over A."""
        known, columns = self._products, held.tolist()
        new = np.array([column for column in columns if column not in known], np.intp)
        vectors = np.vstack([_dense(point.problem.A.restrict(new).entries).T, point.residual])
        matrix = self._unscaled if self._unscaled.entries is None else self._unscaled.entries
        *products, correlation = (vectors @ matrix) * self._scales
        known.update(zip(new.tolist(), products, strict=True))
        self._products = {column: known[column] for column in columns}
        return np.array(list(self._products.values())), correlation


def _dense(entries: Any) -> Array:
    return entries.toarray() if sparse.issparse(entries) else entries


def _best_subset(table: Array, given: int, k: int) -> Indices:
    """The best k columns found, from the first ``given``. ``table`` is the Gram matrix of [A, y].

    Once a subset is swept, its diagonal entries are negative, each other one is a squared distance
    from the subset's span, and the last is the misfit.
    """
    distances, chosen = table.diagonal()[:-1], []
    for column in range(given):
        if distances[column] > _DEPENDENT:
            _sweep(table, column, table[column].copy())
            chosen.append(column)
    while len(chosen) < k and (free := (distances > _DEPENDENT).nonzero()[0]).size:
        chosen.append(column := int(free[np.argmax(table[-1, free] ** 2 / distances[free])]))
        _sweep(table, column, table[column].copy())

    held, stays_until = np.array(chosen, np.intp), np.zeros(distances.size, np.intp)
    best, least, step, last_record = held.copy(), table[-1, -1], 0, 0
    while step < last_record + _PATIENCE and least > _DEPENDENT**2:
        record = table[-1, -1] - (1 - _GAIN) * least
        place, entering = _best_exchange(table, distances.copy(), held, stays_until, step, record)
        if place < 0:
            break
        step += 1
        for column in (int(held[place]), entering):
            _sweep(table, column, table[column].copy())
        tenure = _TENURES[step % len(_TENURES)]
        stays_until[held[place]], stays_until[entering] = step + tenure, step + min(tenure, k // 3)
        held[place] = entering
        if table[-1, -1] < (1 - _GAIN) * least:
            best, least, last_record = held.copy(), table[-1, -1], step
    return best


@compiled
def _rate_exchanges(
    table: Array, lengths: Array, own: Array, correlation: Array, distances: Array, merits: Array
) -> None:
    """Entry (i, j) of ``table`` turns from the weight of i in column j to the gain from j for i.

    ``own`` is the part of y along what only one held column spans. A merit is a column's best gain.
    """
    for i in range(own.size):
        part, over = own[i], 1 / lengths[i]
        for j in range(merits.size):
            overlap = table[i, j] * over
            along = correlation[j] + part * overlap
            table[i, j] = gain = along * along / (distances[j] + overlap * overlap) - part * part
            merits[j] = gain if gain > merits[j] else merits[j]


@compiled
def _sweep(table: Array, pivot: int, row: Array) -> None:
    """Take a column into the subset, or out of it. ``row`` is a copy of the pivot's."""
    over = 1 / row[pivot]
    for i in range(row.size):
        factor = row[i] * over
        for j in range(row.size):
            table[i, j] -= factor * row[j]
    for i in range(row.size):
        table[i, pivot] = table[pivot, i] = row[i] * abs(over)
    table[pivot, pivot] = -over


@compiled
def _best_exchange(
    table: Array, distances: Array, held: Indices, stays_until: Indices, step: int, record: float
) -> tuple[int, int]:
    """The place in ``held`` and its new column. One that must stay moves only for a ``record``."""
    last, most, best_place, best_column = distances.size, -np.inf, -1, -1
    for place in range(held.size):
        i = held[place]
        over, value = -1 / distances[i], table[i, last]
        loss = value * value * over
        for j in range(last):
            correlation = table[last, j] + value * over * table[i, j]
            distance = distances[j] + over * table[i, j] * table[i, j]
            if correlation * correlation > (most + loss) * distance and distance > _DEPENDENT:
                gain = correlation * correlation / distance - loss
                is_free = stays_until[i] <= step and stays_until[j] <= step
                if distances[j] > -_DEPENDENT and (is_free or gain > record):
                    most, best_place, best_column = gain, place, j
    return best_place, best_column
