import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from repro import InputError
from repro.data import indian_pines, picture
from repro.harness import montage
from repro.problems import cassi_snapshot, psnr, snr, spread_spectrum


def test_a_smaller_picture_averages_blocks():
    whole, half = picture("portrait")[0], picture("portrait", 256)[0]
    np.testing.assert_allclose(half, whole.reshape(256, 2, 256, 2).mean(axis=(1, 3)), atol=1e-4)
    with pytest.raises(InputError, match="from 1 to 256"):
        picture("brain", 512)


def test_the_mosaic_says_what_it_is():
    image, use = picture("mosaic")
    assert image.shape == (2048, 2048) and "mosaic of 16" in use.notice
    np.testing.assert_array_equal(image[:512, -512:], picture("camera")[0])


def test_every_band_spans_the_grey_scale():
    cube, _ = indian_pines(33)
    assert cube.shape == (33, 145, 145)
    assert (cube.min(axis=(1, 2)) == 0).all() and (cube.max(axis=(1, 2)) == 255).all()


@pytest.mark.parametrize(
    ("measure", "shape"), [(spread_spectrum, (5, 8)), (cassi_snapshot, (3, 5, 8))]
)
def test_the_noise_is_as_stated(rng, measure, shape):
    A, y, x, sigma = measure(rng, rng.random(shape), snr=20)
    clean = A.forward(x.ravel())
    assert np.linalg.norm(y - clean) == pytest.approx(sigma)
    assert snr(y, clean) == pytest.approx(20)


def test_psnr():
    truth = np.zeros((2, 3), np.uint8)
    assert psnr(truth + 51, truth, 255) == pytest.approx(20 * np.log10(5))
    assert psnr(truth, truth, 255) == np.inf
    with pytest.raises(InputError, match="shape"):
        psnr(truth.T, truth, 255)


def test_panels_share_a_scale_and_give_their_psnr():
    _, (row,) = montage.sheet(1, 2)
    montage.compare(row, np.zeros((2, 2)), {"Grey": np.full(4, 25.5)})
    assert [axes.images[0].get_clim() for axes in row] == [(0, 255)] * 2
    assert row[1].get_title() == "Grey\nPSNR 20.00 dB"


@pytest.mark.parametrize(
    ("weakened", "leads"),
    [
        (["experiment.leader=TVDN", "+experiment.methods.TVDN.max_iterations=1"], False),
        ([f"+experiment.methods.{name}.max_iterations=1" for name in ("TVDN", "TV-Lasso")], True),
    ],
)
def test_claims_can_fail(run, holds, weakened, leads):
    sizes = ["experiment.cube.trials=4", *weakened]
    run("experiment=fig2_9", "experiment.photographs.trials=4", *sizes)
    assert holds("fig2_9")["camera/margin"] is leads
    assert holds("fig2_9")["camera/TVDN"] is None  # a substitute has no printed SNR
    shown = f"experiment.shown={'Normed Pursuit' if leads else 'TVDN'}"  # the leader
    assert "12 from the store" in run("experiment=fig2_12", shown, *sizes).out
    assert holds("fig2_12")["contours"] is leads


def test_the_printed_snr_is_compared_on_the_cameraman_alone(run, holds):
    Path("no data/pictures").mkdir(parents=True)
    noise = np.random.default_rng(0).integers(256, size=(16, 16), dtype=np.uint8)
    Image.fromarray(noise.repeat(16, 0).repeat(16, 1)).save("no data/pictures/cameraman256.png")
    run("experiment=fig2_9")
    assert holds("fig2_9")["camera/TVDN"] is False
    scored = pd.read_csv("outputs/fig2_9/agreement.csv").dropna(subset="gap")
    assert scored.panel.tolist() == ["camera"] * 3
    rows = pd.read_csv("outputs/fig2_9/results.csv").query("subject == 'camera'")
    assert (rows.snr < rows.real_part_snr).all()  # the unknown is complex


def test_each_method_gets_its_best_radius(run):
    run("experiment=fig2_11", "experiment.cube.radii=[0.05,0.8,0.2]")
    rows = pd.read_csv("outputs/fig2_11/results.csv")
    metrics = json.loads(Path("outputs/fig2_11/metrics.json").read_text())
    best = rows[(rows.method == "TV-Lasso") & (rows.radius == 0.8)]
    assert metrics["psnr/cube/TV-Lasso"] == pytest.approx(best.psnr.mean())
