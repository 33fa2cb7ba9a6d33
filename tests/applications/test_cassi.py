import json
from pathlib import Path

import cvxpy as cp
import imagecodecs
import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.io import loadmat, savemat
from skimage.restoration import denoise_tv_chambolle

from repro.applications import cassi_figure, cassi_trials
from repro.applications.cassi_held_out import HeldOut, Snapshot
from repro.applications.cassi_snapshot import bears_the_mask
from repro.harness.trials import Method
from repro.operators import CASSI
from repro.problems import psnr
from repro.solvers.imaging._adaptive import _prior, adaptive_tv

COMMAND = "experiment=cassi", "data=y.npy", "experiment.mask=mask.npy"
OURS = "experiment.only=Adaptive TV"


@pytest.fixture
def no_figure(monkeypatch):
    """Drawing takes longer than these recoveries."""
    monkeypatch.setattr(cassi_figure, "draw", lambda *_: Figure(figsize=(4, 1)))


def scene(rng, bands=5):
    """Flat patches, each with a smooth spectrum, as rows × columns × bands."""
    peaks, heights = rng.random((2, 3, 4, 1))
    spectra = (0.3 + heights) * np.exp(-4 * (np.linspace(0, 1, bands) - peaks) ** 2)
    return np.kron(spectra, np.ones((8, 7, 1)))


def sheared(cube, mask, step):
    last = abs(step) * (cube.shape[2] - 1)
    shifts = range(0, last + 1, step) if step > 0 else range(last, -1, step)
    return sum(np.pad(mask * cube[..., b], [(0, 0), (s, last - s)]) for b, s in enumerate(shifts))


def photograph(rng, cube, step=1, noise=0.0, mask=None):
    mask = rng.random(cube.shape[:2]) ** 2 if mask is None else mask
    y = sheared(cube, mask, step)
    y += noise * y.mean() * rng.standard_normal(y.shape)
    np.save("y.npy", y)
    np.save("mask.npy", mask)
    return y, mask


def saved():
    return np.load("outputs/cassi/reconstruction.npy")


def written(name):
    return json.loads(Path(f"outputs/cassi/{name}.json").read_text())


def failed():
    return {check["id"] for check in written("checks") if check["outcome"] != "passed"}


def best_gap_tv(y, mask, step, cube):
    """Yuan's (2016) accelerated GAP-TV, at the weight and the iteration that the truth prefers."""
    gains, scores = sheared(np.ones_like(cube), mask**2, step), []
    for weight in (0.03, 0.1, 0.3, 1):
        x, target = np.zeros_like(cube), y.copy()
        for iteration in range(60):
            predicted = sheared(x, mask, step)
            target += (y - predicted) * (iteration > 0)
            share = (target - predicted) / np.where(gains > 0, gains, 1)
            back = [mask * share[:, b * step :][:, : mask.shape[1]] for b in range(cube.shape[2])]
            x = denoise_tv_chambolle(x + np.dstack(back), weight, max_num_iter=5, channel_axis=2)
            scores.append(psnr(x, cube, 1))
    return max(scores)


@pytest.mark.parametrize("step", [1, 3, -2])
def test_the_operator_shears_by_its_step_and_skips_dead_pixels(rng, step):
    cube, mask = rng.random((4, 6, 3)), rng.random((4, 6))
    y = sheared(cube, mask, step)
    live = rng.random(y.shape) < 0.8
    A = CASSI(mask, 3, step=step, live=live)
    np.testing.assert_allclose(A @ cube.transpose(2, 0, 1).ravel(), (y * live).ravel())
    matrix = np.asarray(A)
    np.testing.assert_allclose(A.adjoint(y.ravel()), matrix.T @ y.ravel())
    np.testing.assert_allclose(matrix @ matrix.T, np.diag(A.row_gains), atol=1e-12)


