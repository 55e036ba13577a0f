"""What a job has from being a process of its own."""

import atexit
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from .libraries import is_pool_thread
from .project import is_project_file


@contextmanager
def until_exit() -> Iterator[None]:
    """To exit with 0 is no failure."""
    try:
        yield
    except SystemExit as ending:
        if ending.code not in (None, 0):
            raise


@contextmanager
def as_a_program() -> Iterator[None]:
    """Ends as a process would: it waits for the job's threads, and calls its exit handlers."""
    handlers: list[Callable[[], object]] = []
    register, earlier = atexit.register, set(threading.enumerate())

    def keep(handler: Callable[..., object], *args: Any, **kwargs: Any) -> Any:
        if not is_project_file(sys._getframe(1).f_code.co_filename):
            return register(handler, *args, **kwargs)
        handlers.append(partial(handler, *args, **kwargs))
        return handler

    atexit.register = keep  # type: ignore[assignment]
    try:
        yield
    finally:
        atexit.register = register
        for thread in threading.enumerate():
            if not (thread.daemon or thread in earlier or is_pool_thread(thread)):
                thread.join()
        for handler in reversed(handlers):
            handler()
