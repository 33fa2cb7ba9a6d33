import json
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
from scipy import fft
from scipy.io import loadmat

from repro.applications.kspace_choice import hold_out, recover
from repro.data import picture

SIDE, FOLDER = 48, Path("outputs/imaging")
COMMAND = "experiment=imaging", "data=k.npy"


@pytest.fixture
def undrawn(monkeypatch):
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)


@pytest.fixture
def one_fold(monkeypatch):
    monkeypatch.setattr("repro.applications.kspace_choice._VALIDATED", 1)


def simulated(rng, name, lines, sloped, noise):
    """A picture, its k-space as fft2 gives it, and the mask."""
    down, across = np.mgrid[-1 : 1 : SIDE * 1j, -1 : 1 : SIDE * 1j]
    if name == "phantom":
        x = (down**2 + 1.5 * across**2 < 0.7) - 0.6 * (np.hypot(down - 0.2, across) < 0.3)
    else:
        x = picture(name, SIDE)[0] / 255
    x = x * np.exp(1j * (down + across**2)) if sloped else x
    frequencies = fft.fftfreq(SIDE)
    radii = np.abs(frequencies) if lines else np.hypot(frequencies[:, None], frequencies)
    known = np.broadcast_to(rng.random(radii.shape) < 0.2 + np.exp(-50 * radii**2), x.shape)
    errors = noise * (rng.standard_normal(x.shape) + 1j * rng.standard_normal(x.shape))
    return x, (fft.fft2(x, norm="ortho") + errors) * known, known


def plain_tv(spectrum, known):
    """The minimisers of ½‖y − Ax‖² + weight·TV(x) along the weights, by Chambolle and Pock."""
    x, flow, step = fft.ifft2(spectrum, norm="ortho"), np.zeros((2, SIDE, SIDE), complex), 0.01
    for weight in [*0.04 / 1.6 ** np.arange(8), 1e-5]:
        for _ in range(200):
            divergence = np.diff(flow[0], axis=0, prepend=0) + np.diff(flow[1], axis=1, prepend=0)
            moved = fft.fft2(x + step * divergence, norm="ortho")
            new = fft.ifft2(
                (weight * moved + step * spectrum) / (weight + step * known), norm="ortho"
            )
            ahead, x = (2 * new - x) / (8 * step), new
            flow[0, :-1] += np.diff(ahead, axis=0)
            flow[1, :, :-1] += np.diff(ahead, axis=1)
            flow /= np.maximum(1, np.linalg.norm(flow, axis=0))
        yield x


def result(spectrum, known):
    return list(recover(np.random.default_rng(0), spectrum, known, None, 1, 1000))[-1]


def stored(name):
    return json.loads((FOLDER / f"{name}.json").read_text())


def failed():
    return {check["id"] for check in stored("checks") if check["outcome"] != "passed"}


@pytest.mark.parametrize(
    ("name", "lines", "sloped", "noise"),
    [
        ("phantom", True, True, 0.02),
        ("camera", False, False, 0.01),
        ("camera", True, True, 0.02),
        ("brain", True, False, 0),
        ("brain", False, True, 0.02),
    ],
)
def test_we_beat_total_variation_at_its_best_weight(rng, name, lines, sloped, noise):
    x, spectrum, known = simulated(rng, name, lines, sloped, noise)
    ours = result(spectrum, known)
    rival = min(np.linalg.norm(each - x) for each in plain_tv(spectrum, known))
    assert np.linalg.norm(ours["x"] - x) < 0.9 * rival
    assert ours["real"] != sloped


def test_units_change_nothing(rng, one_fold):
    _, spectrum, known = simulated(rng, "brain", True, True, 0.02)
    usual, tiny = result(spectrum, known), result(1e-30j * spectrum, known)
    np.testing.assert_allclose(tiny["x"] / 1e-30j, usual["x"], atol=1e-3)


def test_the_tested_lines_choose_nothing(rng, one_fold):
    _, spectrum, known = simulated(rng, "brain", True, True, 0.02)
    folds, test = hold_out(np.random.default_rng(0), known)
    tested = test >= 0
    assert (tested == tested[0]).all()
    assert not (np.any(folds, axis=0) & tested).any()
    honest, spoilt = result(spectrum, known), result(np.where(tested, -spectrum, spectrum), known)
    assert spoilt["error"] == honest["error"]
    assert honest["errors"].sum() < 1 < spoilt["errors"].sum()


