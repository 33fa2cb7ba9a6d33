"""ENVI cubes, ESRI grids and GeoTIFF: what their headers declare."""

import gzip
import zipfile
from pathlib import Path

import numpy as np
import pytest
import tifffile

from repro import InputError
from repro.data import read_cube, read_image, read_video

CUBE = np.random.default_rng(0).integers(100, 900, (5, 6, 7))  # bands × rows × columns
GAPS = np.add.outer(np.arange(6), np.arange(7)) < 2
ORDERS = {"bsq": (0, 1, 2), "bil": (1, 0, 2), "bip": (1, 2, 0)}
TYPES = {"i2": 2, "f4": 4, "f8": 5, "u2": 12}

same = np.testing.assert_array_equal


def save_envi(cube=CUBE, interleave="bsq", dtype="<i2", offset=0, more="", data="a.img"):
    values = cube.transpose(ORDERS[interleave.lower()]).astype(dtype)
    Path(data).write_bytes(b"\x80\x02".ljust(offset)[:offset] + values.tobytes())  # like a pickle
    header = (
        f"ENVI\ndescription = {{\n  in µm}}\nSamples = {cube.shape[2]}\nlines   = {cube.shape[1]}\n"
        f"bands = {len(cube)}\nheader offset = {offset}\ndata type = {TYPES[dtype[1:]]}\n"
        f"interleave = {interleave}\nbyte order = {int(dtype[0] == '>')}\n{more}\n"
    )
    Path("a.hdr").write_text(header, "cp1252", newline="\r\n")


def assert_gaps(found, truth, gaps=GAPS):
    same(np.ma.filled(found, np.nan), np.where(gaps, np.nan, truth))
    assert truth.min() <= found.data.min() <= found.data.max() <= truth.max()


@pytest.mark.parametrize("interleave", ["bsq", "Bil", "BIP"])
@pytest.mark.parametrize("dtype", ["<i2", ">u2", ">f4", "<f8"])
@pytest.mark.parametrize("offset", [0, 13])
def test_every_layout_of_envi(interleave, dtype, offset):
    save_envi(CUBE, interleave, dtype, offset)
    for name in ("a.hdr", "a.img"):
        values, axis, notes = read_cube(name)
        same(values, CUBE)
        assert (axis, notes) == (ORDERS[interleave.lower()].index(0), [])


def test_the_ways_to_pair_a_header_with_its_data():
    save_envi(data="a")
    same(read_cube("a").values, CUBE)
    with zipfile.ZipFile("both.zip", "w") as archive:
        archive.write("a", "scene/a.dat")
        archive.write("a.hdr", "scene/a.dat.hdr")
    same(read_cube("both.zip").values, CUBE)
    np.save("a.npy", CUBE + 1)
    same(read_cube("a.npy", band_axis=0).values, CUBE + 1)
    save_envi(CUBE + 2, data="a.raw", more="file compression = 1")
    Path("a.raw").write_bytes(gzip.compress(Path("a.raw").read_bytes()))
    with pytest.raises(InputError, match=r"may describe a or a\.raw"):
        read_cube("a.hdr")
    same(read_cube("a.raw").values, CUBE + 2)
    Path("a.hdr").rename("b.hdr")
    for name, message in [("b.hdr", "ENVI header, but its data"), ("a", "no ENVI header a.hdr")]:
        with pytest.raises(InputError, match=message):
            read_cube(name)


@pytest.mark.parametrize("interleave", ORDERS)
def test_what_envi_declares(interleave):
    more = "data ignore value = 0\nbbl = {1, 0,\n 0.0, 1, 1}\nreflectance scale factor = 1024\n"
    save_envi(CUBE * ~GAPS, interleave, more=more + "data gain values = {1, 2, 3, 4, 5}")
    values, _, notes = read_cube("a.hdr")
    assert_gaps(values, (CUBE * np.arange(1, 6)[:, None, None] / 1024)[[0, 3, 4]])
    assert "marks as bad, counted from 1: 2 to 3." in " ".join(notes)
    assert read_cube("a.hdr", missing=[]).values.shape == CUBE.shape


def test_one_band_of_envi_is_a_picture():
    save_envi(CUBE[:1])
    same(read_image("a.img")[0], CUBE[0])


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("bands = 6", "describes 504 bytes.* has 420"),
        ("bands = 4", "describes 336 bytes.* has 420"),
        ("data type = 1", "uint8, but the data has 420"),
        ("data type = 6", "complex"),
        ("data type = 7", "no data type"),
        ("lines = 99999999", "over the limit"),
        ("lines = many", "ENVI header"),
        ("interleave = other", "bsq, bil or bip"),
        ("bbl = {1, 1}", "5 numbers"),
        ("bbl = {0, 0, 0, 0, 0}", "every band"),
        ("file type = ENVI Spectral Library", "library"),
    ],
)
def test_a_header_that_does_not_fit(entry, message):
    save_envi(more=entry)
    with pytest.raises(InputError, match=message):
        read_cube("a.hdr")


@pytest.mark.parametrize("width", [7, 3])
def test_an_esri_grid(width):
    header = "NCOLS 7\nNROWS 6\nxllcorner 5e5\nyllcorner -40.5\ncellsize 30\nNODATA_value -1"
    values = np.where(GAPS, -1, CUBE[0]).reshape(-1, width)
    np.savetxt("a.asc", values, "%d", header=header, comments="")
    assert_gaps(read_image("a.asc")[0], CUBE[0])
    np.savetxt("a.asc", values[1:], "%d", header=header, comments="")
    with pytest.raises(InputError, match="ESRI grid of 6 × 7, but has 3"):
        read_image("a.asc")


@pytest.mark.parametrize("dtype", ["u1", "i2", "f4"])
def test_the_code_of_a_geotiff(dtype):
    cube, tags = CUBE // 4, [(42113, "s", 0, "0")]
    stored = (cube * ~GAPS).astype(dtype)
    tifffile.imwrite("a.tif", stored[0], extratags=tags)
    assert_gaps(read_image("a.tif")[0], cube[0])
    tifffile.imwrite("a.tif", stored, photometric="minisblack", planarconfig=2, extratags=tags)
    assert_gaps(read_cube("a.tif").values, cube)
    tifffile.imwrite("a.tif", stored, photometric="minisblack", extratags=tags)
    assert_gaps(read_video("a.tif").frames, cube)


def test_the_mask_and_the_units_of_a_geotiff():
    item = '<GDALMetadata><Item name="SCALE" sample="0" role="scale">0.25</Item></GDALMetadata>'
    with tifffile.TiffWriter("a.tif") as tiff:
        tiff.write(CUBE[0].astype("i2"), extratags=[(42112, "s", 0, item)], metadata=None)
        tiff.write(~GAPS, photometric="mask", subfiletype=4, metadata=None)
    assert_gaps(read_image("a.tif")[0], CUBE[0] / 4)


def test_an_alpha_channel_is_no_data():
    layers = np.dstack([*CUBE, 255 * ~GAPS]).astype("f4")
    options = {"photometric": "minisblack", "planarconfig": "contig"}
    tifffile.imwrite("a.tif", layers, extrasamples=[0, 0, 0, 0, 2], **options)
    assert_gaps(read_cube("a.tif").values, CUBE)
    tifffile.imwrite("a.tif", layers[..., -2:], extrasamples=[2], **options)
    assert_gaps(read_image("a.tif")[0], CUBE[-1])
