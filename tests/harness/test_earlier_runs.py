"""No run takes the place of another's results."""

import json
import sys
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure

from repro.harness import reach

STUDY = """
import pandas as pd
from repro.applications.prediction import ModelApplication
from repro.applications.saved_model import Predictions, SavedModel
from repro.harness.estimates import mean
from repro.harness.measurements import Measurement
from repro.harness.tables import Table
from repro.harness.trials import Method, Trial


class Level(SavedModel):
    kind = "level"
    level: float

    def apply(self, path, reader):
        return Predictions(reader.read(pd.read_csv, path).assign(prediction=self.level))


def trial(rng, a, method):
    return [{"level": float(method(a=a))}]


class Levels(ModelApplication):
    model_type = Level
    methods: dict[str, Method]
    word: str

    def grid(self):
        a = self.read(pd.read_csv, self.context.data_file).a.to_numpy()
        for name, method in self.methods.items():
            yield Trial(trial, {}, {"a": a, "method": method}, {"method": name})

    def fitted(self, rows):
        return Level(level=rows.level[0])

    def measured_values(self, rows):
        yield Measurement("Height", mean([1000.1, 1000.2, 1000.3]), "three")

    def metrics(self, rows):
        return {f"level/{row.method}": row.level for row in rows.itertuples()}

    def present(self, rows):
        return Table(["level"], [[str(rows.level[0])]])
"""
FOLDER = Path("outputs/levels")
FIT = ["experiment=levels.yaml", "data=a.csv"]
APPLY = ["experiment=levels.yaml", f"experiment.model={FOLDER}"]


@pytest.fixture(autouse=True)
def levels(isolated, monkeypatch):
    monkeypatch.syspath_prepend(Path.cwd())
    Path("levels.py").write_text(STUDY)
    Path("averages.py").write_text("def usual(a): return a.mean()\ndef top(a): return a.max()\n")
    Path("levels.yaml").write_text(
        "{title: Levels, study: levels.Levels, word: a, model: null, predict: null,"
        " methods: {Mean: {solver: averages.usual}}}"
    )
    Path("a.csv").write_text("a\n1\n2\n")
    Path("b.csv").write_text("a\n5\n6\n7\n")
    yield
    forget()


def forget():
    for name in ("levels", "averages"):
        sys.modules.pop(name, None)
    reach.forget()


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def aside():
    return sorted(Path("outputs/earlier").glob("*"))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ("data=b.csv", "other data"),
        ("profile=quick", "another profile"),
        ("solver=averages.top", "another solver"),
        ("seed=1", "another seed"),
        ("experiment.word=b", "other settings"),
    ],
)
def test_other_results_move_aside_whole(run, change, reason):
    run(*FIT)
    before = contents(FOLDER)
    (FOLDER / "my notes.txt").write_text("mine")
    summary = run(*FIT, change).out
    (place,) = aside()
    assert f"Moved the earlier results, with {reason}, to {place}" in summary
    assert contents(place) == before
    assert (FOLDER / "my notes.txt").read_text() == "mine"


def test_a_file_or_a_solver_that_was_edited_in_place_counts_as_another(run):
    run(*FIT)
    Path("a.csv").write_text("a\n1\n3\n")
    assert "with other data" in run(*FIT).out
    Path("averages.py").write_text("def usual(a): return a.min()\n")
    forget()
    assert "with another solver" in run(*FIT).out
    assert sorted(pd.read_csv(place / "results.csv").level[0] for place in aside()) == [1.5, 2]


def test_a_repeat_moves_nothing(run):
    run(*FIT)
    assert "Moved" not in run(*FIT, "jobs=2").out
    assert not aside()


@pytest.mark.parametrize("record", ["{", "[]", '{"format_version": 99}', None])
def test_results_with_no_readable_record_are_kept(run, record):
    run(*FIT)
    (FOLDER / "run.json").write_text(record) if record else (FOLDER / "run.json").unlink()
    before = contents(FOLDER)
    assert "Moved" in run(*FIT).out
    assert contents(*aside()) == before


