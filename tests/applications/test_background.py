from pathlib import Path

import numpy as np
import pytest
from PIL import Image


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
