"""Lists what a frame does on the way from its sources, for sparkin to say whether a stream could do that."""

import re
from collections.abc import Iterator
from typing import Any

from pyspark.sql.connect import proto
from pyspark.sql.connect.column import Column
from pyspark.sql.connect.expressions import Expression

from ..channel import Message

OF_PLANS = {"Aggregate": "aggregate", "Sort": "sort", "Sample": "sample"}
OWN_ROWS = ("Range", "LocalRelation")
# For the text of `expr` and `selectExpr`, and the name of a function.
IN_TEXT = {
    "distinctAggregate": re.compile(r"\w\s*\(\s*distinct\s", re.IGNORECASE),
    "window": re.compile(r"(\)|\bnulls)\s*over\s*\(", re.IGNORECASE),
    "increasingId": re.compile(r"\bmonotonically_increasing_id\(", re.IGNORECASE),
}


def mark_source(frame: Any, streaming: Message | None) -> Any:
    frame._plan.sparkin_source = streaming
    return frame


def mark_watermark(frame: Any) -> None:
    frame._plan.sparkin_watermark = True


def expressions_in(plan: Any) -> Iterator[Any]:
    pending, seen = list(vars(plan).values()), set()
    for part in pending:
        if isinstance(part, (list, tuple)):
            pending += part
        elif isinstance(part, Column):
            pending.append(part._expr)
        elif isinstance(part, Expression) and id(part) not in seen:
            seen.add(id(part))
            pending += vars(part).values()
            yield part


def of_expression(expression: Any) -> list[str]:
    kind = type(expression).__name__
    if kind == "WindowExpression":
        return ["window"]
    if kind == "UnresolvedFunction" and expression._is_distinct:
        return ["distinctAggregate"]
    text = expression._expr if kind == "SQLExpression" else f"{getattr(expression, '_name', '')}("
    return [operation for operation, sign in IN_TEXT.items() if sign.search(text)]


def inputs_and_operations(plan: Any) -> tuple[list[Any], list[str]]:
    kind = type(plan).__name__
    if kind == "Join":
        how = proto.Join.JoinType.Name(plan.how).removesuffix("_OUTER")
        return [plan.left, plan.right], [how.rpartition("_")[2].lower()]
    if kind == "SetOperation":
        return [plan._child, plan.other], [plan.set_op]
    found = {operation for expression in expressions_in(plan) for operation in of_expression(expression)}
    others = [getattr(plan, name, None) for name in ("right", "_other")]
    return [each for each in (plan._child, *others) if each], [*sorted(found), *filter(None, [OF_PLANS.get(kind)])]


def parts_of(frame: Any) -> list[Message]:
    """Each comes after its inputs, which it names by their places. A plan may be too deep for recursion."""
    parts: list[Message] = []
    places: dict[int, int] = {}
    pending = [frame._plan]
    while pending:
        plan = pending[-1]
        whole = getattr(plan, "whole", plan)
        source = getattr(plan, "sparkin_source", {"isStream": False} if type(whole).__name__ in OWN_ROWS else None)
        inputs, operations = inputs_and_operations(whole) if source is None else ([], [])
        if waiting := [each for each in inputs if id(each) not in places]:
            pending += waiting
        elif places.setdefault(id(pending.pop()), len(parts)) == len(parts):
            operations += ["watermark"] * hasattr(plan, "sparkin_watermark")
            parts.append({"source": source, "inputs": [places[id(each)] for each in inputs], "operations": operations})
    return parts
