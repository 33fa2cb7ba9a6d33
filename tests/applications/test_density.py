"""The density application: skewed samples, saved models, and columns that have no density."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from repro.applications.density_model import DensityModel, log_density, mass_above
from repro.applications.density_scale_choice import choose_scale
from repro.applications.density_scales import Scale, untied
from repro.harness import config, runner
from repro.harness.cli import main

HEIGHTS = np.random.default_rng(0).normal(170, 8, 90).round(0)
USUAL = ["experiment=density", "profile=smoke", "jobs=1", "tracking=false"]


def run(frame, *settings):
    frame.to_csv("samples.csv")
    assert main([*USUAL, "data=samples.csv", *settings]) == 0
    checks = json.loads(Path("outputs/density/checks.json").read_text())
    failed = [check for check in checks if check["id"] == "continuous"]
    return pd.read_csv("outputs/density/kernels.csv"), failed


def test_labels_and_codes_are_not_fitted():
    heights = np.where(np.arange(90) % 9, HEIGHTS, -999)
    frame = pd.DataFrame({"height": heights, "subject_id": np.arange(90) // 3 + 100})
    kernels, failed = run(frame.sort_values("height"))
    assert list(kernels) == ["weight", "centre of height", "width of height"]
    assert kernels["centre of height"].min() > 140
    assert not failed


@pytest.mark.parametrize(
    ("column", "words"),
    [([1, 2] * 45, "only 2 values"), (np.where(np.arange(90) % 3, HEIGHTS, 0), "0 in 30 of 90")],
)
def test_a_column_without_a_density_fails_a_check(column, words):
    _, (check,) = run(pd.DataFrame({"height": HEIGHTS, "other": column}))
    assert check["outcome"] == "failed"
    assert words in check["measured"]


def test_the_users_code_removes_the_heap():
    frame = pd.DataFrame({"height": np.where(np.arange(90) % 3, HEIGHTS, 0)})
    kernels, failed = run(frame, "experiment.missing=0")
    assert kernels["centre of height"].min() > 140
    assert not failed


def fitted(columns, *settings, tested=False):
    """The study and its rows, without the figure, and by default without the nested test."""
    pd.DataFrame(columns).to_csv("samples.csv", index=False)
    command = [*USUAL, "data=samples.csv", "experiment.widths=10", "experiment.candidates=80"]
    study = runner.load_study(*config.compose_runs([*command, *settings], multirun=False))
    trials = [trial for trial in study.grid() if tested or trial.labels["part"] != "test"]
    return study, pd.DataFrame([{**t.labels, **row} for t in trials for row in t.run(0)])


def model_of(columns, *settings):
    study, rows = fitted(columns, *settings)
    return study.fitted(rows)


def logs_at(model, *columns):
    return log_density(model.kernels(), model.scales, np.column_stack(columns))


@pytest.mark.parametrize(
    "truth",
    [stats.lognorm(2), stats.expon(), stats.gamma(0.5), stats.pareto(1.5)],
    ids=["log-normal", "exponential", "gamma", "Pareto"],
)
def test_a_skewed_sample_gets_its_true_density(rng, truth):
    x, fresh = truth.rvs(800, random_state=rng), truth.rvs(2000, random_state=rng)
    model = model_of({"size": x})
    grid, ratios = model.on_grid(), logs_at(model, fresh) - truth.logpdf(fresh)
    assert grid.x.min() >= 0
    assert np.trapezoid(grid.density, grid.x) == pytest.approx(1, abs=1e-3)
    assert 2 * np.maximum(1 - np.exp(ratios), 0).mean() < 0.15  # the integrated absolute error
    assert 0.004 < np.interp(truth.ppf(0.99), grid.x, grid.mass_above) < 0.025
    rival = stats.gaussian_kde(np.log(x)).logpdf(np.log(fresh)) - np.log(fresh)
    assert logs_at(model, fresh).mean() > rival.mean() - 0.02


@pytest.mark.parametrize(
    ("centres", "deviations"), [([0, 6], [1, 2]), ([5, 12], [1, 1]), ([1000, 1060], [5, 20])]
)
def test_a_normal_mixture_keeps_its_scale(rng, centres, deviations):
    part = (rng.random(500) < 0.3).astype(int)
    x = rng.normal(np.take(centres, part), np.take(deviations, part))
    assert choose_scale(x, "auto", x.min()).scale == Scale()


def test_a_few_zeros_make_no_spike_and_units_do_not_matter(rng):
    x = rng.lognormal(0, 1, 300) * (rng.random(300) > 0.02)
    study, rows = fitted({"cost": x})
    model, points = study.fitted(rows), np.linspace(0, 20, 2000)
    assert any(f"is 0 in {np.sum(x == 0)} of 300 rows" in note for note in study.context.notes)
    assert np.isfinite(logs_at(model, points)).all()
    assert np.exp(logs_at(model, points)).max() == pytest.approx(0.658, rel=0.3)
    tiny = logs_at(model_of({"cost": 1e-9 * x}), 1e-9 * points)
    np.testing.assert_allclose(tiny + np.log(1e-9), logs_at(model, points), atol=1e-5)


def test_ties_are_spread_within_their_rounding(rng):
    x = rng.exponential(8, 400).round()
    spread = untied(x)
    assert len(np.unique(spread)) == len(x)
    assert spread.min() > 0
    np.testing.assert_array_equal(spread.round(), x)


@pytest.mark.parametrize(
    "scale",
    [
        Scale(kind="log"),
        Scale(kind="power", power=0.25, unit=0.3, bounded=True),
        Scale(kind="power", unit=0.1, origin=2, bounded=True),
        Scale(kind="power", power=0.5, unit=3),
    ],
)
def test_a_header_is_the_formula_of_its_scale(scale):
    x = np.geomspace(0.01, 50, 30)
    names = {"x": x, "log": np.log, "sign": np.sign}
    np.testing.assert_allclose(eval(scale.formula("x", 12).replace("^", "**"), names), scale(x))
    np.testing.assert_allclose(scale.inverse(scale(x)), x)
    slopes = (scale(x + 1e-7) - scale(x - 1e-7)) / 2e-7
    np.testing.assert_allclose(np.exp(scale.log_slope(x)), slopes, rtol=1e-5)


def test_the_setting_overrides_the_choice(rng):
    columns = {"Mass": rng.lognormal(0, 2, 80), "height": HEIGHTS[:80]}
    model = model_of(columns, "experiment.transform={mass:none,height:log}")
    assert [scale.kind for scale in model.scales] == ["none", "log"]
    assert model_of(columns, "experiment.width=2").scales == [Scale()] * 2


def test_a_long_tail_that_is_missed_fails_a_check(rng):
    x = rng.lognormal(0, 2, 400)
    outcomes = []
    for transform in ("none", "log"):
        study, rows = fitted({"x": x}, f"experiment.transform={transform}")
        outcomes += [check.as_check().outcome for check in study.checks(rows)]
        assert any("below zero" in note for note in study.context.notes) == (transform == "none")
    assert outcomes == ["failed", "passed"]


def test_the_held_out_log_density_is_in_the_datas_units(rng):
    truth = stats.lognorm(1, scale=5000)
    columns = {"pay": truth.rvs(1000, random_state=rng)}
    study, rows = fitted(columns, "experiment.transform=log", tested=True)
    ours, less_parzen, excess = (each.estimate for each in study.measured_values(rows))
    assert ours.low < -truth.entropy() < ours.high
    assert max(map(abs, [*less_parzen, *excess])) < 0.15


def test_a_saved_model_predicts_as_its_run_and_refuses_bad_input(rng, capsys):
    new = pd.DataFrame({"note": "a", "pay": [2, 1e12, -1, np.nan], "height": [170, 900, 170, 170]})
    new.to_csv("new.csv", index=False)
    frame = pd.DataFrame({"height": HEIGHTS, "pay": rng.lognormal(0, 2, 90)})
    kernels, _ = run(frame, "experiment.predict=new.csv", "experiment.candidates=30")
    assert "Fitted 'pay' as log(pay)" in capsys.readouterr().out
    first = Path("outputs/density/predictions.csv").read_bytes()
    apply = [*USUAL, "experiment.model=outputs/density", "experiment.predict=new.csv"]
    assert main([*apply, "out=again"]) == 0
    assert "'pay' is zero or less: 1" in capsys.readouterr().out
    assert Path("again/density/predictions.csv").read_bytes() == first

    found = pd.read_csv("again/density/predictions.csv")
    height = stats.norm.pdf(170, kernels["centre of height"], kernels["width of height"])
    median, sigma = np.exp(kernels["centre of log(pay)"]), kernels["width of log(pay)"]
    expected = kernels.weight @ (height * stats.lognorm.pdf(2, sigma, scale=median))
    np.testing.assert_allclose(found.prediction, [expected, 0, 0, np.nan])
    np.testing.assert_array_equal(found.density, found.prediction)
    assert -np.inf == found.log_density[2] < found.log_density[1] < -800

    new.drop(columns="pay").to_csv("new.csv", index=False)
    assert main(apply) == 2
    assert "'pay'" in capsys.readouterr().err
    file = Path("outputs/density/model.npz")
    model = DensityModel.load(file)
    file.write_bytes(model.model_copy(update={"weights": 2 * model.weights}).as_bytes())
    assert main(apply) == 2
    assert "is damaged" in capsys.readouterr().err
    assert Path("outputs/density/predictions.csv").read_bytes() == first


@pytest.mark.parametrize(
    ("setting", "words"),
    [("log", "holds 0, which has no"), ("sqrt", "not one of auto"), ("{y:log}", "column 'y'")],
)
def test_a_bad_transform_is_refused(capsys, setting, words):
    pd.DataFrame({"x": [0, *HEIGHTS]}).to_csv("samples.csv", index=False)
    assert main([*USUAL, "data=samples.csv", f"experiment.transform={setting}"]) == 2
    assert words in capsys.readouterr().err
    assert not Path("outputs").exists()


def test_the_lengths_of_capitals_in_real_mail(real_data):
    lengths = np.loadtxt(real_data / "spambase/spambase.data", delimiter=",", usecols=56)
    model = model_of({"capitals": lengths[::8]})
    deciles = np.quantile(lengths, [0.1, 0.5, 0.9])
    above = mass_above(model.kernels(), model.scales[0](deciles))
    np.testing.assert_allclose(above, [0.9, 0.5, 0.1], atol=0.04)
