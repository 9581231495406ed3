"""Expectimax search against a frequency model: BRPlayer (Schauenberg, 2006) and its forerunner Vexbot."""

from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from .. import _core, storage, tree
from ..bucket_moves import shipped_moves
from ..cards import GRID_CELL
from ..errors import unknown_name
from ..hand import Hand, View
from ..opponent.frequency import FrequencyModel, Pooling
from ..opponent.similarity import SHOWDOWN_LEVELS
from .base import Learner, Probabilities, check_range

BACKUPS = ("miximix", "miximax")
_STALE_SHARE = 0.05
_MOST_STALE_HANDS = 100


def new_search(temperature: float, backup: str = "miximix") -> _core.Expectimax:
    if backup not in BACKUPS:
        raise unknown_name("backup", backup, BACKUPS)
    to_flop, to_turn, to_river = shipped_moves()
    return _core.Expectimax(to_flop[GRID_CELL], to_turn, to_river, temperature, backup == "miximix")


class BRPlayer(Learner):
    """Counts what its opponent does and shows, and searches for the reply that wins most."""

    FORMAT = "frequency-model"
    VERSION = 1
    _SHOWDOWN_LEVELS: ClassVar[tuple[str, ...]] = SHOWDOWN_LEVELS
    _POOLS_ACTIONS: ClassVar[bool] = True

    def __init__(
        self,
        temperature: float = 0.05,
        backup: str = "miximix",
        exploration: float = 0.0,
        threshold: float = 20.0,
        falloff: float = 0.9,
        prior: float = 2.0,
        half_life: float = 0.0,
        learn: bool = True,
    ) -> None:
        super().__init__()
        check_range("temperature", temperature, 0)
        check_range("exploration", exploration, 0, 1)
        check_range("threshold", threshold, 0.01, 1e6)
        check_range("falloff", falloff, 0, 1)
        check_range("prior", prior, 0.001, 1e6)
        if half_life:
            check_range("half_life (0 for none)", half_life, 1)
        pooling = Pooling(threshold, falloff, prior, self._SHOWDOWN_LEVELS, self._POOLS_ACTIONS)
        self._model = FrequencyModel(pooling, half_life)
        self._search = new_search(temperature, backup)
        self._exploration, self._learn = exploration, learn
        self._most_stale = min(_MOST_STALE_HANDS, _STALE_SHARE * (half_life or np.inf))
        self._refresh_at = 0.0

    def act(self, view: View) -> Probabilities:
        fold, call, raise_ = self._decide(view)[1]
        if not self._exploration:
            return fold, call, raise_
        # Exploring never folds: a fold shows nothing of the opponent.
        kept = 1 - self._exploration
        extra_raise = self._exploration / 2 if tree.LEGAL[view.node, tree.RAISE] else 0.0
        return kept * fold, kept * call + self._exploration - extra_raise, kept * raise_ + extra_raise

    def values(self, view: View) -> tuple[float, float, float]:
        return self._decide(view)[0]

    def _decide(self, view: View) -> tuple[tuple[float, float, float], Probabilities]:
        # Valuing a new model costs as much as many hands, so wait until it can differ from the last.
        if self.hands_seen >= self._refresh_at:
            self._search.set_model(self._model.frequencies(), self._model.wins())
            self._refresh_at = self.hands_seen + min(_STALE_SHARE * (self.hands_seen + 1), self._most_stale)
        return self._search.decide(*view)

    def observe(self, hand: Hand, position: int) -> None:
        if self._learn:
            self._model.observe(hand, 1 - position)
            self.hands_seen += 1

    def predict(self) -> NDArray[np.float64]:
        frequencies = self._model.frequencies().astype(np.float64)
        return np.asarray(frequencies / frequencies.sum(axis=1, keepdims=True))

    def model_state(self) -> tuple[storage.Header, storage.Arrays]:
        self._refresh_at = 0  # so that this player and one that loads the file agree
        return {}, self._model.arrays()

    def restore_model(self, path: storage.StrPath, header: storage.Header, arrays: storage.Arrays) -> None:
        self._model.restore(path, arrays)
        self._refresh_at = 0


class Vexbot(BRPlayer):
    """BRPlayer's search with a coarser model: two levels of similar showdowns, and exact actions only."""

    _SHOWDOWN_LEVELS = ("s2", "s1")
    _POOLS_ACTIONS = False
