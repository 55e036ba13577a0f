"""Notices what a job has left in the interpreter that cannot be put back, so that the interpreter is retired."""

import operator
import sys
import threading
from collections.abc import Sequence
from itertools import compress
from types import FunctionType, ModuleType
from typing import Any

from .project import is_project_file

ZONE_NAMES = ("timezone", "altzone", "daylight", "tzname")
MISSING = object()


def is_pool_thread(thread: threading.Thread) -> bool:
    """An idle pool's threads never end, and gRPC's end by themselves."""
    module = getattr(getattr(thread, "_target", None), "__module__", None) or ""
    # Python lists a thread that native code started, such as gRPC's, for ever.
    is_native = isinstance(thread, threading._DummyThread)
    return is_native or module.startswith(("concurrent.futures", "multiprocessing.pool", "grpc"))


class Libraries:
    """Notices a job's changes to the modules that stay loaded, and to PySpark's classes."""

    def __init__(self) -> None:
        self._modules: dict[str, Any] = {}
        self._seen: set[int] = set()
        # Each module or class, what it held, and a live view of what it holds.
        self._owners: list[Any] = []
        self._before: list[dict[str, Any]] = []
        self._now: list[Any] = []
        self._threads = set(threading.enumerate())
        self._options = self._pandas_options()
        self.find_change()

    @staticmethod
    def _pandas_options() -> str:
        return repr(getattr(sys.modules.get("pandas._config.config"), "_global_config", None))

    def find_change(self) -> str | None:
        """What a job has changed since the last call, if anything."""
        if any(not is_pool_thread(thread) for thread in set(threading.enumerate()) - self._threads):
            return "a thread"
        if self._pandas_options() != self._options:
            return "pandas options"
        for at in self._suspects():
            if (name := changed_name(self._before[at], self._now[at])) is not None:
                return f"{self._owners[at].__name__}.{name}"
        known, self._modules = self._modules, sys.modules.copy()
        is_new = map(operator.is_not, self._modules.values(), map(known.get, self._modules))
        for name, module in compress(self._modules.items(), is_new):
            if isinstance(module, ModuleType) and id(module) not in self._seen and self._adopt(name, module):
                return name
        return None

    def _suspects(self) -> Sequence[int]:
        """There are a thousand to compare after each job, so the loop is not Python's."""
        everything = range(len(self._owners))
        try:
            return list(compress(everything, map(operator.ne, self._before, self._now)))
        except Exception:  # noqa: BLE001
            return everything

    def _adopt(self, name: str, module: ModuleType) -> bool:
        """Starts to watch a module. Says whether the job that imported it has already put its own code there."""
        if name.startswith(("grpc._", "py4j")) or name.endswith("_pb2"):
            # These change in ordinary use: gRPC's connections, what pyspark.ml patches, and protobuf's lazy names.
            return False
        owners: list[Any] = [module]
        if name.startswith("pyspark"):
            owners += [item for item in vars(module).values() if isinstance(item, type) and item.__module__ == name]
        self._seen.add(id(module))
        self._owners += owners
        self._before += [dict(vars(owner)) for owner in owners]
        self._now += map(vars, owners)
        functions = [item for owner in owners for item in vars(owner).values() if type(item) is FunctionType]
        return any(is_project_file(function.__code__.co_filename) for function in functions)


def changed_name(before: dict[str, Any], now: Any) -> str | None:
    for name in before.keys() | now.keys():
        old, new = before.get(name, MISSING), now.get(name, MISSING)
        if old is new or (old is MISSING and isinstance(new, ModuleType)):
            continue
        # Libraries fill private caches, and some constants, at first use.
        is_own = type(new) is FunctionType and is_project_file(new.__code__.co_filename)
        if is_own or type(old) is FunctionType or not (name.startswith("_") or old is None or name in ZONE_NAMES):
            return str(name)
    before.clear()
    before.update(now)
    return None
