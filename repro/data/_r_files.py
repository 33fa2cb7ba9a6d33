"""The gene expressions and stock prices of Kyrillidis's chapter 5, or what stands in for them."""

import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.io import loadmat

from repro._checks import Array
from repro._errors import InputError, unknown
from repro.data._packaged import french_portfolios
from repro.data._registry import DataUse, locate

_SPLIT = 0.35  # a day's log-return beyond this is taken for a split, which the prices do not undo

GENES = {  # the file, and the number of genes in Kyrillidis (2014)
    "Estrogen": ("ER_692.mat", 692),
    "Leukemia": ("leukemia.rda", 1255),
    "Hereditary": ("Hedenfalk.rda", 1869),
}


class Stocks(NamedTuple):
    returns: pd.DataFrame  # logarithmic, with a column for each ticker
    companies: pd.DataFrame  # each ticker's name and sector
    period: str
    use: DataUse


def gene_correlations(name: str, folders: Iterable[Path]) -> tuple[Array, DataUse] | None:
    """Estrogen is Kyrillidis's matrix. The others are of the same studies' most variable genes."""
    if name not in GENES:
        raise unknown("gene set", name, GENES)
    file, genes = GENES[name]
    if not (path := locate("gene_expression", file, folders)):
        return None
    if name == "Estrogen":
        return _load(path, "S"), DataUse.of(path, "original", "Estrogen, of Li and Toh (2010)")
    if name == "Leukemia":
        samples, study = np.asarray(_load(path, "leukemia")["X"]), "Golub et al. (1999)"
    else:
        samples, study = np.log(np.asarray(_load(path, "Hedenfalk"))).T, "Hedenfalk et al. (2001)"
    chosen = np.argsort(-samples.var(axis=0), kind="stable")[:genes]
    description = f"for {name}, the most variable genes of {study}, in {len(samples)} samples"
    return np.corrcoef(samples[:, chosen].T), DataUse.of(path, "substitute", description)


def stocks(folders: Iterable[Path]) -> Stocks:
    """452 of the S&P 500 by the day, or without them 30 of French's portfolios by the month."""
    if not (path := locate("sp500_daily", "stockdata.rda", folders)):
        frame, use = french_portfolios()
        kinds = {"V": "Size and value", "M": "Size and momentum"}
        sectors = [kinds[name[2]] if name[1].isdigit() else "Industries" for name in frame]
        companies = pd.DataFrame({"name": frame.columns, "sector": sectors}, frame.columns)
        return Stocks(
            np.log1p(frame).reset_index(drop=True), companies, "months, 1949 to 2017", use
        )
    content = _load(path, "stockdata")
    tickers, sectors, names = np.asarray(content["info"], str).reshape(3, -1)
    returns = np.diff(np.log(np.asarray(content["data"])), axis=0)
    splits = np.abs(returns) > _SPLIT
    description = (
        f"{len(tickers)} stocks of the S&P 500, as the R package huge ships them; "
        f"{splits.sum()} jumps that look like splits count as no change"
    )
    return Stocks(
        pd.DataFrame(np.where(splits, 0, returns), columns=tickers),
        pd.DataFrame({"name": names, "sector": sectors}, tickers),
        "trading days, 2003 to 2007",
        DataUse.of(path, "substitute", description),
    )


def _load(path: Path, name: str) -> Any:
    import rdata  # its import takes a second

    try:
        with warnings.catch_warnings(action="ignore"):  # that R did not mark its text as ASCII
            return (loadmat if path.suffix == ".mat" else rdata.read_rda)(path)[name]
    except Exception as error:  # both libraries have many errors for a damaged file
        raise InputError(f"cannot read {name} from {path}: {error}") from None
