"""The files of a run: writing them whole, and reading them back."""

import csv
import json
import math
import shutil
import signal
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np
import pandas as pd
from filelock import FileLock
from matplotlib.figure import Figure

from repro._errors import InputError
from repro.harness import style
from repro.harness.agreement import Overlay
from repro.harness.claims import Check, Claim
from repro.harness.csv_files import write_csv
from repro.harness.measurements import Measurement
from repro.harness.study import Attachment
from repro.harness.tables import Table, as_markdown

FORMAT_VERSION = 2


class FinishedRun(NamedTuple):
    record: dict[str, Any]  # the body of run.json
    rows: pd.DataFrame
    claims: list[Claim]
    checks: list[Check]
    overlay: Overlay | None
    metrics: Mapping[str, float]
    measurements: Sequence[Measurement] = ()


@contextmanager
def held(folder: Path) -> Iterator[None]:
    """Keep other runs from writing this folder, and clear away the draft of one that was killed."""
    (locks := folder.parent / ".locks").mkdir(parents=True, exist_ok=True)
    with FileLock(locks / folder.name):
        shutil.rmtree(_draft_of(folder), ignore_errors=True)
        try:
            yield
        finally:
            shutil.rmtree(_draft_of(folder), ignore_errors=True)


def write(
    folder: Path,
    outcome: FinishedRun,
    present: Callable[[], Figure | Table],
    extras: Mapping[str, Attachment],
) -> list[str]:
    """Replace the results in a folder that is ``held``, and return the names of the files.

    All are made aside first, so a failure leaves the earlier ones whole. Files that no run wrote
    are left alone.
    """
    (draft := _draft_of(folder)).mkdir()
    record = {"format_version": FORMAT_VERSION, **outcome.record}
    with matplotlib.rc_context(style.RC):
        presented = present()
        if isinstance(presented, Table):
            _write_table(draft, presented, record)
            record["table"] = asdict(presented)
        else:
            _write_figure(draft, presented, record, outcome.overlay)
    for file, content in {"results.csv": _without_arrays(outcome.rows), **extras}.items():
        _attach(draft / file, content)
    _write_json(draft / "claims.json", [claim.as_claim() for claim in outcome.claims])
    _write_json(draft / "checks.json", [asdict(check) for check in outcome.checks])
    if outcome.measurements:
        _write_json(draft / "measurements.json", [each.as_entry() for each in outcome.measurements])
    if outcome.overlay:
        write_csv(pd.DataFrame(map(asdict, outcome.overlay.scores)), draft / "agreement.csv")
    metrics = {k: float(v) if math.isfinite(v) else None for k, v in outcome.metrics.items()}
    _write_json(draft / "metrics.json", metrics)
    record["files"] = names = [*sorted(path.name for path in draft.iterdir()), "run.json"]
    _write_json(draft / "run.json", record)

    with _uninterrupted():
        folder.mkdir(exist_ok=True)
        outdated = _listed_files(folder) - set(names)
        for path in folder.iterdir():
            if path.name in outdated:
                path.unlink()
        for file in names:
            (draft / file).replace(folder / file)
    return names


def _draft_of(folder: Path) -> Path:
    return folder.with_name(f".writing-{folder.name}")


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C waits until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    usual = signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if caught:
        raise KeyboardInterrupt


def read(folder: Path) -> dict[str, Any]:
    """run.json, with ``claims``, ``checks`` and ``agreement``. Format 1 has only the first."""
    try:
        record = _read_json(folder / "run.json")
        if record["format_version"] > FORMAT_VERSION:
            raise InputError(f"it has format {record['format_version']}, from a newer repro")
        files = record.get("files", [])
        return record | {
            "claims": _read_json(folder / "claims.json"),
            "checks": _read_json(folder / "checks.json") if "checks.json" in files else [],
            "agreement": _read_rows(folder / "agreement.csv") if "agreement.csv" in files else [],
        }
    except (OSError, ValueError, KeyError, TypeError, csv.Error) as error:
        raise InputError(f"cannot read the run in {folder}: {error}") from None


def _read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def _read_rows(path: Path) -> list[dict[str, str]]:
    """Without the empty cells."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [{key: cell for key, cell in row.items() if cell} for row in csv.DictReader(file)]


def _listed_files(folder: Path) -> set[str]:
    try:
        return set(read(folder)["files"])
    except InputError:
        return set()


def _attach(path: Path, content: Attachment) -> None:
    if isinstance(content, bytes):
        path.write_bytes(content)
    elif isinstance(content, np.ndarray):
        np.save(path, content, allow_pickle=False)
    else:
        write_csv(content, path)


def _write_figure(
    folder: Path, figure: Figure, record: Mapping[str, Any], overlay: Overlay | None
) -> None:
    key = overlay.draw(figure) if overlay else ""
    style.caption(figure, f"{record['source']}: {record['title']}", record["notices"], key)
    figure.savefig(folder / "figure.png")
    figure.set_layout_engine(None)  # the layout is found, and finding it is half the work
    with _outlines_only():
        figure.savefig(folder / "figure.pdf", metadata={"CreationDate": None})


@contextmanager
def _outlines_only() -> Iterator[None]:
    """Embed fonts without their rules of layout, which are slow to cut down.

    A PDF places each glyph itself, and so never reads them. Matplotlib has no setting for this.
    """
    from fontTools import subset

    usual = subset.Options
    dropped = [*usual().drop_tables, "GDEF", "GPOS", "GSUB", "MATH", "kern"]
    subset.Options = partial(usual, drop_tables=dropped)
    try:
        yield
    finally:
        subset.Options = usual


def _write_table(folder: Path, table: Table, record: Mapping[str, Any]) -> None:
    title = f"{record['source']}: {record['title']}"
    footer = " ".join([table.legend, *record["notices"]])
    page = f"# {as_markdown(title)}\n\n{table.markdown()}\n{as_markdown(footer)}\n"
    (folder / "table.md").write_text(page, "utf-8")
    (folder / "table.tex").write_text(table.latex(f"{title}. {footer}"), "utf-8")


def _without_arrays(rows: pd.DataFrame) -> pd.DataFrame:
    def holds_arrays(column: Any) -> bool:
        return column.dtype == object and any(isinstance(cell, np.ndarray) for cell in column)

    return rows[[name for name in rows if not holds_arrays(rows[name])]]


def _write_json(path: Path, value: Any) -> None:
    path.write_text(json.dumps(value, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
