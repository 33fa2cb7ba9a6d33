"""Trials: the unit of work, of seeding and of storage."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from uuid import uuid4

import numpy as np

from repro.harness import user_functions
from repro.harness.dependence import Dependence
from repro.harness.fingerprint import digest
from repro.harness.methods import Method
from repro.harness.reach import Code, code_digest

__all__ = ["Method", "Row", "Trial", "heats", "method_groups"]

Row = Mapping[str, Any]  # numbers, text, None, or arrays (which stay out of results.csv)

# Columns: how a user's function failed on the way to this row, and whether that ended the trial.
FAILURE, ABANDONED = "failure", "abandoned"


@dataclass(frozen=True, eq=False)
class Trial:
    """The call ``function(rng, **problem, **arguments)``: the unit of seeding and of storage.

    Attributes
    ----------
    function : callable
        A pure function at the top level of a module, which returns or yields rows. A row maps
        names to numbers, text, None or arrays; arrays stay out of results.csv.
    problem : mapping, optional
        The keywords that define the instance. They alone seed ``rng``, with the run's seed.
    arguments : mapping, optional
        Further keywords, such as the method. Trials that differ only here see the same instance.
    labels : mapping, optional
        Columns to put before each row, among them ``method``. They are not part of the store's
        key, so figures that label a trial differently still share it.
    length : float, optional
        About how many rows a long trial yields, from which a dry run extrapolates.
    """

    function: Callable[..., Iterable[Row]]
    problem: Mapping[str, Any] = field(default_factory=dict)
    arguments: Mapping[str, Any] = field(default_factory=dict)
    labels: Row = field(default_factory=dict)
    length: float = 1

    @property
    def methods(self) -> list[Method]:
        """Every ``Method`` among the arguments."""
        return list(_methods_in(self.arguments))

    @cached_property
    def _dependence(self) -> tuple[str, Code]:
        depends = Dependence()
        call = [depends.on_function(function) for function in (_rows, self.function)]
        call += [depends.on(sorted(part.items())) for part in (self.problem, self.arguments)]
        # What cannot be read may have changed, so such a trial is never found again.
        return digest(call) if depends.is_complete else uuid4().hex, depends.code

    @property
    def code(self) -> Code:
        """The definitions from which the code of this trial is reached."""
        return self._dependence[1]

    @property
    def modules(self) -> tuple[str, ...]:
        """The modules of its function and of its solvers."""
        functions = self.function, *(method.function for method in self.methods)
        return tuple(getattr(function, "__module__", None) or "" for function in functions)

    def key(self, seed: int) -> str:
        """A digest of all that the rows depend on."""
        return digest([self._dependence[0], seed, code_digest(self.code)])

    def run(self, seed: int) -> list[Row]:
        """The rows that are stored. A trial that a user's function ended has only one."""
        rows = list(self.rows(seed))
        return rows[-1:] if rows and ABANDONED in rows[-1] else rows

    def rows(self, seed: int) -> Iterator[Row]:
        """The rows as they come. If a user's function ends the trial, the last one says how."""
        return _rows(self, seed)


def _rows(trial: "Trial", seed: int) -> Iterator[Row]:
    """Apart from the class, as every key covers this code."""
    entropy = int(digest([trial.problem, seed]), 16)
    rng = np.random.default_rng(entropy)

    def computed() -> Iterator[Row]:
        with user_functions.plain_interrupts():
            yield from trial.function(rng, **trial.problem, **trial.arguments)

    if not any(method.is_users for method in trial.methods):
        yield from computed()
        return
    with user_functions.recording_calls(np.random.default_rng([entropy, 1])) as calls:
        try:
            for row in computed():
                yield {**row, FAILURE: calls.failure} if calls.failure else row
        except (user_functions.MismatchError, MemoryError):
            raise
        except user_functions.Failure as failure:
            yield {FAILURE: str(failure), ABANDONED: True}
        except Exception as error:
            account = f"returned what cannot be scored: {user_functions.describe(error)}"
            yield {FAILURE: account, ABANDONED: True}


def is_repeatable(rows: list[Row]) -> bool:
    """Whether a trial may be stored. An exception can come from outside the code, so it is not."""
    return not any(
        ABANDONED in row or row.get(FAILURE, "").startswith(user_functions.RAISED) for row in rows
    )


def method_groups(methods: Mapping[str, Method]) -> Iterator[tuple[dict[str, Method], Row]]:
    """Split the methods of a study that times several within one trial.

    Ours run together, and each of a user's runs alone. So editing a user's function reruns no
    other, and its failure ends no other's trial. ``heats`` is an earlier name of this function.

    Parameters
    ----------
    methods : mapping of str to Method
        The study's methods, by name.

    Yields
    ------
    group : dict of str to Method
        The methods of one trial.
    labels : dict
        Labels for that trial: ``method`` for a user's function, and none for ours.
    """
    if ours := {name: method for name, method in methods.items() if not method.is_users}:
        yield ours, {}
    for name, method in methods.items():
        if method.is_users:
            yield {name: method}, {"method": name}


heats = method_groups  # its earlier name


def _methods_in(value: Any) -> Iterator[Method]:
    if isinstance(value, Method):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _methods_in(item)
