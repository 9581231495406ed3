"""Learn from rewards alone that `rock` folds too much. Needs: pip install 'holdem-agent[gymnasium]'"""

from collections import defaultdict

import gymnasium
import numpy as np

import holdem_agent.adapters.gymnasium  # noqa: F401 (registers the environment)

if __name__ == "__main__":
    env = gymnasium.make("HeadsUpLimitHoldem-v0", opponent="rock")
    env.reset(seed=0)
    env.action_space.seed(0)
    totals, tries = defaultdict(lambda: np.zeros(3)), defaultdict(lambda: np.ones(3))
    for exploring in (True, False):
        rewards = []
        for _ in range(2000):
            observation, info = env.reset()
            done, choices = False, []
            while not done:
                betting = observation[208:].tobytes()  # this learner ignores its cards
                values = np.where(info["action_mask"], totals[betting] / tries[betting], -np.inf)
                action = env.action_space.sample(info["action_mask"]) if exploring else values.argmax()
                observation, reward, done, _, info = env.step(action)
                choices.append((betting, action))
            for betting, action in choices:
                totals[betting][action] += reward
                tries[betting][action] += 1
            rewards.append(1000 * reward)
        stage = "at random" if exploring else "trained"
        print(f"{stage}: {np.mean(rewards):+.0f} ± {np.std(rewards) / np.sqrt(len(rewards)):.0f} mb/hand")
    env.close()