def test_a_run_that_fails_moves_nothing(run, monkeypatch):
    run("experiment=fig1_5")
    before = contents(Path("outputs/fig1_5"))

    def full(*_, **__):
        raise OSError("No space left on device")

    monkeypatch.setattr(Figure, "savefig", full)
    run("experiment=fig1_5", "seed=1", expect=2)
    assert (contents(Path("outputs/fig1_5")), aside()) == (before, [])


def test_the_report_shows_what_was_moved_only_when_asked(run, capsys):
    from repro.harness.report import write_report

    run(*FIT)
    run(*FIT, "seed=1")
    for out, seed in (("outputs", 1), ("outputs/earlier", 0)):
        write_report(Path(out))
        page = Path(out, "report.html").read_text()
        assert page.count('<section class="run"') == 1 and f"with seed {seed}," in page
        assert "Height: 1000.2 [999.95, 1000.4] (three)" in page


def test_predictions_join_the_fit_and_replace_no_others(run):
    run(*FIT)
    fit = contents(FOLDER)
    run(*APPLY, "experiment.predict=b.csv")
    run(*APPLY, "experiment.predict=b.csv")
    assert fit.items() <= contents(FOLDER).items() and not aside()
    assert list(pd.read_csv(FOLDER / "predictions.csv").prediction) == [1.5] * 3

    run(*APPLY, "experiment.predict=a.csv")
    assert [len(pd.read_csv(each / "predictions.csv")) for each in (FOLDER, *aside())] == [2, 3]
    assert "predict=a.csv" in json.loads((FOLDER / "added.json").read_text())["command"]

    run(*FIT)
    assert contents(FOLDER).keys() == fit.keys()
    assert len(list(Path("outputs/earlier").glob("*/predictions.csv"))) == 2


def test_a_model_applies_elsewhere_with_no_trial(run):
    run(*FIT, "experiment.predict=b.csv")
    run(*APPLY, "experiment.predict=b.csv", "out=elsewhere")
    there = contents(Path("elsewhere/levels"))
    assert there["predictions.csv"] == contents(FOLDER)["predictions.csv"]
    assert not Path("elsewhere/trials.sqlite").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["experiment.model=outputs/levels"], "needs experiment.predict=FILE"),
        (["experiment.model=nowhere", "experiment.predict=b.csv"], "nowhere: no such folder"),
        (["experiment.model=outputs", "experiment.predict=b.csv"], "did you mean outputs/levels?"),
        (["experiment.model=a.csv", "experiment.predict=b.csv"], "a.csv is damaged, or is no"),
        (["experiment.model=outputs/levels", "experiment.predict=c.csv"], "c.csv: no such file"),
        ([*APPLY[1:], "experiment.predict=b.csv", "data=a.csv"], "give only one"),
    ],
)
def test_a_mistake_in_applying_a_model_changes_nothing(run, arguments, message):
    run(*FIT)
    before = contents(FOLDER)
    error = run(FIT[0], *arguments, expect=2).err
    assert message in error and error.count("\n") == 1
    assert (contents(FOLDER), aside()) == (before, [])


def test_the_summary_has_the_numbers_of_an_added_solver(run):
    summary = run(*FIT, "solver=averages.top").out
    assert "Your solver top:\n    level: 2 (against 1.5 for Mean)\n" in summary


@pytest.mark.parametrize("damaged", ["run.json", "claims.json"])
def test_damage_moves_no_file_of_the_users(run, damaged):
    run(*FIT)
    (FOLDER / "own.csv").write_text("a\n1\n")
    (FOLDER / damaged).write_text("{")
    run(FIT[0], f"data={FOLDER}/own.csv")
    assert (FOLDER / "own.csv").exists() and len(aside()) == 1
