from pathlib import Path

import h5py
import numpy as np
import pytest
from numpy import fft
from PIL import Image
from scipy.io import savemat

from repro import InputError
from repro.data import picture
from repro.data._kspace import holds_kspace, read_kspace

BRAIN, CAMERA = picture("brain", 64)[0], picture("camera", 64)[0]
LAYOUTS = {
    "scanner": lambda x: fft.fftshift(fft.fft2(fft.ifftshift(x), norm="ortho")),
    "plain": lambda x: fft.fft2(x, norm="ortho"),
    "only k-space shifted": lambda x: fft.fftshift(fft.fft2(x, norm="ortho")),
    "only the picture shifted": lambda x: fft.fft2(fft.ifftshift(x), norm="ortho"),
    "one axis shifted": lambda x: fft.fftshift(fft.fft2(x, norm="ortho"), 1),
}
FULL = LAYOUTS["scanner"](BRAIN[:, :61])
COLUMNS = (np.random.default_rng(0).random(61) < 0.3) | (abs(np.arange(61) - 30) < 5)
MASK = np.tile(COLUMNS, (64, 1))


def assert_is_the_scan(scan):
    np.testing.assert_array_equal(scan.known, fft.ifftshift(MASK))
    wanted = scan.known * fft.fft2(BRAIN[:, :61], norm="ortho")
    np.testing.assert_allclose(scan.spectrum, wanted, atol=1e-2)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("x", [BRAIN, BRAIN[1:, 3:], CAMERA, CAMERA[:51]], ids=np.shape)
def test_every_layout_gives_the_upright_picture(layout, x):
    np.save("k.npy", LAYOUTS[layout](x))
    found = fft.ifft2(read_kspace("k.npy").spectrum, norm="ortho")
    np.testing.assert_allclose(found, x, atol=1e-8)


def test_settings_override_the_layout():
    np.save("k.npy", FULL)
    scan = read_kspace("k.npy", centred=False, shift=False)
    np.testing.assert_array_equal(scan.spectrum, FULL)


@pytest.mark.parametrize(
    "values",
    [
        FULL * MASK,
        np.where(MASK, FULL, np.nan),
        (FULL * MASK).astype(np.complex64),
        fft.fft2(fft.ifft2(FULL * MASK)),
    ],
    ids=["zeros", "NaN", "single", "rounding"],
)
def test_the_non_zeros_are_the_mask(values):
    savemat("k.mat", {"data": values, "pdf": np.abs(FULL), "mask": MASK})
    assert holds_kspace("k.mat", None)
    assert not holds_kspace("k.mat", "pdf")
    assert_is_the_scan(read_kspace("k.mat"))


def test_matlab_7_3_stores_two_parts_by_columns():
    values = (FULL * MASK).T
    with h5py.File("k.mat", "w", userblock_size=512) as file:
        file["k"] = np.rec.fromarrays([values.real, values.imag], names="real,imag")
    with Path("k.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3")
    assert_is_the_scan(read_kspace("k.mat"))


@pytest.mark.parametrize("values", [FULL, FULL * MASK], ids=["full", "zero-filled"])
@pytest.mark.parametrize("mask", ["taken", "corner.npy", "columns.npy", "m.png", "m.csv", "k.npz"])
def test_a_mask_in_any_form(values, mask):
    np.savez("k.npz", k=values, taken=MASK)
    np.save("corner.npy", fft.ifftshift(MASK))
    np.save("columns.npy", COLUMNS)
    np.savetxt("m.csv", MASK, "%d", ",")
    Image.fromarray(MASK).save("m.png")
    scan = read_kspace("k.npz", mask=mask)
    assert_is_the_scan(scan)
    assert ("shifted by fftshift" in " ".join(scan.notes)) == (mask == "corner.npy")


def test_a_mask_that_is_not_used_is_named():
    np.savez("k.npz", k=FULL, taken=MASK)
    assert "mask=taken uses it" in " ".join(read_kspace("k.npz").notes)


def test_a_zero_that_the_mask_marks_is_a_measurement():
    np.savez("k.npz", k=FULL * MASK * (np.arange(64) > 15)[:, None], taken=MASK)
    scan = read_kspace("k.npz", mask="taken")
    assert scan.known.sum() == MASK.sum()
    assert "zeros as measured" in " ".join(scan.notes)


@pytest.mark.parametrize("axis", [0, 2])
def test_a_page_is_one_coil_or_slice(axis):
    np.save("k.npy", np.stack([FULL, FULL * MASK], axis))
    assert_is_the_scan(read_kspace("k.npy", page=2))


@pytest.mark.parametrize(
    ("arrays", "options", "message"),
    [
        ({"k": [FULL] * 4}, {}, "page=1 to 4"),
        ({"k": [[FULL] * 2] * 2}, {}, "one slice of one coil"),
        ({"k": FULL}, {"page": 2}, "no page 2"),
        ({"k": FULL, "other": FULL}, {}, "array=NAME"),
        ({"k": FULL.ravel()}, {}, "complex grid"),
        ({"k": FULL[:4]}, {}, "each side needs 8"),
        ({"k": 0 * FULL}, {}, "blank"),
        ({"k": np.where(MASK, FULL, np.inf)}, {}, "infinite"),
        ({"k": FULL * np.eye(64, 61)}, {}, "61 non-zero measurements"),
        ({"k": BRAIN * np.exp(0.3j)}, {}, "do not gather"),
        ({"k": FULL}, {"mask": "m"}, "is no file"),
        ({"k": FULL, "m": MASK.T}, {"mask": "m"}, "61 × 64, but the k-space is 64 × 61"),
        ({"k": FULL, "m": np.abs(FULL)}, {"mask": "m"}, "1 where k-space was measured"),
        ({"k": FULL, "m": 0 * MASK}, {"mask": "m"}, "marks no value"),
        ({"k": FULL * MASK, "m": MASK[:, ::-1]}, {"mask": "m"}, "does not fit"),
    ],
)
def test_what_cannot_be_recovered_is_refused(arrays, options, message):
    np.savez("k.npz", **arrays)
    with pytest.raises(InputError, match=message):
        read_kspace("k.npz", **options)
