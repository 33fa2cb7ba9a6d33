"""Recovery error against the radius λ of a norm's ball."""

from collections.abc import Iterator
from typing import Any, ClassVar

import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field

from repro._errors import unknown
from repro.harness import style
from repro.harness.claims import Claim
from repro.harness.printed import Series
from repro.harness.study import Study
from repro.harness.trials import Method, Trial

from .claims import absent_methods, panel_checks, panel_claims
from .panel import Panel, PanelErrors, Radii, best_median
from .trial import swept_norms, trial


class RadiusSweep(Study):
    """Offers each method ``A``, ``y``, ``k``, ``model`` and ``sigma``, and these of the signal.

    Its norms: ``true_l1``, ``true_l2``, ``true_linf`` and ``true_tv``. Their multiples, which are
    swept: ``radius``, ``l2_radius``, ``linf_radius`` and ``tv_radius``.
    """

    effort_settings: ClassVar[tuple[str, ...]] = (
        "only",
        "radii",
        "panels.*.radii",
        "panels.*.more_trials",
    )

    radii: Radii
    methods: dict[str, Method] = Field(min_length=1)
    panels: dict[str, Panel] = Field(min_length=1)
    only: list[str] | None = None  # the panels to run

    @property
    def chosen(self) -> dict[str, Panel]:
        for name in set(self.only or ()) - self.panels.keys():
            raise unknown("panel", name, self.panels)
        return {name: self.panels[name] for name in self.only or self.panels}

    def grid(self) -> Iterator[Trial]:
        for name, panel in self.chosen.items():
            radii, methods = sorted({*(panel.radii or self.radii), 1.0}), self._methods(panel)
            for repeat in range(max(map(panel.trials_of, methods), default=0)):
                for label in (label for label in methods if repeat < panel.trials_of(label)):
                    yield Trial(
                        trial,
                        problem={"signal": panel.signal, "repeat": repeat},
                        arguments={"method": methods[label], "radii": radii},
                        labels={"panel": name, "repeat": repeat, "method": label},
                    )

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, grid = style.panels(len(self.chosen))
        for axes, outcome in zip(grid, self._outcomes(rows), strict=True):
            outcome.draw(axes, self._additions(outcome))
        shared = (axes for axes in grid if not axes.get_legend())
        if lines := {line.get_label(): line for axes in shared for line in axes.lines}:
            figure.legend(lines.values(), lines, loc="outside right center", handlelength=3)
            figure.set_figwidth(figure.get_figwidth() + 1.5)
        else:
            figure.set_figheight(figure.get_figheight() + 0.6)
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        ran = {outcome.name: outcome for outcome in self._outcomes(rows)}
        for outcome in ran.values():
            for absent in absent_methods(outcome):
                title = outcome.panel.title
                self.context.notes.append(f"{title}: no claims on {absent}, which did not run.")
        for name, panel in self.panels.items():
            for claim in panel_claims(ran.get(name) or PanelErrors(name, panel, {}, {})):
                yield claim.unaffected_by(*self._other_panels(name))

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for outcome in self._outcomes(rows):
            yield from panel_checks(outcome)

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        for outcome in self._outcomes(rows):
            exempt = self._other_panels(outcome.name)
            for method, table in outcome.errors.items():
                yield Series(
                    outcome.name, method, table.columns, table.median(), unaffected_by=exempt
                )

    def size_in_words(self) -> str:
        sizes = dict.fromkeys(str(panel.signal.n) for panel in self.chosen.values())
        return f"n = {' and '.join(sizes)}"

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        found = {}
        for outcome in self._outcomes(rows):
            for method, table in outcome.errors.items():
                found[f"{outcome.name}/{method}/best_median_error"] = best_median(table)
            for method, share in outcome.recovered.items():
                found[f"{outcome.name}/{method}/recovered"] = share
        return found

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        return {
            f"{outcome.name}/{method}": table.median()
            for outcome in self._outcomes(rows)
            for method, table in outcome.errors.items()
        }

    def _other_panels(self, name: str) -> list[str]:
        return [f"panels.{other}" for other in self.panels if other != name]

    def _additions(self, outcome: PanelErrors) -> list[str]:
        if self.printed_plot is None or outcome.name not in self.printed_plot.panels:
            return []
        ours = (method for method in outcome.errors if not self.methods[method].is_users)
        return [name for name in ours if (outcome.name, name) not in self.printed_plot.series]

    def _methods(self, panel: Panel) -> dict[str, Method]:
        if panel.methods:
            for label in set(panel.methods) - self.methods.keys():
                raise unknown("method", label, self.methods)
            users = [label for label, method in self.methods.items() if method.is_users]
            return {label: self.methods[label] for label in panel.methods + users}
        structured = panel.signal.clusters or panel.signal.blocks
        return {k: m for k, m in self.methods.items() if structured or not m.takes("model")}

    def _outcomes(self, rows: pd.DataFrame) -> Iterator[PanelErrors]:
        for name, panel in self.chosen.items():
            errors = {
                method: part.pivot(index="repeat", columns="radius", values="error")
                for method, part in rows[rows.panel == name].groupby("method", sort=False)
            }
            norms = {label: swept_norms(self.methods[label]) for label in errors}
            yield PanelErrors(name, panel, errors, norms)
