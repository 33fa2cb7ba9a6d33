import gzip

import h5py
import numpy as np
import pandas as pd
import pytest
import rdata
from scipy import sparse
from scipy.io import netcdf_file, savemat

from repro import InputError
from repro.data import read_array, read_cube, read_image, read_video

CUBE = np.arange(24.0).reshape(2, 3, 4)
PICTURE = np.arange(1.0, 21).reshape(4, 5)
GAPS = PICTURE % 7 == 0

same = np.testing.assert_array_equal


def save_matlab_hdf5(path, arrays):
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, values in arrays.items():
            file[name] = np.atleast_2d(values).T
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


def save_hdf5(path, arrays):
    with h5py.File(path, "w") as file:
        file.update(arrays)


def save_npz(path, arrays):
    with path.open("wb") as file:
        np.savez_compressed(file, **arrays)


@pytest.fixture(params=[save_npz, savemat, save_matlab_hdf5, save_hdf5])
def saved(request, tmp_path):
    def save(**arrays):
        request.param(path := tmp_path / "arrays.dat", arrays)
        return path

    return save


def test_the_one_array_that_fits_is_taken(saved):
    values, notes = read_array(saved(cube=CUBE, wavelengths=np.arange(4)), dimensions=[3])
    np.testing.assert_array_equal(values, CUBE)
    assert notes == ["Took the array 'cube', and not wavelengths (4); array=NAME overrides."]


def test_several_arrays_need_a_name(saved):
    path = saved(dark=0 * CUBE, scene=CUBE)
    with pytest.raises(InputError, match=r"dark \(2 × 3 × 4\), scene .* array=NAME"):
        read_array(path)
    np.testing.assert_array_equal(read_array(path, "scene")[0], CUBE)
    with pytest.raises(InputError, match="did you mean 'scene'"):
        read_array(path, "scenes")
    with pytest.raises(InputError, match="1 or 2 axes are needed"):
        read_array(path, dimensions=[1, 2])


def test_a_damaged_file(saved):
    path = saved(cube=CUBE)
    path.write_bytes(path.read_bytes()[:-90])
    with pytest.raises(InputError, match=r"cannot read|damaged"):
        read_array(path)


def test_a_field_of_a_record(tmp_path):
    savemat(
        "record.mat", {"scan": {"name": "first", "gain": 2.0, "trace": np.arange(5.0)[:, None]}}
    )
    for name in (None, "scan.trace"):
        np.testing.assert_array_equal(read_array("record.mat", name)[0], np.arange(5))


def test_a_gzipped_array(tmp_path):
    with gzip.open("cube.npy.gz", "wb") as file:
        np.save(file, CUBE[None].astype(">u2"))
    np.testing.assert_array_equal(read_array("cube.npy.gz")[0], CUBE)


@pytest.mark.parametrize(
    ("values", "message"),
    [({"a": 1}, "Python objects"), (["a", "b"], "no array of real"), ([1j, 2], "no array of real")],
)
def test_what_is_not_real_numbers_is_refused(values, message):
    np.save("other.npy", values)
    with pytest.raises(InputError, match=message):
        read_array("other.npy")


@pytest.mark.parametrize("shape", [(4, 5), (8, 4, 5)], ids=["one coil", "several"])
def test_the_mask_beside_k_space_is_not_the_picture(saved, shape):
    path = saved(k=np.fft.fft2(np.broadcast_to(PICTURE, shape)), sampled=PICTURE / 20)
    with pytest.raises(InputError, match=r"k \(.*4 × 5, complex\).*array=NAME.*k-space"):
        read_image(path)
    with pytest.raises(InputError, match=r"k \(.*complex\)"):
        read_image(path, array="k")
    same(read_image(path, array="sampled")[0], PICTURE / 20)


def test_a_mask_is_not_taken_for_want_of_another_array_that_fits(saved):
    with pytest.raises(InputError, match=r"snapshot \(4 × 5\).*array=NAME"):
        read_cube(saved(snapshot=PICTURE, mask=CUBE), band_axis=0)
    with pytest.raises(InputError, match=r"scans \(2 × 2 × 4 × 5\).*array=NAME"):
        read_image(saved(scans=np.ones((2, 2, 4, 5)), region=1.0 * GAPS))


def test_the_mask_beside_a_vector_of_samples(saved):
    for arrays in ({"y": PICTURE[GAPS] * 1j, "omega": 1.0 * GAPS}, {"y": [1, 2], "mask": PICTURE}):
        with pytest.raises(InputError, match=r"y \(2.*array=NAME"):
            read_image(saved(**arrays))


def test_a_label_of_each_row_is_no_mask(saved):
    same(read_array(saved(X=PICTURE, bad=[0, 1, 1, 0]), dimensions=[2])[0], PICTURE)


def test_cells_and_arrays_of_records_are_seen():
    cells = np.array([PICTURE, PICTURE[:2]], object)
    records = np.array([(PICTURE,), (-PICTURE,)], [("image", object)])
    savemat("a.mat", {"c": cells, "shots": records, "dark": PICTURE / 9})
    with pytest.raises(InputError, match=r"c\.1 .*c\.2 \(2 × 5\), shots\.1\.image.*dark"):
        read_array("a.mat")
    same(read_array("a.mat", "c.2")[0], PICTURE[:2])
    same(read_array("a.mat", "shots.2.image")[0], -PICTURE)


