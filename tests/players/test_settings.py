import json
import math
import sys

import pytest
from saved_files import FIXTURES

from holdem_agent import InputError, make_player
from holdem_agent.players.settings import save_settings
from holdem_agent.players.spec import parse_player

VERSION_1 = FIXTURES / "settings-1.json"


@pytest.fixture
def settings(tmp_path):
    def write(**changes):
        path = tmp_path / "best.json"
        path.write_text(json.dumps(json.loads(VERSION_1.read_text()) | changes))
        return path

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_version_1_file_is_a_player_however_an_editor_saved_it(tmp_path, encoding):
    path = tmp_path / "best"
    path.write_text(VERSION_1.read_text(), encoding, newline="\r\n")
    spec = parse_player(path)
    assert (str(spec), spec.origin, spec.settings()["every"]) == (str(path), "switcher", 7)


def test_the_command_line_overrides_the_file():
    assert parse_player(f"{VERSION_1}:every=9").settings()["every"] == 9


def test_a_model_moves_with_its_settings_and_infinity_survives(tmp_path):
    (tmp_path / "a").mkdir()
    learner = make_player("brplayer")
    learner.hands_seen = 5
    learner.save(tmp_path / "a" / "m.npz")
    save_settings(tmp_path / "a" / "s.json", "brplayer", {"model": str(tmp_path / "a" / "m.npz")}, {})
    (tmp_path / "a").rename(tmp_path / "b")
    assert make_player(tmp_path / "b" / "s.json").hands_seen == 5
    save_settings(tmp_path / "s.json", "brplayer", {"temperature": math.inf}, {})
    assert "Infinity" not in (tmp_path / "s.json").read_text()
    assert parse_player(tmp_path / "s.json").settings()["temperature"] == math.inf


def test_a_file_imports_a_module_only_if_the_command_line_names_it_too(settings, tmp_path, monkeypatch):
    (tmp_path / "guest_bot.py").write_text("from dial_bots import Dial as Bot\n")
    monkeypatch.syspath_prepend(tmp_path)
    path = settings(player="py:guest_bot.Bot", parameters={"fear": 0.25})
    with pytest.raises(InputError, match=r"write .*best\.json:player=py:guest_bot\.Bot"):
        parse_player(path)
    with pytest.raises(InputError, match=r"not for py:dial_bots\.Dial"):
        parse_player(f"{path}:player=py:dial_bots.Dial")
    assert "guest_bot" not in sys.modules
    assert make_player(f"{path}:player=py:guest_bot.Bot").mix[0] == 0.25


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"player": "exec:true"}, "unknown player"),
        ({"player": "other.json"}, "unknown player"),
        ({"parameters": {"styles": "rock+exec:true"}}, "names code to run"),
        ({"parameters": {"styles": "other.json:player=py:guest_bot.Bot"}}, "names code to run"),
        ({"parameters": {"evry": 3}}, "did you mean 'every'"),
        ({"parameters": {"every": [3]}}, "damaged"),
        ({"parameters": {"every": "often"}}, "whole number"),
        ({"parameters": None}, "damaged"),
        ({"version": 2}, "newer than this release"),
        ({"format": "tournament"}, "holds 'tournament'"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(settings, changes, message):
    with pytest.raises(InputError, match=rf"best\.json.*{message}"):
        parse_player(settings(**changes))


@pytest.mark.parametrize("content", [b"", b"[1]", b"\xff\x00\xfe", b"[" * 99_999, b" " * (2 << 20)], ids=len)
def test_a_foreign_file_is_refused(tmp_path, content):
    (tmp_path / "best.json").write_bytes(content)
    with pytest.raises(InputError, match="no settings file"):
        parse_player(tmp_path / "best.json")
