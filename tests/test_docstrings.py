"""`help()` of every public name gives its parameters, its result and its source."""

import ast
import doctest
import importlib
import inspect
import pydoc
import re
from collections import Counter
from enum import Enum
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, get_args, get_origin, get_type_hints

import pytest
from numpydoc.docscrape import NumpyDocString

import repro
from repro import solvers
from repro.solvers import Result

PACKAGE = Path(repro.__file__).parent
PACKAGES = sorted(path.parent.name for path in PACKAGE.glob("*/__init__.py"))


def public_members():
    """Constants and aliases of types can have no docstring."""
    for file in sorted(PACKAGE.rglob("*.py")):
        if re.search("^__all__", file.read_text(encoding="utf-8"), re.MULTILINE):
            parts = file.relative_to(PACKAGE.parent).with_suffix("").parts
            module = importlib.import_module(".".join(parts).removesuffix(".__init__"))
            for name in module.__all__:
                member = getattr(module, name)
                if callable(member) and member.__module__.startswith("repro"):
                    yield pytest.param(member, id=f"{module.__name__}.{name}")


MEMBERS = list(public_members())


def parsed(member):
    return NumpyDocString(inspect.cleandoc(member.__doc__ or ""))


def parameters(member):
    if inspect.isclass(member) and issubclass(member, Enum | Exception):
        return {}
    found = inspect.signature(member).parameters
    is_bare = inspect.isclass(member) and all(p.kind.name.startswith("VAR") for p in found.values())
    return {} if is_bare else found


def described(doc):
    entries = doc["Parameters"] or doc["Attributes"]
    return {name.strip("* "): entry for entry in entries for name in entry.name.split(",")}


def hints(member):
    is_plain = inspect.isclass(member) and inspect.isfunction(member.__init__)
    return get_type_hints(member) | (get_type_hints(member.__init__) if is_plain else {})


def choices(annotation):
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for part in get_args(annotation) for choice in choices(part)]


def test_all_the_packages_are_found():
    assert len(MEMBERS) > 280


@pytest.mark.filterwarnings("error")  # numpydoc only warns of an unknown section
@pytest.mark.parametrize("member", MEMBERS)
def test_the_docstring_is_whole(member):
    doc, taken = parsed(member), parameters(member)
    assert " ".join(doc["Summary"]).endswith(".")
    assert ">>>" not in " ".join(doc["Summary"] + doc["Extended Summary"])

    # Without `from __future__ import annotations`, help() spells out NumPy's types at length.
    assert "numpy._typing" not in str(taken)

    entries = described(doc)
    assert [name for name in taken if name not in entries] == []
    assert not doc["Parameters"] or entries.keys() == taken.keys()
    for name in taken:
        entry = entries[name]
        text = " ".join([entry.type, *entry.desc])
        assert entry.type and " ".join(entry.desc).strip(), name
        assert [each for each in choices(hints(member).get(name)) if str(each) not in text] == []

    if not inspect.isclass(member) and hints(member)["return"] is not type(None):
        returned = doc["Returns"] or doc["Yields"]
        assert returned and all(entry.desc for entry in returned)


@pytest.mark.parametrize("kind", [each for each in MEMBERS if inspect.isclass(each.values[0])])
def test_public_methods_have_docstrings(kind):
    def is_ours(each):
        function = getattr(each, "fget", None) or getattr(each, "func", None) or each
        is_method = inspect.isroutine(each) or isinstance(each, property | cached_property)
        return is_method and (getattr(function, "__module__", None) or "").startswith("repro")

    def is_documented(name):
        return any(getattr(vars(base).get(name), "__doc__", None) for base in kind.__mro__)

    methods = [name for name, each in inspect.getmembers(kind, is_ours) if name[0] != "_"]
    attributes = {entry.name for entry in parsed(kind)["Attributes"]}
    assert [name for name in methods if not is_documented(name) and name not in attributes] == []


@pytest.mark.parametrize(
    "name", [name for name in solvers.__all__ if "tol" in parameters(getattr(solvers, name))]
)
def test_a_solver_gives_its_stopping_rule_its_source_and_its_type(name):
    solver = getattr(solvers, name)
    doc, returned = parsed(solver), hints(solver)["return"]
    assert re.search(r"\b[Ss]tops?\b", " ".join(described(doc)["tol"].desc))
    assert re.search(r"\b(19|20)\d\d\b|our own", " ".join(doc["References"]))
    assert get_origin(returned) is Result and get_args(returned) != (Any,)


def test_help_shows_a_shared_entry_that_the_source_leaves_out():
    assert "Its time is not counted" not in inspect.getsource(solvers.projected_gradient)
    assert "Its time is not counted" in pydoc.render_doc(solvers.projected_gradient)


@pytest.mark.parametrize("package", PACKAGES)
def test_no_entry_is_written_three_times(package):
    written = Counter(
        (entry.name, " ".join(entry.desc))
        for file in (PACKAGE / package).rglob("*.py")
        for node in ast.parse(file.read_text(encoding="utf-8")).body
        if isinstance(node, ast.FunctionDef | ast.ClassDef)
        for entry in NumpyDocString(ast.get_docstring(node) or "")["Parameters"]
    )
    assert [entry for entry, count in written.items() if count > 2] == []


@pytest.mark.parametrize("member", [each for each in MEMBERS if ">>>" in each.values[0].__doc__])
def test_an_example_runs_as_it_is_pasted(member):
    """pytest's own doctests can use the names that the module imports, and a reader cannot."""
    test = doctest.DocTestParser().get_doctest(member.__doc__, {}, member.__name__, None, 0)
    report = []
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    assert not runner.run(test, out=report.append).failed, report
