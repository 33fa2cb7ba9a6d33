import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy import sparse

from repro import InputError
from repro.data import read_table
from repro.data._examples import examples_and_schema
from repro.data._features import read_features, read_numbers
from repro.data._new_rows import read_new_rows
from repro.data._schema import FeatureSchema

RNG = np.random.default_rng(0)
HOUSES = pd.DataFrame(
    {
        "quality": ["average", "good", "007", "1", "poor"] * 8,
        "id": [f"{n:03}" for n in RNG.permutation(400)[:40]],
        "area": RNG.uniform(1, 2, 40).round(4),
        "age": np.r_[-999, np.nan, RNG.integers(0, 90, 38)],
        "sold": pd.date_range("2020-01-01", periods=40).astype(str),
        "price": RNG.normal(size=40).round(4),
    }
)
NAN = np.nan


@pytest.fixture
def file(tmp_path):
    def write(content):
        path = tmp_path / "file"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def schema(file):
    return read_features(file(HOUSES.to_csv(index=False)), target="price").schema


def test_features_are_the_numbers_and_then_the_indicators(file):
    found = read_features(file(HOUSES.to_csv(index=False)), target="price")
    expected = pd.get_dummies(HOUSES[["area", "age", "quality"]], prefix_sep=" = ")
    assert found.schema.names == list(expected)
    assert_array_equal(found.X, expected.astype(float).replace(-999, NAN))
    assert_array_equal(found.y, HOUSES.price)
    assert list(found.rows.id) == list(HOUSES.id)
    assert {name: list(cells) for name, cells in found.times.items()} == {"sold": list(HOUSES.sold)}


@pytest.mark.parametrize(
    "style", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t", "index": True}, {"header": False}]
)
def test_each_row_alone_reads_as_it_did_in_the_fit(file, style):
    style = {"index": False} | style
    target = "price" if style.get("header", True) else 6
    fit = read_features(file(HOUSES.to_csv(**style)), target=target)
    schema = FeatureSchema.model_validate_json(fit.schema.model_dump_json())
    whole = read_new_rows(file(HOUSES.to_csv(**style)), schema=schema)
    assert_array_equal(whole.X, fit.X)
    assert_array_equal(whole.y, fit.y)
    assert whole.rows.equals(fit.rows)
    assert target == 6 or list(whole.rows.id) == list(HOUSES.id)
    for row in range(6):
        alone = read_new_rows(file(HOUSES.iloc[[row], :-1].to_csv(**style)), schema=schema)
        assert_array_equal(alone.X, fit.X[[row]])
        assert alone.y is None


@pytest.mark.parametrize("save", ["to_csv", "to_parquet", "to_excel"])
def test_columns_match_by_name_in_any_order_and_format(file, save):
    fit = read_features(file(HOUSES.to_csv(index=False)), target="price")
    other = HOUSES.iloc[::-1, ::-1].assign(extra=1.5).rename(columns={"area": "Area"})
    getattr(other, save)(content := io.BytesIO(), index=False)
    found = read_new_rows(file(content.getvalue()), schema=fit.schema)
    assert_array_equal(found.X, fit.X[::-1])
    assert list(found.rows.id) == list(HOUSES.id[::-1])


@pytest.mark.parametrize(
    ("fitted", "new", "area"),
    [
        ({"sep": "\t", "decimal": ","}, "area\tage\tquality\n1,234\t3\tgood", 1.234),
        ({"sep": "\t"}, "area\tage\tquality\n1,234\t3\tgood", 1234),
        ({"sep": "\t"}, "area\tage\tquality\n1,25\t3\tgood", 1.25),
        ({"sep": ";", "decimal": ","}, "area,age,quality\n1.234,3,good", 1.234),
        ({}, "area;age;quality\n1,234;3;good", 1.234),
    ],
)
def test_the_fit_settles_a_doubtful_decimal_mark(file, fitted, new, area):
    schema = read_features(file(HOUSES.to_csv(index=False, **fitted)), target="price").schema
    found = read_new_rows(file(new), schema=schema)
    assert found.X[0, 0] == area
    assert found.far[0] == (area > 3)


@pytest.mark.parametrize(
    ("written", "category"),
    [("1", "1"), ("1.0", "1"), ("007", "007"), ("7", "007"), ("GOOD", "good"), ("2", None)],
)
def test_a_category_is_known_in_another_spelling(file, schema, written, category):
    found = read_new_rows(file(f"area,age,quality\n1.5,3,{written}"), schema=schema)
    expected = [value == category if category else NAN for value in schema.categories["quality"]]
    assert_array_equal(found.X[0, 2:], expected)
    assert found.unseen[0] == (category is None) == ("did not see" in " ".join(found.notes))


def test_only_the_codes_of_the_fit_are_blanks(file, schema):
    found = read_new_rows(file("area,age,quality\n-999,-999,good\n1,99,good"), schema=schema)
    assert_array_equal(found.X[:, :2], [[-999, NAN], [1, 99]])
    assert list(found.far) == [True, False]
    assert "a blank or a code for one, in 'age'" in found.notes[0]
    assert "'area' is -999" in found.notes[1]


def test_no_row_is_lost(file, schema):
    text = "quality,area,age\ngood,,\n,,\npoor,1,2\naverage,1,2\n,,\n"
    assert list(read_new_rows(file(text), schema=schema).rows.line) == [2, 3, 4, 5]
    text = "id,quality,area,age\np1,good,1,2\np2,,,\nTotal,,1,2\n"
    assert list(read_new_rows(file(text), schema=schema).rows.id) == ["p1", "p2"]


