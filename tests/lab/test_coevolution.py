from itertools import islice

import numpy as np
import pytest

from holdem_agent.lab.coevolution import from_random_start, random_start, safest_plans, symmetric_memory
from holdem_agent.lab.game import named_game


@pytest.mark.parametrize(("name", "limit", "value"), [("8-card", 25, -1 / 16), ("4-bet", 300, -0.081083043)])
def test_the_nash_memory_reaches_the_equilibrium(name, limit, value):
    last = from_random_start(named_game(name), np.random.default_rng(0), limit)[-1]
    assert last.gap < 1e-9
    assert last.worst_cases == pytest.approx((value, -value), abs=1e-8)
    assert all(support < pool for support, pool in zip(last.supports, last.pools, strict=True))


def test_one_pool_for_both_seats_goes_from_the_starts_gap_to_none():
    game = named_game("8-card")
    start = random_start(game, np.random.default_rng(0))
    gaps = list(islice(symmetric_memory(game, start), 100))
    assert gaps[0] == pytest.approx(game.gap(*start))
    assert gaps[-1] < 1e-9 < min(gaps[:-1])


def test_stopping_early_gives_each_seats_best_mixture():
    game = named_game("4-bet")
    history = from_random_start(game, np.random.default_rng(1), 15)
    for seat, plan in enumerate(safest_plans(history)):
        best = max(step.worst_cases[seat] for step in history)
        assert game.worst_case(seat, game.seats[seat].policy(plan)) == pytest.approx(best)
