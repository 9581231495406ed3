"""Both ways across to OpenSpiel. Needs: pip install 'holdem-agent[openspiel]'"""

import numpy as np
import pyspiel
from open_spiel.python.algorithms.evaluate_bots import evaluate_bots
from open_spiel.python.policy import UniformRandomPolicy

from holdem_agent import match
from holdem_agent.adapters.openspiel import OpenSpielBot, PolicyPlayer, load_game


class Uniform(PolicyPlayer):
    """An OpenSpiel policy as one of our players: py:openspiel_bot.Uniform on the command line."""

    def __init__(self) -> None:
        super().__init__(UniformRandomPolicy(load_game()))


if __name__ == "__main__":
    result = match("brplayer", Uniform, hands=100)
    print(f"at our table: {result.mb_per_hand:+.0f} ± {result.stderr:.0f} mb/hand")

    # Our learner at OpenSpiel's table, in the big blind.
    bots = [OpenSpielBot("brplayer"), pyspiel.make_uniform_random_bot(1, 0)]
    cards = np.random.default_rng(0)
    chips = [evaluate_bots(load_game().new_initial_state(), bots, cards)[0] for _ in range(100)]
    print(f"at OpenSpiel's: {np.mean(chips):+.1f} ± {np.std(chips) / np.sqrt(len(chips)):.1f} chips a hand")
