"""holdem match"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .. import options
from ..terminal import plain, print_json, progress_bar, run_and_show, with_error

if TYPE_CHECKING:
    from holdem_agent.matches import MatchResult


def command(
    first: Annotated[str, typer.Argument(metavar="A", help=options.PLAYER_HELP)],
    second: Annotated[str, typer.Argument(metavar="B", help="The opponent.")],
    hands: options.Hands = 3000,
    matches: options.Matches = 2,
    seed: options.Seed = 0,
    raw: options.Raw = False,
    log: Annotated[Path | None, typer.Option(help="Write every hand here, as the ACPC dealer does.")] = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    json: options.Json = False,
) -> None:
    """Play A against B, and show what A won.

    Matches come in duplicate pairs: the same cards again with the seats swapped and memories wiped.
    Ctrl-C shows the result so far.

    Example: holdem match brplayer regular --hands 3000 --matches 4 --log match.log
    """
    from holdem_agent.matches import match

    def play() -> MatchResult:
        with progress_bar(f"{plain(first)} against {plain(second)}") as progress:
            return match(
                first,
                second,
                hands=hands,
                matches=matches,
                seed=seed,
                raw=raw,
                jobs=jobs,
                scheduler=scheduler,
                log=log,
                progress=progress,
            )

    run_and_show(play, _print_json if json else lambda result, complete: _print_text(result, complete, raw))


def _print_json(result: MatchResult, complete: bool) -> None:
    fields = {name: value for name, value in vars(result).items() if name != "mb_by_hand"}
    print_json({**fields, "complete": complete})


def _print_text(result: MatchResult, complete: bool, raw: bool) -> None:
    first, second = map(plain, result.players)
    print(f"{first} against {second}: {with_error(result.mb_per_hand, result.stderr)} mb/hand")
    luck = "" if raw else f" Corrected for luck; the chips alone say {result.raw_mb_per_hand:+,.0f}."
    print(f"The ± is one standard error.{luck}")
    matches = f"{result.matches:,} match{'es' * (result.matches != 1)}{'' if complete else ', stopped early'}"
    print(f"{result.hands:,} hands in {matches}; {result.seconds:.1f} s.")
