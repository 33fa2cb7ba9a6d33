"""Downloads: the only code that uses the network."""

from collections.abc import Sequence
from http.client import HTTPException
from pathlib import Path
from urllib.request import urlopen

from repro._errors import InputError, unknown
from repro.data._registry import DATASETS
from repro.data._text import unpack

_TIMEOUT = 60


def fetch(names: Sequence[str], folder: Path, *, mirror: str = "") -> None:
    """Download these data sets, or all, into ``folder``. Files already there are kept.

    ``mirror`` is a URL that serves ``<data set>/<publisher's file name>`` in the publishers' stead.
    """
    for name in set(names) - DATASETS.keys():
        raise unknown("data set", name, DATASETS)
    failures = []
    for name in names or DATASETS:
        print(f"{name}: {DATASETS[name].credit}")
        for file, url in DATASETS[name].urls.items():
            target = folder / name / file
            if target.exists():
                print(f"  have {target}")
                continue
            source = f"{mirror.rstrip('/')}/{name}/{url.rpartition('/')[2]}" if mirror else url
            try:
                _download(source, target)
            except (OSError, HTTPException, ValueError) as error:
                failures.append(f"{source} ({error})")
                break  # the set's other files come from the same server
            print(f"  got  {target}")
    if failures:
        raise InputError(f"could not fetch {'; '.join(failures)}")


def _download(url: str, target: Path) -> None:
    with urlopen(url, timeout=_TIMEOUT) as response:
        content = unpack(response.read(), target.name)
    start = content[:200].lstrip().lower()
    if not start or start.startswith((b"<!doctype", b"<html")):
        raise InputError("the server sent a web page or nothing, not the data")
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f"{target.name}.part")
    partial.write_bytes(content)
    partial.replace(target)
