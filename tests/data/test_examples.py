import bz2
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import savemat
from sklearn.datasets import dump_svmlight_file

from repro import InputError
from repro.data import read_examples
from repro.data._classified import classified


def read(text, **options):
    Path("file").write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_examples("file", **options)


@pytest.mark.parametrize("seed", range(6))
def test_what_scikit_learn_writes(seed):
    rng = np.random.default_rng(seed)
    X = sparse.random_array((40, 9), density=0.2, rng=rng).toarray() * 10.0 ** rng.integers(
        -9, 9, 9
    )
    labels, base = rng.permutation(40) % 2, seed % 2
    options = {"comment": "a note", "query_id": np.arange(40) // 7} if seed % 3 else {}
    dump_svmlight_file(X, 2 * labels + 2, "dumped", zero_based=not base, **options)
    found = read(bz2.compress(Path("dumped").read_bytes()))
    used = np.flatnonzero(X.any(axis=0))
    assert found.features == [str(j + base) for j in used]
    np.testing.assert_allclose(found.X.toarray(), X[:, used], rtol=1e-14)
    np.testing.assert_array_equal(found.positive, labels)


def test_a_loose_libsvm_file():
    text = "ham\r\n\r\n# c\r\nSpam  7:2\t3:-.5 # why: no\r\nham qid:4\r\nspam 99999999999:1 \r\n"
    found = read(text.encode("utf-16"))
    assert found.X.toarray().tolist() == [[0, 0, 0], [-0.5, 2, 0], [0, 0, 0], [0, 0, 1]]
    assert (list(found.positive), list(found.rows.line)) == ([0, 1, 0, 1], [1, 4, 5, 6])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 1:1\n+1 1:2\n1.0 2:1\n", "one class only, '1' .3."),
        ("1 1:1\n2 1:2\n3 2:1\n", "3 classes.*positive=CLASS"),
        ("1 1:1\n0 1:2 2:x\n1 1:2\n", "line 2: '2:x'"),
        ("1 1:1\n0 1:2 1:3\n", "line 2 has an index twice"),
        ("1 1:1\n0 1:1e999\n", "line 2 has a number"),
        ("1 1:1\n1 1:1\n1:2 2:3\n", "line 3 does not start with a label"),
        ("a,b,label\n1,2,x\n3,4,x\n", "one class only"),
        ("a,b,class\n1,2,x\n3,4,y\n5,6,z\n", "3 classes"),
        ("1,2,5\n3,4,6\n5,6,7\n", "no column of exactly two values"),
        ("a,b,y\n1,2,0\n3,oops,1\n5,6,1\n", "line 3: 'oops'"),
        ("y\n0\n1\n", "no features"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_table_as_people_keep_it():
    rows = ["id;size;colour;sick;age", "p1;1,5;red;No;30", "p2;?;red;YES;41", "p3;2,5;blue;;52"]
    found = read("\n".join(["Our clinic", *rows, "p4;3,5;blue;no;63", "Source: us"]), label="Sick")
    assert found.features == ["size", "age", "colour = blue", "colour = red"]
    np.testing.assert_array_equal(found.X[:2], [[1.5, 30, 0, 1], [np.nan, 41, 0, 1]])
    assert (list(found.positive), list(found.labelled)) == ([0, 1, 0, 0], [1, 1, 0, 1])
    assert found.rows.iloc[1].to_dict() == {"line": 4, "id": "p2", "label": "YES"}


def test_one_class_against_the_rest():
    found = read("1,2,a\n3,4,b\n5,6,c\n7,8,b\n", label="3", positive="B")
    assert list(found.positive) == [0, 1, 0, 1] and found.X.shape == (4, 2)


@pytest.mark.parametrize(
    ("name", "counts"),
    [("breast-cancer", (239, 444)), ("diabetes", (500, 268)), ("spambase", (1813, 2788))],
)
def test_both_readers_find_the_printed_classes(real_data, name, counts):
    X, positive, (use,) = classified(name, [real_data])
    assert (positive.sum(), (~positive).sum()) == counts
    found = read_examples(next(real_data.glob(f"*/{use.file}")))
    np.testing.assert_array_equal(found.positive, positive)
    np.testing.assert_allclose(sparse.csr_array(found.X).toarray(), X)


def test_a_table_as_r_writes_it():
    found = read('"size","label"\n"1",1.5,"a"\n"2",2.5,"b"\n"3",4,"b"\n')
    assert (found.features, list(found.X[:, 0])) == (["size"], [1.5, 2.5, 4])


def test_a_time_of_day_is_no_libsvm_entry():
    found = read("".join(f"2020-01-0{i} 10:30,{i}.5,{i % 2}\n" for i in range(1, 5)))
    assert list(found.X[:, 0]) == [1.5, 2.5, 3.5, 4.5]


def test_units_totals_and_spellings():
    rows = [
        f"{i},{i * i},{town},{i % 2}"
        for i, town in enumerate(["Bern", "BERN.", "Genf"] * 2 + ["Bern"])
    ]
    found = read("\n".join(["size,mass,town,label", "cm,kg,,", *rows, "Total,91,,"]))
    assert found.features == ["size", "mass", "town = Bern", "town = Genf"]
    assert found.labelled.all() and list(found.X[:, 2]) == [1, 1, 0, 1, 1, 0, 1]


@pytest.fixture
def sorted_table(rng):
    """The negatives come first, so whatever rises with the rows predicts the label."""
    label = (np.arange(60) >= 40).astype(int)
    return pd.DataFrame({"a": rng.normal(label), "b": rng.normal(size=60), "label": label}).round(3)


FALSE_FEATURES = {
    "PassengerId": np.arange(1, 61),
    "X": np.arange(1, 61),
    "Unnamed: 0.1": np.arange(60) * 7 % 61,
    "Sample code number": np.arange(60) ** 2 + 1000,
    "patientID": np.arange(60) // 3,
    "when": 1_600_000_000 + np.arange(60) ** 2,
    "Time": np.arange(60) ** 1.5,
    "visit": [f"2020-01-0{1 + i // 10}" for i in range(60)],
    "at": [f"{8 + i // 10}:30" for i in range(60)],
    "k": np.r_[:40, :20],
    "day": np.arange(60) // 5,
    "Date": 45_000 + np.arange(60) // 30,
    "again": np.where(np.arange(60) % 10, np.arange(60) >= 40, np.nan),
    "grade": np.repeat([2, 4], [40, 20]),
    "state": np.repeat(["well", "sick"], [40, 20]),
}


@pytest.mark.parametrize("name", FALSE_FEATURES)
@pytest.mark.parametrize("place", [0, 2])
def test_ids_times_and_copies_of_the_label_are_no_features(sorted_table, name, place):
    sorted_table.insert(place, name, FALSE_FEATURES[name])
    found = read(sorted_table.to_csv(index=False))
    assert found.features == ["a", "b"] and f"Left column '{name}' out" in " ".join(found.notes)
    assert len(read_examples("file", columns=["a", name]).features) > 1


def test_measurements_stay_features(sorted_table, rng):
    more = {"time": rng.random(60), "year": rng.integers(1990, 2020, 60), "paid": [0, 1] * 30}
    table = sorted_table.assign(income=rng.permutation(10**5)[:60], **more)
    assert read(table.to_csv(index=False)).features == ["a", "b", "income", *more]


def test_a_libsvm_file_gets_the_same_care(sorted_table):
    a = sorted_table.a.mask(sorted_table.index % 9 == 0)
    X = np.c_[np.arange(60), a.fillna(-999), sorted_table.label]
    dump_svmlight_file(X, sorted_table.label, "dumped", zero_based=False)
    found = read_examples("dumped")
    assert found.features == ["2"]
    np.testing.assert_allclose(found.X[:, 0], a)


def test_a_matrix_and_its_labels(sorted_table):
    X, y = sorted_table[["a", "b"]].to_numpy(), sorted_table.label.to_numpy(float)
    savemat("file.mat", {"X": X.T, "y": y[:, None]})
    found = read_examples("file.mat")
    np.testing.assert_array_equal(found.X, X)
    np.testing.assert_array_equal(found.positive, y)


@pytest.mark.parametrize(("code", "options"), [(-999, {}), (9999, {}), (0, {"missing": 0})])
def test_codes_among_the_features(sorted_table, code, options):
    a = sorted_table.a.mask(sorted_table.index % 9 == 0)
    found = read(sorted_table.assign(a=a.fillna(code)).to_csv(index=False), **options)
    np.testing.assert_array_equal(found.X[:, 0], a)
    assert found.labelled.all()


@pytest.mark.parametrize(
    ("negatives", "positives", "blanks", "options"),
    [
        (["0", "0.0"], ["1", "1.0", "+1"], ["-999"], {}),
        (["0"], ["1"], ["99"], {"positive": True}),
        (["0"], ["1"], ["-1"], {"missing": -1}),
        (["No", "N", "FALSE"], ["yes", "Y", "1"], ["Unknown", "-"], {"positive": "Yes"}),
        (["None"], ["fraud"], ["NA"], {}),
        (["not fraud"], ["fraud", "Fraud", "FRAUD"], [], {}),
    ],
)
def test_labels_in_several_spellings(negatives, positives, blanks, options):
    labels = [*negatives, *positives, *blanks] * 3
    found = read("a,label\n" + "".join(f"{i}.5,{y}\n" for i, y in enumerate(labels)), **options)
    assert list(found.positive) == [label in positives for label in labels]
    assert list(found.labelled) == [label not in blanks for label in labels]


@pytest.mark.parametrize("header", ["Survived,a,b,sex", "hit,x,y,gender", "is_fraud,a,b,online"])
def test_the_label_is_not_the_last_column_of_two_values(sorted_table, header):
    table = sorted_table[["label", "a", "b"]].assign(last=[0, 1] * 30)
    found = read(table.to_csv(index=False, header=header.split(",")))
    np.testing.assert_array_equal(found.positive, table.label)


@pytest.mark.parametrize("header", ["label,a,b,target", "cured,a,b,smokes"])
def test_two_plausible_labels_are_refused(sorted_table, header):
    table = sorted_table[["label", "a", "b"]].assign(last=[0, 1] * 30)
    with pytest.raises(InputError, match=r"the label may be .* label=NAME"):
        read(table.to_csv(index=False, header=header.split(",")))
    np.testing.assert_array_equal(read_examples("file", label=1).positive, table.label)
