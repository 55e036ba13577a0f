"""Lets a job drive the JVM that sparkin has made ready, with PySpark's own classic classes.

In a process that serves one such job, this module stands in for session.py.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from pyspark.serializers import CloudPickleSerializer
from pyspark.sql import SparkSession

from . import own_files, paths, stand_ins
from .channel import Channel, Message
from .faults import Faults, watching
from .hooks import Method, around
from .tracebacks import quieten_loggers
from .workers import Workers


@dataclass
class Joined:
    faults: Faults

    @property
    def spark(self) -> Any:
        """It is made only when it is wanted, since the job may make a context of its own first."""
        return SparkSession.builder.getOrCreate()


running: list[Joined] = []


def current() -> Joined:
    return running[0]


def connect(url: str) -> None:
    pass


def close(spark: None) -> None:
    pass


def honour_late_files() -> None:
    """A function that takes a table has a context before its own builder is called."""

    @around(SparkSession.Builder, "getOrCreate")
    def _(build: Method, builder: Any) -> Any:
        # As under spark-submit, the job is not to choose a cluster.
        for key in ("spark.remote", "spark.api.mode"):
            builder._options.pop(key, None)
        spark = build(builder)
        context = spark.sparkContext
        for key, add in (("spark.files", context.addFile), ("spark.submit.pyFiles", context.addPyFile)):
            for path in filter(None, str(builder._options.get(key) or "").split(",")):
                add(paths.for_reading(path))
        return spark


def install(channel: Channel) -> None:
    paths.install(channel)
    own_files.install()
    stand_ins.install(stand_ins.ALL)
    honour_late_files()
    quieten_loggers()


@contextmanager
def joined(request: Message, faults: Faults, spark: None) -> Iterator[None]:
    running.append(Joined(faults))
    watching[:] = [faults]
    workers = Workers(request)

    @around(CloudPickleSerializer, "dumps")
    def _(dumps: Method, serializer: Any, value: Any) -> Any:
        is_for_worker = sys._getframe(2).f_code.co_name == "_prepare_for_python_RDD"
        return workers.prepare(dumps(serializer, value)) if is_for_worker else dumps(serializer, value)

    with own_files.placed():
        yield
