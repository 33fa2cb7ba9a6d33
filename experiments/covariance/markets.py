"""Stocks' dependencies, by a sparse covariance (Kyrillidis's Table 5.8, Figures 5.3 to 5.5)."""

from abc import ABC
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.random import Generator
from pydantic import Field, PositiveInt

from repro._checks import Array
from repro.data._r_files import Stocks, stocks
from repro.harness import style
from repro.harness.claims import Claim, above, below
from repro.harness.estimates import exact
from repro.harness.study import Study
from repro.harness.tables import Table
from repro.harness.trials import Method, Row, Trial


def trial(rng: Generator, S: Array, method: Method) -> Iterator[Row]:
    x = method(S=S)
    links = x / np.sqrt(np.outer(x.diagonal(), x.diagonal()))
    np.fill_diagonal(links, 0)
    yield {"zeros": np.mean(x == 0), "links": links}


class MarketStudy(Study, ABC):
    """Offers the method ``S``, the correlations of the returns. Links are its answer's."""

    method: Method

    @cached_property
    def data(self) -> Stocks:
        found = stocks(self.context.data_folders)
        self.context.data_used.append(replace(found.use, kind="substitute"))
        return found

    @property
    def same_sector(self) -> Array:
        sectors = self.data.companies.sector.to_numpy(str)
        return sectors[:, None] == sectors

    def grid(self) -> Iterator[Trial]:
        yield Trial(trial, {}, {"S": self.data.returns.corr().to_numpy(), "method": self.method})


class Description(MarketStudy):
    def present(self, rows: pd.DataFrame) -> Table:
        days, count = self.data.returns.shape
        ours = [self.data.period, str(count), str(days), f"{rows.zeros[0]:.0%}"]
        printed = ["trading days, September 2009 to August 2013", "2833", "1038", "–"]
        header = ["Data", "Periods", "Assets", "Returns of each", "Zeros in the estimate"]
        return Table(header, [["Ours", *ours], ["Printed", *printed]], text_columns=2)


class Pairs(MarketStudy):
    def present(self, rows: pd.DataFrame) -> Figure:
        links, sample = rows.links[0], self.data.returns.corr().to_numpy()
        figure, grid = style.panel_grid(3, 1, height=2.3, sharex=True)
        lowest = np.isin(np.arange(len(sample)), np.unravel_index(sample.argmin(), sample.shape))
        choices = {
            "Near independence": (np.abs(sample) + (lowest[:, None] | lowest)).argmin(),
            "Strongest link": links.argmax(),
            "Lowest correlation": sample.argmin(),
        }
        for (axes,), (title, place) in zip(grid, choices.items(), strict=True):
            pair = np.unravel_index(place, links.shape)
            for stock, colour in zip(pair, ("Positives", "Negatives"), strict=True):
                prices = np.exp(self.data.returns.iloc[:, stock].cumsum())
                name = self.data.companies.name.iloc[stock]
                axes.plot(prices, color=style.colour(colour), linewidth=1, label=name)
            axes.set_title(
                f"{title}: {links[pair]:.2f} estimated, {sample[pair]:.2f} in the sample"
            )
            axes.set(ylabel="price, from 1", yscale="log" if prices.max() > 30 else "linear")
            axes.legend()
        axes.set_xlabel(self.data.period)
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        links, pairs = rows.links[0], ~np.eye(len(rows.links[0]), dtype=bool)
        across, within = (
            np.mean(links[pairs & (self.same_sector == k)] == 0) for k in (False, True)
        )
        yield Claim.test(
            "independent",
            "Stocks of different sectors are more often estimated as independent.",
            "difference in the share of zeros",
            exact(across - within),
            above(0),
            detail=f"{across:.1%} against {within:.1%}",
        )
        says = "Some stocks are estimated to move against each other."
        yield Claim.test("negative", says, "least link", exact(links.min()), below(0))


class Neighbours(MarketStudy):
    tickers: list[str] = Field(min_length=1)  # or, if they are not there, the first three
    count: PositiveInt

    def _nearest(self, links: Array) -> Array:
        return np.argsort(-np.abs(links), kind="stable")[:, : self.count]

    def present(self, rows: pd.DataFrame) -> Figure:
        links, companies = rows.links[0], self.data.companies
        places = [companies.index.get_loc(name) for name in self.tickers if name in companies.index]
        figure, (panels,) = style.panel_grid(1, len(places) or 3, height=2.6, sharex=True)
        for axes, stock in zip(panels, places or range(3), strict=True):
            nearest = self._nearest(links)[stock]
            kinds = np.where(self.same_sector[stock, nearest], "Positives", "Negatives")
            colours = [style.colour(kind) for kind in kinds]
            axes.barh(range(len(nearest)), links[stock, nearest], color=colours)
            axes.set_yticks(
                range(len(nearest)), [name[:20] for name in companies.name.iloc[nearest]]
            )
            axes.invert_yaxis()
            axes.grid(False, axis="y")
            axes.set(title="{}\n{}".format(*companies.iloc[stock]), xlabel="estimated correlation")
        return figure


class Sectors(MarketStudy):
    sectors: list[str] = Field(min_length=1)  # or, if they are not there, all
    members: PositiveInt  # of each: the first in the data
    links: PositiveInt  # the strongest so many are drawn

    def _drawn(self, links: Array) -> tuple[Array, Array]:
        """The stocks, by sector, and their strongest links as pairs of places among those."""
        sector = self.data.companies.sector.to_numpy(str)
        names = [name for name in self.sectors if name in sector] or list(dict.fromkeys(sector))
        chosen = np.concatenate([np.flatnonzero(sector == name)[: self.members] for name in names])
        upper = np.abs(np.triu(links[np.ix_(chosen, chosen)]))
        strongest = np.argsort(-upper, axis=None, kind="stable")[
            : min(self.links, (upper > 0).sum())
        ]
        return chosen, np.c_[np.unravel_index(strongest, upper.shape)]

    def present(self, rows: pd.DataFrame) -> Figure:
        links, (chosen, pairs) = rows.links[0], self._drawn(rows.links[0])
        companies = self.data.companies.iloc[chosen]
        shades = dict(
            zip(companies.sector.unique(), style.graded(companies.sector.nunique()), strict=True)
        )
        figure, (axes,) = style.panels(height=3.6)
        turn = np.linspace(0, np.pi, 60)
        for i, j in pairs:
            link, radius = links[chosen[i], chosen[j]], (j - i) / 2
            colour = style.colour("Negatives") if link > 0 else "black"
            arc = i + radius * (1 - np.cos(turn)), radius * np.sin(turn)
            axes.plot(*arc, color=colour, linewidth=5 * abs(link), alpha=0.5)
        for place, (ticker, company) in enumerate(companies.iterrows()):
            axes.plot(place, 0, "o", color=shades[company.sector], markersize=10)
            axes.annotate(
                ticker,
                (place, 0),
                xytext=(0, -9),
                textcoords="offset points",
                rotation=90,
                ha="center",
                va="top",
                fontsize=8,
            )
        handles = [
            Line2D([], [], color=shade, marker="o", linestyle="") for shade in shades.values()
        ]
        axes.legend(
            handles, shades, loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=4, markerscale=2
        )
        axes.set_axis_off()
        return figure
