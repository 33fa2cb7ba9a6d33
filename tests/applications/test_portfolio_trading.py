import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy

from repro.applications.portfolio_performance import Performance, periods_in_a_year
from repro.applications.portfolio_trials import backtest_returns
from repro.solvers import update_portfolio

FOLDER = Path("outputs/portfolio")


@pytest.fixture
def returns(rng):
    dates = pd.date_range("2001-01-31", periods=60, freq="ME", name="Date")
    return pd.DataFrame(rng.normal(0.01, np.linspace(0.02, 0.06, 6), (60, 6)), dates, [*"ABCDEF"])


@pytest.fixture
def portfolio(run, returns, monkeypatch):
    monkeypatch.setattr(
        "matplotlib.figure.Figure.savefig", lambda _, path, **__: Path(path).touch()
    )
    Path("held.csv").write_text("asset,value\nF,4500\nd,2500\nE,2000\ncash,1000\n")

    def command(*settings, expect=0):
        returns.to_csv("returns.csv")
        own = (f"experiment.{setting}" for setting in settings)
        return run("experiment=portfolio", "data=returns.csv", *own, expect=expect)

    return command


def table(name):
    return pd.read_csv(FOLDER / f"{name}.csv", index_col=0)


def simulated(returns, **changes):
    settings = {"k": 2, "tau": 0.05, "cap": 1, "limits_trades": False, "window": 20, "hold": 5}
    settings |= {"penalty": 0, "cost": 0.002, "drift": True}
    return pd.DataFrame(backtest_returns(None, np.asarray(returns), **settings | changes))


def test_a_cap_binds_every_portfolio_and_moves_the_default_k(portfolio, returns, holds):
    summary = portfolio("max_weight=0.3").out
    weights = table("weights")
    assert list(weights) == ["k = 5", "No limit"]
    assert list(weights.max()) == [0.3, 0.3]
    best = returns.mean().nlargest(4) @ [0.3, 0.3, 0.3, 0.1]
    np.testing.assert_allclose(table("frontier").groupby("portfolio").gain.max(), best)
    assert f"'k = 5' holds {weights['k = 5'].idxmax()} 30%" in summary
    assert all(holds("portfolio").values())


def test_an_update_writes_its_weights_and_trades(portfolio, returns, holds):
    summary = portfolio("holdings=held.csv", "k=3", "max_weight=0.4").out
    held = pd.Series([0, 0, 0, 0.25, 0.2, 0.45], returns.columns)
    best = update_portfolio(returns.cov(), returns.mean(), held, 3, 0.01, upper=0.4).x
    np.testing.assert_allclose(table("weights")["k = 3"], best)
    trades = table("trades").loc["k = 3"].set_index("asset")
    assert len(trades) == 3
    np.testing.assert_allclose((1e4 * held).add(trades.amount, fill_value=0), 1e4 * best, atol=1e-8)
    assert "bring 'F' down to 40% and invest 10% in cash" in summary
    assert "'k = 3' sells F" in summary
    assert all(holds("portfolio").values())


def test_one_trade_changes_nothing_without_cash(portfolio):
    Path("held.csv").write_text("E,0.5\nF,0.5\n")
    assert "'k = 1' makes no trade" in portfolio("holdings=held.csv", "k=1").out
    assert "k = 1" not in table("trades").index


def test_yearly_figures_are_those_of_an_account_kept_in_money(portfolio, returns):
    summary = portfolio("cost=0.01", "window=24", "hold=12").out
    money, wealth, turnover = np.full(6, 1 / 6), [1], 0
    for _, year in returns[24:].groupby(returns.index[24:].year):
        traded = np.abs(money - money.mean()).sum()
        turnover += traded / money.sum()
        money = (money.sum() - 0.01 * traded) / 6 * (1 + year).prod().to_numpy()
        wealth.append(money.sum())
    np.testing.assert_allclose(table("yearly").Equal, np.diff(wealth) / wealth[:-1])
    assert table("yearly").periods.to_dict() == {2003: 12, 2004: 12, 2005: 12}
    metrics, gains = json.loads((FOLDER / "metrics.json").read_text()), table("backtest").Equal
    assert metrics["Equal/yearly_return"] == pytest.approx(wealth[-1] ** (1 / 3) - 1)
    assert metrics["Equal/yearly_turnover"] == pytest.approx(turnover / 3)
    assert metrics["Equal/yearly_volatility"] == pytest.approx(gains.std() * 12**0.5)
    assert metrics["Equal/sharpe"] == pytest.approx(gains.mean() / gains.std())
    assert metrics["Equal/yearly_sharpe"] == pytest.approx(metrics["Equal/sharpe"] * 12**0.5)
    assert "12 periods a year" in summary and "costs of 100 basis points" in summary


