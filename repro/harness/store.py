"""The trial store: the rows of finished trials in SQLite, by key. Nothing in it is a pickle."""

import io
import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from repro._errors import InputError
from repro.harness.trials import Row

FORMAT_VERSION = 1
_SCHEMA = """CREATE TABLE IF NOT EXISTS trials (
    key TEXT PRIMARY KEY, rows TEXT NOT NULL, arrays BLOB, seconds REAL NOT NULL
)"""


class TrialStore:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def __contains__(self, key: str) -> bool:
        query = "SELECT 1 FROM trials WHERE key = ?"
        return self._connection.execute(query, (key,)).fetchone() is not None

    def get(self, key: str) -> tuple[list[Row], float]:
        """A trial's rows, and the seconds that it took."""
        query = "SELECT rows, arrays, seconds FROM trials WHERE key = ?"
        text, blob, seconds = self._connection.execute(query, (key,)).fetchone()
        arrays = np.load(io.BytesIO(blob), allow_pickle=False) if blob else {}
        rows: list[Row] = [
            {
                name: arrays[value["array"]] if isinstance(value, dict) else value
                for name, value in row.items()
            }
            for row in json.loads(text)
        ]
        return rows, seconds

    def put(self, key: str, rows: list[Row], seconds: float) -> None:
        arrays: dict[str, Any] = {}

        def encode(value: Any) -> Any:
            if isinstance(value, np.generic):
                return value.item()
            arrays[str(len(arrays))] = value
            return {"array": str(len(arrays) - 1)}

        text, blob = json.dumps(rows, default=encode), io.BytesIO()
        if arrays:
            np.savez_compressed(blob, allow_pickle=False, **arrays)
        query = "INSERT OR REPLACE INTO trials VALUES (?, ?, ?, ?)"
        self._connection.execute(query, (key, text, blob.getvalue() or None, seconds))


@contextmanager
def open_store(path: Path) -> Iterator[TrialStore]:
    """Open or create a store. Each trial is committed as it arrives, so a kill loses none."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with closing(sqlite3.connect(path, timeout=120, isolation_level=None)) as connection:
            connection.execute("BEGIN IMMEDIATE")
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if version > FORMAT_VERSION:
                raise InputError(f"{path} has format {version}, from a newer repro: upgrade")
            connection.execute(_SCHEMA)
            connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
            connection.execute("COMMIT")
            connection.execute("PRAGMA synchronous = NORMAL")
            yield TrialStore(connection)
    except sqlite3.Error as error:
        raise InputError(f"cannot use the trial store {path}: {error}") from None
