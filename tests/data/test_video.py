import gzip
import shutil
from pathlib import Path

import av
import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image
from scipy.io import savemat

from repro import InputError
from repro.data import read_video


@pytest.fixture
def clip(rng):
    frames = np.repeat(rng.integers(0, 200, (1, 32, 48), np.uint8), 11, axis=0)
    for time, frame in enumerate(frames):
        frame[5:9, 4 * time : 4 * time + 4] = 255
    return frames


def test_every_form_gives_the_same_frames(clip):
    Path("folder").mkdir()
    Path("folder/Thumbs.db").touch()
    first, *others = pictures = list(map(Image.fromarray, clip))
    for number, picture in enumerate(pictures):
        picture.convert("RGB" if number % 2 else "L").save(f"folder/shot {number}.PNG")
    for name in ("clip.gif", "clip.tif"):
        first.save(name, save_all=True, append_images=others)
    with av.open("clip.mkv", "w") as container:
        stream = container.add_stream("ffv1", rate=12, width=48, height=32, pix_fmt="bgr0")
        for frame in [*(av.VideoFrame.from_image(each.convert("RGB")) for each in pictures), None]:
            container.mux(stream.encode(frame))
    np.save("first.npy", clip)
    savemat("last.mat", {"video": np.moveaxis(clip, 0, 2)})
    savemat("colour.mat", {"video": np.stack([clip] * 3, 3).transpose(1, 2, 3, 0)})
    savemat("columns.mat", {"X": clip.T.reshape(-1, 11), "m": np.uint8(32), "n": np.uint8(48)})
    shutil.make_archive("frames", "zip", base_dir="folder")
    for name in ("clip.mkv", "clip.gif", "first.npy"):
        Path(f"{name}.gz".upper()).write_bytes(gzip.compress(Path(name).read_bytes()))
    for path in Path().iterdir():
        np.testing.assert_array_equal(read_video(path).frames, clip, str(path))
    assert read_video("clip.mkv").rate == 12


def test_a_long_clip_shrinks_as_it_comes(clip):
    np.save("clip.npy", clip)
    video = read_video("clip.npy", frames=9, budget=5000)
    np.testing.assert_allclose(video.frames, clip[:9].reshape(9, 16, 2, 24, 2).mean(axis=(2, 4)))
    assert "2 × 2" in video.notes[-1]


def test_refusals(clip):
    np.save("rows.npy", clip.reshape(11, -1))
    np.testing.assert_array_equal(read_video("rows.npy", frame_shape=(32, 48)).frames, clip)
    np.savetxt("rows.txt", clip.reshape(11, -1), "%d")
    np.testing.assert_array_equal(read_video("rows.txt", frame_shape=(32, 48)).frames, clip)
    Path("mixed").mkdir()
    for number, side in enumerate((32, 32, 20)):
        Image.fromarray(clip[0, :side]).save(f"mixed/{number}.png")
    Path("text.mp4").write_text("not a video")
    for path, message in [
        ("rows.npy", "frame_shape="),
        ("rows.txt", "a row for each frame"),
        ("mixed", "frame 3 is 20 × 48"),
        ("mixed/0.png", "has 1 frames"),
        ("text.mp4", "as a video"),
        ("absent.avi", "no such file"),
    ]:
        with pytest.raises(InputError, match=message):
            read_video(path)


def test_the_real_clips(real_data):
    assert read_video(real_data / "i2r_video/escalator_data.mat").frames.shape == (200, 130, 160)
    assert read_video(real_data / "i2r_video/hall.mat").frames.shape == (24, 144, 176)


def save_frames(clip, names):
    for name, frame in zip(names, clip, strict=False):
        Path("frames", name).parent.mkdir(parents=True, exist_ok=True)
        Image.fromarray(frame).save(Path("frames", name))


def save_streams(clips, pixel_format):
    with av.open("clip.mkv", "w") as container:
        options = {"rate": 12, "width": 48, "height": 32, "pix_fmt": pixel_format}
        streams = [container.add_stream("ffv1", **options) for _ in clips]
        for stream, clip in zip(streams, clips, strict=True):
            for frame in [*(av.VideoFrame.from_ndarray(each, pixel_format) for each in clip), None]:
                container.mux(stream.encode(frame))


@pytest.mark.parametrize(
    "names",
    [
        [f"{letter}.png" for letter in "abcdefghijk"],
        [f"shot{5 * i}.png" for i in range(11)],
        [f"cam2_frame{i}_t{i / 4:.2f}.png" for i in range(11)],
        [f"2024-01-31T09h{i // 4:02}m{15 * (i % 4):02}.png" for i in range(11)],
    ],
)
def test_usual_names_of_frames_need_no_note(clip, names):
    save_frames(clip, names)
    video = read_video("frames")
    np.testing.assert_array_equal(video.frames, clip)
    assert video.notes == []


