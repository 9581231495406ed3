"""The differential performance graph: what one player gains over another, hand by hand, on the same cards.

After B. Borghetti, Opponent Modeling in Interesting Adversarial Environments (2008), section 4.2.1. The
confidence bands are ours.
"""

from .logs import dpg_from_logs
from .play import dpg
from .result import DpgResult

__all__ = ["DpgResult", "dpg", "dpg_from_logs"]
