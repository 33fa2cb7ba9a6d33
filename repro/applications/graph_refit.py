"""Judging the edges that a penalty proposes by a fit without the penalty, which shrinks nothing."""

import math

import numpy as np
from scipy import sparse, special

from repro._checks import Array, Mask

_GAMMA = 0.5
_CHANCE_EDGES = 0.5  # expected among independent variables, at most
_RIDGE = 1e-6  # of each variance, so that a fit exists for variables that are copies
_SWEEPS, _TOLERANCE = 2000, 1e-9


def ebic_price(count: int, variables: int) -> float:
    """What an edge adds to the extended BIC of Foygel and Drton (2010)."""
    return math.log(count) + 4 * _GAMMA * math.log(variables)


def price(count: int, variables: int) -> float:
    """That of the extended BIC, or more if there are so many pairs that chance would pay it."""
    pairs = variables * (variables - 1) / 2
    return max(ebic_price(count, variables), float(special.chdtri(1, _CHANCE_EDGES / pairs)))


def evidence(squared_correlations: Array | float, freedom: float) -> Array:
    """The fall in deviance that an edge brings: about χ² of one degree, if it is absent."""
    return -max(freedom - 0.5, 0) * np.log1p(-np.minimum(squared_correlations, 1 - _RIDGE))


def critical_correlation(count: int, variables: int, margin: float = 1) -> float:
    """The correlation whose evidence is ``margin`` times the price of an edge."""
    return math.sqrt(-math.expm1(-margin * price(count, variables) / max(count - 2.5, 0.5)))


def correlations(S: Array) -> Array:
    deviations = np.sqrt(S.diagonal())
    return S / np.outer(deviations, deviations)


def pruned(S: Array, proposed: Mask, count: int) -> tuple[Mask, float]:
    """The proposed edges that pay their price at either end, and the score of that graph.

    Each variable is regressed on its neighbours, and the least useful is dropped until all pay.
    The score is the mean of the two ends' extended BIC, summed over the edges.
    """
    R, cost = _regular(S), price(count, len(S))
    kept, score = np.zeros(S.shape, bool), 0.0
    for j, row in enumerate(proposed):
        others = np.flatnonzero(row & (np.arange(len(S)) != j))
        others = others[np.argsort(-np.abs(R[j, others]))[: max(count // 2, 1)]]
        members = np.r_[j, others]
        inverse = np.linalg.inv(R[np.ix_(members, members)])
        while members.size > 1:
            partial = inverse[0, 1:] ** 2 / (inverse[0, 0] * inverse.diagonal()[1:])
            if evidence(partial.min(), count - members.size) > cost:
                break
            weakest = 1 + partial.argmin()
            inverse -= np.outer(inverse[weakest], inverse[weakest] / inverse[weakest, weakest])
            rest = np.arange(members.size) != weakest
            members, inverse = members[rest], inverse[rest][:, rest]
        kept[j, members[1:]] = True
        score += cost * (members.size - 1) - (count - members.size) * math.log(inverse[0, 0])
    return kept | kept.T, score / 2


def bridged(S: Array, edges: Mask, count: int) -> Mask:
    """With the strongest links between separate parts, as long as they pay their price.

    A variable's near copy hides its other neighbours from ``pruned``. An edge between two parts
    adds exactly the evidence of its plain correlation to the likelihood.
    """
    R = np.abs(correlations(S))
    lengths = np.where(edges, 0.5, (2 - R) * (critical_correlation(count, len(S)) < R))
    tree = sparse.csgraph.minimum_spanning_tree(sparse.csr_array(np.triu(lengths, 1))).toarray() > 0
    return edges | tree | tree.T


def refitted(S: Array, edges: Mask) -> tuple[Array, float, bool]:
    """The precision matrix of greatest likelihood with these edges, its misfit, and if that is nil.

    The method is Algorithm 17.1 of Hastie, Tibshirani and Friedman (2009). At the optimum, the
    inverse equals S on the edges and the diagonal. The misfit is in units of correlation.
    """
    R = _regular(S)
    linked = np.flatnonzero(edges.any(axis=1))
    target, graph = R[np.ix_(linked, linked)], edges[np.ix_(linked, linked)]
    neighbours = [np.flatnonzero(row) for row in graph]
    W, part, misfit = target.copy(), np.zeros(target.shape), 0.0
    for _ in range(_SWEEPS if linked.size else 0):
        misfit = 0.0
        for j, others in enumerate(neighbours):
            rows = W[others]
            weights = np.linalg.solve(rows[:, others], target[others, j])
            column = weights @ rows
            column[j] = target[j, j]
            misfit = max(misfit, np.abs(column - W[j]).max())
            W[j] = W[:, j] = column
            part[j, j] = 1 / (target[j, j] - weights @ target[others, j])
            part[j, others] = -weights * part[j, j]
        if misfit <= _TOLERANCE:
            break
    precision = np.eye(len(S))
    precision[np.ix_(linked, linked)] = (part + part.T) / 2
    deviations = np.sqrt(S.diagonal())
    return precision / np.outer(deviations, deviations), misfit, misfit <= _TOLERANCE


def _regular(S: Array) -> Array:
    R = correlations(S) / (1 + _RIDGE)
    np.fill_diagonal(R, 1)
    return R
