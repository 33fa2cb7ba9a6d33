"""Every solver on single-precision, masked, labelled and nullable input, and on MATLAB's shapes.

The problems are those of the two conformance suites. Each array that a suite hands to a solver is
replaced by another form of the same numbers.
"""

import inspect
from dataclasses import fields, is_dataclass
from itertools import count

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from repro import InputError, solvers
from repro.operators import LowRank
from tests.solvers import test_conformance as suite
from tests.solvers.lowrank import test_conformance as completion

pytestmark = pytest.mark.filterwarnings("ignore:the matrix subclass")

STEPS = {"max_iterations": 3}
TAKE_GAPS = {*completion.NAMES, "robust_alps"}


def replaced(value, form):
    if isinstance(value, LowRank):
        return LowRank(form(value.left), form(value.right))
    is_array = isinstance(value, np.ndarray | list)
    return form(np.asarray(value)) if is_array else value


def regression(case):
    def solve(form):
        A, y, told = case.draw(np.random.default_rng(0))
        return case(form(A), form(y), told, **STEPS)

    return solve


def other(problem):
    def solve(form):
        def run(solver, *arguments, **options):
            return solver(*(replaced(each, form) for each in arguments), **options)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(suite, "run", run)
            return problem(np.random.default_rng(0), **STEPS)

    return solve


def observed(name):
    def solve(form):
        table, _ = completion.draw(name, np.random.default_rng(0))
        return completion.solve(name, form(table), **STEPS)

    return solve


SOLVERS = {
    **{case.solver.__name__: regression(case) for case in reversed(suite.REGRESSION.values())},
    **{solver.__name__: other(problem) for solver, problem in suite.OTHERS.items()},
    **{name: observed(name) for name in completion.NAMES},
}
every_solver = pytest.mark.parametrize("name", SOLVERS)


def parameters(name):
    return inspect.signature(getattr(solvers, name)).parameters


def numbers(x):
    if is_dataclass(x) and not isinstance(x, LowRank):
        return np.concatenate(
            [numbers(getattr(x, field.name)) for field in fields(x) if not field.kw_only]
        )
    return np.ravel(x)


def assert_same(result, expected):
    x, truth = numbers(result.x), numbers(expected.x)
    assert x.dtype == np.float64 and result.status == expected.status
    np.testing.assert_allclose(x, truth, rtol=0, atol=1e-7 * np.abs(truth).max())


def labelled(array):
    if array.ndim == 3:
        return pytest.importorskip("xarray").DataArray(array)
    names = [[f"v{i}" for i in range(size)] for size in array.shape]
    return (pd.Series if array.ndim == 1 else pd.DataFrame)(array, *names)


def only(place, form, rest=np.asarray):
    """The form for the array that comes at this place among those of a call."""
    places = count()
    return lambda array: form(array) if next(places) == place else rest(array)


def arrays_of(name):
    seen = []
    SOLVERS[name](lambda array: seen.append(array) or array)
    return seen


def test_no_solver_is_left_out():
    functions = [name for name in solvers.__all__ if inspect.isfunction(getattr(solvers, name))]
    assert set(SOLVERS) == {name for name in functions if "max_iterations" in parameters(name)}
    assert all(arrays_of(name) for name in SOLVERS)


@every_solver
@pytest.mark.parametrize("dtype", [np.float32, np.float16])
def test_low_precision_gives_the_answer_of_the_same_numbers_in_double(name, dtype):
    expected = SOLVERS[name](lambda array: array.astype(dtype).astype(float))
    assert_same(SOLVERS[name](lambda array: array.astype(dtype)), expected)


@every_solver
def test_a_masked_entry_is_missing_or_refused(name):
    def masked(array):
        mask = np.arange(array.size).reshape(array.shape) == 0
        return np.ma.array(np.where(mask, 1e3, array), mask=mask)

    if name in TAKE_GAPS:
        expected = SOLVERS[name](lambda array: masked(array).filled(np.nan))
        return assert_same(SOLVERS[name](masked), expected)
    for place in range(len(arrays_of(name))):
        with pytest.raises(InputError, match="masked"):
            SOLVERS[name](only(place, masked))
    return None


def as_matlab(array):
    return np.matrix(array.reshape(len(array), -1)) if array.ndim < 3 else array


