from itertools import combinations

import numpy as np
import pytest
from repro.experiments.sparse import invariants

from repro.solvers import alps


def test_runs_that_miss_the_signal_fail_the_check(refutes):
    refutes("fig2_2", "recovery", "trials=6 k=35")


def test_the_fastest_rival_decides_a_comparison(run, holds):
    """1-ALPS(0) leads the method without memory, but not the one that de-biases."""
    rivals = "0-ALPS(0), 1-ALPS(2)"
    arguments = ["experiment=fig2_4", "experiment.trials=10", "experiment.m=60"]
    run(*arguments)
    assert holds("fig2_4")["1-ALPS(0) beats 0-ALPS(0)"] is True
    run(*arguments, r"experiment.beats={1-ALPS\(0\):['0-ALPS(0)','1-ALPS(2)']}")
    assert holds("fig2_4")[f"1-ALPS(0) beats {rivals}"] is False


def test_the_isometry_constants_are_those_of_enumeration(rng):
    A, _, isometry = invariants.draw(rng, n=10, k=2)
    for order, alpha, beta in zip((2, 4, 6), *isometry, strict=True):
        spectra = [np.linalg.svdvals(A[:, part]) ** 2 for part in combinations(range(10), order)]
        assert (np.min(spectra), np.max(spectra)) == pytest.approx((alpha, beta))


@pytest.mark.parametrize(("theorem", "printed"), [(3, 1 / 5), (4, 0.31), (5, 0.3658)])
def test_each_rate_reaches_one_at_the_printed_constant(theorem, printed):
    isometry = invariants.Isometry(np.full(3, 1 - printed), np.full(3, 1 + printed))
    rho, _ = invariants.THEOREMS[theorem][1](isometry)
    assert rho == pytest.approx(1, abs=0.002)


def test_a_spoilt_method_breaks_the_bound(monkeypatch):
    def halved(A, y, k, **options):
        return alps(A, y / 2, k, **options)

    def share():
        (row,) = invariants.contracted(np.random.default_rng(0), 200, 10, 0, 0, theorem=3)
        return row["share_of_bound"]

    assert share() <= 1
    monkeypatch.setattr(invariants, "alps", halved)
    assert share() > 1
