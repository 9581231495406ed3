import numpy as np
import pytest

from holdem_agent import InputError, match
from holdem_agent.tools.dpg import dpg, dpg_from_logs


def test_a_player_against_itself_is_exactly_zero(holdem):
    call = ["dpg", "pokeminn", "--twin", "pokeminn", "--against", "random", "--hands", 40, "--matches", 3]
    found = holdem(*call, "--json").json
    assert (found["mb_per_hand"], found["stderr"], found["paid_from"]) == (0, 0, None)
    assert found["curves"].pop("hand") == list(range(1, 41))
    assert not np.any(list(found["curves"].values()))


def test_learning_pays_against_always_call(holdem, tmp_path):
    outputs = ["--out", tmp_path / "d.png", "--out", tmp_path / "d.csv"]
    call = ["dpg", "pokeminn", "--against", "always-call", "--hands", 500, "--matches", 4, "--raw"]
    assert "and clearly from" in holdem(*call, *outputs).out
    assert (tmp_path / "d.png").read_bytes().startswith(b"\x89PNG")
    assert len((tmp_path / "d.csv").read_text().splitlines()) == 501


def test_a_player_that_does_not_learn_needs_a_twin():
    with pytest.raises(InputError, match="name a twin"):
        dpg("random", "always-call")


@pytest.fixture
def logs(tmp_path):
    def play(player, **options):
        match(
            player, "random", **{"hands": 60, "matches": 4, "raw": True, "log": tmp_path / player, **options}
        )
        return tmp_path / player

    return play


def test_logs_give_the_graph_of_the_same_matches_played(logs):
    played = dpg("always-raise", "random", "always-call", hands=60, matches=4, raw=True)
    logged = dpg_from_logs("always-raise", logs("always-raise"), "always-call", logs("always-call"))
    assert (logged.mb_per_hand, logged.stderr) == pytest.approx((played.mb_per_hand, played.stderr))
    assert np.array(logged.trend) == pytest.approx(np.array(played.trend))
    assert not logged.warnings


def test_hands_that_only_one_side_played_are_left_out_and_counted(holdem, logs):
    own, other = logs("always-raise"), logs("always-call", hands=50, matches=2)
    outcome = holdem(
        "dpg", "always-raise", "--twin", "always-call", "--logs", own, "--twin-logs", other, "--json"
    )
    assert outcome.json["hands"] == 100
    assert "left out 140 hands of always-raise" in outcome.err


def test_logs_of_other_deals_or_players_are_refused(logs):
    own, other = logs("always-raise"), logs("always-call", seed=1)
    with pytest.raises(InputError, match="same cards"):
        dpg_from_logs("always-raise", own, "always-call", other)
    with pytest.raises(InputError, match="did you mean 'always-call'"):
        dpg_from_logs("always-raise", own, "always-cal", other)
