"""A hand in progress, as the one who deals it sees it."""

from collections.abc import Sequence

from . import tree
from .cards import Cards
from .hand import Hand, View


class LiveHand:
    """Nine cards (the big blind's two, the button's two, the whole board) and the betting so far."""

    def __init__(self, deal: Sequence[int]) -> None:
        self._deal = tuple(deal)
        self.holes = self._deal[:2], self._deal[2:4]
        self.node = 0

    @property
    def over(self) -> bool:
        return self.node >= tree.DECISIONS

    @property
    def actor(self) -> int:
        return int(tree.ACTOR[self.node])

    @property
    def board(self) -> Cards:
        return self._deal[4 : 4 + tree.BOARD_SIZES[tree.STREET[self.node]]]

    def view(self) -> View:
        """What the player to act sees."""
        return View(self.node, self.holes[self.actor], self.board)

    def allows(self, action: int) -> bool:
        return bool(tree.LEGAL[self.node, action])

    def play(self, action: int) -> None:
        """As the ACPC dealer does, play an illegal fold or raise as a call."""
        self.node = int(tree.CHILD[self.node, action if self.allows(action) else tree.CALL])

    def record(self) -> Hand:
        """The hand, once it is over."""
        return Hand(self.node, self.holes, self.board)
