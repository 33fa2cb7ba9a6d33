"""Tables of formatted cells, as Markdown and LaTeX."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

__all__ = ["Table"]

_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "μ": r"$\mu$",
    "σ": r"$\sigma$",
    "τ": r"$\tau$",
    "λ": r"$\lambda$",
    "ρ": r"$\rho$",
    "×": r"$\times$",
    "±": r"$\pm$",
    "–": "--",
}


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    legend: str = ""
    text_columns: int = 1  # these come first and align left; numbers align right

    def markdown(self) -> str:
        rule = ["---" if side == "l" else "---:" for side in self._alignment]
        header, *rows = [
            [re.sub(r"([\\|*<])", r"\\\1", cell) for cell in row] for row in self._all_rows
        ]
        return "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *rows))

    def latex(self, caption: str) -> str:
        """A ``table`` environment; it needs the booktabs package."""
        header, *rows = [" & ".join(map(_latex, row)) + r" \\" for row in self._all_rows]
        lines = [
            r"\begin{table}\centering\small",
            rf"\caption{{{_latex(caption)}}}",
            rf"\begin{{tabular}}{{{self._alignment}}}",
            *(r"\toprule", header, r"\midrule", *rows, r"\bottomrule"),
            r"\end{tabular}",
            r"\end{table}",
        ]
        return "\n".join(lines) + "\n"

    @property
    def _all_rows(self) -> list[Sequence[str]]:
        return [self.header, *self.rows]

    @property
    def _alignment(self) -> str:
        return ("l" * self.text_columns).ljust(len(self.header), "r")


def _latex(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in text)
