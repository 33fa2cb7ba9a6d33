"""What people call the columns of the user, the item and the rating."""

import re
from collections.abc import Iterable

from repro.data._ids import words


def _id_names(nouns: str) -> list[str]:
    return [rf"({nouns}) ?(id|idx|index|no|nr|number|key|code)|id ({nouns})", rf"({nouns})s?"]


_USERS = "user|customer|member|reviewer|person|u"
_ITEMS = "item|movie|film|product|book|joke|song|i"
_OTHER_USERS = (
    "usr|cust|client|rater|reader|viewer|visitor|listener|subject|participant|respondent|student"
    "|judge|account|profile|benutzer|nutzer|kunde|utilisateur|usuario|utente"
)
_OTHER_ITEMS = (
    "business|anime|game|article|track|beer|wine|recipe|hotel|restaurant|place|app|show|video"
    "|course|artikel|produkt|produit|producto"
)
# For each role, patterns of the words of a name. An earlier one is the surer sign.
_NAMES = {
    "user": [
        *_id_names(_USERS),
        *_id_names(_OTHER_USERS),
        rf"(\w+ )?({_USERS}|{_OTHER_USERS}) ?(name|id)",
    ],
    "item": [
        *_id_names(_ITEMS),
        "isbn( ?1[03])?|asin|sku",
        *_id_names(_OTHER_ITEMS),
        rf"(\w+ )?({_ITEMS}|{_OTHER_ITEMS}) ?(name|title|id)|title",
    ],
    "rating": [
        "ratings?|r ui|(user|my|your|overall|review) ?(rating|score|stars)|rating user",
        "stars?|score|(review )?overall|grade|bewertung",
        r"(\w+ ?)?(rating|score|stars)|(rating|score|stars) \w+",
        r"(\w+ ?)?value",
    ],
}
ROLES = tuple(_NAMES)
_NO_RATING = re.compile(
    r".*\b(avg|average|mean|median|n|num|number|count|total|pred|predicted|id|date|time|year)\b.*"
)


def name_rank(name: str, role: str) -> int | None:
    """How surely a name stands for a role, from 0 for the surest; None if it does not."""
    plain = words(name.partition(":")[0])  # RecBole writes user_id:token
    if role == "rating" and _NO_RATING.fullmatch(plain):
        return None
    return next((i for i, form in enumerate(_NAMES[role]) if re.fullmatch(form, plain)), None)


def named_roles(names: Iterable[str]) -> set[str]:
    names = list(names)
    return {role for role in ROLES for name in names if name_rank(name, role) is not None}
