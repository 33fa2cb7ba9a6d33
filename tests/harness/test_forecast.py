import time
from pathlib import Path

import pytest

from repro.harness import forecast
from repro.harness.forecast import TimedTrial
from repro.harness.trials import Trial


def test_kinds_are_weighted_by_their_sizes():
    timings = [TimedTrial(0, 1, True), TimedTrial(0, 3, True), TimedTrial(1, 50, False)]
    total = forecast._total({0: 100, 1: 1, 2: 10}, timings)
    assert total.seconds == 100 * 2 + 50 + 10 * 18
    assert total.error == pytest.approx(2 * (100 * 98 * 2 / 2 + 10 * 10 * 18**2) ** 0.5)
    assert (total.timed, total.cut, total.unseen) == (3, 1, 10)
    assert "at least 0.12 core-hours" in total.text(jobs=2)


def test_the_sample_covers_a_grid_from_its_start():
    sample = list(forecast._spread(list(range(1000))))
    assert {place // 200 for place in sample[:5]} == {0, 1, 2, 3, 4}
    assert sorted(forecast._spread([0, 1, 2])) == [0, 1, 2]


@pytest.mark.parametrize(("length", "share"), [(12, 0.25), (1, 0)])
def test_a_long_trial_is_stopped_and_its_share_known_from_its_rows(monkeypatch, length, share):
    def endless(rng):
        yield from [{}] * 3
        while True:
            time.sleep(0.01)

    usual = forecast.signal.getsignal(forecast.signal.SIGINT)
    try:
        assert forecast._run_within(0.5, Trial(endless, length=length), 0)[1] == share
    finally:
        forecast.signal.signal(forecast.signal.SIGINT, usual)


def test_a_dry_run_counts_what_is_missing_and_writes_nothing(run):
    assert "8 trials, 0 in the store" in run("experiment=fig2_2", "--dry-run=0.1").out
    assert not Path("outputs").exists()
    run("experiment=fig2_2")
    assert run("experiment=fig2_2", "--dry-run").out == "fig2_2: 8 trials, 8 in the store\n"
    output = run("experiment=fig2_2", "experiment.trials=3", "--dry-run").out
    assert "12 trials, 8 in the store" in output
    assert "core-hours, from 4 timed trials" in output


def test_an_error_beyond_the_estimate_is_no_plus_or_minus():
    text = forecast.Forecast(80.4 * 3600, 1240 * 3600, timed=4, cut=0, unseen=0).text(jobs=2)
    assert "very roughly 80 (perhaps 1,300) core-hours" in text


def test_workers_that_die_do_not_hang_a_dry_run(run, monkeypatch):
    Path("fatal.py").write_text("import os\ndef solve(A): os._exit(1)\n")
    run("experiment=fig2_2")  # so that only the fatal trials are missing
    monkeypatch.setattr(forecast, "_LONGEST_START", 0)
    arguments = "experiment=fig2_2", "solver=fatal.py:solve", "--dry-run=0.5"
    assert "no trial could be timed" in run(*arguments, expect=2).err
