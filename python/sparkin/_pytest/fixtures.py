"""The fixtures for a suite that has none of its own. pytest warns of a shared one that is a method."""

import sys
from importlib.util import find_spec
from typing import Any

import pytest


@pytest.fixture(scope="session")  # type: ignore[untyped-decorator, unused-ignore]
def spark() -> Any:
    """A session on sparkin."""
    if find_spec("pyspark") is None:
        pytest.fail(f"the spark fixture needs pyspark or pyspark-client, in {sys.executable}", pytrace=False)
    from pyspark.sql import SparkSession

    return SparkSession.builder.master("local[*]").getOrCreate()
