"""A picture beside its wavelet tree: Kyrillidis's Figure 3.5."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from numpy.random import Generator
from pydantic import Field, PositiveInt

from repro._checks import Array
from repro.data import picture
from repro.harness import estimates, montage, style
from repro.harness.claims import Claim, above, below
from repro.harness.study import Study
from repro.harness.trials import Row, Trial
from repro.operators import Wavelet
from repro.projections._forest import Forest

DIAGRAM_SIDE = 32
MAGNITUDES = (1, 1000)  # the ends of the colour scale, for pictures of eight bits


def show_coefficients(axes: Axes, pyramid: Array) -> AxesImage:
    axes.set_axis_off()
    magnitudes = np.clip(np.abs(pyramid), *MAGNITUDES)
    return axes.imshow(magnitudes, cmap="viridis", norm=LogNorm(*MAGNITUDES))


def trial(rng: Generator, image: Array, wavelet: str, share: float) -> Iterator[Row]:
    basis = Wavelet(image.shape, wavelet)
    energy, parent = basis.adjoint(image.ravel()) ** 2, basis.parents()
    depth, large = Forest(parent).depths(), energy > np.quantile(energy, 1 - share)
    for level in range(1, depth.max() + 1):
        here = large & (depth == level)
        yield {
            "depth": level,
            "mean_energy": energy[depth == level].mean(),
            "large": int(here.sum()),
            "with_large_parent": int(large[parent[here]].sum()),
            "by_chance": here.sum() * large[depth == level - 1].mean(),
        }


class WaveletTree(Study):
    picture: str
    side: PositiveInt = Field(ge=4)
    wavelet: str
    share: float = Field(gt=0, lt=1)  # of the coefficients, that count as large

    @cached_property
    def image(self) -> Array:
        image, use = picture(self.picture, self.side)
        self.context.data_used.append(use)
        return image

    def grid(self) -> Iterator[Trial]:
        yield Trial(trial, {}, {"image": self.image, "wavelet": self.wavelet, "share": self.share})

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, ((diagram, photograph, pyramid),) = montage.sheet(1, 3, aspect=0.9, width=11)
        _draw_tree(diagram)
        montage.show(photograph, self.image, f"{self.side} × {self.side} pixels")
        coefficients = Wavelet(self.image.shape, self.wavelet).adjoint(self.image.ravel())
        drawn = show_coefficients(pyramid, coefficients.reshape(self.image.shape))
        pyramid.set_title(f"Its {self.wavelet} coefficients")
        figure.colorbar(drawn, ax=pyramid, shrink=0.8, label="magnitude")
        return figure

    def size_in_words(self) -> str:
        return f"{self.side} × {self.side} pixels"

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        yield Claim.test(
            "decay",
            "Wavelet coefficients decay towards the leaves.",
            "the largest ratio of a level's mean energy to that of the level above",
            estimates.exact((rows.mean_energy / rows.mean_energy.shift()).max()),
            below(1),
        )
        found, chance = rows[["with_large_parent", "by_chance"]].sum() / rows.large.sum()
        yield Claim.test(
            "clusters",
            "Large coefficients cluster along a rooted subtree.",
            f"share of the largest {self.share:.0%} with a parent among them, less that by chance",
            estimates.exact(found - chance),
            above(0),
            detail=f"{found:.2f}, against {chance:.2f} if each level were shuffled",
        )


def _draw_tree(axes: Axes) -> None:
    """The sub-bands, and in each orientation one line of descent with all its siblings."""
    side = DIAGRAM_SIDE
    parent = Wavelet((side, side)).parents()
    centres = np.column_stack(np.divmod(np.arange(side**2), side)[::-1]) + 0.5
    for corner in 2 ** np.arange(side.bit_length()):
        reach = min(2 * corner, side)
        upright = np.array([(corner, 0), (corner, reach)])
        borders = [upright, upright[:, ::-1]]
        axes.add_collection(LineCollection(borders, colors="#999999", linewidths=0.8))
    for node, colour in zip(np.flatnonzero(parent == 0), style.graded(3), strict=True):
        family, turn = np.array([node]), 0
        while family.size:
            edges = np.stack([centres[parent[family]], centres[family]], axis=1)
            axes.add_collection(LineCollection(list(edges), colors=colour, linewidths=0.7))
            axes.plot(*centres[family].T, "s", color=colour, markersize=4.5)
            family = np.flatnonzero(parent == family[-1 if turn % 2 else 0])
            turn += 1
    axes.plot(*centres[0], "ks", markersize=4.5)
    axes.plot([0, 0, side], [side, 0, 0], color="#999999", linewidth=0.8)
    axes.set(xlim=(-0.1, side + 0.1), ylim=(side + 0.1, -0.1), aspect=1)
    axes.set_title(f"Three branches of the tree of a {side} × {side} image")
