"""Numba's dispatchers, without the work that loops over numbers and arrays do not need."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, NullCache
from numba.core.registry import CPUDispatcher
from numba.core.runtime import rtsys

from repro import _clocks
from repro._compiling import turn_to_compile

# Reordered sums vectorise. NaN and infinity keep their meaning, which input checks rely on.
_OPTIONS = {
    "nopython": True,
    "fastmath": {"reassoc", "contract"},
    "error_model": "numpy",
    "nogil": True,
    "no_cfunc_wrapper": True,
}


def for_python(function: Callable[..., Any]) -> Any:
    return function if numba.config.DISABLE_JIT else _CachedDispatcher(function)


def for_compiled_callers(function: Callable[..., Any]) -> Any:
    """It needs no cache, since each caller's holds a copy of its code."""
    return numba.jit(function, no_cpython_wrapper=True, **_OPTIONS)


class _CachedDispatcher(CPUDispatcher):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function, targetoptions=dict(_OPTIONS))
        self._turn = ExitStack()
        try:
            self._cache = _SharedCache(function, self._turn)
        except RuntimeError:  # no writable cache folder
            self._cache = NullCache()

    def compile(self, signature: Any) -> Any:
        with _clocks.stopped(), self._turn:
            if isinstance(self._cache, NullCache):
                self._turn.enter_context(turn_to_compile(None))
            return super().compile(signature)


class _SharedCache(FunctionCache):
    """After a miss it takes the turn to compile, which lasts until the dispatcher has saved."""

    def __init__(self, function: Callable[..., Any], turn: ExitStack) -> None:
        super().__init__(function)
        self._turn = turn

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first import all that it can compile, which takes longer than its own import.
        rtsys.initialize(context)
        if (found := self._load(signature, context)) is not None:
            return found
        lock = Path(self.cache_path, f"{self._impl.filename_base}.lock")
        self._turn.enter_context(turn_to_compile(lock))
        return self._load(signature, context)

    def _load(self, signature: Any, context: Any) -> Any:
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)