def test_a_blank_at_the_edge_of_a_headerless_row_moves_no_cell(file):
    table = HOUSES[["price", "area", "age"]].to_csv(index=False, header=False)
    schema = read_features(file(table), target=1).schema
    assert_array_equal(read_new_rows(file("0.5,1.5,\n"), schema=schema).X, [[1.5, NAN]])
    short = read_new_rows(file(",7\n"), schema=schema)
    assert_array_equal(short.X, [[NAN, 7]])
    assert "one column short" in short.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("area,quality\n1,good", "lacks the model's column 'age'"),
        ("area,age,age,quality\n1,2,3,good", "two columns named 'age'"),
        ("area,age,quality\n1,old,good", "line 2: 'old' in column 'age' is not a number"),
        ("area,age,quality\n", "no rows below its header"),
        ("1,2,good\n", "has 3 columns. With no names to match, the model needs the 6"),
        ("1 1:2 2:3\n", "LIBSVM format, but the model is of a table"),
    ],
)
def test_a_file_that_does_not_match_is_refused(file, schema, text, message):
    with pytest.raises(InputError, match=message):
        read_new_rows(file(text), schema=schema)


def test_a_column_that_is_not_needed_may_be_absent(file, schema):
    found = read_new_rows(file("age\n5\n"), schema=schema, needed=["age"])
    assert_array_equal(found.X, [[0, 5, 0, 0, 0, 0, 0]])
    assert found.notes == []


def test_libsvm_files_match_by_index(file):
    fit = read_features(file("0.5 2:1 7:2\n1.5 4:3\n2 2:2 7:1\n"))
    assert_array_equal(fit.y, [0.5, 1.5, 2])
    found = read_new_rows(file("7:2 9:1\n3\n"), schema=fit.schema)
    assert sparse.issparse(found.X)
    assert_array_equal(found.X.toarray(), [[0, 0, 2], [0, 0, 0]])
    assert_array_equal(found.y, [NAN, 3])
    assert found.notes == ["Passed over indices that the fit did not see: '9'."]
    with pytest.raises(InputError, match="has the index 0"):
        read_new_rows(file("1 0:1 2:1\n"), schema=fit.schema)


def test_arrays_match_by_position(file):
    def saved(**arrays):
        np.savez(content := io.BytesIO(), **arrays)
        return file(content.getvalue())

    A, y = np.random.default_rng(1).normal(size=(9, 4)), np.arange(9) % 2
    _, schema = examples_and_schema(saved(A=A, y=y))
    assert_array_equal(read_new_rows(saved(A=A, y=y), schema=schema).y, y)
    assert_array_equal(read_new_rows(saved(B=A[:1]), schema=schema).X, A[:1])
    assert_array_equal(read_new_rows(file("1,2,3,5\n"), schema=schema).X, [[1, 2, 3, 5]])
    with pytest.raises(InputError, match=r"model's 4 columns. It has 'A' \(9 × 3\)"):
        read_new_rows(saved(A=A[:, :3]), schema=schema)


@pytest.mark.parametrize("header", [True, False])
def test_numbers_with_no_target_are_those_of_read_table(file, header):
    path = file(HOUSES[["sold", "area", "age"]].to_csv(index=False, header=header))
    (loaded, schema), expected = read_numbers(path), read_table(path)
    assert loaded.frame.equals(expected.frame)
    assert loaded.notes == expected.notes
    found = read_new_rows(path, schema=schema)
    assert_array_equal(found.X, loaded.frame)
    assert list(found.rows.id) == list(HOUSES.sold)


def test_one_column_with_a_decimal_comma_stays_one(file):
    _, schema = read_numbers(file(HOUSES.area.to_csv(index=False, sep=";", decimal=",")))
    assert_array_equal(read_new_rows(file("1,5\n"), schema=schema).X, [[1.5]])


@pytest.mark.parametrize(
    ("target", "message"), [(None, "say with target=NAME"), ("quality", "must hold numbers")]
)
def test_the_target_is_named_and_numeric(file, target, message):
    with pytest.raises(InputError, match=message):
        read_features(file(HOUSES.to_csv(index=False)), target=target)


@pytest.mark.parametrize(("rows", "features"), [(150, 31), (120, 1)])
def test_many_categories_need_five_rows_each(file, rows, features):
    table = pd.DataFrame(np.random.default_rng(2).normal(size=(rows, 2)), columns=["x", "y"])
    found = read_features(file(table.assign(state=[f"s{n % 30}" for n in range(rows)]).to_csv()))
    assert found.X.shape[1] == features
    assert ("need 2 to 24 values, and it has 30" in found.notes[-1]) == (features == 1)


@pytest.mark.parametrize(
    ("name", "values", "is_kept"),
    [
        ("sqft", lambda rng: np.sort(rng.choice(3000, 100, replace=False)) + 500, True),
        ("temperature", lambda rng: 20 + 5 * np.arange(100), True),
        ("revenue", lambda rng: rng.integers(7e8, 2e9, 100), True),
        ("kept", lambda rng: np.sort(rng.choice(300, 100, replace=False)), False),
        ("seen", lambda rng: rng.integers(1.6e9, 1.7e9, 100), False),
    ],
)
def test_a_named_quantity_is_no_row_number_or_time(rng, name, values, is_kept):
    pd.DataFrame({name: values(rng), "a": rng.random(100), "y": rng.random(100)}).to_csv(
        "t.csv", index=False
    )
    assert (name in read_features("t.csv", target="y").schema.names) == is_kept


def test_a_square_matrix_is_read_as_the_fit_was(rng):
    X = rng.random((5, 80))
    np.savez("fit.npz", X=X, y=rng.random(80) < 0.5)
    np.save("new.npy", X[:, :5])
    schema = examples_and_schema("fit.npz")[1]
    np.testing.assert_array_equal(read_new_rows("new.npy", schema=schema).X, X[:, :5].T)
