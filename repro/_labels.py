"""The labels of pandas and xarray objects, found by duck typing, and whether two sets agree.

Arguments are paired by position and results are plain arrays, so labels that contradict the
positions are refused: aligning them would leave the order of the result in doubt.
"""

import warnings
from enum import Enum, auto
from typing import Any, NamedTuple

from repro._errors import InputError


class Labels(NamedTuple):
    """The labels along one axis: a pandas index or None, and what a message calls that axis."""

    name: str = ""
    keys: Any = None


class Relation(Enum):
    CONSISTENT = auto()  # nothing speaks against pairing by position
    REORDERED = auto()  # the same labels in another order
    OVERLAPPING = auto()  # some labels are shared, and others are not


def axes_of(values: Any) -> tuple[Any, ...]:
    """The index of each axis, or None for one without. An object without labels gives ()."""
    if hasattr(values, "dims") and hasattr(values, "indexes"):
        return tuple(values.indexes.get(dimension) for dimension in values.dims)
    axes = getattr(values, "axes", None)
    is_indexed = isinstance(axes, list | tuple) and all(
        each is None or hasattr(each, "equals") for each in axes
    )
    return tuple(axes or ()) if is_indexed else ()


def rows(name: str, values: Any) -> Labels:
    return Labels(f"the rows of {name}", next(iter(axes_of(values)), None))


def columns(name: str, values: Any) -> Labels:
    return Labels(f"the columns of {name}", next(iter(axes_of(values)[1:]), None))


def entries(name: str, values: Any) -> Labels:
    """Those of a vector, which may be a table of one column or of one row."""
    axes = axes_of(values)
    is_row = len(axes) == 2 and values.shape[0] == 1
    return Labels(f"the entries of {name}", axes[1 if is_row else 0] if axes else None)


def variables(name: str, values: Any) -> Labels:
    """Those of a square matrix, whose rows and columns are the same variables."""
    down, across = rows(name, values), columns(name, values)
    # Readers respell a few column names, as R does BRK-B, so only another order is refused.
    if relation(down, across) is Relation.REORDERED:
        raise InputError(disagreement(down, across))
    return down if across.keys is None or (_is_count(across) and down.keys is not None) else across


def relation(first: Labels, second: Labels) -> Relation:
    """Unequal lengths are left to the check of shapes."""
    if first.keys is None or second.keys is None or len(first.keys) != len(second.keys):
        return Relation.CONSISTENT
    if first.keys.equals(second.keys) or (ours := _texts(first)) == (theirs := _texts(second)):
        return Relation.CONSISTENT
    if set(ours) == set(theirs):
        return Relation.REORDERED
    if _is_count(first) or _is_count(second) or set(ours).isdisjoint(theirs):
        return Relation.CONSISTENT
    return Relation.OVERLAPPING


def agree(first: Labels, second: Labels) -> None:
    """A lag may be meant, as when today's values predict tomorrow's, so it only warns."""
    if relation(first, second) is Relation.CONSISTENT:
        return
    if not (_is_lag(first, second) or _is_lag(second, first)):
        raise InputError(disagreement(first, second))
    warnings.warn(disagreement(first, second), stacklevel=2)


def _is_lag(early: Labels, late: Labels) -> bool:
    """Whether they are rising labels of which the second starts some places after the first."""
    ours, theirs = _texts(early), _texts(late)
    is_ordered = early.keys.is_monotonic_increasing and not isinstance(early.keys[0], str)
    if not is_ordered or theirs[0] not in ours[1:] or set(ours) == set(theirs):
        return False
    shared = ours[ours.index(theirs[0], 1) :]
    return shared == theirs[: len(shared)]


def agree_throughout(name: str, values: Any, other_name: str, other: Any) -> None:
    """For two arrays of one shape, along every axis."""
    dimensions = [tuple(getattr(each, "dims", ())) for each in (values, other)]
    if dimensions[0] != dimensions[1] and set(dimensions[0]) == set(dimensions[1]):
        raise InputError(
            f"{name} has the dimensions {dimensions[0]}, but {other_name} has {dimensions[1]}: "
            "transpose one of them"
        )
    for ours, theirs in zip(axes_of(values), axes_of(other), strict=False):
        agree(Labels(name, ours), Labels(other_name, theirs))


def disagreement(first: Labels, second: Labels) -> str:
    ours, theirs = _texts(first), _texts(second)
    place = next(place for place in range(len(ours)) if ours[place] != theirs[place])
    fault = "the same labels in another order" if set(ours) == set(theirs) else "different labels"
    return (
        f"{first.name} and {second.name} have {fault}: '{ours[place]}' and '{theirs[place]}' at "
        f"position {place}. Align them with reindex, or pass to_numpy() to pair them by position"
    )


def _texts(labels: Labels) -> list[str]:
    """As text, since a CSV file's header gives "7" where its index gives 7 or 7.0."""
    return [str(key).removesuffix(".0").removesuffix(" 00:00:00") for key in labels.keys]


def _is_count(labels: Labels) -> bool:
    """Whether they are 0, 1, 2 and so on, which is what an object without labels gets."""
    return labels.keys.dtype.kind in "iu" and labels.keys.tolist() == list(range(len(labels.keys)))
