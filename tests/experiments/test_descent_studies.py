import pytest
from repro.experiments.lowrank import descent_guarantees


@pytest.mark.parametrize(
    ("name", "claim", "settings"),
    [
        ("kad_fig4_1", "floor", "method.max_iterations=10"),
        ("kad_fig4_2", "levels off", "trials=6 method.max_iterations=2"),
    ],
)
def test_claims_can_fail(refutes, name, claim, settings):
    refutes(name, claim, settings)


@pytest.mark.parametrize(
    ("symmetric", "solver"), [(True, "psd_descent"), (False, "bilinear_descent")]
)
def test_a_step_far_too_short_breaks_the_bound(rng, monkeypatch, symmetric, solver):
    def peak():
        return next(descent_guarantees.descent(rng, symmetric, 0, noise=0, penalty=0, offset=1))[
            "peak"
        ]

    def timid(*arguments, step, **options):
        return sound(*arguments, step=step / 1000, **options)

    assert peak() <= 1
    sound = getattr(descent_guarantees, solver)
    monkeypatch.setattr(descent_guarantees, solver, timid)
    assert peak() > 1


@pytest.mark.parametrize("symmetric", [True, False])
def test_the_printed_exponent_cannot_be_meant(rng, monkeypatch, symmetric):
    """With T − 1, the bound at T = 1 is γd₀, so noise could not move a start at the truth."""
    monkeypatch.setattr(descent_guarantees, "_ITERATIONS", 1)
    (row,) = descent_guarantees.descent(rng, symmetric, 0, noise=0.5, penalty=0, offset=0)
    assert 1e-4 < row["peak"] <= 1
