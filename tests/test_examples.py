"""Each page's examples run from top to bottom, in one folder, as a reader would try them."""

import doctest
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from repro.data import _fetch

ROOT = Path(__file__).resolve().parents[1]
# The reference repeats the docstrings, whose examples run as doctests.
PAGES = [
    page
    for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
    if page.parent.name != "reference"
]


def blocks(text):
    """Each one's language and content, and its file's name if a paragraph ends in `name.ext`:."""
    tokens = MarkdownIt().enable("table").parse(text)
    for place, token in enumerate(tokens):
        assert token.type != "code_block", "fence this example, so that it is run"
        if token.type == "fence":
            named = re.search(r"`([\w.]+\.\w+)`:$", tokens[max(place - 2, 0)].content)
            yield token.info, token.content, named and named[1]


def at_test_scale(words):
    """A document's figure runs at the smoke profile, and no test has a cluster to submit to."""
    if not any(word.startswith("experiment=") for word in words):
        return words
    as_written = any(word.startswith(("data=", "--dry-run", "--cfg")) for word in words)
    if not as_written:
        words = [word for word in words if not word.startswith("profile=")] + ["profile=smoke"]
    given = {word.partition("=")[0] for word in words}
    extra = [word for word in ("jobs=1", "tracking=false") if word.partition("=")[0] not in given]
    needs_cluster = "engine=slurm" in words or "engine.address" in given
    return words + extra + (["--cfg"] if needs_cluster else [])


def succeeds(*command, folder=None):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.fixture
def shell(spawn, capsys, monkeypatch):
    """Run one line. What would install, download, serve or take hours is only parsed."""
    from repro.harness.cli import main

    monkeypatch.setattr(_fetch, "_download", lambda *_, **__: None)

    def run_repro(arguments):
        imports_afresh = any(Path().glob("*.py")) or "engine=dask" in arguments
        if imports_afresh and arguments[0] != "fetch":  # which must not reach the network
            process = spawn(*arguments)
            output, errors = process.communicate(timeout=600)
            code = process.returncode
        else:
            code = main(arguments)
            output, errors = capsys.readouterr()
        assert code == 0, errors
        assert "failed every time" not in output

    def run_line(line):
        match shlex.split(line, comments=True):
            case ["python", "-m", "repro", *arguments]:
                run_repro(at_test_scale(arguments))
            case ["make", *targets]:
                succeeds("make", "--dry-run", *targets, folder=ROOT)
            case ["dvc" | "mlflow" | "dask" as tool, *arguments]:
                succeeds(Path(sys.executable).with_name(tool), *arguments, "--help")
            case ["source", ".venv/bin/activate"]:
                assert "VENV ?= .venv" in (ROOT / "Makefile").read_text()
            case words:
                assert not words, f"no test knows how to run: {line}"

    return run_line


def run_page(text, shell):
    names = {}
    for language, content, file in blocks(text):
        if file:
            Path(file).write_text(content, encoding="utf-8")
        elif language == "sh":
            for line in content.replace("\\\n", "").splitlines():
                shell(line)
        elif language == "python":
            test = doctest.DocTestParser().get_doctest(content, names, "example", None, 0)
            assert test.examples, "write this example with >>>, or name its file"
            report = []
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert not runner.run(test, out=report.append, clear_globs=False).failed, report
            names = test.globs
        else:
            assert language == "text", "only output and diagrams, marked as text, are not run"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_the_examples_run(shell, page):
    run_page(page.read_text(encoding="utf-8"), shell)


@pytest.mark.parametrize(
    "text",
    [
        "```python\n>>> 1 + 1\n3\n```",
        "```python\nundefined\n```",
        "```sh\npython -m repro experiment=none\n```",
        "```sh\nmake nothing\n```",
        "```\npython -m repro list\n```",
    ],
)
def test_a_wrong_or_unmarked_example_fails(shell, text):
    with pytest.raises(AssertionError):
        run_page(text, shell)
