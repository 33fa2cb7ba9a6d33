import gzip
from pathlib import Path

import imagecodecs
import numpy as np
import pandas as pd
import pytest
import tifffile
from PIL import Image, ImageOps
from scipy.io import savemat

from repro import InputError
from repro.data import read_cube, read_image

same = np.testing.assert_array_equal


def noise(rng, *shape, dtype=np.uint8):
    return rng.integers(0, np.iinfo(dtype).max, shape, dtype, endpoint=True)


def planar_tiff(path, pixels):
    if pixels.ndim == 2:
        return tifffile.imwrite(path, ~pixels, photometric="miniswhite", byteorder=">")
    return tifffile.imwrite(path, np.moveaxis(pixels, 2, 0), photometric="rgb", planarconfig=2)


WRITERS = {
    "a.png": lambda path, pixels: Path(path).write_bytes(imagecodecs.png_encode(pixels)),
    "a.png.gz": lambda path, p: Path(path).write_bytes(gzip.compress(imagecodecs.png_encode(p))),
    "lzw.tif": lambda path, pixels: tifffile.imwrite(path, pixels, compression="lzw"),
    "planar.tif": planar_tiff,
    "a.npy": np.save,
    "a.mat": lambda path, pixels: savemat(path, {"I": pixels}),
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("shape", [(7, 13), (7, 13, 3)])
def test_every_bit_is_kept(rng, name, dtype, shape):
    WRITERS[name](name, pixels := noise(rng, *shape, dtype=dtype))
    image, notes = read_image(name)
    same(image, pixels)
    assert (image.dtype, notes) == (dtype, [])


@pytest.mark.parametrize(
    ("suffix", "mode"),
    [
        *((suffix, mode) for suffix in ("png", "bmp", "tif") for mode in ("1", "P", "RGB")),
        *(("jpg", mode) for mode in ("L", "RGB", "CMYK")),
        ("gif", "P"),
        ("png", "LA"),
        ("tif", "RGBA"),
    ],
)
def test_modes_look_as_pillow_shows_them(rng, suffix, mode):
    Image.fromarray(noise(rng, 8, 12, 3)).convert(mode).save(name := f"a.{suffix}")
    image, _ = read_image(name)
    expected = np.asarray(Image.open(name).convert("RGB" if image.ndim == 3 else "L"))
    same(image >> 8 * (image.itemsize - 1), expected)  # a TIFF's palette has 16 bits
    assert (image.ndim == 2) == (mode in ("1", "L", "LA"))


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("suffix", ["jpg", "png"])
def test_a_photograph_is_turned_upright(rng, orientation, suffix):
    (exif := Image.Exif())[274] = orientation
    Image.fromarray(noise(rng, 8, 16)).save(name := f"a.{suffix}", exif=exif)
    same(read_image(name)[0], ImageOps.exif_transpose(Image.open(name)))


def test_transparency_is_laid_over_white():
    Image.fromarray(np.uint8([[[0, 0, 50, 255], [0, 0, 0, 0], [0, 0, 0, 51]]])).save("a.png")
    image, notes = read_image("a.png")
    same(image, [[[0, 0, 50], [255] * 3, [204] * 3]])
    assert "over white" in notes[0]


@pytest.mark.parametrize("name", ["a.tif", "a.png", "a.gif"])
def test_several_pages_need_a_choice(rng, name):
    first, second = map(Image.fromarray, pages := noise(rng, 2, 6, 9))
    first.save(name, save_all=True, append_images=[second])
    for page in (None, 3):
        with pytest.raises(InputError, match="2 pictures: give page=1 to 2"):
            read_image(name, page=page)
    same(read_image(name, page=2)[0], pages[1])


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.tif"])
def test_a_cut_file(rng, name):
    Image.fromarray(noise(rng, 64, 64)).save(name)
    Path(name).write_bytes(Path(name).read_bytes()[:1500])
    with pytest.raises(InputError, match=f"cannot read {name}"):
        read_image(name)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (np.ones((4, 5)), "blank"),
        ([[1, np.inf], [0, 1]], "1 values that are infinite"),
        (np.full((4, 5), np.nan), "blank"),
        ([[3, -9999], [3, 3]], "blank"),
        (np.arange(120).reshape(4, 5, 6), "neither grey nor RGB"),
        (np.arange(9), "2 or 3 axes"),
    ],
)
def test_arrays_that_are_no_picture(values, message):
    np.save("a.npy", values)
    with pytest.raises(InputError, match=message):
        read_image("a.npy")


def test_text_and_huge_pictures_are_refused(monkeypatch, rng):
    Path("a.png").write_text("1,2\n3,4\n")
    with pytest.raises(InputError, match="no PNG, JPEG"):
        read_image("a.png")
    monkeypatch.setattr("repro.data._limits.MOST_SCENE_VALUES", 50)
    Image.fromarray(noise(rng, 6, 9)).save("a.png")
    with pytest.raises(InputError, match="6 × 9 has 54 values, over the limit"):
        read_image("a.png")


