"""Runs a file as `spark-submit` would."""

import runpy
import sys

from .channel import Message
from .job import until_exit
from .task import Task


def command_line(request: Message) -> list[str]:
    pairs = [(f"--{parameter['name']}", parameter["text"]) for parameter in request["parameters"]]
    return [request["path"], *request["arguments"], *(word for pair in pairs for word in pair)]


def run(task: Task) -> None:
    sys.argv = command_line(task.request)
    task.started = True
    with until_exit():
        runpy.run_path(task.request["path"], run_name="__main__")