def test_a_scan_is_recovered_beside_an_added_solver(run, rng, one_fold):
    x, spectrum, _ = simulated(rng, "phantom", False, False, 0)
    np.save("k.npy", 1e6 * fft.fftshift(spectrum))
    Path("back_solver.py").write_text("def back(A, y, shape):\n    return A.adjoint(y)\n")
    run(*COMMAND, "solver=back_solver.py:back")
    np.testing.assert_allclose(np.load(FOLDER / "reconstruction.npy") / 1e6, x, atol=1e-3)
    png = imagecodecs.png_decode((FOLDER / "reconstruction.png").read_bytes())
    np.testing.assert_allclose(png / 65535, x, atol=1e-3)
    for name in ("zero_filled.npy", "reconstruction_back.npy"):
        plain = fft.ifft2(spectrum, norm="ortho")
        np.testing.assert_allclose(np.load(FOLDER / name) / 1e6, plain, atol=1e-9)
    ours, plain, added, ratio = stored("measurements")
    assert ours["low"] < ours["value"] < ours["high"] < 0.01
    assert plain["value"] == pytest.approx(added["value"])
    assert ratio["value"] == pytest.approx(1 / ours["value"])
    assert not failed()


@pytest.mark.parametrize("check", ["converged", "predictive", "centre", "incoherent"])
def test_each_check_can_fail(run, rng, undrawn, one_fold, check):
    spectrum = fft.fft2(picture("brain", 16)[0])
    if check == "predictive":
        spectrum = rng.standard_normal((32, 32)) + 1j * rng.standard_normal((32, 32))
    spectrum[0, 0] *= check != "centre"
    spectrum[1::2] *= check != "incoherent"
    if check == "converged":
        spectrum = simulated(rng, "brain", True, True, 0.02)[1]
    np.save("k.npy", spectrum)
    limit = 1 if check == "converged" else 1000
    run(*COMMAND, "experiment.centred=false", f"experiment.max_iterations={limit}")
    assert check in failed()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (["data=k.npy", "experiment.mask=m.npy"], "is 3 × 4, but the k-space is 16 × 16"),
        (["data=k.npy", "experiment.rate=0.5"], "experiment.rate is for a picture"),
        (["data=k.npy", "solver=repro.solvers.niht"], "offers A, y, shape, real"),
        (["data=m.npy", "experiment.mask=m.npy"], "experiment.mask needs complex k-space"),
    ],
)
def test_bad_input_leaves_the_earlier_result(run, settings, message):
    np.save("k.npy", fft.fft2(picture("brain", 16)[0]))
    np.save("m.npy", np.eye(3, 4))
    FOLDER.mkdir(parents=True)
    (FOLDER / "reconstruction.npy").write_text("earlier")
    assert message in run("experiment=imaging", *settings, expect=2).err
    assert (FOLDER / "reconstruction.npy").read_text() == "earlier"


def test_the_middle_of_the_real_scan(run, real_data, undrawn, one_fold):
    middle = loadmat(real_data / "sparse_mri/brain512.mat")["data"][224:288, 160:352]
    np.save("k.npy", middle)
    run(*COMMAND)
    plain = fft.fftshift(fft.ifft2(fft.ifftshift(middle), norm="ortho"))
    found = np.load(FOLDER / "reconstruction.npy")
    assert np.linalg.norm(found - plain) < 0.1 * np.linalg.norm(plain)
    assert stored("metrics")["held_out_error/Reconstruction"] < 0.8
    assert not failed()


@pytest.mark.usefixtures("undrawn", "one_fold")
def test_a_rough_phase_is_kept_and_another_mask_moves_the_result_aside(run, rng):
    x = picture("brain", SIDE)[0] * np.exp(0.6j * rng.standard_normal((SIDE, SIDE)))
    np.save("k.npy", fft.fftshift(fft.fft2(x, norm="ortho")))
    for share, is_moved in ((0.9, False), (0.8, True)):
        np.save("mäsk (1).npy", rng.random(x.shape) < share)
        summary = run(*COMMAND, "experiment.mask=mäsk (1).npy").out
        assert "Took the picture as complex" in summary
        assert ("with other data" in summary) == is_moved
