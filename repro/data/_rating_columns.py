"""Which columns of a long table hold the user, the item and the rating."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from repro._checks import Array
from repro._errors import InputError
from repro.data._files import UserFile
from repro.data._ids import (
    FEWEST_ROWS,
    as_numbers,
    counts_rows,
    holds_times,
    is_id_name,
    is_time_name,
    spread_sample,
    words,
)
from repro.data._numbers import is_missing, is_number, is_numeric
from repro.data._rating_names import ROLES, name_rank, named_roles

_MOST_LEVELS, _MOST_STARS, _HIGHEST_RATING = 21, 10, 100
_MOST_CANDIDATES = 8  # columns, among which the roles are sought by content
_ENOUGH_ROWS = 20  # to tell that one column follows from another
_SETTLES = "columns=[USER,ITEM,RATING]"


@dataclass(eq=False)
class Column:
    """A column's cells below its name, which is None if the table has no header."""

    position: int
    name: str | None
    cells: Array

    def __str__(self) -> str:
        return f"'{self.name}'" if self.name else f"column {self.position + 1}"

    @cached_property
    def codes(self) -> Array:
        return pd.factorize(self.cells)[0]

    @cached_property
    def distinct(self) -> int:
        return int(self.codes.max(initial=-1)) + 1

    @cached_property
    def numbers(self) -> Array:
        """A sample of them; none if the column is mostly text."""
        sample = spread_sample(self.cells)
        numbers = as_numbers(sample if is_numeric(sample) else [])
        return numbers[~np.isnan(numbers)]

    @cached_property
    def is_time(self) -> bool:
        return is_time_name(self.name or "") or holds_times(self.cells)

    @property
    def is_whole(self) -> bool:
        return not (self.numbers % 1).any()

    @property
    def is_serial(self) -> bool:
        """Whether it tells the lines apart, as row numbers and the ids or texts of reviews do."""
        if len(self.cells) < FEWEST_ROWS:
            return self.name == "" and self.position == 0
        if len(self.cells) < _ENOUGH_ROWS and self.numbers.size:
            return counts_rows(self.numbers)
        return self.is_whole and self.distinct == len(self.cells)

    @property
    def is_scale(self) -> bool:
        """Whether its numbers are like ratings, apart from a few such as codes for blanks."""
        sizes = np.abs(self.numbers)
        few = self.distinct <= _MOST_LEVELS or not self.is_whole
        return bool(sizes.size and few and np.quantile(sizes, 0.8) <= _HIGHEST_RATING)

    @property
    def is_stars(self) -> bool:
        return self.is_scale and bool(np.quantile(np.abs(self.numbers), 0.8) <= _MOST_STARS)

    def pairs(self, other: Column) -> int:
        return len(pd.unique(self.codes * other.distinct + other.codes))

    def follows(self, other: Column) -> bool:
        """Whether it is the same wherever the other is, as a film's year or mean rating is."""
        repeats = len(self.cells) >= max(_ENOUGH_ROWS, 2 * other.distinct)
        return repeats and self.pairs(other) == other.distinct


def split_header(cells: pd.DataFrame, file: UserFile) -> tuple[list[Column], Array]:
    """The columns of a long table, and the lines of their cells."""
    names, body, lines = list(cells.iloc[0]), cells.to_numpy(), cells.index.to_numpy()
    has_header = _is_header(names, body[1:]) if file.header is None else file.header
    if not has_header:
        return [Column(j, None, column) for j, column in enumerate(body.T)], lines
    if file.header is None and any(map(is_number, names)):
        file.notes.append(f"Took line {lines[0]} as column names; header=false overrides.")
    is_data = (body[:, -1] != names[-1]) | (body[:, -2] != names[-2]) | (body[:, 0] != names[0])
    if len(again := lines[~is_data][1:]) and not any(map(is_number, names)):
        file.notes.append(f"Left out {len(again)} repeats of the header, from line {again[0]} on.")
    else:
        is_data[1:] = True
    body, lines = body[is_data], lines[is_data]
    is_short = names[0] and not names[-1] and len(body) > 1 and pd.Index(body[:, 0]).is_unique
    if is_short and (name_rank(names[-2], "rating") is None or not holds_times(body[:, -1])):
        file.notes.append("The header is one name short: took the first column for row labels.")
        names = ["", *names[:-1]]  # as R writes it
    return [Column(j, names[j], column) for j, column in enumerate(body.T)], lines


def _is_header(first: list[str], body: Array) -> bool:
    """Words alone, usual names, or the 0, 1, 2 that pandas writes if no user is called 0."""
    given = [cell for cell in first if cell]
    if given == list(map(str, range(len(given)))):
        has_user_zero = len(body) < _ENOUGH_ROWS or "0" in body[:, 0]
        return not (first[0] and has_user_zero)
    numbers_below = len(body) and any(is_numeric(spread_sample(column)) for column in body.T)
    are_words = not any(is_number(cell) or is_missing(cell) for cell in given)
    return len(named_roles(first)) > 1 or bool(are_words and numbers_below and len(given) > 2)


def find_roles(columns: list[Column], source: object) -> list[Column]:
    """The user, the item and the rating: by name, and else by content and order."""
    user, item = (named_column(columns, role, [], source) for role in ("user", "item"))
    known = [column for column in (user, item) if column]
    rating = named_column([c for c in columns if c not in known], "rating", known, source)
    if not (user and item and rating):
        user, item, rating = _by_content(columns, user, item, rating, source)
    if problem := no_ratings(rating):
        raise InputError(
            f"{source}: {problem}, and not ratings; {_SETTLES} names the columns to read"
        )
    # Where each line has a user of its own, a list without ratings has taken its row numbers.
    is_doubtful = user.name == "" or (user.name is None and not rating.is_stars)
    if is_doubtful and len(user.cells) >= _ENOUGH_ROWS and user.is_serial:
        raise InputError(
            f"{source}: {user} numbers the lines, and no three others are a user, an item and a "
            f"rating; {_SETTLES} names the columns to read, or layout=wide takes all for ratings"
        )
    return [user, item, rating]


