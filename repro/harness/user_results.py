"""Users' methods in a study of ours: who is shown, who is judged, and who failed."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import pandas as pd

from repro._errors import InputError
from repro.harness.study import Study
from repro.harness.sweep import Done, tidy
from repro.harness.trials import ABANDONED, FAILURE, Row

_UNNAMED = "Your function"


class View(NamedTuple):
    """A study, and the rows that it may see."""

    study: Study
    rows: pd.DataFrame


class Views(NamedTuple):
    shown: View  # without the methods that are left out
    judged: View  # and without the added ones, on which the document makes no claim
    everything: pd.DataFrame
    notices: list[str]


def views_of(study: Study, done: list[Done], added: Collection[str]) -> Views:
    """Leave out a method that always failed, or that lacks trials which the study needs."""
    everything = tidy(done)
    if all(trial.labels.get("method") in added for trial, _ in done):  # none of ours is left
        added = ()
    names = everything.get("method", pd.Series(_UNNAMED, everything.index))
    by_name = dict(
        iter(everything.reindex(columns=[FAILURE, ABANDONED]).groupby(names, sort=False))
    )
    failing = {name: runs for name, runs in by_name.items() if runs[FAILURE].count()}
    left_out = {name for name, runs in failing.items() if runs[FAILURE].notna().all()}

    def accounts() -> list[str]:
        return [_account(name, runs, name in left_out) for name, runs in failing.items()]

    def can_spare(methods: set[str]) -> bool:
        return methods < by_name.keys() and methods <= {*getattr(study, "methods", ())}

    if left_out and not can_spare(left_out):
        raise InputError(" ".join(accounts()))
    if can_spare(more := left_out | _with_gaps(study, done)):
        left_out = more

    counts = everything.reindex(columns=["iterations"]).iterations.groupby(names).max()
    notices = [
        f"{name} reports no iterates to a monitor, and so counts as one iteration."
        for name in added
        if counts.get(name) == 1
    ]
    shown = _without(left_out, study, done)
    judged = _without({*left_out, *added}, study, done) if added else shown
    return Views(shown, judged, everything, notices + accounts())


def _with_gaps(study: Study, done: list[Done]) -> set[str]:
    """The methods that finished no trial at some point of the grid."""
    finished: dict[tuple[str, object], bool] = defaultdict(bool)
    for trial, rows in done:
        needed = [label for label in trial.labels.items() if label[0] not in study.optional_labels]
        point = repr(needed) if study.optional_labels else trial
        finished[trial.labels.get("method", _UNNAMED), point] |= _is_finished(rows)
    return {method for (method, _), is_finished in finished.items() if not is_finished}


def _is_finished(rows: list[Row]) -> bool:
    return not any(ABANDONED in row for row in rows)


def _without(names: Collection[str], study: Study, done: list[Done]) -> View:
    kept = [
        (trial, rows)
        for trial, rows in done
        if trial.labels.get("method") not in names and _is_finished(rows)
    ]
    if names:
        methods = {name: each for name, each in dict(study)["methods"].items() if name not in names}
        study = study.model_copy(update={"methods": methods})
    return View(study, tidy(kept))


def _account(name: str, runs: pd.DataFrame, left_out: bool) -> str:
    commonest, abandoned = runs[FAILURE].mode()[0], runs[ABANDONED].count()
    if runs[FAILURE].notna().all():
        return f"{name} failed every time, and is left out: it {commonest}."
    if not abandoned:
        return f"{name} failed at times, and these count as misses: it {commonest}."
    fate = "this figure needs them, so it is" if left_out else "they are"
    return f"{name} failed in {abandoned} of its trials, and {fate} left out: it {commonest}."
