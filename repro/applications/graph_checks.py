"""Checks that an estimated graph means something."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from repro._checks import Array
from repro.applications.graph_refit import correlations, critical_correlation
from repro.applications.graph_samples import Moments
from repro.harness.claims import Claim, above, at_most
from repro.harness.estimates import exact

_NOTABLE, _STRONG, _NEAR_COPY = 0.3, 0.5, 0.9  # correlations
_MOST_REPAIR = 0.05
_MOST_INFLATION = 3  # of a correlation's variance, by dependence between rows
_LAGS = 20
_EXTREME_ROWS = 3  # at either end of a column
_FEWEST_ROWS = 10


def graph_checks(data: Moments, x: Array, *, by_evidence: bool) -> Iterator[Claim]:
    """``by_evidence`` says that the data chose the penalty, and not the user or a count."""
    says, least = "The estimate is positive definite.", np.linalg.eigvalsh(x)[0]
    yield Claim.test("definite", says, "least eigenvalue", exact(least), above(0))
    R = correlations(data.S)
    yield _connected(data, R, x, by_evidence)
    if data.repair:
        says = "The matrix given is a covariance, up to small errors."
        quantity = "largest change of a correlation"
        yield Claim.test("semidefinite", says, quantity, exact(data.repair), at_most(_MOST_REPAIR))
    if data.samples is None:
        return
    if len(R) > len(data.samples):
        says, quantity = "The columns are different variables.", "median correlation"
        median = np.median(R[np.triu_indices_from(R, 1)])
        yield Claim.test("distinct", says, quantity, exact(median), at_most(_NEAR_COPY))
    pairs = np.argwhere(np.triu(x, 1))
    if len(data.samples) >= _FEWEST_ROWS and pairs.size:
        yield _independent(data.names, data.samples, pairs)
        yield _robust(data.names, data.samples, pairs)


def _named(names: list[str], pair: Array | tuple[np.intp, ...]) -> str:
    return f"'{names[pair[0]]}' and '{names[pair[1]]}'"


def _connected(data: Moments, R: Array, x: Array, by_evidence: bool) -> Claim:
    """Variables that no path joins are independent in the estimate."""
    _, parts = sparse.csgraph.connected_components(sparse.csr_array(x != 0), directed=False)
    apart = np.abs(R) * (parts[:, None] != parts)
    bound = _STRONG if by_evidence else _NEAR_COPY
    if data.size:
        bound = max(bound, critical_correlation(data.size, len(R), margin=1.5))
    return Claim.test(
        "connected",
        "Strongly correlated variables are joined in the graph.",
        "largest correlation of two that no path joins",
        exact(apart.max()),
        at_most(round(bound, 3)),
        detail=_named(data.names, np.unravel_index(apart.argmax(), R.shape)) if apart.any() else "",
    )


def _independent(names: list[str], samples: Array, pairs: Array) -> Claim:
    """An edge is doubtful if both columns persist, and their changes are unrelated."""
    n, centred = len(samples), samples - samples.mean(axis=0)
    inflation, squares = np.ones(len(pairs)), (centred**2).sum(axis=0)
    for lag in range(1, 1 + min(n // 5, _LAGS)):  # Bartlett's formula
        inflation += 2 * ((centred[lag:] * centred[:-lag]).sum(axis=0) / squares)[pairs].prod(
            axis=1
        )
    levels, changes = _sizes(samples, pairs), _sizes(np.diff(samples, axis=0), pairs)
    doubtful = (inflation > _MOST_INFLATION) & (changes < np.minimum(levels / 3, 3 / np.sqrt(n)))
    doubtful &= levels > _NOTABLE
    return Claim.test(
        "independent rows",
        "No edge rests on two columns that drift from row to row.",
        "edges that do",
        exact(doubtful.sum()),
        at_most(0),
        detail=_named(names, pairs[np.argmax(doubtful * levels)]) if doubtful.any() else "",
    )


def _sizes(samples: Array, pairs: Array) -> Array:
    """Of the pairs' correlations, with zero for a constant column."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.abs(np.nan_to_num(np.corrcoef(samples.T)[tuple(pairs.T)]))


def _robust(names: list[str], samples: Array, pairs: Array) -> Claim:
    """An edge is fragile if a clear correlation halves once a few extreme values are drawn in."""
    n, p = samples.shape
    extreme, ordered = int(np.clip(n // 20, 1, _EXTREME_ROWS)), np.sort(samples, axis=0)
    low, high = ordered[extreme], ordered[-1 - extreme]
    before, after = _sizes(samples, pairs), _sizes(samples.clip(low, high), pairs)
    fragile = (before > max(critical_correlation(n, p), _NOTABLE)) & (after < before / 2)
    worst = pairs[np.argmax(fragile * before)]
    row = np.abs((samples[:, worst] - np.median(samples[:, worst], axis=0)).prod(axis=1)).argmax()
    return Claim.test(
        "no outliers",
        "No edge rests on a few extreme values.",
        "edges that do",
        exact(fragile.sum()),
        at_most(0),
        detail=f"{_named(names, worst)}, by sample {row + 1} of those used"
        if fragile.any()
        else "",
    )
