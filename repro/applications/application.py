"""What the applications share: reading the user's file, and recording what was assumed."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, TypeVar

import pandas as pd
from pydantic import BeforeValidator, ConfigDict, Field, PositiveInt

from repro._errors import InputError, unknown
from repro.data import DataUse, Loaded
from repro.data._dates import DateOrder
from repro.data._files import TableOptions
from repro.harness.study import Study


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Sizes = Annotated[list[PositiveInt], BeforeValidator(_as_list), Field(min_length=1)]
Names = Annotated[list[str], BeforeValidator(_as_list), Field(min_length=1)]
Codes = Annotated[list[float], BeforeValidator(_as_list)]
T = TypeVar("T")


class Application(Study):
    model_config = ConfigDict(coerce_numbers_to_str=True)  # a column may be named 7203
    reads_user_data: ClassVar[bool] = True

    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    header: bool | None = None
    missing: Codes | None = None
    sheet: str | None = None

    def read_data(self, reader: Callable[..., T], path: Path, **options: Any) -> T:
        """Read the file of ``data=``. It may always be a table, so it gets the table options."""
        table = self.model_dump(include=set(TableOptions.__annotations__))
        return self.read(reader, path, **table | options)

    def read(self, reader: Callable[..., T], path: Path, **options: Any) -> T:
        """Read a user's file, and record its origin."""
        try:
            content = reader(path, **options)
        except InputError as error:
            raise InputError(self._as_settings(str(error))) from None
        self.context.data_used.append(DataUse.of(path, "user", path.name))
        return content

    def add_notes(self, notes: Iterable[str]) -> None:
        """Add a reader's assumptions to the run's notes."""
        self.context.notes += map(self._as_settings, notes)

    def _as_settings(self, message: str) -> str:
        """A reader names its own arguments, which the command line spells with a prefix."""
        return re.sub(rf"(?<= )({'|'.join(type(self).model_fields)})=", r"experiment.\1=", message)


class TableApplication(Application):
    columns: Names | None = None
    date_order: DateOrder | None = None

    def load(
        self, read: Callable[..., Loaded], example: Callable[[], tuple[pd.DataFrame, DataUse]]
    ) -> pd.DataFrame:
        """The user's table or the example, whose origin and assumptions are recorded."""
        if path := self.context.data_file:
            loaded = self.read_data(read, path, columns=self.columns, date_order=self.date_order)
            self.add_notes(loaded.notes)
            return loaded.frame
        frame, use = example()
        for name in set(self.columns or ()) - set(frame):
            raise unknown("column", name, frame)
        self.context.data_used.append(use)
        return frame[self.columns or list(frame)]
