"""The suite's tables as DataFrames, and the check of a result."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from chispa import assert_df_equality
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import DecimalType, IntegerType, LongType, StringType, StructField, StructType

Cells = Iterable[Sequence[str]]

INT = (IntegerType(), int)
TEXT = (StringType(), str)
COLUMNS = {
    "customers": {"id": INT, "country": TEXT},
    "orders": {"id": INT, "customer_id": INT, "amount": (DecimalType(10, 2), Decimal), "status": TEXT},
    "expected": {"country": TEXT, "orders": (LongType(), int), "revenue": (DecimalType(20, 2), Decimal)},
}


def frame(spark: SparkSession, name: str, rows: Cells) -> DataFrame:
    columns = COLUMNS[name]
    schema = StructType([StructField(column, kind) for column, (kind, _) in columns.items()])
    values = [tuple(read(cell) for (_, read), cell in zip(columns.values(), row, strict=True)) for row in rows]
    return spark.createDataFrame(values, schema)


def assert_rows(spark: SparkSession, actual: DataFrame, rows: Cells) -> None:
    assert_df_equality(actual, frame(spark, "expected", rows), ignore_row_order=True, ignore_nullable=True)
