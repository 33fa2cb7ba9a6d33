"""Readers for users' files, and the registry of real data sets."""

from repro._docstrings import complete_docstrings
from repro.data._arrays import read_array
from repro.data._examples import Examples, read_examples
from repro.data._fetch import fetch
from repro.data._image_files import read_cube, read_image
from repro.data._or_library import read_or_frontier, read_or_portfolio
from repro.data._packaged import french_portfolios, iris
from repro.data._pictures import classic_picture, indian_pines, picture
from repro.data._ratings import read_ratings
from repro.data._registry import DATASETS, DataUse, data_folders, locate
from repro.data._returns import read_returns
from repro.data._table import Loaded, read_table
from repro.data._traces import read_trace
from repro.data._video import Video, read_video

__all__ = [
    "DATASETS",
    "DataUse",
    "Examples",
    "Loaded",
    "Video",
    "classic_picture",
    "data_folders",
    "fetch",
    "french_portfolios",
    "indian_pines",
    "iris",
    "locate",
    "picture",
    "read_array",
    "read_cube",
    "read_examples",
    "read_image",
    "read_or_frontier",
    "read_or_portfolio",
    "read_ratings",
    "read_returns",
    "read_table",
    "read_trace",
    "read_video",
]

complete_docstrings(__name__)
