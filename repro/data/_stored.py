"""An array as a file stores it, with what the file declares about its values."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from repro._checks import Array, Mask
from repro.data._files import UserFile
from repro.data._missing import blank_codes

COMPLEX = "complex"
_CODE_NAMES = {"fillvalue", "missingvalue", "nodata", "nodatavalue", "dataignorevalue"}


@dataclass(frozen=True, eq=False)
class StoredArray:
    values: Array
    problem: str = ""  # why it is no real array. Unless it is COMPLEX, only its shape is known
    axes: tuple[str, ...] = ()  # the name of each axis, if the file gives any
    codes: tuple[float, ...] = ()  # for "missing"
    valid: tuple[float, float] | None = None  # the range of the stored values that are measured
    hidden: Mask | None = None  # by a mask
    scale: Any = 1.0  # a number, or an array that gives each band its own
    offset: Any = 0.0

    @classmethod
    def unusable(cls, shape: Iterable[int], problem: str) -> StoredArray:
        return cls(np.broadcast_to(False, [side for side in shape if side != 1]), problem)

    @classmethod
    def described(
        cls, values: Array, attributes: Mapping[str, Any], axes: Iterable[str] = ()
    ) -> StoredArray:
        """With the attributes of the CF conventions, which NetCDF and many HDF5 files follow."""
        if values.dtype.kind == "i" and attributes.get("_Unsigned") in ("true", b"true"):
            unsigned = values.dtype.str.replace("i", "u")
            attributes = {
                name: np.asarray(each).astype(unsigned) if _is_like(each, values) else each
                for name, each in attributes.items()
            }
            values = values.view(unsigned)

        def number(name: str, default: float) -> float:
            return [*numbers(attributes.get(name)), default][0]

        scale, offset = number("scale_factor", 1) or 1, number("add_offset", 0)
        ends = [attributes.get(name) for name in ("valid_range", "valid_min", "valid_max")]
        valid = numbers(ends[0]) or [number("valid_min", -np.inf), number("valid_max", np.inf)]
        if values.dtype.kind != "f" and any(np.asarray(end).dtype.kind == "f" for end in ends):
            valid = sorted((end - offset) / scale for end in valid)  # it was in the final units
        return cls(
            values.squeeze(),
            axes=tuple(name for name, side in zip(axes, values.shape, strict=False) if side != 1),
            codes=codes_among(attributes),
            valid=(valid[0], valid[-1]) if np.isfinite(valid).any() else None,
            scale=scale,
            offset=offset,
        )

    @property
    def is_packed(self) -> bool:
        return bool(np.any(self.scale != 1) or np.any(self.offset != 0))

    @property
    def declares(self) -> bool:
        return bool(self.codes or self.valid or self.is_packed or self.hidden is not None)

    def measured(self, file: UserFile) -> Array:
        """The values in their declared units, with NaN for all that are missing."""
        values, notes = self.values, file.notes
        if self.hidden is not None and file.missing != ():
            values = _blanked(values, self.hidden, "the file's mask hides them", notes)
        if file.missing or self.codes or self.values.itemsize > 1:  # 8 bits have no usual code
            values = blank_codes(
                values, notes, file.missing, declared=[*self.codes, *file.declared]
            )
        if self.valid and file.missing is None:
            low, high = self.valid
            reason = f"they lie outside the declared range of {low:g} to {high:g}"
            values = _blanked(values, (values < low) | (values > high), reason, notes)
        if not self.is_packed:
            return values
        if np.ndim(self.scale) or np.ndim(self.offset):
            notes.append("Applied the scale and the offset that the file declares for each band.")
        else:
            notes.append(
                f"Multiplied the values by {self.scale:g} and added {self.offset:g}, as the file "
                "declares."
            )
        return values * np.float64(self.scale) + self.offset


def numbers(attribute: Any) -> list[float]:
    """Those of an attribute, which may be written as text; none if it is something else."""
    try:
        return [] if attribute is None else np.ravel(attribute).astype(float).tolist()
    except (TypeError, ValueError):
        return []


def codes_among(attributes: Mapping[str, Any]) -> tuple[float, ...]:
    named = (name for name in attributes if name.lower().replace("_", "") in _CODE_NAMES)
    return tuple(code for name in named for code in numbers(attributes[name]))


def spelt(shape: tuple[int, ...]) -> str:
    return " × ".join(map(str, shape)) or "1"


def _is_like(attribute: Any, values: Array) -> bool:
    stored = np.asarray(attribute).dtype
    return stored.kind == values.dtype.kind and stored.itemsize == values.itemsize


def _blanked(values: Array, gaps: Mask, reason: str, notes: list[str]) -> Array:
    if not (count := np.count_nonzero(np.broadcast_to(gaps, values.shape))):
        return values
    notes.append(f"Took {count} values as missing, as {reason}; missing=[] keeps them.")
    return np.where(gaps, np.nan, values)
