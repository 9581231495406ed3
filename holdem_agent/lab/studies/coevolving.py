"""Oliehoek's studies of learning from best responses."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..arrays import Floats
from ..coevolution import (
    CONVERGED,
    Mixtures,
    alternate,
    from_random_start,
    nash_memory,
    random_start,
    safest_plans,
    symmetric_memory,
)
from ..game import Ties, named_game
from ..kuhn.match import Scores
from ..linear_program import restricted_response
from ..policies import uniform
from .report import Estimate, Panel, Report
from .run import Cell, Run
from .solving import EXACT, SIZES

CYCLES: dict[Ties, tuple[int, ...]] = {"passive": (37, 23, 12, 22), "aggressive": (24, 23, 12, 15)}
PUBLISHED_TRUST = 0.85
TRUSTS = np.linspace(0, 1, 101)
# For each seat: the best score at three trusts, and the most that an equilibrium gains.
BEST_SCORES = {0.15: (-0.020536, 0.084821), 0.5: (0.162202, 0.142857), 0.85: (0.398214, 0.261607)}
SAFE_GAINS = (0.183036, 0.211310)


def alternating(run: Run) -> None:
    """Best responses to best responses in 8-card poker, which go round in a cycle."""
    game, report, series, steps = named_game("8-card"), run.report, {}, 16
    for ties, references in CYCLES.items():
        values, start = alternate(game, game.seats[1].tabulate(uniform), ties)
        cycle, section = 56 * np.array(values[start:]), f"The cycle with {ties} ties, in 56ths"
        report.add(section, "length", len(cycle), published="never converges", reference=4, tolerance=0)
        for step, value in enumerate(np.roll(cycle, -cycle.argmax())[: len(references)]):
            report.add(section, f"response {step + 1}", value, reference=references[step], tolerance=EXACT)
        series[f"{ties} ties"] = Estimate.of((values + values[start:] * steps)[:steps])
    report.panels.append(Panel("8-card poker", "response", "antes/hand won", range(1, steps + 1), series))


@dataclass(frozen=True)
class MemoryTest:
    """A game in which the Nash memory should come within `gap` in `iterations`."""

    game: str
    iterations: int
    gap: float
    runs: tuple[int, int]
    published: dict[str, float]

    def score(self, runs: int, rng: np.random.Generator) -> Scores:
        histories = [from_random_start(named_game(self.game), rng, self.iterations) for _ in range(runs)]
        gaps = np.array([history[-1].gap for history in histories])
        padded = [history + history[-1:] * (self.iterations + 1 - len(history)) for history in histories]
        return {
            "iterations": np.array([history[-1].iteration for history in histories]),
            "support": np.array([np.mean(history[-1].supports) for history in histories]),
            "gap": gaps,
            "gap of the safest mixtures": np.array([self._safest_gap(history) for history in histories]),
            "missed": (gaps >= self.gap).astype(float),
            "worst cases": np.array([[step.worst_cases for step in history] for history in padded]).T,
        }

    def _safest_gap(self, history: list[Mixtures]) -> float:
        game = named_game(self.game)
        return game.gap(*(game.seats[seat].policy(plan) for seat, plan in enumerate(safest_plans(history))))


MEMORY_TESTS = (
    MemoryTest("8-card", 25, CONVERGED, (40, 200), {"iterations": 12, "support": 6}),
    MemoryTest("4-bet", 300, CONVERGED, (2, 8), {"iterations": 100, "support": 18}),
    MemoryTest("6-card", 150, 0.4, (2, 4), {"iterations": 150, "support": 29, "gap": 0.027}),
    MemoryTest("6-card-pairs", 150, 0.4, (2, 4), {"iterations": 150, "support": 29, "gap": 0.027}),
)


def _score_symmetric(runs: int, rng: np.random.Generator) -> Scores:
    game = named_game("8-card")
    histories = [list(islice(symmetric_memory(game, random_start(game, rng)), 300)) for _ in range(runs)]
    return {
        "iterations": np.array([len(gaps) - 1 for gaps in histories]),
        "gap": np.array([gaps[-1] for gaps in histories]),
    }


def memory(run: Run, tests: tuple[MemoryTest, ...] = MEMORY_TESTS) -> None:
    """The Nash memory from random starts."""
    cells = {
        test.game: Cell(test.score, run.size(*test.runs), 20 if test.game == "8-card" else 1, test.game)
        for test in tests
    }
    symmetric = "8-card, with one pool for both seats"
    results = run.measure(cells | {symmetric: Cell(_score_symmetric, run.size(*tests[0].runs), 20, "8-card")})
    for test in tests:
        measures = results[test.game]
        for name in ("iterations", "support", "gap", "gap of the safest mixtures"):
            run.report.add(test.game, name, measures[name], published=test.published.get(name))
        name = f"share of runs left with a gap of {test.gap:g} or more"
        run.report.add(test.game, name, float(measures["missed"].mean), reference=0, tolerance=0)
        first, second = measures["worst cases"][0], measures["worst cases"][1]
        series = {"seat 1's worst case": first, "seat 2's, negated": 0 - second}
        steps, levels = range(test.iterations + 1), {"game value": SIZES[test.game][3]}
        run.report.panels.append(Panel(test.game, "iteration", "antes/hand", steps, series, levels))
    for name, estimate in results[symmetric].items():
        run.report.add(symmetric, name, estimate)


def security(run: Run) -> None:
    """Gain against uniform play for a better worst case: the Nash memory beside the exact frontier."""
    game = named_game("8-card")
    models = [game.seats[1 - seat].tabulate(uniform) for seat in (0, 1)]
    first, second = (game.best_response(seat, model)[1] for seat, model in enumerate(models))
    history = list(nash_memory(game, (first, second)))

    def assess(seat: int, policies: list[Floats]) -> Floats:
        return np.array(
            [(game.value(seat, own, models[seat]), game.worst_case(seat, own)) for own in policies]
        )

    for seat, model in enumerate(models):
        mixtures = [game.seats[seat].policy(step.plans[seat]) for step in history]
        responses = [restricted_response(game, seat, model, trust) for trust in TRUSTS]
        _report_trade(run.report, seat, assess(seat, mixtures), assess(seat, responses))


def _report_trade(report: Report, seat: int, mixtures: Floats, frontier: Floats) -> None:
    """Both arrays hold rows of (gain, worst case): one for each iteration, and one for each trust."""
    weights, section = np.column_stack([TRUSTS, 1 - TRUSTS]), f"Seat {seat + 1}"
    exact, scores = (frontier * weights).sum(axis=1), mixtures @ (PUBLISHED_TRUST, 1 - PUBLISHED_TRUST)
    rows: list[tuple[str, float, str | None, float | None]] = [
        *(
            (f"best score at trust {trust}", exact[round(100 * trust)], None, best[seat])
            for trust, best in BEST_SCORES.items()
        ),
        ("most gain of an equilibrium", frontier[1, 0], None, SAFE_GAINS[seat]),
        ("the memory's first gain", mixtures[0, 0], None, (1 / 2, 19 / 56)[seat]),
        ("its gain after one iteration", mixtures[1, 0], "drops sharply", (0.089286, None)[seat]),
        (f"its first score at trust {PUBLISHED_TRUST}", scores[0], None, None),
        ("its best later score", scores[1:].max(), None, None),
    ]
    for name, value, published, reference in rows:
        report.add(section, name, value, published=published, reference=reference, tolerance=1e-6)

    def plot(title: str, x_label: str, x: Floats, points: Floats, more: dict[str, Floats]) -> None:
        curves = {"gain": points[:, 0], "worst case": points[:, 1]} | more
        series = {name: Estimate.of(curve) for name, curve in curves.items()}
        report.panels.append(Panel(f"seat {seat + 1}: {title}", x_label, "antes/hand", x.tolist(), series))

    plot("Nash memory", "iteration", np.arange(len(scores), dtype=float), mixtures, {"score": scores})
    best_found = (weights @ mixtures.T).max(axis=1)
    plot("exact frontier", "trust", TRUSTS, frontier, {"score": exact, "the memory's best score": best_found})
