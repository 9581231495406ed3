"""Bridges to OpenSpiel, RLCard and Gymnasium. Each module needs the extra of its own name."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def _needs_extra(extra: str) -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        advice = f"{error}: install it with pip install 'holdem-agent[{extra}]'"
        raise ModuleNotFoundError(advice, name=error.name) from error
