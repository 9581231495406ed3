"""The report on a set of logs: who won, how each player plays, and how to beat them."""

from .analysis import Report, report

__all__ = ["Report", "report"]
