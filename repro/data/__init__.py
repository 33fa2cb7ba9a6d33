"""File readers and real data sets.

The ``read_*`` functions take a user's file as it is, and tell its format by its content. They raise
``repro.InputError`` for a file that they cannot read, and never load a pickle. Those that must
guess return notes, which are sentences that state each guess and all that was left out. The other
functions fetch, find and load the real data of the experiments, and ``DATASETS`` maps the name of
each downloadable data set to its ``credit`` and ``urls``.

Parameters
----------
path : str or Path
    The file. It may be compressed by gzip, bzip2 or xz, or be the only file in a zip archive.
array : str or None, optional
    The name of the array to take from a file of arrays, as ``"record.field"`` or ``"cell.2"`` if it
    is nested, or the number of a cube's series in a TIFF file. None takes the only one that has a
    fitting number of axes.
columns : sequence of str or int, or None, optional
    The columns to read, by name in any letter case, or by number. The numbers start from 1 and skip
    the column of dates. None takes all numeric columns except dates, times, row numbers and ids.
date_order : {"mdy", "dmy", "ymd"} or None, optional
    The order of month, day and year in a date such as 01/02/03. None considers the orders that fit
    every row, and prefers the one that gives sorted dates with the most even steps.
**options : optional
    How a table was saved. An option that is absent or None is detected.

    - ``decimal``: the decimal mark, ``"."`` or ``","``.
    - ``encoding``: the code page, such as ``"cp1251"``. By default, text that is not Unicode is
      read as Windows-1252.
    - ``header``: whether the table's first row holds names, True or False.
    - ``missing``: the number or numbers that stand for a blank, or ``[]`` for none. By default they
      are those that the file declares, and usual ones such as −999 that stand apart from the rest.
    - ``sheet``: a spreadsheet's sheet, by name or by number from 1. The default is the first
      visible one with a table of numbers. It also chooses among the objects of an R file.
"""

from typing import TYPE_CHECKING

from repro._exports import export_lazily

if TYPE_CHECKING:
    from repro.data._arrays import read_array
    from repro.data._cubes import read_cube
    from repro.data._examples import Examples, read_examples
    from repro.data._fetch import fetch
    from repro.data._image_files import read_image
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

export_lazily(__name__)
