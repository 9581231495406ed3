import json
import re
import subprocess
import sys

import pytest
from sockets import in_background, lines, scripted_client

GAME = "holdem.limit.2p.reverse_blinds.game"


def deal_one_fold(folder, *arguments):
    command = [sys.executable, "-m", "holdem_agent.tools", "dealer", *arguments]
    with subprocess.Popen(command, cwd=folder, stdout=-1, stderr=-1, text=True) as dealer:
        first, second = map(int, dealer.stdout.readline().split())
        with in_background(scripted_client, first, lines("VERSION:2.0.0")):
            scripted_client(second, lines("VERSION:2.0.0", "MATCHSTATE:1:0::|9hQd:f"))
        out, err = dealer.communicate(timeout=60)
    assert dealer.returncode == 0, err
    return out, re.sub(r" at \d+\.\d{6}", "", err).splitlines()


def test_the_stock_form_traces_and_writes_the_stock_files(tmp_path):
    out, trace = deal_one_fold(tmp_path, "m", GAME, "1", "0", "a", "b", "-fT", "--t_hand", "50000")
    header = [f"# name/game/hands/seed m {GAME} 1 0", "#--t_response 600000", "#--t_hand 50000"]
    assert (out, trace[:3]) == ("SCORE:5|-5:a|b\n", header)
    assert trace[4:] == [
        "STARTED",
        "TO 1 MATCHSTATE:0:0::5d5c|",
        "TO 2 MATCHSTATE:1:0::|9hQd",
        "FROM 2 MATCHSTATE:1:0::|9hQd:f",
        "TO 1 MATCHSTATE:0:0:f:5d5c|",
        "TO 2 MATCHSTATE:1:0:f:|9hQd",
        "FINISHED",
        "SCORE:5|-5:a|b",
    ]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["m.log", "m.tlog"]


def test_our_form_is_quiet_and_writes_only_the_log_asked_for(tmp_path):
    out, trace = deal_one_fold(tmp_path, "a:1", "b", "--hands", "1", "--log", "x.txt", "--json")
    assert json.loads(out)["chips"] == {"a_1": 5, "b": -5}
    assert [line for line in trace if not line.startswith("Dealing")] == []
    assert [path.name for path in tmp_path.iterdir()] == ["x.txt"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("a b c", "not 3 arguments"),
        (f"m {GAME} many 0 a b", "HANDS must be a whole number"),
        (f"m {GAME} 0 0 a b", "hands must be from 1"),
        (f"m {GAME} 5 0 a b --seed 1", "SEED is given twice"),
        ("m missing.game 5 0 a b", "cannot read the game definition missing.game"),
        ("m three.game 5 0 a b c", "three.game defines 3-player"),
        ("a b --seed 4294967296", "seed must be from 0"),
        ("a b -p 1,2,3", "two numbers"),
        ("a b -p 70000", "not 70000"),
        ("a b --log no/such.log", "cannot write"),
    ],
)
def test_a_wrong_call_gets_one_message(holdem, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "three.game").write_text("numPlayers = 3")
    outcome = holdem("dealer", *arguments.split())
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err
