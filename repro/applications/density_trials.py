"""The density application's trials: they validate a width, fit, and test the whole procedure."""

from collections.abc import Iterator
from itertools import islice
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from repro._checks import Array
from repro.applications.density_model import log_density
from repro.applications.density_scale_choice import Transform, choose_scale
from repro.applications.density_scales import Scale, bounds, rescaled
from repro.harness.trial_progress import report_progress
from repro.harness.trials import Row
from repro.solvers import KernelDensity, sparse_density

SPARSE, PARZEN = "Sparse", "Parzen"
MOST_VALIDATED = 5000  # samples; the final fit uses all
TEST_FOLDS = 5
_ENOUGH_VALIDATED = 1000  # samples, to choose a width within a test
_MISSED = 1e-3


def kernel_widths(samples: Array, width: float | None, count: int) -> dict[float, Array]:
    """Each column's kernel width, by the multiple of its spread that cross-validation chooses.

    None goes below half a column's rounding step, where tied samples would reward ever narrower
    kernels.
    """
    if width:
        return {1.0: np.full(samples.shape[1], width)}
    table = pd.DataFrame(samples)
    quartiles = table.quantile([0.25, 0.75]).diff().iloc[1] / 1.349
    deviation = table.std()
    spread = np.minimum(deviation, quartiles.where(quartiles > 0, deviation)).to_numpy()
    step = np.array([np.diff(np.unique(column)).min() for column in samples.T])
    # Modes that lie far apart are much narrower than the column's spread.
    deciles = table.quantile(np.linspace(0, 1, 11)).diff().median().to_numpy()
    finest = np.clip((np.maximum(deciles, step) / spread).min() / 4, 1e-9, 0.02)
    multiples = np.geomspace(finest, 2, round(count * np.log(2 / finest) / np.log(100)))
    return {float(each): np.maximum(each * spread, step / 2) for each in multiples}


def validate(
    rng: Generator, samples: Array, lower: Array, width: Array, k: int, candidates: int, folds: int
) -> Iterator[Row]:
    """Each fold's held-out losses. The folds are the same for all widths, since the seed is."""
    shuffled = rng.permutation(samples)[:MOST_VALIDATED]
    # A sample is missed if the density there, over the samples' whole range, would hold only a
    # small share of one sample. No sample costs more than that, lest an outlier choose the width.
    floor = np.log(_MISSED / len(shuffled)) - np.log(np.ptp(shuffled, axis=0)).sum()
    for fold in range(folds):
        held_out = np.arange(len(shuffled)) % folds == fold
        training = shuffled[~held_out]
        kernels = min(k, len(training))
        sparse = sparse_density(
            training, kernels, width, lower=lower, candidates=candidates, starts=2
        ).x
        parzen = KernelDensity.parzen(training, width, lower=lower)
        for method, estimate in ((SPARSE, sparse), (PARZEN, parzen)):
            logs = estimate.log(shuffled[held_out])
            yield {
                "method": method,
                "fold": fold,
                "risk": _risks(estimate, logs).mean(),
                "log_loss": -np.maximum(logs, floor).mean(),
                "missed": np.count_nonzero(logs < floor),
            }


def _risks(estimate: KernelDensity, logs: Array) -> Array:
    """The terms whose mean is ``estimate.risk``, from the log density at each sample."""
    return estimate.integral_of_square() - 2 * np.exp(logs)


def loss_of(scales: list[Scale]) -> str:
    """What chooses the width. The risk hardly sees a tail, which a transformation is made for."""
    return "risk" if all(scale.kind == "none" for scale in scales) else "log_loss"


def losses(rows: pd.DataFrame, method: str, loss: str) -> pd.DataFrame:
    """A row for each fold, and a column for each multiple of the spread."""
    return rows[rows.method == method].pivot(index="fold", columns="scale", values=loss)


def best_multiple(rows: pd.DataFrame, method: str, loss: str) -> float:
    return losses(rows, method, loss).mean()[::-1].idxmin()  # a tie goes to the widest


def fit(
    rng: Generator, samples: Array, lower: Array, width: Array, k: int, candidates: int
) -> Iterator[Row]:
    estimate = sparse_density(samples, k, width, lower=lower, candidates=candidates).x
    yield {
        "kernels": len(estimate.weights),
        "centres": estimate.centres,
        "weights": estimate.weights,
    }


def assess(
    rng: Generator,
    samples: Array,
    fold: int,
    transforms: list[Transform],
    width: float | None,
    widths: int,
    k: int,
    candidates: int,
    folds: int,
) -> Iterator[Row]:
    """Choose the scales and the width, and fit, all without one fold; then score its samples."""
    shuffled = rng.permutation(samples)[: MOST_VALIDATED * TEST_FOLDS // (TEST_FOLDS - 1)]
    is_tested = np.arange(len(shuffled)) % TEST_FOLDS == fold
    training, tested = shuffled[~is_tested], shuffled[is_tested]
    if not np.ptp(training, axis=0).all():
        return
    columns = zip(training.T, transforms, samples.min(axis=0), strict=True)
    scales = [choose_scale(*column).scale for column in columns]
    y, lower = rescaled(training, scales), bounds(scales)
    k, folds, tried = min(k, len(y)), min(folds, len(y)), kernel_widths(y, width, widths)
    enough, seed = ceil(_ENOUGH_VALIDATED * folds / len(y)), rng.integers(2**32)
    found: list[dict[str, Any]] = []
    for done, (multiple, each) in enumerate(tried.items()):
        report_progress(done / len(tried))
        scores = validate(np.random.default_rng(seed), y, lower, each, k, candidates, folds)
        found += [{"scale": multiple, **row} for row in islice(scores, 2 * enough)]
    rows, loss = pd.DataFrame(found), loss_of(scales)
    chosen = tried[best_multiple(rows, SPARSE, loss)]
    sparse = sparse_density(y, k, chosen, lower=lower, candidates=candidates).x
    # The rival has the best width for each measure.
    likeliest, closest = (
        KernelDensity.parzen(y, tried[best_multiple(rows, PARZEN, each)], lower=lower)
        for each in ("log_loss", "risk")
    )
    on_scales = np.column_stack([scale(x) for x, scale in zip(tested.T, scales, strict=True)])
    ours, theirs = (_risks(each, each.log(on_scales)) for each in (sparse, closest))
    logs = log_density(sparse, scales, tested)
    yield {
        "log_density": logs.mean(),
        "log_densities": logs,
        "parzen_log_densities": log_density(likeliest, scales, tested),
        "excess_risks": (ours - theirs) / (abs(theirs.mean()) or 1),
    }
