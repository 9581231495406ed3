"""A Kuhn learner of your own, entered in a study beside the built-in ones.

Run this file, or from its folder: holdem lab run contest --learner py:kuhn_learner.Sampler
"""

from holdem_agent.lab import KuhnHand, KuhnLearner, run_study


class Sampler(KuhnLearner):
    """Thompson sampling, card by card: takes the action whose recent winnings, plus noise, look better."""

    def __init__(self) -> None:
        # For each card: [passive action, active action].
        self.winnings = {card: [0.0, 0.0] for card in "JQK"}
        self.tries = {card: [1.0, 1.0] for card in "JQK"}

    def lead(self, card: str) -> float:
        winnings, tries = self.winnings[card], self.tries[card]
        return winnings[1] / tries[1] - winnings[0] / tries[0]

    def strategy(self) -> list[float]:
        noise = self.rng.normal(size=3).tolist()
        return [
            float(self.lead(card) + draw / min(self.tries[card]) ** 0.5 > 0)
            for card, draw in zip("JQK", noise, strict=True)
        ]

    def recommend(self) -> list[float]:
        return [float(self.lead(card) > 0) for card in "JQK"]

    def observe(self, hand: KuhnHand) -> None:
        # With J or K the choice is whether to bet, and with Q whether to call.
        ours = hand.betting[self.seat - 1 :: 2]
        passive, active = "fc" if hand.card == "Q" else "kb"
        if active in ours or passive in ours:
            action = active in ours
            self.winnings[hand.card][action] = 0.98 * self.winnings[hand.card][action] + hand.winnings
            self.tries[hand.card][action] = 0.98 * self.tries[hand.card][action] + 1


if __name__ == "__main__":
    report = run_study("early-dip", learner=Sampler, trials=200, jobs=1)
    for figure in report.figures:
        if figure.section.startswith("your"):
            print(f"{figure.section}, against {figure.name}: {figure.value:.3f} ± {figure.stderr:.3f}")
