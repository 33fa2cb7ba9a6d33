"""The spikes application."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats
from scipy.io import wavfile

from repro.applications.spike_detection import Peaks, spaced
from repro.harness import config, runner
from repro.problems import dispersive_support, match_spikes


def study(*arguments):
    return runner.load_study(*config.compose_runs(list(arguments), multirun=False))


def rows_of(experiment, keep=lambda trial: True):
    trials = filter(keep, experiment.grid())
    return pd.DataFrame([{**trial.labels, **row} for trial in trials for row in trial.run(0)])


def verdicts(experiment, rows):
    return {claim.id: claim.verdict for claim in experiment.checks(rows)}


def test_matching_is_maximal(rng):
    for _ in range(50):
        found, recorded = rng.integers(0, 40, (2, 12))
        near = sparse.csr_array(np.abs(found[:, None] - recorded) <= 2)
        most = np.sum(sparse.csgraph.maximum_bipartite_matching(near) >= 0)
        match = match_spikes(found, recorded, 2)
        assert match.precision == match.recall == most / 12


def test_every_dispersive_support_is_drawn(rng):
    drawn = {tuple(dispersive_support(rng, 5, 2, 3)) for _ in range(50)}
    assert drawn == {(0, 3), (0, 4), (1, 4)}


@pytest.mark.parametrize("trace", ["09-0", "11-0"])
def test_the_defaults_find_the_recorded_spikes(real_data, trace):
    stem = real_data / "neuron_epfl_2007" / trace
    peaks = Peaks.of(np.loadtxt(f"{stem}.voltage", usecols=2), 501, None)
    found = spaced(peaks.above(peaks.natural_threshold()), None, peaks.natural_gap())
    match = match_spikes(found, np.loadtxt(f"{stem}.spiketimes", usecols=0), 2)
    assert min(match.precision, match.recall) > 0.99


@pytest.fixture
def train(rng):
    """Thirty spikes of height 1 on a drifting baseline, and their times."""
    spikes, impulses = 20 + dispersive_support(rng, 2960, 30, 30), np.zeros(3000)
    impulses[spikes] = 1
    drift = np.linspace(0, 0.6, 3000) + 0.02 * rng.standard_normal(3000)
    return np.convolve(impulses, [0.3, 1, 0.4], "same") + drift, spikes


def application(*arguments):
    experiment = study("experiment=spikes", *arguments)
    rows = rows_of(experiment)
    return experiment.files(rows)["spikes.csv"], experiment, rows


def test_a_wav_file_from_end_to_end(run, train):
    values, spikes = train
    channels = np.c_[0 * values, 0.7 - values].astype("f4")
    wavfile.write("a.wav", 2000, channels)
    np.savetxt("known.txt", np.r_[spikes[10:], 5] / 2, header="time (ms)", comments="")
    assert "experiment.channel=" in run("experiment=spikes", "data=a.wav", expect=2).err
    run("experiment=spikes", "data=a.wav", "experiment.channel=2", "experiment.recorded=known.txt")

    folder = Path("outputs/spikes")
    table = pd.read_csv(folder / "spikes.csv")
    np.testing.assert_array_equal(table["sample"], spikes)
    np.testing.assert_allclose(table.seconds, spikes / 2000)
    assert table.recorded.tolist() == [False] * 10 + [True] * 20
    reconstruction = np.load(folder / "reconstruction.npy")
    np.testing.assert_allclose(reconstruction[spikes], channels[spikes, 1])
    assert np.median(np.abs(reconstruction - channels[:, 1])) < 0.03
    metrics = json.loads((folder / "metrics.json").read_text())
    assert (metrics["recorded/precision"], metrics["recorded/recall"]) == (20 / 30, 20 / 21)
    assert metrics["checks/failed"] == 1
    precision, recall = json.loads((folder / "measurements.json").read_text())
    for found, count in ((precision, 30), (recall, 21)):
        interval = stats.binomtest(20, count).proportion_ci()
        np.testing.assert_allclose([found["low"], found["high"]], interval, rtol=1e-6)


@pytest.mark.parametrize(("scale", "offset"), [(1e-200, 0), (-1e200, 0), (1, -1e6)])
def test_units_polarity_and_offset_do_not_matter(train, scale, offset):
    np.save("a.npy", scale * train[0] + offset)
    np.testing.assert_array_equal(application("data=a.npy")[0]["sample"], train[1])


def test_blanks_and_an_artefact_cost_no_spike(train):
    values, spikes = train
    values[spikes[3] + 5 : spikes[3] + 20], values[0] = np.nan, 40
    np.save("a.npy", values)
    np.testing.assert_array_equal(application("data=a.npy")[0]["sample"], spikes)
    table = application("data=a.npy", "experiment.clean=false")[0]
    np.testing.assert_array_equal(table["sample"], [0, *spikes])


def test_compressed_measurements_find_the_same_spikes(train):
    np.save("a.npy", train[0])
    table, experiment, rows = application("data=a.npy", "experiment.measurements=0.25")
    assert match_spikes(table["sample"], train[1], 1).recall == 1
    _, experiment, rows = application("data=a.npy", "experiment.measurements=0.01")
    assert verdicts(experiment, rows)["uncompressed recall"] == "differs"


def test_noise_holds_no_spikes_and_forced_ones_are_doubted(rng):
    np.save("a.npy", rng.standard_normal(5000))
    assert application("data=a.npy")[0].empty
    for setting in ("k=40", "threshold=2"):
        table, experiment, rows = application("data=a.npy", f"experiment.{setting}")
        assert len(table) >= 40 and set(verdicts(experiment, rows).values()) == {"differs"}


@pytest.mark.parametrize("values", [[5, 5, 5], [0, 0, 9, np.nan, 0]])
def test_the_shortest_traces_are_drawn(values):
    np.save("a.npy", values)
    table, experiment, rows = application("data=a.npy")
    assert len(table) == values.count(9)
    assert experiment.present(rows).axes[0].get_title("left").startswith(f"{len(table)} spikes")


@pytest.mark.parametrize(
    ("text", "message"),
    [("0.5\n0.7", "recorded_unit="), ("s\n1\n2", "experiment.rate="), ("50000", "within")],
)
def test_doubtful_recorded_times_are_refused(run, text, message):
    Path("known.txt").write_text(text)
    assert message in run("experiment=spikes", "experiment.recorded=known.txt", expect=2).err


def test_the_example_has_57_spikes():
    assert len(application()[0]) == 57


SAMPLES = np.arange(20_000)
STIMULI = SAMPLES[180::1920]
LAGS = np.arange(-15, 45)
SPIKE = 0.3 * np.exp(-(((LAGS - 8) / 5) ** 2)) - np.exp(-((LAGS / 2.5) ** 2))
MAINS = np.sin(2 * np.pi * 50.1 * SAMPLES / 10_000)


def pulses(places, shape, heights):
    impulses = np.zeros(SAMPLES.size)
    impulses[places] = heights
    return np.convolve(impulses, shape)[np.abs(shape).argmax() :][: SAMPLES.size]


@pytest.fixture
def noise(rng):
    return rng.standard_normal(SAMPLES.size)


@pytest.fixture
def times(rng):
    return np.arange(300, 19_700, 480) + rng.integers(0, 100, 41)


def outcome(values, *settings):
    """The spikes, the checks that failed, and the files."""
    np.save("a.npy", values)
    table, experiment, rows = application("data=a.npy", *(f"experiment.{s}" for s in settings))
    checks = verdicts(experiment, rows)
    failed = {name for name, verdict in checks.items() if verdict == "differs"}
    assert not failed or "reproduced" not in checks.values()
    return table["sample"].to_numpy(), failed, experiment.files(rows)


@pytest.mark.parametrize(
    ("shape", "heights"),
    [
        (np.ones(3), -100),
        (np.ones(2), 32),
        (np.array([1, 1, -1, -1]), 200),
        (np.exp(-np.arange(100) / 10), 200),
        (np.ones(3), np.linspace(40, 400, STIMULI.size)),
        (SPIKE, 100),
    ],
)
def test_artefacts_are_set_apart_from_the_spikes(noise, times, shape, heights):
    values = noise + pulses(times, SPIKE, 10) + pulses(STIMULI, shape, heights)
    found, failed, files = outcome(values)
    np.testing.assert_allclose(found, times, atol=2)
    np.testing.assert_allclose(files["artefacts.csv"]["sample"], STIMULI, atol=3)
    assert not failed


def test_the_figure_marks_the_artefacts(noise, times):
    np.save("a.npy", noise + pulses(times, SPIKE, 10) + pulses(STIMULI, np.ones(3), -100))
    _, experiment, rows = application("data=a.npy")
    whole, close = experiment.present(rows).axes[:2]
    (bands,) = (each for each in whole.collections if "Artefact" in each.get_label())
    starts, ends = np.array([path.get_extents().intervalx for path in bands.get_paths()]).T
    assert (starts <= STIMULI).all() and (ends >= STIMULI + 2).all() and max(ends - starts) < 20
    assert whole.get_ylim()[0] < -100 and close.get_ylim()[0] > -20


def test_a_smaller_unit_is_reported_but_synaptic_bumps_are_not(rng, noise, times):
    tall = STIMULI + rng.integers(0, 60, STIMULI.size)
    found, failed, _ = outcome(noise + pulses(times, SPIKE, 9) + pulses(tall, SPIKE, 40))
    assert found.size == tall.size and failed == {"none hidden"}
    bumps = pulses(times, np.exp(-np.arange(100) / 10), 30)
    found, failed, _ = outcome(noise + bumps + pulses(STIMULI, np.ones(1), 800))
    assert found.tolist() == STIMULI.tolist() and not failed


@pytest.mark.parametrize("deviation", [0.15, 0.3, 0.5])
def test_rounding_makes_no_spikes_and_hides_none(noise, times, deviation):
    assert not outcome(np.round(deviation * noise) / 10 - 65)[0].size
    found, failed, _ = outcome(np.round(deviation * noise + pulses(times, SPIKE, 7)) / 10 - 65)
    np.testing.assert_allclose(found, times, atol=2)
    assert not failed


def test_a_stuck_stretch_does_not_lower_the_noise(noise):
    noise[:12_000] = noise[12_000]
    assert not outcome(noise)[0].size


@pytest.mark.parametrize("rate", [10_000, "null"])
def test_spikes_are_found_under_the_hum_of_the_mains(noise, times, rate):
    values = noise + 20 * MAINS + pulses(times, SPIKE, 10)
    found, failed, _ = outcome(values, f"rate={rate}")
    np.testing.assert_allclose(found, times, atol=2)
    assert not failed and not outcome(values, "clean=false")[0].size


@pytest.mark.parametrize(
    ("values", "check"),
    [
        (pulses(STIMULI, np.ones(3), -100), "spike-shaped"),
        (20 * (SAMPLES % 1500 < 100), "spike-shaped"),
        (500 * np.exp(-SAMPLES / 800), "spike-shaped"),
        (SAMPLES % 2000 / 6, "spike-shaped"),
        (20 * np.abs(MAINS) ** 81, "not the mains"),
    ],
)
def test_peaks_that_are_no_spikes_fail_a_check(noise, values, check):
    assert check in outcome(values + noise, "rate=10000")[1]


def test_a_flickering_digit_and_heavy_tails_fail_a_check(rng, noise):
    assert outcome(np.round(0.3 + 0.1 * noise))[1] == {"above the rounding"}
    assert "one-sided" in outcome(rng.laplace(size=SAMPLES.size))[1]


def test_the_polarity_is_that_of_the_taller_phase(noise, times):
    shape = 0.62 * np.exp(-(((LAGS - 16) / 10) ** 2)) - np.exp(-((LAGS / 1.2) ** 2))
    values = noise + pulses(times, shape, 30)
    found, failed, _ = outcome(values)
    assert found.tolist() == times.tolist() and not failed
    assert "one-sided" in outcome(values, "polarity=positive")[1]


def test_real_recordings_need_no_cleaning(real_data):
    wav = real_data / "starling_extracellular" / "st11_1_2_A8_1.wav"
    voltage = real_data / "neuron_epfl_2007" / "09-0.voltage"
    for words, count in (
        ([], 57),
        ([f"data={wav}"], 18),
        ([f"data={voltage}", "experiment.channel=3"], 528),
    ):
        table, experiment, rows = application(*words)
        assert (
            table.equals(application(*words, "experiment.clean=false")[0]) and len(table) == count
        )
        assert verdicts(experiment, rows) == {"clear threshold": "reproduced"}
