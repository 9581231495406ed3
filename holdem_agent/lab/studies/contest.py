"""The study that no thesis has: all the Kuhn learners side by side."""

from functools import partial

from ..kuhn.estimation import Estimators
from ..kuhn.exp3 import ComponentAverageExp3
from ..kuhn.players import Entrant
from ..kuhn.searchers import AnchoredSearchers, FrequencySearchers
from .estimation import COLLECTIONS, NASH
from .kuhn_grid import plot_totals, tracking_totals
from .run import Run
from .tracking import FILTERS, TOTALS


def contest(run: Run) -> None:
    """Hoehn's, Bard's and Schauenberg's learners and the anchored miximix on the same opponents and cards."""
    learners: dict[str, Entrant] = {
        "estimator, switching at 100": partial(Estimators, collection=COLLECTIONS[NASH], hands=100),
        "ComponentAverageExp3": partial(ComponentAverageExp3, exploration=0),
        "stationary filter": FILTERS["A"],
        "Rao-Blackwellised filter": FILTERS["Rc"],
        "miximax": FrequencySearchers,
        "miximix": partial(FrequencySearchers, temperature=0.1),
        "anchored miximix": AnchoredSearchers,
        "anchored miximix, fading": partial(AnchoredSearchers, half_life=100),
    }
    opponents = {"A": "static", "sC": "switching", "dC": "drifting"}
    pairings = {(name, other): learner for other in opponents for name, learner in learners.items()}
    totals, oracles = tracking_totals(run, pairings, 500)
    for other, kind in opponents.items():
        section = f"{TOTALS} against a {kind} opponent ({other})"
        for name in learners:
            run.report.add(section, name, totals[name, other])
        run.report.add(section, "oracle 1", oracles["miximax", other])
    named = {(name, opponents[other]): total for (name, other), total in totals.items()}
    plot_totals(run, "the same opponents and cards for all", named, learners, list(opponents.values()))
