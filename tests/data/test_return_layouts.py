"""Which columns of a file are assets, and which rows are one period."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from repro import InputError
from repro.data import read_returns

TICKERS = ["AAA", "BBB", "CCC"]


@pytest.fixture
def prices(rng):
    dates = pd.bdate_range("2022-01-03", periods=260, name="Date")
    growth = rng.normal(1, 0.012, (len(dates), 3)).cumprod(axis=0)
    return pd.DataFrame(growth * [40, 150, 900], dates, TICKERS)


@pytest.fixture
def volumes(rng, prices):
    return pd.DataFrame(rng.integers(100_000, 900_000, prices.shape), prices.index, TICKERS)


def read(table, index=True, **options):
    table.to_csv("file.csv", index=index)
    return read_returns("file.csv", **options)


def assert_returns_of(prices, loaded):
    np.testing.assert_allclose(loaded.frame, prices.pct_change()[1:], atol=1e-12)


def says(loaded, *fragments):
    return any(all(fragment in note for fragment in fragments) for note in loaded.notes)


def long(**fields):
    columns = {name: table.rename_axis(columns="ticker").stack() for name, table in fields.items()}
    return pd.DataFrame(columns).reset_index()


def joined(*parts):
    return pd.concat(parts, axis=1, sort=True).rename_axis("Date")


@pytest.mark.parametrize(
    "header",
    [
        "Date,Farm,Mine,Shop",
        "Monat,Farm,Mine,Shop",
        "YYYYMM;Farm;Mine;Shop;;",
        ",Farm,Mine,Shop",
        "Farm,Mine,Shop",
        "Date Farm Mine Shop",
        "Monat Farm Mine Shop",
        "Date   Farm   Mine   Shop",
        "       Farm Mine Shop",
    ],
)
def test_french_names_stay_over_their_columns(header):
    mark = next((mark for mark in ",;" if mark in header), " ")
    rows = "200001,1.00,2.00,3.00\n200002,3.17,6.25,-2.20\n".replace(",", mark)
    Path("file").write_text(f"This file was created by a test.\n\n  Returns\n{header}\n{rows}")
    first = read_returns("file").frame.iloc[0]
    assert first.to_dict() == {"Farm": 0.01, "Mine": 0.02, "Shop": 0.03}


def test_french_names_that_are_blank_or_too_few():
    text = "This file was created by a test.\n\n{}\n200001,1,2,3\n200002,3,6,-2\n"
    Path("file").write_text(text.format(",Farm,,Shop"))
    assert read_returns("file").frame.Shop.iloc[0] == 0.03
    Path("file").write_text(text.format("Farm Mine").replace(",", " "))
    with pytest.raises(InputError, match=r"line 3: .* 3 columns"):
        read_returns("file")


def test_each_block_of_the_published_file_with_a_named_date(real_data):
    published = real_data / "fama_french/49_Industry_Portfolios.CSV"
    Path("file").write_text(published.read_text().replace("\n,Agric", "\nDate,Agric"))
    for block in range(1, 5):
        found, expected = (read_returns(path, block=block) for path in ("file", published))
        pd.testing.assert_frame_equal(found.frame, expected.frame)
        assert found.frame.columns[0] == "Agric"
        assert not found.doubts


@pytest.mark.parametrize(
    ("price", "other"),
    [
        ("{}_price", "{}_volume"),
        ("{}", "{} Vol."),
        ("{}", "Volume ({})"),
        ("{}Close", "{}OpenInterest"),
        ("{} US Equity PX_LAST", "{} US Equity PX_VOLUME"),
        ("{} Schlusskurs", "{} Umsatz"),
        ("('Close', '{}')", "('Volume', '{}')"),
        ("{}", "traded {}"),
        ("{}", "{}.1"),
    ],
)
def test_volumes_are_no_assets(prices, volumes, price, other):
    table = joined(prices.rename(columns=price.format), volumes.rename(columns=other.format))
    loaded = read(table)
    assert_returns_of(prices, loaded)
    assert says(loaded, "Left out", other.format("BBB"), "volume")


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("AAA market cap", lambda p: p.AAA * 1e7),
        ("MktCap", lambda p: p.AAA * 1e7),
        ("Dividends", lambda p: np.where(np.arange(len(p)) % 60, 0, 0.2)),
        ("paid", lambda p: np.where(np.arange(len(p)) % 60, 0, 0.2)),
        ("split coefficient", lambda p: 1.0),
        ("Shares Outstanding", lambda p: 2e6),
        ("id", lambda p: np.arange(len(p))[::-1] * 3 + 7),
        ("n", lambda p: np.arange(1, len(p) + 1)),
        ("Risk-free rate", lambda p: p.AAA / 10),
        ("RF", lambda p: p.AAA / 4000),
        ("DGS10", lambda p: p.AAA / 10),
        ("Weekday", lambda p: p.index.day_of_week + 1),
        ("AAA_return", lambda p: p.AAA.pct_change()),
        ("AAA_SMA20", lambda p: p.AAA.rolling(20).mean()),
    ],
)
def test_other_columns_beside_prices(prices, name, make):
    loaded = read(prices.assign(**{name: make(prices)}))
    assert_returns_of(prices, loaded)
    assert says(loaded, "Left out", name)


@pytest.mark.parametrize(
    "names",
    [
        ["LOW", "OPEN", "OI"],
        ["NAV", "LOW", "DIV"],
        ["Low", "Mid", "High"],
        ["Low Vol", "High Yield", "Dividend Fund"],
        ["Close Brothers", "T Rowe Price", "Small Cap"],
        ["Total Return Bond", "Gold", "Index"],
        ["Growth", "Growth High Dividend", "Growth Low Vol"],
        ["Gold Price", "Oil Price", "SPY"],
    ],
)
@pytest.mark.parametrize("as_returns", [False, True])
def test_assets_whose_names_sound_like_fields(prices, names, as_returns):
    table = prices.pct_change()[1:] if as_returns else prices
    loaded = read(table.set_axis(names, axis=1))
    assert_returns_of(prices, loaded)
    assert not says(loaded, "Left out")


def test_a_risk_free_return_is_named_and_a_yearly_rate_left_out(prices):
    returns = prices.pct_change()[1:]
    assert says(read(returns.assign(RF=0.0001)), "'RF'", "risk-free")
    assert_returns_of(prices, read(returns.assign(RF=4.5)))


@pytest.mark.parametrize(
    ("plain", "adjusted"),
    [
        ("{}.Close", "{}.Adjusted"),
        ("close_{}", "adjClose_{}"),
        ("{} Close", "{} Adj Close"),
        ("{}", "{}_adj"),
        ("{} closeunadj", "{} close"),
        ("{} PX_LAST", "{} TOT_RETURN_INDEX_GROSS_DVDS"),
    ],
)
def test_the_adjusted_price_is_preferred(prices, plain, adjusted):
    quoted = prices.mul(np.linspace(1.1, 1, len(prices)), axis=0)
    table = joined(quoted.rename(columns=plain.format), prices.rename(columns=adjusted.format))
    loaded = read(table)
    assert_returns_of(prices, loaded)
    assert says(loaded, adjusted.format("AAA"))
    assert_returns_of(quoted, read(table, columns=list(table)[:3]))


def test_an_asset_without_an_adjusted_price_keeps_its_close(prices):
    table = joined(prices.add_suffix(" Close"), prices.add_suffix(" High") * 1.01)
    assert list(read(table.assign(**{"CCC Adj Close": prices.CCC})).frame) == [
        "AAA Close",
        "BBB Close",
        "CCC Adj Close",
    ]


@pytest.mark.parametrize("name", ["Close", "Price", "Close/Last", "<CLOSE>", "4. close"])
def test_the_quotes_of_one_asset(prices, volumes, name):
    close = prices.AAA
    table = pd.DataFrame({"Open": close.shift(), "High": close + 1, name: close, "Low": close - 1})
    assert list(read(table.assign(Volume=volumes.AAA, Symbol="AAA")).frame) == [name]


@pytest.mark.parametrize("suffix", ["csv", "parquet", "xlsx"])
@pytest.mark.parametrize("tickers_first", [False, True])
def test_quotes_under_two_levels_of_names(prices, volumes, suffix, tickers_first):
    table = pd.concat({"Open": prices + 1, "Close": prices, "Volume": volumes}, axis=1)
    if tickers_first:
        table = table.swaplevel(axis=1).sort_index(axis=1)
    getattr(table, f"to_{suffix}".replace("xlsx", "excel"))(f"file.{suffix}")
    assert_returns_of(prices, read_returns(f"file.{suffix}"))


@pytest.mark.parametrize("key", ["ticker", "Symbol", "Wertpapier"])
@pytest.mark.parametrize("order", [[0, 1, 2], [1, 0, 2], [2, 1, 0]])
def test_a_long_table_in_any_order(prices, key, order):
    table = long(close=prices).rename(columns={"ticker": key}).iloc[:, order]
    loaded = read(table.sample(frac=1, random_state=0), index=False)
    pd.testing.assert_frame_equal(
        loaded.frame[TICKERS], prices.pct_change()[1:], check_names=False, check_freq=False
    )
    assert says(loaded, key, "close")


def test_a_long_table_of_quotes(prices, volumes):
    table = long(open=prices + 1, close=prices + 2, adj_close=prices, volume=volumes)
    assert_returns_of(prices, read(table.assign(sector="Tech")))
    assert_returns_of(prices[["CCC", "AAA"]] + 2, read(table, columns=["close", "CCC", "AAA"]))
    assert_returns_of(prices, read(table.melt(["Date", "ticker"], var_name="field"), index=False))


def test_a_long_table_of_returns_or_without_dates(prices):
    table = long(ret=100 * prices.pct_change()[1:])
    assert_returns_of(prices, read(table, index=False))
    counted = table.assign(period=np.arange(len(table)) // 3).drop(columns="Date")
    assert_returns_of(prices, read(counted.sort_values(["ticker", "ret"]), index=False))


def test_a_long_table_whose_roles_are_unclear(prices):
    with pytest.raises(InputError, match=r"x, y.*columns="):
        read(long(x=prices, y=prices + 1), index=False)
    table = long(x=prices).replace({"AAA": 7, "BBB": 8, "CCC": 9}).rename(columns={"ticker": "z"})
    with pytest.raises(InputError, match="asset_column="):
        read(table, index=False)
    assert_returns_of(prices, read(table, index=False, asset_column="z"))


def test_repeated_keys_of_a_long_table(prices):
    table = long(close=prices)
    assert_returns_of(prices, read(pd.concat([table, table[4:9]]), index=False))
    with pytest.raises(InputError, match=r"line 782.*'BBB'.*2022-01-04.*line 6"):
        read(pd.concat([table, table[4:5].assign(close=151)]), index=False)


def test_a_crsp_extract(prices, volumes):
    factor = pd.DataFrame(1.0, prices.index, TICKERS)
    factor.iloc[:100, 1] = 2
    table = long(PRC=prices * factor, VOL=volumes, RET=prices.pct_change(), CFACPR=factor)
    table.insert(0, "PERMNO", table.ticker.map({"AAA": 10001, "BBB": 10002, "CCC": 10003}))
    table.loc[600:, "ticker"] += "X"
    table.loc[::7, "PRC"] *= -1
    table = table.assign(Date=table.Date.dt.strftime("%Y%m%d"), RET=table.RET.astype(object))
    table.loc[:2, "RET"] = ["C", "B", -66.0]
    for loaded in (read(table, index=False), read(table.drop(columns="RET"), index=False)):
        assert_returns_of(prices, loaded)
        assert list(loaded.frame) == ["10001", "10002", "10003"]


@pytest.mark.parametrize("hours", [(0, 5, 5), (6, 16.5, 21), (-9, 0, 5), (-1, -1, 4)])
@pytest.mark.parametrize("layout", ["wide", "long"])
def test_one_day_under_several_stamps(prices, hours, layout):
    table = joined(
        *(prices[t].shift(freq=pd.Timedelta(hours=h)) for t, h in zip(TICKERS, hours, strict=True))
    )
    loaded = read(table) if layout == "wide" else read(long(close=table).dropna(), index=False)
    assert_returns_of(prices, loaded)
    assert list(loaded.frame.index) == list(prices.index[1:])
    assert says(loaded, "one for each day")


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (("2001-01-01", "ME"), ("2001-01-01", "BME")),
        (("2001-01-01", "ME"), ("2001-01-01", "MS")),
        (("2001-01-01", "ME"), ("2001-02-01", "MS")),
        (("2001-01-01", "W-FRI"), ("2001-01-01", "W-SUN")),
        (("2001-01-01", "QE"), ("2001-01-01", "BQE")),
    ],
)
def test_ends_of_periods_that_differ(prices, ours, theirs):
    a, b = (pd.date_range(start, periods=40, freq=step) for start, step in (ours, theirs))
    prices = prices[:40]
    for table in (prices, prices.pct_change()):
        staggered = joined(table[["AAA", "BBB"]].set_axis(a), table.CCC.set_axis(b))
        assert_returns_of(prices, read(staggered))


def test_mixed_frequencies_need_a_period(prices):
    monthly = prices.groupby(prices.index.to_period("M")).tail(1)
    with pytest.raises(InputError, match=r"'CCC' .* month.*period=month"):
        read(prices.assign(CCC=monthly.CCC))
    assert_returns_of(monthly, read(prices.assign(CCC=monthly.CCC), period="month"))
    compounded = read(prices.pct_change(), period="month").frame[1:]
    np.testing.assert_allclose(compounded, monthly.pct_change()[1:], atol=1e-12)
    with pytest.raises(InputError, match="period=month"):
        read(pd.concat([monthly[:9], prices["2022-10":]]))


def test_weekends_of_one_asset_join_the_next_weekday(prices):
    table = prices.asfreq("D")
    assert_returns_of(prices, read(table.assign(CCC=table.CCC.interpolate())))


def test_intraday_rows_stay(prices):
    days = pd.bdate_range("2022-01-03 09:30", periods=20, normalize=False)
    prices.index = [day + pd.Timedelta(minutes=30 * i) for day in days for i in range(13)]
    assert_returns_of(prices, read(prices))
    late = joined(prices[["AAA", "BBB"]], prices.CCC.shift(freq="2s"))
    assert_returns_of(prices, read(late))
    assert_returns_of(prices[12::13], read(prices, period="day"))


def test_a_period_settles_a_repeated_date(prices):
    for table in (prices, prices.pct_change()):
        assert_returns_of(prices, read(pd.concat([table, table[5:7]]), period="day"))
    assert_returns_of(prices, read(pd.concat([prices[["AAA"]], prices[["BBB", "CCC"]]])))


def test_a_second_stamp_in_a_day_needs_a_period(prices):
    live = pd.concat([prices, prices[-1:].shift(freq="15h")])
    filled = joined(prices[["AAA", "BBB"]], prices.CCC.shift(freq="5h")).ffill()
    for table in (live, filled):
        with pytest.raises(InputError, match="period=day"):
            read(table)
        assert_returns_of(prices, read(table, period="day"))


def test_quotes_by_letter_and_by_side(prices, volumes):
    letters = {"o": prices + 1, "h": prices + 2, "l": prices - 1, "c": prices, "v": volumes}
    sides = {"Bid": prices - 1, "Mid": prices, "Ask": prices + 1}
    for quotes in (letters, sides):
        table = joined(*(each.add_suffix(f"_{field}") for field, each in quotes.items()))
        assert_returns_of(prices, read(table))
    assert_returns_of(prices, read(long(**letters), index=False))


def test_a_long_table_with_merged_or_retyped_names(prices):
    table = long(close=prices)
    table.set_index(["ticker", "Date"]).sort_index().to_excel("file.xlsx")
    assert_returns_of(prices, read_returns("file.xlsx"))
    table.loc[300:, "ticker"] = table.ticker.str.lower()
    table.loc[3, "ticker"] = "ＡＡＡ."
    assert_returns_of(prices, read(table, index=False))
    table.loc[5, "ticker"] = ""
    with pytest.raises(InputError, match="line 7: the asset in column 'ticker' is blank"):
        read(table, index=False)


def test_assets_in_rows(prices):
    assert_returns_of(prices, read(prices.T))


def test_each_asset_beside_dates_of_its_own(prices):
    own = [prices.AAA, prices.BBB[::-1], prices.CCC.drop(prices.index[9])]
    loaded = read(pd.concat([each.reset_index() for each in own], axis=1), index=False)
    prices.iloc[9, 2] = prices.iloc[8, 2]
    assert_returns_of(prices, loaded)


def test_a_close_comes_before_a_last_price(prices):
    quotes = {"Last": prices + 1, "Close": prices, "Low": prices - 1}
    assert_returns_of(prices, read(long(**quotes), index=False))
    assert_returns_of(prices, read(pd.concat(quotes, axis=1)))


def test_crsp_codes_may_fill_the_first_rows(prices):
    returns = prices.pct_change()[1:]
    table = long(RET=returns.assign(AAA="B")).sort_values("ticker", kind="stable")
    np.testing.assert_allclose(read(table, index=False).frame, returns.assign(AAA=np.nan))


def test_prices_under_the_first_words_of_a_french_file(prices):
    rows = (prices / 2).drop(columns="CCC").to_csv(date_format="%Y%m%d")
    Path("file").write_text(f"This file was created by our database.\n\n{rows}")
    assert_returns_of(prices.drop(columns="CCC"), read_returns("file"))
