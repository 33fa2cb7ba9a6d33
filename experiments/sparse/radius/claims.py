"""What a panel of a radius sweep is claimed to show."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from repro._checks import Array
from repro.harness import estimates
from repro.harness.claims import Claim, above, at_most, below

from .panel import RECOVERED, PanelErrors, best_median

SAME_ERROR = 0.01
_NOT_RUN = "This run lacks the panel, or one of the methods."


def panel_claims(outcome: PanelErrors) -> Iterator[Claim]:
    for method, rivals in outcome.panel.beats.items():
        if rivals:
            yield _beats(outcome, method, rivals)
    if not outcome.panel.signal.noise and "CLASH" in outcome.panel.beats:
        yield _exact(outcome)
        yield _small_radius(outcome)


def panel_checks(outcome: PanelErrors) -> Iterator[Claim]:
    """A pursuit whose ball is slack is the same algorithm as its limit, so this is no claim."""
    errors = outcome.errors
    for method, limit in outcome.panel.tends_to.items():
        if {method, limit} <= errors.keys():
            widest = errors[method].columns[-1]
            ours, theirs = errors[method][widest].align(errors[limit][widest], join="inner")
            yield Claim.test(
                f"{outcome.name}/{method} tends to {limit}",
                f"{outcome.panel.title}: as λ grows, {method} gives the result of {limit}.",
                f"mean distance between their errors at λ = {widest:g}{outcome.unit}",
                estimates.bootstrap(np.mean, (ours - theirs).abs()),
                at_most(SAME_ERROR),
            )


def absent_methods(outcome: PanelErrors) -> list[str]:
    """Those that a claim names, and that did not run."""
    panel = outcome.panel
    named = {*panel.beats, *chain(*panel.beats.values(), *panel.tends_to.items())}
    return sorted(named - outcome.errors.keys())


def _beats(outcome: PanelErrors, method: str, rivals: list[str]) -> Claim:
    """One claim on all the rivals, which the best of them decides."""
    panel, id = outcome.panel, f"{outcome.name}/{method} beats {', '.join(rivals)}"
    listed = " and ".join(filter(None, [", ".join(rivals[:-1]), rivals[-1]]))
    text = f"{panel.title}: at its best λ, {method} recovers better than {listed}."
    if not {method, *rivals} <= outcome.errors.keys():
        return Claim.not_run(id, text, _NOT_RUN)

    tables = [outcome.errors[name] for name in (method, *rivals)]

    def lead(ours: Array, *theirs: Array) -> float:  # two exact recoveries tie
        return max(best_median(ours), RECOVERED) - max(min(map(best_median, theirs)), RECOVERED)

    scores = (f"{name} {best_median(outcome.errors[name]):.2g}" for name in (method, *rivals))
    return Claim.test(
        id,
        text,
        "its least median error, minus that of the best rival",
        estimates.bootstrap(lead, *tables),
        below(0),
        detail=", ".join(scores),
    )


def _exact(outcome: PanelErrors) -> Claim:
    id = f"{outcome.name}/exact"
    text = f"{outcome.panel.title}: CLASH recovers the signal exactly when λ is right."
    if (clash := outcome.errors.get("CLASH")) is None:
        return Claim.not_run(id, text, _NOT_RUN)
    return Claim.test(
        id,
        text,
        "median error at λ = ‖x*‖₁",
        estimates.median(clash[1.0]),
        at_most(RECOVERED),
        printed=0,
        detail=f"it recovers {outcome.recovered['CLASH']:.0%} of the signals",
    )


def _small_radius(outcome: PanelErrors) -> Claim:
    id = f"{outcome.name}/small radius"
    text = f"{outcome.panel.title}: CLASH degrades when λ is far too small."
    if (clash := outcome.errors.get("CLASH")) is None:
        return Claim.not_run(id, text, _NOT_RUN)
    if (smallest := clash.columns[0]) >= 1:
        return Claim.not_run(id, text, "This run has no λ below the signal's norm.")
    return Claim.test(
        id,
        text,
        f"rise of the median error from λ = ‖x*‖₁ to {smallest:g}‖x*‖₁",
        estimates.bootstrap(lambda a, b: np.median(a) - np.median(b), clash[smallest], clash[1.0]),
        above(0),
    )
