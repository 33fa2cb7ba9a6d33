"""What a release had and users may still write: settings that are gone, and paths that moved."""

import sys
from collections.abc import Iterable
from functools import cache
from typing import Any

from repro.harness import catalogue


def retired_keys(ids: Iterable[str]) -> list[str]:
    return [f"experiment.{key}" for id in ids for key in _listed().get(id, [])]


def current_overrides(overrides: list[str], retired: list[str]) -> list[str]:
    kept = []
    for word in overrides:
        key = word.partition("=")[0].removeprefix("~")
        if any(f"{key}.".startswith(f"{each}.") for each in retired):
            _warn(key)
        elif word.startswith("experiment.causes."):  # which claims have a cause changes with time
            kept.append(f"++{word}")
        else:
            kept.append(word)
    return kept


def current_settings(config: dict[str, Any], retired: list[str], prefix: str = "") -> Any:
    """For a user's file that inherits a figure, and still sets part of what it no longer has."""
    kept = {}
    for name, value in config.items():
        if (key := f"{prefix}{name}") in retired:
            _warn(key)
        else:
            nested = isinstance(value, dict)
            kept[name] = current_settings(value, retired, f"{key}.") if nested else value
    return kept


def current_path(path: str) -> str:
    """Where a dotted name is now. Its last dot may be a colon."""
    parts = path.replace(":", ".").split(".")
    for length in range(len(parts), 1, -1):
        if new := _moved().get(".".join(parts[:length])):
            return ".".join([new, *parts[length:]])
    return path


def with_current_paths(value: Any, key: str = "") -> Any:
    """So that an old path does not count as a setting that departs from the document's."""
    if isinstance(value, dict):
        return {name: with_current_paths(item, name) for name, item in value.items()}
    return current_path(value) if key in ("study", "solver") and isinstance(value, str) else value


def _warn(key: str) -> None:
    print(f"warning: {key} is no longer used, and is ignored", file=sys.stderr)


@cache
def _listed() -> dict[str, list[str]]:
    return catalogue.read_yaml(catalogue.CONF / "retired.yaml")


@cache
def _moved() -> dict[str, str]:
    return catalogue.read_yaml(catalogue.CONF / "moved.yaml")
