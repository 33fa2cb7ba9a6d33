"""One channel of a recording, and lists of spike times: from text, array or WAV files."""

from __future__ import annotations

import io
import re
import warnings
from pathlib import Path
from typing import NamedTuple, Unpack

import numpy as np
import pandas as pd
from scipy.io import wavfile

from repro._checks import Array
from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._arrays import choose_array, holds_arrays
from repro.data._cells import read_grid
from repro.data._files import ZIP, TableOptions, UserFile, is_spreadsheet
from repro.data._table import parse_table
from repro.data._text import is_text

_WAV = (b"RIFF", b"RIFX", b"RF64")
_PER_SECOND = {"s": 1, "sec": 1, "secs": 1, "seconds": 1, "ms": 1e3, "msec": 1e3, "us": 1e6}
_PER_SECOND |= {"milliseconds": 1e3, "µs": 1e6, "μs": 1e6}
_FEWEST_TIMES = 6  # fewer values may rise by chance
_JITTER = 0.6  # of a step, for times that were rounded
_LISTED = 8


class Trace(NamedTuple):
    """``rate`` is in samples per second, if the file gives it, and ``start`` in seconds."""

    values: Array
    name: str
    notes: list[str]
    rate: float | None = None
    start: float = 0


def read_trace(
    path: str | Path,
    *,
    channel: str | int | None = None,
    array: str | None = None,
    **options: Unpack[TableOptions],
) -> Trace:
    """Read one channel of a recording from a table, a file of arrays or a WAV file.

    A table has one column per channel, or a single row. The longer axis of an array is time.
    Integer WAV samples become fractions of full scale. Unless a WAV file gives the rate, a column
    that only rises is taken for the times. It gives the rate if its steps are even and its name
    ends in a unit, as in ``time (ms)``.

    Parameters
    ----------
    channel : str, int or None, optional
        The channel to read, by its name, or by its number from 1 if it has no name. None requires
        that there is only one.

    Returns
    -------
    values : ndarray of shape (samples,)
        The channel, with NaN for a blank.
    name : str
        Its name.
    notes : list of str
        The guesses that were made, and what was left out.
    rate : float or None
        The number of samples per second, or None if the file does not give it.
    start : float
        The time of the first sample in seconds, or 0 if the file does not give it. The five results
        form a named tuple.
    """
    file = UserFile.read(path, **options)
    (columns, rate), notes, start = _columns(file, array), file.notes, 0.0
    time_columns = [name for name, values in columns.items() if _rises(values, _FEWEST_TIMES)]
    if len(time_columns) == len(columns):
        raise InputError(f"{path} holds times but no trace: '{time_columns[0]}' only rises")
    for name in time_columns if rate is None else ():
        times = columns.pop(name)
        (rows,) = np.isfinite(times).nonzero()
        step = (times[rows[-1]] - times[rows[0]]) / (rows[-1] - rows[0])
        origins = times[rows] - step * rows
        if np.abs(origins - origins[0]).max() > _JITTER * step:
            notes.append(f"Left out '{name}', a clock with uneven steps: check for lost rows.")
        elif unit := per_second(name):
            rate, start = float(f"{unit / step:.12g}"), origins[0] / unit
            notes.append(f"Took the times from '{name}': {rate:g} samples a second.")
        else:
            notes.append(f"Left out '{name}', a clock of unknown unit; rate= gives seconds.")
    name = _chosen(columns, channel, str(path), "channel")
    return Trace(columns[name], name, notes, rate, start)


def read_times(
    path: str | Path, *, column: str | int | None = None, **options: Unpack[TableOptions]
) -> Trace:
    """The times in the file's one column, the one that rises, or the one named; sorted."""
    file = UserFile.read(path, **options)
    (columns, _), notes = _columns(file, None), file.notes
    rising = [name for name, values in columns.items() if _rises(values, 2)]
    if column is None and len(rising) == 1 < len(columns):
        column = rising[0]
        notes.append(f"Took '{column}', the only one that rises.")
    name = _chosen(columns, column, str(path), "recorded_column")
    return Trace(np.sort(columns[name][np.isfinite(columns[name])]), name, notes)


def per_second(name: str) -> float | None:
    """The unit of time that ends a name such as ``time (ms)``, as its count in a second."""
    return _PER_SECOND.get(["", *re.findall(r"[^\W\d_]+", name.lower())][-1])


def _rises(values: Array, fewest: int) -> bool:
    known = values[np.isfinite(values)]
    return known.size >= fewest and bool((known[1:] > known[:-1]).all())


def _columns(file: UserFile, array: str | None) -> tuple[dict[str, Array], float | None]:
    content, rate = file.content, None
    if content.startswith(_WAV):
        values, rate = _wav(file)
    elif holds_arrays(content):
        values = choose_array(file, array, (1, 2))
        if values.ndim == 2:
            values = values.T if values.shape[0] < values.shape[1] else values
            file.notes.append(f"Took the axis of {len(values)} entries as time.")
    elif is_text(content) or is_spreadsheet(content) or content.startswith(ZIP):
        return _table_columns(file), None
    else:
        raise InputError(f"{file} is no table, and no WAV, NumPy, MATLAB or HDF5 file")
    channels = values.reshape(len(values), -1).T
    return {f"channel {j}": row.astype(float) for j, row in enumerate(channels, 1)}, rate


def _table_columns(file: UserFile) -> dict[str, Array]:
    # Milliseconds at 1 kHz would pass for a row counter.
    table = parse_table(read_grid(file), file, is_data=per_second)
    frame = table.frame
    if len(frame) == 1 and frame.shape[1] > 2:
        return {"row 1": frame.to_numpy()[0]}
    if skipped := table.lines[-1] - table.lines[0] + 1 - len(frame):
        file.notes.append(
            f"{skipped} lines among the data hold no values, and count as no samples."
        )
    if isinstance(frame.index, pd.DatetimeIndex) and frame.index[0] > frame.index[-1]:
        file.notes.append("Sorted the rows by date.")
        frame = frame[::-1].sort_index(kind="stable")
    return {name: column.to_numpy() for name, column in frame.items()}


def _wav(file: UserFile) -> tuple[Array, float | None]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            rate, samples = wavfile.read(io.BytesIO(file.content))
        except Exception as error:  # SciPy has many errors for a damaged header
            raise InputError(f"cannot read {file} as PCM or floating-point WAV: {error}") from None
    if not samples.size:
        raise InputError(f"{file} holds no samples")
    limits.enforce(limits.MOST_STORED_VALUES, samples.size, "samples", file)
    if samples.dtype.kind != "f":
        full_scale = 2.0 ** (8 * samples.itemsize - 1)
        samples = samples / full_scale - (samples.dtype.kind == "u")
    if any("prematurely" in str(warning.message) for warning in caught):
        file.notes.append("The file ends earlier than its header says.")
    return samples, rate or None


def _chosen(columns: dict[str, Array], wanted: str | int | None, source: str, option: str) -> str:
    names = list(columns)
    if wanted is None and len(names) == 1:
        return names[0]
    spellings = [f"{kind}{wanted}".lower() for kind in ("", "column ", "channel ")]
    matches = [name for name in names if name.lower() in spellings and wanted is not None]
    if matches:
        return str(wanted) if wanted in matches else matches[0]
    options = [re.sub(r"^(column|channel) (?=\d+$)", "", name) for name in names]
    listed = ", ".join(options[:_LISTED]) + (", ..." if len(names) > _LISTED else "")
    problem = f"{len(names)} columns or channels" if wanted is None else f"no '{wanted}'"
    raise InputError(f"{source} has {problem}: choose with {option}=, from {listed}")
