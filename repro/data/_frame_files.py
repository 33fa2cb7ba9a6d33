"""Which files of a folder or an archive are the frames of one clip, and in what order."""

from __future__ import annotations

import re
from fnmatch import fnmatch
from itertools import pairwise
from pathlib import PurePath
from statistics import median_low
from typing import Any

from repro._errors import InputError, abridged_with_count
from repro.data._files import UserFile

_PICTURES = {".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff", ".gif", ".webp", ".pgm", ".ppm"}
_FEWEST_FRAMES, _LISTED = 3, 5
_ADVICE = "choose the frames with pattern=GLOB, such as '{}', or all with '*'"


def frames_in_order(names: list[str], pattern: str | None, file: UserFile) -> list[str]:
    visible = [name for name in names if not PurePath(name).name.startswith(".")]
    pictures = [name for name in visible if PurePath(name).suffix.lower() in _PICTURES]
    if others := len(visible) - len(pictures):
        file.notes.append(f"Passed over {others} entries of the folder that are not pictures.")
    pictures.sort(key=_parts)
    if pattern is None:
        pictures = _one_sequence(pictures, file)
    else:
        pictures = [
            n for n in pictures if fnmatch(n, pattern) or fnmatch(PurePath(n).name, pattern)
        ]
        if not pictures:
            raise InputError(f"{file} has no picture that matches pattern={pattern}")
    if len({_form(name) for name in pictures}) == 1:
        _note_gaps(pictures, file.notes)
    return pictures


def _one_sequence(pictures: list[str], file: UserFile) -> list[str]:
    """Names that differ only in their numbers form a sequence. If few do, all are frames."""
    groups = dict[Any, list[str]]()
    for name in pictures:
        groups.setdefault(_form(name), []).append(name)
    sequences = [group for group in groups.values() if len(group) >= _FEWEST_FRAMES]
    if 2 * sum(map(len, sequences)) <= len(pictures):
        return pictures
    if len(sequences) > 1:
        listed = abridged_with_count([f"{group[0]} to {group[-1]}" for group in sequences], _LISTED)
        advice = _ADVICE.format(re.sub(r"\d+(?=\D*$)", "*", sequences[0][0]))
        raise InputError(f"{file} holds {len(sequences)} sequences, {listed}: {advice}")
    (frames,) = sequences
    _refuse_mixed(frames, file)
    if strays := [name for group in groups.values() if group is not frames for name in group]:
        listed = abridged_with_count(strays, _LISTED)
        file.notes.append(
            f"Passed over {listed}, unlike the frames in name; pattern=GLOB overrides."
        )
    return frames


def _refuse_mixed(frames: list[str], file: UserFile) -> None:
    """Two files with one number, or a further number for the camera or the channel."""
    for first, second in pairwise(frames):
        if _stem_parts(first) == _stem_parts(second):
            advice = _ADVICE.format(f"*{PurePath(first).suffix}")
            raise InputError(f"{file} has {first} and {second} for the same frame: {advice}")
    fields = list(zip(*map(_stem_parts, frames), strict=True))
    varying = [i for i, field in enumerate(fields) if len(set(field)) > 1]
    # In 20240131T0930 and 09h30m15, the letters only part the digits of a time.
    words = {i: fields[i - 1][0] for i in varying if fields[i - 1][0][-1:].isalpha()}
    labelled = [i for i, word in words.items() if i == 1 or word not in ("t", "h", "m")]
    if labelled and all(len(set(fields[i])) <= len(frames) / 2 for i in varying):
        example = re.split(r"(\d+)", frames[0])
        example[max(varying, key=lambda i: len(set(fields[i])))] = "*"
        raise InputError(
            f"{file} has names that count in {len(varying)} places, from {frames[0]} to "
            f"{frames[-1]}: {_ADVICE.format(''.join(example))}"
        )


def _note_gaps(frames: list[str], notes: list[str]) -> None:
    fields = [field for field in zip(*map(_stem_parts, frames), strict=True) if len(set(field)) > 1]
    if len(fields) != 1:
        return
    steps = [later - earlier for earlier, later in pairwise(fields[0])]
    usual = median_low(steps)
    if gaps := [i for i, step in enumerate(steps) if step > 1.5 * usual]:
        places = abridged_with_count(
            [f"from {frames[i]} to {frames[i + 1]}" for i in gaps], _LISTED
        )
        notes.append(f"Frames seem to be missing, since the numbers jump {places}.")


def _parts(name: str) -> list[Any]:
    """Text and numbers in turn, so that frame2 sorts before frame10."""
    parts = re.split(r"(\d+)", name.lower())
    return [int(part) if i % 2 else part for i, part in enumerate(parts)]


def _stem_parts(name: str) -> list[Any]:
    return _parts(name.rpartition(".")[0])


def _form(name: str) -> tuple[Any, ...]:
    return PurePath(name).parent, *_stem_parts(name)[::2]
