import re
import sys

import numpy as np
import pytest
from scipy import sparse

from benchmarks import __main__ as command
from benchmarks.isolation import isolated
from benchmarks.page import read_table
from benchmarks.rows import TABLES, Missing, beside_peer, beside_printed
from benchmarks.timing import timed
from benchmarks.worker import Worker


@pytest.fixture
def page(tmp_path):
    path = tmp_path / "page.md"
    blocks = (f"On {name}.\n\n<!-- table: {name} -->\n<!-- end -->\n" for name in TABLES)
    path.write_text("\n".join(blocks), "utf-8")
    return path


@pytest.fixture
def bench(page, monkeypatch):
    """Run the command, on benchmarks that yield what they are given."""
    monkeypatch.setattr(command.os, "environ", {})
    monkeypatch.setattr(command, "BENCHMARKS", {"a": (), "b": ("pytest",)})

    def run(*names, **findings):
        monkeypatch.setattr(command, "isolated", lambda module, _: findings[module[-1]])
        return command.main([*names, "--page", str(page)])

    return run


def row(problem, seconds):
    return beside_peer(problem, "peer", 1, seconds, 5)


def table(page, name):
    return read_table(page.read_text("utf-8"), name)


def ratios(page):
    return [(cells[0], cells[1], cells[5]) for cells in table(page, "peers")]


def prose(text):
    return re.sub(r"(?m)^\|.*\n", "", text).split()


def test_a_named_run_replaces_its_own_rows_and_nothing_else(bench, page):
    before = page.read_text("utf-8")
    assert bench(a=[row("x", 2), row("dropped", 3)], b=[row("x", 4)]) == 0
    assert bench("a", a=[row("x", 6), row("new", 7)]) == 0
    assert ratios(page) == [("`a`", "x", "6.0×"), ("`a`", "new", "7.0×"), ("`b`", "x", "4.0×")]
    assert prose(page.read_text("utf-8")) == prose(before)
    assert f"pytest {pytest.__version__}" in table(page, "runs")[1][2]


def test_a_failure_is_told_and_loses_no_row(bench, page):
    bench(a=[row("x", 2), row("y", 3)], b=[row("x", 4)])
    assert bench(a=[row("x", 6), Missing("no | y")], b=[row("x", 8)]) == 1
    assert ratios(page) == [("`a`", "x", "6.0×"), ("`a` †", "y", "3.0×"), ("`b`", "x", "8.0×")]
    assert [cells[3] for cells in table(page, "runs")] == [r"no \| y", ""]
    bench("a", a=[row("x", 6), row("y", 7)])
    assert not re.search("†|no ", page.read_text("utf-8"))


def test_without_its_peer_a_benchmark_keeps_its_figures_and_their_origin(bench, page):
    bench("b", b=[row("x", 4)])
    (earlier,) = table(page, "runs")
    command.BENCHMARKS["b"] = ("no-such-peer",)
    assert bench("b") == 1
    assert ratios(page) == [("`b` †", "x", "4.0×")]
    (later,) = table(page, "runs")
    assert later[:3] == earlier[:3]
    assert "no-such-peer is not installed" in later[3]


def test_missed_follows_from_the_target():
    assert [row("x", seconds).cells[-1] for seconds in (4.99, 5)] == ["5×, missed", "5×"]
    assert [beside_printed("x", "", each, 5).cells[-1] for each in (5, 6)] == ["5 s", "5 s, missed"]
    capped = beside_peer("x", "peer", 0.02, 10, 100, capped=True)
    assert capped.cells[2:] == ("> 10 s", "20 ms", "> 500×", "100×")


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("c", "", "", "no benchmark 'c'"),
        ("a", "<!-- end -->", "", "markers"),
        ("a", "<!-- end -->", "| A |\n| --- |\n| short |\n<!-- end -->", "no row"),
    ],
)
def test_bad_input_is_refused_before_any_run(bench, page, capsys, name, old, new, message):
    page.write_text(text := page.read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(SystemExit):
        bench(name)
    assert message in capsys.readouterr().err
    assert page.read_text("utf-8") == text


def test_rows_survive_an_error_or_the_death_of_their_process(tmp_path, monkeypatch):
    source = "import os\ndef measure(end):\n    yield 'row'\n    eval(end)\n"
    (tmp_path / "fragile.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    for end, reason in (
        ("1 / 0", "ZeroDivisionError: division by zero"),
        ("os._exit(9)", "its process ended with code 9"),
    ):
        assert list(isolated("fragile", "measure", end)) == ["row", Missing(reason)]


def test_the_manuals_page_has_every_table_and_no_unknown_benchmark():
    names = {cells[0] for name in TABLES for cells in table(command.PAGE, name)}
    assert {name.strip("` †") for name in names} <= set(command.BENCHMARKS)


@pytest.fixture
def worker(tmp_path, monkeypatch):
    """A worker whose environment is this Python."""
    (programs := tmp_path / "peer" / "bin").mkdir(parents=True)
    (programs / "python").write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    (programs / "python").chmod(0o755)
    monkeypatch.setattr("benchmarks.worker.INSTALLED", tmp_path)
    with Worker("peer") as running:
        yield running


def test_a_worker_exchanges_arrays_times_itself_and_tells_its_errors(worker):
    A = np.arange(6.0).reshape(2, 3)
    worker.put(A=A, S=sparse.csr_array(A), y=[1, 2], t=0.5)
    answer, seconds = timed(lambda: worker.run("print('noise'); z = t * (A + S).T @ y"))
    assert seconds == answer
    np.testing.assert_array_equal(worker.get("z").ravel(), A.T @ [1, 2])
    with pytest.raises(RuntimeError, match="peer: ZeroDivisionError"):
        worker.run("1 / 0")
    with pytest.raises(FileNotFoundError, match="make peers"):
        Worker("absent")
