import numpy as np
import pytest
from notetaker import Notetaker

from holdem_agent import InputError, View, format_cards, match

pyspiel = pytest.importorskip("pyspiel")
from open_spiel.python.algorithms.evaluate_bots import evaluate_bots  # noqa: E402

from holdem_agent.adapters.openspiel import OpenSpielBot, PolicyPlayer, RandomBot, load_game  # noqa: E402


def in_python(state, bots, hand):
    return evaluate_bots(state, bots, np.random.default_rng(hand))


def informing_everyone(state, bots, hand):
    cards = np.random.default_rng(hand)
    while not state.is_terminal():
        player = state.current_player()
        action = cards.choice(state.legal_actions()) if player < 0 else bots[player].step(state)
        for bot in bots:
            bot.inform_action(state, player, action)
        state.apply_action(action)
    return state.returns()


@pytest.mark.parametrize("evaluate", [in_python, pyspiel.evaluate_bots, informing_everyone])
def test_a_learner_sees_each_hand_once_as_openspiel_scored_it(evaluate):
    ours, returns = OpenSpielBot(Notetaker), []
    for hand in range(100):
        position = hand // 3 % 2
        bots = [ours, pyspiel.make_uniform_random_bot(1 - position, hand)][:: -1 if position else 1]
        returns.append((position, evaluate(load_game().new_initial_state(), bots, hand)[position]))
    assert [(position, hand.net(position)) for hand, position in ours.player.seen] == returns
    assert all(bool(hand.holes[1 - position]) == hand.showdown for hand, position in ours.player.seen)


def test_the_bot_gives_its_policy_over_the_legal_actions():
    state = load_game().new_initial_state()
    for action in (0, 1, 2, 3, 1):
        state.apply_action(action)
    assert OpenSpielBot("random").get_policy(state) == [(1, 0.5), (2, 0.5)]


@pytest.mark.parametrize("game", ["leduc_poker", "universal_poker"])
def test_another_game_is_refused(game):
    with pytest.raises(InputError, match="betting=limit"):
        OpenSpielBot("random").step(pyspiel.load_game(game).new_initial_state())


@pytest.mark.parametrize(
    ("board", "betting", "sequences"),
    [("", "", ""), ("", "r", "r"), ("Qh7c2d", "rc/", "rc|"), ("Qh7c2d5s3c", "cc/rc/cc/r", "cc|rc|cc|r")],
)
def test_a_policy_is_asked_about_the_same_situation(board, betting, sequences):
    view, states = View.parse("AsKd", board, betting), []

    class Policy:
        def action_probabilities(self, state):
            states.append(state)
            return {1: 0.25, 2: 0.75}

    assert PolicyPlayer(Policy()).act(view) == (0, 0.25, 0.75)
    assert states[0].current_player() == view.position
    public = format_cards(sorted(view.board, reverse=True))
    assert (
        states[0]
        .information_state_string()
        .endswith(f"[Private: AsKd][Public: {public}][Sequences: {sequences}]")
    )


def test_the_random_bot_is_seeded_and_plays_like_our_random_player():
    bot = "py:holdem_agent.adapters.openspiel.RandomBot"
    assert match(bot, "always-call", hands=50, raw=True) == match(bot, "always-call", hands=50, raw=True)
    player, view = RandomBot(), View.parse("AsKd", "", "r")
    assert np.mean([player.act(view) for _ in range(600)], axis=0) == pytest.approx([1 / 3] * 3, abs=0.07)
