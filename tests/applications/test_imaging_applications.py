import json
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
from scipy.io import savemat

from repro.problems import psnr


def blocks(rng, *shape):
    """A few flat patches, which total variation recovers exactly."""
    return np.kron(rng.uniform(0.2, 1, (*shape, 2, 3)), np.ones((9, 7)))


@pytest.mark.parametrize(("planes", "dtype"), [(1, np.uint8), (3, np.uint16)])
def test_a_picture_comes_back_in_its_own_shape_and_units(run, rng, planes, dtype):
    pixels = np.moveaxis(blocks(rng, planes) * np.iinfo(dtype).max, 0, 2).squeeze()
    pixels = np.ascontiguousarray(pixels.astype(dtype))
    Path("a.png").write_bytes(imagecodecs.png_encode(pixels))
    run("experiment=imaging", "data=a.png", "experiment.methods.TVDN.tol=1e-8")
    found = np.load("outputs/imaging/reconstruction.npy")
    np.testing.assert_allclose(found, pixels, atol=0.5)
    saved = imagecodecs.png_decode(Path("outputs/imaging/reconstruction.png").read_bytes())
    np.testing.assert_array_equal(saved, pixels, strict=True)
    scores = json.loads(Path("outputs/imaging/metrics.json").read_text())
    assert scores["psnr/TVDN"] == pytest.approx(psnr(found, pixels, float(np.ptp(pixels))))
    assert 10 < scores["psnr/BP"] < scores["psnr/TVDN"]


def test_a_cube_comes_back_in_the_layout_of_its_file(run, rng):
    cube = 1e-6 * blocks(rng, 4).swapaxes(0, 1)
    savemat("a.mat", {"dark": 0 * cube, "scene": cube})
    command = ["experiment=cassi", "data=a.mat", "experiment.only=TVDN", "experiment.shots=6"]
    assert "experiment.array=" in run(*command, expect=2).err
    command.append("experiment.array=scene")
    assert "experiment.band_axis=" in run(*command, expect=2).err
    run(*command, "experiment.band_axis=1", "experiment.methods.TVDN.tol=1e-7")
    np.testing.assert_allclose(np.load("outputs/cassi/reconstruction.npy"), cube, rtol=1e-3)


def test_many_bands_are_averaged_and_pixels_shrunk(run, rng):
    np.save("a.npy", rng.random((9, 9, 40)))
    said = run("experiment=cassi", "data=a.npy", "experiment.shrink=2", "experiment.snr=20").out
    assert "experiment.bands=40 keeps all" in said
    assert np.load("outputs/cassi/reconstruction.npy").shape == (4, 4, 8)


@pytest.mark.parametrize(
    ("setting", "message"),
    [("shrink=5", "too few"), ("only=TVD", "did you mean 'TVDN'"), ("rate=2", "rate")],
)
def test_bad_settings(run, setting, message):
    assert message in run("experiment=imaging", f"experiment.{setting}", expect=2).err


def failed(name):
    checks = json.loads(Path("outputs", name, "checks.json").read_text())
    return {check["id"]: check for check in checks if check["outcome"] == "failed"}


@pytest.mark.parametrize("name", ["imaging", "cassi"])
def test_missing_values_are_out_of_the_scale_and_the_score(run, rng, name):
    scene = blocks(rng) if name == "imaging" else np.moveaxis(blocks(rng, 4), 0, 2)
    holed = scene.copy()
    holed[:3, :4] = -9999
    np.save("a.npy", holed)
    more = ["experiment.shots=4"] if name == "cassi" else []
    said = run(f"experiment={name}", "data=a.npy", "experiment.only=TVDN", *more).out
    assert "of -9999 as missing" in said
    assert "experiment.missing=[]" in said
    found, known = np.load(f"outputs/{name}/reconstruction.npy"), holed > 0
    np.testing.assert_array_equal(np.isfinite(found), known)
    score = json.loads(Path(f"outputs/{name}/metrics.json").read_text())["psnr/TVDN"]
    assert score == pytest.approx(psnr(found[known], scene[known], np.ptp(scene[known])))
    assert not failed(name)


def test_a_hot_pixel_fails_a_check_until_it_is_left_out(run, rng):
    scene = blocks(rng)
    scene[2, 5] = 4095
    np.save("a.npy", scene)
    command = "experiment=imaging", "data=a.npy", "experiment.only=TVDN"
    run(*command)
    assert "row 3, column 6 has 4095" in failed("imaging")["scale"]["measured"]
    run(*command, "experiment.missing=4095")
    assert not failed("imaging")


def test_noise_is_not_called_recovered(run, rng):
    np.save("a.npy", rng.normal(100, 1, (24, 24)))
    run("experiment=imaging", "data=a.npy", "experiment.only=TVDN", "experiment.rate=0.1")
    assert "mostly noise" in failed("imaging")["recovered"]["cause"]


def test_an_unfinished_solver_fails_a_check(run):
    run("experiment=cassi", "experiment.only=TVDN", "+experiment.methods.TVDN.max_iterations=2")
    assert "max_iterations" in failed("cassi")["converged"]["measured"]


def test_methods_are_compared_by_measurements(run):
    run("experiment=imaging", "experiment.only=[BP,TVDN]")
    folder = Path("outputs/imaging")
    found = {each["name"]: each for each in json.loads((folder / "measurements.json").read_text())}
    scores = json.loads((folder / "metrics.json").read_text())
    assert found["PSNR of BP, in dB"]["value"] == pytest.approx(scores["psnr/BP"])
    lead = found["Lead of TVDN over BP, in dB"]
    assert lead["value"] == pytest.approx(scores["psnr/TVDN"] - scores["psnr/BP"])
    assert 0 < lead["low"] < lead["value"] < lead["high"]
    checks = json.loads((folder / "checks.json").read_text())
    assert {check["id"] for check in checks} == {"scale", "converged", "recovered"}


def test_a_pursuit_whose_misfit_has_stopped_falling_is_finished(run):
    Path("long.yaml").write_text(
        "defaults: [imaging, _self_]\nonly: Normed Pursuit\n"
        "methods: {Normed Pursuit: {max_iterations: 99, tol: 1.0e-9}}\n"
    )
    run("experiment=long.yaml")
    assert "stalled" in Path("outputs/long/results.csv").read_text()
    assert not failed("long")
