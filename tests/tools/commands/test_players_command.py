from holdem_agent.players.registry import BUILT_IN
from holdem_agent.players.spec import parse_player


def test_json_has_every_player_with_defaults_that_can_be_passed_back(holdem):
    players = holdem("players", "--json").json["players"]
    assert list(players) == list(BUILT_IN)
    assert players["switcher"] == {"styles": "rock+maniac", "every": 500, "timing": "fixed"}
    assert players["pokeminn"]["learn"] is True
    for name, defaults in players.items():
        assert parse_player(name).with_parameters(defaults).parameters == defaults


def test_the_list_describes_every_player(holdem):
    out = holdem("players").out
    assert all(f"\n{name} " in out for name in BUILT_IN)
    assert "no docstring" not in out


def test_one_player_shows_the_values_in_force(holdem):
    lines = [line.split() for line in holdem("players", "rock:bluff=0.5").out.splitlines()]
    assert ["bluff", "0.5"] in lines
    assert ["respect", "0.8"] in lines
    assert "no parameters" in holdem("players", "random").out


def test_a_misspelt_name_gets_a_suggestion(holdem):
    outcome = holdem("players", "maniak")
    assert outcome.code == 2
    assert "did you mean 'maniac'" in outcome.err
