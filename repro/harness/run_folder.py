"""The files of a run: writing them whole, and reading them back."""

import csv
import filecmp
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
from repro.harness import earlier_runs, style
from repro.harness.agreement import Overlay
from repro.harness.claims import Check, Claim
from repro.harness.csv_files import write_csv
from repro.harness.measurements import Measurement
from repro.harness.study import Attachment
from repro.harness.tables import Table, as_markdown

FORMAT_VERSION = 2
_ADDED = "added.json"  # the record of a run that only added files to another's


class FinishedRun(NamedTuple):
    record: dict[str, Any]  # the body of run.json
    rows: pd.DataFrame
    claims: list[Claim]
    checks: list[Check]
    overlay: Overlay | None
    metrics: Mapping[str, float]
    measurements: Sequence[Measurement] = ()


class Written(NamedTuple):
    paths: list[Path]
    notice: str  # where earlier results went, if any did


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
    aside: Path,
) -> Written:
    """Replace the results in a folder that is ``held``.

    All are made in a draft first, so a failure leaves the earlier ones whole. Those move to a new
    folder below ``aside``, unless this run repeats them. Files that no run wrote are left alone,
    or moved too if they are in the way.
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
    results = {"results.csv": _without_arrays(outcome.rows)} if outcome.rows.size else {}
    for file, content in {**results, **extras}.items():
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

    earlier, reason = _earlier(folder, _read_json(draft / "run.json"))
    return _replace(folder, names, earlier, reason, aside)


def add(
    folder: Path, outcome: FinishedRun, extras: Mapping[str, Attachment], aside: Path
) -> Written:
    """Put these files, and the record of their making, beside the results in a ``held`` folder."""
    (draft := _draft_of(folder)).mkdir()
    for file, content in extras.items():
        _attach(draft / file, content)
    record = {
        "format_version": FORMAT_VERSION,
        **outcome.record,
        "checks": [asdict(check) for check in outcome.checks],
        "measurements": [each.as_entry() for each in outcome.measurements],
        "files": (names := [*extras, _ADDED]),
    }
    _write_json(draft / _ADDED, record)
    there = [file for file in extras if (folder / file).exists()]
    repeats = all(filecmp.cmp(draft / file, folder / file, shallow=False) for file in there)
    return _replace(folder, names, set(names), None if repeats else "other data", aside)


def _earlier(folder: Path, record: Mapping[str, Any]) -> tuple[set[str], str | None]:
    """The names of the files that runs wrote here, and why they must be kept, if they must."""
    if not (folder / "run.json").exists():
        return set(), None
    try:
        earlier = _read_json(folder / "run.json")
        names, reason = set(earlier["files"]), earlier_runs.difference(earlier, record)
        if (folder / _ADDED).exists():
            names, reason = names | set(_read_json(folder / _ADDED)["files"]), reason or "additions"
    except (ValueError, KeyError, TypeError):
        return set(), "an unreadable record"
    return names, reason


def _replace(
    folder: Path, names: list[str], earlier: set[str], reason: str | None, aside: Path
) -> Written:
    """Move the draft's files in. Without a reason to keep the earlier ones, they go."""
    with _uninterrupted():
        folder.mkdir(exist_ok=True)
        displaced = [path for path in folder.iterdir() if path.name in {*earlier, *names}]
        kept = [path for path in displaced if reason or path.name not in earlier]
        notice = ""
        if kept:
            place = earlier_runs.move_aside(kept, aside, folder.name)
            what = f"the earlier results, with {reason}," if reason else "what was in the way"
            notice = f"Moved {what} to {place}"
        for path in displaced:
            if path not in kept and path.name not in names:
                path.unlink()
        for file in names:
            (_draft_of(folder) / file).replace(folder / file)
    return Written([folder / file for file in names], notice)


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
    """run.json, with the claims, checks, measurements and agreement. Format 1 has only claims."""
    try:
        record = _read_json(folder / "run.json")
        if record["format_version"] > FORMAT_VERSION:
            raise InputError(f"it has format {record['format_version']}, from a newer repro")
        files = record.get("files", [])
        return record | {
            "claims": _read_json(folder / "claims.json"),
            **{
                name: _read_json(folder / f"{name}.json") if f"{name}.json" in files else []
                for name in ("checks", "measurements")
            },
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
