"""Earlier names of parameters, which callers may still use."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeVar, cast

from repro._errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])


def with_aliases(**aliases: str) -> Callable[[Function], Function]:
    """Accept each earlier name for a current one, as in ``with_aliases(rho="penalty")``."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def accepting(*arguments: Any, **keywords: Any) -> Any:
            return function(*arguments, **by_current_names(keywords, aliases))

        signature = inspect.signature(function)
        earlier = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None)
            for name in aliases
        ]
        shown = signature.replace(parameters=[*signature.parameters.values(), *earlier])
        vars(accepting).update(aliases=aliases, __signature__=shown)
        return cast(Function, accepting)

    return decorate


def aliases_of(function: object) -> Mapping[str, str]:
    """The current name of each earlier one."""
    return getattr(function, "aliases", {})


def by_current_names(keywords: Mapping[str, Any], aliases: Mapping[str, str]) -> dict[str, Any]:
    renamed = dict(keywords)
    for earlier, current in aliases.items():
        if (value := renamed.pop(earlier, None)) is not None:
            if current in renamed:
                raise InputError(f"{earlier} is another name for {current}: give only one")
            renamed[current] = value
    return renamed
