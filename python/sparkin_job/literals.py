"""Spells the arguments of spark.sql as SQL."""

import datetime
import math
from collections.abc import Callable
from typing import Any

from .plans import sql_name, sql_string

EPOCH = datetime.datetime(1970, 1, 1)
CONSTRUCTORS = ("array", "map", "struct", "named_struct", "map_from_arrays", "map_from_entries")


def moment(**since_epoch: int) -> datetime.datetime:
    return EPOCH + datetime.timedelta(**since_epoch)


def floating(value: float, type_name: str) -> str:
    return f"{value!r}{type_name[0]}" if math.isfinite(value) else f"CAST('{value}' AS {type_name})"


def interval(micros: int) -> str:
    span = datetime.timedelta(microseconds=abs(micros))
    clock = (EPOCH + datetime.timedelta(seconds=span.seconds, microseconds=span.microseconds)).time()
    return f"INTERVAL '{'-' if micros < 0 else ''}{span.days} {clock}' DAY TO SECOND"


SPELLINGS: dict[str, Callable[[Any], str]] = {
    "null": lambda _: "NULL",
    "boolean": str,
    "byte": "{}Y".format,
    "short": "{}S".format,
    "integer": str,
    "long": "{}L".format,
    "float": lambda value: floating(value, "FLOAT"),
    "double": lambda value: floating(value, "DOUBLE"),
    "decimal": lambda value: f"{value.value}BD",
    "string": sql_string,
    "binary": lambda value: f"X'{value.hex()}'",
    "date": lambda days: f"DATE '{moment(days=days).date()}'",
    "time": lambda value: f"TIME '{moment(microseconds=value.nano // 1000).time()}'",
    "timestamp": lambda micros: f"TIMESTAMP_LTZ '{moment(microseconds=micros)}Z'",
    "timestamp_ntz": lambda micros: f"TIMESTAMP_NTZ '{moment(microseconds=micros)}'",
    "day_time_interval": interval,
}


def as_sql(expression: Any) -> str:
    """Raises ValueError for what is not a constant, or a collection of them."""
    kind = expression.WhichOneof("expr_type")
    if kind == "literal" and (type_name := expression.literal.WhichOneof("literal_type")) in SPELLINGS:
        return SPELLINGS[type_name](getattr(expression.literal, type_name))
    if kind == "alias":
        return f"{as_sql(expression.alias.expr)} AS {sql_name(expression.alias.name[0])}"
    call = expression.unresolved_function
    if call.function_name in CONSTRUCTORS:
        return f"{call.function_name}({', '.join(map(as_sql, call.arguments))})"
    raise ValueError("An argument of spark.sql must be a plain value, or an array, map or struct of them")
