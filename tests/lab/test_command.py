import sys

import pytest


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))


def test_solve_prints_a_readable_strategy(holdem):
    lines = [" ".join(line.split()) for line in holdem("lab", "solve", "kuhn").out.splitlines()]
    assert lines[0].startswith("kuhn: value -0.055555556")
    assert lines.count("betting J Q K") == 2
    assert "b f f:67 c:33 c" in lines


def test_solve_as_json(holdem):
    result = holdem("lab", "solve", "4-bet", "--json").json
    assert result["value"] == pytest.approx(-0.081083043)
    assert result["gap"] < 1e-9
    assert set(result["strategy"][0]["actions"]) == {"check", "bet 1", "bet 2"}


def test_run_lists_the_studies(holdem):
    assert "contest" in holdem("lab", "run").out
    assert holdem("lab", "run", "--json").json["experiments"]["early-dip"]["source"] == "Hoehn"


def test_run_prints_and_plots(holdem, tmp_path):
    out = " ".join(holdem("lab", "run", "high-card").out.split())
    assert "policy, against ace 0.778281 0.7 differs" in out
    assert (tmp_path / "high-card.png").read_bytes().startswith(b"\x89PNG")


def test_a_learner_from_the_working_folder(holdem, tmp_path):
    (tmp_path / "my_kuhn.py").write_text(
        "from holdem_agent.lab import KuhnLearner\n"
        "class Mine(KuhnLearner):\n"
        "    def strategy(self): return 0, 1, 1\n"
        "    def observe(self, hand): pass\n"
    )
    options = "--learner", "py:my_kuhn.Mine", "--trials", 50, "--jobs", 1, "--out", "dip.svg", "--json"
    result = holdem("lab", "run", "early-dip", *options).json
    assert result["trials"] == 50
    assert result["plots"][0]["series"]["your Mine"]["mean"][0] == pytest.approx(11 / 120)
    assert "<svg" in (tmp_path / "dip.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "ledcu"], "did you mean 'leduc'"),
        (["run", "contests"], "did you mean 'contest'"),
        (["run", "contest", "--out", "plot.pdf"], ".png or .svg"),
        (["run", "contest", "--out", "missing/plot.png"], "cannot write"),
        (["run", "contest", "--learner", "mine.py"], "py:module.Class"),
        (["run", "contest", "--learner", "py:nowhere.Mine"], "cannot import 'nowhere'"),
    ],
)
def test_wrong_calls(holdem, arguments, message):
    outcome = holdem("lab", *arguments)
    assert outcome.code == 2
    assert message in outcome.err
