"""From command-line overrides to the settings of each run, through Hydra."""

import copy
import itertools
import os
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, cast

import yaml
from hydra import compose, initialize_config_dir
from hydra.core.config_store import ConfigStore
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob, Quote, QuotedString
from hydra.errors import HydraException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from repro import _checks as check
from repro._errors import InputError, unknown
from repro.harness import catalogue, own_files
from repro.harness.retired import (
    current_overrides,
    current_settings,
    retired_keys,
    with_current_paths,
)
from repro.harness.user_functions import is_users

PROFILES = ("smoke", "quick", "reference", "paper")
_GROUPS = ("experiment", "profile", "engine")
_OPEN = ("experiment.", "engine.job.")  # where keys may be added
# Hydra's own groups serve only its command line, and are more than half the work of composing.
_HYDRAS = "env help hydra_help hydra_logging job_logging launcher output sweeper"
_PATHS = ("data", "data_dir", "out")


class Difference(NamedTuple):
    """A setting that is not the document's."""

    value: Any
    by_user: bool  # or else by the profile
    follows_profile: bool  # as sizes and trial counts do


@dataclass(frozen=True)
class Run:
    """One run: its resolved config, and how that departs from the document's set-up."""

    id: str
    config: dict[str, Any]
    overrides: list[str]
    differences: dict[str, Difference]  # by dotted key
    at_paper: dict[str, Any] | None  # the settings of the document's set-up, if there is a document
    added: list[str]  # users' methods that run beside the experiment's, and enter no claim
    variant: str = ""  # what tells it from the other runs of this id in a multirun

    @property
    def out(self) -> Path:
        return Path(self.config["out"]).expanduser()

    @property
    def store(self) -> Path:
        return self.out / "trials.sqlite"

    @property
    def folder(self) -> Path:
        return (
            self.out / "multirun" / self.variant / self.id if self.variant else self.out / self.id
        )

    @property
    def jobs(self) -> int:
        if self.config["jobs"] is not None:
            return self.config["jobs"]
        available = getattr(os, "sched_getaffinity", None)
        return len(available(0)) if available else os.cpu_count() or 1

    def as_yaml(self) -> str:
        return yaml.safe_dump(self.config, allow_unicode=True, sort_keys=False)


def compose_runs(overrides: list[str], *, multirun: bool = False) -> list[Run]:
    """One run for each combination of swept values."""
    choices = [_choices(override, multirun) for override in overrides]
    runs = []
    with initialize_config_dir(str(catalogue.CONF), version_base="1.3"):
        for combination in itertools.product(*choices):
            swept = [
                re.sub(r"[^\w.,=+-]", "_", choice)
                for choice, options in zip(combination, choices, strict=True)
                if len(options) > 1 and _key(choice) != "experiment"
            ]
            runs.append(_compose_run(list(combination), ",".join(swept)))
    return runs