def test_bad_limits_leave_earlier_results(portfolio, returns):
    portfolio()
    before = {path: path.read_bytes() for path in FOLDER.iterdir()}
    returns.iloc[-10:, 3] = np.nan
    Path("kept.csv").write_text("A,0.9\nB,0.1\n")
    for settings, message in {
        "max_weight=0.3 k=3": "needs at least 4 assets for the weights to sum to 1",
        "max_weight=0.1": "needs at least 10 assets, but the data gives 5",
        "max_weight=25": "for 25%, give 0.25",
        "cost=10": "for 10 basis points give 0.001",
        "holdings=absent.csv": "no such file",
        "holdings=held.csv": "'D', whose returns end early",
        "holdings=kept.csv max_weight=0.3 k=2": "at least 3 trades to bring 'A' down to 30%",
        "holdings_column=2": "needs experiment.holdings",
    }.items():
        assert message in portfolio(*settings.split(), expect=2).err
    assert {path: path.read_bytes() for path in FOLDER.iterdir()} == before


@pytest.mark.parametrize("limits_trades", [False, True])
def test_the_backtest_does_not_look_ahead(returns, limits_trades):
    first = simulated(returns, limits_trades=limits_trades)
    returns.iloc[40:] = returns.iloc[40:, ::-1].to_numpy()
    second = simulated(returns, limits_trades=limits_trades)
    pd.testing.assert_frame_equal(first[:20], second[:20])
    assert first.turnover[20] == second.turnover[20] > 0
    assert first.gain[20] != second.gain[20]


def test_the_backtest_trades_only_at_rebalancings_and_at_most_k(returns):
    trades = simulated(returns, limits_trades=True).set_index("period").trades
    assert trades[trades > 0].to_dict() == dict.fromkeys(range(25, 60, 5), 2)


@pytest.mark.parametrize("limits_trades", [False, True])
def test_the_backtest_keeps_the_cap_even_if_gaps_leave_cash(limits_trades):
    returns = np.tile([[0.01, 0.05, 0.3], [0.01, -0.05, -0.3]], (15, 1))
    returns[20:] = np.eye(3)[0] / 100  # so that a gain tells the first weight
    returns[22, 2] = np.nan
    rows = simulated(returns, k=3, cap=0.4, cost=0, limits_trades=limits_trades)
    np.testing.assert_allclose(rows.gain[[0, 5]], 0.004)
    np.testing.assert_allclose(rows.cash[[0, 5]], [0, 0.2])


@pytest.mark.parametrize(
    ("dates", "count"),
    [
        (pd.date_range("2020-01-01", periods=7, freq="MS"), 12),
        (pd.date_range("2000-01-01", periods=99, freq="MS").delete(range(20, 70)), 12),
        (pd.date_range("2020-01-01", periods=30, freq="W"), 52),
        (pd.date_range("2020-01-01", periods=400), 365),
        (pd.bdate_range("2020-01-01", periods=501), 261),
        (pd.date_range("1990-01-01", periods=9, freq="2YS"), 0.5),
    ],
)
def test_periods_in_a_year(dates, count):
    assert periods_in_a_year(dates) == pytest.approx(count)


def test_intervals_cover_the_truth_where_returns_are_dependent(rng):
    """Intervals that took these periods as independent would cover it 3 times in 4."""
    covered = []
    for _ in range(1500):
        noise = scipy.signal.lfilter([0.75**0.5], [1, -0.5], rng.standard_normal((2, 300)))
        earned = pd.DataFrame({"a": 0.01 + 0.04 * noise[0], "b": 0.005 + 0.05 * noise[1]})
        performance = Performance(earned, earned, per_year=4)
        one, lead = performance.sharpe("a"), performance.sharpe("a", "b")
        covered.append([one.low < 0.5 < one.high, lead.low < 0.3 < lead.high])
    np.testing.assert_allclose(np.mean(covered, axis=0), 0.95, atol=0.03)
