"""The code that a trial can reach, found by following names from one definition to the next.

Names are followed through this package, a user's own files, and the package of the trial's
function or solver. Any other package counts by its version.
"""

import ast
import hashlib
import re
import sys
import sysconfig
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from repro.harness.definitions import Definitions, Name, callees, introspects, texts, used_names
from repro.harness.fingerprint import digest, package_versions

_INSTALLED = [Path(sysconfig.get_path(kind)).resolve() for kind in ("stdlib", "purelib", "platlib")]
_DISTRIBUTIONS = {
    "pywt": "pywavelets",
    "sklearn": "scikit-learn",
    "PIL": "pillow",
    "yaml": "pyyaml",
}
_OUR_NAME = re.compile(r"repro(\.\w+)+(:\w+)?")


class Code(NamedTuple):
    """Where a trial's code starts."""

    names: frozenset[Name]
    packages: frozenset[str] = frozenset()  # followed even if they are installed


class _File(NamedTuple):
    path: Path | None  # a namespace package has none
    content: bytes
    is_package: bool


_files: dict[str, _File | None] = {}


def dotted(text: str) -> Name:
    return tuple(re.split("[.:]", text))


def names_our_code(text: str) -> bool:
    """Whether a text could be resolved to a function of this package."""
    return _OUR_NAME.fullmatch(text) is not None


def has_source(module: str) -> bool:
    """Code typed into a notebook or a prompt has none."""
    return _file(module) is not None or module in sys.builtin_module_names


@cache
def code_digest(code: Code) -> str:
    reach = _Reach(code)
    versions = {root: _version(root) for root in reach.others}
    return digest([reach.contents(), versions, package_versions()])


