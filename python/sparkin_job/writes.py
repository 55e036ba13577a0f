"""Says what a command would change, as the SQL statement that would do the same, for sparkin to redirect or refuse."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .channel import Message
from .plans import absolute, make_options_absolute, option, sql_name, sql_string, which

NO_EFFECT = ("noop", "console", "memory")
SAVE_MODES = {
    "SAVE_MODE_APPEND": "append",
    "SAVE_MODE_OVERWRITE": "replace",
    "SAVE_MODE_IGNORE": "createIfNew",
}
V2_MODES = {"MODE_CREATE": "create", "MODE_REPLACE": "replaceOld", "MODE_CREATE_OR_REPLACE": "replace"}


@dataclass
class Change:
    question: Message
    apply: Callable[[Message], None] = lambda answer: None


def enum_name(message: Any, field: str) -> str:
    values = message.DESCRIPTOR.fields_by_name[field].enum_type.values_by_number
    return str(values[getattr(message, field)].name)


def to_table(holder: Any, field: str, verb: str, source: tuple[Any, str] | None = None, *options: Any) -> Change:
    """`source` is the message and field that hold the format."""
    places = [place for given in options for key in ("path", "location") if (place := option(given, key))]
    named_format = getattr(*source) if source else ""
    clauses = [f"USING {sql_name(named_format)}"] if named_format else []
    clauses += [f"LOCATION {sql_string(place)}" for place in places]

    def apply(answer: Message) -> None:
        setattr(holder, field, answer["name"])
        if source and answer.get("format"):
            setattr(*source, answer["format"])

    return Change({"kind": "write", "verb": verb, "name": getattr(holder, field), "clauses": " ".join(clauses)}, apply)


def to_files(source: str, path: str | None, options: Any = None) -> Change | None:
    if source.lower() in NO_EFFECT:
        return None
    header = option(options or {}, "header")
    return Change({"kind": "files", "format": source or "parquet", "path": path, "header": header})


def write_operation(write: Any, local: bool) -> Change | None:
    if not write.HasField("table"):
        if local:
            make_options_absolute(write.options)
            if write.path:
                write.path = absolute(write.path)
        return to_files(write.source, write.path or option(write.options, "path"), write.options)
    verb = SAVE_MODES.get(enum_name(write, "mode"), "create")
    is_partial = option(write.options, "replacewhere") or option(write.options, "partitionoverwritemode")
    if enum_name(write.table, "save_method").endswith("INSERT_INTO"):
        return to_table(write.table, "table_name", "overwrite" if verb == "replace" and not is_partial else "change")
    verb = "append" if verb == "replace" and is_partial else verb
    return to_table(write.table, "table_name", verb, (write, "source"), write.options)


def write_operation_v2(write: Any, local: bool) -> Change:
    verb = V2_MODES.get(enum_name(write, "mode"))
    if verb is None:
        return to_table(write, "table_name", "change")
    return to_table(write, "table_name", verb, (write, "provider"), write.options, write.table_properties)


def write_stream(write: Any, local: bool) -> Change | None:
    if local:
        make_options_absolute(write.options)
        if write.path:
            write.path = absolute(write.path)
    if write.HasField("foreach_batch"):
        return Change({"kind": "unseen", "what": "foreachBatch"})
    if write.HasField("foreach_writer"):
        return None
    if write.table_name:
        return to_table(write, "table_name", "append", (write, "format"), write.options)
    return to_files(write.format, write.path or option(write.options, "path"), write.options)


def create_view(view: Any, local: bool) -> Change | None:
    if not view.is_global:
        return None

    def apply(answer: Message) -> None:
        view.name, view.is_global = answer["name"], False

    return Change({"kind": "write", "verb": "globalView", "name": view.name, "clauses": ""}, apply)


def ml_command(command: Any, local: bool) -> Change | None:
    kind = which(command)
    if kind in ("read", "write") and local:
        getattr(command, kind).path = absolute(getattr(command, kind).path)
    return to_files("parquet", command.write.path) if kind == "write" else None


def create_table(create: Any, local: bool) -> Change:
    return to_table(create, "table_name", "create", (create, "source"), create.options, {"path": create.path})


HANDLERS: dict[str, Callable[[Any, bool], Change | None]] = {
    "write_operation": write_operation,
    "write_operation_v2": write_operation_v2,
    "write_stream_operation_start": write_stream,
    "merge_into_table_command": lambda merge, _: to_table(merge, "target_table_name", "change"),
    "create_dataframe_view": create_view,
    "ml_command": ml_command,
    "create_table": create_table,
    "create_external_table": create_table,
    "recover_partitions": lambda call, _: to_table(call, "table_name", "change"),
}


def change_of(plan: Any, *, local: bool) -> Change | None:
    holder = plan.command if plan.HasField("command") else plan.root.catalog
    kind = which(holder)
    return HANDLERS[kind](getattr(holder, kind), local) if kind in HANDLERS else None
