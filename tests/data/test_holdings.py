from pathlib import Path

import pandas as pd
import pytest

from repro import InputError
from repro.data._holdings import read_holdings

ASSETS = ["AAA", "7203", "Total", "=B"]


def read(text, column=None):
    Path("held.csv").write_text(text, "utf-8")
    return read_holdings("held.csv", ASSETS, column)


@pytest.mark.parametrize(
    "text",
    [
        "asset,weight\n7203,0.3\nAAA,0.5\nTotal,0.2\n",
        "aaa 50\n7203 30\nTOTAL 20\n'=B 0\nSold 0\n",
        "My account\n\nName;Anteil\nAAA;50,0 %\n7203;30,0 %\nTotal;20,0 %\nSumme;100,0 %\n",
        ",0\nAAA,5\n7203,3\nTotal,2\n,10\n",
        ",asset,held\n0,AAA,5\n1,7203,3\n2,Total,2\n",
        '"x"\n"AAA" 5\n"7203" 3\n"Total" 2\n',
        'Ticker,Shares,Price,Market Value\nAAA,1,9,"$5,000.00"\n7203,2,9,"$3,000"\nTotal,3,9,$2000',
        "Total,7203,AAA\n0.2,0.3,0.5\n",
        "Date,AAA,7203,Total,Sum\n2024-01-31,500,300,200,1000\nSource: my bank\n",
    ],
)
def test_layouts_and_units(text):
    assert read(text).weights.to_dict() == pytest.approx(
        {"AAA": 0.5, "7203": 0.3, "Total": 0.2, "=B": 0}
    )


@pytest.mark.parametrize("save", [pd.DataFrame.to_excel, pd.DataFrame.to_parquet])
def test_stored_tables(save):
    save(pd.DataFrame({"asset": ["Total", "AAA"], "value": [250.0, 750.0]}), "held.xlsx")
    assert list(read_holdings("held.xlsx", ASSETS).weights) == [0.75, 0, 0.25, 0]


def test_cash_and_short_positions_count_in_the_total():
    holdings = read("AAA,900\n7203,(200)\nCash,300\n")
    assert holdings.total == 1000
    assert list(holdings.weights) == [0.9, -0.2, 0, 0]


def test_a_column_by_name():
    assert read("asset,k = 1,k = 2\nAAA,1,0.6\nTotal,0,0.4\n", "k = 2").weights["AAA"] == 0.6


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("X,1\nY,2\n", "names none of the assets"),
        ("AAB,5\n7203,5\n", "line 1: unknown asset 'AAB'; did you mean 'AAA'"),
        ("AAA,5\n7203,5\nTotal Market Fund,7\n", "unknown asset 'Total Market Fund'"),
        (",7\nAAA,5\n7203,5\n", "line 1: the value has no name"),
        ("AAA,5\n7203,5\naaa,1\n", "'AAA' more than once"),
        ("AAA,five\n7203,5\nTotal,5\n", "line 1: 'five' is not a number"),
        ("AAA,5\n7203,\nTotal,5\n", "no value for '7203'"),
        ("AAA,0.5\n7203,0.4\n", "sum to 0.9 and not to 1;"),
        ("AAA,50%\n7203,40%\n", "sum to 90 and not to 100;"),
        ("AAA,50%\n7203,0.5\n", "mixes units"),
        ("AAA,$50\n7203,€50\n", "mixes units"),
        ("AAA,5\n7203,-5\n", "nothing to invest"),
        ("AAA,0\n7203,0\n", "nothing to invest"),
        ("asset,shares\nAAA,5\n7203,5\n", "not prices or counts of shares"),
        ("Symbol,Shares\nSPAXX,--\nAAA,5\n7203,5\n", "counts of shares"),
        ("Symbol,Position\nAAA,5\n7203,5\n", "counts of shares"),
        ("Symbol,Weight\nX,n/a\nAAA,50\n7203,30\n", "sum to 80 and not to 100;"),
        ("AAA,90%\n7203,70%\n", "sum to 160 and not to 100;"),
        ("AAA,0.5%\n7203,0.5%\n", "sum to 1 and not to 100;"),
        ("asset,value,currency\nAAA,15,USD\n7203,3000,JPY\n", "has the currencies"),
        ("asset,May,June\nAAA,5,6\n7203,5,4\n", "holdings_column=NAME"),
        ("asset,value\nAAA,12,500\n7203,900\n", "line 2 has more cells"),
        ("AAA,7203\n1,2\n3,4\n", "2 lines of numbers"),
        ("asset\nAAA\nTotal\n", "no column of numbers"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_euros_between_semicolons_have_points_for_thousands():
    assert read("asset;Wert\nAAA;1.500 €\n7203;500 €\n").total == 2000


def test_rounding_lifts_no_weight_over_the_cap():
    Path("held.csv").write_text("AAA,0.4\n7203,0.4\nTotal,0.199\n")
    weights = read_holdings("held.csv", ASSETS, cap=0.4).weights
    assert list(weights[:2]) == [0.4, 0.4] and weights["Total"] == pytest.approx(0.2)