def flatten(config: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each leaf under its dotted key."""
    for key, value in config.items():
        if isinstance(value, Mapping) and value:
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _key(override: str) -> str:
    return override.partition("=")[0]


def _choices(override: str, multirun: bool) -> list[str]:
    """The overrides that one argument stands for: several, if it is a sweep."""
    key, _, value = override.partition("=")
    if key == "experiment" and own_files.is_file(value):
        return [f"{key}={name}" for name in (value.split(",") if multirun else [value])]
    is_path = key in _PATHS or (key == "solver" and ".py:" in value and value[0] != "[")
    if is_path and value != "null" and not value.startswith(("'", '"')):
        # Hydra's grammar rejects many file names unless they are quoted.
        paths = value.split(",") if multirun and not Path(value).exists() else [value]
        return [f"{key}={_quoted(path)}" for path in paths]
    try:
        parsed = OverridesParser.create().parse_overrides([override])[0]
    except HydraException:
        if key.startswith("experiment.") and value[:1] not in "[{'\"" and " " not in key:
            return [f"{key}={_quoted(value)}"]  # the name of a file or a column
        raise InputError(f"cannot parse '{override}'; see Hydra's override grammar") from None
    if not parsed.is_sweep_override():
        return [override]
    if not multirun:
        raise InputError(f"'{override}' is a sweep: add --multirun, or write a list as [1,2]")
    if parsed.is_interval_sweep():
        raise InputError(f"'{override}' has no steps: use range(start,stop,step)")
    if isinstance(glob := parsed.value(), Glob):
        return [f"{key}={name}" for name in glob.filter(catalogue.ids(key))]
    return [f"{key}={choice}" for choice in parsed.sweep_string_iterator()]


def _quoted(path: str) -> str:
    plain = re.fullmatch(r"[A-Za-z./][\w./-]*", path, re.ASCII) and isinstance(_parsed(path), str)
    return path if plain else QuotedString(path, Quote.single).with_quotes()


def _parsed(value: str) -> Any:
    return OverridesParser.create().parse_overrides([f"key={value}"])[0].value()


def _compose_run(overrides: list[str], variant: str) -> Run:
    groups = dict(word.split("=", 1) for word in overrides if _key(word) in _GROUPS)
    if "experiment" not in groups:
        raise InputError("name an experiment, as in experiment=fig2_7; `list` shows them all")
    id, bases = groups["experiment"], [groups["experiment"]]
    for group, name in groups.items():
        if group == "experiment" and own_files.is_file(name):
            id = Path(name).stem
            groups[group], bases = own_files.register(Path(name).expanduser().resolve())
            for base in (base for base in bases if "/" not in base):
                _check_name("experiment", base)
        else:
            _check_name(group, name)

    # Values are overridden after the profile has chosen among them, so the user's always win.
    chosen = [f"{group}={name}" for group, name in groups.items()]
    written = _shipped(*chosen) if groups["experiment"] == id else _compose("config", chosen)
    retired = retired_keys(bases)
    written = current_settings(written, retired)
    defaults = _at_profile(written, written["profile"]["name"])
    changes = current_overrides([word for word in overrides if _key(word) not in _GROUPS], retired)
    _check_keys(changes, defaults)
    config = _changed(defaults, changes)
    _check_values(config)
    _add_solvers(id, config)
    config["experiment"] = with_current_paths(config["experiment"])
    added = _added_methods(config["experiment"], bases)
    original = _original(written["experiment"], groups["experiment"] == id, bases)
    at_paper = None if original is None else _at_profile(original, "paper")

    def leaves(settings: dict[str, Any] | None) -> dict[str, Any]:
        return dict(flatten(_less(added, settings or config["experiment"])))

    here, paper = leaves(config["experiment"]), leaves(at_paper)
    profiled, smoke = (
        leaves(_at_profile(original, p)) for p in (config["profile"]["name"], "smoke")
    )
    differences = {
        key: Difference(
            here.get(key), here.get(key) != profiled.get(key), smoke.get(key) != paper.get(key)
        )
        for key in paper | here
        if here.get(key) != paper.get(key)
    }
    return Run(id, config, overrides, differences, at_paper, added, variant)


def _original(
    settings: dict[str, Any], is_shipped: bool, bases: list[str]
) -> dict[str, Any] | None:
    """The shipped settings of the document's figure that these rebuild, if they rebuild one."""
    source = str(settings.get("source"))
    if is_users(str(settings.get("study"))) or not catalogue.cites_a_document(source):
        return None
    if is_shipped:
        return settings
    same = [entry.id for entry in catalogue.entries() if entry.source == source]
    for name in [*(base for base in bases if base in catalogue.ids()), *same]:
        return _shipped(f"experiment={name}")["experiment"]
    return None


@cache
def _shipped(*groups: str) -> dict[str, Any]:
    """Composed once for a whole sweep, since Hydra is slow. Not to be changed."""
    return _compose("config", list(groups))


def _changed(defaults: dict[str, Any], changes: list[str]) -> dict[str, Any]:
    """Hydra is slow to copy an experiment's settings, so it gets them only if they may change."""
    if not changes:
        return copy.deepcopy(defaults)
    needed = any("experiment" in word for word in changes)
    part = {key: value for key, value in defaults.items() if needed or key != "experiment"}
    ConfigStore.instance().store("at_profile", part)
    return copy.deepcopy(defaults) | _compose("at_profile", changes)


def _check_name(group: str, name: str) -> None:
    if name not in catalogue.ids(group):
        raise unknown(group, name, catalogue.ids(group))


def _add_solvers(id: str, config: dict[str, Any]) -> None:
    """``solver=mine.solve`` is short for ``+experiment.methods.solve={solver: mine.solve}``."""
    given, settings = config["solver"], config["experiment"]
    if not given:
        return
    if "methods" not in settings:
        hint = "; experiment.method.solver= replaces its own" if "method" in settings else ""
        raise InputError(f"{id} compares no methods, so it takes no solver={hint}")
    for text in given if isinstance(given, list) else [given]:
        solver = own_files.solver_name(str(text))
        short = re.split("[.:]", solver)[-1]
        settings["methods"][solver if short in settings["methods"] else short] = {"solver": solver}


def _added_methods(settings: dict[str, Any], bases: list[str]) -> list[str]:
    """Users' functions, unless they take a shipped method's place or another setting names them."""
    methods, shipped = settings.get("methods"), [b for b in bases if b in catalogue.ids()]
    if not isinstance(methods, dict) or is_users(str(settings.get("study"))):
        return []
    named = set().union(*map(catalogue.method_names, shipped), _words(_less(methods, settings)))
    return [
        name
        for name, method in methods.items()
        if name not in named and isinstance(method, dict) and is_users(str(method.get("solver")))
    ]


def _less(names: Collection[str], settings: dict[str, Any]) -> dict[str, Any]:
    if not names:
        return settings
    methods = {name: each for name, each in settings["methods"].items() if name not in names}
    return settings | {"methods": methods}


def _words(value: Any) -> Iterator[str]:
    """Every key and text, however deep."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from _words(item)


def _compose(name: str, overrides: list[str]) -> dict[str, Any]:
    unused = [{f"override hydra/{group}": None} for group in _HYDRAS.split()]
    ConfigStore.instance().store("settings", {"defaults": [name, "_self_", *unused]})
    try:
        config = OmegaConf.to_container(compose("settings", overrides), resolve=True)
    except (HydraException, OmegaConfBaseException) as error:
        raise InputError(str(error).strip().splitlines()[0]) from None
    return cast(dict[str, Any], config)


def _check_keys(overrides: list[str], defaults: dict[str, Any]) -> None:
    known = {
        key.rsplit(".", depth)[0]
        for key, _ in flatten(defaults)
        for depth in range(key.count(".") + 1)
    }
    known -= {"profile.name", "engine.name"}
    for key in map(_key, overrides):
        adds_or_removes = key.startswith(("+", "~")) and key.lstrip("+~").startswith(_OPEN)
        if not adds_or_removes and key not in known:
            raise unknown("key", key, sorted(sorted(known), key=len))


def _check_values(config: dict[str, Any]) -> None:
    check.count("seed", config["seed"], 0)
    if config["jobs"] is not None:
        check.count("jobs", config["jobs"])
    if not isinstance(config["tracking"], bool):
        raise InputError(f"tracking must be true or false, but is {config['tracking']}")
    if "timeout" in config["engine"]:
        check.positive("engine.timeout", config["engine"]["timeout"])
    if "workers" in config["engine"]:
        check.count("engine.workers", config["engine"]["workers"])
    check.choice("device", config["device"], ("cpu", "gpu"))
    for key in _PATHS:
        if config[key] == "" or (key == "out" and config[key] is None):
            raise InputError(f"{key}= needs a path")


def _at_profile(value: Any, profile: str) -> Any:
    """Replace each {smoke: …, paper: …} by this profile's value, or the next larger."""
    if isinstance(value, list):
        return [_at_profile(item, profile) for item in value]
    if not isinstance(value, dict):
        return value
    if "paper" in value and set(value) <= set(PROFILES):
        chosen = next(name for name in PROFILES[PROFILES.index(profile) :] if name in value)
        return _at_profile(value[chosen], profile)
    return {key: _at_profile(item, profile) for key, item in value.items()}
