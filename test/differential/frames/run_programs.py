"""Runs generated programs in whatever session the builder gives: run_programs.py PROGRAMS.json OUTCOMES.json."""

import json
import logging
import math
import sys
import warnings
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, SparkSession, Window, functions, types
from pyspark.sql.utils import is_remote

SETTINGS: dict[str, Any] = {"spark.sql.shuffle.partitions": "2", "spark.sql.session.timeZone": "UTC"}
# These save Spark work that has no part in an answer.
SAVINGS: dict[str, Any] = {
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.ui.retainedJobs": "10",
    "spark.ui.retainedStages": "10",
    "spark.sql.ui.retainedExecutions": "10",
    "spark.sql.ui.explainMode": "simple",
    "spark.python.sql.dataFrameDebugging.enabled": "false",
    "spark.buffer.pageSize": "1m",
    "spark.shuffle.compress": "false",
    "spark.broadcast.compress": "false",
    "spark.sql.codegen.cache.maxEntries": "2000",
}

TABLES: dict[str, tuple[str, list[tuple[Any, ...]]]] = {
    "one": (
        "a int, b int not null, s string, d decimal(6,2), xs array<int>",
        [
            (1, 2, "x", Decimal("1.50"), [1, 2]),
            (1, 0, "y", None, []),
            (2, 3, None, Decimal("-2.25"), [3, None]),
            (None, 1, "1", Decimal("10.05"), None),
            (3, 3, "X y", Decimal("0.00"), [2, 2, 1]),
        ],
    ),
    "two": (
        "a long, s string, x double, ok boolean, day date",
        [
            (1, "x", 0.5, True, date(2024, 2, 29)),
            (2, "", math.nan, False, date(2023, 12, 31)),
            (2, "y", None, None, None),
            (None, None, -1.25, True, date(2024, 1, 31)),
            (1, "x", 0.5, True, date(2024, 2, 29)),
        ],
    ),
    "three": (
        "a int not null, k string, st struct<p:int,q:string>",
        [(1, "x", (1, "y")), (0, "2", None), (4, None, (None, "x"))],
    ),
    "vacant": ("a int, s string", []),
}


def plain(value: Any) -> Any:
    """Doubles lose the digits that depend on the order of adding."""
    if isinstance(value, float):
        return f"{value + 0.0:.11g}"
    return [plain(part) for part in value] if isinstance(value, (list, tuple)) else repr(value)


def outcome_of(lines: list[str], names: dict[str, Any]) -> dict[str, Any]:
    done = 0
    try:
        for line in lines:
            exec(line, names)  # noqa: S102
            done += 1
        result = names[f"f{done - 1}"]
        rows = [json.dumps(plain(row)) for row in result.collect()]
        return {"kind": "rows", "schema": result.schema.json(), "rows": rows}
    except Exception as error:  # noqa: BLE001
        if "needs Spark" in str(error) or "another to Spark Connect" in str(error):
            return {"kind": "refusal", "message": str(error)}
        condition = getattr(error, "getCondition", lambda: None)()
        name = f"{type(error).__name__} {condition or ''}"
        return {"kind": "error", "error": name, "line": done, "message": str(error)[:300]}


def table_maker(spark: Any, schema: str, rows: list[tuple[Any, ...]]) -> Callable[[], DataFrame]:
    """A classic session starts Python workers at each scan of a list. This makes the same plan over rows in the JVM."""
    if is_remote():
        return lambda: spark.createDataFrame(rows, schema)
    pickled, struct = spark._createFromLocal(rows, spark._parse_ddl(schema))
    held = spark._jvm.SerDeUtil.toJavaArray(pickled._to_java_object_rdd()).rdd().localCheckpoint()
    held.count()
    return lambda: DataFrame(spark._jsparkSession.applySchemaToPythonRDD(held, struct.json()), spark)


def session_names() -> dict[str, Any]:
    warnings.simplefilter("ignore")
    logging.disable()
    settings = SETTINGS if is_remote() else SETTINGS | SAVINGS
    spark = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    tables = {name: table_maker(spark, *table) for name, table in TABLES.items()}
    return {"spark": spark, "F": functions, "T": types, "W": Window, "Decimal": Decimal, "date": date, **tables}


def main(programs: str, outcomes: str) -> None:
    names = session_names()
    found = [outcome_of(lines, dict(names)) for lines in json.loads(Path(programs).read_text(encoding="utf-8"))]
    Path(outcomes).write_text(json.dumps(found), encoding="utf-8")
    names["spark"].stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
