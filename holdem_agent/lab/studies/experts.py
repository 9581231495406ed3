"""Hoehn's studies of implicit modelling, and of the two kinds side by side."""

from collections.abc import Callable
from functools import partial

from ..kuhn import exp3
from ..kuhn.players import Entrant, Players
from .estimation import BALANCED, ESTIMATORS, NASH
from .kuhn_grid import switching_curves
from .report import Estimate
from .run import Run

OPPONENTS = ("O2", "O6")
VARIANTS: dict[str, Callable[..., Players]] = {
    "Exp3": exp3.Exp3,
    "Sharing": exp3.SharingExp3,
    "Average": exp3.AverageExp3,
    "Component": exp3.ComponentAverageExp3,
    "Weighted": exp3.WeightedExp3,
    "Decomposition": exp3.DecompositionExp3,
}
EXPLORATIONS = (0.25, 0.5, 0.75, 1)
RATES = {"1/9": 1 / 9, "1/3": 1 / 3, "1": 1, "3": 3, "9": 9}
# Against O2 and O6: the rate at hands 200 and 900, and the total when switching at 75.
REFERENCE = {
    "Exp3 psi=0.5": ((-0.031, -0.011), (0.027, 0.014), (-14.6, -5.5)),
    "Exp3 psi=1": ((-0.022, -0.006), (0.034, 0.019), (-14.9, -5.4)),
    "Sharing psi=0.5": ((0.074, 0.023), (0.094, 0.061), (-0.5, -2.8)),
    "Average psi=0.5": ((0.036, 0.032), (0.043, 0.035), (-5.3, 0.7)),
    "Component psi=0.5": ((0.087, 0.063), (0.097, 0.085), (2.4, 2.4)),
    "Component psi=0": ((0.075, 0.048), (0.087, 0.062), (4.1, 1.2)),
    "Decomposition psi=0.5": ((0.090, 0.065), (0.097, 0.085), (1.7, 2.6)),
}


def variants(run: Run) -> None:
    """Exp3 and its five variants, at each share of exploration, beside the explicit learner."""
    settings = [*((name, psi) for name in VARIANTS for psi in EXPLORATIONS), ("Component", 0)]
    implicit = {f"{name} psi={psi:g}": partial(VARIANTS[name], exploration=psi) for name, psi in settings}
    curves, report = switching_curves(run, {**implicit, NASH: ESTIMATORS[NASH]}, OPPONENTS, 3000), run.report
    for name, (early, late, totals) in REFERENCE.items():
        for index, opponent in enumerate(OPPONENTS):
            for hand, references in ((200, early), (900, late)):
                ours = curves.rate(name, opponent, hand)
                report.add(
                    name, f"{opponent}: rate, hand {hand}", ours, reference=references[index], tolerance=0.007
                )
            ours = curves.total(name, opponent, 75)
            report.add(name, f"{opponent}: total, switch at 75", ours, reference=totals[index], tolerance=1)
    best_plain = Estimate.stack(curves.rate(f"Exp3 psi={psi:g}", "O2", 900) for psi in EXPLORATIONS).best()
    report.add("Other figures", "Exp3's best rate on O2, hand 900", best_plain, published="about 0.04")
    for opponent, reference in zip(OPPONENTS, (0.78, 0.76), strict=True):
        ours = curves.above("Component psi=0.5", opponent, 50)
        name = f"Component's proportion on {opponent}, hand 50"
        report.add("Other figures", name, ours, published="near 0.8", reference=reference, tolerance=0.015)

    def on_both(text: str, margin: Callable[[str], Estimate]) -> None:
        report.claim(text, {opponent: margin(opponent) for opponent in OPPONENTS})

    on_both(
        "Sharing (psi=0.5) beats an equilibrium in over 60% of trials, switching at 75",
        lambda opponent: curves.above("Sharing psi=0.5", opponent, 75) - 0.6,
    )
    on_both(
        "Average ends below Sharing at psi=0.5",
        lambda opponent: (
            curves.rate("Sharing psi=0.5", opponent, 900) - curves.rate("Average psi=0.5", opponent, 900)
        ),
    )
    on_both(
        "Component (psi=0.5) wins money", lambda opponent: curves.total("Component psi=0.5", opponent, 75)
    )
    halves = [f"{name} psi=0.5" for name in VARIANTS]
    report.claim(
        "The explicit learner wins more than each variant at psi=0.5, switching at 50",
        {
            f"{name}, {opponent}": curves.total(NASH, opponent, 50) - curves.total(name, opponent, 50)
            for name in halves
            for opponent in OPPONENTS
        },
    )
    for opponent in OPPONENTS:
        for measure in ("rate", "total 200", "above 200"):
            curves.plot(measure, opponent, [*halves, NASH])


def rates(run: Run) -> None:
    """ComponentAverageExp3 over its learning rate rho and its share of exploration psi."""
    explorations = (0.5, 0.25, 0)
    learners = {
        f"rho={name} psi={psi:g}": partial(exp3.ComponentAverageExp3, exploration=psi, rho=rho)
        for psi in explorations
        for name, rho in RATES.items()
    }
    curves, favourite = switching_curves(run, learners, OPPONENTS, 10_000, hands=200), "rho=1 psi=0"
    for opponent in OPPONENTS:
        for name in learners:
            run.report.add(f"Best total of 200 against {opponent}", name, curves.peak(name, opponent)[1])
        for psi in explorations:
            curves.plot("total 200", opponent, [f"rho={name} psi={psi:g}" for name in RATES])
    means = {
        name: Estimate.stack(curves.peak(name, other)[1] for other in OPPONENTS).average()
        for name in learners
    }
    margins = {name: means[favourite] - mean for name, mean in means.items() if name != favourite}
    run.report.claim(f"{favourite} is the best setting over both opponents", margins)


def horizons(run: Run) -> None:
    """The best switching hand, and whether learning pays at all, by the length of the match."""
    implicit, random, lengths = "Component psi=0.5", "Rand(1/18)", (50, 100, 200, 400, 900)
    learners: dict[str, Entrant] = {
        NASH: ESTIMATORS[NASH],
        BALANCED: ESTIMATORS[BALANCED],
        implicit: partial(exp3.ComponentAverageExp3, exploration=0.5),
    }
    curves = switching_curves(run, learners, [random], 30_000, horizons=lengths)
    for name, divisor, longest in ((NASH, 8, 100), (implicit, 4, 400)):
        peaks = {length: curves.peak(name, random, length) for length in lengths}
        for length, (hand, total) in peaks.items():
            run.report.add(
                f"{name}: best switch", f"of {length} hands", hand, published=f"about {length // divisor}"
            )
            reference = -0.4 if (name, length) == (NASH, 100) else None
            run.report.add(
                f"{name}: best total", f"of {length} hands", total, reference=reference, tolerance=0.4
            )
        margins = {f"{length} hands": 0 - total for length, (_, total) in peaks.items() if length <= longest}
        run.report.claim(f"{name} cannot profit in {longest} hands or fewer", margins)
    for length in lengths:
        run.report.add(
            f"{BALANCED}: best total", f"of {length} hands", curves.peak(BALANCED, random, length)[1]
        )
    for length in lengths[1:]:
        curves.plot(f"total {length}", random)
