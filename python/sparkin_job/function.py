"""Calls a function or a method of a module."""

import asyncio
import inspect
import sys
from functools import cached_property, partial
from pathlib import Path
from types import ModuleType
from typing import Any

from .arguments import Binding
from .decorators import reveal
from .faults import Refusal
from .job import until_exit
from .modules import load_module
from .results import hand_back
from .task import Task

MISSING = object()


def is_pythons(name: str) -> bool:
    """Such as `__init__`, or an enum's `_missing_`."""
    return name.startswith("__") or name[0] == name[-1] == "_"


def offered_by(owner: Any) -> list[str]:
    """The functions and methods that the project wrote there."""
    if isinstance(owner, ModuleType):
        own = {name: item for name, item in vars(owner).items() if getattr(item, "__module__", None) == owner.__name__}
        methods = [
            f"{name}.{each}" for name, item in own.items() if isinstance(item, type) for each in offered_by(item)
        ]
        return [name for name, item in own.items() if callable(item) and not isinstance(item, type)] + methods
    classes = (owner if isinstance(owner, type) else type(owner)).__mro__
    members = {name: item for cls in classes for name, item in vars(cls).items() if not is_pythons(name)}
    return [name for name, item in members.items() if inspect.isroutine(item) or isinstance(item, property)]


def find(module: ModuleType, entry: str, label: str) -> tuple[Any, str]:
    """The thing that the entry's last name belongs to, and that name."""
    names = entry.split(".")
    found: Any = module
    for at, name in enumerate(names):
        owner, found = found, getattr(found, name, MISSING)
        is_last = at == len(names) - 1
        if found is MISSING or (is_last and not (callable(found) or isinstance(found, (property, cached_property)))):
            subject = f"{label} has no {'function' if is_last else 'class'}"
            subject = f"{label}:{'.'.join(names[:at])} has no method" if at else subject
            offered = ", ".join(offered_by(owner))
            raise Refusal(f"{subject} {name}{f'. It has {offered}' if offered else ''}")
    return owner, names[-1]


def needs_an_instance(owner: Any, name: str) -> bool:
    member = inspect.getattr_static(owner, name, None)
    if not isinstance(owner, type) or isinstance(member, (staticmethod, classmethod, type)):
        return False
    if not callable(member):
        return True
    # A class may be only a home for plain functions, which are called on it with no @staticmethod.
    first = next(iter(inspect.signature(member).parameters), "")
    return first in ("self", "this", "cls", "_", "args") or "__init__" in vars(owner)


def call(task: Task, owner: Any, name: str) -> Any:
    member = getattr(owner, name)
    reveal(member)
    if not needs_an_instance(owner, name):
        return Binding(task, [member]).call(0, member)
    if inspect.isabstract(owner):
        raise Refusal(f"{task.request['label']}:{owner.__name__} is abstract: name a class that extends it")
    if not callable(member):
        return getattr(Binding(task, [owner]).call(0, owner), name)
    binding = Binding(task, [owner, partial(member, None)])
    return binding.call(1, getattr(binding.call(0, owner), name))


def awaited(returned: Any) -> Any:
    return asyncio.run(returned) if inspect.iscoroutine(returned) else returned


def run_entry(task: Task, owner: Any, name: str) -> None:
    task.started = True
    with until_exit():
        hand_back(task, awaited(call(task, owner, name)))
        return
    task.outcome["returned"] = "nothing, since it exited with code 0"


def run(task: Task) -> None:
    request = task.request
    sys.argv = [request["path"]]
    owner, name = find(
        load_module(Path(request["path"]), maybe_loaded=task.stay.is_kept), request["entry"], request["label"]
    )
    run_entry(task, owner, name)
