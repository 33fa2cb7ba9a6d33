import io
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from repro import _clocks, _compiling
from repro.harness import engine, forecast, progress, trial_progress
from repro.harness.trials import Trial

WAITING = """
import time
from pathlib import Path
from repro._compiling import turn_to_compile

def trial(rng):
    with turn_to_compile(None):
        for _ in range(6000):
            if Path("seen").exists():
                return [{}]
            time.sleep(0.01)
"""


class Terminal(io.StringIO):
    def isatty(self):
        return True

    def last_line(self):
        return self.getvalue().rpartition("\r")[2]


def test_the_bar_says_that_it_compiles_and_forecasts_without_that_time(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(progress, "perf_counter", iter([0, 3600]).__next__)
    with progress.progress("sweep", total=11, reused=0) as count:
        _compiling.announce(True)
        assert "compiling the solvers" in terminal.last_line()
        count(1.0)
        _compiling.announce(False)
        assert "compiling" not in terminal.last_line()
        assert "<00:10" in terminal.last_line()
    assert not _compiling.listeners


def test_the_parent_hears_that_its_workers_compile(monkeypatch):
    Path("waiting.py").write_text(WAITING)
    monkeypatch.syspath_prepend(Path.cwd())
    from waiting import trial

    news = []

    def hear(compiling):
        news.append(compiling)
        Path("seen").touch()

    monkeypatch.setattr(_compiling, "listeners", [hear])
    assert len(list(engine.execute({"a": Trial(trial), "b": Trial(trial)}, 0, jobs=2))) == 2
    assert (news[0], news[-1]) == (True, False)


def test_compiling_is_no_part_of_a_trials_seconds(monkeypatch):
    now = [0.0]

    def trial(rng):
        now[0] += 2
        with _clocks.stopped():
            now[0] += 100
        return []

    monkeypatch.setattr(_clocks._WALL, "_source", lambda: now[0])
    monkeypatch.setattr(_clocks._WALL, "_state", (0.0, None))
    assert engine.timed("key", Trial(trial), 0).seconds == 2


def test_a_dry_run_does_not_stop_a_trial_for_the_time_that_it_compiles():
    def trial(rng):
        with _clocks.stopped():
            time.sleep(1.5)
        return []

    usual = forecast.signal.getsignal(forecast.signal.SIGINT)
    try:
        assert forecast._run_within(1, Trial(trial), 0)[1] == 1
    finally:
        forecast.signal.signal(forecast.signal.SIGINT, usual)


@pytest.mark.parametrize("limit", ["engine.use_one_thread(trial)", "stack(engine._one_thread())"])
def test_a_blas_that_a_trial_loads_has_one_thread(limit):
    code = f"""
import contextlib, threadpoolctl
from repro.harness import engine, trials
trial, stack = trials.Trial(print), contextlib.ExitStack().enter_context
{limit}
import scipy.linalg
print({{library["num_threads"] for library in threadpoolctl.threadpool_info()}})
"""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    assert subprocess.check_output([sys.executable, "-c", code], env=environment).strip() == b"{1}"


def test_a_long_trial_moves_the_bar(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(progress, "perf_counter", iter([0, 10]).__next__)
    with progress.progress("sweep", total=2, reused=0):
        _compiling.announce(True)  # which shows the bar at once
        trial_progress.report_progress(0.5)
        _compiling.announce(False)
        assert all(part in terminal.last_line() for part in (" 25%", " 0/2 ", "<00:30"))
    assert not trial_progress.listeners


def test_the_parent_hears_how_far_its_workers_are(monkeypatch):
    text = WAITING.replace("with turn_to_compile(None):", "if not report_progress(0.25):")
    Path("reporting.py").write_text(f"from repro.harness.trial_progress import *\n{text}")
    monkeypatch.syspath_prepend(Path.cwd())
    from reporting import trial

    news = []

    def hear(shares):
        news.append(shares)
        if shares == 0.5:
            Path("seen").touch()

    monkeypatch.setattr(trial_progress, "listeners", [hear])
    assert len(list(engine.execute({"a": Trial(trial), "b": Trial(trial)}, 0, jobs=2))) == 2
    assert (max(news), news[-1]) == (0.5, 0)
