"""A bot of your own. Run this file, or from its folder: holdem match py:my_bot.PotOdds:bold=0.6 rock"""

from holdem_agent import Player, View, equity, match


class PotOdds(Player):
    """Raises when its equity is above `bold`, and otherwise calls when the pot odds allow."""

    def __init__(self, bold: float = 0.7) -> None:
        self.bold = bold

    def act(self, view: View) -> tuple[float, float, float]:
        share = equity(view.hole, view.board) if view.board else 0.5
        if share > self.bold:
            return 0, 0.2, 0.8  # fold, call, raise
        return (0, 1, 0) if share * (view.pot + view.to_call) >= view.to_call else (1, 0, 0)


if __name__ == "__main__":
    result = match(PotOdds, "station", hands=200)
    print(f"{result.mb_per_hand:+.0f} ± {result.stderr:.0f} mb/hand against station")
