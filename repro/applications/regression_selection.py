"""Choosing a regression's size or penalty by cross-validation, within the rows that it may see."""

import math
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from repro._checks import Array, Indices
from repro.applications.regression_fits import (
    EXACT,
    NEGLIGIBLE,
    LinearFit,
    RegressionSample,
    UnitProblem,
)
from repro.harness.trial_progress import report_progress
from repro.harness.trials import Method, Row

ALL_ROWS = -1  # in place of a test fold's number
LEAST_PENALTY = 1e-4  # as a share of the one that leaves no feature
_UNLIKELY = math.log(1e-6)
_ABOVE_RESIDUAL = 100  # times an exact fit's residual: a smaller entry only fits the rounding
_EVERY_SIZE_TO = 8
_PENALTIES = np.geomspace(1, LEAST_PENALTY, 81).tolist()
_FIRST_PENALTIES, _FURTHER_PENALTIES = 31, 10
_LEAST_GAIN = 1e-4  # of the error, for which the path goes on

Split = tuple[Indices, Indices]  # the rows to fit, and those to predict


def splits(groups: Indices, count: int, in_time: bool) -> list[Split]:
    """Folds that keep each group of rows whole. The groups are numbered at random, or by time.

    In time, the later half is cut into blocks, and each is predicted from the rows before it.
    """
    distinct, rank = np.unique(groups, return_inverse=True)
    tested = np.arange(distinct.size // 2 if in_time else 0, distinct.size)
    found = []
    for block in np.array_split(tested, min(count, tested.size)):
        before, after = rank < block[0], rank > block[-1]
        fitted = before if in_time else before | after
        found.append((np.flatnonzero(fitted), np.flatnonzero(~before & ~after)))
    return found


class CrossValidation:
    """The fits and the squared errors at each setting that has been tried."""

    def __init__(self, sample: RegressionSample, folds: list[Split], centre: bool) -> None:
        self.sample, self.folds, self.centre = sample, folds, centre
        self.errors: dict[Any, Array] = {}  # of each predicted row
        self.supports: dict[Any, list[Indices]] = {}  # of each fold

    def run(self, settings: Sequence[Any], fits: Callable[..., list[LinearFit]]) -> None:
        """``fits(problem, settings)`` gives a fit for each setting."""
        errors, supports = [], []
        for fitted, predicted in self.folds:
            found = fits(UnitProblem(self.sample.rows(fitted), self.centre), settings)
            X, y = self.sample.rows(predicted)
            errors.append([np.abs(fit.predict(X) - y) ** 2 for fit in found])
            supports.append([fit.support for fit in found])
        self.errors |= zip(settings, np.hstack(errors), strict=True)
        self.supports |= zip(settings, map(list, zip(*supports, strict=True)), strict=True)

    @property
    def size_limit(self) -> int:
        return size_limit(min(len(fitted) for fitted, _ in self.folds), self.sample.X.shape[1])

    @property
    def best(self) -> Any:
        return min(self.errors, key=lambda setting: self.errors[setting].mean())

    @property
    def least_as_good(self) -> Any:
        """The least setting within a standard error of the best, in their paired difference."""
        least = self.errors[self.best]
        excesses = {setting: errors - least for setting, errors in self.errors.items()}
        return min(k for k, e in excesses.items() if e.mean() <= e.std() / math.sqrt(e.size))

    def summary(self, chosen: Any) -> Row:
        settings, columns = sorted(self.errors), self.sample.X.shape[1]
        counts = np.bincount(np.concatenate(self.supports[chosen]), minlength=columns)
        return {
            "curve_sizes": np.array([np.mean([*map(len, self.supports[s])]) for s in settings]),
            "curve_settings": np.array(settings),
            "curve_errors": np.sqrt([self.errors[setting].mean() for setting in settings]),
            "fold_shares": counts / len(self.folds),
            "validation_folds": len(self.folds),
        }


class SparseChoice(NamedTuple):
    """A method, and the sizes among which it may choose: those given, or any up to ``most``."""

    method: Method
    given: Sequence[int] | None
    most: int

    def fit(self, whole: UnitProblem, validation: CrossValidation) -> tuple[LinearFit, int]:
        given = self.given if self.method.takes("k") else [whole.A.shape[1]]
        if given and len(given) == 1:
            return whole.sparse_fit(self.method, given[0]), given[0]
        if given:
            self._validate(validation, given)
        else:
            hint, exact = self._survey(whole)
            if exact is not None:
                return whole.in_units(exact), hint
            self._search(validation, hint)
        k = validation.least_as_good
        return whole.sparse_fit(self.method, k), k

    def ensure_curve(self, validation: CrossValidation, k: int) -> None:
        """A k that needed no validation is shown among its neighbours all the same."""
        if not validation.errors:
            others = _ladder(min(k + 1 + k // 3, validation.size_limit))
            self._validate(validation, sorted({k, *others}) if self.method.takes("k") else [k])

    def _validate(self, validation: CrossValidation, sizes: Sequence[int]) -> None:
        def fits(problem: UnitProblem, sizes: Sequence[int]) -> list[LinearFit]:
            return [problem.sparse_fit(self.method, k) for k in sizes]

        validation.run(sizes, fits)

    def _survey(self, whole: UnitProblem) -> tuple[int, Array | None]:
        """The size whose fit to all the rows is least like chance, and its x if that is exact.

        Near the limit of recovery, the error falls only at the true size, and perhaps in no fold.
        """
        rows, columns = whole.A.shape
        chances, exact = {0: 0.0}, list[tuple[float, int, Array]]()
        for k in _ladder(min(self.most, size_limit(rows, columns)))[1:]:
            x, _ = whole.solve(self.method, k)
            chances[k] = log_chance(misfit := whole.misfit(x), k, rows, columns)
            if misfit <= EXACT:
                x = _pruned(whole, x)
                fit = whole.misfit(x), int(np.count_nonzero(x)), rows, columns
                if is_exact(*fit):
                    exact.append((log_chance(*fit), fit[1], x))
            if misfit <= NEGLIGIBLE:  # above it, entries far smaller than the rest may be missing
                break
        if exact:
            return min(exact, key=itemgetter(0))[1:]
        return min(chances, key=chances.__getitem__), None

    def _search(self, validation: CrossValidation, hint: int) -> None:
        """Go well past the best size and the hint, and then halve the gaps beside the best."""
        most = min(self.most, validation.size_limit)
        best, ladder = hint, _ladder(most)
        while True:
            reach = next((k for k in ladder if k >= max(1.5 * max(best, hint), best + 4)), most)
            wanted = {k for k in ladder if k <= reach}
            if tried := sorted(validation.errors):
                for pivot in best, validation.least_as_good:
                    place = tried.index(pivot)
                    wanted |= {(pivot + k) // 2 for k in tried[max(place - 1, 0) : place + 2]}
            if not (wanted := wanted - set(tried)):
                return
            self._validate(validation, sorted(wanted))
            best = validation.best
            report_progress(1 - 0.5 ** (len(validation.errors) / 10))


class LassoChoice(NamedTuple):
    """The penalty of the least error, on a path that goes on while the error may still fall."""

    def fit(self, whole: UnitProblem, validation: CrossValidation) -> tuple[LinearFit, float]:
        start, largest = 0, np.abs(whole.y.conj() @ whole.A).max() or 1

        def fits(problem: UnitProblem, shares: Sequence[float]) -> list[LinearFit]:
            return problem.lasso_fits(largest * np.array(shares))

        for end in range(_FIRST_PENALTIES, len(_PENALTIES) + 1, _FURTHER_PENALTIES):
            validation.run(_PENALTIES[start:end], fits)
            errors = [validation.errors[penalty].mean() for penalty in _PENALTIES[:end]]
            recent = _FURTHER_PENALTIES // 2
            if min(errors[-recent:]) > (1 - _LEAST_GAIN) * min(errors[:-recent]):
                break
            start = end
        path = [penalty for penalty in _PENALTIES if penalty >= validation.best]
        return fits(whole, path)[-1], path[-1]


def trial(
    rng: Generator,
    test_fold: int,
    test_folds: int,
    folds: int,
    sample: Sequence[Any],
    groups: Indices,
    in_time: bool,
    intercept: bool | None,
    choice: SparseChoice | LassoChoice,
) -> Iterator[Row]:
    """Choose and fit without the rows of one test fold, and predict those; or use all the rows.

    With ``intercept=None``, the model has one unless it is negligible.
    """
    whole, centre = RegressionSample(*sample), intercept is not False
    if not in_time:
        groups = rng.permutation(groups.max() + 1)[groups]
    fitted, tested = np.arange(groups.size), np.arange(0)
    if test_fold != ALL_ROWS:
        fitted, tested = splits(groups, test_folds, in_time)[test_fold]
    training = whole.rows(fitted)
    problem = UnitProblem(training, centre)
    validation = CrossValidation(training, splits(groups[fitted], folds, in_time), centre)
    fit, setting = choice.fit(problem, validation)
    if intercept is None:
        fit = problem.without_idle_intercept(fit)
    row = {
        "setting": setting,
        "nonzeros": fit.support.size,
        "converged": fit.converged,
        "misfit": np.linalg.norm(training.y - fit.predict(training.X)) / problem.size,
    }
    if test_fold == ALL_ROWS:
        if isinstance(choice, SparseChoice):
            choice.ensure_curve(validation, int(setting))
        model = {"coefficients": fit.coefficients, "intercept": np.array([fit.intercept])}
        yield row | model | dict(validation.summary(setting))
    else:
        predicted, mean = fit.predict(whole.X[tested]), np.full(tested.size, training.y.mean())
        yield row | {"tested": tested, "predicted": predicted, "training_mean": mean}


def size_limit(rows: int, columns: int) -> int:
    """All the columns if the rows can fit them, and else as many as the rows can identify."""
    return columns if columns < 0.8 * rows else min(columns, rows // 2)


def log_chance(misfit: float, k: int, rows: int, columns: int) -> float:
    """Roughly, that some k of the columns leave so small a relative residual of pure noise."""
    return (rows - k - 1) * math.log(max(misfit, NEGLIGIBLE)) + math.log(math.comb(columns, k))


def is_exact(misfit: float, k: int, rows: int, columns: int) -> bool:
    return misfit <= EXACT and log_chance(misfit, k, rows, columns) < _UNLIKELY


def _pruned(whole: UnitProblem, x: Array) -> Array:
    """The least-squares fit on the entries that a nearly exact fit needs."""
    used = np.flatnonzero(np.abs(x) > max(_ABOVE_RESIDUAL * whole.misfit(x), NEGLIGIBLE))
    pruned = np.zeros_like(x)
    pruned[used] = np.linalg.lstsq(whole.columns(used), whole.y)[0]
    return pruned


def _ladder(most: int) -> list[int]:
    """Sizes from 0 to ``most``, in steps of one and then of a third."""
    sizes = list(range(min(most, _EVERY_SIZE_TO) + 1))
    while sizes[-1] < most:
        sizes.append(min(sizes[-1] * 4 // 3, most))
    return sizes
