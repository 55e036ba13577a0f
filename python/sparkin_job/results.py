"""What a function returns, or a snippet ends in, as the scenario's result or tables."""

import datetime
import decimal
from collections.abc import Mapping
from typing import Any

from pyspark.sql import functions

from .annotations import kind_of
from .task import Task
from .tracebacks import headline

SINGLE_VALUES = (bool, int, float, str, bytes, bytearray, decimal.Decimal, datetime.date, datetime.timedelta)


def is_frame(value: object) -> bool:
    homes = {cls.__module__.partition(".")[0] for cls in type(value).__mro__ if cls.__name__ == "DataFrame"}
    return bool(homes & {"pyspark", "pandas"})


def from_pandas(frame: Any, spark: Any) -> Any:
    import pyarrow
    from pyspark.sql.pandas.types import from_arrow_schema

    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = (frame.reset_index(named) if named else frame).reset_index(drop=True).rename(columns=str)
    if len(frame) > 0:
        return spark.createDataFrame(frame)
    # PySpark infers nothing from no rows.
    return spark.createDataFrame([], from_arrow_schema(pyarrow.Schema.from_pandas(frame, preserve_index=False)))


def as_frame(frame: Any, spark: Any) -> Any:
    kind = kind_of(list(type(frame).__mro__))
    return from_pandas(frame, spark) if kind == "pandas" else frame.to_spark() if kind == "pandas-on-spark" else frame


def single_value(value: Any) -> Any:
    """None if it is not one."""
    if type(value).__module__ == "numpy" and getattr(value, "shape", None) == ():
        value = value.astype("datetime64[us]").item() if value.dtype.kind == "M" else value.item()
    if isinstance(value, int) and not -(2**63) <= value < 2**63:
        value = decimal.Decimal(value) if abs(value) < 10**38 else None
    if isinstance(value, decimal.Decimal) and not (value.is_finite() and len(f"{abs(value):f}".replace(".", "")) <= 38):
        return None
    # pandas' NaT is a datetime.
    return value if isinstance(value, SINGLE_VALUES) and type(value).__name__ != "NaTType" else None


def frames_in(value: Any) -> dict[str, Any]:
    items = value._asdict() if isinstance(value, tuple) and hasattr(value, "_asdict") else value
    if not isinstance(items, Mapping):
        return {}
    return dict(items) if all(isinstance(name, str) and is_frame(item) for name, item in items.items()) else {}


def described(value: object) -> str:
    if value is None:
        return "None"
    size = f" of {len(value)}" if isinstance(value, (list, tuple, dict, set)) else ""
    return f"{'an' if type(value).__name__[0] in 'aeiouAEIOU' else 'a'} {type(value).__name__}{size}"


def hand_back(task: Task, value: Any) -> None:
    spark = task.spark
    try:
        frames = {name: as_frame(frame, spark) for name, frame in frames_in(value).items()}
        result = as_frame(value, spark) if is_frame(value) else None
        if (single := single_value(value)) is not None:
            result = spark.range(1).select(functions.lit(single).alias("value"))
    except Exception as error:  # noqa: BLE001
        # The job has done its work, so this is no error of its own.
        task.outcome["returned"] = f"{described(value)}, of which Spark can make no DataFrame ({headline(error)})"
        return
    if result is not None:
        task.set_result(result)
    elif frames:
        task.outcome["tables"] = {name: f"{task.request['resultView']}_{at}" for at, name in enumerate(frames)}
        for name, view in task.outcome["tables"].items():
            frames[name].createOrReplaceTempView(view)
        task.outcome["returned"] = f"the tables {', '.join(frames)}"
    else:
        task.outcome["returned"] = described(value)
