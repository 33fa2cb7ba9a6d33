"""Which column of a table holds the labels, and which of their classes is the positive one."""

from __future__ import annotations

import re
import unicodedata
from typing import Any

import numpy as np
import pandas as pd

from repro._checks import Mask
from repro._errors import InputError, abridged, unknown
from repro.data._files import UserFile
from repro.data._ids import words
from repro.data._missing import blank_codes
from repro.data._numbers import is_missing, parse_number
from repro.data._table import find_column

_LABEL_NAMES = ("label", "labels", "class", "target", "y", "outcome", "response", "diagnosis")
_LABEL_WORDS = re.compile(
    r"(.+ )?(label|target|outcome|survived|churn(ed)?|default(ed)?|fraud|spam)( .+)?|y true"
)
_TRAITS = re.compile(r"(.+ )?(sex|gender|male|female|split|train|test|fold)( .+)?")
_TRUTHS = dict.fromkeys(("yes", "y", "true", "t"), 1.0)
_TRUTHS |= dict.fromkeys(("no", "n", "false", "f"), 0.0)
_POSITIVE = re.compile(r"yes|y|true|t|positive|pos|\+|spam|malignant")
_NEGATIVE = re.compile(r"(no|not|non)([ _-].*)?|none|negative|neg|-|normal|control|healthy|benign")
_UNLABELLED = {"unknown", "unlabeled", "unlabelled", "missing", "tbd", "not available", "-"}
_MOST_CLASSES = 1000
_LISTED = 6


def plain_text(text: str) -> str:
    """Without the differences of case, of a final stop and of Unicode form."""
    return unicodedata.normalize("NFKC", text).casefold().rstrip(".")


def label_column(cells: pd.DataFrame, wanted: str | int | None, named: bool, file: UserFile) -> str:
    """By a usual name, and else by having two values, preferably at either end of the table."""
    names = list(cells)
    if wanted is not None:
        return find_column(str(wanted), names)
    keys = {name: _keys(cells[name], file, []) for name in names}
    binary = [name for name in names if keys[name].nunique() == 2]
    usual = [name for name in names if name.lower() in _LABEL_NAMES]
    unnamed = [name for name in binary if not _TRAITS.fullmatch(words(name))] or binary
    ends = [name for name in dict.fromkeys((names[-1], names[0])) if name in unnamed]
    best, *rivals = (
        sorted(set(usual) & set(binary), key=lambda name: _LABEL_NAMES.index(name.lower()))
        or [name for name in usual if keys[name].nunique() <= len(cells) / 2]
        or [name for name in binary[::-1] if _LABEL_WORDS.fullmatch(words(name))]
        or (ends if named else ends[:1])
        or unnamed
        or usual
        or [None]
    )
    if best is None:
        raise InputError(
            f"{file} has no column of exactly two values: ranking needs two classes, and "
            "label=NAME says which column holds them"
        )
    if rivals := [name for name in rivals if not is_copy(keys[name], keys[best])]:
        raise InputError(
            f"{file}: the label may be {_listed([best, *rivals], ' or ')}; label=NAME settles it"
        )
    others = [] if best in usual else [name for name in binary if name != best]
    doubt = f", and not {_listed(others, ' or ')}, of two values too" if others else ""
    file.notes.append(f"Took '{best}' as the label{doubt}; label=NAME overrides.")
    return best


def is_copy(values: pd.Series, of: pd.Series) -> bool:
    """Whether each tells the other, wherever the second has a value."""
    pairs = pd.DataFrame({0: values.to_numpy(), 1: of.to_numpy()})[of.notna().to_numpy()]
    return len(pairs.drop_duplicates()) == pairs[0].nunique() == pairs[1].nunique()


