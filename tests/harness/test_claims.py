import math

import numpy as np
import pytest
from scipy.stats import binomtest, ttest_1samp

from repro.harness import estimates
from repro.harness.claims import above, at_least, at_most, below, near
from repro.harness.estimates import Estimate, exact
from repro.harness.tables import Table


@pytest.mark.parametrize(
    ("accepted", "estimate", "verdict"),
    [
        (below(0), Estimate(-2, -3, -1), "reproduced"),
        (below(0), Estimate(-1, -2, 0), "untested"),
        (below(0), exact(0), "differs"),
        (at_most(0), exact(0), "reproduced"),
        (above(0), exact(0), "differs"),
        (at_least(0), exact(0), "reproduced"),
        (at_least(0), Estimate(-2, -3, -1), "differs"),
        (near(1, 0.1), Estimate(1, 0.95, 1.05), "reproduced"),
        (near(1, 0.1), Estimate(1, 0.8, 1.2), "untested"),
        (near(1, 0.1), exact(1.2), "differs"),
        (near(1, 0.1), exact(math.nan), "untested"),
    ],
)
def test_verdicts(accepted, estimate, verdict):
    assert accepted.judge(estimate) == verdict


def test_a_few_trials_decide_nothing():
    for estimate in (estimates.median([1] * 5), estimates.bootstrap(np.mean, [1] * 9)):
        assert above(0).judge(estimate) == "untested"


def test_the_medians_interval_covers_it(rng):
    intervals = [estimates.median(rng.exponential(size=30)) for _ in range(2000)]
    assert 0.945 < np.mean([low <= math.log(2) <= high for _, low, high in intervals]) < 0.975


def test_intervals_agree_with_scipy(rng):
    for hits in (0, 7, 20):
        expected = binomtest(hits, 20).proportion_ci()
        assert estimates.proportion(np.arange(20) < hits)[1:] == pytest.approx(tuple(expected))
    sample = rng.standard_normal(400)
    expected = tuple(ttest_1samp(sample, 0).confidence_interval())
    assert estimates.mean(sample)[1:] == pytest.approx(expected)
    assert estimates.bootstrap(np.mean, sample)[1:] == pytest.approx(expected, abs=0.01)


def test_the_bootstrap_keeps_pairs(rng):
    sample = rng.standard_normal(30)
    estimate = estimates.bootstrap(lambda a, b: a.mean() - b.mean(), sample + 0.01, sample)
    assert estimate == pytest.approx((0.01, 0.01, 0.01))


def test_cells_stay_text_in_both_formats():
    table = Table(["a|b", "μ (%)"], [["x_1 & y", "2"]])
    assert table.markdown() == "| a\\|b | μ (%) |\n| --- | ---: |\n| x_1 & y | 2 |\n"
    assert r"a$|$b & $\mu$ (\%) \\" in table.latex("")
    assert r"x\_1 \& y & 2 \\" in table.latex("")
