"""A program, a command or a YAML file that was written against a release keeps working."""

import inspect
import json
import pkgutil
from pathlib import Path

import pytest
import yaml

from repro.harness import config, runner
from repro.harness.methods import resolve
from repro.harness.retired import current_overrides, retired_keys
from repro.harness.study import Study


def recorded(file):
    releases = Path(__file__).parent.glob(f"*/{file}")
    return [
        pytest.param(name, value, id=f"{path.parent.name}-{name}")
        for path in sorted(releases)
        for name, value in json.loads(path.read_text(encoding="utf-8")).items()
    ]


NAMES, CONFIGS = recorded("names.json"), recorded("configs.json")


def parsed(parameters):
    """The kind and the default of each by its name, where "" is no default."""
    parts = (each.split(" ", 1) for each in parameters)
    return {rest.partition("=")[0]: (kind, rest.partition("=")[2]) for kind, rest in parts}


def breaks(released, current, aliases):
    """Why a call that the released signature accepted could now fail, or mean something else."""
    old = {aliases.get(name, name): each for name, each in parsed(released).items()}
    new = parsed(current)
    for place, (name, (kind, default)) in enumerate(old.items()):
        if name not in new:
            yield f"{name} is gone"
        elif "POSITIONAL" in kind and (list(new).index(name), new[name][0]) != (place, kind):
            yield f"{name} has moved"
        elif default and new[name][1] != default:
            yield f"{name} has another default"
    for name, (kind, default) in new.items():
        if name not in old and not default and not kind.startswith("VAR"):
            yield f"{name} is new, and required"


@pytest.mark.parametrize(
    ("current", "reason"),
    [
        (lambda A, *, tol=1: 0, "y is gone"),
        (lambda y, A, *, tol=1: 0, "y has moved"),
        (lambda A, *, y, tol=1: 0, "y has moved"),
        (lambda A, y, *, tol=2: 0, "tol has another default"),
        (lambda A, y, k, *, tol=1: 0, "k is new, and required"),
    ],
)
def test_each_kind_of_break_is_noticed(recorder, current, reason):
    released = recorder.parameters(lambda A, y, *, tol=1: 0)
    assert reason in breaks(released, recorder.parameters(current), {})


def test_the_records_are_there():
    assert len(NAMES) > 400 and len(CONFIGS) >= 116


@pytest.mark.parametrize(("name", "released"), NAMES)
def test_a_public_name_takes_the_calls_that_it_took(recorder, name, released):
    module, _, member = name.partition(":")
    assert member.partition(".")[0] in pkgutil.resolve_name(module).__all__
    current = pkgutil.resolve_name(name)
    aliases = getattr(current, "aliases", {})
    assert list(breaks(released, recorder.parameters(current), aliases)) == []


@pytest.mark.parametrize(("id", "released"), CONFIGS)
def test_each_key_of_a_shipped_experiment_can_still_be_set(id, released):
    (run,) = config.compose_runs([f"experiment={id}", "profile=smoke"])
    keys = dict(config.flatten(released)).keys() - {"profile.name", "engine.name"}
    settable = [f"{key}=0" for key in keys if "=" not in key]  # a method's name may hold one
    overrides = current_overrides(settable, retired_keys([id]))
    config._check_keys(overrides, run.config)  # raises for a key that it does not know


def test_a_cause_that_is_gone_can_still_be_set():
    (run,) = config.compose_runs(["experiment=fig4_16", "experiment.causes.faster=noise"])
    assert run.config["experiment"]["causes"]["faster"] == "noise"


@pytest.mark.parametrize(("id", "released"), CONFIGS)
def test_a_users_copy_of_an_experiment_still_loads(id, released):
    """The copy names its study and its solvers by the release's dotted paths."""
    Path("mine.yaml").write_text(yaml.safe_dump(released["experiment"], sort_keys=False))
    (run,) = config.compose_runs(["experiment=mine.yaml", "profile=smoke"])
    assert next(iter(runner.load_study(run).grid()))
    assert "study" not in run.differences  # or its verdicts would be withheld


def test_each_dotted_path_resolves():
    settings = [pair for each in CONFIGS for pair in config.flatten(each.values[1]["experiment"])]
    studies = {path for key, path in settings if key == "study"}
    solvers = {path for key, path in settings if key.rpartition(".")[2] == "solver"}
    assert len(studies) >= 69 and len(solvers) > 70
    assert all(issubclass(resolve(path), Study) for path in studies)
    assert all(inspect.isfunction(resolve(path)) for path in solvers)
