"""Runs a pipeline's files, and then its query functions, as sparkin orders."""

import sys
from types import ModuleType
from typing import Any

import pyspark

from ..channel import Message
from ..databricks.exchange import Running, current
from ..results import as_frame, described, is_frame
from ..task import Task
from . import declarations
from .operations import parts_of
from .reads import install


def described_rules(declaration: Message) -> list[Message]:
    """A column has no SQL to send, so the flow works it out as a column of its own."""
    rules = declaration.get("expectations", [])
    return [rule if isinstance(rule["condition"], str) else {**rule, "condition": None} for rule in rules]


class Flows:
    def __init__(self, run: Running) -> None:
        self._run = run
        self._all: list[Message] = run.state.setdefault("declarations", [])
        self._sent = 0
        self.habits: list[set[str]] = [set()]

    def declarations(self, order: Message) -> list[Message]:
        """Those that have been made since the last time."""
        first, self._sent = self._sent, len(self._all)
        return [self._described(number) for number in range(first, self._sent)]

    def _described(self, number: int) -> Message:
        declaration = self._all[number]
        plain = {key: declaration.get(key) for key in ("declares", "kind", "name", "target", "site", "once")}
        schema: Any = declaration.get("schema")
        if hasattr(schema, "fields"):
            schema = [[field.name, field.dataType.simpleString(), field.nullable] for field in schema.fields]
        if not isinstance(plain["name"], str):
            raise TypeError(f"The name of a data set must be a string, not {described(plain['name'])}")
        settings = {key: str(value) for key, value in (declaration.get("settings") or {}).items()}
        return {
            **plain,
            "settings": settings,
            "id": number,
            "schema": schema,
            "expectations": described_rules(declaration),
        }

    def flow(self, order: Message) -> Message:
        spark, flow = self._run.task.spark, self._all[order["id"]]
        self.habits.append(set())
        frame = flow["query"]()
        if len(self._all) > self._sent:
            raise self._run.task.faults.refuse(f"{order['where']}: a query function cannot declare data sets or flows")
        own = self.habits.pop()
        if not is_frame(frame):
            message = (
                f"{order['where']}: {flow['name']} must return a DataFrame, but its function gave {described(frame)}"
            )
            raise self._run.task.faults.refuse(message)
        frame = as_frame(frame, spark)
        parts = parts_of(frame)
        changes = flow["changes"](frame) if "changes" in flow else None
        for number, position, column in order["tests"]:
            frame = frame.withColumn(column, self._all[number]["expectations"][position]["condition"])
        frame.createOrReplaceTempView(order["view"])
        # A frame that was made as its file loaded may be a part of it.
        early = self.habits[0]
        return {
            "streams": "streams" in own or (None if "streams" in early else False),
            "parts": parts,
            "watermark": "watermark" in own,
            "changes": changes,
        }


def run(task: Task) -> None:
    running = current()
    flows = Flows(running)
    running.orders.update(declarations=flows.declarations, flow=flows.flow)
    for name in ("dlt", "pyspark.pipelines"):
        module = ModuleType(name)
        vars(module).update({each: getattr(declarations, each) for each in declarations.__all__})
        running.put(sys.modules, name, module)
    running.replace(pyspark, "pipelines", sys.modules["pyspark.pipelines"])
    install(running, flows.habits)
    task.started = True
    running.ask(kind="pipeline")
