"""Solvers by name, and how a study calls them."""

import inspect
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationInfo, model_validator

from repro import _backend
from repro._aliases import aliases_of, by_current_names
from repro._errors import InputError, unknown
from repro.harness import user_functions
from repro.harness.retired import current_path


class Method(BaseModel):
    """A solver named in YAML: ``{solver: package.function, <option>: <value>, ...}``.

    A study offers its instance by name, as in ``method(A=A, y=y, k=k)``, and the function receives
    what its signature asks for. Any further key is an option that the function always receives.

    Attributes
    ----------
    solver : str
        The function's dotted name.
    inputs : dict of str to str, optional
        Feeds a parameter from an offer of another name, as in ``{k: model}``.
    device : {"cpu", "gpu"}, optional
        Where the solver runs. Under ``device=gpu``, those that can run there do.
    **extra_data : optional
        The solver's options.
    """

    model_config = ConfigDict(extra="allow", frozen=True)

    solver: str
    inputs: dict[str, str] = {}
    device: Literal["cpu", "gpu"] = "cpu"

    @model_validator(mode="before")
    @classmethod
    def _follow_the_run(cls, settings: Any, info: ValidationInfo) -> Any:
        """Under ``device=gpu``, a solver that can run there does."""
        wanted = (info.context or {}).get("device") == "gpu" and isinstance(settings, Mapping)
        if wanted and _is_portable(str(settings.get("solver"))):
            return {"device": "gpu", **settings}
        return settings

    @model_validator(mode="after")
    def _check_options(self) -> "Method":
        if self.device == "gpu" and not _is_portable(self.solver):
            raise InputError(f"{self.solver} runs on the CPU only")
        parameters = self._parameters
        if not any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
            for name in self.options.keys() - parameters.keys():
                raise unknown(f"option of {self.solver}", name, parameters)
        return self

    @property
    def options(self) -> dict[str, Any]:
        """The keywords that the YAML gives to the function."""
        return self.model_extra or {}

    @property
    def function(self) -> Callable[..., Any]:
        """The function that ``solver`` names."""
        return resolve(self.solver)

    @property
    def _parameters(self) -> Mapping[str, inspect.Parameter]:
        return inspect.signature(self.function).parameters

    @property
    def is_users(self) -> bool:
        """Whether it is a user's function. Its failure is a result, where ours would be a bug."""
        return user_functions.is_users(self.solver)

    @property
    def is_guest(self) -> bool:
        """The earlier name of ``is_users``."""
        return self.is_users

    def takes(self, offer: str) -> bool:
        """Whether the function receives this offer."""
        return offer in self._sources().values()

    def with_defaults(self, options: Mapping[str, Any]) -> "Method":
        """With these options where it has none. A user's function gets only those that it takes."""
        wanted = {
            key: each for key, each in options.items() if self.takes(key) or not self.is_users
        }
        return Method(**wanted | self.model_dump())

    def __call__(self, **offered: Any) -> Any:
        """The solution: a ``Result``'s x, or the array that a plain function returns."""
        solution = self.run(**offered)
        return getattr(solution, "x", solution)

    def run(self, **offered: Any) -> Any:
        """A ``Result``, or its like. Only a few of our own baselines return a bare array."""
        if self.is_users:
            return user_functions.run_guarded(self._bound, offered)
        return self._bound(offered)()

    def attempt(self, **offered: Any) -> Any:
        """As ``run``, but None if a user's function fails: for trials that can score a failure."""
        try:
            return self.run(**offered)
        except user_functions.Failure:
            return None

    def _bound(self, offered: Mapping[str, Any]) -> Callable[[], Any]:
        arguments = {
            name: offered[source] for name, source in self._sources().items() if source in offered
        } | self.options
        aliases, chosen = aliases_of(self.function), {*self.options, *self.inputs}
        for earlier, current in aliases.items():
            # What the YAML names beats an offer. Of two offers, the release took the earlier.
            if {earlier, current} <= arguments.keys() and not {earlier, current} <= chosen:
                del arguments[earlier if current in chosen else current]
        arguments = by_current_names(arguments, aliases)
        try:
            inspect.signature(self.function).bind(**arguments)
        except TypeError as error:
            message = f"{self.solver}: {error}; this experiment offers {', '.join(offered)}"
            raise user_functions.MismatchError(message) from None
        if self.device == "gpu":
            return partial(_on_gpu, self.function, arguments)
        return partial(self.function, **arguments)

    def _sources(self) -> dict[str, str]:
        free = (name for name in self._parameters if name not in self.options)
        return {name: self.inputs.get(name, name) for name in free}


def _is_portable(solver: str) -> bool:
    return getattr(resolve(solver), "portable", False)


def _on_gpu(solver: Callable[..., Any], arguments: dict[str, Any]) -> Any:
    """Send the data there, which A follows, and bring each x back: a study sees NumPy only."""
    data = arguments.keys() & {"y", "S"}
    moved = {name: _backend.to_device(arguments[name], _backend.gpu()) for name in data}
    if monitor := arguments.get("monitor"):
        moved["monitor"] = lambda x: monitor(_backend.to_host(x))
    result = solver(**arguments | moved)
    return replace(result, x=_backend.to_host(result.x))


def resolve(name: str) -> Any:
    """The function or class of this dotted name."""
    try:
        found = pkgutil.resolve_name(current_path(name))
    except (ImportError, AttributeError, ValueError) as error:
        raise InputError(f"cannot import '{name}': {error}") from None
    except Exception as error:  # a user's module runs any code as it loads
        raise InputError(f"cannot import '{name}': {user_functions.describe(error)}") from None
    if not callable(found):
        raise InputError(f"'{name}' is not a function")
    return found
