from decimal import Decimal

import pytest
from histories import PHH, essence, read

SHOWDOWN = PHH.replace("'p2 f'", "'p2 cc', 'd db 2c', 'p1 cc', 'p2 cc', 'd db 3h', 'p1 cc', 'p2 cc', SHOWS")


def test_heads_up_blinds_apply_reversed(tmp_path):
    (logged,), _ = read(tmp_path, PHH)
    assert (logged.names, logged.nets, logged.hand.betting) == (("Ann", "Bo"), (20, -20), "rc/rf")
    assert logged.holes[1] is None


def test_any_toml_spelling_gives_the_same_hand(tmp_path):
    spelt = PHH.replace("', '", "',  # why\n  '").replace("'", '"').replace("1000", "1_000")
    spelt = spelt.replace("p1 cc", "p1  cc # calls").replace('"p2 f"', '"", "# note", "p2 f",\n')
    spelt = f"My hands\n{spelt}_note = '''\n[x]\nvariant = 2\n'''\nEnd of file\n"
    assert essence(read(tmp_path, spelt)[0]) == essence(read(tmp_path, PHH)[0])


def test_tables_keep_file_order_and_joined_files_split(tmp_path):
    hands, _ = read(tmp_path, f"[2]\n{PHH}\n[10]\n{PHH}{PHH}")
    assert [logged.number for logged in hands] == [2, 10, None]


@pytest.mark.parametrize(
    ("shows", "fields", "nets"),
    [
        ("'p1 sm -', 'p2 sm AhAd'", "", (-30, 30)),
        ("'p1 sm -', 'p2 sm'", "", (30, -30)),
        ("'p1 sm'", "", (-30, 30)),
        ("'p1 sm -', 'p2 sm 5h5s'", "", (0, 0)),
        ("''", "finishing_stacks = [970, 1030]", (-30, 30)),
        ("'p2 sm'", "winnings = [58.5, 0]", (Decimal("28.5"), -30)),
    ],
)
def test_showdowns(tmp_path, shows, fields, nets):
    assert read(tmp_path, SHOWDOWN.replace("SHOWS", shows) + fields)[0][0].nets == nets


def test_decimals_currency_and_unknown_stacks(tmp_path):
    text = PHH.replace("1000", "inf").replace("[5,", "[0.05,").replace("10", "0.1").replace("20", "0.2")
    (logged,), _ = read(tmp_path, text + "currency = 'EUR'")
    assert (logged.nets[0], logged.unit, logged.hand.betting) == (Decimal("0.2"), "EUR", "rc/rf")


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        (PHH.replace("'FT'", "'NT'"), "no-limit"),
        (PHH.replace(", 'p2 f'", ""), "cut off"),
        (PHH[: PHH.index("p1 cc")], "cut off"),
        (PHH[:40], "cut off"),
        (PHH.replace("cbr 20", "cbr 25"), "illegal betting"),
        (PHH.replace("p2 cbr", "p1 cbr"), "illegal betting"),
        (PHH.replace("8dAs8s", "8dAs5c"), "impossible cards"),
        (PHH.replace("8dAs8s", "8dAs"), "impossible cards"),
        (PHH + "_results = [-20, 20]", "payoffs contradict the play"),
        (PHH + "finishing_stacks = [1005, 980]", "payoffs contradict the play"),
        (SHOWDOWN.replace("SHOWS", "''"), "showdown with unknown cards"),
        (PHH.replace("small_bet = 10", "small_bet = ten"), "unreadable"),
        (PHH.replace("small_bet = 10", "small_bet = 1e999"), "unreadable"),
        (PHH + "_deep = " + "[" * 5000 + "]" * 5000, "unreadable"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_bad_hand_costs_only_itself(tmp_path, bad, reason):
    hands, reading = read(tmp_path, f"[1]\n{bad}\n[2]\n{PHH}")
    assert ([logged.number for logged in hands], reading.skipped) == ([2], {reason: 1})
