"""Start `holdem dealer`, and seat two players at it over TCP with `connect`."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from holdem_agent import connect

if __name__ == "__main__":
    command = [sys.executable, "-m", "holdem_agent.tools", "dealer", "raiser", "caller", "--hands", "100"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as dealer, ThreadPoolExecutor() as pool:
        first_port, second_port = map(int, dealer.stdout.readline().split())
        pool.submit(connect, "127.0.0.1", second_port, "always-call")
        result = connect("127.0.0.1", first_port, "always-raise")
        print(f"always-raise booked {result.chips:+} chips in {result.hands} hands")
        print("the dealer says", dealer.stdout.read().strip())
