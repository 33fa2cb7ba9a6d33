"""The Numba decorator that every compiled loop uses."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordered sums vectorise. NaN and infinity keep their meaning, which input checks rely on.
_OPTIONS = {"fastmath": {"reassoc", "contract"}, "error_model": "numpy", "nogil": True}


def compiled(function: Function) -> Function:
    """Compile on first call, with a disk cache wherever one can be written.

    Numba refreshes a cache only when the function's own file changes, so a compiled function
    may call compiled functions of its own module only. A test enforces this.
    """
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no writable cache folder
        return cast(Function, numba.njit(**_OPTIONS)(function))
