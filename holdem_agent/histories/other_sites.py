"""Formats that have no reader. Their hands are counted, so that the user learns why they are left out."""

import re
from collections.abc import Iterator

from .record import Entry, Skipped
from .text import Lines

_HEADERS = {
    "Full Tilt": r"(?:Full Tilt Poker|FullTiltPoker) Game #\d",
    "Poker Academy": r"Poker Academy.{0,20}#\d",
    "PartyPoker or 888poker": r"\*{5} .{0,20}Hand History [Ff]or Game",
    "Winamax": r"Winamax Poker - ",
    "iPoker": r"<game gamecode=",
    "Absolute Poker": r"Stage #\w+: ",
    "Ongame": r"\*{5} History for hand ",
    "Bovada": r"(?:Bovada|Bodog|Ignition)[\w.]{0,5} Hand #\w+:? (?:TBL|Zone|HOLDEM|OMAHA)",
    "Everleaf": r"Everleaf Gaming Game #\d",
    "Winning Poker Network": r"Game started at: |(?:Game )?Hand #\d+ - (?:Holdem|Omaha|Tournament)",
}
SIGNATURE = re.compile("|".join(f"({header})" for header in _HEADERS.values()))


def read(source: str, lines: Lines) -> Iterator[Entry]:
    for number, line in lines:
        if header := SIGNATURE.match(line):
            site = list(_HEADERS)[(header.lastindex or 1) - 1]
            detail = "only ACPC, PHH and PokerStars formats are read"
            yield Skipped(source, number, f"another site's format ({site})", detail)
