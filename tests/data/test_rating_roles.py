"""Ratings as other programs export them. Each file holds one planted set of ratings."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import mmwrite, savemat

from repro import InputError
from repro.data import read_ratings

RNG = np.random.default_rng(0)
WIDE = pd.DataFrame(
    np.where(RNG.random((30, 12)) < 0.5, RNG.integers(1, 6, (30, 12)), np.nan),
    pd.Index(range(1, 31), name="user"),
    pd.Index(range(101, 113), name="item"),
)
LONG = WIDE.stack().dropna().astype(int).rename("rating").reset_index()
TIMES = RNG.integers(1_600_000_000, 1_610_000_000, len(LONG))
OTHER = RNG.integers(1, 6, len(LONG))
MATRIX = sparse.coo_array((LONG.rating, (LONG.user - 1, LONG["item"] - 1)))


def triples(frame):
    return set(zip(frame.user.astype(str), frame["item"].astype(str), frame.rating, strict=True))


def read(text, **options):
    Path("file").write_text(text)
    ratings = read_ratings("file", **options)
    return triples(ratings.frame), " ".join(ratings.notes)


def named(*names, **more):
    return LONG.set_axis(names, axis=1).assign(**more)


def csv(frame, order=slice(None), **options):
    return frame.iloc[:, order].to_csv(**{"index": False} | options)


def pivot(**options):
    return LONG.pivot_table(**{"values": "rating", "index": "user", "columns": "item"} | options)


@pytest.mark.parametrize("names", [("uid", "iid", "r_ui"), ("reader", "article", "grade"), "abc"])
@pytest.mark.parametrize("first", ["", "Id", "review_id"])
def test_a_few_ratings_behind_a_row_number(names, first):
    rows = [(u, 11 + (u + k) % 8, 1 + (u * k + u) % 5) for u in range(1, 9) for k in range(4)]
    found, notes = read(pd.DataFrame(rows, columns=[*names]).to_csv(index_label=first))
    assert found == {(str(user), str(item), rating) for user, item, rating in rows}
    assert "'{}' as the user, '{}' as the item and '{}' as the rating".format(*names) in notes


LISTS = {
    "row numbers, no header": csv(LONG, index=True, header=False),
    "R's row names": csv(named(*"abc"), index=True, index_label=False),
    "shuffled row numbers": csv(named(*"abc").sample(frac=1, random_state=0), index=True),
    "saved twice": csv(named(*"abc").reset_index(names="Unnamed: 0"), index=True),
    "pandas' numbers as names": csv(named(0, 1, 2)),
    "a matrix's triples": csv(named(*"ijx")),
    "time first": csv(LONG.assign(t=TIMES), [3, 0, 1, 2], header=False),
    "time third": csv(LONG.assign(t=TIMES), [0, 1, 3, 2], header=False),
    "rating first": csv(LONG, [2, 0, 1], header=False),
    "rating second": csv(LONG, [0, 2, 1], header=False),
    "item first": csv(named("UserId", "ProductId", "Score", Id=LONG.index), [3, 1, 0, 2]),
    "a year": csv(named("user", "film", "x", year=TIMES % 30 + 1990), [0, 1, 3, 2]),
    "a mean": csv(named("user", "item", "my_score", avg_rating=OTHER / 3), [0, 1, 3, 2]),
    "the item's stars": csv(
        named("user", "item", "stars_y", stars_x=LONG["item"] % 5), [0, 1, 3, 2]
    ),
    "shared titles": csv(
        named("userId", "movieId", "rating", title=(LONG["item"] % 5).map("T{}".format)),
        [3, 0, 1, 2],
    ),
    "reviews": csv(
        named("reviewerID", "asin", "overall", reviewerName="Jo", helpful=OTHER), [0, 1, 3, 4, 2]
    ),
    "many columns": csv(named(*"abc", **dict.fromkeys("defghijk", "text"))),
    "two files joined": csv(LONG[:50]) + csv(LONG[50:]),
    "float ids": csv(LONG * 1.0),
    "some float ids": csv(LONG[:50] * 1.0) + csv(LONG[50:], header=False),
    "exponents": csv(LONG * 1.0, float_format="%.18e", header=False, sep=" "),
    "decimal commas": csv(LONG * 1.0, sep=";", decimal=","),
    "a melted pivot": csv(WIDE.fillna(0).stack().rename("rating").reset_index()),
}
TABLES = {
    "zeros": WIDE.fillna(0).to_csv(),
    "minus one": WIDE.fillna(-1).to_csv(),
    "two codes": WIDE.fillna({101: -999}).fillna(99).to_csv(),
    "a declared code": "# Missing values are coded as 7\n" + WIDE.fillna(7).to_csv(),
    "row numbers": WIDE.reset_index().to_csv(),
    "row numbers and unnamed ids": WIDE.reset_index(names="who").to_csv(),
    "shuffled ids": WIDE.rename_axis("who").iloc[::-1, ::-1].to_csv(),
    "float ids": WIDE.rename(index=float, columns=float).to_csv(),
    "means": pivot(margins=True).to_csv(),
    "totals in German": pivot(aggfunc="sum", margins=True, margins_name="Gesamt").to_csv(),
    "three header lines": pivot(values=["rating"]).to_csv(),
    "items as rows": WIDE.T.rename_axis("movieId").to_csv(),
    "ages and times": WIDE.assign(age=range(20, 80, 2), sent=TIMES[:30]).to_csv(),
    "counts last": WIDE.assign(n=WIDE.count(axis=1)).to_csv(),
    "counts first": pd.concat([WIDE.count(axis=1).rename("n"), WIDE.fillna(99)], axis=1).to_csv(),
}


@pytest.mark.parametrize("text", LISTS.values(), ids=LISTS)
def test_lists(text):
    assert read(text)[0] == triples(LONG)


@pytest.mark.parametrize("text", TABLES.values(), ids=TABLES)
def test_tables(text):
    assert read(text)[0] == triples(LONG)


def test_a_narrow_pivot_of_zeros_is_no_list():
    found, notes = read(WIDE.iloc[:, :4].fillna(0).to_csv())
    assert found == triples(LONG[LONG["item"] < 105]) and "zeros" in notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (csv(named("userId", "itemId", "timestamp", timestamp=TIMES)), "'timestamp' holds times"),
        (csv(LONG.assign(rating=1000 * TIMES), header=False), "column 3 holds times"),
        (csv(LONG.assign(rating=20200100 + OTHER), header=False), "column 3 holds times"),
        (csv(LONG.assign(rating=2000 + OTHER), header=False), "column 3 holds times"),
        (csv(named("user", "item", "order_id")), "'order_id' holds ids"),
        (csv(named("user", "item", "event", event="view")), "'event' holds text"),
        (csv(named("user", "item", "food_rating", bar_rating=OTHER)), "may be 'food_rating'"),
        (csv(named("user", "item", "a", b=OTHER)), "rating may be 'a' .* or 'b'"),
        (csv(named(*"abc", d=TIMES % 50 + 200), [0, 3, 1, 2]), "the user or the item may be"),
        (csv(named("user", "item", "time")), "'time' holds times"),
        (csv(LONG, [0, 1], index=True), "column 1 holds ids"),
        (csv(named(*"abc"), [0, 1], index=True), "column 1 numbers the lines"),
    ],
    ids=range(12),
)
def test_doubtful_columns_are_refused(text, message):
    with pytest.raises(InputError, match=f"{message}.*columns="):
        read(text)


def test_clicks_and_chosen_times_are_noted():
    assert "counts or amounts" in read(csv(named("user", "item", "clicks")))[1]
    assert "holds times" in read(csv(LONG.assign(t=TIMES)), columns=[1, 2, "t"])[1]


@pytest.mark.parametrize("slip", [45, 8, -3])
def test_an_impossible_rating_is_named_and_left_out(slip):
    text = csv(LONG) + f"7,900,{slip}\n"
    found, notes = read(text)
    assert found == triples(LONG)
    assert f"{slip} on line {len(LONG) + 2}, by user 7 of item 900" in notes
    assert ("7", "900", slip) in read(text, scale=[-5, 50])[0]


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng, n: rng.integers(0, 6, n),
        lambda rng, n: rng.integers(-1, 2, n),
        lambda rng, n: rng.integers(0, 101, n),
        lambda rng, n: rng.choice([1, 4, 5], n, p=[0.01, 0.2, 0.79]),
        lambda rng, n: rng.lognormal(size=n).round(3),
    ],
)
def test_a_clean_list_loses_nothing(rng, draw):
    clean = LONG.assign(rating=draw(rng, len(LONG)))
    assert read(csv(clean)) == (triples(clean), "Read it as a long table; layout=wide overrides.")


def test_zeros_that_may_be_ratings_stay(rng):
    full = WIDE.fillna(0)
    assert len(read(full.to_csv(), missing=[])[0]) == full.size
    assert len(read(full.to_csv(), scale=[0, 5])[0]) == full.size
    found, notes = read(full.clip(upper=1).to_csv())
    assert len(found) == full.size and "missing=0" in notes


def test_a_pivot_filled_with_means_is_noted():
    assert "like a mean" in read(WIDE.fillna(WIDE.mean()).to_csv())[1]


def test_ids_keep_what_tells_them_apart():
    ids = ["007", "7", "1e+05", "1E5", "1.10", "1.1", "1", "1.000"]
    found, notes = read("user,item,rating\n" + "".join(f"{each},a,3\n" for each in ids))
    assert {user for user, _, _ in found} == {*ids, "100000"} - {"1e+05"}
    assert "'007' and '7' apart" in notes


@pytest.mark.parametrize("header", [True, False])
def test_pairs_without_ratings_are_refused(header):
    with pytest.raises(InputError, match="needs three columns"):
        read(csv(LONG, [0, 1], header=header))


@pytest.mark.parametrize(
    "spell", ["{:.5E}".format, lambda n: repr(1e6 * n), lambda n: f"{n / 1e6:.6g}"]
)
def test_rounded_ids_are_refused(spell):
    items = (9_781_234_567_890 + LONG["item"] * 1_000_003).map(spell)
    with pytest.raises(InputError, match=r"line 2: the item id .* lost its last digits"):
        read(csv(LONG.assign(item=items)))


def test_a_word_for_a_blank_is_no_user():
    found, notes = read(csv(LONG) + "NA,101,3\nNA,102,1\n")
    assert found == triples(LONG) and "Left out 2 ratings" in notes


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("a.mtx", lambda name: mmwrite(name, MATRIX, comment="ours")),
        ("a.npz", lambda name: sparse.save_npz(name, MATRIX.tocsr())),
        ("a.mat", lambda name: savemat(name, {"R": MATRIX})),
        ("a.npy", lambda name: np.save(name, LONG.to_numpy(float))),
        ("a.npy", lambda name: np.save(name, np.where(MATRIX.toarray(), MATRIX.toarray(), np.nan))),
        ("a.parquet", LONG.to_parquet),
    ],
)
def test_stored_matrices(name, save):
    save(name)
    assert triples(read_ratings(name).frame) == triples(LONG)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("coordinate real symmetric\n3 3 2\n2 1 4\n3 3 0", {"214", "124", "330"}),
        ("coordinate pattern general\n% ours\n3 3 2\n2 1\n3 2\n", {"211", "321"}),
        ("coordinate integer general\n3 3 1\n2 1 3.5\n", {"213.5"}),
        ("array real general\n2 2\n1\n2\nnan\n4\n", {"111", "212", "224"}),
    ],
)
def test_matrix_market(text, expected):
    found, _ = read(f"%%MatrixMarket matrix {text}")
    assert {f"{user}{item}{rating:g}" for user, item, rating in found} == expected


@pytest.mark.parametrize(
    "text",
    [
        "coordinate real general\n3 3 1\n2 1 3,5\n",
        "coordinate real general\n3 3 2\n2 1 3\n",
        "coordinate real general\n3 3 1\n0 1 3\n",
        "coordinate real general\n3 3 99999999\n1 1 3\n",
        "coordinate complex general\n3 3 1\n1 1 3 2\n",
        "array real general\n0 0\n",
    ],
)
def test_bad_matrix_market(text):
    with pytest.raises(InputError, match="cannot read the Matrix Market file"):
        read(f"%%MatrixMarket matrix {text}")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"layout": "Long"}, "did you mean 'long'"),
        ({"columns": "user"}, "needs three"),
        ({"columns": [1, "user", 3]}, "one column twice"),
        ({"columns": [0, 1, 2]}, "unknown column '0'"),
        ({"scale": 5}, "scale must be"),
        ({"scale": [5, 1]}, "scale must be"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        read(csv(LONG), **options)
