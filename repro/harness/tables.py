"""Tables of formatted cells, as Markdown and LaTeX."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

__all__ = ["Table"]

_MARKDOWN = re.compile(r"[\\|*<`~$]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;)|(?<=\])[(\[]")
_TEXT = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "–": "--",
    "—": "---",
}
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma "
    "sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi "
    "Omega"
)
_SIGNS = "times pm cdot leq geq neq approx infty surd int ell | to in mu langle rangle nabla"
_MATH = {
    **{character: character for character in "<>|"},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο−", "ABEZHIKMNOPTXo-", strict=True)),
    **{
        character: "\\" + name
        for character, name in zip(
            "αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ×±·≤≥≠≈∞√∫ℓ‖→∈µ⟨⟩∇",
            f"{_GREEK} {_SIGNS}".split(),
            strict=True,
        )
    },
}
_ACCENTS = {"\u0302": r"\hat", "\u0303": r"\tilde", "\u0304": r"\bar"}
_SCRIPTS = {"<super>": "^", "<sub>": "_"}


@dataclass(frozen=True)
class Table:
    """A table of formatted cells, which a study's ``present`` may return in place of a figure.

    Attributes
    ----------
    header : sequence of str
        The columns' titles.
    rows : sequence of sequence of str
        The cells, as plain text. Signs that Markdown or LaTeX would read are escaped.
    legend : str, optional
        A note under the table.
    text_columns : int, optional
        How many of the first columns align left. The others hold numbers, and align right.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    legend: str = ""
    text_columns: int = 1

    def markdown(self) -> str:
        """The table in GitHub's Markdown, without its legend."""
        rule = ["---" if side == "l" else "---:" for side in self._alignment]
        header, *rows = [[as_markdown(cell) for cell in row] for row in self._all_rows]
        return "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *rows))

    def latex(self, caption: str) -> str:
        """A ``table`` environment; it needs the booktabs package."""
        header, *rows = map(_latex_row, self._all_rows)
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


def _one_line(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f]+", " ", text)


def _latex_row(cells: Sequence[str]) -> str:
    """The command that ends the row above would take a leading [ or * for its own."""
    row = " & ".join(map(_latex, cells))
    guard = "{}" if row.lstrip().startswith(("[", "*")) else ""
    return guard + row + r" \\"


def _latex(text: str) -> str:
    """Accented Latin letters stay as they are. So do other scripts, which need XeLaTeX."""
    text = re.sub(r"-(?=-)", "-\0", _one_line(text))  # or two hyphens would become a dash
    signs = re.findall(f"(.)([{''.join(_ACCENTS)}]?)", text)
    return "".join(_latex_sign(*sign) for sign in signs).replace("\0", "{}")


def _latex_sign(character: str, accent: str) -> str:
    kind = unicodedata.decomposition(character).partition(" ")[0]
    if accent and (character in _MATH or character.isalpha()):
        return f"${_ACCENTS[accent]}{{{_MATH.get(character, character)}}}$"
    if kind in _SCRIPTS:
        plain = unicodedata.normalize("NFKC", character)
        return f"${_SCRIPTS[kind]}{{{_MATH.get(plain, plain)}}}$"
    return f"${_MATH[character]}$" if character in _MATH else _TEXT.get(character, character)


def as_markdown(text: str) -> str:
    """One line that Markdown shows as it is written."""
    return _MARKDOWN.sub(r"\\\g<0>", _one_line(text))