def no_ratings(column: Column) -> str | None:
    """What a column evidently holds in place of ratings."""
    numbers, name = column.numbers, column.name or ""
    is_named = name_rank(name, "rating") is not None  # a chess rating looks like a year
    is_large = not is_named and numbers.size and np.median(numbers) > _HIGHEST_RATING
    are_years = is_large and column.is_whole and 1880 < numbers.min() <= numbers.max() < 2050
    if column.is_time or are_years or words(name) == "time":
        kind = "times"
    elif (name and is_id_name(name)) or (column.is_serial and (is_large or column.name == "")):
        kind = "ids"
    elif not numbers.size and len(column.cells) >= FEWEST_ROWS and spread_sample(column.cells):
        kind = "text"
    else:
        return None
    return f"{column} holds {kind}, such as {column.cells[0]}"


def named_column(
    columns: list[Column], role: str, ids: list[Column], source: object
) -> Column | None:
    """The column whose name is the surest sign of the role. ``ids`` are the user and the item."""
    ranks = {c: rank for c in columns if (rank := name_rank(c.name or "", role)) is not None}
    if "j" in (column.name for column in columns):  # beside which i is a matrix's row
        ranks = {c: rank for c, rank in ranks.items() if c.name != "i"}
    if len(ranks) < 2:
        return next(iter(ranks), None)
    if role == "rating":
        own = [c for c in ranks if c.numbers.size and not any(map(c.follows, ids))]
        ranks = {c: ranks[c] for c in own} or ranks
    best, *rivals = (c for c in ranks if ranks[c] == min(ranks.values()))
    alike = [c for c in ranks if c.pairs(best) == c.distinct == best.distinct]
    if different := [c for c in rivals if c not in alike]:
        raise _undecided(source, role, [best, *different])
    return best if role == "rating" else alike[0]


def _by_content(
    columns: list[Column],
    user: Column | None,
    item: Column | None,
    rating: Column | None,
    source: object,
) -> tuple[Column, Column, Column]:
    named = [column for column in (user, item, rating) if column]
    free = _candidates([c for c in columns if c not in named], named)
    ids = [column for column in (user, item) if column]
    for_ids = [c for c in free if c.is_whole]
    for_rating = [rating] if rating else [c for c in free if c.numbers.size]
    readings = [
        (pair, last)
        for pair in combinations(for_ids, 2 - len(ids))
        for last in for_rating
        if last not in pair
    ]
    if not readings:  # the usual order, in which the caller will find the cell that does not fit
        rest = iter(free)
        return user or next(rest), item or next(rest), rating or next(rest)

    # A user rates an item about once. Ids with many more repeats than need be are the wrong ones.
    counts = {pair: Column.pairs(*ids, *pair) for pair in dict(readings)}
    readings = [
        (pair, last)
        for pair, last in readings
        if not any(
            counts[pair] < 0.9 * counts[other] and (end is last or end.is_stars)
            for other, end in readings
            if len(last.cells) >= _ENOUGH_ROWS
        )
    ]
    pair = readings[0][0]
    rating = _likeliest_rating([last for each, last in readings if each == pair], source)
    if pair:
        end = max(column.position for column in (*pair, rating))
        if passed := [c for c in for_ids if c.position < end and c not in (*pair, rating)]:
            raise _undecided(source, "user or the item", [*pair, *passed])
    if rating not in named and np.median(np.abs(rating.numbers)) > _HIGHEST_RATING:
        stars = [c for c in pair if c.is_stars and c.distinct > 2]
        if stars and not no_ratings(rating):
            raise _undecided(source, "rating", [*stars, rating])
    rest = iter(pair)
    return user or next(rest), item or next(rest), rating


def _candidates(free: list[Column], named: list[Column]) -> list[Column]:
    """Without times, row numbers and what follows from another column, while enough are left."""
    needed, free = len(ROLES) - len(named), free[: 4 * _MOST_CANDIDATES]

    def is_attribute(column: Column) -> bool:
        others = [*named, *(c for c in free[:_MOST_CANDIDATES] if c is not column)]
        return column.distinct == 1 < len(column.cells) or any(map(column.follows, others))

    for is_spare in (
        lambda column: column.is_serial and column.name is not None and is_id_name(column.name),
        lambda column: column.is_time,
        lambda column: column.is_serial,
        is_attribute,
    ):
        for column in free[::-1]:
            if len(free) > needed and is_spare(column):
                free.remove(column)
    return free[:_MOST_CANDIDATES]


def _likeliest_rating(columns: list[Column], source: object) -> Column:
    if len(columns) > 1:
        columns = [c for c in columns if not no_ratings(c)] or columns[:1]
        columns = [c for c in columns if c.is_scale and c.distinct > 2] or columns
    if len(columns) > 1:
        raise _undecided(source, "rating", columns)
    return columns[0]


def _undecided(source: object, role: str, columns: list[Column]) -> InputError:
    ordered = sorted(columns, key=lambda column: column.position)
    listed = " or ".join(f"{column} ({column.cells[0][:20]}, ...)" for column in ordered)
    return InputError(f"{source}: the {role} may be {listed}; {_SETTLES} settles it")
