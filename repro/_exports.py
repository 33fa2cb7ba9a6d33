"""A package's public names, each imported when it is first asked for.

The package lists them as ordinary imports under ``if TYPE_CHECKING:``. That one list serves this
module, type checkers, import-linter and the trial store's keys.
"""

import ast
import sys
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from repro._docstrings import complete_docstring


def export_lazily(name: str) -> None:
    """Give a package the ``__getattr__`` and ``__dir__`` of PEP 562."""
    package = sys.modules[name]

    def attribute(wanted: str) -> Any:
        if wanted in package.__all__:
            member = getattr(import_module(_origins(package)[wanted]), wanted)
            complete_docstring(member, name)
            setattr(package, wanted, member)
            return member
        if wanted.isidentifier() and find_spec(f"{name}.{wanted}"):
            return import_module(f"{name}.{wanted}")
        message = f"module '{name}' has no attribute '{wanted}'"
        raise AttributeError(message, name=wanted, obj=package)

    def names() -> list[str]:
        return sorted({*vars(package), *package.__all__})

    vars(package).update(__getattr__=attribute, __dir__=names)


@cache
def _origins(package: ModuleType) -> dict[str, str]:
    """The module from which each name comes."""
    source = package.__loader__.get_source(package.__name__)  # type: ignore[union-attr]
    return {
        alias.name: node.module
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.ImportFrom) and node.module
        for alias in node.names
    }
