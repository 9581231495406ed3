"""From a logged hand to the `Hand` that models take, or to the reason why there is none."""

import functools
from collections.abc import Sequence

from .. import tree
from ..cards import Cards
from ..hand import Hand
from .money import Amount
from .record import Betting, Stakes

MULTIWAY = "more than two players"


def to_hand(
    stakes: Stakes, betting: Betting, holes: Sequence[Cards | None], board: Cards, collected: Sequence[Amount]
) -> tuple[Hand | None, str]:
    if len(holes) != 2:
        return None, MULTIWAY
    node, why = end_node(stakes._replace(stacks=()), betting)
    if why:
        short = any(put + ante >= stack for put, ante, stack in zip(betting.put, stakes.antes, stakes.stacks))  # noqa: B905
        return None, "a short all-in" if short else why
    if len(board) != tree.BOARD_SIZES[tree.STREET[node]]:
        return None, "unknown board cards"
    hand = Hand(node, (holes[0], holes[1]), board)
    if hand.showdown and None not in holes:
        net = hand.net(0)
        if (net >= 0 and not collected[0]) or (net <= 0 and not collected[1]):
            return None, "the best hand was mucked"
    return hand, ""


@functools.lru_cache(maxsize=1 << 15)
def end_node(stakes: Stakes, betting: Betting) -> tuple[int, str]:
    """The node of the betting tree where two players' betting ends, or why it leaves the tree."""
    small_bet = stakes.small_bet
    if any(stakes.antes):
        return tree.NONE, "antes"
    if stakes.blinds[0] != small_bet or 2 * stakes.blinds[1] != small_bet:
        return tree.NONE, "odd blinds"
    node, highest = 0, small_bet
    for street, position, action, total in betting.steps():
        if node >= tree.DECISIONS or _STREET[node] != street or _ACTOR[node] != position:
            return tree.NONE, "an unusual order of play"
        if action in "br":
            highest = (highest if action == "r" else 0) + small_bet * (1 if street < tree.TURN else 2)
        if action in "brc" and total != highest:
            return tree.NONE, "odd bet sizes"
        node = _CHILD[node][_TREE_ACTION[action]]
        if node == tree.NONE:
            return node, "a fold when checking was free" if action == "f" else "a fifth bet"
    return (node, "") if node >= tree.DECISIONS else (tree.NONE, "a short all-in")


_STREET: list[int] = tree.STREET.tolist()
_ACTOR: list[int] = tree.ACTOR.tolist()
_CHILD: list[list[int]] = tree.CHILD[: tree.DECISIONS].tolist()
_TREE_ACTION = {"f": tree.FOLD, "k": tree.CALL, "c": tree.CALL, "b": tree.RAISE, "r": tree.RAISE}
