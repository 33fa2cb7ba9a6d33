"""Test pictures and spectral cubes, in grey levels from 0 to 255.

Those that ``fetch`` downloads have substitutes among those that installed packages ship.

Parameters
----------
side : int or None, optional
    The number of pixels per side. None keeps the full size, and a smaller one averages the pixels.
    A larger one is refused, as it would add no detail.
"""

from __future__ import annotations

import gzip
import hashlib
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image

from repro import _checks as check
from repro._checks import Array
from repro._errors import InputError
from repro.data._cubes import read_cube
from repro.data._image_files import read_image
from repro.data._packaged import shipped
from repro.data._registry import DataUse, locate

WHITE = 255

_CAMERA = "pywt/data/camera.npz"
_PORTRAIT = "skimage/data/astronaut.png"
_SINGLES = {
    "camera": (_CAMERA, "Lav Varshney's photograph 'camera' (CC0), as PyWavelets ships it"),
    "brain": (
        "matplotlib/mpl-data/sample_data/s1045.ima.gz",
        "an MRI slice of a head, as Matplotlib ships it",
    ),
    "portrait": (
        _PORTRAIT,
        "NASA's portrait of Eileen Collins (public domain), as scikit-image ships it",
    ),
}
_CLASSICS = {  # its side, its title, and its substitute
    "cameraman": (256, "the classic cameraman", "camera"),
    "house": (256, "the classic house", "portrait"),
    "boat": (512, "the classic boat", "camera"),
    "barbara": (512, "the classic picture Barbara", "mosaic"),
}
_LABORATORY_SHAPE = 31, 256, 256
_PINES_SIDE = 145
_TILES = [
    ["sklearn/datasets/images/china.jpg", "pywt/data/aero.npz", "skimage/data/rocket.jpg", _CAMERA],
    ["skimage/data/moon.png", _PORTRAIT, "skimage/data/brick.png", "skimage/data/coffee.png"],
    [
        "pywt/data/ascent.npz",
        "skimage/data/hubble_deep_field.jpg",
        "skimage/data/motorcycle_left.png",
        "skimage/data/retina.jpg",
    ],
    [
        "sklearn/datasets/images/flower.jpg",
        "skimage/data/ihc.png",
        "matplotlib/mpl-data/sample_data/grace_hopper.jpg",
        "skimage/data/cell.png",
    ],
]
_TILE_SIDE = 512
_MOSAIC = (
    "a 2048 × 2048 mosaic of 16 pictures that scikit-image, PyWavelets, Matplotlib and "
    "scikit-learn (two from Flickr, CC BY 2.0, credited to danielbuechele) ship, each cut square "
    "and resampled to 512 pixels, none enlarged by more than 1.3"
)


def picture(name: str, side: int | None = None) -> tuple[Array, DataUse]:
    """Load a square grey test picture from an installed package.

    Parameters
    ----------
    name : {"camera", "portrait", "brain", "mosaic"}
        ``"camera"`` and ``"portrait"`` are photographs of 512 pixels per side, and ``"brain"`` is
        an MRI slice of 256. ``"mosaic"`` tiles 16 pictures to a side of 2048, since no package
        ships a photograph of that size.

    Returns
    -------
    image : ndarray of shape (side, side)
        Grey levels from 0 to 255.
    use : DataUse
        The record of its origin.

    Examples
    --------
    >>> from repro.data import picture
    >>> picture("brain", 64)[0].shape
    (64, 64)
    """
    if check.choice("picture", name, [*_SINGLES, "mosaic"]) == "mosaic":
        image, use = _mosaic()
    else:
        file, description = _SINGLES[name]
        image, use = _grey(_path(file)), DataUse.of(_path(file), "substitute", description)
    return _reduced(image, side), use


def classic_picture(
    name: str, folders: Iterable[Path], side: int | None = None
) -> tuple[Array, DataUse]:
    """Load a classic test picture, or a substitute if it has not been downloaded.

    ``python -m repro fetch pictures`` downloads the originals. They state no licence, so consider
    that before you publish a figure made from them.

    Parameters
    ----------
    name : {"cameraman", "house", "boat", "barbara"}
        The first two have 256 pixels per side, and the others 512.
    folders : iterable of Path
        Where to look for the data set ``"pictures"``, such as ``data_folders()``. If none has the
        file, a ``picture`` of the same size is the substitute.

    Returns
    -------
    image : ndarray of shape (side, side)
        Grey levels from 0 to 255.
    use : DataUse
        The record of its origin, whose ``kind`` is ``"original"`` or ``"substitute"``.

    Examples
    --------
    >>> from repro.data import classic_picture
    >>> image, use = classic_picture("house", folders=[])
    >>> image.shape, use.kind
    ((256, 256), 'substitute')
    """
    whole, title, substitute = _CLASSICS[check.choice("picture", name, list(_CLASSICS))]
    side = whole if side is None else check.count("side", side, 1, whole)
    path = locate("pictures", f"{name}{whole}.png", folders)
    if path is None:
        image, use = picture(substitute, side)
        return image, _as_substitute(use, title, "pictures")
    image = read_image(path)[0]
    if image.shape != (whole, whole) or image.dtype != np.uint8:
        raise InputError(f"{path} is not {title}, which has {whole} × {whole} grey 8-bit pixels")
    return _reduced(image.astype(float), side), DataUse.of(path, "original", title)


