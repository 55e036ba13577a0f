"""Keeps a scenario's foreachBatch functions, each on a thread that waits for Spark to hand it a batch."""

from __future__ import annotations

import pickle
import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from .tracebacks import describe

if TYPE_CHECKING:
    from .task import Task

# Takes the id by which the session holds a batch, and its number.
TakeBatch = Callable[[str, int], object]


class Batches:
    """The functions of one scenario. Only a running task can talk to sparkin, so a batch waits for one."""

    def __init__(self) -> None:
        self.errors: list[BaseException] = []
        self.views: set[str] = set()
        self._changed = threading.Condition()
        self._task: Task | None = None
        self._under_way = 0
        self._has_ended = False
        self._listeners: list[Any] = []

    def listen(self, function: TakeBatch) -> tuple[Any, bytes]:
        """Gives the address at which Spark may hand the function its batches, and the key to it."""
        from multiprocessing.connection import Listener

        key = secrets.token_bytes(32)
        listener = Listener(("127.0.0.1", 0), authkey=key)
        self._listeners.append(listener)
        threading.Thread(target=self._serve, args=(listener, function), daemon=True).start()
        return listener.address, key

    def _serve(self, listener: Any, function: TakeBatch) -> None:
        from multiprocessing import AuthenticationError

        while not self._has_ended:
            with suppress(OSError, EOFError, AuthenticationError, pickle.UnpicklingError), listener.accept() as line:
                line.send(self._call(function, *line.recv()))

    def _call(self, function: TakeBatch, relation: str, number: int) -> str | None:
        with self._changed:
            self._changed.wait_for(lambda: self._task or self._has_ended)
            if (task := self._task) is None:
                return "The scenario has ended."
            self._under_way += 1
        try:
            function(relation, number)
            return None
        except BaseException as error:  # noqa: BLE001
            self.errors.append(error)
            ending = describe(error, started=True)
            if ending["kind"] != "job":
                task.faults.first = task.faults.first or ending
            return f"{ending['message']}\n{ending['traceback']}"
        finally:
            with self._changed:
                self._under_way -= 1
                self._changed.notify_all()

    def open(self, task: Task) -> None:
        with self._changed:
            self._task = task
            self._changed.notify_all()

    def close(self) -> None:
        with self._changed:
            self._task = None
            self._changed.wait_for(lambda: self._under_way == 0)

    def end(self) -> None:
        import socket

        with self._changed:
            self._has_ended = True
            self._changed.notify_all()
        for listener in self._listeners:
            # To close it would not wake the thread that waits on it.
            with suppress(OSError):
                socket.create_connection(listener.address).close()
            listener.close()


running: list[Task] = []


def batches_of(task: Task) -> Batches | None:
    return task.stay.state.get("batches")


@contextmanager
def served(task: Task) -> Iterator[None]:
    """Lets the scenario's functions take batches for the length of a task."""
    running.append(task)
    if batches := batches_of(task):
        batches.open(task)
    try:
        yield
    finally:
        if batches := batches_of(task):
            batches.close()
        running.clear()
