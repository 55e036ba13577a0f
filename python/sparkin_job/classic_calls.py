"""Calls that PySpark's Connect client would send with another meaning than a classic session gives them."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from pyspark import _NoValue
from pyspark.sql.connect.catalog import Catalog
from pyspark.sql.connect.column import Column
from pyspark.sql.connect.dataframe import DataFrame
from pyspark.sql.connect.expressions import CastExpression, ColumnAlias, ColumnReference, LiteralExpression
from pyspark.sql.connect.group import GroupedData
from pyspark.sql.connect.plan import NAFill
from pyspark.sql.connect.session import SparkSession
from pyspark.sql.types import DataType, _infer_schema, _make_type_verifier

from . import dict_aggregates
from .hooks import Method, around


class KeysTwice(dict[str, Any]):
    def keys(self) -> Any:
        return [*self, *self]


def is_empty(subset: object) -> bool:
    """On the wire, no columns mean all of them."""
    return isinstance(subset, (list, tuple)) and not subset


def named_through_casts(column: Any) -> Any:
    """ExpressionUtils.toNamed: a column keeps its name under any number of casts. Over Spark Connect, under one."""
    expression, casts = column._expr if isinstance(column, Column) else None, 0
    while isinstance(expression, CastExpression):
        expression, casts = expression._expr, casts + 1
    if casts > 1 and isinstance(expression, ColumnAlias):
        return column.alias(*expression._alias)
    if casts > 1 and isinstance(expression, ColumnReference):
        return column.alias(last_name(expression._unparsed_identifier))
    return column


def last_name(identifier: str) -> str:
    quoted, plain = re.findall(r"`((?:[^`]|``)*)`|([^.`]+)", identifier)[-1]
    return str(plain or quoted.replace("``", "`"))


def install(checks_rows: Callable[[Any], bool]) -> None:
    """`checks_rows` says of a session whether rows must have their schema's types, and are not converted to them."""
    dict_aggregates.install()

    @around(SparkSession, "createDataFrame")
    def _(
        create: Method, spark: Any, data: Any, schema: Any = None, samplingRatio: Any = None, verifySchema: bool = True
    ) -> Any:
        __tracebackhide__ = True
        if checks_rows(spark) and isinstance(data, (list, tuple, Iterator)):
            data = list(data)
            if isinstance(schema, str):
                schema = spark.client._analyze(method="ddl_parse", ddl_string=schema).parsed
            if not isinstance(schema, DataType):
                # This raises the classic error for a bare value, of which Spark Connect would make a row.
                for row in data:
                    if not isinstance(row, (dict, tuple, list)):
                        _infer_schema(row)
            elif verifySchema:
                verify = _make_type_verifier(schema)
                for row in data:
                    verify(row)
        return create(spark, data, schema)

    @around(LiteralExpression, "to_plan")
    def _(to_plan: Method, literal: Any, session: Any) -> Any:
        plan = to_plan(literal, session)
        # A decimal has the precision and scale of its digits, and not at least the default type's.
        if plan.literal.HasField("decimal"):
            plan.literal.decimal.ClearField("precision")
            plan.literal.decimal.ClearField("scale")
        return plan

    @around(DataFrame, "select")
    def _(select: Method, frame: Any, *cols: Any) -> Any:
        __tracebackhide__ = True
        columns = cols[0] if len(cols) == 1 and isinstance(cols[0], list) else cols
        return select(frame, *map(named_through_casts, columns))

    @around(DataFrame, "join")
    def _(join: Method, frame: Any, other: Any, on: Any = None, how: Any = None) -> Any:
        __tracebackhide__ = True
        if isinstance(on, list) and not on:
            raise IndexError("list index out of range: a join needs at least one key")
        return join(frame, other, on, how)

    @around(DataFrame, "withColumns")
    def _(add: Method, frame: Any, *colsMap: Any, **named: Any) -> Any:
        __tracebackhide__ = True
        return frame if colsMap == ({},) else add(frame, *colsMap, **named)

    @around(DataFrame, "to")
    def _(fit: Method, frame: Any, schema: Any) -> Any:
        __tracebackhide__ = True
        fitted = fit(frame, schema)
        # The client would take this schema for the frame's, though a column that is never null stays so.
        fitted._cached_schema = None
        return fitted

    @around(GroupedData, "pivot")
    def _(pivot: Method, groups: Any, pivot_col: str, values: Any = None) -> Any:
        if is_empty(values):
            raise NotImplementedError(
                "a pivot on no values has no columns under spark-submit, and all over Spark Connect"
            )
        return pivot(groups, pivot_col, values)

    @around(DataFrame, "fillna")
    def _(fill: Method, frame: Any, value: Any, subset: Any = None) -> Any:
        if not isinstance(value, dict):
            # A whole number goes as a double, whose cast to a column of integers may be null.
            is_whole = isinstance(value, int) and not isinstance(value, bool)
            return frame if is_empty(subset) else fill(frame, float(value) if is_whole else value, subset)
        if not value:
            return frame
        # One pair would be taken for a value and a subset, which skips a column of another type and does not cast.
        return fill(frame, KeysTwice(value) if len(value) == 1 else value, subset)

    @around(NAFill, "plan")
    def _(to_plan: Method, fill: Any, session: Any) -> Any:
        plan = to_plan(fill, session)
        # Py4J makes an int of a number that fits one.
        for value in plan.fill_na.values if len(plan.fill_na.values) > 1 else ():
            if value.HasField("long") and -(2**31) <= value.long < 2**31:
                value.integer = value.long
        return plan

    @around(DataFrame, "dropna")
    def _(drop: Method, frame: Any, how: str = "any", thresh: int | None = None, subset: Any = None) -> Any:
        if not is_empty(subset):
            return drop(frame, how, thresh, subset)
        least = int(how == "all") if thresh is None else thresh
        return frame if least <= 0 else frame.limit(0)

    @around(DataFrame, "replace")
    def _(replace: Method, frame: Any, to_replace: Any, value: Any = _NoValue, subset: Any = None) -> Any:
        return frame if is_empty(subset) else replace(frame, to_replace, value, subset)

    @around(Catalog, "createTable")
    def _(create: Method, catalog: Any, tableName: str, *args: Any, **kwargs: Any) -> Any:
        # The frame that Spark Connect gives would create the table again whenever it was used.
        return create(catalog, tableName, *args, **kwargs).sparkSession.table(tableName)
