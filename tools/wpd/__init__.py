"""Learning curves of opponent models, in weighted prediction divergence."""

from .logs import wpd_from_logs
from .play import wpd
from .result import WpdResult

__all__ = ["WpdResult", "wpd", "wpd_from_logs"]
