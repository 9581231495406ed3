"""The search for a player's best parameters."""

from .result import TuneResult
from .search import tune

__all__ = ["TuneResult", "tune"]