FORMS = {
    "labelled": labelled,
    "nullable": lambda a: labelled(a).astype("Float64") if a.ndim < 3 else a.astype(object),
    "arrow": lambda a: labelled(a).astype("float64[pyarrow]") if a.ndim < 3 else a.tolist(),
    "nothing masked": lambda a: np.ma.array(a, mask=False),
    "columns": as_matlab,
    "rows": lambda a: a[None] if a.ndim == 1 else a,
}


@every_solver
@pytest.mark.parametrize("form", FORMS)
def test_another_form_gives_the_same_answer(name, form):
    if name == "proximal_newton" and form in ("columns", "rows"):
        pytest.skip("a user's variable may be a matrix, so the start keeps its shape")
    assert_same(SOLVERS[name](FORMS[form]), SOLVERS[name](np.asarray))


@every_solver
@pytest.mark.parametrize("dtype", [str, "datetime64[s]"])
def test_text_and_dates_are_no_numbers(name, dtype):
    def convert(array):
        converted = np.nan_to_num(array).astype(int).astype(dtype)
        return np.char.add(converted, " kg") if dtype is str else converted

    with pytest.raises(InputError, match=r"holds (text|dates)"):
        SOLVERS[name](only(0, convert))


def has_axes_that_line_up(name):
    taken = parameters(name).keys()
    takes_fit = name in {case.solver.__name__ for case in suite.REGRESSION.values()}
    return takes_fit or bool(taken & {"y", "labels", "S", "covariance"})


@pytest.mark.parametrize("name", list(filter(has_axes_that_line_up, SOLVERS)))
def test_rows_in_another_order_are_refused(name):
    with pytest.raises(InputError, match="the same labels in another order"):
        SOLVERS[name](only(0, lambda array: labelled(array).iloc[::-1], labelled))


@pytest.mark.parametrize(
    "key",
    [key for key, case in suite.REGRESSION.items() if "start" in parameters(case.solver.__name__)],
)
def test_a_start_in_another_order_is_refused(key, rng):
    case = suite.REGRESSION[key]
    A, y, told = case.draw(rng)
    given = inspect.signature(case.solver).bind(*case.arguments(labelled(A), y, told)).arguments
    assert case.solver(**given | STEPS | {"start": labelled(told.x)}).iterations
    with pytest.raises(InputError, match="another order"):
        case.solver(**given | {"start": labelled(told.x).iloc[::-1]})


@pytest.mark.parametrize("name", [name for name in completion.NAMES if "start" in parameters(name)])
def test_a_matrix_start_in_another_order_is_refused(name, rng):
    table, X = completion.draw(name, rng)
    table, start = labelled(table), labelled(X.to_dense())
    completion.assert_recovers(name, completion.solve(name, table, start=start), X)
    for reordered in (start.iloc[::-1], start.iloc[:, ::-1]):
        with pytest.raises(InputError, match="another order"):
            completion.solve(name, table, start=reordered)


@every_solver
def test_sizes_and_penalties_may_be_arrays_of_one_float(name, monkeypatch):
    expected, solver = SOLVERS[name](np.asarray), getattr(solvers, name)
    calls = []

    def boxed(value):
        return np.array([[value]], float) if type(value) in (int, float, np.float64) else value

    def call(function, *arguments, **options):
        calls.append(function)
        options = {key: each if key == "tol" else boxed(each) for key, each in options.items()}
        return function(*map(boxed, arguments), **options)

    monkeypatch.setattr(suite, "run", call)
    if solver in suite.OTHERS:
        result = suite.OTHERS[solver](np.random.default_rng(0), **STEPS)
    elif name in completion.NAMES:
        table, _ = completion.draw(name, np.random.default_rng(0))
        sizes = {"rank": completion.RANK, "penalty": completion.PENALTY}
        taken = parameters(name)
        needed = {
            k: v for k, v in sizes.items() if k in taken and taken[k].default is taken[k].empty
        }
        result = call(solver, table, **needed | STEPS)
    else:
        result = SOLVERS[name](np.asarray)
    assert calls
    assert_same(result, expected)


@pytest.mark.parametrize("name", [n for n in SOLVERS if parameters(n).keys() & {"A", "S"}])
def test_matlabs_sparse_matrices(name):
    def stored(array):
        return sparse.csc_matrix(array.reshape(len(array), -1))

    x, expected = (numbers(SOLVERS[name](form).x) for form in (stored, np.asarray))
    np.testing.assert_allclose(x, expected, rtol=0, atol=1e-5 * np.abs(expected).max())