def classes(labels: pd.Series, positive: object, source: str, file: UserFile) -> tuple[Mask, Mask]:
    """Which examples are positive, and which have a label."""
    keys, notes = _keys(labels, file, file.notes), file.notes
    counts, written = keys.value_counts(), dict(zip(keys[::-1], labels[::-1], strict=True))

    def listed(counts: pd.Series) -> str:
        first = ", ".join(f"'{written[key]}' ({n})" for key, n in counts.iloc[:_LISTED].items())
        return first + (", ..." if len(counts) > _LISTED else "")

    if len(counts) < 2:
        found = f"one class only, {listed(counts)}" if len(counts) else "no labels"
        raise InputError(f"{source} has {found}")
    if positive is not None:
        key = _key(str(positive))
        fitting = [k for k in counts.index if k == key] or [
            k for k in counts.index if len(counts) == 2 and _as_truth(k) == _as_truth(key)
        ]
        if not fitting:
            raise unknown("class", str(positive), [written[key] for key in counts.index])
        top = fitting[0]
        if len(counts) > 2:
            notes.append(f"Set '{written[top]}' against {listed(counts.drop(top))}.")
    elif len(counts) > 2:
        raise InputError(
            f"{source} has {len(counts)} classes, and ranking needs two: {listed(counts)}. "
            "To set one against the rest, give positive=CLASS. If a number means no label, give "
            "missing=NUMBER"
        )
    else:
        top = _likely_positive(counts)
        notes.append(f"Took '{written[top]}' as the positive class; positive=CLASS overrides.")
    if blank := int(keys.isna().sum()):
        notes.append(f"{blank} rows have no label: they are scored, and not learnt from.")
    return (keys == top).to_numpy(bool), keys.notna().to_numpy()


def known_classes(
    labels: pd.Series, positives: list[str], negatives: list[str], notes: list[str]
) -> tuple[Mask, Mask]:
    """Which of a new file's labels are a fit's positive ones, and which it had at all."""
    sides = {_as_truth(_key(text)): text in positives for text in (*negatives, *positives)}
    found = {text: sides.get(_as_truth(_key(text))) for text in labels.unique()}
    if others := [text for text, side in found.items() if side is None and not is_missing(text)]:
        notes.append(f"The fit had no class {_listed(others, ' or ')}: such rows are only scored.")
    side = labels.astype(object).map(found)
    return side.eq(True).to_numpy(bool), side.notna().to_numpy()


def _likely_positive(counts: pd.Series) -> Any:
    if all(isinstance(key, float) for key in counts.index):
        return max(counts.index)
    rarer_first = sorted(counts.index, key=lambda key: (counts[key], str(key)))
    said = [key for key in counts.index if _POSITIVE.fullmatch(str(key))]
    return [*said, *(k for k in rarer_first if not _NEGATIVE.fullmatch(str(k))), *rarer_first][0]


def _key(text: str) -> float | str:
    """What makes two labels the same: 1, +1 and 1.0 are, and so are Yes and yes."""
    number = parse_number(text, ".")
    number = parse_number(text, ",") if number is None else number
    return plain_text(text) if number is None else number


def _as_truth(key: Any) -> Any:
    return _TRUTHS.get(key, key)


def _keys(labels: pd.Series, file: UserFile, notes: list[str]) -> pd.Series:
    """The class of each label, or None. A word or a code means none only beside two classes."""
    if len(texts := labels.unique()) > _MOST_CLASSES:  # no label, so not worth parsing
        return labels
    keys = {text: _key(text) for text in texts if not is_missing(text) or text == "-"}
    if len(set(keys.values())) == 1:
        keys |= {text: "none" for text in texts if text.lower() == "none"}
    numbers = np.array([key for key in keys.values() if isinstance(key, float)])
    codes = numbers[np.isnan(blank_codes(numbers, [], file.missing, declared=file.declared))]
    for blanks in (_UNLABELLED, set(codes.tolist())):
        kept = {text: key for text, key in keys.items() if key not in blanks}
        if len(kept) < len(keys) and len(set(kept.values())) >= 2:
            notes.append(f"Took {_listed([t for t in keys if t not in kept], ', ')} for no label.")
            keys = kept
    if len(set(keys.values())) > 2 and set(map(_as_truth, keys.values())) == {0, 1}:
        keys = {text: _as_truth(key) for text, key in keys.items()}  # TRUE beside 1, or Y and Yes
    return labels.astype(object).map({text: keys.get(text) for text in texts})


def _listed(names: list[str], between: str) -> str:
    return abridged([f"'{name}'" for name in names], _LISTED, between)