def test_the_containers_of_matlab_7_3():
    matrix = sparse.csc_array(PICTURE * GAPS)
    with h5py.File("a.mat", "w") as file:  # known by its attributes, for want of a header
        cells = [file.create_dataset(f"#refs#/{i}", data=i * PICTURE.T).ref for i in (1, 2)]
        for each in file["#refs#"].values():
            each.attrs["MATLAB_class"] = "double"
        file.create_dataset("c", data=[cells], dtype=h5py.ref_dtype).attrs["MATLAB_class"] = "cell"
        file.update({"S/data": matrix.data, "S/ir": matrix.indices, "S/jc": matrix.indptr})
        file["S"].attrs["MATLAB_sparse"] = 4
        file["k"] = np.zeros((5, 4), [("real", float), ("imag", float)])
        file["table"] = np.uint32([[3707764736, 2, 1, 1, 1, 1]])
        file["table"].attrs["MATLAB_object_decode"] = 3
    same(read_array("a.mat", "c.2")[0], 2 * PICTURE)
    same(read_array("a.mat", "S")[0], PICTURE * GAPS)
    for name, words in [("k", "complex"), ("table", "a MATLAB object")]:
        with pytest.raises(InputError, match=words):
            read_array("a.mat", name)


def test_groups_and_data_in_other_files():
    with h5py.File("a.h5", "w") as file:
        file["entry/preview"] = PICTURE
        file["entry/loop"] = file["entry"]
        file["entry/data"] = h5py.ExternalLink("other.h5", "data")
    assert "entry.data (kept in another file)" in read_array("a.h5")[1][0]
    same(read_array("a.h5", "/entry/preview")[0], PICTURE)


@pytest.mark.parametrize(
    "attributes",
    [
        {"_FillValue": np.int16(-1)},
        {"missing_value": "-1"},
        {"valid_range": np.int16([0, 100])},
        {"valid_min": 100.25},  # in the final units
    ],
)
@pytest.mark.parametrize("name", ["a.h5", "a.nc"])
def test_packed_values(name, attributes):
    stored = np.where(GAPS, -1, PICTURE).astype("i2")
    attributes = attributes | {"scale_factor": 0.5, "add_offset": 100.0}
    if name == "a.h5":
        with h5py.File(name, "w") as file:
            file.create_dataset("t", data=stored).attrs.update(attributes)
    else:
        with netcdf_file(name, "w") as file:
            file.createDimension("y", 4)
            file.createDimension("x", 5)
            variable = file.createVariable("t", "i2", ("y", "x"))
            variable[:] = stored
            for key, value in attributes.items():
                setattr(variable, key, value)
    values, notes = read_array(name)
    same(values, np.where(GAPS, np.nan, 100 + PICTURE / 2))
    assert "Took 2 values" in notes[0]
    assert "by 0.5 and added 100" in notes[1]
    same(read_array(name, missing=[])[0], 100 + stored / 2)


def test_parts_that_were_never_written():
    with h5py.File("a.h5", "w") as file:
        file.create_dataset("a", (6, 5), "i4", fillvalue=-5)[:4] = PICTURE
    same(read_array("a.h5")[0], np.vstack([PICTURE, np.full((2, 5), np.nan)]))


@pytest.mark.parametrize(
    ("under", "beside"),
    [
        (-9999, {}),
        (0, {"nodata": 0}),
        (0, {"mask": GAPS}),
        (0, {"mask": ~GAPS}),
        (3, {"valid": ~GAPS}),
        (3, {"bad_pixels": GAPS}),
    ],
)
def test_what_lies_beside_an_array_marks_its_gaps(saved, under, beside):
    path = saved(scene=np.where(GAPS, under, PICTURE), **beside)
    values, notes = read_array(path, "scene")
    same(values, np.where(GAPS, np.nan, PICTURE))
    assert "2 values" in notes[0]


def test_a_mask_of_unknown_meaning_and_a_palette_are_named(saved):
    values, notes = read_array(saved(scene=PICTURE, mask=GAPS, map=np.eye(21, 3)), "scene")
    same(values, PICTURE)
    assert "Did not apply 'mask'" in " ".join(notes)
    assert "palette 'map'" in " ".join(notes)


def test_named_axes_overrule_the_shape(saved, rng):
    cube = rng.random((4, 9, 30))  # whose first axis looks like the bands
    same(read_cube(saved(cube=cube, wavelength=np.arange(30))).values, cube.transpose(2, 0, 1))
    with h5py.File("a.h5", "w") as file:
        file["clip"], file["time"] = cube, np.arange(9)
        file["time"].make_scale()
        file["clip"].dims[1].attach_scale(file["time"])
    same(read_video("a.h5").frames, cube.swapaxes(0, 1).astype("f4"))


def test_arrays_of_r():
    holed = np.ma.MaskedArray(PICTURE.astype("i4"), GAPS)
    rdata.write_rda("a.rda", {"cube": CUBE, "picture": holed})
    same(read_cube("a.rda", band_axis=0).values, CUBE)
    same(read_array("a.rda", "picture")[0], np.where(GAPS, np.nan, PICTURE))
    rdata.write_rds("a.rds", CUBE.swapaxes(1, 2).reshape(2, -1).T)
    same(read_cube("a.rds", image_shape=(3, 4)).values, CUBE)
    y, x = np.indices(PICTURE.shape).reshape(2, -1)
    rdata.write_rds("frame.rds", pd.DataFrame({"x": x / 2, "y": y / 2, "z": PICTURE.ravel()}))
    same(read_image("frame.rds")[0], PICTURE)
