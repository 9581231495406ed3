"""Undominated Kuhn poker as tables, all derived from the game's tree.

Without dominated actions each card leaves a seat one choice, so a strategy is three probabilities, for
J, Q and K. In the first seat they are the theses' (alpha, beta, gamma): bet J, call with Q, bet K. In the
second they are (xi, eta, 1): bet J after a check, call with Q, bet K after a check.

A view is what one seat saw of one hand, numbered by its place in `HANDS[seat]`.
"""

from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..game import InfoSet, named_game
from ..rules import LEAF, Node

GAME = named_game("kuhn")
CARDS = GAME.rules.ranks
JACK, QUEEN, KING = range(3)
VALUES = (-1 / 18, 1 / 18)
TIE = 1e-9

Strategy = tuple[float, float, float]


class KuhnHand(NamedTuple):
    """One finished hand, as a seat saw it.

    `card` is "J", "Q" or "K", and so is `shown`, which is None after a fold. `betting` is "kk", "kbf",
    "kbc", "bf" or "bc": check, bet, fold and call, the first seat first. `winnings` are the seat's own.
    """

    card: str
    betting: str
    shown: str | None
    winnings: int


def nash(gamma: float) -> Strategy:
    """The first seat's equilibria, for any gamma from 0 to 1."""
    return gamma / 3, (1 + gamma) / 3, gamma


def second_seat(eta: float, xi: float) -> Strategy:
    return xi, eta, 1.0


def is_free(card: int, actions: tuple[str, ...]) -> bool:
    """Whether this is the card's one choice: Q chooses whether to call, J and K whether to bet."""
    return (card == QUEEN) == ("c" in actions)


def policy(seat: int, strategy: Strategy | Floats) -> Floats:
    """A strategy as a policy of the whole game."""

    def probabilities(info_set: InfoSet) -> list[float]:
        (card,) = info_set.private
        chance = strategy[card] if is_free(card, info_set.actions) else float(card == KING)
        return [1 - chance, chance]

    return GAME.seats[seat].tabulate(probabilities)


def _play_out(deal: Node, coins: tuple[int, ...]) -> Node:
    node = deal
    while node.mover != LEAF:
        start = GAME.seats[node.mover].info_set(node).start
        node = node.children[int(policy(node.mover, np.full(3, coins[node.mover]))[start + 1])]
    return node


def hand_at(leaf: Node, seat: int) -> KuhnHand:
    own, other = (GAME.rules.name(leaf.private[player]) for player in (seat, 1 - seat))
    return KuhnHand(
        own, leaf.betting, other if leaf.is_showdown else None, -leaf.payoff if seat else leaf.payoff
    )


DEALS = np.array(list(permutations(range(3), 2)))
_LEAVES = {
    (deal, *coins): _play_out(node, coins)
    for deal, node in enumerate(GAME.root.children)
    for coins in product((0, 1), repeat=2)
}
HANDS = tuple(list(dict.fromkeys(hand_at(leaf, seat) for leaf in _LEAVES.values())) for seat in (0, 1))
ENDINGS = np.array(
    [[*(HANDS[seat].index(hand_at(leaf, seat)) for seat in (0, 1)), leaf.payoff] for leaf in _LEAVES.values()]
).reshape(len(DEALS), 2, 2, 3)
"""By deal and by each seat's coin: both views, and the first seat's payoff."""
OWN_CARDS = tuple(np.array([CARDS.index(hand.card) for hand in hands]) for hands in HANDS)
WINNINGS = tuple(np.array([hand.winnings for hand in hands], float) for hands in HANDS)


def _coin_forms(seat: int) -> Floats:
    """[view, own coin]: the view's probability, as coefficients of (1, the other seat's strategy)."""
    forms = np.zeros((len(HANDS[seat]), 2, 4))
    for deal, *coins in _LEAVES:
        view, theirs = ENDINGS[deal, coins[0], coins[1], seat], coins[1 - seat]
        forms[view, coins[seat], [0, 1 + DEALS[deal, 1 - seat]]] += (0, 1) if theirs else (1, -1)
    return forms / len(DEALS)


_FORMS = (_coin_forms(0), _coin_forms(1))
POSSIBLE = tuple(np.asarray(forms.any(axis=2)) for forms in _FORMS)
"""[seat][view, coin]: whether the seat's own coin can have fallen so. Both can where no choice arose."""
LIKELIHOODS = tuple(
    forms[np.arange(len(forms)), possible.argmax(axis=1)]
    for forms, possible in zip(_FORMS, POSSIBLE, strict=True)
)
"""[seat][view]: its probability given the seat's own play, as coefficients of (1, the other's strategy)."""


def _value_form(seat: int) -> Floats:
    """M with value = (1, own) M (1, other)."""
    by_view = WINNINGS[seat][:, None, None] * _FORMS[seat]
    passive, active = np.array([by_view[OWN_CARDS[seat] == card].sum(axis=0) for card in range(3)]).swapaxes(
        0, 1
    )
    return np.vstack([passive.sum(axis=0), active - passive])


_VALUE_FORMS = (_value_form(0), _value_form(1))


def gains(seat: int, other: Floats) -> Floats:
    """Against each row of `other`: the value of (0, 0, 0), then what each card adds by betting or calling."""
    form = _VALUE_FORMS[seat]
    result: Floats = other @ form[:, 1:].T + form[:, 0]
    return result


def value(seat: int, own: Floats, other: Floats) -> Floats:
    """The seat's exact winnings per hand, row by row."""
    terms = gains(seat, other)
    result: Floats = terms[..., 0] + np.einsum("...i,...i", terms[..., 1:], own)
    return result


def lean(advantages: Floats) -> Floats:
    """Probability 1 where betting or calling gains, 0 where it loses, and 1/2 on a tie."""
    return 0.5 * (advantages > TIE) + 0.5 * (advantages >= -TIE)


def best_response(seat: int, other: Floats) -> Floats:
    """The best strategy against each row of `other`."""
    response = lean(gains(seat, other)[..., 1:])
    if seat == 1:
        response[..., KING] = 1
    return response


def best_value(seat: int, other: Floats) -> Floats:
    terms = gains(seat, other)
    result: Floats = terms[..., 0] + np.maximum(terms[..., 1:], 0) @ np.ones(3)
    return result


def from_plane(points: np.typing.NDArray[np.floating]) -> Floats:
    """Rows of (xi, eta) as strategies of the second seat."""
    strategies = np.ones((*points.shape[:-1], 3))
    strategies[..., :2] = points
    return strategies
