import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from repro.data import picture


@pytest.mark.parametrize("method", ["PCP", "ALPS", "GoDec"])
def test_a_folder_of_colour_frames_is_split(run, rng, method):
    scene = rng.integers(0, 150, (20, 30, 3), np.uint8)
    clip = np.repeat(scene[None], 12, axis=0)
    Path("frames").mkdir()
    for time, frame in enumerate(clip):
        frame[time : time + 3, 2 * time : 2 * time + 3] = 255
        Image.fromarray(frame).save(f"frames/{time}.png")
    run(
        "experiment=background",
        "data=frames",
        "profile=paper",
        f"experiment.method={method}",
        "experiment.rank=1",
        "experiment.share=0.015",
    )
    still, moving = (
        np.load(f"outputs/background/{name}.npy") for name in ("background", "foreground")
    )
    np.testing.assert_allclose(still, [scene] * 12, atol=0.5)
    np.testing.assert_allclose(moving, clip - still, atol=0.5)
    with Image.open("outputs/background/animation.gif") as animation:
        assert (animation.n_frames, animation.size) == (12, (90, 20))


def filmed(view):
    """A square that crosses the view, which is a function of the photograph and the time."""
    scene = picture("camera", 128)[0]
    clip = np.array([view(scene, time)[30:78, 30:90] for time in range(16)])
    for time, frame in enumerate(clip):
        frame[20:25, 3 * time : 3 * time + 5] = 255
    return clip


def failures(run, clip, *settings):
    np.save("a.npy", clip)
    run(
        "experiment=background", "data=a.npy", "profile=quick", "experiment.frame_axis=0", *settings
    )
    checks = json.loads(Path("outputs/background/checks.json").read_text())
    return {check["id"] for check in checks if check["outcome"] == "failed" and check["cause"]}


@pytest.mark.parametrize(
    ("view", "check"),
    [
        (lambda scene, time: ndimage.shift(scene, (0, time / 3), order=1), "fixed camera"),
        (lambda scene, time: np.roll(scene, time % 3, 0), "fixed camera"),
        (lambda scene, time: ndimage.rotate(scene, time, reshape=False, order=1), "fixed camera"),
        (lambda scene, time: np.rot90(scene, time // 4), "low rank"),
    ],
    ids=["pan", "shake", "turn", "cuts"],
)
def test_a_view_that_changes_fails_a_check(run, view, check):
    assert check in failures(run, filmed(view))


def test_noise_and_a_change_of_light_pass(run, rng):
    clip = filmed(lambda scene, time: scene * (1 - time / 40))
    assert not failures(run, clip + rng.normal(0, 4, clip.shape))


def test_other_useless_results_fail_a_check(run):
    clip = filmed(lambda scene, time: scene)
    assert failures(run, clip, "experiment.methods.PCP.max_iterations=3") >= {"converged"}
    assert failures(run, clip[[0] * 16]) >= {"change"}
    clip[:, 2, 2] = 60000
    assert failures(run, clip) >= {"scale"}


def test_missing_values_are_no_foreground(run):
    clip = filmed(lambda scene, time: scene)
    clip[5, :9] = -9999
    assert not failures(run, clip)
    moving = np.load("outputs/background/foreground.npy")
    np.testing.assert_array_equal(np.isnan(moving), clip < 0)
    assert np.nanmax(abs(moving[:, :15])) < 10
