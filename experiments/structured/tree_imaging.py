"""Compressive imaging with and without the wavelet tree: Kyrillidis's Figures 3.1, 3.7 and 3.8."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import ClassVar, Self

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pydantic import Field, PositiveFloat, PositiveInt, model_validator

from repro._checks import Array
from repro._errors import unknown
from repro.data import picture
from repro.harness import estimates, montage
from repro.harness.claims import Claim, Range, above, at_most, below
from repro.harness.printed import Series
from repro.harness.study import Settings, Study
from repro.harness.trials import Method, Trial
from repro.operators import Wavelet

from .tree_trial import trial
from .wavelet_tree import show_coefficients

PLAIN, DISCRETE, FAMILY = "BP", "RC", "FAM"
LATENT_AND_NESTED = ("HGL", "PC", FAMILY)
PSNR_PANEL, ERROR_PANEL = "PSNR (dB)", "relative error"
SLOWER = Range(80, 320, "within a factor of 2 of 160")
COLUMNS = 3


class TreeScene(Settings):
    picture: str
    side: int = Field(ge=16)
    share: float = Field(gt=0, le=1)  # measurements for each pixel
    printed_gains: dict[str, float] = Field(default={})  # over BP in dB, by method

    @property
    def m(self) -> int:
        return round(self.share * self.side**2)


class TreeImaging(Study):
    """A row of pictures for each scene.

    A method is offered ``tol``, and what ``tree_trial.offers`` lists.
    """

    # From 1e-2 down, the tolerance moves a convex method's PSNR by less than 0.1 dB.
    effort_settings: ClassVar[tuple[str, ...]] = ("tol",)
    optional_labels: ClassVar = ("scene", "repeat")

    scenes: dict[str, TreeScene] = Field(min_length=1)
    methods: dict[str, Method]
    trials: PositiveInt
    degree: PositiveInt
    wavelet: str
    tol: PositiveFloat
    sparsity: float = Field(gt=0, lt=1)  # k / m
    best: str | None = None  # the method that should beat all others
    worst: str | None = None

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        named = [name for scene in self.scenes.values() for name in scene.printed_gains]
        for name in {PLAIN, self.best or PLAIN, self.worst or PLAIN, *named} - self.methods.keys():
            raise unknown("method", name, self.methods)
        return self

    @cached_property
    def images(self) -> dict[str, Array]:
        loaded = {name: picture(s.picture, s.side) for name, s in self.scenes.items()}
        self.context.data_used.extend(use for _, use in loaded.values())
        return {name: image for name, (image, _) in loaded.items()}

    def grid(self) -> Iterator[Trial]:
        for name, scene in self.scenes.items():
            k = max(round(self.sparsity * scene.m), 1)
            shared = {"image": self.images[name], "wavelet": self.wavelet, "k": k, "tol": self.tol}
            for repeat in range(self.trials):
                problem = {"m": scene.m, "degree": self.degree, "repeat": repeat}
                for label, method in self.methods.items():
                    labels = {"scene": name, "method": label, "repeat": repeat}
                    yield Trial(trial, problem, {"method": method, **shared}, labels)

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, grid = montage.sheet(len(self.scenes), 1 + len(self.methods), width=12)
        for row, name in zip(grid, self.scenes, strict=True):
            montage.compare(row, self.images[name], _pictures(rows, name), self._heading(name))
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        runs = _TreeRuns(rows)
        if self._trees:
            printed = [
                f"{method} {gain:g} dB"
                for scene in self.scenes.values()
                for method, gain in scene.printed_gains.items()
            ]
            text = "Tree-structured penalties give a better picture than plain sparsity."
            yield runs.lead("trees", text, self._trees, [PLAIN], ", ".join(printed))
        if self.best:
            text = f"{self.best} gives the best picture."
            yield runs.lead("best", text, [self.best], self._other_than(self.best))
        if self.worst:
            text = f"{self.worst} gives the worst picture."
            yield runs.lead("worst", text, self._other_than(self.worst), [self.worst])

    def size_in_words(self) -> str:
        sides = dict.fromkeys(f"{scene.side} × {scene.side}" for scene in self.scenes.values())
        return f"{' and '.join(sides)} pixels"

    def metrics(self, rows: pd.DataFrame) -> Mapping[str, float]:
        means = rows.groupby(["scene", "method"])[["psnr", "seconds"]].mean().stack()
        return {"/".join(key): value for key, value in means.items()}

    @property
    def _trees(self) -> list[str]:
        return [name for name in LATENT_AND_NESTED if name in self.methods]

    def _other_than(self, method: str) -> list[str]:
        return [name for name in self.methods if name != method]

    def _heading(self, name: str) -> str:
        scene = self.scenes[name]
        return f"Original, {scene.side} × {scene.side}\nm = {100 * scene.share:g}% of the pixels"


class TreeImagingInDetail(TreeImaging):
    """The pictures of each scene, and below them their wavelet coefficients."""

    def present(self, rows: pd.DataFrame) -> Figure:
        height = len(self.methods) // COLUMNS + 1
        figure, grid = montage.sheet(2 * height * len(self.scenes), COLUMNS, width=9)
        blocks = grid.reshape(len(self.scenes), 2, -1)
        for (top, bottom), (name, image) in zip(blocks, self.images.items(), strict=True):
            pictures, basis = _pictures(rows, name), Wavelet(image.shape, self.wavelet)
            montage.compare(top, image, pictures, self._heading(name))
            for axes, (label, pixels) in zip(
                bottom, {"Original": image, **pictures}.items(), strict=False
            ):
                drawn = show_coefficients(axes, basis.adjoint(pixels).reshape(image.shape))
                error = np.linalg.norm(pixels.ravel() - image.ravel()) / np.linalg.norm(image)
                axes.set_title(f"{label}: error {error:.3f}" if error else label)
            for method, above_axes, below_axes in zip(pictures, top[1:], bottom[1:], strict=False):
                self._add_printed(above_axes, PSNR_PANEL, method, digits=2)
                self._add_printed(below_axes, ERROR_PANEL, method, digits=3)
        figure.colorbar(
            drawn, ax=grid[-1], location="bottom", shrink=0.4, label="|wavelet coefficient|"
        )
        return figure

    def _add_printed(self, axes: Axes, panel: str, method: str, digits: int) -> None:
        if self.printed_plot and (value := self.printed_plot.value(panel, method)):
            axes.set_title(f"{axes.get_title()} (printed {value:.{digits}f})")

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        first = rows[(rows.scene == next(iter(self.scenes))) & (rows.repeat == 0)]
        for method, psnr, error in zip(first.method, first.psnr, first.error, strict=True):
            yield Series(PSNR_PANEL, method, [0], [psnr])
            yield Series(ERROR_PANEL, method, [0], [error])

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        yield from super().claims(rows)
        # Kyrillidis says these once, of the figure that has all five methods.
        if {DISCRETE, *LATENT_AND_NESTED} <= self.methods.keys():
            runs = _TreeRuns(rows)
            yield runs.clustering()
            yield from runs.timings()

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        if FAMILY in self.methods:
            yield Claim.test(
                "siblings",
                "Under FAM, four sibling leaves are all zero or all non-zero.",
                "largest share of the active sets of siblings that hold a zero",
                estimates.exact(rows.split_families[rows.method == FAMILY].max()),
                at_most(0.01),
                detail=f"BP: {rows.split_families[rows.method == PLAIN].mean():.2f}",
            )


def _pictures(rows: pd.DataFrame, scene: str) -> dict[str, Array]:
    first = rows[(rows.scene == scene) & (rows.repeat == 0)]
    return dict(zip(first.method, first.pixels, strict=True))


class _TreeRuns:
    """Methods are paired on each expander. Of several scenes, the least favourable counts."""

    def __init__(self, rows: pd.DataFrame) -> None:
        self.scenes = rows.scene.unique()
        self.table = rows.drop(columns="pixels").set_index(["repeat", "scene", "method"]).unstack()

    def lead(
        self, id: str, text: str, better: list[str], worse: list[str], printed: str = ""
    ) -> Claim:
        psnr = self.table.psnr
        leads = psnr[better].min(axis=1) - psnr[worse].max(axis=1)
        claim = Claim.test(
            id,
            text,
            f"least lead in dB of {', '.join(better)} over {', '.join(worse)}",
            estimates.mean(leads.groupby("repeat").min()),
            above(0),
            printed=printed or "in the figure",
            detail=self._means("psnr", [*better, *worse], ".2f"),
        )
        return self._if_converged(claim, [*better, *worse])

    def clustering(self) -> Claim:
        depth, methods = self.table.depth, [*LATENT_AND_NESTED, PLAIN]
        excess = depth[list(LATENT_AND_NESTED)].max(axis=1) - depth[PLAIN]
        claim = Claim.test(
            "near the root",
            "Under HGL, PC and FAM the large coefficients cluster around the root of the tree.",
            "greatest excess over BP in the mean depth of the m/4 largest",
            estimates.mean(excess.groupby("repeat").max()),
            below(0),
            detail=self._means("depth", methods, ".2f"),
        )
        return self._if_converged(claim, methods)

    def timings(self) -> Iterator[Claim]:
        seconds, convex = self.table.seconds.groupby("repeat").sum(), [PLAIN, *LATENT_AND_NESTED]
        slow = Claim.test(
            "time/RC",
            "The discrete model is about 160 times slower than the convex ones.",
            "RC's time over the mean of theirs",
            estimates.mean(seconds[DISCRETE] / seconds[convex].mean(axis=1)),
            SLOWER,
            printed="160 (almost 2 hours, against FAM's 60 s)",
            detail=f"seconds: {self._means('seconds', [DISCRETE, *convex], '.2g')}",
        )
        equal = Claim.test(
            "time/convex",
            "The convex methods cost about the same.",
            "the longest time over the shortest",
            estimates.mean(seconds[convex].max(axis=1) / seconds[convex].min(axis=1)),
            at_most(3),
            detail=f"iterations: {self._means('iterations', convex, '.0f')}",
        )
        for claim, methods in ((slow, [DISCRETE, *convex]), (equal, convex)):
            timed = claim.departing("timing", "Our solvers and processor stand for the author's.")
            yield self._if_converged(timed, methods)

    def _means(self, measure: str, methods: Sequence[str], form: str) -> str:
        means = self.table[measure].groupby("scene").mean().loc[self.scenes]
        return ", ".join(
            f"{name} {' and '.join(format(mean, form) for mean in means[name])}" for name in methods
        )

    def _if_converged(self, claim: Claim, methods: list[str]) -> Claim:
        cut_short = self.table.status[methods].isin(["max_iterations", "diverged"]).any(axis=None)
        return claim.undecided("A method did not converge.") if cut_short else claim
