"""Fills a function's arguments by name."""

import datetime
import decimal
import inspect
from collections.abc import Callable
from typing import Any

from .channel import Message
from .clock import from_micros
from .faults import Refusal

EPOCH = datetime.datetime(1970, 1, 1)
MICROSECOND = datetime.timedelta(microseconds=1)

DECODERS: dict[str, Callable[[Any], Any]] = {
    "plain": lambda value: value,
    "int": int,
    "float": float,
    "decimal": decimal.Decimal,
    "binary": bytes.fromhex,
    "date": lambda days: EPOCH.date() + datetime.timedelta(days=int(days)),
    "timestamp": lambda micros: from_micros(int(micros)),
    "timestamp_ntz": lambda micros: EPOCH + int(micros) * MICROSECOND,
    "dayTimeInterval": lambda micros: int(micros) * MICROSECOND,
    "list": lambda items: [decode(item) for item in items],
    "dict": lambda pairs: {decode(key): decode(value) for key, value in pairs},
}


def decode(tagged: list[Any]) -> Any:
    kind, value = tagged
    return DECODERS[kind](value)


def value_of(parameter: Message, annotation: object) -> Any:
    value = decode(parameter["value"])
    return parameter["text"] if annotation in (str, "str") and value is not None else value


def table_for(name: str, tables: list[Message]) -> str | None:
    """A table goes by the last part of its name, unless another has that as its whole name."""
    matches = [table for table in tables if table["parts"][-1].lower() == name.lower()]
    matches = [table for table in matches if len(table["parts"]) == 1] or matches
    if len(matches) > 1:
        names = " or ".join(table["name"] for table in matches)
        raise Refusal(f'the argument "{name}" could be {names}: take spark, and read each with spark.table')
    return str(matches[0]["name"]) if matches else None


def bind(function: Callable[..., Any], request: Message, spark: Any) -> tuple[list[Any], dict[str, Any]]:
    label = f"{request['label']}:{request['entry']}"
    unused = {parameter["name"]: parameter for parameter in request["parameters"]}
    offered = ", ".join(["spark", *(table["name"] for table in request["tables"]), *unused])
    positional: list[Any] = []
    named: dict[str, Any] = {}
    defaulted = []
    for name, argument in inspect.signature(function).parameters.items():
        if argument.kind is argument.VAR_POSITIONAL:
            continue
        if argument.kind is argument.VAR_KEYWORD:
            named |= {key: value_of(unused.pop(key), None) for key in list(unused)}
            continue
        if name in unused:
            value = value_of(unused.pop(name), argument.annotation)
        elif name == "spark":
            value = spark
        elif (table := table_for(name, request["tables"])) is not None:
            value = spark.table(table)
        elif argument.default is not argument.empty:
            value = argument.default
            defaulted.append(name)
        else:
            raise Refusal(f'{label} takes "{name}", but no table or parameter has that name. There are: {offered}')
        if argument.kind is argument.KEYWORD_ONLY:
            named[name] = value
        else:
            positional.append(value)
    # A misspelt parameter would leave a default in force without a word.
    if unused and defaulted:
        raise Refusal(f'{label} takes no "{next(iter(unused))}". It has defaults for: {", ".join(defaulted)}')
    return positional, named
