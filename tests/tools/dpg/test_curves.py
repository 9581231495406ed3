import numpy as np
import pytest

from holdem_agent.tools.dpg.curves import Curves, holt


def graph(pairs, smoothing=None):
    curves = Curves(("a", "b"), "c", pairs.shape[-1], smoothing)
    for pair in pairs:
        curves.add_pair(list(pair))
    return curves.result()


def test_the_trend_follows_a_ramp_without_lag():
    ramp = np.arange(600.0)
    assert holt(ramp, 0.1)[-1] == pytest.approx(599)
    assert holt(np.full(50, 7.0), 0.1) == pytest.approx(7)


def test_learning_has_paid_once_the_early_losses_are_won_back():
    gains = np.r_[np.full(10, -30.0), np.full(90, 10.0)]
    result = graph(np.tile(gains, (10, 2, 1)))
    assert (result.paid_from, result.clear_from, result.mb_per_hand) == (41, 41, 6)
    assert graph(np.tile(gains[::-1] - 7, (1, 2, 1))).paid_from is None


@pytest.mark.parametrize("pairs", [2, 10])
def test_the_bands_hold_the_truth_19_times_in_20(pairs):
    noise = np.random.default_rng(0).normal(5, 100, (100, pairs, 2, 120))
    results = [graph(run, 20) for run in noise]
    for name in ("trend", "cumulative"):
        _, low, high = np.swapaxes([getattr(result, name) for result in results], 0, 1)
        assert np.mean((low < 5) & (high > 5)) == pytest.approx(0.95, abs=0.025)
