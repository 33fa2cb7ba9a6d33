"""Kyrillidis's Figures 3.4 and 3.9 to 3.11."""

import numpy as np
import pandas as pd
import pytest
from repro.experiments.structured import nonnegative
from repro.experiments.structured.spike_methods import median_draw
from repro.experiments.structured.spike_recordings import THESIS_FILE
from repro.experiments.structured.spike_recovery import regular_train

from repro import InputError
from repro.data._neurons import plotted_recording
from repro.harness import config, runner
from repro.projections import Dispersive
from repro.solvers import cosamp


def study(*arguments):
    return runner.load_study(*config.compose_runs(list(arguments), multirun=False))


def rows_of(experiment, keep=lambda trial: True):
    trials = filter(keep, experiment.grid())
    return pd.DataFrame([{**trial.labels, **row} for trial in trials for row in trial.run(0)])


def verdicts(*claims):
    return {claim.verdict for claim in claims}


def test_the_claim_and_the_check_on_the_projection_can_fail(monkeypatch):
    experiment = study("experiment=fig3_4", "profile=smoke")
    rows = rows_of(experiment)
    assert verdicts(*experiment.claims(rows), *experiment.checks(rows)) == {"reproduced"}
    monkeypatch.setattr(f"{type(experiment).__module__}.dispersive", lambda y, k, gap: y)
    rows = rows_of(experiment)
    assert verdicts(*experiment.claims(rows), *experiment.checks(rows)) == {"differs"}


def test_the_regular_train_has_the_printed_spikes(rng):
    printed, _ = study("experiment=fig3_9").printed_plot.series["estimate", "Discrete model"]
    train = regular_train(rng, 500, 25, 20)
    assert set(np.flatnonzero(train) + 1) == {*printed, 90}
    assert np.linalg.norm(train) == pytest.approx(1)
    with pytest.raises(InputError, match="k must be"):
        regular_train(rng, 500, 26, 20)


def test_only_nonnegative_fits_recover_trains_at_kyrillidis_s_size(rng):
    recovered = {nonnegative.cosamp: 0, cosamp: 0}
    for _ in range(8):
        A, x = rng.standard_normal((70, 500)), regular_train(rng, 500, 25, 20)
        for solver in recovered:
            found = solver(A, A @ x, Dispersive(25, 15), max_iterations=25).x
            recovered[solver] += np.allclose(found, x, atol=1e-6)
    assert recovered[nonnegative.cosamp] >= 3 and recovered[cosamp] == 0


@pytest.mark.parametrize("y", [[0.0, 0, 0], [-1.0, -2, -3], [-5.0, 2, 1]])
def test_the_nonnegative_fit_ignores_negative_entries(y):
    np.testing.assert_allclose(nonnegative.cosamp(np.eye(3), np.array(y), 2).x, np.maximum(y, 0))


def test_the_draw_shown_is_the_median():
    assert median_draw(pd.Series({7: 0.9, 3: 0.1, 5: 0.4, 1: 0.2})) == 1


@pytest.mark.parametrize("name", ["fig3_9", "fig3_10"])
@pytest.mark.parametrize("is_true", [True, False])
def test_the_claims_on_recovery_follow_the_rows(name, is_true):
    experiment = study(f"experiment={name}", "experiment.trials=150")
    rows = pd.DataFrame({**trial.labels, **trial.problem} for trial in experiment.grid())
    discrete, spread = rows.method == "Discrete model", 0.2 + 0.2 * (rows.number % 2)
    rows["error"] = np.where(discrete, 0.01, spread) if is_true else np.where(discrete, 2, 0.9)
    rows["non_zeros"], rows["too_close"] = (90, 80) if is_true else (25, 0)
    assert verdicts(*experiment.claims(rows)) == {"reproduced" if is_true else "differs"}


def test_the_peaks_of_the_trace_are_the_printed_ones():
    printed, _ = study("experiment=fig3_11").printed_plot.series["a", "Peaks of the recording"]
    voltage, spikes, _ = plotted_recording(THESIS_FILE)
    np.testing.assert_array_equal(spikes + 1, printed)
    assert voltage.size == 832


def test_the_claims_on_the_recording_can_fail():
    experiment = study("experiment=fig3_11")
    rows = pd.DataFrame({**trial.labels, **trial.problem} for trial in experiment.grid())
    rows[["recall", "too_close", "non_zeros", "doubled"]] = 0
    assert verdicts(*experiment.claims(rows)) == {"differs"}


def test_recorded_spikes_are_recovered_from_a_quarter_of_the_measurements(real_data):
    experiment = study("experiment=fig3_11", "profile=paper", f"data_dir={real_data}")
    rows = rows_of(experiment, lambda trial: "shortest" in trial.labels["method"])
    assert rows.groupby("trace").size().min() >= 30
    scores = rows.groupby("trace")[["precision", "recall"]].mean()
    assert scores.loc["regular"].min() > 0.95
    assert scores.loc["irregular"].min() > 0.5
