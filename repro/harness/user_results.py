"""Users' methods in a study of ours: who is shown, who is judged, and who failed."""

from collections.abc import Collection
from typing import NamedTuple

import pandas as pd

from repro._errors import InputError
from repro.harness.study import Study
from repro.harness.sweep import Done, tidy
from repro.harness.trials import ABANDONED, FAILURE


class View(NamedTuple):
    """A study, and the rows that it may see."""

    study: Study
    rows: pd.DataFrame


class Views(NamedTuple):
    shown: View  # without the methods that are left out
    judged: View  # and without the added ones, on which the document makes no claim
    everything: pd.DataFrame
    notices: list[str]


def candidate_views(study: Study, done: list[Done], added: Collection[str]) -> list[Views]:
    """What to show, best first. The second is for a figure that cannot do with a trial missing."""
    everything = tidy(done)
    if all(trial.labels.get("method") in added for trial, _ in done):  # none of ours is left
        added = ()
    names = everything.get("method", pd.Series("Your function", everything.index))
    by_name = dict(
        iter(everything.reindex(columns=[FAILURE, ABANDONED]).groupby(names, sort=False))
    )
    failing = {name: runs for name, runs in by_name.items() if runs[FAILURE].count()}
    hopeless = {name for name, runs in failing.items() if runs[FAILURE].notna().all()}
    incomplete = {name for name, runs in failing.items() if runs[ABANDONED].count()}

    counts = everything.reindex(columns=["iterations"]).iterations.groupby(names).max()
    silent = [
        f"{name} reports no iterates to a monitor, and so counts as one iteration."
        for name in added
        if counts.get(name) == 1
    ]

    def accounts(out: Collection[str]) -> list[str]:
        return silent + [_account(name, runs, name in out) for name, runs in failing.items()]

    def can_spare(out: set[str]) -> bool:
        return not out or (out < by_name.keys() and out <= {*getattr(study, "methods", ())})

    if not can_spare(hopeless):
        raise InputError(" ".join(accounts(hopeless)))
    choices = [hopeless] + [hopeless | incomplete] * bool(incomplete - hopeless)
    return [
        Views(
            shown := _without(out, study, done),
            _without({*out, *added}, study, done) if added else shown,
            everything,
            accounts(out),
        )
        for out in filter(can_spare, choices)
    ]


def _without(names: Collection[str], study: Study, done: list[Done]) -> View:
    kept = [
        (trial, rows)
        for trial, rows in done
        if trial.labels.get("method") not in names and not any(ABANDONED in row for row in rows)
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
    fate = "this figure needs all, so it is" if left_out else "they are"
    return f"{name} failed in {abandoned} of its trials, and {fate} left out: it {commonest}."
