"""An ACPC program that needs nothing but Python: it raises with a pair or an ace, and otherwise calls.

    holdem match regular "exec:python examples/acpc_bot.py"

Run with no arguments, it starts such a match itself.
"""

import shlex
import socket
import sys


def is_my_turn(position: int, betting: str) -> bool:
    streets = betting.split("/")
    showdown = len(streets) == 4 and len(streets[-1]) > 1 and betting.endswith("c")
    first_to_act = 1 if len(streets) == 1 else 0
    return not (betting.endswith("f") or showdown) and (first_to_act + len(streets[-1])) % 2 == position


def choose(hole: str, betting: str) -> str:
    strong = hole[0] == hole[2] or "A" in hole
    return "r" if strong and betting.split("/")[-1].count("r") < 2 else "c"


def play(host: str, port: str) -> None:
    with socket.create_connection((host, int(port))) as dealer:
        dealer.sendall(b"VERSION:2.0.0\r\n")
        for state in map(str.strip, dealer.makefile()):
            if state.startswith("MATCHSTATE:"):
                _, position, _, betting, cards = state.split(":")
                if is_my_turn(int(position), betting):
                    hole = cards.split("/")[0].split("|")[int(position)]
                    dealer.sendall(f"{state}:{choose(hole, betting)}\r\n".encode())


if __name__ == "__main__":
    if len(sys.argv) == 3 and sys.argv[2].isdigit():
        play(sys.argv[1], sys.argv[2])
    else:
        from holdem_agent import match

        result = match("exec:" + shlex.join([sys.executable, __file__]), "always-call", hands=200)
        print(f"{result.mb_per_hand:+.0f} ± {result.stderr:.0f} mb/hand against always-call")
