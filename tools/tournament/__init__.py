"""A duplicate round robin on common cards."""

from .play import tournament
from .result import TournamentResult

__all__ = ["TournamentResult", "tournament"]
