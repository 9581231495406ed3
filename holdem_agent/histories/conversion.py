"""The account that a writer gives of its work."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass
class Conversion:
    hands: int = 0
    left_out: Counter[str] = field(default_factory=Counter)
    """Hands that the format cannot hold, by reason."""
    losses: Counter[str] = field(default_factory=Counter)
    """What the format changes or drops, and in how many of the written hands."""

    def wrote(self, losses: Mapping[str, object]) -> None:
        """Count a hand, and each loss whose value is true."""
        self.hands += 1
        self.losses.update(loss for loss, applies in losses.items() if applies)
