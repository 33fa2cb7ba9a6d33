import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from repro import baselines
from repro.harness import config, runner


@pytest.fixture
def returns(rng):
    dates = pd.date_range("2001-01-31", periods=80, freq="ME", name="Date")
    names = ["A$1$", "Bé", "C & D", "7203", "E", "F"]
    return pd.DataFrame(rng.normal(0.01, np.linspace(0.02, 0.06, 6), (80, 6)), dates, names)


def test_weights_by_name_are_optimal_for_the_file(run, returns):
    returns.to_csv("returns.csv")
    settings = "experiment.k=2", "experiment.tau=0.05", "experiment.drift=false"
    run("experiment=portfolio", "data=returns.csv", *settings)
    weights = pd.read_csv("outputs/portfolio/weights.csv", index_col=0)
    assert list(weights.index) == list(returns)
    assert np.count_nonzero(weights["k = 2"]) == 2
    expected = baselines.portfolio(returns.cov(), returns.mean(), 0.05, tol=1e-13).x
    np.testing.assert_allclose(weights["No limit"], expected, atol=1e-6)

    earned = pd.read_csv("outputs/portfolio/backtest.csv", index_col=0)
    np.testing.assert_allclose(earned.Equal, returns.mean(axis=1)[40:])
    frontier = pd.read_csv("outputs/portfolio/frontier.csv")
    assert frontier.gain.max() == pytest.approx(returns.mean().max())


def test_changed_data_is_not_answered_from_the_store(run, returns):
    returns.to_csv("returns.csv")
    run("experiment=portfolio", "data=returns.csv")
    returns.iloc[5, 2] += 0.01
    returns.to_csv("returns.csv")
    assert " 0 from the store" in run("experiment=portfolio", "data=returns.csv").out


def test_gaps_are_reported(run, returns):
    returns.iloc[:70, 4] = returns.iloc[50:56, 1] = returns.iloc[60:, 5] = np.nan
    returns.to_csv("returns.csv")
    summary = run("experiment=portfolio", "data=returns.csv").out
    for fragment in (
        "leave out E: too",
        "leave out F: no recent",
        "74 of 80 periods",
        "missing returns count as zero",
    ):
        assert fragment in summary


def test_the_french_file_as_published(run, real_data):
    run("experiment=portfolio", f"data={real_data}/fama_french/49_Industry_Portfolios.CSV")
    weights = pd.read_csv("outputs/portfolio/weights.csv", index_col=0)
    assert len(weights) == 49
    np.testing.assert_allclose(weights.sum(), 1)


@pytest.mark.parametrize("decimals", [8, 0])  # rounding must not drive the width to zero
def test_cross_validation_finds_the_true_width(run, rng, decimals):
    samples = rng.normal(rng.choice([0, 20], 600, p=[0.25, 0.75]), 2).round(decimals)
    np.savetxt("samples.txt", samples)
    run("experiment=density", "data=samples.txt", "profile=quick", "experiment.k=2")
    weight, centre, width = pd.read_csv("outputs/density/kernels.csv").to_numpy().T
    np.testing.assert_allclose(weight, [0.75, 0.25], atol=0.06)
    np.testing.assert_allclose(centre, [20, 0], atol=0.6)
    np.testing.assert_allclose(width, 2, rtol=0.25)


def test_distant_modes_get_their_own_width(run, rng):
    np.savetxt("samples.txt", rng.normal(rng.choice([0, 1000], 400)))
    run("experiment=density", "data=samples.txt", "experiment.k=2", "experiment.widths=9")
    assert pd.read_csv("outputs/density/kernels.csv").iloc[0, -1] == pytest.approx(1, rel=0.4)


def test_each_column_gets_a_width_in_its_own_units(run, rng):
    pd.DataFrame(rng.standard_normal((200, 3)) * [1e-3, 1, 1e4], columns=[*"abc"]).to_csv("s.csv")
    run("experiment=density", "data=s.csv")
    metrics = json.loads(Path("outputs/density/metrics.json").read_text())
    assert metrics["width/3"] / metrics["width/1"] == pytest.approx(1e7, rel=0.3)


@pytest.mark.parametrize(
    ("application", "content", "message"),
    [
        ("portfolio", "", "is empty"),
        ("portfolio", "a\n" + "0.1\n-0.1\n" * 9, "at least 2 assets"),
        ("portfolio", "a,b\n0.1,-0.2\n", "6 periods"),
        ("density", "a\n1\n2\n", "10 full rows"),
        ("density", "a,b\n" + "1,5\n2,5\n" * 9, "column 'b' is constant"),
    ],
)
def test_bad_files(run, application, content, message):
    Path("file.csv").write_text(content)
    assert message in run(f"experiment={application}", "data=file.csv", expect=2).err
    assert not Path("outputs").exists()


@pytest.mark.parametrize(
    ("application", "settings"),
    [
        ("portfolio", []),
        ("density", []),
        ("graph", []),
        ("spikes", ["experiment.channel=400"]),
        ("ranking", []),
        ("regression", ["experiment.target=900"]),
        ("completion", ["experiment.layout=wide"]),
        ("imaging", []),
        ("cassi", ["experiment.image_shape=[4,5]"]),
        ("background", ["experiment.frame_shape=[2,3]"]),
    ],
)
def test_all_take_the_same_options_for_a_table(rng, application, settings):
    table = pd.DataFrame(rng.normal(0, 0.03, (20, 6)).round(3), columns=range(400, 1000, 100))
    table[900] = [0, 0.5] * 10
    with pd.ExcelWriter("book.xlsx") as book:
        table[:2].to_excel(book, sheet_name="draft", index=False)
        table.to_excel(book, sheet_name="final", index=False)
    Path("a.csv").write_text("Отчёт\n" + table.to_csv(index=False, sep=";", decimal=","), "cp1251")

    def read(*options):
        command = [f"experiment={application}", "experiment.header=true", *settings, *options]
        study = runner.load_study(*config.compose_runs(command, multirun=False))
        return [trial.arguments for trial in study.grid()], study.context.notes

    trials, notes = read("data=a.csv", "experiment.encoding=cp1251", "experiment.decimal=','")
    assert notes[0] == "Not data, line 1: Отчёт"
    np.testing.assert_equal(read("data=book.xlsx", "experiment.sheet=final")[0], trials)


@pytest.mark.parametrize(
    ("application", "limit"),
    [
        ("portfolio", "MOST_ASSETS"),
        ("density", "MOST_SAMPLES"),
        ("graph", "MOST_VARIABLES"),
        ("ranking", "MOST_FEATURES"),
        ("completion", "MOST_PAIRS"),
    ],
)
def test_too_large_a_problem_is_refused_before_any_work(
    run, returns, monkeypatch, application, limit
):
    module = "graph_input" if application == "graph" else application
    monkeypatch.setattr(f"repro.applications.{module}.{limit}", 5)
    returns.assign(label=[0, 1] * 40).to_csv("file.csv")
    assert "over the limit of 5" in run(f"experiment={application}", "data=file.csv", expect=2).err
    assert not Path("outputs").exists()
