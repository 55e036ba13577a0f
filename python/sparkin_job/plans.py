"""Walks Spark Connect plans, which are protocol buffers."""

import os
import re
from collections.abc import Iterator
from typing import Any

# They may be large, and name nothing.
LEAVES = {"Literal", "LocalRelation", "DataType", "RelationCommon", "ExpressionCommon"}
PATH_OPTIONS = ("path", "checkpointlocation", "basepath")


def walk(message: Any) -> Iterator[tuple[Any, str]]:
    """Each message with the name of the field that holds it, inner ones first, so that each may be replaced."""
    found: list[tuple[Any, str]] = []
    pending = [(message, "")]
    while pending:
        node, holder = pending.pop()
        found.append((node, holder))
        for field, value in node.ListFields():
            kind = field.message_type
            if kind is None or kind.name in LEAVES:
                continue
            if hasattr(value, "ListFields"):
                pending.append((value, field.name))
            else:
                items = value.values() if kind.GetOptions().map_entry else value
                pending.extend((item, field.name) for item in items if hasattr(item, "ListFields"))
    yield from reversed(found)


def copy_of(message: Any) -> Any:
    copy = type(message)()
    copy.CopyFrom(message)
    return copy


def which(message: Any) -> str:
    """The field that is set in a message's main choice."""
    return str(message.WhichOneof(message.DESCRIPTOR.oneofs[0].name))


def option(options: Any, name: str) -> str | None:
    return next((str(value) for key, value in options.items() if key.lower() == name), None)


def absolute(path: str) -> str:
    """The local Spark has a working directory of its own."""
    if path == "" or os.path.isabs(path) or re.match(r"[A-Za-z][\w+.-]+:", path):
        return path
    return os.path.abspath(path).replace(os.sep, "/")


def as_glob(path: str) -> str:
    """An absolute path, for reading. What the job wrote may be a glob, but the working directory's name is not one."""
    names = path.split("/")
    shared = len(os.path.commonprefix([names, os.getcwd().split(os.sep)]))
    # On Windows, Hadoop takes a backslash for a separator, so a wildcard has to stand for the character.
    literal = [re.sub(r"[][{}*?\\]", r"\\\g<0>" if os.sep == "/" else "?", name) for name in names[:shared]]
    return "/".join(literal + names[shared:])


def make_options_absolute(options: Any) -> None:
    for key in [key for key in options if key.lower() in PATH_OPTIONS]:
        options[key] = absolute(options[key])


def sql_string(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def sql_name(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"
