"""Choosing the penalty of a precision graph or a covariance graph."""

from collections.abc import Callable, Iterator
from typing import Literal

import numpy as np
from numpy.random import Generator
from scipy import sparse

from repro._checks import Array, Mask
from repro.applications.graph_refit import (
    bridged,
    correlations,
    critical_correlation,
    ebic_price,
    pruned,
    refitted,
)
from repro.harness.trials import Row
from repro.solvers import Result, graphical_lasso, sparse_covariance

Kind = Literal["precision", "covariance"]
Selection = Literal["default", "refit", "cv", "ebic", "edges", "given"]

# The penalties fall geometrically from that of the empty graph, until the score keeps rising.
_RATIO, _POINTS, _PATIENCE = 0.8, 30, 3
_EARLIEST_STOP = 0.25  # of the first penalty
_CROWD = 40  # neighbours proposed for each variable, beyond which pruning is slow
_BY_CHANCE = 3  # correlations above the critical one that independent variables may show
REFITTED = "refitted"  # a column, which only refitted rows have
_FOLDS, _EDGES_PER_VARIABLE = 5, 2
_BARRIER = 1e-3  # of the squared mean variance


def estimate(
    S: Array, kind: Kind, rho: float, rough: bool = False, start: Array | None = None
) -> Result:
    """The diagonal is not penalised, so the variances stay as they are."""
    if kind == "precision":
        return graphical_lasso(S, rho, False, start=start, tol=len(S) * (1e-8 if rough else 1e-10))
    barrier, tol = _BARRIER * S.diagonal().mean() ** 2, 1e-2 if rough else 1e-4
    return sparse_covariance(S, rho, barrier, False, tol=tol, inner_tol=tol / 1000)


def _path(S: Array, kind: Kind) -> Callable[[float], Array]:
    """Gives a rough estimate for each penalty. A precision matrix starts from the one before."""
    latest = None

    def fit(rho: float) -> Array:
        nonlocal latest
        latest = estimate(S, kind, rho, rough=True, start=latest).x
        return latest

    return fit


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
    if selection == "default" and count:
        rows = list(_penalised(rng, S, samples, count, kind, "ebic", rho))
        if not _misses_dependence(S, rows[-1]["x"], count):
            yield from rows
            return
    if selection in ("default", "refit") and count:
        refit = _refit_precision if kind == "precision" else _refit_covariance
        yield from ({**row, REFITTED: True} for row in refit(S, count))
    else:
        yield from _penalised(rng, S, samples, count, kind, selection, rho)


def unjoined_correlations(R: Array, x: Array) -> Array:
    """Their sizes where no path joins two variables, which the estimate x calls independent."""
    _, parts = sparse.csgraph.connected_components(sparse.csr_array(x != 0), directed=False)
    return np.where(parts[:, None] != parts, np.abs(R), 0)


def _misses_dependence(S: Array, x: Array, count: int) -> bool:
    """Shrinkage can make the empty graph score best, however strong the correlations are."""
    apart = np.triu(unjoined_correlations(correlations(S), x), 1)
    clear, likely = (critical_correlation(count, len(S), margin) for margin in (1.5, 1))
    return bool(apart.max() > clear or np.count_nonzero(apart > likely) > _BY_CHANCE)


def _penalised(
    rng: Generator,
    S: Array,
    samples: Array | None,
    count: int | None,
    kind: Kind,
    selection: Selection,
    rho: float | None,
) -> Iterator[Row]:
    folds = list(_folds(rng, samples)) if samples is not None and selection == "cv" else []
    fit, fold_fits = _path(S, kind), [(_path(rest, kind), held) for rest, held in folds]

    def score(rho: float, x: Array) -> float:
        if selection == "cv":
            return float(np.mean([deviance(rest(rho), kind, held) for rest, held in fold_fits]))
        if selection == "ebic" and count:
            return count * deviance(x, kind, S) + ebic_price(count, len(S)) * edges(x)
        return abs(edges(x) - min(_EDGES_PER_VARIABLE * len(S), len(S) * (len(S) - 1) / 4))

    if rho is None:
        scores: dict[float, float] = {}
        penalties = _penalties(S)
        for value in penalties:
            x = fit(value)
            scores[value] = score(value, x)
            yield {"part": "path", "rho": value, "score": scores[value], "edges": edges(x)}
            rho = min(scores, key=lambda tried: (scores[tried], -tried))
            # The first edges are shrunk too much to improve the score, so it may rise early on.
            latest = list(scores.values())[-_PATIENCE - 1 :]
            if value < _EARLIEST_STOP * penalties[0] and (np.diff(latest) > 0).all():
                break
    result = estimate(S, kind, float(rho or 0))
    yield _answer(rho, result.x, result.history["criterion"][-1], str(result.status))


def _answer(rho: float | None, x: Array, criterion: float, status: str) -> Row:
    fit = {"criterion": criterion, "status": status, "x": x}
    return {"part": "answer", "rho": rho, "edges": edges(x)} | fit


def _penalties(S: Array) -> list[float]:
    largest = np.abs(np.triu(S, 1)).max() or S.max()
    return (largest * _RATIO ** np.arange(_POINTS)).tolist()


def _refit_precision(S: Array, count: int) -> Iterator[Row]:
    """Each penalty only proposes edges. The best of the pruned graphs is fitted without one."""
    penalties, fit, waited = _penalties(S), _path(S, "precision"), 0
    # With many samples, edges that only a small penalty proposes can still stand out.
    earliest_stop = penalties[0] * min(_EARLIEST_STOP, (len(S) / count) ** 2)
    best: tuple[float, float, Mask] | None = None
    for rho in penalties:
        proposed = fit(rho) != 0
        kept, score = pruned(S, proposed, count)
        yield {"part": "path", "rho": rho, "score": score, "edges": edges(kept)}
        waited += 1
        if best is None or score < best[0] - 1:  # a smaller fall is no evidence
            best, waited = (score, rho, kept), 0
        is_crowded = rho < _EARLIEST_STOP * penalties[0] and proposed.sum() > _CROWD * len(S)
        if waited >= _PATIENCE and (rho < earliest_stop or is_crowded):
            break
    assert best is not None
    x, misfit, converged = refitted(S, bridged(S, best[2], count))
    yield _answer(best[1], x, misfit, "converged" if converged else "max_iterations")


def _refit_covariance(S: Array, count: int) -> Iterator[Row]:
    """The correlations that pay for an edge, changed only as definiteness requires."""
    R, rho = correlations(S), critical_correlation(count, len(S))
    kept = np.where(np.abs(R) > rho, R, 0)
    # A penalty of one takes back what is added here, and holds the other entries at zero.
    result = estimate(kept + np.sign(kept) - np.eye(len(S)), "covariance", 1)
    deviations = np.sqrt(S.diagonal())
    x = result.x * np.outer(deviations, deviations)
    yield _answer(rho, x, result.history["criterion"][-1], str(result.status))


def _folds(rng: Generator, samples: Array) -> Iterator[tuple[Array, Array]]:
    """Second moments of the rest and of the fold, about the mean of all."""
    fold, centred = rng.permutation(len(samples)) % _FOLDS, samples - samples.mean(axis=0)
    floor = np.diag(1e-6 * centred.var(axis=0))  # the rest may hold a rare column's one value only
    for index in range(min(_FOLDS, len(samples))):
        rest, held = centred[fold != index], centred[fold == index]
        yield rest.T @ rest / len(rest) + floor, held.T @ held / len(held)
