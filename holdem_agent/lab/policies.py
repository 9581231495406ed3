"""Simple policies, each as the probabilities that it gives at an information set."""

from collections.abc import Callable

import numpy as np

from .game import InfoSet

Behaviour = Callable[[InfoSet], list[float]]


def uniform(info_set: InfoSet) -> list[float]:
    return [1 / len(info_set.actions)] * len(info_set.actions)


def card_blind(raise_chance: float) -> Behaviour:
    """Never folds, and bets or raises with this chance where it may."""

    def probabilities(info_set: InfoSet) -> list[float]:
        raises = sum(action[0] in "br" for action in info_set.actions)
        chances = {"f": 0.0} | dict.fromkeys("kc", 1 - raise_chance if raises else 1.0)
        return [
            chances[action] if action in chances else raise_chance / raises for action in info_set.actions
        ]

    return probabilities


def random_pure(rng: np.random.Generator) -> Behaviour:
    def probabilities(info_set: InfoSet) -> list[float]:
        chosen = rng.integers(len(info_set.actions))
        return [float(action == chosen) for action in range(len(info_set.actions))]

    return probabilities


always_call = card_blind(0)
always_raise = card_blind(1)
