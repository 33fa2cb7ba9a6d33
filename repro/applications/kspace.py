"""Recovering a picture from a user's under-sampled k-space, which has no ground truth."""

import math
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import PositiveFloat, PositiveInt
from scipy import fft

from repro._checks import Array, Mask
from repro.applications import kspace_figure
from repro.applications.application import Application
from repro.applications.kspace_choice import line_axis, recover, recover_by
from repro.applications.scene_checks import converged
from repro.data import DataUse
from repro.data._kspace import Scan, read_kspace
from repro.harness.claims import Claim, at_least, at_most
from repro.harness.estimates import Estimate, exact, mean
from repro.harness.measurements import Measurement
from repro.harness.trials import Method, Trial

OURS, PLAIN = "Reconstruction", "Zero-filling"
_WORST_PREDICTION = 0.98  # of zero-filling's error
_HIGHEST_GHOST = 0.6
_UNSAFE = re.compile(r"[^\w.-]")  # in a file's name


class KSpaceSettings(Application):
    array: str | None
    page: PositiveInt | None
    mask: str | None = None
    centred: bool | None = None
    shift: bool | None = None
    real: bool | None = None
    smoothing: PositiveFloat = 1
    max_iterations: PositiveInt = 1000


class KSpace(KSpaceSettings):
    """``methods`` are those that the user added."""

    heading: ClassVar[dict[str, str]] = {
        "title": "Recovery of a picture from your k-space",
        "remark": "The pictures are magnitudes on one grey scale, and use every measurement. Each "
        "held-out error is of a fit without the test's samples, and includes their noise.",
    }

    methods: dict[str, Method]

    @cached_property
    def scan(self) -> Scan:
        assert self.context.data_file
        options = self.model_dump(include={"array", "page", "mask", "centred", "shift"})
        scan = self.read(read_kspace, self.context.data_file, **options)
        if self.mask and (mask := Path(self.mask).expanduser()).is_file():
            self.context.data_used.append(DataUse.of(mask, "user", mask.name))
        self.add_notes(scan.notes)
        if scan.known.all():
            self.context.notes.append(
                "K-space is fully sampled, so the reconstruction only removes noise. "
                "zero_filled.npy is the plain inverse FFT."
            )
        return scan

    def grid(self) -> Iterator[Trial]:
        data = {"spectrum": self.scan.spectrum, "known": self.scan.known}
        for name, method in self.methods.items():  # first, as one may ask for what is not offered
            yield Trial(recover_by, {}, data | {"method": method}, {"method": name})
        options = self.model_dump(include={"real", "smoothing", "max_iterations"})
        yield Trial(recover, {}, data | options, {"method": OURS})

    def results(self, rows: pd.DataFrame) -> dict[str, Any]:
        """Each method's last row, with ours first."""
        last = rows[rows.stage == "result"].set_index("method")
        return {name: last.loc[name] for name in (OURS, *self.methods)}

    def pictures(self, rows: pd.DataFrame) -> dict[str, Array]:
        plain = fft.ifft2(self.scan.spectrum, norm="ortho")
        return {PLAIN: plain} | {name: each.x for name, each in self.results(rows).items()}

    def errors(self, rows: pd.DataFrame) -> dict[str, Estimate]:
        """On the test's measurements, as a share of their norm. Zero-filling predicts zeros."""
        results = self.results(rows).items()
        return {PLAIN: exact(1)} | {
            name: _ratio_of_norms(each.errors, each.energies) for name, each in results
        }

    def present(self, rows: pd.DataFrame) -> Figure:
        ours = self.results(rows)[OURS]
        held = {"validation": ours.validation, "test": ours.test >= 0}
        return kspace_figure.draw(
            self.pictures(rows), self.errors(rows), self.scan.known, held, rows
        )

    def measured_values(self, rows: pd.DataFrame) -> Iterator[Measurement]:
        results, errors = self.results(rows), self.errors(rows)
        ours, axis = results[OURS], line_axis(self.scan.known)
        tested = ours.test >= 0
        what = f"{np.count_nonzero(tested):,} samples"
        if axis is not None:
            what = f"{np.count_nonzero(tested.any(1 - axis))} whole {('rows', 'columns')[axis]}"
        details = {OURS: f"on {what} that chose nothing", PLAIN: "it predicts zeros for them"}
        for name in (OURS, PLAIN, *self.methods):
            label = name if name in self.methods else name.lower()
            yield Measurement(
                f"Relative held-out error of {label}", errors[name], details.get(name, "")
            )
        for name in self.methods:
            ratio = _ratio_of_norms(results[name].errors, ours.errors)
            yield Measurement(f"Held-out error of {name} over that of reconstruction", ratio)

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        yield from converged("The solver", rows.status[rows.stage == "fit"])
        yield Claim.test(
            "predictive",
            "The reconstruction predicts measurements that it was not given.",
            "relative error on the validation samples",
            exact(self.results(rows)[OURS].error),
            at_most(_WORST_PREDICTION),
        )
        yield Claim.test(
            "centre",
            "Frequency zero was measured.",
            "measurements of it",
            exact(self.scan.known[0, 0]),
            at_least(1),
        )
        yield Claim.test(
            "incoherent",
            "The sampling pattern leaves no strong ghost of the picture.",
            "strongest ghost, as a share of the picture,",
            exact(_strongest_ghost(self.scan.known)),
            at_most(_HIGHEST_GHOST),
        )

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        errors = {f"held_out_error/{name}": each.value for name, each in self.errors(rows).items()}
        return errors | {"sampled": float(self.scan.known.mean())}

    def files(self, rows: pd.DataFrame) -> dict[str, Any]:
        import imagecodecs

        self._note_choices(rows)
        pictures = self.pictures(rows)
        magnitude = np.abs(pictures[OURS])
        levels = (magnitude / magnitude.max() * (2**16 - 1)).round().astype(np.uint16)
        return {
            "reconstruction.npy": pictures[OURS],
            "reconstruction.png": bytes(imagecodecs.png_encode(np.ascontiguousarray(levels))),
            "zero_filled.npy": pictures[PLAIN],
        } | {
            _UNSAFE.sub("_", f"reconstruction_{name}.npy"): pictures[name] for name in self.methods
        }

    def _note_choices(self, rows: pd.DataFrame) -> None:
        if self.real is None:
            is_real = self.results(rows)[OURS].real
            kind = "real, apart from a constant phase" if is_real else "complex"
            self.add_notes(
                [f"Took the picture as {kind}; real={str(not is_real).lower()} overrides."]
            )
        fits = rows[rows.stage == "fit"]
        blend = " and ".join(
            f"{share:.0%} of the fit for {prior} (weight {weight:.2g})"
            for share, prior, weight in zip(fits.share, fits.prior, fits.weight, strict=True)
        )
        self.add_notes(
            [f"Validation chose {blend}; smoothing={self.smoothing / 2:g} smooths less."]
        )


def _ratio_of_norms(above: Array, below: Array) -> Estimate:
    """From each group's two squared norms, with the jackknife's interval for its logarithm."""

    def logarithms(squares: Array) -> Array:
        """Of the sum, and then of the sum without each group."""
        return np.log(np.maximum(squares.sum() - np.r_[0, squares], np.finfo(float).eps ** 2)) / 2

    whole, *partial = logarithms(above) - logarithms(below)
    spread = mean((len(partial) - 1) * np.array(partial))
    margin = min(spread.high - spread.value, 100)
    return Estimate(math.exp(whole), math.exp(whole - margin), math.exp(whole + margin))


def _strongest_ghost(known: Mask) -> float:
    """The highest lobe of the point-spread function, an eighth of a side or more from its peak."""
    spread = np.abs(fft.ifft2(known))
    far_rows, far_columns = (np.abs(fft.fftfreq(side)) >= 1 / 8 for side in known.shape)
    return float(spread[far_rows[:, None] | far_columns].max() / spread[0, 0])