@pytest.mark.parametrize("stiffness", [0, 2])
def test_a_round_of_adaptive_tv_solves_its_convex_problem(rng, stiffness):
    shape, penalty = (3, 4, 5), 0.05
    A = CASSI(rng.random(shape[1:]), 3, step=2, live=rng.random((4, 9)) < 0.9)
    white = 3 * A.apertures.mean()  # as the unit, it gives the cube a level of 1
    y, pilot = A @ (rng.random(60) - 0.3), rng.random(shape)
    found = adaptive_tv(A, y, white, penalty, stiffness, pilot=pilot, tol=1e-6, max_iterations=9999)

    def differences(n):
        return np.vstack([np.diff(np.eye(n), axis=0), np.zeros(n)])

    down, right = np.kron(differences(4), np.eye(5)), np.kron(np.eye(4), differences(5))
    tint, basis, _ = _prior(shape, pilot)
    z = cp.Variable((3, 20))
    x = cp.vec(cp.multiply(tint.reshape(3, 20), basis @ z), order="C")
    cost = cp.sum(cp.norm(cp.vstack([z @ down.T, z @ right.T]), axis=0))
    cost += stiffness / 2 * cp.sum_squares(z @ (down.T @ down + right.T @ right))
    cost += (
        cp.sum_squares((np.asarray(A) @ x - y) / white) * 3 * (1 + stiffness) ** 0.5 / (2 * penalty)
    )
    least = cp.Problem(cp.Minimize(cost), [x >= 0]).solve()
    np.testing.assert_allclose(found.x.ravel(), x.value, atol=2e-3)
    assert found.history["objective"][-1] == pytest.approx(least, rel=1e-3)


@pytest.mark.parametrize(("step", "noise", "binary"), [(1, 0, True), (2, 0.05, False)])
@pytest.mark.usefixtures("no_figure")
def test_a_snapshot_is_recovered_better_than_by_gap_tv(run, rng, step, noise, binary):
    cube = scene(rng)
    mask = (rng.random(cube.shape[:2]) < 0.5) * 1.0 if binary else None
    y, mask = photograph(rng, cube, step, noise, mask)
    run(*COMMAND, f"experiment.step={step}", OURS, "experiment.adaptive.tol=3e-3")
    assert psnr(saved(), cube, 1) > best_gap_tv(y, mask, step, cube) + 1
    assert not failed()


def test_every_method_and_a_users_own_are_measured_despite_dead_pixels(run, rng):
    y, _ = photograph(rng, cube := scene(rng))
    np.save("y.npy", np.where(rng.random(y.shape) < 0.05, np.nan, y))
    Path("dark_solver.py").write_text("def dark(A):\n    return A.T @ ([0.0] * A.shape[0])\n")
    assert "missing pixels out of the fit" in run(*COMMAND, "solver=dark_solver.py:dark").out
    assert psnr(saved(), cube, 1) > 25
    errors = {each["name"]: each for each in written("measurements")}
    assert errors["Held-out error of dark, in %"]["value"] == pytest.approx(100)
    for name in ["Back-projection", "TVDN", "TV-Lasso", "Normed Pursuit", "Adaptive TV"]:
        error = errors[f"Held-out error of {name}, in %"]
        assert 0 < error["low"] < error["value"] < error["high"] < 100
    assert not written("claims")


def test_the_test_pixels_choose_nothing(rng):
    y, mask = photograph(rng, scene(rng), noise=0.05)
    test = HeldOut(np.random.default_rng(1), y, mask, 1).test
    method = Method(solver="repro.solvers.tvdn", tol=0.03)
    (*tries, result), (*other_tries, other) = (
        cassi_trials.recover_by(np.random.default_rng(1), each, mask, 1, method, False)
        for each in (y, y + 5 * test)
    )
    assert tries == other_tries
    np.testing.assert_array_equal(result["planes"], other["planes"])
    assert other["test_error"] > 3 * result["test_error"]


def test_strips_join_into_the_whole(rng, monkeypatch):
    cube = np.tile(scene(rng), (3, 1, 1))
    snapshot = Snapshot(*photograph(rng, cube), step=1, unit=1)
    whole = cassi_trials._in_strips(None, snapshot, print).x
    monkeypatch.setattr(cassi_trials, "_STRIP_VOXELS", 1)
    joined = cassi_trials._in_strips(None, snapshot, print).x
    assert 0 < np.linalg.norm(joined - whole) < 0.05 * np.linalg.norm(whole)


