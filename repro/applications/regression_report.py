"""What a regression's trials show: the held-out errors, the checks, and the model in words."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from repro._checks import Array
from repro.applications.regression_fits import UnitProblem, dense
from repro.applications.regression_input import RegressionData
from repro.applications.regression_model import ErrorBatches
from repro.applications.regression_selection import ALL_ROWS, LEAST_PENALTY, is_exact
from repro.harness import estimates
from repro.harness.claims import Claim, Verdict, above, at_most, below
from repro.harness.measurements import Measurement

LASSO = "Lasso"
_BATCHES_IN_TIME = 15
_PRINTED = 12
_FEWEST_COMPARED = 30  # rows, in which a high correlation is no accident
_NEAR_COPY = 0.995  # the rank correlation of a feature with the target
_DEPENDENT = 0.5  # the correlation of the errors of neighbouring rows


class RegressionReport:
    """``method`` is the one whose model is saved."""

    def __init__(self, data: RegressionData, rows: pd.DataFrame, method: str) -> None:
        self.data, self.method, self.y = data, method, data.sample.y
        self.runs = rows[rows.test_fold == ALL_ROWS].set_index("method")
        self.run: Any = self.runs.loc[method]
        folds = dict(iter(rows[rows.test_fold != ALL_ROWS].groupby("method", sort=False)))
        order = np.argsort(tested := np.concatenate([*folds[method].tested]))
        self.tested, self.actual = tested[order], self.y[tested[order]]
        self.predicted = {n: np.concatenate([*each.predicted])[order] for n, each in folds.items()}
        self.errors = {name: each - self.actual for name, each in self.predicted.items()}
        self.of_mean = np.concatenate([*folds[method].training_mean])[order] - self.actual
        groups = data.groups[self.tested]
        self.batches = (
            ErrorBatches(groups, _BATCHES_IN_TIME) if data.in_time else ErrorBatches(groups)
        )
        self._is_table = data.table.schema.source == "table"
        self.is_exact = is_exact(self.run.misfit, self.run.nonzeros, *data.sample.X.shape)

    @cached_property
    def effects(self) -> pd.DataFrame:
        """Each method's coefficients, times their features' standard deviations."""
        scales = UnitProblem(self.data.sample, centre=True).scales * np.sqrt(self.y.size)
        X = self.data.sample.X
        spreads = np.abs(dense(X[:1]).ravel())  # for a constant column, which acts by its size
        np.divide(1, scales, out=spreads, where=scales > 0)
        effects = {name: np.nan_to_num(spreads) * x for name, x in self.runs.coefficients.items()}
        return pd.DataFrame(effects, self.data.table.schema.names)

    @cached_property
    def explained(self) -> estimates.Estimate:
        return self.batches.explained(self.errors[self.method], self.of_mean)

    @cached_property
    def excesses(self) -> dict[str, estimates.Estimate]:
        """Of each sparse method's RMSE over the Lasso's."""
        sparse_errors = {name: each for name, each in self.errors.items() if name != LASSO}
        return {n: self.batches.excess(e, self.errors[LASSO]) for n, e in sparse_errors.items()}

    def measurements(self) -> Iterator[Measurement]:
        for name, errors in self.errors.items():
            detail = f"non-zeros: {self.runs.nonzeros[name]}"
            if name == LASSO and self.runs.setting[name] == LEAST_PENALTY:
                detail += "; a smaller penalty than those tried may do better"
            yield Measurement(f"Held-out RMSE of {name}", self.batches.rmse(errors), detail)
        yield Measurement("Held-out RMSE of the mean", self.batches.rmse(self.of_mean))
        if self.data.in_time and np.unique(self.data.groups).size == self.y.size:
            latest = self.y[np.argsort(self.data.groups)][self.data.groups[self.tested] - 1]
            error = self.batches.rmse(latest - self.actual)
            yield Measurement("Held-out RMSE of repeating the previous value", error)
        for name, excess in self.excesses.items():
            yield Measurement(f"Held-out RMSE of {name} minus the Lasso's", excess)
        yield Measurement(f"Held-out R² of {self.method}", self.explained, "against the mean")

    def checks(self) -> Iterator[Claim]:
        yield Claim.test(
            "converged",
            "The solver finished the fit that is saved.",
            "unfinished fits",
            estimates.exact(not self.run.converged),
            at_most(0),
        )
        if not self.is_exact:
            yield self._beats_the_mean()
            steps = np.diff(self.y.real)
            # Classes often come in blocks, which relates the errors of rows that are independent.
            is_sorted = (steps >= 0).all() or (steps <= 0).all() or len(np.unique(self.y)) == 2
            if self._is_table and not (self.data.in_time or is_sorted):
                yield from self._independent_rows()

    def _beats_the_mean(self) -> Claim:
        claim = "The model predicts held-out rows better than the mean does."
        check = Claim.test("better than the mean", claim, "R²", self.explained, above(0))
        if self.explained.value > 0 and self.run.nonzeros:
            is_clear = self.explained.low > 0
            return check if is_clear else check.undecided("The gain may be chance.")
        cause = (
            "Do not rely on the model. The features may say nothing linear about the target, or "
            "the rows may be too few for the number of features that matter."
        )
        return replace(check, verdict=Verdict.DIFFERS, cause=cause)

    def _independent_rows(self) -> Iterator[Claim]:
        errors = self.errors[self.method]
        if errors.size < _FEWEST_COMPARED or not np.ptp(errors):
            return
        groups = self.data.groups[self.tested]
        apart = groups[1:] != groups[:-1]
        check = Claim.test(
            "independent rows",
            "Neighbouring rows have unrelated errors, as random folds assume.",
            "their correlation",
            estimates.exact(_rank_correlation(errors[1:][apart], errors[:-1][apart])),
            below(_DEPENDENT),
        )
        yield replace(
            check,
            cause="If the rows are in time order or in groups, the held-out error is too low and "
            "features may be chosen falsely: give experiment.split=time. If they are sorted by a "
            "feature, its effect is not linear.",
        )

    def notes(self) -> Iterator[str]:
        run, effects, target = self.run, self.effects[self.method], self.data.table.schema.target
        order = np.argsort(-effects.abs().to_numpy(), kind="stable")[: run.nonzeros]
        if self.is_exact:
            yield f"The fit is exact: its residual is {run.misfit:.1g} of the size of '{target}'."
            if self.explained.low < 0.999:
                yield "The held-out error is larger, as fewer rows did not always suffice."
        if order.size:
            yield (
                f"{self.method} uses {order.size} of the features. Their coefficients in the "
                "data's units, with the strongest effect first:"
            )
        else:
            yield f"{self.method} uses none of the features."
        width = max(map(len, effects.index[order[:_PRINTED]]), default=0)
        for j in order[:_PRINTED]:
            name, folds = effects.index[j], int(run.validation_folds)
            stability = f"chosen in {round(run.fold_shares[j] * folds)} of {folds} folds"
            yield f"  {name:{width}}  {run.coefficients[j]:12.6g}  {stability}"
        if order.size > _PRINTED:
            yield f"  coefficients.csv has the other {order.size - _PRINTED}."
        if intercept := run.intercept[0]:
            yield f"The intercept is {intercept:.6g}, in the last row of coefficients.csv."
        else:
            yield "The model has no intercept."
        if order.size and self._is_table and self._follows_target(order[0]):
            yield (
                f"'{effects.index[order[0]]}' alone nearly gives the target. If it was computed "
                "from that, list the other features as columns=[...]."
            )
        excess = self.excesses.get(self.method)
        if excess and excess.low > 0 and not self.is_exact:
            share = excess.value / np.sqrt(np.mean(np.abs(self.errors[self.method]) ** 2))
            yield (
                f"The Lasso predicts clearly better here, with {100 * share:.2g}% less error; "
                f"method={LASSO} saves its model instead."
            )

    def _follows_target(self, column: int) -> bool:
        values: Array = dense(self.data.sample.X[:, [column]]).ravel()
        known = ~np.isnan(values)
        if known.sum() < _FEWEST_COMPARED or not np.ptp(values[known]):
            return False
        return abs(_rank_correlation(values[known], self.y[known])) > _NEAR_COPY


def _rank_correlation(first: Array, second: Array) -> float:
    return float(pd.DataFrame(np.c_[first, second]).corr("spearman").to_numpy()[0, 1])
