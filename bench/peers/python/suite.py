"""The suite under pytest. BENCH_ENGINE is classic or sail."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

import pytest
from pyspark.sql import SparkSession
from revenue import revenue
from sessions import classic_session, sail_session
from tables import Cells, assert_rows, frame

SQL = Path("revenue.sql").read_text()
CASES = json.loads(Path("cases.json").read_text())


@pytest.fixture(scope="session")  # type: ignore[untyped-decorator, unused-ignore]
def spark() -> Iterator[SparkSession]:
    with {"classic": classic_session, "sail": sail_session}[os.environ["BENCH_ENGINE"]]() as session:
        yield session


@pytest.mark.parametrize("case", CASES)  # type: ignore[untyped-decorator, unused-ignore]
def test_sql(spark: SparkSession, case: dict[str, Cells]) -> None:
    for name in ("customers", "orders"):
        frame(spark, name, case[name]).createOrReplaceTempView(name)
    assert_rows(spark, spark.sql(SQL), case["expected"])


@pytest.mark.parametrize("case", CASES)  # type: ignore[untyped-decorator, unused-ignore]
def test_function(spark: SparkSession, case: dict[str, Cells]) -> None:
    actual = revenue(frame(spark, "orders", case["orders"]), frame(spark, "customers", case["customers"]))
    assert_rows(spark, actual, case["expected"])
