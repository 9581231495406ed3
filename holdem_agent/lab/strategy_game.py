"""The rules of Borghetti's simultaneous-move strategy game, with exact transition probabilities.

Red and blue hold units and bases on fully connected locations. Each turn both give orders at once; then
units move, bases make units, battles are fought, and bases are destroyed and built. A side with nothing left
has lost. Red counts as positive throughout.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations, combinations_with_replacement, product
from typing import NamedTuple

RED, BLUE = 1, -1
DEFENCE_BONUS = 1.5

Location = tuple[int, int]
"""The base's owner or 0, and the units there."""
Position = tuple[Location, ...]
"""Sorted, since the locations are all alike."""
Force = tuple[int, int]
"""One side's units at a location: those at work, and the rest. To work is to defend our own base, to destroy
the enemy's, or to build where there is none."""
Front = tuple[int, Force, Force]
"""A location after the moves: the base's owner, red's force and blue's."""


class Order(NamedTuple):
    """One side's turn: its force at each location if all arrive, and how many travel each road."""

    forces: tuple[Force, ...]
    roads: dict[tuple[int, int], int]


@dataclass(frozen=True)
class World:
    locations: int = 4
    max_units: int = 3

    def positions(self) -> list[Position]:
        kinds = list(product((BLUE, 0, RED), range(-self.max_units, self.max_units + 1)))
        return [
            position
            for position in combinations_with_replacement(kinds, self.locations)
            if all(
                sum(max(side * units, 0) for _, units in position) <= self.max_units for side in (RED, BLUE)
            )
        ]

    def start(self) -> Position:
        return ((0, BLUE), *[(0, 0)] * (self.locations - 2), (0, RED))

    def after_fronts(self, fronts: tuple[Front, ...]) -> dict[Position, float]:
        """The rest of the turn: new units, battles, and the work of those who survive."""
        outcomes: dict[Position, float] = defaultdict(float)
        recruits = list(product(self._reinforced(fronts, RED), self._reinforced(fronts, BLUE)))
        for red, blue in recruits:
            settled = (_settle(front[0], *forces) for front, *forces in zip(fronts, red, blue, strict=True))
            for results in product(*settled):
                locations, chances = zip(*results, strict=True)
                outcomes[tuple(sorted(locations))] += math.prod(chances) / len(recruits)
        return outcomes

    def _reinforced(self, fronts: tuple[Front, ...], side: int) -> Iterator[list[Force]]:
        """The side's forces, once for each equally likely choice of the bases that make a unit."""
        forces = [red if side == RED else blue for _, red, blue in fronts]
        bases = [at for at, front in enumerate(fronts) if front[0] == side]
        for making in combinations(bases, min(len(bases), self.max_units - sum(map(sum, forces)))):
            yield [(working + (at in making), others) for at, (working, others) in enumerate(forces)]


def score(position: Position) -> int | None:
    """Red's score if the game is over."""
    red, blue = (any(base == side or side * units > 0 for base, units in position) for side in (RED, BLUE))
    return None if red and blue else red - blue


def is_fair(position: Position) -> bool:
    return tuple(sorted((-base, -units) for base, units in position)) == position


def orders(position: Position, side: int) -> list[Order]:
    """Every way to order a side's units, which are all alike, to move, work or idle."""
    places = range(len(position))
    choices = []
    for at, (base, units) in enumerate(position):
        options = [(at, to, False) for to in places if to != at or base != side] + [(at, at, True)]
        choices.append(combinations_with_replacement(options, max(side * units, 0)))
    result = []
    for groups in product(*choices):
        units_given = [option for group in groups for option in group]
        arriving = Counter((to, works) for _, to, works in units_given)
        roads = Counter((at, to) for at, to, _ in units_given if at != to)
        result.append(Order(tuple((arriving[to, True], arriving[to, False]) for to in places), roads))
    return result


def after_moves(bases: list[int], red: Order, blue: Order) -> Iterator[tuple[tuple[Front, ...], float]]:
    """The fronts that two orders lead to, with their chances. Units that meet on a road fight there."""
    meetings = [(at, to) for at, to in red.roads if (to, at) in blue.roads]
    battles = (_battle((0, red.roads[at, to]), (0, blue.roads[to, at]), 0).items() for at, to in meetings)
    for results in product(*battles):
        reds, blues, chance = list(red.forces), list(blue.forces), 1.0
        for (at, to), ((red_left, blue_left), probability) in zip(meetings, results, strict=True):
            reds[to] = reds[to][0], reds[to][1] - red.roads[at, to] + red_left[1]
            blues[at] = blues[at][0], blues[at][1] - blue.roads[to, at] + blue_left[1]
            chance *= probability
        yield tuple(sorted(zip(bases, reds, blues, strict=True))), chance


def _survivors(units: int, death: float) -> list[tuple[int, float]]:
    return [
        (left, math.comb(units, left) * (1 - death) ** left * death ** (units - left))
        for left in range(units + 1)
    ]


@cache
def _battle(red: Force, blue: Force, base: int) -> dict[tuple[Force, Force], float]:
    """Rounds go on until one side is gone. In each, a unit dies with the enemy's share of all strength."""
    if not sum(red) or not sum(blue):
        return {(red, blue): 1.0}
    red_strength, blue_strength = (
        working * (DEFENCE_BONUS if base == side else 1) + others
        for side, (working, others) in ((RED, red), (BLUE, blue))
    )
    red_death = blue_strength / (red_strength + blue_strength)
    groups = [_survivors(units, red_death) for units in red] + [
        _survivors(units, 1 - red_death) for units in blue
    ]
    outcomes: dict[tuple[Force, Force], float] = defaultdict(float)
    for results in product(*groups):
        left, chances = zip(*results, strict=True)
        if left != red + blue:  # a round without losses starts over
            for ending, chance in _battle(left[:2], left[2:], base).items():
                outcomes[ending] += math.prod(chances) * chance
    total = sum(outcomes.values())
    return {ending: chance / total for ending, chance in outcomes.items()}


@cache
def _settle(base: int, red: Force, blue: Force) -> list[tuple[Location, float]]:
    outcomes: dict[Location, float] = defaultdict(float)
    for (red_left, blue_left), chance in _battle(red, blue, base).items():
        side, (working, others) = (RED, red_left) if sum(red_left) else (BLUE, blue_left)
        if working and base == -side:
            for left, survival in _survivors(working, 1 / (working + 1)):
                outcomes[0, side * (left + others)] += chance * survival
        else:
            outcomes[side if working else base, side * (working + others)] += chance
    return list(outcomes.items())