def source_digest(*packages: str) -> str:
    """Of every byte in these packages' files: a quick record, too broad for a key."""
    folders = [path.parent for name in packages if (path := _location(name)[0])]
    files = [file for folder in folders for file in sorted(folder.rglob("*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def users_sources(codes: Iterable[Code]) -> dict[str, bytes]:
    """The files of a user's own that this code needs, by their paths within ``sys.path``."""
    found = {}
    own = [code for code in codes if any(_is_users(name[0]) for name in code.names)]
    for name in {name for code in own for name in _Reach(code).statements}:
        file = _file(name)
        if _is_users(dotted(name)[0]) and file and file.path and file.path.suffix == ".py":
            stem = name.replace(".", "/")
            found[f"{stem}/__init__.py" if file.is_package else f"{stem}.py"] = file.content
    return found


def forget() -> None:
    """For a process in which a user's modules have been replaced."""
    code_digest.cache_clear()
    _is_users.cache_clear()
    for name in [name for name in _files if dotted(name)[0] != "repro"]:
        del _files[name]


class _Reach:
    def __init__(self, code: Code) -> None:
        self.statements: dict[str, set[int]] = {}  # by module
        self.aliases: dict[str, set[str]] = defaultdict(set)  # the imports that they use
        self.others: set[str] = set()  # packages that are not followed
        self._packages = {"repro", *code.packages}
        self._seen: set[tuple[str, Name]] = set()
        self._pending: list[tuple[str, Name]] = []
        # Now, while they are as they were imported: a long sweep may outlast an edit.
        for module in list(sys.modules):
            if module.partition(".")[0] in self._packages:
                _file(module)

        for name in code.names:
            self._import(name)
        while self._pending:
            if (step := self._pending.pop()) not in self._seen:
                self._seen.add(step)
                self._visit(*step)

    def contents(self) -> dict[str, object]:
        """Modules that lend nothing are left out, as a wheel and a checkout differ in them."""
        found: dict[str, object] = {}
        for module, indices in self.statements.items():
            file, parsed = _file(module), _definitions(module)
            if file and file.path and file.path.suffix != ".py":
                found[module] = hashlib.sha256(file.content).hexdigest()
            elif indices or self.aliases[module]:
                imports = {alias: parsed.imports[alias] for alias in self.aliases[module]}
                found[module] = imports, [_facts(parsed, i).digest for i in sorted(indices)]
        return found

    def _follows(self, root: str) -> bool:
        return root in self._packages or _is_users(root)

    def _import(self, name: Name) -> None:
        if self._follows(name[0]):
            self._pending.append((name[0], name[1:]))
        elif name[0] not in sys.stdlib_module_names:
            self.others.add(name[0])

    def _visit(self, module: str, name: Name) -> None:
        """Take in what ``name`` means in a module. The empty name is the whole module."""
        if (file := _file(module)) is None:
            return
        parsed = _definitions(module)
        if module not in self.statements:
            self._load(module, parsed)
        if not name:
            for each in [*parsed.defining, *parsed.imports]:
                self._use(module, parsed, (each,))
        elif file.is_package and _file(inner := f"{module}.{name[0]}"):
            self._pending.append((inner, name[1:]))
        if name:
            self._use(module, parsed, name)
            self._use(module, parsed, ("__getattr__",))

    def _load(self, module: str, parsed: Definitions) -> None:
        """What importing a module does."""
        self.statements[module] = set()
        for index in parsed.effects:
            self._take(module, parsed, index)
        if dotted(module)[0] == "repro":
            return
        # Code that is not ours may register or patch things as it loads, from any of its files.
        for name in parsed.imported:
            if name[0] != "repro" and self._follows(name[0]):
                self._import((*name, "__name__") if _file(".".join(name)) else (*name[:-1], "_"))
        for index, node in enumerate(parsed.statements):
            if any(self._is_theirs(parsed, name[0]) for name in callees(node)):
                self._take(module, parsed, index)

    def _is_theirs(self, parsed: Definitions, variable: str) -> bool:
        roots = {name[0] for name in parsed.imports.get(variable, [])} - {"repro"}
        return variable in parsed.defining or any(map(self._follows, roots))

    def _use(self, module: str, parsed: Definitions, name: Name) -> None:
        if module.startswith("repro."):
            # A lazy export loads now, as its file is read, and not after an edit during the sweep.
            getattr(sys.modules.get(module), name[0], None)
        for index in parsed.defining.get(name[0], []):
            self._take(module, parsed, index)
        for alias, rest in (name[0], name[1:]), ("*", name):
            for target in parsed.imports.get(alias, []):
                self.aliases[module].add(alias)
                self._import((*target, *rest) if rest != ("*",) else target)

    def _take(self, module: str, parsed: Definitions, index: int) -> None:
        if index in self.statements[module]:
            return
        self.statements[module].add(index)
        facts = _facts(parsed, index)
        for name in facts.uses:
            self._use(module, parsed, name)
        for name in facts.mentions:
            self._import(name)
        if facts.introspects and dotted(module)[0] != "repro":
            self._pending.append((module, ()))


class _Facts(NamedTuple):
    digest: str
    uses: set[Name]
    mentions: set[Name]  # our functions, in texts
    introspects: bool


@cache
def _facts(parsed: Definitions, index: int) -> _Facts:
    node = parsed.statements[index]
    mentions = {dotted(text) for text in texts(node) if names_our_code(text)}
    return _Facts(digest(ast.dump(node)), set(used_names(node)), mentions, introspects(node))


def _definitions(module: str) -> Definitions:
    file = _file(module)
    if not (file and file.path and file.path.suffix == ".py"):
        return _parsed(b"", "")
    return _parsed(file.content, module if file.is_package else module.rpartition(".")[0])


@cache
def _parsed(source: bytes, package: str) -> Definitions:
    try:
        return Definitions(source, package)
    except SyntaxError:  # in a file that nothing has imported, so whatever imports it fails
        return Definitions(b"", package)


def _file(module: str) -> _File | None:
    if module not in _files:
        _files[module] = _read(module)
    return _files[module]


def _read(module: str) -> _File | None:
    path, is_package = _location(module)
    if path and path.is_file():
        return _File(path, path.read_bytes(), is_package)
    return _File(None, b"", True) if is_package else None


def _location(module: str) -> tuple[Path | None, bool]:
    """A module's file, or a namespace's folder; and whether it has submodules."""
    if loaded := sys.modules.get(module):
        origin, folders = vars(loaded).get("__file__"), vars(loaded).get("__path__")
    else:
        try:
            spec = find_spec(module)
        except (ImportError, ValueError, AttributeError):  # a name within a module, or absent
            spec = None
        origin = spec.origin if spec and spec.has_location else None
        folders = spec.submodule_search_locations if spec else None
    place = origin or next(iter(folders or []), None)
    return Path(place) if place else None, folders is not None


@cache
def _is_users(root: str) -> bool:
    if root == "repro" or (path := _location(root)[0]) is None:
        return False
    place = path.resolve()
    return not any(map(place.is_relative_to, _INSTALLED)) and "site-packages" not in place.parts


@cache
def _version(root: str) -> list[str]:
    try:
        return [metadata.version(_DISTRIBUTIONS.get(root, root))]
    except metadata.PackageNotFoundError:  # the search is slow, and so comes last
        found = metadata.packages_distributions().get(root, []) if _file(root) else []
        return sorted(map(metadata.version, found))
