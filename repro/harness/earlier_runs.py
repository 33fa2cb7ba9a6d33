"""Moving aside the results that a new run would replace, unless it only repeats them."""

import shutil
from collections.abc import Iterable, Mapping
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

from repro.harness.config import flatten
from repro.harness.retired import with_current_paths

FOLDER = "earlier"  # below `out`


def difference(earlier: Mapping[str, Any], later: Mapping[str, Any]) -> str | None:
    """What sets one run.json apart from the next, as in "other data". None for a repeat."""
    try:
        before = _conditions(earlier)
    except (KeyError, TypeError, AttributeError):
        return "an unknown set-up"
    return next((name for name, value in _conditions(later).items() if value != before[name]), None)


def _conditions(record: Mapping[str, Any]) -> dict[str, Any]:
    """All that a user chooses and a result depends on, by the words for a change in it."""
    config, code = record["config"], record["code"]
    settings = dict(flatten(with_current_paths(config["experiment"])))
    solvers = {key: value for key, value in settings.items() if key.endswith(".solver")}
    return {
        "another profile": record["profile"],
        "other data": {use["sha256"] for use in record["data"]},
        "another solver": (solvers, code.get("own_digest")),
        "another seed": config["seed"],
        "other settings": (settings, config["device"]),
        "another version of repro": (
            record["format_version"],
            code["version"],
            code["solvers_digest"],
        ),
    }


def move_aside(files: Iterable[Path], parent: Path, name: str) -> Path:
    """Into a new folder, which is named after the time at which they were written."""
    files = list(files)
    written = datetime.fromtimestamp(max(file.lstat().st_mtime for file in files))
    folder = _new_folder(parent, f"{name}_{written:%Y-%m-%d_%H-%M-%S}")
    for file in files:
        shutil.move(file, folder / file.name)  # the folder may be a link to another disk
    return folder


def _new_folder(parent: Path, name: str) -> Path:
    numbers = count(2)
    folder = parent / name
    while True:
        try:
            folder.mkdir(parents=True)
        except FileExistsError:
            folder = parent / f"{name}_{next(numbers)}"
        else:
            return folder