def laboratory_cube(
    folders: Iterable[Path], bands: int = 31, side: int | None = None
) -> tuple[Array, DataUse]:
    """A patterned cloth, as a cube of shape (bands, side, side), with 256 pixels per side.

    It is the set `cave`. Each band averages a run of the 31 recorded ones, and the brightest voxel
    is white. A smaller ``side`` cuts out the lower right corner, which has a grey chart: averaging
    would blur the fine pattern. Where ``folders`` lack it, ``indian_pines`` stands in, with at most
    145 pixels per side.
    """
    recorded_bands, whole, _ = _LABORATORY_SHAPE
    bands = check.count("bands", bands, 1, recorded_bands)
    side = whole if side is None else check.count("side", side, 1, whole)
    path = locate("cave", "testMSI_2.mat", folders)
    if path is None:
        cube, use = indian_pines(bands, min(side, _PINES_SIDE))
        return cube, _as_substitute(use, "a laboratory cube", "cave")
    recorded = read_cube(path, band_axis=2).values
    if recorded.shape != _LABORATORY_SHAPE:
        raise InputError(f"{path} is not the laboratory cube, which has 31 bands of 256 × 256")
    cube = np.array([run.mean(axis=0) for run in np.array_split(recorded, bands)])
    corner = WHITE / cube.max() * cube[:, -side:, -side:]
    description = "a laboratory cube, apparently the cloth of CAVE (Yasuma et al. 2010)"
    return corner, DataUse.of(path, "substitute", description)


def indian_pines(bands: int = 200, side: int | None = None) -> tuple[Array, DataUse]:
    """Load Indian Pines, an aerial spectral cube of farmland with 145 pixels per side.

    It comes from the package TensorLy, so no download is needed. Each band is stretched to the
    whole grey scale, with 0.5% of its pixels saturated at either end, because the raw radiances are
    mostly a constant and the infrared bands would be black.

    Parameters
    ----------
    bands : int, optional
        The number of bands, from 1 to 200. Each averages a run of the 200 recorded ones, which span
        0.4 to 2.5 µm.

    Returns
    -------
    cube : ndarray of shape (bands, side, side)
        Grey levels from 0 to 255.
    use : DataUse
        The record of its origin.
    """
    path = _path("tensorly/datasets/data/Indian_pines_corrected.npy")
    recorded = np.load(path)
    runs = np.array_split(recorded, check.count("bands", bands, 1, recorded.shape[2]), axis=2)
    cube = np.array([run.mean(axis=2) for run in runs])
    low, high = np.quantile(cube, [0.005, 0.995], axis=(1, 2), keepdims=True)
    cube = WHITE * np.clip((cube - low) / (high - low), 0, 1)
    description = (
        "the AVIRIS cube Indian Pines (Baumgardner, Biehl and Landgrebe 2015, CC BY 3.0), as "
        f"TensorLy ships it, averaged to {bands} bands, each stretched to the grey scale"
    )
    reduced = np.array([_reduced(band, side) for band in cube])
    return reduced, DataUse.of(path, "substitute", description)


def _as_substitute(use: DataUse, original: str, dataset: str) -> DataUse:
    advice = f"in place of {original}, which `python -m repro fetch {dataset}` downloads"
    return replace(use, description=f"{use.description}, {advice}")


def _mosaic() -> tuple[Array, DataUse]:
    paths = [[_path(file) for file in row] for row in _TILES]
    image = np.block([[_tile(_grey(path)) for path in row] for row in paths])
    contents = b"".join(path.read_bytes() for row in paths for path in row)
    return image, DataUse(_MOSAIC, "substitute", "mosaic", hashlib.sha256(contents).hexdigest())


def _tile(image: Array) -> Array:
    side = min(image.shape)
    top, left = ((length - side) // 2 for length in image.shape)
    square = image[top : top + side, left : left + side]
    return _resampled(square, _TILE_SIDE, Image.Resampling.LANCZOS).clip(0, WHITE)


def _reduced(image: Array, side: int | None) -> Array:
    if side is None or check.count("side", side, 1, len(image)) == len(image):
        return image
    return _resampled(image, side, Image.Resampling.BOX)


def _resampled(image: Array, side: int, method: Image.Resampling) -> Array:
    return np.array(Image.fromarray(image.astype(np.float32)).resize((side, side), method), float)


def _path(file: str) -> Path:
    return shipped(*file.split("/", maxsplit=1))


def _grey(path: Path) -> Array:
    if path.suffix == ".npz":
        with np.load(path) as archive:
            return archive["data"].astype(float)
    if path.suffix == ".gz":  # the MRI slice, which has no header
        levels = np.frombuffer(gzip.decompress(path.read_bytes()), ">u2").reshape(256, 256)
        return levels / levels.max() * WHITE
    with Image.open(path) as image:
        return np.array(image.convert("L"), float)
