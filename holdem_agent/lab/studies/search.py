"""Schauenberg's learning curves in Leduc hold'em."""

from functools import partial

import numpy as np

from ..arrays import Floats
from ..game import named_game
from ..kuhn.match import Scores
from ..linear_program import equilibrium
from ..miximax import FrequencyLearner
from ..policies import always_call, always_raise
from .report import Panel
from .run import Cell, Run

MATCH = 4_000_000
SNAPSHOTS = range(0, MATCH + 1, 25_000)
# The hand by which the best response was reached, or each seat's first and last value.
PUBLISHED_HANDS = {"always-call": 200_000, "always-raise": 1_825_000}
PUBLISHED_VALUES = ((-0.3359, -0.08638), (0.02178, 0.08512))


def _learn(seat: int, opponent: Floats, temperature: float, matches: int, rng: np.random.Generator) -> Scores:
    """Seats alternate and share nothing, so each is learnt alone, on half of the hands."""
    game = named_game("leduc")
    learner, gains = (
        FrequencyLearner(game, seat, opponent, temperature),
        game.payoffs[seat] @ game.seats[1 - seat].plan(opponent),
    )
    hands = [hand // 2 for hand in SNAPSHOTS]
    values = [
        [game.seats[seat].plan(policy) @ gains for policy in learner.snapshots(hands, rng)]
        for _ in range(matches)
    ]
    return {"value": np.transpose(values)}


def leduc(run: Run, temperature: float) -> None:
    """The frequency learner against always-call, always-raise and an equilibrium, scored exactly."""
    game, report = named_game("leduc"), run.report
    opponents = {
        "always-call": [seat.tabulate(always_call) for seat in game.seats],
        "always-raise": [seat.tabulate(always_raise) for seat in game.seats],
        "equilibrium": list(equilibrium(game)[1]),
    }
    cells = {
        (name, seat): Cell(
            partial(_learn, seat, policies[1 - seat], temperature), run.size(4, 20), 4, f"{name} {seat}"
        )
        for seat in (0, 1)
        for name, policies in opponents.items()
    }
    in_thesis = temperature == 0
    for (name, seat), measures in run.measure(cells).items():
        values, section = measures["value"], f"Against {name}, seat {seat + 1}"
        best = game.best_response(seat, opponents[name][1 - seat])[0]
        first, last = PUBLISHED_VALUES[seat] if name == "equilibrium" else (round(best, 6),) * 2
        report.add(section, "best response", best)
        report.add(section, "before the first hand", values[0], published=first if in_thesis else None)
        tolerance = None if name == "equilibrium" else 1e-6
        report.add(
            section,
            f"after {MATCH:,} hands",
            values[-1],
            published=last if in_thesis else None,
            tolerance=tolerance,
        )
        if in_thesis and name in PUBLISHED_HANDS:
            for label, shortfall in (("within 0.001 of it", 1e-3), ("at it in every match", 1e-9)):
                settled = np.flatnonzero(values.mean < best - shortfall).max(initial=-1) + 1
                hand = SNAPSHOTS[settled] if settled < len(SNAPSHOTS) else np.nan
                report.add(
                    section,
                    f"{label} from hand",
                    hand,
                    published=PUBLISHED_HANDS[name] if shortfall < 1e-6 else None,
                )
        title = f"against {name}, seat {seat + 1}"
        report.panels.append(
            Panel(
                title,
                "hands",
                "antes/hand",
                SNAPSHOTS[1:],
                {"learner": values[1:]},
                {"best response": best},
                log_x=True,
            )
        )
