"""A Dask scheduler as joblib's back end."""

import logging
import site
import sys
import sysconfig
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from .errors import HoldemError, InputError

CONNECT_SECONDS = 5
WORKER_SECONDS = 15


@contextmanager
def connect(address: str) -> Iterator[tuple[Any, int]]:
    """The back end, and how many jobs its workers can run at once. Raises `InputError` if there are none."""
    try:
        import distributed
    except ImportError as error:
        raise InputError("a scheduler needs Dask: pip install 'holdem-agent[cluster]'") from error
    import cloudpickle

    if not address.strip():
        raise InputError("the scheduler's address is empty; write it as tcp://HOST:PORT")
    with ExitStack() as stack:
        log = logging.getLogger("distributed")
        stack.callback(log.setLevel, log.level)
        log.setLevel(logging.CRITICAL)
        connect_to: Any = distributed.Client
        try:
            client = connect_to(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"no Dask scheduler answers at {address!r}: {error}") from error
        stack.callback(client.close)
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError as error:
            raise InputError(f"the Dask scheduler at {address!r} has no workers") from error
        for module in _users_modules():
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        yield _backend(client), sum(client.nthreads().values())


def _backend(client: Any) -> Any:
    from joblib._dask import DaskDistributedBackend

    class Backend(DaskDistributedBackend):  # type: ignore[misc]
        """joblib's own waits for ever for a job that Dask gives up, as it does one that kills its workers."""

        def submit(self, func: Any, callback: Callable[[Any], None]) -> Any:
            def report_loss(future: Future[Any]) -> None:
                if (error := future.exception()) is not None:
                    callback(HoldemError(f"the cluster gave up a match: {type(error).__name__}: {error}"))

            future = super().submit(func, callback)
            future.add_done_callback(report_loss)
            return future

    return Backend(client=client, nesting_level=0)


def _users_modules() -> list[ModuleType]:
    """Code that is not installed, and so is sent along with each job."""
    folders = [*map(sysconfig.get_path, ("stdlib", "platstdlib")), site.getusersitepackages()]
    return [
        module
        for name, module in list(sys.modules.items())
        if (file := getattr(module, "__dict__", {}).get("__file__"))
        and module.__name__ == name
        and name.partition(".")[0] not in (__package__, "__main__")
        and not {"site-packages", "dist-packages"} & set(Path(file).parts)
        and not any(map(Path(file).is_relative_to, folders))
    ]