def test_a_table_is_a_grey_picture():
    ramp = np.add.outer(np.arange(8), np.arange(6))  # whose edges look like labels
    np.savetxt("a.txt", ramp)
    same(read_image("a.txt")[0], ramp)
    pd.DataFrame(ramp).to_csv("labelled.csv")
    same(read_image("labelled.csv")[0], ramp)
    np.savetxt("a.csv", ramp, "%d", ",")
    assert "header=false" in read_image("a.csv")[1][0]
    same(read_image("a.csv", header=False)[0], ramp)
    Path("a.csv").write_text("5,2,3\n4,,6\n7,8,9\n")
    with pytest.raises(InputError, match="line 2: the pixel in 'column 2' is blank"):
        read_image("a.csv")


def test_a_table_of_spectra_is_a_cube(rng):
    cube = rng.random((5, 3, 4))
    spectra = pd.DataFrame(cube.reshape(5, -1).T, columns=range(400, 900, 100))
    spectra.to_csv("a.csv", index=False)
    for options, message in [({}, "image_shape="), ({"image_shape": (3, 4)}, "13 × 5.*header=")]:
        with pytest.raises(InputError, match=message):
            read_cube("a.csv", **options)
    same(read_cube("a.csv", image_shape=(3, 4), header=True).values, cube)
    savemat("a.mat", {"Y": cube.swapaxes(1, 2).reshape(5, -1)})
    same(read_cube("a.mat", image_shape=(3, 4)).values, cube)

    y, x = np.divmod(np.arange(12), 4)
    placed = spectra.add_suffix(" nm").assign(X=x, Y=y / 2).sample(frac=1, random_state=0)
    placed.to_csv("a.csv", index=False)
    same(read_cube("a.csv").values, cube)
    placed[1:].to_csv("a.csv", index=False)
    with pytest.raises(InputError, match="each of its 3 × 4 pixels once"):
        read_cube("a.csv")


@pytest.mark.parametrize("shape", [(20, 30, 8), (12, 12, 40)])
@pytest.mark.parametrize("axis", [0, 2])
@pytest.mark.parametrize("name", ["a.npy", "a.mat", "lzw.tif"])
def test_an_evident_band_axis(rng, shape, axis, name):
    cube = rng.random(shape)
    WRITERS[name](name, np.moveaxis(cube, 2, axis))
    found, _, notes = read_cube(name)
    same(found, np.moveaxis(cube, 2, 0))
    assert f"Took axis {axis}" in notes[0]


@pytest.mark.parametrize("shape", [(9, 9, 9), (12, 14, 10)])
def test_an_unknown_band_axis(rng, shape):
    np.save("a.npy", cube := rng.random(shape))
    for axis in (None, 3):
        with pytest.raises(InputError, match="band_axis=0, 1 or 2"):
            read_cube("a.npy", band_axis=axis)
    same(read_cube("a.npy", band_axis=1)[0], cube.swapaxes(0, 1))


@pytest.mark.parametrize("layout", ["pages", "series", "contig", "separate"])
def test_a_tiff_says_where_its_bands_are(rng, layout):
    cube = noise(rng, 12, 14, 10, dtype=np.uint16)
    bands = np.moveaxis(cube, 2, 0)
    if layout == "pages":
        first, *rest = (Image.fromarray(band.copy()) for band in bands)
        first.save("a.tif", save_all=True, append_images=rest)
    elif layout == "series":
        for band in bands:
            tifffile.imwrite("a.tif", band, append=True)
    else:
        stored = cube if layout == "contig" else bands
        tifffile.imwrite("a.tif", stored, photometric="minisblack", planarconfig=layout)
    same(read_cube("a.tif")[0], bands)


@pytest.mark.parametrize(
    ("code", "dtype"),
    [(np.nan, "f4"), (-9999, "f4"), (-3.4028235e38, "f4"), (-32768, "i2"), (65535, "u2")],
)
@pytest.mark.parametrize("name", ["a.npy", "a.mat", "lzw.tif"])
def test_a_usual_code_is_masked_and_filled(rng, name, code, dtype):
    cube = noise(rng, 8, 8, 5).astype(dtype)
    cube[:, 0], cube[..., 3] = code, code
    WRITERS[name](name, cube[..., 0])
    image, notes = read_image(name)
    same(image.mask, [[True] + [False] * 7] * 8)
    same(image.data, cube[:, [1, *range(1, 8)], 0])
    assert "Filled 8 missing values" in notes[-1]
    WRITERS[name](name, cube)
    bands, _, notes = read_cube(name)
    same(bands.data, np.moveaxis(cube[:, [1, *range(1, 8)]], 2, 0)[[0, 1, 2, 4]])
    assert "no known value, counted from 1: 4." in " ".join(notes)


def test_a_code_in_a_table(rng):
    pixels = rng.uniform(1, 2, (6, 7))
    for code, options in [(-9999, {}), (0, {"missing": 0})]:
        pixels[2, 3] = code
        np.savetxt("a.csv", pixels, delimiter=",")
        same(read_image("a.csv", **options)[0].mask, pixels == code)
    np.savetxt("a.csv", pixels, delimiter=",", header="NODATA_value 0")
    same(read_image("a.csv")[0].mask, pixels == 0)