def test_gaps_and_strays_among_frames(clip):
    save_frames(clip, [f"in{i:03}.png" for i in (*range(6), *range(9, 14))])
    save_frames(clip // 2, ["background.png", "in003 (copy).png"])
    video = read_video("frames")
    np.testing.assert_array_equal(video.frames, clip)
    assert "Passed over background.png, in003 (copy).png" in video.notes[0]
    assert "from in005.png to in009.png" in video.notes[1]


@pytest.mark.parametrize(
    ("wanted", "other"),
    [
        ("in{}.png", "gt{}.png"),
        ("cam1_{}.png", "cam2_{}.png"),
        ("t{}_c1.png", "t{}_c2.png"),
        ("{}.png", "{}.bmp"),
        ("input/{}.png", "truth/{}.png"),
    ],
)
def test_two_sequences_are_not_one_clip(clip, wanted, other):
    save_frames(clip, map(wanted.format, range(11)))
    save_frames(clip // 2, map(other.format, range(11)))
    path = shutil.make_archive("frames", "zip", "frames")
    with pytest.raises(InputError, match="pattern=GLOB"):
        read_video(path)
    np.testing.assert_array_equal(read_video(path, pattern=wanted.format("*")).frames, clip)


def test_a_frame_unlike_the_others(clip):
    save_frames(clip, [f"{i}.tif" for i in range(11)])
    for frame, message in [(clip[:2], "2 pictures"), (257 * clip[4].astype("u2"), "frame 5 holds")]:
        tifffile.imwrite("frames/4.tif", frame)
        with pytest.raises(InputError, match=message):
            read_video("frames")


def test_several_streams_need_a_choice(clip):
    save_streams([clip // 2, clip], "gray")
    for stream in (None, 3):
        with pytest.raises(InputError, match="give stream=1 to 2"):
            read_video("clip.mkv", stream=stream)
    np.testing.assert_array_equal(read_video("clip.mkv", stream=2).frames, clip)


def test_several_series_of_a_tiff(clip):
    with tifffile.TiffWriter("positions.tif", ome=True) as tiff:
        tiff.write(clip // 2)
        tiff.write(clip)
    with pytest.raises(InputError, match="give stream=1 to 2"):
        read_video("positions.tif")
    np.testing.assert_array_equal(read_video("positions.tif", stream=2).frames, clip)
    for part in (clip[:5], clip[5:]):
        tifffile.imwrite("parts.tif", part, append=True)
    video = read_video("parts.tif")
    np.testing.assert_array_equal(video.frames, clip)
    assert "Joined the file's 2 series" in video.notes[0]


def test_channels_are_not_frames(clip):
    tifffile.imwrite("a.tif", np.stack([clip, clip // 2], 1), imagej=True)
    with pytest.raises(InputError, match="11 × 2 × 32 × 48"):
        read_video("a.tif")


def test_every_bit_of_a_deep_clip_is_kept(clip):
    grey = 9 * clip.astype("u2")
    colour = np.stack([grey, grey + 1, grey // 2], 3)
    save_streams([grey], "gray16le")
    tifffile.imwrite("unlisted.tif", grey, imagej=True, truncate=True)
    tifffile.imwrite("colour.tif", colour)
    Path("frames").mkdir()
    for number, frame in enumerate(colour):
        Path(f"frames/{number}.png").write_bytes(imagecodecs.png_encode(frame))
    for name in ("clip.mkv", "unlisted.tif", "colour.tif", "frames"):
        truth = colour if name in ("colour.tif", "frames") else grey
        np.testing.assert_array_equal(read_video(name).frames, truth)


@pytest.mark.parametrize("code", [np.nan, -9999])
@pytest.mark.parametrize("name", ["a.npy", "a.tif"])
def test_gaps_take_the_background(clip, name, code):
    holed = clip.astype("f4")
    holed[3, 20:], holed[:, 0, 0] = code, code
    (np.save if name == "a.npy" else tifffile.imwrite)(name, holed)
    frames = read_video(name).frames
    np.testing.assert_array_equal(frames.mask, holed != clip)
    np.testing.assert_array_equal(frames.data[:, 1:], clip[:, 1:])
    corners = read_video(name, shrink=2).frames[:, 0, 0]
    np.testing.assert_allclose(corners, np.mean([clip[0, 0, 1], *clip[0, 1, :2]]), rtol=1e-6)


def test_transparent_pixels_are_missing(clip):
    layers = np.stack([clip, np.full_like(clip, 255)], 3)
    layers[2, 20:] = 0
    save_frames(layers, [f"{i}.png" for i in range(11)])
    frames = read_video("frames").frames
    np.testing.assert_array_equal(frames.data, clip)
    np.testing.assert_array_equal(frames.mask, layers[..., 1] == 0)


def test_times_are_no_pixels(clip):
    np.savetxt("a.txt", np.column_stack([np.arange(11) / 25, clip.reshape(11, -1)]))
    np.testing.assert_array_equal(read_video("a.txt", frame_shape=(32, 48)).frames, clip)


@pytest.mark.parametrize(
    "options", [{"frames": -1}, {"shrink": 1.5}, {"frame_axis": 3}, {"frame_shape": "32x48"}]
)
def test_bad_arguments(clip, options):
    np.save("a.npy", clip)
    with pytest.raises(InputError, match=next(iter(options))):
        read_video("a.npy", **options)
