"""Both ends of an ACPC connection on loopback, written without the code under test."""

import gzip
import socket
import threading
from contextlib import contextmanager, suppress


def recorded_wire(shared_data):
    """{(direction, seat): lines} of the public match."""
    wire = {(direction, seat): [] for direction in ("TO", "FROM") for seat in (1, 2)}
    with gzip.open(shared_data / "acpc" / "hu-limit-1000.wire.log.gz", "rt") as file:
        for words in map(str.split, file):
            if words[0] in ("TO", "FROM"):
                wire[words[0], int(words[1])].append(words[4])
    return wire


@contextmanager
def in_background(work, *arguments):
    """Run `work` beside the block. Yields a list that gets its result."""
    results = []
    thread = threading.Thread(target=lambda: results.append(work(*arguments)), daemon=True)
    thread.start()
    yield results
    thread.join(60)
    assert results, "the other end failed or hangs"


def read_to_end(connection):
    received = b""
    with suppress(ConnectionError):
        while chunk := connection.recv(1 << 16):
            received += chunk
    return received


@contextmanager
def scripted_dealer(chunks):
    """Send these bytes to the first client and hang up. Yields the port, and a list for what it sent."""

    def deal(listener):
        with listener.accept()[0] as connection, in_background(read_to_end, connection) as received:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            with suppress(OSError):
                for chunk in chunks:
                    connection.sendall(chunk)
                connection.shutdown(socket.SHUT_WR)
        return received[0]

    with socket.create_server(("127.0.0.1", 0)) as listener, in_background(deal, listener) as received:
        yield listener.getsockname()[1], received


def lines(*texts):
    return "".join(f"{text}\r\n" for text in texts).encode()


def scripted_client(port, script, hang_up=False):
    """Send these bytes, and return all that the dealer sends."""
    with socket.create_connection(("127.0.0.1", port), 60) as connection:

        def send():
            with suppress(OSError):
                connection.sendall(script)
                if hang_up:
                    connection.shutdown(socket.SHUT_WR)

        with in_background(send):
            return read_to_end(connection)
