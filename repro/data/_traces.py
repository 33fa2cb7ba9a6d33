"""One channel of a recording, and lists of spike times: from text, array or WAV files."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Hashable
from pathlib import Path
from typing import NamedTuple, Unpack

import numpy as np
import pandas as pd
from scipy.io import wavfile

from repro._checks import Array
from repro._errors import InputError, abridged
from repro.data import _limits as limits
from repro.data._arrays import choose_array, holds_arrays
from repro.data._axon import axon_table
from repro.data._cells import read_grid
from repro.data._files import ZIP, TableOptions, UserFile, is_stored_table
from repro.data._formats import refuse_known
from repro.data._grid import Grid
from repro.data._missing import blank_codes
from repro.data._table import parse_table
from repro.data._text import decode, is_text
from repro.data._trace_clock import is_clock, names_time, per_second, read_clock, rises
from repro.data._trace_signal import accessory_role, note_clipping, without_dropouts

_WAV = (b"RIFF", b"RIFX", b"RF64")
_CHANNEL_LABEL = re.compile(r"(ch|chan|channel|electrode)([ _]?(id|no|number))?", re.IGNORECASE)
_DATES = "time since the first date (s)"
_FEWEST_COUNTED = 10  # lines; in fewer, only its name shows a column to be a counter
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
    Integer WAV samples become fractions of full scale. An Axon text file is read as a table.

    Unless a WAV file gives the rate, a column that rises steadily is taken for the times. It gives
    the rate if its name has a unit, as in ``time (ms)``. Its gaps become missing samples, and
    sweeps in which it starts again are joined. Dropouts to zero become missing samples too.

    Parameters
    ----------
    channel : str, int or None, optional
        The channel to read, by its name, or by its number from 1 if it has no name. None requires
        that there is only one, apart from those of times, stimuli and markers.

    Returns
    -------
    values : ndarray of shape (samples,)
        The channel, with NaN for a missing sample.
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
    if all(map(rises, columns.values())):
        raise InputError(f"{path} holds times but no trace: '{next(iter(columns))}' only rises")
    clocks = _take_clocks(columns, channel, file) if rate is None else {}
    if channel is None and rate is None:
        _leave_out_accessories(columns, notes)
    name = _chosen(columns, channel, str(path), "channel")
    values = columns[name]
    if file.missing is None:
        values = without_dropouts(values, notes)
    note_clipping(values, notes)
    if clocks:
        values, rate, start = _timed(values, clocks, notes)
    if clocks and len(columns) == 1:
        notes.append(f"Took '{name}' as the signal.")
    return Trace(values, name, notes, rate, start)


def read_times(
    path: str | Path, *, column: str | int | None = None, **options: Unpack[TableOptions]
) -> Trace:
    """The times in the file's one column, the one that rises, or the one named; sorted."""
    file = UserFile.read(path, **options)
    (columns, _), notes = _columns(file, None, of_times=True), file.notes
    rising = [name for name, values in columns.items() if rises(values, 2)]
    if column is None and len(rising) == 1 < len(columns):
        column = rising[0]
        notes.append(f"Took '{column}', the only one that rises.")
    name = _chosen(columns, column, str(path), "recorded_column")
    return Trace(np.sort(columns[name][np.isfinite(columns[name])]), name, notes)


def _take_clocks(
    columns: dict[str, Array], channel: str | int | None, file: UserFile
) -> dict[str, Array]:
    """Remove the columns that count time or samples, and return them with the likeliest first."""
    names = [name for name, values in columns.items() if is_clock(name, values)]
    if len(names) == len(columns) or channel is not None:  # a sawtooth may be the signal
        names = [n for n in names if rises(columns[n]) or not _may_be_signal(n, columns, channel)]
    for name in filter(_CHANNEL_LABEL.fullmatch, columns):
        if 1 < (count := np.unique(columns[name]).size) <= columns[name].size // 4 and any(
            not rises(columns[clock]) for clock in names
        ):
            raise InputError(
                f"{file} holds the samples of {count} channels in one column, as '{name}' shows: "
                "save one channel, or give each its own column"
            )
    names.sort(key=lambda name: (not per_second(name), not names_time(name)))
    return {name: columns.pop(name) for name in names}


def _may_be_signal(name: str, columns: dict[str, Array], channel: str | int | None) -> bool:
    return name == list(columns)[-1] if channel is None else _is_called(name, channel)


def _leave_out_accessories(columns: dict[str, Array], notes: list[str]) -> None:
    """Only if that leaves one channel, since otherwise the user chooses among all."""
    if len(columns) < 2:
        return
    roles = {name: accessory_role(name, values) for name, values in columns.items()}
    if sum(role is None for role in roles.values()) == 1:
        for name in filter(roles.get, roles):
            notes.append(f"Left out '{name}': it {roles[name]}; channel= overrides.")
            del columns[name]


