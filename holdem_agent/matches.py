"""Duplicate matches between two players, and what they add up to."""

import time
from dataclasses import dataclass

import numpy as np

from .players.spec import PlayerLike, parse_player
from .table import Match, Table
from .tree import MB_PER_CHIP


@dataclass(frozen=True)
class MatchResult:
    """Win rates are in mb/hand, from the first-named player's side."""

    hands: int
    mb_per_hand: float
    stderr: float
    raw_mb_per_hand: float
    seconds: float


def match(
    first: PlayerLike, second: PlayerLike, *, hands: int = 3000, matches: int = 2, seed: int = 0
) -> MatchResult:
    """Play `matches` matches of `hands` hands, in duplicate pairs, with fresh memories in each."""
    started = time.perf_counter()
    chips = []
    for index in range(matches):
        with Table(Match(parse_player(first), parse_player(second), hands, seed, index)) as table:
            chips.append(table.play(hands).chips)
    pairs = MB_PER_CHIP * np.reshape(chips, (-1, 2, hands)).mean(axis=1)
    mean, stderr = float(pairs.mean()), float(pairs.std() / np.sqrt(pairs.size))
    return MatchResult(hands * matches, mean, stderr, mean, time.perf_counter() - started)
