import wave
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.io import wavfile

from repro import InputError
from repro.data import read_trace
from repro.data._traces import read_times

STEREO = np.array([[0, 0.5], [0.25, -0.5], [-1, 0.75]])


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_whole_number_wav(width):
    levels = (STEREO.ravel() * 2 ** (8 * width - 1) + 128 * (width == 1)).astype(int).tolist()
    with wave.open("a.wav", "wb") as file:
        file.setparams((2, width, 8000, 0, "NONE", ""))
        file.writeframes(b"".join(v.to_bytes(width, "little", signed=width > 1) for v in levels))
    trace = read_trace("a.wav", channel=2)
    assert (trace.values.tolist(), trace.rate) == (STEREO[:, 1].tolist(), 8000)
    with pytest.raises(InputError, match="channel=, from 1, 2"):
        read_trace("a.wav")


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_floating_point_wav(dtype):
    wavfile.write("a.wav", 100, STEREO[:, 0].astype(dtype))
    assert read_trace("a.wav").values.tolist() == STEREO[:, 0].tolist()


def test_a_wav_cut_anywhere_is_refused_or_noted():
    wavfile.write("a.wav", 100, np.arange(20, dtype="i2") % 3)
    content = Path("a.wav").read_bytes()
    for size in range(4, len(content)):
        Path("a.wav").write_bytes(content[:size])
        try:
            assert "ends earlier" in read_trace("a.wav").notes[0]
        except InputError as error:
            assert "a.wav" in str(error)


def test_arrays_lie_either_way_and_are_never_unpickled():
    for array in (STEREO, STEREO.T):
        np.save("a.npy", array)
        assert read_trace("a.npy", channel="1").values.tolist() == STEREO[:, 0].tolist()
    np.save("a.npy", np.array([{}, {}]))
    with pytest.raises(InputError, match="Python objects"):
        read_trace("a.npy")


@pytest.mark.parametrize(
    ("name", "step", "rate"),
    [("Time (ms)", 0.05, 20000), ("t_s", 0.001, 1000), ("time", 0.5, None), ("t [ms]", 1, 1000)],
)
def test_a_clock_gives_the_rate(name, step, rate):
    rows = (f"{(40 + i) * step:.4g},{i % 3}" for i in range(30))
    Path("a.csv").write_text("\n".join([f"{name},Vm", *rows]))
    trace = read_trace("a.csv")
    assert (trace.name, trace.values[:4].tolist(), trace.rate) == ("Vm", [0, 1, 2, 0], rate)
    assert trace.start == pytest.approx(40 / rate if rate else 0)


def test_a_clock_may_have_blanks_but_is_no_trace():
    rows = (f"{i / 10 if i else ''},{i % 3}" for i in range(20))
    Path("a.csv").write_text("\n".join(["time (s),Vm", *rows]))
    assert read_trace("a.csv").rate == 10
    np.save("a.npy", np.arange(20))
    with pytest.raises(InputError, match="times but no trace"):
        read_trace("a.npy")


def test_lost_rows_are_noted():
    rows = (f"{i / 10},{i % 3}" for i in [*range(10), *range(20, 30)])
    Path("a.csv").write_text("\n".join(["time (s),Vm", *rows]))
    trace = read_trace("a.csv")
    assert trace.rate == 10 and "put 10 missing samples" in trace.notes[1]
    np.testing.assert_array_equal(
        trace.values, [np.nan if 10 <= i < 20 else i % 3 for i in range(30)]
    )


@pytest.mark.parametrize(
    "text", ["30\n10\n20", "10 3\n20 1\n30 2", "10,20,30", "times\n10\n20\n30"]
)
def test_times(text):
    Path("a.txt").write_text(text)
    assert read_times("a.txt").values.tolist() == [10, 20, 30]


def test_two_rising_columns_are_ambiguous():
    Path("a.csv").write_text("on,off\n10,12\n20,23")
    with pytest.raises(InputError, match="recorded_column=, from on, off"):
        read_times("a.csv")
    assert read_times("a.csv", column="OFF").values.tolist() == [12, 23]


@pytest.fixture
def voltage(rng):
    return (-65 + 0.3 * rng.standard_normal(200)).round(3)


def saved(columns, **options):
    pd.DataFrame(columns).to_csv("a.csv", index=False)
    return read_trace("a.csv", **options)


TICKS = np.arange(200)


@pytest.mark.parametrize(
    ("name", "times", "rate"),
    [
        ("timeMs", TICKS / 10, 1e4),
        ("time_ns", TICKS * 10**5, 1e4),
        ("Time (min)", TICKS / 600, 10),
        ("time (ms) since start", TICKS, 1e3),
        ("Time/s", (TICKS / 4000 + 1e-6).round(3), 4e3),  # too few digits, so they repeat
        ("time (s)", np.tile(TICKS[:50], 4) / 1e4, 1e4),
        ("when", pd.date_range("2024-05-01 10:00", periods=200, freq="10ms"), 100),
        ("sample", TICKS + 5000, None),
    ],
)
def test_the_clock_may_stand_anywhere(voltage, name, times, rate):
    trace = saved({"Vm": voltage, name: times})
    np.testing.assert_array_equal(trace.values, voltage)
    assert (trace.rate or 0) == pytest.approx(rate or 0, rel=0.01 if rate == 4e3 else 1e-9)


