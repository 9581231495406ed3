"""Players that never look at their cards."""

import numpy as np

from .. import tree
from ..abstraction import one_bucket
from ..hand import View
from ..strategy import Strategy
from .base import Probabilities, TablePlayer


class Blind(TablePlayer):
    """Picks among the legal actions in proportion to three weights, and calls if none has any."""

    def __init__(self, weights: Probabilities) -> None:
        mix = tree.LEGAL * np.array(weights, float)
        mix[mix.sum(axis=1) == 0, tree.CALL] = 1
        mix /= mix.sum(axis=1, keepdims=True)
        streets = [mix[None, nodes] for nodes in tree.STREET_NODES]
        super().__init__(Strategy.from_probabilities(one_bucket(), streets))
        self._answers: list[Probabilities] = list(map(tuple, mix.tolist()))

    def act(self, view: View) -> Probabilities:
        return self._answers[view.node]


class AlwaysFold(Blind):
    """Folds to any bet, and checks otherwise."""

    def __init__(self) -> None:
        super().__init__((1, 0, 0))


class AlwaysCall(Blind):
    """Checks and calls."""

    def __init__(self) -> None:
        super().__init__((0, 1, 0))


class AlwaysRaise(Blind):
    """Bets and raises, and calls at the cap."""

    def __init__(self) -> None:
        super().__init__((0, 0, 1))


class Random(Blind):
    """Picks evenly among the legal actions."""

    def __init__(self) -> None:
        super().__init__((1, 1, 1))
