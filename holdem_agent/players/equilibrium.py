"""The equilibria that ship in models/."""

import functools
from importlib import resources

from ..strategy import Strategy
from .base import TablePlayer


@functools.cache
def shipped_strategy(name: str) -> Strategy:
    with resources.as_file(resources.files("holdem_agent.models") / f"{name}.npz") as path:
        return Strategy.load(path)


class Equilibrium(TablePlayer):
    """A near-equilibrium over buckets of strength, draws and board texture."""

    def __init__(self) -> None:
        super().__init__(shipped_strategy("equilibrium"))


class Equilibrium6(TablePlayer):
    """An equilibrium of a game with six strength buckets a street: PsOpti's kind."""

    def __init__(self) -> None:
        super().__init__(shipped_strategy("equilibrium-6"))
