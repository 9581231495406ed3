import pytest
from notetaker import Notetaker

from holdem_agent import InputError, make_player
from holdem_agent.players.base import Learner
from holdem_agent.players.registry import BUILT_IN, built_in
from holdem_agent.players.saved import player_with_model


@pytest.mark.parametrize("name", [name for name in BUILT_IN if issubclass(built_in(name), Learner)])
def test_a_model_file_picks_its_own_learner(tmp_path, name):
    learner = make_player(name)
    learner.hands_seen = 7
    learner.save(tmp_path / "model")
    found = player_with_model(None, tmp_path / "model", must_exist=True)
    assert (found.FORMAT, found.hands_seen) == (learner.FORMAT, 7)


def test_a_model_file_never_picks_a_users_class(tmp_path):
    Notetaker().save(tmp_path / "model")
    with pytest.raises(InputError, match="holds 'notes', which is the model of no built-in learner"):
        player_with_model(None, tmp_path / "model", must_exist=True)


def test_a_missing_model_is_a_cold_start_unless_it_must_exist(tmp_path):
    assert player_with_model(Notetaker, tmp_path / "model", must_exist=False).hands_seen == 0
    with pytest.raises(InputError, match="No such file"):
        player_with_model(Notetaker, tmp_path / "model", must_exist=True)


def test_a_fixed_player_takes_no_model(tmp_path):
    with pytest.raises(InputError, match="always-call does not learn"):
        player_with_model("always-call", tmp_path / "model", must_exist=False)
