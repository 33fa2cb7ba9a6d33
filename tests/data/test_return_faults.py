"""Values that no market gave: slips of unit, splits and stale prices."""

import numpy as np
import pandas as pd
import pytest

from repro import InputError
from repro.data import read_returns

DAY = "2022-02-14"


@pytest.fixture
def prices(rng):
    dates = pd.bdate_range("2022-01-03", periods=80, name="Date")
    return pd.DataFrame(100 * rng.normal(1, 0.012, (80, 3)).cumprod(axis=0), dates, [*"ABC"])


@pytest.fixture
def returns(prices):
    return prices.pct_change()[1:]


def read(table, **options):
    table.to_csv("file.csv")
    return read_returns("file.csv", **options)


def names_the_place(messages):
    return any("'B'" in message and DAY in message for message in messages)


@pytest.mark.parametrize("factor", [100, 0.01, 1000, 0.1])
@pytest.mark.parametrize("last", [DAY, "2022-02-17"])
@pytest.mark.parametrize("as_returns", [False, True])
def test_a_slip_of_unit_that_ends_is_repaired(prices, returns, factor, last, as_returns):
    prices.loc[DAY:last, "B"] *= factor
    table = prices.pct_change()[1:] if as_returns else prices
    loaded = read(table)
    np.testing.assert_allclose(loaded.frame, returns, atol=1e-12)
    assert names_the_place(loaded.notes)
    assert not loaded.doubts
    np.testing.assert_allclose(read(table, repair=False).frame, prices.pct_change()[1:], atol=1e-12)


@pytest.mark.parametrize("factor", [100, 0.01])
@pytest.mark.parametrize("assets", [["B"], ["A", "B", "C"]])
def test_a_lasting_hundredfold_change_is_refused(prices, returns, factor, assets):
    prices.loc[DAY:, assets] *= factor
    with pytest.raises(InputError, match=f"line 32: .*'{assets[0]}'.*{DAY}.*repair="):
        read(prices)
    np.testing.assert_allclose(read(prices, repair=True).frame, returns, atol=1e-12)


@pytest.mark.parametrize("factor", [2 / 3, 1 / 2, 1 / 3, 1 / 7, 1 / 20, 2, 10])
def test_a_split_is_named_and_repaired_on_request_only(prices, returns, factor):
    prices.loc[DAY:, "B"] *= factor
    loaded = read(prices)
    np.testing.assert_allclose(loaded.frame, prices.pct_change()[1:], atol=1e-12)
    assert names_the_place(loaded.notes)
    assert names_the_place(loaded.doubts)
    np.testing.assert_allclose(read(prices, repair=True).frame, returns, atol=1e-12)
    assert not read(prices, repair=False).doubts


def test_only_the_named_assets_are_repaired(prices, returns):
    prices.loc[DAY:, "B"] /= 2
    prices.loc["2022-03-01":, "C"] /= 2
    loaded = read(prices, repair=["B"])
    np.testing.assert_allclose(loaded.frame.B, returns.B, atol=1e-12)
    assert loaded.frame.C.min() < -0.45


@pytest.mark.parametrize(("assets", "factor"), [(["B"], 0.58), (["B"], 0.41), ([*"ABC"], 0.5)])
def test_a_crash_is_never_repaired(prices, assets, factor):
    prices.loc[DAY:, assets] *= factor
    loaded = read(prices, repair=True)
    np.testing.assert_allclose(loaded.frame, prices.pct_change()[1:], atol=1e-12)
    assert not loaded.doubts


def test_a_mistyped_price(prices):
    prices.loc[DAY, "B"] *= 3.7
    assert names_the_place(read(prices).doubts)
    repaired = read(prices, repair=True).frame.B
    assert repaired.abs().max() < 0.06
    assert (1 + repaired).prod() == pytest.approx(prices.B.iloc[-1] / prices.B.iloc[0])


@pytest.mark.parametrize("price", [0, -3.5])
def test_a_price_of_zero_or_below(prices, price):
    prices.loc[DAY, "B"] = price
    with pytest.raises(InputError, match=f"'B'.*{DAY}.*repair="):
        read(prices)
    loaded = read(prices, repair=True)
    assert loaded.frame.B[DAY] == 0
    assert names_the_place(loaded.notes)


