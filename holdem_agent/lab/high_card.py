"""Borghetti's high-card draw, and what an oracle on the opponent is worth in it.

Each player antes 1 and draws one of 52 cards. At the same moment each bets 1 or folds; if both fold, the
antes go back. A strategy is a threshold: the lowest rank that bets.
"""

from typing import Literal

import numpy as np

from .arrays import Floats

RANKS = "23456789TJQKA"

Oracle = Literal["none", "state", "state and ties", "action"]


def payoffs(oracle: Oracle = "none") -> Floats:
    """Our winnings by [our threshold, their threshold].

    Told their card ("state"), we also bet whenever ours is higher, or with "state and ties" no lower.
    Told their action, we also bet whenever they fold.
    """
    our_threshold, their_threshold, ours, theirs = np.indices((len(RANKS),) * 4)
    they_bet = theirs >= their_threshold
    told = {"none": False, "state": ours > theirs, "state and ties": ours >= theirs, "action": ~they_bet}
    we_bet = (ours >= our_threshold) | told[oracle]
    winnings = np.where(we_bet & they_bet, 2 * np.sign(ours - theirs), 1.0 * we_bet - they_bet)
    chances = np.where(ours == theirs, 4 * 3, 4 * 4) / (52 * 51)
    expected: Floats = (winnings * chances).sum(axis=(2, 3))
    return expected


def values_against(population: Floats) -> dict[str, float]:
    """What each oracle adds against opponents whose thresholds follow a known distribution.

    The policy oracle tells which opponent we face. The other two are measured on top of that.
    """
    plain, state, action = (
        float(payoffs(oracle).max(axis=0) @ population) for oracle in ("none", "state", "action")
    )
    return {
        "policy": plain - (payoffs() @ population).max(),
        "state": state - plain,
        "action": action - plain,
    }
