"""Completes NumPy-style docstrings with the parameters that several functions share.

A shared entry stands once, under "Parameters" in the docstring of a module or a package. A
parameter that a function leaves out takes its entry from the nearest of those around it. Since
the entries are docstrings too, rewording one discards no stored trial.
"""

import inspect
import re
import sys
from functools import cache
from typing import Any

from repro._aliases import aliases_of

_HEADING = "Parameters\n----------\n"
_NEXT_SECTION = re.compile(r"^[A-Z][\w ]+\n-{3,}$", re.MULTILINE)


def complete_docstring(member: Any, package: str) -> None:
    """Complete that of a function or a class, if this package defines it."""
    is_ours = getattr(member, "__module__", "").startswith(package)
    if is_ours and callable(member) and member.__doc__:  # -OO strips them
        member.__doc__ = _completed(member)


def _completed(member: Any) -> str:
    before, own, after = _split(written := member.__doc__)
    known = _shared(member.__module__) | own
    for earlier, current in aliases_of(member).items():
        known[earlier] = f"{earlier} : optional\n    An earlier name of ``{current}``."
    if inspect.isclass(member) and not own and "Attributes\n---" in after:
        return written  # a record, whose parameters are its attributes
    names = [name for name in inspect.signature(member).parameters if name in known]
    entries = dict.fromkeys(known[name] for name in [*names, *own])
    section = _HEADING + "\n".join(entries) if entries else ""
    return "\n\n".join(part for part in (before, section, after) if part)


@cache
def _shared(module: str) -> dict[str, str]:
    if not module:
        return {}
    return _shared(module.rpartition(".")[0]) | _split(sys.modules[module].__doc__ or "")[1]


def _split(docstring: str) -> tuple[str, dict[str, str], str]:
    """The text before the parameters, the entry of each by its name, and the later sections."""
    text = inspect.cleandoc(docstring)
    before, found, rest = text.partition(_HEADING)
    body = rest if found else before
    end = match.start() if (match := _NEXT_SECTION.search(body)) else len(body)
    if not found:
        return body[:end].rstrip(), {}, body[end:]
    entries = re.findall(r"^\S.*(?:\n+ .*)*", body[:end], re.MULTILINE)
    named = {
        name.strip("* "): entry
        for entry in entries
        for name in re.split(" :|\n", entry)[0].split(",")
    }
    return before.rstrip(), named, body[end:]
