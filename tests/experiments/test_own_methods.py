"""A plain function joins every kind of comparison, and changes nothing else in it."""

import json
import re
import shutil
from collections import ChainMap, defaultdict
from functools import partial
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

from repro.harness import catalogue, config, engine, runner, style
from repro.harness.sweep import sweep
from repro.harness.trials import ABANDONED, FAILURE
from repro.harness.user_results import views_of

FUNCTIONS = {
    "thresholding": "fig1_5 fig2_2 fig2_6 fig2_7 fig2_8 fig3_9 fig3_10 fig3_11 tab2_2"
    " cevher_tree_cosamp wei_fig3_1 wei_fig3_2 wei_fig3_3 wei_fig3_7",
    "landweber": "cevher_twist cevher_salsa_deblur fig2_9 fig2_10 fig3_1 fig3_7",
    "projected": "garber_fig1",
    "spectral": "cevher_mc_table fig4_3 wei_fig5_1 wei_tab5_3 wei_fig2_1 wei_fig2_2 wei_fig2_3"
    " wei_fig2_8 wei_fig4_3 wei_tab2_2",
    "top_eigenvector": "fig4_11 fig4_14",
    "median_background": "cevher_video_rpca",
    "ridge_inverse": "tab5_2",
    "shrunk": "tab5_6 tab5_7 tab5_9",
    "mean_difference": "kad_fig3_2 kad_fig3_3 kad_tab3_1",
    "least_squares": "kad_fig3_1",
    "best_means": "fig1_4 tab1_1",
    "first_samples": "fig1_7",
}
CASES = {name: function for function, names in FUNCTIONS.items() for name in names.split()}


def test_every_study_that_compares_methods_has_a_case():
    settings = {
        name: ChainMap(*map(catalogue.read_yaml, catalogue.files_of(name)))
        for name in catalogue.ids()
    }
    figures = {entry.id for entry in catalogue.entries() if entry.source != "Application"}
    studies = {settings[name]["study"] for name in figures if "methods" in settings[name]}
    assert studies == {settings[name]["study"] for name in CASES}


@pytest.mark.parametrize(("name", "function"), CASES.items())
def test_a_function_appears_and_its_failures_are_recorded(run, monkeypatch, name, function):
    module = f"lab_{name}"
    shutil.copy(Path(__file__).with_name("own_methods.py"), f"{module}.py")
    with Path(f"{module}.py").open("a") as file:
        file.write(
            f"Sound = {function}\nShaky = unreliable(Sound, 5)\nBroken = unreliable(Sound, 1)"
        )
    monkeypatch.syspath_prepend(Path.cwd())
    drawn, caption = [], style.caption

    def note_the_texts(figure, *arguments):
        drawn.extend(text.get_text() for axes in figure.axes for text in axes.get_yticklabels())
        drawn.extend(text.get_text() for text in figure.findobj(Text))
        caption(figure, *arguments)

    def read(file):
        return json.loads(Path("outputs", name, file).read_text())

    monkeypatch.setattr(Figure, "savefig", lambda *_, **__: None)  # most of a small run's time
    run(f"experiment={name}")
    claims, trials = read("claims.json"), read("run.json")["trials"]["total"]
    monkeypatch.setattr(style, "caption", note_the_texts)
    added = f"solver=[{module}.Sound,{module}.Shaky,{module}.Broken]"
    summary = run(f"experiment={name}", added).out
    assert re.search(r"Your solver Sound:\n +\S.*: (-?\d|inf)", summary)

    record, rows = read("run.json"), pd.read_csv(Path("outputs", name, "results.csv"))
    assert read("claims.json") == claims
    assert record["trials"]["reused"] == trials
    shown = " ".join(drawn) + str(record.get("table"))
    assert "Sound" in shown
    assert "Broken" not in shown
    failures = rows.groupby("method").failure
    assert set(failures.count()[failures.count() > 0].index) == {"Shaky", "Broken"}
    assert "Broken failed every time, and is left out: it raised ArithmeticError: not today" in (
        record["notices"][-1] + record["notices"][-2]
    )


@pytest.mark.parametrize(("name", "function"), CASES.items())
def test_a_figure_needs_only_the_trials_that_its_study_declares(monkeypatch, name, function):
    """The function finishes one trial at each point that is not optional, and fails in the rest."""
    monkeypatch.syspath_prepend(Path(__file__).parent)
    overrides = [f"experiment={name}", "profile=smoke", f"solver=own_methods.{function}"]
    (run,) = config.compose_runs(overrides)
    study, points = runner.load_study(run), defaultdict(list)
    done = sweep(list(study.grid()), run.store, 0, partial(engine.execute, jobs=1), name).done
    for trial, _ in done:
        if trial.labels.get("method") == function:
            needed = [each for each in trial.labels.items() if each[0] not in study.optional_labels]
            points[repr(needed) if study.optional_labels else trial].append(trial)
    failed = {trial for trials in points.values() for trial in trials[:-1]}
    failure = [{FAILURE: "raised", ABANDONED: True}]
    done = [(trial, failure if trial in failed else rows) for trial, rows in done]

    study, rows = views_of(study, done, run.added).shown
    assert function in study.methods
    assert study.present(rows)
