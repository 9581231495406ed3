"""An RLCard agent as one of our players. Needs: pip install 'holdem-agent[rlcard]'"""

from rlcard.agents import RandomAgent

from holdem_agent import match
from holdem_agent.adapters.rlcard import AgentPlayer, RuleAgent


class Mine(AgentPlayer):
    """Load a trained agent here instead. On the command line it is py:rlcard_agent.Mine."""

    def __init__(self) -> None:
        super().__init__(RandomAgent(num_actions=4))


if __name__ == "__main__":
    result = match(RuleAgent, Mine, hands=300)
    print(
        f"RLCard's rule agent against its random one: {result.mb_per_hand:+.0f} ± {result.stderr:.0f} mb/hand"
    )
