"""Heads-up fixed-limit Texas Hold'em, with an agent that learns its opponent as it plays.

The names below are the public interface. They load on first use, so that the command starts quickly.
"""

import importlib
from typing import TYPE_CHECKING

_MODULE_OF = {
    "Hand": "hand",
    "HoldemError": "errors",
    "InputError": "errors",
    "Learner": "players.base",
    "LoggedHand": "histories.record",
    "Player": "players.base",
    "PlayerError": "errors",
    "View": "hand",
    "advise": "advice",
    "connect": "acpc.client",
    "convert": "histories.convert",
    "equity": "evaluator",
    "evaluate": "_core",
    "evaluate_many": "_core",
    "exploit": "exploitability",
    "format_cards": "cards",
    "hand_ranks": "evaluator",
    "learn": "histories.learning",
    "make_player": "players.spec",
    "match": "matches",
    "parse_cards": "cards",
    "read_hands": "histories.reader",
}
__all__ = list(_MODULE_OF)

if TYPE_CHECKING:
    from ._core import evaluate as evaluate
    from ._core import evaluate_many as evaluate_many
    from .acpc.client import connect as connect
    from .advice import advise as advise
    from .cards import format_cards as format_cards
    from .cards import parse_cards as parse_cards
    from .errors import HoldemError as HoldemError
    from .errors import InputError as InputError
    from .errors import PlayerError as PlayerError
    from .evaluator import equity as equity
    from .evaluator import hand_ranks as hand_ranks
    from .exploitability import exploit as exploit
    from .hand import Hand as Hand
    from .hand import View as View
    from .histories.convert import convert as convert
    from .histories.learning import learn as learn
    from .histories.reader import read_hands as read_hands
    from .histories.record import LoggedHand as LoggedHand
    from .matches import match as match
    from .players.base import Learner as Learner
    from .players.base import Player as Player
    from .players.spec import make_player as make_player
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(f"{__name__}.{_MODULE_OF[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
