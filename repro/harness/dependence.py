"""All that a call depends on: the state of its values, and the code of their classes."""

import hashlib
import inspect
import sys
from collections.abc import Mapping
from functools import cache, reduce
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel

from repro._values import is_sparse
from repro.harness import reach
from repro.harness.definitions import Name
from repro.harness.methods import Method
from repro.harness.retired import current_path


class Dependence:
    """Turns values into what ``digest`` takes, and gathers the code that they bring."""

    def __init__(self) -> None:
        self._names: set[Name] = set()
        self._packages: set[str] = set()
        self.is_complete = True  # false if some state or source cannot be read

    @property
    def code(self) -> reach.Code:
        return reach.Code(frozenset(self._names), frozenset(self._packages))

    def on_function(self, function: Any) -> Any:
        """With the object that it is bound to, or the variables that it closes over."""
        self._follow(getattr(function, "__module__", None))
        try:
            return self.on(function)
        except (TypeError, ValueError, RecursionError):
            self.is_complete = False
            return None

    def on(self, value: Any) -> Any:
        kind = type(value)
        if kind is str and reach.names_our_code(value):
            self._names.add(reach.dotted(value))
        if value is None or kind in (bool, int, float, str):
            return value
        if kind in (list, tuple):
            return [self.on(item) for item in value]
        if isinstance(value, Mapping):
            return {"items": [self.on(item) for item in value.items()]}
        if isinstance(value, np.generic):
            return self.on(value.item())
        if (isinstance(value, np.ndarray) and not value.dtype.hasobject) or is_sparse(value):
            return value
        if isinstance(value, BaseModel):
            return self._on_settings(value)
        return self._on_object(value)

    def _on_settings(self, settings: BaseModel) -> Any:
        """By field, since a class may leave some out of its dump, and so out of the seed."""
        kind = type(settings)
        names = [name for name in kind.model_fields if name not in getattr(kind, "_prose", ())]
        fields = {name: getattr(settings, name) for name in names}
        extras = sorted((settings.model_extra or {}).items())
        if isinstance(settings, Method):
            # Where a solver is named and where it is defined can differ, and either can change.
            self._names.add(named := reach.dotted(current_path(settings.solver)))
            self._follow(named[0])
            self._follow(getattr(settings.function, "__module__", None))
            if _is_named(settings.function):
                self._on_name(settings.function)
        return [self._on_name(kind), self.on([fields, extras, settings.__pydantic_private__])]

    def _on_object(self, value: Any) -> Any:
        if isinstance(value, bytes):
            return hashlib.sha256(value).hexdigest()
        if isinstance(value, set | frozenset):
            return self.on(sorted(value, key=repr))
        if isinstance(value, Path):
            return [str(value), value.is_file() and _content(value, value.stat().st_mtime_ns)]
        if inspect.ismodule(value):
            self._names.add(reach.dotted(value.__name__))
            return value.__name__
        if inspect.ismethod(value):
            return self.on([value.__func__, value.__self__])
        if isinstance(value, type) or _is_named(value):
            return self._on_name(value)
        if inspect.isfunction(value):
            return self._on_closure(value)
        # What pickle would keep of any other object is the whole of its state.
        try:
            build, arguments, *state = value.__reduce_ex__(4)
        except (TypeError, ValueError):
            name = type(value).__name__
            raise TypeError(f"a trial cannot depend on a {name}: it has no stable digest") from None
        items = [None if each is None else list(each) for each in state[1:3]]
        return self.on([build, arguments, state[:1], items])

    def _on_closure(self, function: Any) -> Any:
        """Lambdas share a name, so their instructions tell them apart."""
        code = function.__code__
        source = self._on_source(function.__globals__.get("__name__", ""), code.co_qualname)
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        state = [function.__defaults__, function.__kwdefaults__, cells]
        if code.co_name == "<lambda>":
            constants = [each for each in code.co_consts if not inspect.iscode(each)]
            state += [code.co_code, code.co_names, repr(constants)]
        return [source, self.on(state)]

    def _on_name(self, definition: Any) -> str:
        return self._on_source(definition.__module__, definition.__qualname__)

    def _on_source(self, module: str, name: str) -> str:
        outermost = name.partition(".")[0]
        self._names.add(
            reach.dotted(f"{module}.{outermost}" if outermost.isidentifier() else module)
        )
        if not reach.has_source(module):
            self.is_complete = False
        return f"{module}:{name}"

    def _follow(self, module: str | None) -> None:
        if module and (root := reach.dotted(module)[0]) not in sys.stdlib_module_names:
            self._packages.add(root)


def _is_named(value: Any) -> bool:
    """Whether importing its own name gives it."""
    module = sys.modules.get(getattr(value, "__module__", None) or "")
    parts = getattr(value, "__qualname__", "").split(".")
    return reduce(lambda owner, part: getattr(owner, part, None), parts, module) is value


@cache
def _content(file: Path, modified: int) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