def _timed(
    values: Array, clocks: dict[str, Array], notes: list[str]
) -> tuple[Array, float | None, float]:
    """The values at even steps of the first clock, with the rate and the start."""
    name, *others = clocks
    clock, unit, rate, start = read_clock(name, clocks[name]), per_second(name), None, 0.0
    if clock is None:
        notes.append(
            f"Left out '{name}', a clock with uneven steps: check for lost rows. Samples count the "
            "rows, so a rate would give wrong seconds."
        )
    else:
        if unit:
            rate, start = float(f"{unit / clock.step:.12g}"), clock.start / unit
            notes.append(f"Took the times from '{name}': {rate:g} samples a second.")
        elif clock.step == 1 and not names_time(name):
            notes.append(f"Left out '{name}': it numbers the samples.")
        else:
            notes.append(f"Left out '{name}', a clock of unknown unit; rate= gives seconds.")
        notes += clock.notes
        placed = np.full(clock.places.max() + 1, np.nan)
        placed[clock.places] = values
        values = placed
    notes += [f"Left out '{other}': it rises steadily, like a clock." for other in others]
    return values, rate, start


def _columns(
    file: UserFile, array: str | None, *, of_times: bool = False
) -> tuple[dict[str, Array], float | None]:
    content, rate = file.content, None
    if content.startswith(_WAV):
        values, rate = _wav(file)
    elif holds_arrays(content):
        values = choose_array(file, array, (1, 2))
        if values.ndim == 2:
            values = values.T if values.shape[0] < values.shape[1] else values
            file.notes.append(f"Took the axis of {len(values)} entries as time.")
    elif is_text(content) or is_stored_table(content) or content.startswith(ZIP):
        return _table_columns(file, of_times), None
    else:
        refuse_known(file)
        raise InputError(f"{file} is no table, and no WAV, NumPy, MATLAB or HDF5 file")
    values = values.reshape(len(values), -1)
    names = [f"channel {j + 1}" for j in range(values.shape[1])]
    if not content.startswith(_WAV) and (file.missing or values.itemsize > 1):
        values = blank_codes(values, file.notes, file.missing, names=names)
    return {name: row.astype(float) for name, row in zip(names, values.T, strict=True)}, rate


def _table_columns(file: UserFile, of_times: bool) -> dict[str, Array]:
    text = None if is_stored_table(file.content) else decode(file)
    grid = read_grid(file, text and (axon_table(text, file) or text))
    del text
    # A recording's counter shows lost rows, and milliseconds at 1 kHz would pass for a counter.
    keeps_counters = not of_times and len(grid) > _FEWEST_COUNTED
    one_row = len(grid) <= 2 and grid.usual_width > 2
    table = parse_table(
        grid, file, is_data=lambda name: keeps_counters or per_second(name), one_quantity=one_row
    )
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
    units = _units(grid, table.lines[0])
    columns = {units.get(name, name): column.to_numpy() for name, column in frame.items()}
    if isinstance(frame.index, pd.DatetimeIndex) and not of_times:
        seconds = (frame.index - frame.index[0]).total_seconds().to_numpy()
        if is_clock(_DATES, seconds):
            columns = {_DATES: seconds} | columns
    return columns


def _units(grid: Grid, first_line: int) -> dict[Hashable, str]:
    """Names with their unit of time, where a row of units stands below the names."""
    row = int(np.searchsorted(grid.numbers, first_line))
    pairs = zip(*grid.cells[row - 2 : row], strict=True) if row >= 2 else ()
    return {
        name: f"{name} ({unit.strip('[]()')})"
        for name, unit in pairs
        if names_time(name) and not per_second(name) and per_second(unit)
    }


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
    kind, full_scale = samples.dtype.kind, 2.0 ** (8 * samples.itemsize - 1)
    if file.missing or kind == "f":  # the ends of a whole-number scale are clipping, and no codes
        samples = blank_codes(samples, file.notes, file.missing)
    if kind != "f":
        samples = samples / full_scale - (kind == "u")
    if any("prematurely" in str(warning.message) for warning in caught):
        file.notes.append("The file ends earlier than its header says.")
    return samples, rate or None


def _is_called(name: str, wanted: str | int) -> bool:
    return name.lower() in [f"{kind}{wanted}".lower() for kind in ("", "column ", "channel ")]


def _chosen(columns: dict[str, Array], wanted: str | int | None, source: str, option: str) -> str:
    names = list(columns)
    if wanted is None and len(names) == 1:
        return names[0]
    matches = [name for name in names if wanted is not None and _is_called(name, wanted)]
    if matches:
        return str(wanted) if wanted in matches else matches[0]
    options = [re.sub(r"^(column|channel) (?=\d+$)", "", name) for name in names]
    listed = abridged(options, _LISTED)
    problem = f"{len(names)} columns or channels" if wanted is None else f"no '{wanted}'"
    raise InputError(f"{source} has {problem}: choose with {option}=, from {listed}")
