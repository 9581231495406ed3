"""Win rates and their standard errors, from matches whose hands are not independent."""

import math
from array import array
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

BATCHES = 50
"""A match is summed in at most this many runs of hands."""
ENOUGH_PAIRS = 10
"""From this many duplicate pairs on, errors are taken across pairs, and below it across batches."""
CLEAR_ERRORS = 2


class Estimate(NamedTuple):
    """In mb/hand. A figure that cannot be known yet is NaN."""

    mean: float
    stderr: float

    @property
    def clear(self) -> bool:
        """Whether it lies further from zero than noise explains."""
        return abs(self.mean) > CLEAR_ERRORS * self.stderr + 1e-9


class Score(NamedTuple):
    """What the first-named player won in one match."""

    hands: NDArray[np.float64]
    """How many were played in each batch."""
    mb: NDArray[np.float64]
    """The winnings in each batch, corrected for luck unless the match was raw."""
    raw_mb: float


def batch_size(hands: int) -> int:
    """Even, so that a batch has both positions equally often."""
    return 2 * math.ceil(hands / (2 * BATCHES))


class Tally:
    """The scores of a series of matches, in 16 bytes a duplicate pair."""

    def __init__(self) -> None:
        self.hands = 0
        self.raw_mb = 0.0
        self._batches = np.zeros((2, ENOUGH_PAIRS, BATCHES))
        self._pair_hands, self._pair_mb = array("d"), array("d")

    def add(self, index: int, score: Score) -> None:
        """Count match number `index` of the series."""
        pair = index // 2
        while len(self._pair_hands) <= pair:
            self._pair_hands.append(0)
            self._pair_mb.append(0)
        self._pair_hands[pair] += score.hands.sum()
        self._pair_mb[pair] += score.mb.sum()
        if pair < ENOUGH_PAIRS:
            self._batches[:, pair] += score.hands, score.mb
        self.hands += int(score.hands.sum())
        self.raw_mb += score.raw_mb

    def pairs(self) -> NDArray[np.float64]:
        """Two rows: the hands and the winnings of each duplicate pair."""
        return np.array([self._pair_hands, self._pair_mb])

    def units(self) -> NDArray[np.float64]:
        """Two rows: the hands and the winnings of each part that is taken as independent of the others.

        Series of the same size and seed have the same parts, on the same cards, so they can be subtracted.
        """
        units = self.pairs() if len(self._pair_hands) >= ENOUGH_PAIRS else self._batches.reshape(2, -1)
        return units[:, units[0] > 0]

    def estimate(self) -> Estimate:
        return estimate(*self.units())


def estimate(hands: NDArray[np.float64], mb: NDArray[np.float64]) -> Estimate:
    """The win rate over independent parts of any sizes, from the hands and the winnings of each."""
    parts, total = int(np.count_nonzero(hands)), float(hands.sum())
    mean = float(mb.sum()) / total if parts else math.nan
    if parts < 2:
        return Estimate(mean, math.nan)
    squares = float(np.square(mb - mean * hands).sum())
    return Estimate(mean, math.sqrt(squares * parts / (parts - 1)) / total)


def difference(first: NDArray[np.float64], second: NDArray[np.float64]) -> Estimate:
    """How much more was won in the first series than in the second, from their units on the same cards."""
    return estimate(first[0], first[1] - second[1])
