"""What the applications share: one file from the user, or packaged data in its stead."""

import re
from collections.abc import Callable
from typing import Annotated, Any, ClassVar, Literal

import pandas as pd
from pydantic import BeforeValidator, ConfigDict, Field, PositiveInt

from repro._errors import InputError, unknown
from repro.data import DataUse, Loaded
from repro.harness.study import Study


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Sizes = Annotated[list[PositiveInt], BeforeValidator(_as_list), Field(min_length=1)]
Names = Annotated[list[str], BeforeValidator(_as_list), Field(min_length=1)]


class Application(Study):
    model_config = ConfigDict(coerce_numbers_to_str=True)  # a column may be named 7203
    reads_user_data: ClassVar[bool] = True

    columns: Names | None = None
    decimal: Literal[".", ","] | None = None

    def load(
        self, read: Callable[..., Loaded], example: Callable[[], tuple[pd.DataFrame, DataUse]]
    ) -> pd.DataFrame:
        """The user's table or the example, with its origin and assumptions put on record."""
        if (path := self.context.data_file) is None:
            frame, use = example()
            for name in set(self.columns or ()) - set(frame):
                raise unknown("column", name, frame)
            frame = frame[self.columns or list(frame)]
        else:
            try:
                loaded = read(path, columns=self.columns, decimal=self.decimal)
            except InputError as error:
                raise InputError(_as_settings(str(error))) from None
            frame, use = loaded.frame, DataUse.of(path, "user", path.name)
            self.context.notes += map(_as_settings, loaded.notes)
        self.context.data_used.append(use)
        return frame


def _as_settings(message: str) -> str:
    """A reader names its own arguments, which the command line spells with a prefix."""
    return re.sub(r"(?<= )(values|columns|decimal)=", r"experiment.\1=", message)
