"""Teaching a learner one player's hands from logs, each hand once."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from ..errors import InputError, unknown_name
from ..players.base import Learner
from .reader import Reading
from .record import LoggedHand

_NAMES_TO_LIST = 20


@dataclass
class Lesson:
    hands: int = 0
    """Those that were new to the model."""
    known: int = 0
    """Those that the model held already."""
    unmodelled: Counter[str] = field(default_factory=Counter)
    complete: bool = True


def learn(learner: Learner, reading: Reading, name: str, *, stop: Callable[[], bool] = bool) -> Lesson:
    """Show the learner the named player's hands, until they end or `stop()` is true.

    Raises `InputError` if the logs hold no hand of that player that a model can take.
    """
    if not isinstance(learner, Learner):
        raise InputError(f'learn needs a learner, such as make_player("adaptive"), not {learner!r}')
    lesson, others = Lesson(), Counter[str]()
    known, read = set(learner.learned_from.tolist()), set[int]()
    for logged in reading:
        if stop():
            lesson.complete = False
            break
        if name not in logged.names:
            others.update(logged.names)
        elif logged.hand is None:
            lesson.unmodelled[logged.unmodelled] += 1
        else:
            position = logged.names.index(name)
            if _add_fingerprint(read, logged, position) in known:
                lesson.known += 1
            else:
                learner.observe(logged.hand, 1 - position)
                lesson.hands += 1
    if not read and lesson.complete:
        raise _nothing_to_learn(name, lesson, others, reading)
    learner.learned_from = np.array(sorted(known | read), np.uint64)
    return lesson


def mark_learned(learner: Learner, hands: Iterable[LoggedHand], name: str) -> None:
    """Note that the learner has seen these hands of `name` in play, so that `learn` passes over them."""
    known = set(learner.learned_from.tolist())
    for logged in hands:
        _add_fingerprint(known, logged, logged.names.index(name))
    learner.learned_from = np.array(sorted(known), np.uint64)


def _add_fingerprint(taken: set[int], logged: LoggedHand, position: int) -> int:
    fingerprint = logged.fingerprint() // 2 * 2 + position
    while fingerprint in taken:  # two matches on the same cards can share a hand
        fingerprint += 2
    taken.add(fingerprint)
    return fingerprint


def _nothing_to_learn(name: str, lesson: Lesson, others: Counter[str], reading: Reading) -> InputError:
    if lesson.unmodelled:
        reasons = ", ".join(f"{count:,} with {why}" for why, count in lesson.unmodelled.most_common())
        return InputError(f"a model takes heads-up limit hands, and {name} has only {reasons}")
    if others:
        return unknown_player(name, [other for other, _ in others.most_common()])
    return InputError(f"the logs hold no limit hold'em: {reading.left_out()}")


def unknown_player(name: str, known: list[str]) -> InputError:
    """The error for a name that is not in the logs. `known` starts with those who played most."""
    alike = [other for other in known if name.casefold() in other.casefold()]
    return unknown_name("player", name, (alike or known)[:_NAMES_TO_LIST])
