"""Options that several commands share."""

from typing import Annotated

import typer

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of text.")]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same result.")]
Jobs = Annotated[int | None, typer.Option(min=1, help="Cores to use.  [default: all]")]
Agent = Annotated[str, typer.Option(help="The player, as NAME or NAME:key=value,... (see `holdem players`).")]

DEFAULT_AGENT = "adaptive"
