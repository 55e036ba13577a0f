"""Runs a notebook's cells of Python, as sparkin orders them, at the notebook's own lines."""

import linecache
import sys
from pathlib import Path
from types import ModuleType

from pyspark import cloudpickle
from pyspark.errors import PySparkException

from .. import measured_cells
from ..channel import Message
from ..function import find, run_entry
from ..job import until_exit
from ..script import command_line
from ..task import Task
from ..tracebacks import describe, headline
from .dbutils import ask
from .errors import NotebookExit
from .exchange import current
from .runtime import display, is_classic, notebook_globals


def module_of(scope: int, path: str = "", is_main: bool = True) -> ModuleType:
    """A notebook's variables, made when its first cell runs."""
    run = current()
    if f"module {scope}" not in run.state:
        module = run.state[f"module {scope}"] = ModuleType("__main__" if is_main else f"__notebook_{scope}__")
        path = run.state.setdefault(f"path {scope}", path or run.task.request["path"])
        vars(module).update(notebook_globals(scope), __file__=path, __sparkin_scope__=scope)
        run.put(sys.modules, module.__name__, module)
        if not is_main:
            # A worker could not import it, so its functions must travel whole.
            cloudpickle.register_pickle_by_value(module)
    return run.state[f"module {scope}"]  # type: ignore[no-any-return]


def restart(order: Message) -> None:
    current().state.pop(f"module {order['scope']}", None)


def run_cell(order: Message) -> Message:
    run, scope, path, shown = current(), order["scope"], order["path"], order["shown"]
    is_main = order["isMain"] and run.task.request["entry"] is None
    names = vars(module_of(scope, order["home"], is_main))
    # A traceback quotes these lines, which the file may hold as comments or as JSON.
    linecache.cache[path] = (len(shown), None, shown.splitlines(keepends=True), path)
    measured_cells.note(path, shown, order["line"])
    try:
        exec(compile("\n" * (order["line"] - 1) + order["text"] + "\n", path, "exec", dont_inherit=True), names)  # noqa: S102
    except NotebookExit as ending:
        print(f"Notebook exited: {ending}")
        return {"exit": str(ending)}
    except Exception as error:
        failure = describe(error, started=True)
        if not order["isApart"] or failure["kind"] != "job":
            raise
        return {"error": f"{failure['message']}\n{failure['traceback']}"}
    if run.state.pop(f"restart {scope}", False):
        restart(order)
    return {}


def run_sql(order: Message) -> str | None:
    """For a classic session. Gives Spark's error."""
    try:
        frame = current().task.spark.sql(order["text"])
        if order["isQuery"]:
            display(order["scope"], frame)
            vars(module_of(order["scope"]))["_sqldf"] = frame
    except PySparkException as error:
        return headline(error)
    return None


def set_sqldf(order: Message) -> None:
    vars(module_of(order["scope"]))["_sqldf"] = current().task.spark.table(order["view"])


def read_settings(order: Message) -> list[str | None]:
    return [current().task.spark.conf.get(name, None) for name in order["names"]]


ORDERS = {"cell": run_cell, "sql": run_sql, "restart": restart, "sqldf": set_sqldf, "settings": read_settings}


def run(task: Task) -> None:
    request = task.request
    entry = request["entry"]
    sys.argv = command_line(request) if entry is None and Path(request["path"]).suffix == ".py" else [request["path"]]
    task.started = entry is None
    with until_exit():
        ask(0, "cells", isClassic=is_classic(task.spark))
    if entry is not None:
        run_entry(task, *find(module_of(0), entry, request["label"]))