def test_white_and_saturation_are_no_codes(rng):
    drawing = 65535 * (noise(rng, 9, 9) > 99).astype("u2")
    saturated = rng.uniform(0, 80000, (9, 9)).clip(0, 65535).astype("u2")
    stars = np.zeros((30, 30))
    stars[[3, 9, 20], [4, 25, 7]] = 7, 8, 9
    for pixels in (drawing, saturated, stars, np.uint8([[1, 2], [3, 99]])):
        np.save("a.npy", pixels)
        image, notes = read_image("a.npy")
        same(image, pixels, strict=True)
        assert notes == []


@pytest.mark.parametrize("value", [4095, -3e7])
def test_a_hot_pixel_is_named(rng, value):
    pixels = rng.uniform(10, 50, (12, 14))
    pixels[4, 6] = value
    np.save("a.npy", pixels)
    assert f"1 pixel: row 5, column 7 has {value:.0f}" in read_image("a.npy")[1][0]
    assert read_image("a.npy", missing=value)[0].data.max() < 50


def test_coordinates_are_no_pixels(rng):
    pixels = rng.random((7, 8)).round(4)
    y, x = np.indices(pixels.shape).reshape(2, -1)
    framed = np.block([[0, 400 + 2.5 * np.arange(8)], [np.arange(1, 8)[:, None], pixels]])
    np.savetxt("framed.txt", framed)
    np.savetxt("numbered.txt", framed[1:])
    np.savetxt("bare.xyz", np.column_stack([x / 4, y / 4, pixels.ravel()]))
    pd.DataFrame({"height": pixels.ravel(), "X (µm)": x, "Y (µm)": y}).to_csv("named.csv")
    for name in ("framed.txt", "numbered.txt", "bare.xyz", "named.csv"):
        image, notes = read_image(name)
        same(image, pixels, name)
        assert notes
    same(read_image("framed.txt", header=False)[0], framed)


def test_labels_are_no_bands(rng):
    cube = rng.random((5, 3, 4)).round(4)
    spectra = pd.DataFrame(cube.reshape(5, -1).T).add_prefix("b")
    y, x = np.indices((3, 4)).reshape(2, -1)
    spectra.assign(lon=x / 9, lat=y / 9, label=x % 2).to_csv("places.csv", index=False)
    spectra.assign(row=y, col=x, lon=x + y / 9, lat=y - x / 9).to_csv("both.csv", index=False)
    np.savetxt("numbered.txt", np.column_stack([np.arange(1, 13), spectra]))
    np.savetxt("placed.txt", np.column_stack([y, x, spectra]))
    np.savetxt("wavelengths.txt", np.column_stack([[400, 410, 450, 600, 700], spectra.T]))
    for path in Path().iterdir():
        same(read_cube(path, image_shape=(3, 4)).values, cube, str(path))


def test_several_series_of_a_tiff(rng):
    cube, options = noise(rng, 6, 12, 14), {"photometric": "minisblack", "append": True}
    tifffile.imwrite("a.tif", cube[0, :4, :5], **options)
    tifffile.imwrite("a.tif", cube, **options)
    values, _, notes = read_cube("a.tif")
    same(values, cube)
    assert notes[0] == "Took series 2 (6 × 12 × 14), and not series 1 (4 × 5)."
    tifffile.imwrite("a.tif", cube[:5] // 2, **options)
    with pytest.raises(InputError, match=r"series 3 \(5 × 12 × 14\): choose one with array="):
        read_cube("a.tif")
    same(read_cube("a.tif", array=3).values, cube[:5] // 2)


def test_a_stack_that_lists_only_its_first_page(rng):
    tifffile.imwrite("a.tif", stack := noise(rng, 5, 6, 9), imagej=True, truncate=True)
    with pytest.raises(InputError, match="5 pictures: give page="):
        read_image("a.tif")
    same(read_image("a.tif", page=4)[0], stack[3])


def test_a_stack_that_is_cut_short(rng):
    first, *rest = map(Image.fromarray, noise(rng, 8, 20, 20))
    first.save("a.tif", save_all=True, append_images=rest)
    with tifffile.TiffFile("a.tif") as tiff:
        end = tiff.pages[5].offset
    Path("a.tif").write_bytes(Path("a.tif").read_bytes()[:end])
    with pytest.raises(InputError, match="cut short"):
        read_cube("a.tif")


def test_the_indices_of_a_palette_are_no_cube(rng):
    palette = noise(rng, 3, 256, dtype=np.uint16)
    tifffile.imwrite("a.tif", noise(rng, 5, 12, 14), photometric="palette", colormap=palette)
    with pytest.raises(InputError, match="palette"):
        read_cube("a.tif")


@pytest.mark.parametrize(
    ("read", "options"),
    [
        (read_image, {"page": "1"}),
        (read_cube, {"band_axis": "last"}),
        (read_cube, {"image_shape": 12}),
        (read_cube, {"image_shape": (-3, -4)}),
    ],
)
def test_bad_arguments(rng, read, options):
    np.save("a.npy", rng.random((12, 5)))
    with pytest.raises(InputError, match=next(iter(options))):
        read("a.npy", **options)
