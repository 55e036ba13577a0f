"""Puts the interpreter back as it was before a job."""

import _signal
import decimal
import importlib
import io
import linecache
import logging
import operator
import os
import random
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.machinery import PathFinder
from itertools import compress
from types import ModuleType
from typing import Any

from .project import is_project_module

SYS_VALUES = ("argv", "stdin", "stdout", "stderr", "excepthook", "dont_write_bytecode")
SYS_LISTS = ("path", "path_hooks")
SIGNALS = list(map(int, signal.valid_signals()))

# The loaded modules that are known not to be the project's.
libraries: dict[str, object] = {}


def new_stream(descriptor: int) -> io.TextIOWrapper:
    # Unbuffered, so that a job which is killed has shown all that it printed.
    raw = io.FileIO(descriptor, "w", closefd=False)
    return io.TextIOWrapper(raw, encoding="utf-8", errors="backslashreplace", write_through=True)


def hide_shadowed(folder: str) -> dict[str, ModuleType]:
    """In a new interpreter, the job's own statistics.py would come before one that is loaded here."""
    names = {entry.removesuffix(".py") for entry in os.listdir(folder)} & sys.modules.keys()
    names -= {"__main__", "pyspark", *sys.builtin_module_names}
    origins = {name: spec.origin for name in names if (spec := PathFinder.find_spec(name, [folder])) and spec.origin}
    own = {name for name, origin in origins.items() if origin != getattr(sys.modules[name], "__file__", None)}
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] in own} if own else {}


def forget_project_modules(kept: dict[str, ModuleType]) -> None:
    loaded = sys.modules.copy()
    for name in compress(loaded, map(operator.is_not, loaded.values(), map(libraries.get, loaded))):
        if not is_project_module(loaded[name]):
            libraries[name] = loaded[name]
            continue
        if kept.get(name) is loaded[name]:
            continue
        del sys.modules[name]
        # The project may add to a namespace package of a library's.
        parent, _, last = name.rpartition(".")
        if (package := libraries.get(parent) or kept.get(parent)) and vars(package).get(last) is loaded[name]:
            delattr(package, last)


def restore_environment(before: dict[str, str]) -> None:
    now = os.environ.copy()
    for name in now.keys() - before.keys():
        del os.environ[name]
    os.environ.update(before.items() - now.items())


@contextmanager
def logging_restored() -> Iterator[None]:
    def loggers() -> list[logging.Logger]:
        named = logging.root.manager.loggerDict.values()
        return [logging.root, *(logger for logger in list(named) if isinstance(logger, logging.Logger))]

    before = {logger: (logger.level, logger.handlers[:], logger.filters[:], logger.propagate) for logger in loggers()}
    disabled = {logger for logger in before if logger.disabled}
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)
        for logger in loggers():
            level, handlers, filters, logger.propagate = before.get(logger, (logging.NOTSET, [], [], True))
            for handler in set(logger.handlers) - set(handlers):
                with suppress(Exception):
                    handler.close()
            logger.handlers, logger.filters, logger.disabled = handlers, filters, logger in disabled
            logger.level = level
        logging.root.setLevel(logging.root.level)


def prefer_folders(folders: list[str]) -> None:
    sys.path[:0] = [folder for folder in folders if folder not in sys.path]
    importlib.invalidate_caches()


def stop_patches(kept: list[Any]) -> None:
    """Undoes what `mock.patch(…).start()` has done since."""
    for patch in reversed(active_patches()):
        if patch not in kept:
            with suppress(Exception):
                patch.stop()


def active_patches() -> list[Any]:
    mocks = [sys.modules[name] for name in ("unittest.mock", "mock.mock") if name in sys.modules]
    return [patch for mock in mocks for patch in mock._patch._active_patches]


@contextmanager
def isolated(search_path: list[str], *, keeps_modules: bool = False) -> Iterator[None]:
    """`keeps_modules` spares those of the project's that are loaded already."""
    kept, patches = sys.modules.copy() if keeps_modules else {}, active_patches()
    values = {name: getattr(sys, name) for name in SYS_VALUES + SYS_LISTS}
    lists = {name: getattr(sys, name)[:] for name in SYS_LISTS}
    # The signal module's own functions spend most of their time making enums.
    handlers = {number: _signal.getsignal(number) for number in SIGNALS}
    environment, folder, depth = os.environ.copy(), os.getcwd(), sys.getrecursionlimit()
    sys.stdout, sys.stderr = new_stream(1), new_stream(2)
    # A file rewritten within a second would be run from its stale bytecode.
    sys.dont_write_bytecode = True
    sys.path[:0] = search_path
    importlib.invalidate_caches()
    hidden = hide_shadowed(search_path[0])
    try:
        with warnings.catch_warnings(), decimal.localcontext(), logging_restored():
            yield
    finally:
        for stream in (sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__):
            with suppress(Exception):
                stream.flush()  # type: ignore[union-attr]
        stop_patches(patches)
        forget_project_modules(kept)
        sys.modules.update(hidden)
        for name, value in values.items():
            setattr(sys, name, value)
        for name, items in lists.items():
            getattr(sys, name)[:] = items
        for number, handler in handlers.items():
            if handler is not None and _signal.getsignal(number) != handler:
                _signal.signal(number, handler)
        restore_environment(environment)
        os.chdir(folder)
        sys.setrecursionlimit(depth)
        linecache.clearcache()
        random.seed()
        if "numpy.random" in sys.modules:
            sys.modules["numpy.random"].seed()
