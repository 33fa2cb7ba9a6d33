"""The decorator that every compiled loop uses."""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, TypeVar, cast

from repro import _clocks

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first call, with a disk cache wherever one can be written.

    Numba refreshes a cache only when the function's own file changes, so a compiled function
    may call compiled functions of its own module only. A test enforces this.
    """
    return cast(Function, CompiledFunction(function))


class CompiledFunction:
    """Stands for Numba's dispatcher, so that Numba is imported only when a loop has to run."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.py_func = function
        update_wrapper(self, function)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.dispatcher(*arguments, **named)

    def __reduce__(self) -> str:
        return self.py_func.__qualname__

    @cached_property
    def dispatcher(self) -> Any:
        """What calls from Python go to."""
        with _clocks.stopped():
            from repro._dispatchers import for_python

            return for_python(self.py_func)

    @property
    def _numba_type_(self) -> Any:
        """What Numba asks for when it meets this function in another that it is compiling."""
        return self._callee._numba_type_

    @cached_property
    def _callee(self) -> Any:
        from repro._dispatchers import for_compiled_callers

        return vars(self).get("dispatcher") or for_compiled_callers(self.py_func)
