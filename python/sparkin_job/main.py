"""Takes jobs from sparkin until one leaves a change behind that cannot be undone."""

import gc
import os
import sys
from contextlib import ExitStack, nullcontext
from importlib import import_module
from typing import TYPE_CHECKING

from .channel import Channel, Message
from .effects import Effects

if TYPE_CHECKING:
    from .stay import Stay

# Each kind of work, and the module whose `run(task)` does it. That is loaded at first use.
KINDS = {
    "script": ".script",
    "function": ".function",
    "snippet": ".snippet",
    "steps": ".steps",
    "notebook": ".databricks.cells",
    "pipeline": ".pipeline.flows",
    "batches": ".batches",
}


def run(request: Message, channel: Channel, effects: Effects, stay: "Stay") -> Message:
    from . import clock, job, session
    from .batch_functions import served
    from .context_signs import find_sign
    from .databricks.runtime import surrounded
    from .project import is_project_file
    from .stay import folders_of
    from .task import Task
    from .tracebacks import describe

    task = Task(request, channel, stay)
    with ExitStack() as stack:
        try:
            if request["findsSigns"] and (sign := find_sign(request, folders_of(request))):
                return task.outcome | {"fault": None, "serverErrors": [], "classic": sign}
            kind = import_module(KINDS[task.work["kind"]], __package__)
            if request["coverage"] is not None:
                from .measure import measured

                stack.enter_context(measured(request))
            spark = stack.enter_context(stay.entered(request))
            clock.set_zone(request["zone"])
            if request["now"] is not None:
                stack.callback(clock.fix_clock(int(request["now"]), is_project_file))
            stack.enter_context(session.joined(request, task.faults, spark))
            stack.enter_context(served(task))
            with effects.watched(), nullcontext() if request["lasts"] else job.as_a_program(), surrounded(task):
                kind.run(task)
        except BaseException as error:  # noqa: BLE001
            task.outcome["error"] = describe(error, started=task.started)
            task.faults.note_if_classic(error)
    task.outcome["classic"] = task.faults.classic
    task.outcome["hasRead"] = effects.has_read
    return task.outcome | {"fault": task.faults.first, "serverErrors": task.faults.server_errors}


def serve(request: Message, channel: Channel, effects: Effects) -> None:
    """Carries out one request, or all the rest of a scenario's if it keeps the interpreter."""
    from .stay import Stay

    stay = Stay(channel)
    while "leave" not in request:
        outcome = run(request, channel, effects, stay)
        channel.reset_output()
        channel.end_output(request["id"])
        channel.send(kind="finished", stays=stay.is_kept, **outcome)
        if not stay.is_kept:
            return
        request = channel.receive()
    stay.end()


def main() -> None:
    channel = Channel()
    # What loads now stays, so to look for garbage in it, now or later, is time lost.
    gc.disable()
    try:
        if "PYSPARK_GATEWAY_PORT" in os.environ:
            sys.modules[f"{__package__}.session"] = import_module(".classic_session", __package__)
        from . import function, job, session, stay  # noqa: F401
    except ImportError as error:
        channel.send(kind="unusable", message=str(error))
        sys.exit(1)
    from .libraries import Libraries

    session.install(channel)
    effects = Effects(channel)
    channel.listen()
    libraries = Libraries()
    gc.freeze()
    gc.enable()
    while True:
        serve(channel.ask(kind="ready"), channel, effects)
        if (change := libraries.find_change()) is not None:
            # sparkin ends this process, and starts another.
            channel.ask(kind="changed", what=change)
