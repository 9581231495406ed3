from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import PlayerError

_Cards = Sequence[int]
_Triple = tuple[float, float, float]

# tree.pxi, cards.pxi
def tree_arrays() -> tuple[dict[str, NDArray[Any]], tuple[str, ...]]: ...
def deal(seed: int, first: int, count: int) -> NDArray[np.uint8]: ...

# evaluator.pxi, ranks.pxi
def evaluate(cards: str | _Cards) -> int: ...
def evaluate_many(cards: ArrayLike) -> NDArray[np.uint16]: ...
def equity(hole: _Cards, board: _Cards) -> float: ...
def hand_ranks(board: _Cards) -> NDArray[np.float64]: ...

# strength.pxi
def fill_strength_rows(table: NDArray[np.uint8], start: int, stop: int) -> None: ...
def row_boards() -> tuple[NDArray[np.uint8], NDArray[np.intc]]: ...
def strengths(board: _Cards) -> NDArray[np.float64]: ...

# buckets.pxi, strategy.pxi
class Buckets:
    lookups: tuple[NDArray[np.uint8], ...]
    textures: bool
    hand_buckets: tuple[int, ...]
    counts: tuple[int, ...]
    def __init__(self, lookups: Sequence[NDArray[np.uint8]], textures: bool = False) -> None: ...
    def of(self, hole: _Cards, board: _Cards) -> int: ...
    def of_all(self, board: _Cards) -> NDArray[np.int32]: ...

class StrategyTable:
    buckets: Buckets
    shares: tuple[NDArray[np.uint8], ...]
    def __init__(self, buckets: Buckets, shares: Sequence[NDArray[np.uint8]]) -> None: ...
    def probabilities(self, node: int, hole: _Cards, board: _Cards) -> _Triple: ...

# runouts.pxi, expectimax.pxi, pooling.pxi
RANK_KNOTS: NDArray[np.float64]

def runout_ranks(hole: _Cards, flop: _Cards) -> NDArray[np.float64]: ...
def final_rank(hole: _Cards, board: _Cards) -> float: ...

class Expectimax:
    def __init__(
        self, to_flop: ArrayLike, to_turn: ArrayLike, to_river: ArrayLike, temperature: float, miximix: bool
    ) -> None: ...
    def set_model(self, frequencies: ArrayLike, wins: ArrayLike) -> None: ...
    def decide(self, node: int, hole: _Cards, board: _Cards) -> tuple[_Triple, _Triple]: ...

def pool_counts(
    counts: NDArray[np.float32],
    slots: NDArray[np.int32],
    defaults: NDArray[np.float32],
    kinds: NDArray[np.int32],
    threshold: float,
    falloff: float,
    prior: float,
    out: NDArray[np.float32],
) -> None: ...

# response.pxi
class Responder:
    def __init__(self, strategy: StrategyTable, exact: bool) -> None: ...
    def flop_values(self, flop: _Cards, position: int, reach: ArrayLike) -> NDArray[np.float32]: ...

# table.pxi
def blame(name: str, error: BaseException, when: str) -> PlayerError: ...
def checked_answer(answer: object, node: int) -> _Triple: ...
def play_deals(
    acts: tuple[Callable[[Any], object], ...],
    observers: tuple[Callable[[Any, int], None] | None, ...],
    names: tuple[str, ...],
    deals: NDArray[np.uint8],
    first: int,
    seed: int,
    view_type: type,
    hand_type: type,
) -> tuple[NDArray[np.int16], NDArray[np.int16], NDArray[np.float32]]: ...