def test_a_row_of_units_gives_the_rate(voltage):
    rows = (f"{i / 10},{v}" for i, v in enumerate(voltage))
    Path("a.csv").write_text("\n".join(["Time,Channel A", "(ms),(mV)", *rows]))
    assert read_trace("a.csv").rate == 1e4


def test_rows_are_put_in_the_order_of_their_times(rng, voltage):
    for order in (TICKS[::-1], rng.permutation(200)):
        trace = saved({"time (s)": TICKS[order] / 100, "Vm": voltage[order]})
        assert (trace.values.tolist(), trace.rate, trace.start) == (voltage.tolist(), 100, 0)


@pytest.mark.parametrize("name", ["time (ms)", "index"])
def test_one_lost_row_keeps_its_place(voltage, name):
    trace = saved({name: np.delete(TICKS, 100), "Vm": np.delete(voltage, 100)})
    np.testing.assert_array_equal(trace.values, np.where(TICKS == 100, np.nan, voltage))


def test_an_uneven_clock_and_a_vast_gap_give_no_rate(rng, voltage):
    for times in (rng.exponential(size=200).cumsum(), TICKS + 1e12 * (TICKS > 99)):
        trace = saved({"time (s)": times, "Vm": voltage})
        assert (trace.values.size, trace.rate) == (200, None) and "uneven" in trace.notes[0]


def test_markers_and_stimuli_are_not_the_signal(rng, voltage):
    others = {"D1": 5 * (TICKS % 50 == 0), "Stimulus": rng.random(200), "gain": 0 * TICKS + 2}
    trace = saved(others | {"AI0": voltage})
    assert trace.name == "AI0" and all(f"Left out '{n}'" in "".join(trace.notes) for n in others)
    assert saved(others | {"AI0": voltage}, channel="D1").values.max() == 5
    with pytest.raises(InputError, match="channel=, from D1, Stimulus, gain, AI0, AI1"):
        saved(others | {"AI0": voltage, "AI1": -voltage})


def test_interleaved_channels_are_refused(voltage):
    with pytest.raises(InputError, match="2 channels in one column"):
        saved({"time (ms)": TICKS // 2, "channel": TICKS % 2, "value": voltage})


@pytest.mark.parametrize("code", [-32768, -9999, 0])
def test_codes_and_dropouts_are_missing(voltage, code):
    stored = np.where(TICKS % 40 == 7, code, voltage * 10).astype("i2")
    np.save("a.npy", stored)
    for trace in (read_trace("a.npy"), saved({"Vm": stored})):
        np.testing.assert_array_equal(np.isnan(trace.values), stored == code)
    np.testing.assert_array_equal(read_trace("a.npy", missing=[]).values, stored)


def test_only_long_runs_of_zeros_drop_out_of_noise(rng):
    values = (8 * rng.standard_normal(5000)).round()
    assert not saved({"uV": values}).notes and not saved({"uV": values.clip(0)}).notes
    values[999:1041] = [1, *[0] * 40, 1]
    assert np.isnan(saved({"uV": values}).values).nonzero()[0].tolist() == list(range(1000, 1040))


def test_clipping_is_noted():
    assert "clipped at 0.9" in saved({"V": np.sin(TICKS / 7.3).clip(max=0.9)}).notes[0]


@pytest.mark.parametrize("separator", ["\t", ","])
def test_an_axon_text_file(voltage, separator):
    head = [
        "ATF\t1.0",
        "3\t3",
        '"AcquisitionMode=Episodic Stimulation"',
        '"SweepStartTimesMS=0.000,1000.000"',
        '"Signals="\t"IN 0"\t"IN 1"',
        '"Time (s)"\t"Trace #1 (mV)"\t"Trace #1 (mV)"',
    ]
    rows = [f"{i * 5e-5:g}\t{v}\t{-v}" for i, v in enumerate(voltage)]
    Path("a.atf").write_text("\r\n".join(head + rows).replace("\t", separator))
    trace = read_trace("a.atf", channel="IN 1 Trace #1 (mV)")
    assert (trace.values.tolist(), trace.rate) == ((-voltage).tolist(), 2e4)
    rows[50] = "0.0025\toops\t1"
    Path("a.atf").write_text("\n".join(head + rows))
    with pytest.raises(InputError, match="line 57"):
        read_trace("a.atf")
    Path("a.atf").write_text("\n".join(head))
    with pytest.raises(InputError, match="Axon"):
        read_trace("a.atf")
