import numpy as np
import pandas as pd
import pytest
from repro.experiments.structured.tree_samples import piecewise_cubic, smallest_tree
from repro.experiments.structured.tree_trial import split_families

from repro.harness import config, runner


def study(name):
    (run,) = config.compose_runs([f"experiment={name}", "profile=smoke"], multirun=False)
    return runner.load_study(run)


def test_the_tree_helps_a_picture(run, verdicts):
    run("experiment=fig3_7", "experiment.trials=4", "experiment.tol=1e-3")
    found = verdicts("fig3_7")
    assert {found[f"Portrait: {name} over BP"] for name in ("HGL", "PC", "FAM")} == {"reproduced"}
    assert found["Portrait: PC over BP as printed"] == "untested"


@pytest.mark.parametrize(
    ("status", "verdict"), [("converged", "differs"), ("diverged", "untested")]
)
@pytest.mark.parametrize("name", ["fig3_7", "fig3_8"])
def test_imaging_claims_can_fail(name, status, verdict):
    imaging = study(name)
    shared = {"scene": next(iter(imaging.scenes)), "split_families": 1, "pixels": None}
    rows = pd.DataFrame(
        {"method": method, "repeat": repeat, "status": status, **shared}
        | {"psnr": -rank, "depth": rank, "seconds": 0.1**rank}
        for rank, method in enumerate(imaging.methods)
        for repeat in range(2)
    )
    assert {c.verdict for c in imaging.claims(rows) if "as printed" not in c.id} == {verdict}


def test_a_checkerboard_does_not_decay(rng):
    tree = study("fig3_5")
    (trial,) = tree.grid()
    image = np.indices((64, 64)).sum(axis=0) % 2 + 0.01 * rng.standard_normal((64, 64))
    rows = pd.DataFrame(trial.function(rng, **{**trial.arguments, "image": image}))
    assert {claim.verdict for claim in tree.claims(rows)} == {"differs"}


def test_cosamp_does_not_beat_itself(run, verdicts):
    run("experiment=cevher_tree_cosamp", "experiment.methods.Tree-CoSaMP.inputs.k=k")
    assert set(verdicts("cevher_tree_cosamp").values()) == {"differs"}


def test_split_families():
    parent = np.array([-1, 0, 0, 0, 1, 1, 2, 2, 3, 3])
    assert split_families(np.array([0, 0, 1, 1, 1, 1, 1, 0, 0, 0]), parent) == 0.5


def test_the_signal_is_cubic_between_its_jumps(rng):
    rough = np.abs(np.diff(piecewise_cubic(rng, 500, 3), 4)) > 1e-9
    assert 4 < np.count_nonzero(rough) <= 8


def test_the_smallest_tree():
    assert smallest_tree(np.array([1.0, 0, 3, 0.5]), np.array([-1, 0, 1, 0]), 0.6).k == 3
