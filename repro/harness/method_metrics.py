"""Metrics by method. The method's name is one part of the key, as in ``noisy/CLASH/error``."""

import math
from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

_MOST_LINES = 12  # for one method


def median_metrics(
    rows: pd.DataFrame, by: Sequence[str], measures: Sequence[str]
) -> dict[str, float]:
    """Of each measure, for each method and each combination of the labels ``by``."""
    table = rows.groupby([*by, "method"], sort=False)[list(measures)].median()
    found = {}
    for key, values in table.iterrows():
        *labels, method = key if isinstance(key, tuple) else [key]
        parts = [
            label if isinstance(label, str) else f"{name} {label:g}"
            for name, label in zip(by, labels, strict=True)
        ]
        for measure, value in values.dropna().items():
            found["/".join([*parts, str(method), f"median_{measure}"])] = float(value)
    return found


def beside_the_others(name: str, metrics: Mapping[str, float]) -> Iterator[str]:
    """Lines with one method's metrics, each with the range of the other methods' values."""
    own = {key: value for key, value in metrics.items() if f"/{name}/" in f"/{key}/"}
    if own:
        yield f"Your solver {name}:"
    for key, value in list(own.items())[:_MOST_LINES]:
        before, _, after = f"/{key}/".rpartition(f"/{name}/")
        measure = " ".join(filter(None, f"{before}/{after}".replace("_", " ").split("/")))
        others = _others(metrics, f"{before}/", f"/{after}")
        others.pop(name, None)
        yield f"  {measure}: {value:.4g}{_range(others)}"
    if len(own) > _MOST_LINES:
        yield f"  metrics.json has {len(own) - _MOST_LINES} more."


def _others(metrics: Mapping[str, float], before: str, after: str) -> dict[str, float]:
    """The values whose keys are alike but for the method's name, by that name."""
    keys = {f"/{key}/": value for key, value in metrics.items() if not math.isnan(value)}
    return {
        key[len(before) : -len(after)]: value
        for key, value in keys.items()
        if key.startswith(before) and key.endswith(after) and len(key) > len(before + after)
    }


def _range(values: Mapping[str, float]) -> str:
    if not values:
        return ""
    least, most = (
        f"{values[name]:.4g} for {name}"
        for name in (min(values, key=values.__getitem__), max(values, key=values.__getitem__))
    )
    if len(values) == 1:
        return f" (against {least})"
    if len(set(values.values())) == 1:
        return f" (the others have {min(values.values()):.4g})"
    return f" (the others range from {least} to {most})"
