import pickle
import subprocess
import sys

import pytest

from repro import solvers
from repro.harness import reach


def test_a_name_is_listed_before_it_is_imported_and_brings_no_other_solver():
    code = """
import sys
from repro import solvers
assert set(solvers.__all__) <= set(dir(solvers))
assert "numpy" not in sys.modules
assert "The limit on iterations" in solvers.fista.__doc__
assert not {"numba", "repro.solvers.lowrank"} & set(sys.modules)
assert solvers.lowrank.__name__ == "repro.solvers.lowrank"
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_solver_can_be_pickled():
    assert pickle.loads(pickle.dumps(solvers.lasso)) is solvers.lasso


def test_a_misspelt_name_is_an_ordinary_error():
    with pytest.raises(AttributeError, match="has no attribute 'laso'"):
        _ = solvers.laso


@pytest.mark.parametrize(("edited", "changes"), [("twist", True), ("nesta", False)])
def test_a_key_follows_a_lazy_export_to_its_code(monkeypatch, edited, changes):
    code, digest = reach.Code(frozenset({("repro", "solvers", "twist")})), reach.code_digest
    before = digest.__wrapped__(code)
    file = reach._file(module := getattr(solvers, edited).__module__)
    content = file.content + f"\ndef {edited}(): return 0\n".encode()
    monkeypatch.setitem(reach._files, module, file._replace(content=content))
    assert (digest.__wrapped__(code) != before) == changes
