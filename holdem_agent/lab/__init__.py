"""Opponent modelling and game solving on poker games small enough to score exactly."""

from .kuhn.players import KuhnLearner
from .kuhn.tables import KuhnHand
from .linear_program import Solution, solve
from .rules import Round, Rules
from .studies import list_studies, run_study
from .studies.report import Report

__all__ = [
    "KuhnHand",
    "KuhnLearner",
    "Report",
    "Round",
    "Rules",
    "Solution",
    "list_studies",
    "run_study",
    "solve",
]
