"""The frequency model (Schauenberg, 2006): what the opponent does, and what it shows, after each betting.

Cards are ignored. Counts are kept for each exact betting sequence, and estimates pool them with those of
similar sequences and with a default (see `ext/pooling.pxi`).
"""

import functools
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .. import _core, storage, tree
from .._core import RANK_KNOTS
from ..hand import Hand
from . import similarity
from .similarity import SHOWDOWN_LEVELS, SHOWDOWNS

# The default chance that the opponent's hand rank is below r is r ** power.
_DEFAULT_POWERS = np.array([0.9, 1.5, 2.5, 5.0])  # very weak to very strong
_RAISES_FOR_POWER = (1, 2, 4)
_DEFAULT_RAISE_SHARES = (0.0, 0.2, 0.5)  # at the cap, when it has not raised yet, and when it has

_ACTION_COLUMNS = 8  # fold, call and raise, padded to whole lanes, and last the total
_RESCALE_AT = 2.0**16
_MOST_COUNTS = 1e12
_SHOWDOWN_OF = {node: index for index, node in enumerate(SHOWDOWNS.tolist())}
_PARENT: list[int] = tree.PARENT.tolist()
_ACTOR: list[int] = tree.ACTOR.tolist()
_LAST_ACTION: list[int] = tree.LAST_ACTION.tolist()


@dataclass(frozen=True)
class Pooling:
    """How much an estimate borrows from similar contexts."""

    threshold: float
    """A level with this many observations halves the weight of those in it and beyond it."""
    falloff: float
    """The weight of each level against the one before."""
    prior: float
    """How many observations the default is worth."""
    showdown_levels: tuple[str, ...] = SHOWDOWN_LEVELS
    actions: bool = True
    """Whether action counts are pooled too."""


class FrequencyModel:
    """With a `half_life` in hands, old observations fade; 0 keeps them all."""

    def __init__(self, pooling: Pooling, half_life: float = 0) -> None:
        self._pooling = pooling
        self._actions = np.zeros((tree.DECISIONS, _ACTION_COLUMNS), np.float32)
        self._below = np.zeros((2, len(SHOWDOWNS), len(RANK_KNOTS)), np.float32)
        """[the opponent's position, showdown, knot]: shown hands of a lower rank; all, at the last knot."""
        # Rather than fade all counts after each hand, give each new hand more weight.
        self._weight, self._growth = 1.0, 2 ** (1 / half_life) if half_life else 1.0

    def observe(self, hand: Hand, opponent: int) -> None:
        """Count what the player at position `opponent` did and showed."""
        self._weight *= self._growth
        if self._weight > _RESCALE_AT:
            self._actions, self._below, self._weight = *self._counts(), 1.0
        node = hand.node
        while node:
            action, node = _LAST_ACTION[node], _PARENT[node]
            if _ACTOR[node] == opponent:
                self._actions[node, action] += self._weight
                self._actions[node, -1] += self._weight
        if hand.showdown and len(hand.board) == 5:
            self._observe_showdown(hand, opponent)

    def _observe_showdown(self, hand: Hand, opponent: int) -> None:
        below = self._below[opponent, _SHOWDOWN_OF[hand.node]]
        if theirs := hand.holes[opponent]:
            rank = _core.final_rank(theirs, hand.board)
            below[max(RANK_KNOTS.searchsorted(rank), 1) :] += self._weight
        elif ours := hand.holes[1 - opponent]:
            # A mucked hand lost. Leaving it out would make the opponent seem to show only winners.
            rank = max(_core.final_rank(ours, hand.board), RANK_KNOTS[1])
            below += self._weight * np.minimum(RANK_KNOTS / rank, 1)

    def frequencies(self) -> NDArray[np.float32]:
        """[decision, action]: how the opponent is expected to act."""
        slots = (
            similarity.action_slots() if self._pooling.actions else np.zeros((tree.DECISIONS, 0), np.int32)
        )
        return self._pooled(self._actions, slots, *_default_actions())[:, :3]

    def wins(self) -> NDArray[np.float32]:
        """[the opponent's position, showdown, knot]: the chance that our hand wins if it has that rank."""
        slots = similarity.showdown_slots(self._pooling.showdown_levels)
        counts = self._below.reshape(len(slots), -1)
        return self._pooled(counts, slots, *_default_showdowns()).reshape(self._below.shape)

    def _pooled(
        self,
        counts: NDArray[np.float32],
        slots: NDArray[np.int32],
        defaults: NDArray[np.float32],
        kinds: NDArray[np.int32],
    ) -> NDArray[np.float32]:
        threshold, prior = self._weight * self._pooling.threshold, self._weight * self._pooling.prior
        shares = np.empty_like(counts)
        _core.pool_counts(counts, slots, defaults, kinds, threshold, self._pooling.falloff, prior, shares)
        return shares

    def _counts(self) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """In units of the newest hand. Faded rows are dropped, since tiny floats are slow."""
        actions, below = (
            np.where(counts[..., -1:] > 1e-6 * self._weight, counts / np.float32(self._weight), np.float32(0))
            for counts in (self._actions, self._below)
        )
        return actions, below

    def arrays(self) -> storage.Arrays:
        actions, below = self._counts()
        return {"actions": actions[:, :3], "shown_below": below}

    def restore(self, path: storage.StrPath, arrays: storage.Arrays) -> None:
        """Adopt what `arrays` gave. Impossible counts raise `InputError` and change nothing."""
        actions = storage.checked_array(path, arrays, "actions", np.float32, tree.LEGAL.shape)
        below = storage.checked_array(path, arrays, "shown_below", np.float32, self._below.shape)
        if actions.min() < 0 or actions.max() > _MOST_COUNTS or actions[~tree.LEGAL].any():
            raise storage.damaged(path, "its action counts are impossible")
        if below[..., 0].any() or below.max() > _MOST_COUNTS or (below[..., 1:] < below[..., :-1]).any():
            raise storage.damaged(path, "its showdown counts are impossible")
        self._actions[:, :3], self._actions[:, -1] = actions, actions.sum(axis=1)
        self._below[:], self._weight = below, 1.0


@functools.cache
def _default_actions() -> tuple[NDArray[np.float32], NDArray[np.int32]]:
    """The default rows, and which one each decision has. None folds, so bluffs wait for evidence."""
    rows = np.zeros((len(_DEFAULT_RAISE_SHARES), _ACTION_COLUMNS), np.float32)
    rows[:, tree.RAISE], rows[:, -1] = _DEFAULT_RAISE_SHARES, 1
    rows[:, tree.CALL] = 1 - rows[:, tree.RAISE]
    theirs, _ = similarity.action_raises()
    return rows, (tree.LEGAL[:, tree.RAISE] * (1 + theirs.any(axis=1))).astype(np.int32)


@functools.cache
def _default_showdowns() -> tuple[NDArray[np.float32], NDArray[np.int32]]:
    """The default rows, and which one each showdown has: the more the opponent raised, the stronger."""
    theirs, _ = similarity.showdown_raises()
    kinds = np.digitize(theirs.sum(axis=1), _RAISES_FOR_POWER)
    return (RANK_KNOTS ** _DEFAULT_POWERS[:, None]).astype(np.float32), kinds.astype(np.int32)
