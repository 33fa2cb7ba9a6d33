"""The report: an HTML page that needs no other file, and a scorecard in Markdown."""

import os
import sys
from pathlib import Path

from repro._errors import InputError
from repro.harness.report.gather import gather
from repro.harness.report.page import page
from repro.harness.report.scorecard import scorecard

__all__ = ["write_report"]


def write_report(out: Path) -> list[Path]:
    """Write report.html and scorecard.md from the runs in a folder.

    Parameters
    ----------
    out : Path
        The folder that holds the run folders. A damaged run is named in a warning, and left out.

    Returns
    -------
    list of Path
        The two files, which are in ``out``.
    """
    results = gather(out)
    for problem in results.damaged.values():
        print(f"warning: {problem}", file=sys.stderr)
    if not results.runs:
        raise InputError(f"no results in {out}: run an experiment first, or give out=")
    texts = {"report.html": page(results), "scorecard.md": scorecard(results)}
    return [_write_whole(out / name, text) for name, text in texts.items()]


def _write_whole(path: Path, text: str) -> Path:
    draft = path.with_name(f".{os.getpid()}-{path.name}")
    try:
        draft.write_text(text, encoding="utf-8")
        return draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
