"""Choosing the penalty of a precision graph or a covariance graph."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
from numpy.random import Generator

from repro._checks import Array
from repro.harness.trials import Row
from repro.solvers import Result, graphical_lasso, sparse_covariance

Kind = Literal["precision", "covariance"]
Selection = Literal["cv", "ebic", "edges", "given"]

# The penalties fall geometrically from that of the empty graph, until the score keeps rising.
_RATIO, _POINTS, _PATIENCE = 0.8, 30, 3
_EARLIEST_STOP = 0.25  # of the first penalty
_FOLDS, _GAMMA, _EDGES_PER_VARIABLE = 5, 0.5, 2
_BARRIER = 1e-3  # of the squared mean variance


def estimate(S: Array, kind: Kind, rho: float, rough: bool = False) -> Result:
    """The diagonal is not penalised, so the variances stay as they are."""
    if kind == "precision":
        return graphical_lasso(S, rho, False, tol=len(S) * (1e-4 if rough else 1e-10))
    barrier, tol = _BARRIER * S.diagonal().mean() ** 2, 1e-2 if rough else 1e-4
    return sparse_covariance(S, rho, barrier, False, tol=tol, inner_tol=tol / 1000)


def edges(x: Array) -> int:
    return int(np.count_nonzero(np.triu(x, 1)))


def deviance(x: Array, kind: Kind, S: Array) -> float:
    """−2/N times the Gaussian log-likelihood, up to a constant."""
    precision = x if kind == "precision" else np.linalg.inv(x)
    return float(np.vdot(S, precision) - np.linalg.slogdet(precision)[1])


def trial(
    rng: Generator,
    S: Array,
    samples: Array | None,
    count: int | None,
    kind: Kind,
    selection: Selection,
    rho: float | None,
) -> Iterator[Row]:
    """A row for each penalty that is tried, and then one for the answer."""
    folds = list(_folds(rng, samples)) if samples is not None and selection == "cv" else []

    def score(rho: float, x: Array) -> float:
        if selection == "cv":
            fits = (deviance(estimate(rest, kind, rho, True).x, kind, held) for rest, held in folds)
            return float(np.mean(list(fits)))
        if selection == "ebic" and count:
            per_edge = math.log(count) + 4 * _GAMMA * math.log(len(S))  # Foygel and Drton 2010
            return count * deviance(x, kind, S) + per_edge * edges(x)
        return abs(edges(x) - min(_EDGES_PER_VARIABLE * len(S), len(S) * (len(S) - 1) / 4))

    if rho is None:
        scores: dict[float, float] = {}
        largest = np.abs(np.triu(S, 1)).max() or S.max()
        for value in (largest * _RATIO ** np.arange(_POINTS)).tolist():
            x = estimate(S, kind, value, rough=True).x
            scores[value] = score(value, x)
            yield {"part": "path", "rho": value, "score": scores[value], "edges": edges(x)}
            rho = min(scores, key=lambda tried: (scores[tried], -tried))
            # The first edges are shrunk too much to improve the score, so it may rise early on.
            latest = list(scores.values())[-_PATIENCE - 1 :]
            if value < _EARLIEST_STOP * largest and (np.diff(latest) > 0).all():
                break
    result = estimate(S, kind, float(rho or 0))
    yield {
        "part": "answer",
        "rho": rho,
        "edges": edges(result.x),
        "criterion": result.history["criterion"][-1],
        "status": str(result.status),
        "x": result.x,
    }


def _folds(rng: Generator, samples: Array) -> Iterator[tuple[Array, Array]]:
    """Second moments of the rest and of the fold, about the mean of all."""
    fold, centred = rng.permutation(len(samples)) % _FOLDS, samples - samples.mean(axis=0)
    floor = np.diag(1e-6 * centred.var(axis=0))  # the rest may hold a rare column's one value only
    for index in range(min(_FOLDS, len(samples))):
        rest, held = centred[fold != index], centred[fold == index]
        yield rest.T @ rest / len(rest) + floor, held.T @ held / len(held)
