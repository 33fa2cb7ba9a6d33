"""Writes the pages of docs/reference/ from the docstrings: ``make reference``."""

import importlib
import inspect
import pkgutil
import re
from collections import defaultdict
from collections.abc import Iterator
from enum import Enum
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

from numpydoc.docscrape import NumpyDocString

from repro import harness

FOLDER = Path(__file__).with_suffix("")
PACKAGES = ("solvers", "projections", "operators", "baselines", "estimators", "problems", "data")

INDEX = """\
# Reference

These pages hold the docstring of every public name, as `help()` shows it. `make reference` writes
them, so a correction belongs in the docstring. [Choose a solver](../start/choose_a_solver.md) leads
here from a problem, and [the sources](../reproduction/sources.md) names the five documents in full.
The methods follow the corrected readings of their [misprints](../reproduction/misprints.md).
"""

Members = list[tuple[str, Any]]  # each with the module from which users import it


def members_by_package() -> dict[str, Members]:
    """A solver stands on the page of its folder."""
    inner = [f"harness.{module.name}" for module in pkgutil.iter_modules(harness.__path__)]
    found: dict[str, Members] = defaultdict(list)
    for name in *PACKAGES, *inner:
        module = importlib.import_module(f"repro.{name}")
        for member in public(module):
            folder = member.__module__.rpartition(".")[0]
            package = folder if name == "solvers" else f"repro.{name.partition('.')[0]}"
            found[package].append((module.__name__, member))
    order = [*PACKAGES, "harness"]
    return dict(sorted(found.items(), key=lambda item: (order.index(item[0].split(".")[1]), item)))


def public(module: ModuleType) -> list[Any]:
    """Functions before classes, and without constants or second names."""
    members = {name: getattr(module, name) for name in getattr(module, "__all__", [])}
    named = [each for name, each in members.items() if getattr(each, "__name__", None) == name]
    return sorted(named, key=lambda each: (inspect.isclass(each), each.__name__))


def parsed(member: Any) -> NumpyDocString:
    return NumpyDocString(inspect.cleandoc(member.__doc__ or ""))


def markdown(lines: list[str]) -> str:
    """Indented paragraphs are formulas, which Markdown already shows as they are."""

    def convert(found: re.Match[str]) -> str:
        return f"`{found[1]}`" if found[1] else f"\\{found[0]}"

    paragraphs = "\n".join(lines).strip("\n").replace("::\n", ":\n").split("\n\n")
    special = re.compile(r"``(.+?)``|[*<]|(?<![^\W_])_|_(?![^\W_])|^[+>]", re.DOTALL | re.MULTILINE)
    return "\n\n".join(
        text if text.startswith("    ") else special.sub(convert, text) for text in paragraphs
    )


def one_line(lines: list[str]) -> str:
    return markdown([" ".join(" ".join(lines).split())])


def call(member: Any, name: str) -> str:
    """The signature without its annotations. An interface or an enumeration is not called."""
    if inspect.isclass(member) and (inspect.isabstract(member) or issubclass(member, Enum)):
        return name
    if isinstance(member, property | cached_property):
        return name
    bare = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(member).parameters.values()
        if each.name != "self"
    ]
    return re.sub(r"<function (\w+) at 0x\w+>", r"\1", f"{name}{inspect.Signature(bare)}")


def listed(title: str, entries: list[Any]) -> Iterator[str]:
    def item(entry: Any) -> str:
        name, kind = (entry.name, entry.type) if entry.name else (entry.type, "")
        return f"- `{name}`" + (f" ({one_line([kind])})" if kind else "") + ": "

    if entries:
        yield f"**{title}**"
        yield "\n".join(item(entry) + one_line(entry.desc) for entry in entries)


def methods(kind: type) -> Iterator[str]:
    """Those that the class itself documents, or that it takes from a private base."""
    exported = dir(importlib.import_module(".".join(kind.__module__.split(".")[:2])))
    private = [base for base in kind.__mro__[1:] if base.__name__ not in exported]
    owners = [base for base in (kind, *private) if base.__module__.startswith("repro")]
    found = {name: each for base in reversed(owners) for name, each in vars(base).items()}
    for name, each in found.items():
        is_method = inspect.isroutine(each) or isinstance(each, property | cached_property)
        if is_method and each.__doc__ and not name.startswith(("_", "set_", "model_")):
            doc = parsed(each)
            text = one_line(doc["Summary"] + doc["Extended Summary"])
            yield f"- `{call(getattr(kind, name), name)}`: {text}"


def entry(module: str, member: Any) -> Iterator[str]:
    doc = parsed(member)
    yield f"## {member.__name__}"
    yield f"`{call(member, f'{module}.{member.__name__}')}`"
    yield markdown([*doc["Summary"], "", *doc["Extended Summary"]])
    for section in "Parameters", "Attributes", "Returns", "Yields", "Raises":
        yield from listed(section, doc[section])
    if inspect.isclass(member) and (items := list(methods(member))):
        yield from ("**Methods**", "\n".join(items))
    if doc["See Also"]:
        yield "**See also**"
        yield "\n".join(
            f"- {', '.join(f'`{name}`' for name, _ in names)}: {one_line(text)}".rstrip(": ")
            for names, text in doc["See Also"]
        )
    for section in "Notes", "References":
        if doc[section]:
            yield from (f"**{section}**", markdown(doc[section]))
    if doc["Examples"]:
        yield "\n".join(["```python", *doc["Examples"], "```"])


def pages() -> dict[str, str]:
    """By file name."""
    texts, index = {}, [INDEX]
    for package, members in members_by_package().items():
        doc = parsed(importlib.import_module(package))
        file = re.sub(r"^repro\.(solvers\.)?", "", package).replace(".", "_") + ".md"
        title, names = one_line(doc["Summary"]).rstrip("."), [m.__name__ for _, m in members]
        links = ", ".join(f"[`{name}`](#{name.lower()})" for name in names)
        parts = [f"# {title}", markdown(doc["Extended Summary"]), links]
        if package == "repro.solvers":
            parts += listed("Parameters", doc["Parameters"])
        parts += [part for member in members for part in entry(*member)]
        texts[file] = "\n\n".join(filter(None, parts)) + "\n"
        index.append(f"- **[{title}]({file})**: {links.replace('(#', f'({file}#')}")
    return texts | {"index.md": "\n".join(index) + "\n"}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for outdated in FOLDER.glob("*.md"):
        outdated.unlink()
    for name, text in pages().items():
        (FOLDER / name).write_text(text, encoding="utf-8")
