"""Borghetti's studies of environment value: what a perfect model of the opponent would be worth."""

import numpy as np

from .. import high_card
from ..linear_program import solve_matrix
from ..strategy_game import World, is_fair
from ..value_iteration import StrategyGame
from .report import Estimate, Panel
from .run import Run

FOUR_DIGITS, TWO_DIGITS = 5e-5, 5e-3
SHORT_GAME = 30
"""Turns. Value iteration that stops about here gives means like the published ones."""


def high_card_draw(run: Run) -> None:
    """State, policy and action oracles in high-card draw."""
    report, ranks, section = run.report, high_card.RANKS, "Value of an oracle"
    plain, action = high_card.payoffs(), high_card.payoffs("action")
    value, *mixtures = solve_matrix(plain)
    for side, mixture in zip(("our", "their"), mixtures, strict=True):
        report.add("Equilibrium", f"{side} threshold", int(mixture.argmax()) + 2, published=8, tolerance=0)
    for label, ours, published, tolerance in (
        ("state", solve_matrix(high_card.payoffs("state"))[0], 0.24, TWO_DIGITS),
        (
            "state, if we also bet on ties",
            solve_matrix(high_card.payoffs("state and ties"))[0],
            0.24,
            TWO_DIGITS,
        ),
        ("policy, against eight", plain[:, ranks.index("8")].max(), 0, TWO_DIGITS),
        ("policy, against ace", plain[:, ranks.index("A")].max(), 0.70, TWO_DIGITS),
        ("action, pure strategies", action.max(axis=0).min(), 0.1161, FOUR_DIGITS),
        ("action, mixed strategies", solve_matrix(action)[0], 0.1124, FOUR_DIGITS),
    ):
        report.add(section, label, ours - value, published=published, tolerance=tolerance)
    for label, gain in high_card.values_against(np.full(len(ranks), 1 / len(ranks))).items():
        report.add("Against a uniformly drawn threshold", label, gain)
    matrices = {
        "policy oracle": plain,
        "and state oracle": high_card.payoffs("state"),
        "and action oracle": action,
    }
    series = {name: Estimate.of(matrix.max(axis=0)) for name, matrix in matrices.items()}
    report.panels.append(
        Panel("our best threshold's winnings", "their threshold", "antes/hand", list(ranks), series)
    )


def simultaneous_moves(run: Run, world: World) -> None:
    """The action oracle in the strategy game, for a whole game and for one turn."""
    report, game = run.report, StrategyGame(world, run.progress)
    positions = [game.positions[number] for number in game.open]
    fair = np.array([is_fair(position) for position in positions])
    for label, count, published in (
        ("states", len(game.positions), 2136),
        ("terminal states", len(game.positions) - len(positions), 115),
        ("wins for each side", (game.scores > 0).sum(), 57),
        ("fair starts", fair.sum(), 35),
    ):
        report.add("Size", label, count, published=published, tolerance=0)
    report.add("Size", "mean pairs of orders", game.shapes.prod(axis=1).mean(), published=211)
    report.add("Size", "most pairs of orders", game.shapes.prod(axis=1).max(), published=2304)

    hidden, exposed = game.solve(game.simultaneous), game.solve(game.red_exposed)
    gains = {
        "every turn": ((hidden[-1] - exposed[-1])[game.open], (0.0050, 0.0808, 0.0692)),
        "one turn": (hidden[-1][game.open] - game.red_exposed(hidden[-1]), (0, 0.0041, 0.0129)),
    }
    starts = {
        "default start": np.array([position == world.start() for position in positions]),
        "fair starts": fair,
        "all open states": fair | True,
    }
    for turns, (gain, figures) in gains.items():
        for (label, chosen), figure in zip(starts.items(), figures, strict=True):
            report.add(
                f"Action oracle on {turns}",
                label,
                gain[chosen].mean(),
                published=figure,
                tolerance=FOUR_DIGITS,
            )

    short = min(SHORT_GAME, len(hidden) - 1, len(exposed) - 1)
    for label, chosen in starts.items():
        gain = (hidden[short] - exposed[short])[game.open]
        report.add(f"On every turn of a game drawn after {short}", label, gain[chosen].mean())

    lengths = range(1, min(len(hidden), len(exposed)))
    by_length = np.array([(hidden[turns] - exposed[turns])[game.open] for turns in lengths])
    series = {label: Estimate.of(by_length[:, chosen].mean(axis=1)) for label, chosen in starts.items()}
    report.panels.append(
        Panel("oracle on every turn", "turns before a draw is called", "mean gain", lengths, series)
    )
    edges = np.linspace(0, 0.4, 9)
    shares = {
        turns: Estimate.of(np.histogram(gain.clip(0, edges[-1]), edges)[0] / len(gain))
        for turns, (gain, _) in gains.items()
    }
    report.panels.append(
        Panel(
            "gain over the open states",
            "gain from",
            "share of states",
            [f"{edge:.2f}" for edge in edges[:-1]],
            shares,
        )
    )
