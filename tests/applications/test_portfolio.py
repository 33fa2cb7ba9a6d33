import numpy as np
import pandas as pd
import pytest

from repro import InputError
from repro.problems import backtest

CHECKS = ["plausible returns", "enough periods", "moving assets"]


@pytest.fixture
def prices(rng):
    dates = pd.bdate_range("2022-01-03", periods=200, name="Date")
    return pd.DataFrame(100 * rng.normal(1, 0.012, (200, 4)).cumprod(axis=0), dates, [*"ABCD"])


@pytest.fixture
def failed(run, holds):
    """The checks of the input that fail on a table, and the summary."""

    def command(table, *settings):
        table.to_csv("file.csv")
        own = (f"experiment.{setting}" for setting in settings)
        summary = run("experiment=portfolio", "data=file.csv", *own).out
        return [name for name in CHECKS if not holds("portfolio")[name]], summary

    return command


def weights():
    return pd.read_csv("outputs/portfolio/weights.csv", index_col=0)


def test_a_split_fails_a_check_until_it_is_settled(failed, prices):
    assert failed(prices)[0] == []
    clean = weights()
    prices.loc["2022-03-01":, "B"] /= 4
    checks, summary = failed(prices)
    assert checks == ["plausible returns"]
    assert "'B' moves by -7" in summary
    assert "2022-03-01, as at a 4-for-1 split" in summary
    assert "experiment.repair=true" in summary
    for setting in ("repair=true", "repair=[B]"):
        assert failed(prices, setting)[0] == []
        np.testing.assert_allclose(weights(), clean, atol=1e-6)
    assert failed(prices, "repair=false")[0] == []
    assert weights().loc["B", "No limit"] < 0.05


@pytest.mark.parametrize(
    "make",
    [
        lambda p: p.assign(C=50.0),
        lambda p: p.assign(B=1.0, C=50.0, D=7.0),
        lambda p: p[["A"]].assign(C=100 * 1.0001 ** np.arange(len(p))),
        lambda p: p.assign(C=p.C.iloc[::40].reindex(p.index).ffill() ** 0.4),
    ],
    ids=["constant", "mostly constants", "steady growth", "seldom priced"],
)
def test_weight_on_a_series_that_does_not_move(failed, prices, make):
    checks, summary = failed(make(prices))
    assert "moving assets" in checks
    assert "out of experiment.columns" in summary


def test_fewer_periods_than_assets(failed, rng):
    table = pd.DataFrame(rng.normal(0, 0.03, (10, 14))).add_prefix("S")
    assert failed(table)[0] == ["enough periods"]


def test_a_long_table_gives_the_weights_of_the_wide_one(failed, prices):
    failed(prices)
    wide = weights()
    table = prices.melt(var_name="share", value_name="close", ignore_index=False)
    _, summary = failed(table.assign(volume=np.arange(len(table)) % 7), "asset_column=share")
    pd.testing.assert_frame_equal(weights(), wide)
    assert "took 'share' as the assets and 'close' as their values" in summary


def test_a_longer_period(failed, prices):
    failed(prices, "period=week")
    dates = pd.read_csv("outputs/portfolio/backtest.csv", parse_dates=["period"]).period
    assert set(dates.dt.day_name()) == {"Friday"}


def test_a_backtest_takes_frames_and_masks(rng):
    def earned(returns):
        return backtest(returns, lambda _, mean: mean / np.abs(mean).sum(), 5, 2).returns

    returns = rng.normal(0, 0.02, (20, 3))
    returns[8, 1] = np.nan
    masked = np.ma.masked_equal(np.nan_to_num(returns, nan=-99), -99)
    for given in (masked, pd.DataFrame(returns).astype("Float64"), returns.tolist()):
        np.testing.assert_allclose(earned(given), earned(returns))
    with pytest.raises(InputError, match="infinity"):
        earned(np.nan_to_num(returns, nan=np.inf))
    with pytest.raises(InputError, match="result of allocate"):
        backtest(returns, lambda _, mean: np.nan * mean, 5, 2)


def test_a_hole_in_the_back_test_is_named(run, rng):
    dates = pd.date_range("2001-01-31", periods=100, freq="ME", name="Date")
    returns = pd.DataFrame(rng.normal(0.01, 0.04, (100, 3)), dates, [*"ABC"])
    returns.drop(dates[70:82]).to_csv("returns.csv")
    summary = run("experiment=portfolio", "data=returns.csv").out
    assert f"dates skip {(dates[82] - dates[69]).days} days" in summary
