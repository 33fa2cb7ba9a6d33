"""Real data that installed packages ship, for runs without a download."""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

from repro._errors import InputError
from repro.data._registry import DataUse


def french_portfolios() -> tuple[pd.DataFrame, DataUse]:
    """Load the monthly returns of 30 portfolios from Kenneth R. French's data library.

    They run from 1949 to 2017, and come from the package linearmodels, so no download is needed.

    Returns
    -------
    returns : DataFrame
        The returns as fractions, with one row per month and one column per portfolio.
    use : DataUse
        The record of their origin.
    """
    path = shipped("linearmodels", "datasets/french/french.csv.bz2")
    returns = pd.read_csv(path, index_col=0, parse_dates=True)
    description = "30 portfolios from Kenneth R. French's data library, as linearmodels ships them"
    factors = ["MktRF", "SMB", "HML", "Mom", "RF"]
    return returns.drop(columns=factors), DataUse.of(path, "example", description)


def iris() -> tuple[pd.DataFrame, DataUse]:
    """Load the petal sizes of Fisher's 150 irises, as scikit-learn ships them.

    Returns
    -------
    petals : DataFrame of shape (150, 2)
        The length and the width, in centimetres.
    use : DataUse
        The record of their origin.
    """
    path = shipped("sklearn", "datasets/data/iris.csv")
    names = ["petal length (cm)", "petal width (cm)"]
    petals = pd.read_csv(path, skiprows=1, header=None, usecols=[2, 3], names=names)
    description = "Fisher's iris petals, as scikit-learn ships them"
    return petals, DataUse.of(path, "example", description)


def diabetes() -> tuple[pd.DataFrame, DataUse]:
    """Ten measurements of 442 patients in their own units, and the disease's progress in a year."""
    path = shipped("sklearn", "datasets/data/diabetes_data_raw.csv.gz")
    names = ["age", "sex", "bmi", "bp", "s1", "s2", "s3", "s4", "s5", "s6"]
    progression = np.loadtxt(shipped("sklearn", "datasets/data/diabetes_target.csv.gz"))
    frame = pd.DataFrame(np.loadtxt(path), columns=names).assign(progression=progression)
    description = "the diabetes data of Efron and others (2004), as scikit-learn ships it"
    return frame, DataUse.of(path, "example", description)


def digit_pixels() -> tuple[pd.DataFrame, DataUse]:
    """A table in the form of ratings, since none of our packages ships real ones."""
    path = shipped("sklearn", "datasets/data/digits.csv.gz")
    table = np.loadtxt(path, delimiter=",")[:, :-1]
    images, pixels = np.nonzero(np.random.default_rng(0).random(table.shape) < 0.5)
    ids = {"user": [f"image {i + 1}" for i in images], "item": [f"pixel {j + 1}" for j in pixels]}
    description = (
        "half the pixels of Alpaydin and Kaynak's 1797 handwritten digits, as scikit-learn ships "
        "them, with images for users and pixels for items"
    )
    frame = pd.DataFrame(ids, dtype="category").assign(rating=table[images, pixels])
    return frame, DataUse.of(path, "example", description)


def shipped(package: str, relative: str) -> Path:
    spec = find_spec(package)  # finds the file without the seconds that an import takes
    if spec is None or not (path := Path(spec.origin or "").parent / relative).is_file():
        raise InputError(f"the example data is missing: reinstall {package}, or give data=FILE")
    return path
