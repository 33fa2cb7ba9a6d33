"""Fitted models as files: an .npz of arrays and one JSON text, with a version and no pickle."""

import io
import json
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
import pandas as pd
from pydantic import BaseModel, ConfigDict, ValidationError

from repro._errors import InputError
from repro.applications.application import Application
from repro.harness.claims import Claim
from repro.harness.measurements import Measurement

FORMAT_VERSION = 1
MODEL_FILE = "model.npz"
_DESCRIPTION = "model.json"
# What zipfile, NumPy and json raise for damaged bytes.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, EOFError, KeyError, NotImplementedError, OSError,
    RuntimeError, TypeError, ValueError,
)  # fmt: skip


class Predictions(NamedTuple):
    frame: pd.DataFrame  # a row for each row of the file, in its order
    checks: Sequence[Claim] = ()
    measurements: Sequence[Measurement] = ()


class SavedModel(BaseModel, ABC):
    """All that predicting needs. A field is a NumPy array of numbers, or what JSON can hold."""

    model_config = ConfigDict(
        arbitrary_types_allowed=True, extra="forbid", frozen=True, ser_json_inf_nan="constants"
    )
    kind: ClassVar[str]  # the application's id

    @abstractmethod
    def apply(self, path: Path, reader: Application) -> Predictions:
        """Predict for a new file. The reader has the options for tables, and takes the notes."""

    def as_bytes(self) -> bytes:
        """The same model always gives the same bytes, since no entry has a date."""
        arrays = {name: value for name, value in self if isinstance(value, np.ndarray)}
        fields = self.model_dump(mode="json", exclude=set(arrays))
        description = {"format_version": FORMAT_VERSION, "kind": self.kind}
        description |= {"arrays": list(arrays), "fields": fields}
        with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
            archive.writestr(zipfile.ZipInfo(_DESCRIPTION), json.dumps(description))
            for name, array in arrays.items():
                with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as entry:
                    np.lib.format.write_array(entry, array, allow_pickle=False)
        return content.getvalue()

    @classmethod
    def load(cls, file: Path) -> Self:
        def damaged(reason: object) -> InputError:
            return InputError(f"{file} is damaged, or is no model ({reason}); fit it again")

        with file.open("rb") as opened:
            try:
                version, kind, fields = _entries(opened)
            except _DAMAGE as error:
                raise damaged(str(error).strip("'\"") or type(error).__name__) from None
        if version != FORMAT_VERSION:
            raise InputError(f"{file} has format {version}, from a newer repro")
        if kind != cls.kind:
            raise InputError(f"{file} is a model of {kind}: apply it with experiment={kind}")
        try:
            return cls.model_validate(fields)
        except ValidationError as error:
            problem = error.errors()[0]
            raise damaged(" ".join([*map(str, problem["loc"]), problem["msg"].lower()])) from None


def _entries(file: io.BufferedReader) -> tuple[Any, Any, dict[str, Any]]:
    """The version, the kind and the fields. Reading an entry whole tests its checksum."""
    with zipfile.ZipFile(file) as archive:
        description = json.loads(archive.read(_DESCRIPTION))
        if description["format_version"] != FORMAT_VERSION:
            return description["format_version"], None, {}
        arrays = {
            name: np.lib.format.read_array(io.BytesIO(archive.read(f"{name}.npy")))
            for name in description["arrays"]
        }
        return FORMAT_VERSION, description["kind"], description["fields"] | arrays
