"""The sizes past which a user's file is refused, as in docs/applications/file_formats.md."""

from repro._errors import InputError

MOST_BYTES = 2**30  # of a file that is read whole, as stored and as unpacked
MOST_LINES = 2**25
MOST_CELLS = 2**27  # of a table, and the entries of a LIBSVM file
MOST_COLUMNS = 2**20
MOST_SHEET_CELLS = 2**25
MOST_STORED_VALUES = 2**28  # in a file of arrays, or a WAV file
MOST_SCENE_VALUES = 2**26  # of a picture, cube or clip; a recovery holds tens of such arrays


def enforce(limit: int, count: float, things: str, holder: object, advice: str = "") -> None:
    if count > limit:
        problem = f"{holder} has {count:,.0f} {things}, over the limit of {limit:,}"
        raise InputError(f"{problem}: {advice}" if advice else problem)
