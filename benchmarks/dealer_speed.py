"""How long `holdem dealer` takes over 3,000 hands between two always-call `holdem connect` processes.

python benchmarks/dealer_speed.py [STOCK_DEALER GAMEFILE]

Given the stock dealer's program, it times that too, with the same clients. The target is 5 s.
"""

import os
import subprocess
import sys
import time

HOLDEM = [sys.executable, "-m", "holdem_agent.tools"]
GAME = "holdem.limit.2p.reverse_blinds.game"


def time_match(name: str, dealer_command: list[str], game: str) -> None:
    started = time.perf_counter()
    command = [*dealer_command, "speed", game, "3000", "0", "a", "b", "-q", "-l"]
    dealer = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    assert dealer.stdout
    connect = [*HOLDEM, "connect", "--agent", "always-call", "127.0.0.1"]
    clients = [
        subprocess.Popen([*connect, port], stdout=subprocess.DEVNULL)
        for port in dealer.stdout.readline().split()
    ]
    cpu = [sum(os.wait4(process.pid, 0)[2][:2]) for process in (dealer, *clients)]
    print(
        f"{name}: {dealer.stdout.read().strip()} in {time.perf_counter() - started:.1f} s; CPU seconds: "
        f"dealer {cpu[0]:.1f}, clients {cpu[1]:.1f} and {cpu[2]:.1f}; load {os.getloadavg()[0]:.1f}"
    )


if __name__ == "__main__":
    time_match("holdem dealer", [*HOLDEM, "dealer"], GAME)
    if len(sys.argv) == 3:
        time_match("stock dealer", sys.argv[1:2], sys.argv[2])
