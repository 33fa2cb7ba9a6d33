"""First-order methods that deblur a photograph, with an ℓ1 penalty on wavelet coefficients."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro._errors import InputError
from repro.data import picture
from repro.data._pictures import WHITE
from repro.harness import style
from repro.harness.claims import Claim
from repro.harness.trials import Trial
from repro.operators import Blur, InBasis, Wavelet

from .lasso_comparison import LassoStudy
from .lasso_problems import LassoInstance, LassoProblem


class Blurred(LassoProblem):
    """A = BΨ, for a uniform square blur B and a wavelet basis Ψ. Only the noise is random."""

    side: PositiveInt
    blur: PositiveInt  # the kernel's side
    snr: float  # the variance of the blurred image over that of the noise, in dB
    wavelet: str
    levels: PositiveInt
    penalty: PositiveFloat

    @property
    def basis(self) -> Wavelet:
        return Wavelet((self.side, self.side), self.wavelet, self.levels)

    def draw(self, rng: Generator, data: Array) -> LassoInstance:
        blur = Blur(np.full((self.blur, self.blur), 1 / self.blur**2), data.shape)
        y = blur.forward(data.ravel())
        y += y.std() * 10 ** (-self.snr / 20) * rng.standard_normal(y.size)
        return LassoInstance(
            InBasis(blur, self.basis), y, self.penalty, self.basis.adjoint(data.ravel())
        )

    @property
    def summary(self) -> str:
        side, blur = self.side, self.blur
        return f"{side} × {side} pixels, {blur} × {blur} blur, τ = {self.penalty:g}"


class Deblurring(LassoStudy):
    problem: Blurred
    beats: dict[str, list[str]] = Field(default={})  # by method: those it should cost less than

    @cached_property
    def image(self) -> Array:
        """The photograph, averaged over blocks of pixels."""
        photograph, use = picture("camera")
        side = self.problem.side
        if len(photograph) % side:
            raise InputError(f"side must divide {len(photograph)}, but is {side}")
        self.context.data_used.append(use)
        return photograph.reshape(side, -1, side, len(photograph) // side).mean(axis=(1, 3))

    def grid(self) -> Iterator[Trial]:
        return self.case_trials("deblurring", self.problem, self.image)

    def size_in_words(self) -> str:
        return self.problem.summary

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, grid = style.panel_grid(2, 2)
        self.draw(grid[0], self.problem.summary, rows)
        grid[0, 1].sharey(grid[0, 0])
        grid[0, 0].legend(handlelength=3)
        first = rows[rows.repeat == 0]
        best = first.iloc[np.argmin([curve[-1] for curve in first.excess_curve])]
        pictures = {
            "Blurred and noisy": best.y,
            f"Restored by {best.method}": self.problem.basis.forward(best.x),
        }
        for axes, (title, pixels) in zip(grid[1], pictures.items(), strict=True):
            picture = pixels.reshape(self.image.shape)
            psnr = 10 * np.log10(WHITE**2 / np.mean((picture - self.image) ** 2))
            axes.imshow(picture, cmap="gray", vmin=0, vmax=WHITE)
            axes.set_title(f"{title}: PSNR {psnr:.1f} dB")
            axes.set_axis_off()
        return figure

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        return self.orderings("deblurring", "Deblurring", self.beats, rows)
