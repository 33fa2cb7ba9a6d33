"""Checks that an estimated graph means something."""

from collections.abc import Iterator

import numpy as np

from repro._checks import Array, Mask
from repro.applications.graph_refit import correlations, critical_correlation
from repro.applications.graph_samples import Moments, heaped
from repro.applications.graph_selection import Kind, unjoined_correlations
from repro.harness.claims import Claim, above, at_most
from repro.harness.estimates import exact

_NOTABLE, _STRONG, _NEAR_COPY = 0.3, 0.5, 0.9  # correlations
_MOST_NEEDED, _MOST_REPAIR = 0.8, 0.05
_SINGULAR = 1e-5  # an eigenvalue of the correlations
_MOST_INFLATION = 3  # of a correlation's variance, by dependence between rows
_LAGS = 20
_EXTREME_ROWS = 3  # at either end of a column
_FEWEST_ROWS = 10


def graph_checks(data: Moments, x: Array, kind: Kind, *, by_evidence: bool) -> Iterator[Claim]:
    """``by_evidence`` says that the data chose the penalty, and not the user or a count."""
    says, least = "The estimate is positive definite.", np.linalg.eigvalsh(x)[0]
    yield Claim.test("definite", says, "least eigenvalue", exact(least), above(0))
    R = correlations(data.S)
    yield _connected(data, R, x, by_evidence)
    if by_evidence and data.size:
        says, quantity = "There are enough samples to show an edge.", "correlation that one needs"
        needed = exact(critical_correlation(data.size, len(R)))
        yield Claim.test("enough samples", says, quantity, needed, at_most(_MOST_NEEDED))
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
    if kind == "precision" and len(data.samples) > 2 * len(R):
        yield _no_total(data.names, R)
    pairs = np.argwhere(np.triu(x, 1))
    if len(data.samples) >= _FEWEST_ROWS and pairs.size:
        yield _independent(data.names, data.samples, pairs)
        yield _robust(data.names, data.samples, pairs)
        yield _unfilled(data.names, data.samples, pairs)


def _named(names: list[str], pair: Array | tuple[np.intp, ...]) -> str:
    return f"'{names[pair[0]]}' and '{names[pair[1]]}'"


def _connected(data: Moments, R: Array, x: Array, by_evidence: bool) -> Claim:
    apart = unjoined_correlations(R, x)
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


def _unfilled(names: list[str], samples: Array, pairs: Array) -> Claim:
    """Two columns that hold a code such as 0 or −1 in the same rows correlate through it."""
    heaps = np.column_stack([heaped(column) for column in samples.T])
    resting = []
    for pair in pairs[(heaps.sum(axis=0) > 0)[pairs].all(axis=1)]:
        both, rest = samples[:, pair], ~heaps[:, pair].any(axis=1)
        # The zeros of counts lie next to their other values, and a code lies apart from them.
        if rest.sum() < _FEWEST_ROWS or not all(
            _is_apart(samples[:, j], heaps[:, j]) for j in pair
        ):
            continue
        before, after = (_sizes(part, np.array([[0, 1]]))[0] for part in (both, both[rest]))
        if before > max(_NOTABLE, 2 * after):
            resting.append(f"{_named(names, pair)}, by {both[heaps[:, pair[0]], 0][0]:g}")
    says = "No edge rests on a value that seems to fill blanks."
    count, detail = exact(len(resting)), "".join(resting[:1])
    return Claim.test("no fillers", says, "edges that do", count, at_most(0), detail=detail)


def _is_apart(column: Array, heap: Mask) -> bool:
    return bool(np.abs(column[~heap] - column[heap][0]).min() > column[~heap].std() / 2)


def _no_total(names: list[str], R: Array) -> Claim:
    """Given their total, any two of its parts depend on each other. A copy of one does no harm."""
    distinct = np.flatnonzero(~(np.abs(np.triu(R, 1)) > 1 - 10 * _SINGULAR).any(axis=0))
    values, vectors = np.linalg.eigh(R[np.ix_(distinct, distinct)])
    name = names[distinct[np.abs(vectors[:, 0]).argmax()]]
    return Claim.test(
        "no totals",
        "No column is a weighted sum of others.",
        "least eigenvalue of the correlations",
        exact(values[0]),
        above(_SINGULAR),
        detail=f"'{name}' is one" if values[0] <= _SINGULAR else "",
    )