@pytest.mark.usefixtures("no_figure")
def test_units_layout_and_direction_do_not_change_the_cube(run, rng):
    levels = rng.integers(256, size=(24, 28), dtype=np.uint8)
    levels[0, 0] = 255
    y, mask = photograph(rng, scene(rng), 2, mask=levels / 255)
    run(*COMMAND, "experiment.step=2", OURS)
    expected = saved()
    savemat("both.mat", {"H": mask.T, "g": 1e-9 * y.T, "wavelengths": np.arange(5)})
    run("experiment=cassi", "data=both.mat", "experiment.mask=both.mat", "experiment.step=2", OURS)
    np.testing.assert_allclose(1e9 * saved().swapaxes(0, 1), expected, atol=1e-3)
    Path("mask.png").write_bytes(imagecodecs.png_encode(levels))
    run(*COMMAND[:2], "experiment.mask=mask.png", "experiment.step=-2", OURS)
    np.testing.assert_allclose(saved()[..., ::-1], expected, atol=1e-3)


@pytest.mark.usefixtures("no_figure")
def test_another_mask_fails_a_check(run, rng):
    _, mask = photograph(rng, scene(rng))
    np.save("mask.npy", mask[::-1])
    run(*COMMAND, OURS)
    assert "mask" in failed()


def test_a_mask_that_is_one_row_off_is_noticed(rng):
    y, mask = photograph(rng, scene(rng))
    right, shifted = (bears_the_mask(Snapshot(y, np.roll(mask, rows, 0), 1, 1)) for rows in (0, 1))
    assert right.verdict != shifted.verdict
    assert "fits better if moved by 1 " in shifted.measured


def test_a_cube_is_simulated_with_the_mask_and_the_step(run, rng):
    cube = scene(rng)
    y, mask = photograph(rng, cube, 3)
    np.save("y.npy", cube)
    run(*COMMAND, "experiment.step=3", "experiment.only=[TVDN,Adaptive TV]")
    np.testing.assert_allclose(sheared(saved(), mask, 3), y, atol=0.05)
    scores = written("metrics")
    assert scores["psnr/Adaptive TV"] > scores["psnr/TVDN"]


@pytest.mark.parametrize(
    ("mask", "setting", "message"),
    [
        (np.eye(12), "mask=null", "experiment.mask=FILE"),
        (np.eye(12), "mask=absent.npy", "is no file"),
        (np.eye(11), "step=1", "11 × 11, which does not fit a snapshot of 12 × 18"),
        (np.eye(12, 18), "step=1", "fewer columns"),
        (np.eye(14, 12), "step=1", "transposed"),
        (np.ones((12, 12, 4)), "step=1", "one matrix"),
        (np.eye(12) - 0.5, "step=1", "not negative"),
        (np.where(np.eye(12), np.nan, np.arange(12)), "step=1", "NaN"),
        (np.eye(12), "step=4", "no multiple of experiment.step=4"),
        (np.eye(12), "step=1.5", "whole number"),
        (np.eye(12), "step=0", "other than 0"),
        (np.eye(12), "snr=20", "for simulations"),
        (np.eye(12), "only=Adaptive", "Adaptive TV"),
    ],
)
def test_bad_input_gets_one_message_and_loses_nothing(run, rng, mask, setting, message):
    np.save("y.npy", rng.random((12, 18)))
    np.save("mask.npy", mask)
    earlier = Path("outputs/cassi/reconstruction.npy")
    earlier.parent.mkdir(parents=True)
    earlier.write_text("earlier")
    assert message in run(*COMMAND, f"experiment.{setting}", expect=2).err
    assert earlier.read_text() == "earlier"


@pytest.mark.usefixtures("no_figure")
def test_a_part_of_a_real_snapshot(run, real_data):
    folder = real_data / "cassi_tsa_net"
    np.save("y.npy", loadmat(folder / "scene1.mat")["meas_real"][400:424, 280:474])
    np.save("mask.npy", loadmat(folder / "mask.mat")["mask"][400:424, 280:420])
    run(*COMMAND, "experiment.step=2", OURS)
    assert saved().shape == (24, 140, 28)
    assert not failed()


def test_a_small_object_on_black_bears_its_mask(rng):
    cube = np.zeros((128, 128, 8))
    cube[50:62, 50:62] = 1
    y, mask = photograph(rng, cube, 2)
    assert bears_the_mask(Snapshot(y, mask, 2, 1)).verdict == "reproduced"
