"""``experiment=<id> --help``: its settings, each with its value and the comment in its YAML."""

import re
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml

from repro.harness import catalogue, own_files
from repro.harness.config import Run, flatten
from repro.harness.study import Study

_MOST_LISTED = 25  # settings of one group
_WIDTH, _INDENT = 100, " " * 6
Comments = dict[str, tuple[str, str]]  # by dotted key: a heading, and the key's own comment


def text(run: Run) -> str:
    settings = run.config["experiment"]
    given = next(word for word in reversed(run.overrides) if word.startswith("experiment="))
    comments = _comments(given.partition("=")[2])
    is_application = settings.get("source") == "Application"
    data = " [data=FILE]" if is_application else ""
    solver = " [solver=MODULE.FUNCTION]" if "methods" in settings else ""
    lines = [
        f"{run.id}: {settings.get('title')} ({settings.get('source', 'Own experiment')})",
        f"usage: python -m repro {given}{data}{solver} [experiment.<setting>=VALUE ...]",
        "",
        f"Settings, with their values at profile={run.config['profile']['name']}:",
    ]
    for name, value in settings.items():
        if name not in ("study", *Study.model_fields):
            for key, shown in _entries(name, value):
                heading, own = comments.get(key, ("", ""))
                lines += ["", *textwrap.wrap(heading, _WIDTH)] if heading else []
                comment = textwrap.wrap(own, _WIDTH - len(_INDENT))
                lines += [f"  experiment.{key}{shown}", *(_INDENT + line for line in comment)]
    return "\n".join([*lines, "", "--cfg prints every value, and --help alone the other keys."])


def _entries(name: str, value: Any) -> Iterator[tuple[str, str]]:
    """Each key, and what follows it. A large group is given by the names of its parts."""
    leaves = dict(flatten({name: value}))
    if isinstance(value, Mapping) and value:
        yield name, ": " + textwrap.shorten(", ".join(map(str, value)), _WIDTH, placeholder=" …")
    if len(leaves) <= _MOST_LISTED:
        yield from ((key, f"={_as_typed(leaf)}") for key, leaf in leaves.items())


def _as_typed(value: Any) -> str:
    typed = yaml.safe_dump([value], default_flow_style=True, allow_unicode=True, width=10**6)
    return textwrap.shorten(typed.strip()[1:-1], _WIDTH, placeholder=" …")


def _comments(experiment: str) -> Comments:
    """Those of the experiment's own file come before those that it inherits."""
    files, names = [], [experiment]
    if own_files.is_file(experiment):
        files = [Path(experiment).expanduser().resolve()]
        names = [name for name in own_files.register(files[0])[1] if name in catalogue.ids()]
    files += [file for name in names for file in catalogue.files_of(name)]
    found: Comments = {}
    for file in reversed(files):
        content = file.read_bytes()
        lines = content.decode(yaml.SafeLoader(content).encoding or "utf-8").splitlines()
        found |= _commented(yaml.compose(content, yaml.SafeLoader), lines)
    return found


def _commented(node: Any, lines: list[str], prefix: str = "") -> Comments:
    """A key's comment ends its line, or else stands just above it. With both, that is a heading."""
    found = {}
    if isinstance(node, yaml.MappingNode) and not node.flow_style:
        for key, value in node.value:
            first = place = key.start_mark.line
            while first and lines[first - 1].lstrip().startswith("#"):
                first -= 1
            block = lines[first:place] if first else []  # one at the top is about the whole file
            above = " ".join(line.strip().lstrip("# ") for line in block)
            beside = "".join(re.findall(r"\s\s# (.*)", lines[place]))
            if above or beside:
                found[f"{prefix}{key.value}"] = (above, beside) if beside else ("", above)
            found |= _commented(value, lines, f"{prefix}{key.value}.")
    return found
