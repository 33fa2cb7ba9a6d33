import json
import pickle
import zipfile
from pathlib import Path

import numpy as np
import pytest

from repro import InputError
from repro.applications.saved_model import SavedModel


class Line(SavedModel):
    kind = "line"

    names: list[str]
    slopes: np.ndarray
    limit: float

    def apply(self, path, reader):
        raise NotImplementedError


MODEL = Line(names=["é", "007"], slopes=np.array([0.1, 1 / 3]), limit=np.inf)


def rewritten(**changes):
    Path("model.npz").write_bytes(MODEL.as_bytes())
    with zipfile.ZipFile("model.npz") as archive:
        entries = {name: archive.read(name) for name in archive.namelist()}
    entries["model.json"] = json.dumps(json.loads(entries["model.json"]) | changes)
    with zipfile.ZipFile("model.npz", "w") as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return Path("model.npz")


def test_a_model_comes_back_exactly_and_numpy_opens_it():
    found = Line.load(rewritten())
    assert (found.names, found.limit, list(found.slopes)) == (MODEL.names, np.inf, [0.1, 1 / 3])
    assert list(np.load("model.npz", allow_pickle=False)["slopes"]) == [0.1, 1 / 3]


def test_no_changed_or_missing_byte_gives_another_model():
    whole, file, refused = MODEL.as_bytes(), Path("model.npz"), 0
    for place, byte in enumerate(whole):
        changed = [whole[:place] + bytes([byte ^ bit]) + whole[place + 1 :] for bit in (1, 128)]
        for content in (whole[:place], *changed):
            file.write_bytes(content)
            try:
                assert Line.load(file).as_bytes() == whole
            except InputError as error:
                assert "model.npz is damaged" in str(error)
                refused += 1
    assert refused > 2 * len(whole)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format_version": 2}, "format 2, from a newer repro"),
        ({"kind": "density"}, "apply it with experiment=density"),
        ({"fields": {"names": ["a", "b"]}}, "damaged.*limit field required"),
        ({"arrays": ["other"]}, "damaged"),
    ],
)
def test_a_model_of_another_kind_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        Line.load(rewritten(**changes))


def test_a_pickle_is_never_loaded(monkeypatch):
    with zipfile.ZipFile(rewritten(arrays=["objects"]), "a") as archive:
        np.save("objects.npy", np.array([{}]), allow_pickle=True)
        archive.write("objects.npy")
    monkeypatch.delattr(pickle, "load")
    with pytest.raises(InputError, match="damaged"):
        Line.load(Path("model.npz"))
