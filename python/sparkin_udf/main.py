"""Answers one request after another, and puts the interpreter back as it was between sessions."""

import os
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce
from operator import getitem
from typing import Any

from sparkin_job.channel import Channel, Message
from sparkin_job.isolation import isolated
from sparkin_job.libraries import Libraries
from sparkin_job.project import OWN_FOLDER, SPARK_LIBRARIES

from . import limits
from .limits import Refusal

PICKLED = 100


class LateLibraries(Libraries):
    """A worker loads pandas only when a function needs it, so its options are held against their defaults."""

    @staticmethod
    def _pandas_options() -> str:
        config: Any = sys.modules.get("pandas._config.config")
        options = getattr(config, "_registered_options", {})
        values = {key: reduce(getitem, key.split("."), config._global_config) for key in options}
        return repr({key: value for key, value in values.items() if value != options[key].defval})


def exception_text(error: BaseException) -> str:
    name = type(error).__name__
    lines = "".join(traceback.format_exception_only(type(error), error)).strip()
    # What comes before the name is a module's, which may be another on Spark.
    return lines[max(lines.find(name), 0) :]


def raised(error: BaseException) -> Message:
    """Like Spark's simplified traceback, it has PySpark's own frames only if there are no others."""
    report = traceback.TracebackException.from_exception(error)
    frames = [frame for frame in report.stack if not frame.filename.startswith(OWN_FOLDER)]
    report.stack[:] = [frame for frame in frames if not frame.filename.startswith(tuple(SPARK_LIBRARIES))] or frames
    return {"traceback": "".join(report.format(chain=False)), "exception": exception_text(error)}


def result_of(call: Callable[[Any], Any], unit: Any) -> Message:
    try:
        return {"value": call(unit)}
    except Refusal:
        raise
    except (ImportError, MemoryError, RecursionError) as error:
        # Spark's worker may have another path, and other limits.
        raise Refusal(f"fails here with {exception_text(error)}") from None
    except BaseException as error:  # noqa: BLE001
        return raised(error)


def run_task(request: Message, units: list[Any]) -> list[Message]:
    from . import arrow, pickled

    with limits.without_effects():
        try:
            call = (pickled.load if request["evalType"] == PICKLED else arrow.load)(request)
        except Exception as error:  # noqa: BLE001
            raise Refusal(f"cannot be loaded here ({exception_text(error)})") from None
        with limits.without_chance():
            return [result_of(call, unit) for unit in units]


def answer(request: Message) -> Message:
    version = f"{sys.version_info.major}.{sys.version_info.minor}"
    if request["pythonVersion"] != version:
        return {"refusal": f"was made in Python {request['pythonVersion']}, and not in the project's {version}"}
    try:
        return {"results": [run_task(request, units) for units in request["tasks"]]}
    except Refusal as refusal:
        return {"refusal": str(refusal)}


@contextmanager
def one_session() -> Iterator[None]:
    with isolated([os.getcwd()]):
        yield
    # The prelude of sparkin_job.workers leaves this.
    if (job := vars(sys).pop("sparkin_job", None)) is not None:
        job["undo"]()
    if sys.platform != "win32":
        time.tzset()


def main() -> None:
    channel = Channel()
    channel.listen()
    # These load PySpark while the job goes on.
    from . import arrow, pickled  # noqa: F401

    limits.install()
    libraries = LateLibraries()
    request = channel.receive()
    while True:
        session = request["session"]
        with one_session():
            while request["session"] == session:
                channel.send(**answer(request))
                request = channel.receive()
        if libraries.find_change() is not None:
            channel.send(usedUp=True)
            return