def test_zeros_before_a_listing_do_not_hide_prices(prices, returns):
    prices.iloc[:30, 1] = 0
    with pytest.raises(InputError, match="'B' is impossible for prices"):
        read(prices)
    np.testing.assert_allclose(read(prices, repair=True).frame[30:], returns[30:], atol=1e-12)


def test_one_loss_of_more_than_everything_does_not_make_percent(returns):
    returns.loc[DAY, "B"] = -1.4
    with pytest.raises(InputError, match=f"'B'.*{DAY}"):
        read(returns[25:40])


def test_returns_after_a_total_loss(returns):
    returns.loc[DAY, "B"] = -1
    assert names_the_place(read(returns).doubts)
    assert not read(returns[:DAY]).doubts


@pytest.mark.parametrize("in_percent", [["B"], ["A", "B"]])
def test_percent_beside_fractions(returns, in_percent):
    table = returns.assign(**100 * returns[in_percent])
    with pytest.raises(InputError, match=r"'B'.*percent.*'C'.*fractions"):
        read(table)
    np.testing.assert_allclose(read(table, repair=True).frame, returns, atol=1e-12)


@pytest.mark.parametrize("make", [lambda p: p / 2, lambda p: 1 + p.pct_change()])
def test_levels_beside_returns(prices, returns, make):
    with pytest.raises(InputError, match="'B'"):
        read(returns.assign(B=make(prices.B)))
    with pytest.raises(InputError, match="'B'"):
        read((100 * returns).assign(B=prices.B / 2), values="percent")


def test_calm_and_wild_assets_are_no_mix_of_units(returns, rng):
    table = returns.assign(cash=rng.normal(1e-4, 1e-5, 79), coin=5 * returns.A, bond=returns.B / 10)
    for scale in (1, 100):
        loaded = read(scale * table)
        np.testing.assert_allclose(loaded.frame, table, atol=1e-12)
        assert len(loaded.notes) == 1


def test_stale_prices(prices):
    prices.loc[DAY:, "B"] = prices.B["2022-02-11"]
    assert names_the_place(read(prices).doubts)
    assert read(prices, repair=True).frame.B[DAY:].isna().all()


def test_clean_prices_raise_no_alarm(rng):
    dates = pd.bdate_range("2010-01-01", periods=1500)
    steps = rng.standard_t(5, (1500, 20)) * np.linspace(0.002, 0.02, 20)
    loaded = read(pd.DataFrame(50 * np.exp(steps.cumsum(axis=0)), dates).add_prefix("S").round(2))
    assert len(loaded.notes) == 1


def test_logarithmic_returns(returns):
    np.testing.assert_allclose(read(np.log1p(returns), values="log").frame, returns, atol=1e-12)
    named = np.log1p(returns).add_suffix("_log_return")
    np.testing.assert_allclose(read(named).frame, returns, atol=1e-12)


@pytest.mark.parametrize(
    "options",
    [
        {"values": "x"},
        {"values": ""},
        {"period": "fortnight"},
        {"repair": "yes"},
        {"repair": ["D"]},
        {"block": "1"},
        {"asset_column": "D"},
        {"columns": []},
    ],
    ids=str,
)
def test_bad_arguments(prices, options):
    with pytest.raises(InputError):
        read(prices, **options)


def test_a_crash_is_named_and_not_paired_with_a_later_reverse_split(prices):
    prices.loc[DAY:, "B"] *= 0.1
    prices.loc["2022-04-01":, "B"] *= 10
    loaded = read(prices)
    np.testing.assert_allclose(loaded.frame, prices.pct_change()[1:], atol=1e-12)
    assert names_the_place(loaded.notes)


def test_returns_that_change_their_unit_or_accumulate(returns):
    trend = returns.assign(B=(returns.B + 0.004).cumsum() - 0.1)
    assert "cumulative" in read(trend).doubts[0]
    returns.loc[DAY:] *= 100
    assert any("'B'" in doubt and "percent" in doubt for doubt in read(returns).doubts)


def test_wild_gross_returns_are_no_volume(returns, rng):
    returns = returns.assign(B=np.expm1(rng.normal(0.1, 0.3, len(returns))))
    np.testing.assert_allclose(read(1 + returns).frame, returns, atol=1e-12)
