"""Makes every way of getting a SparkSession give the scenario's."""

import atexit
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from pyspark.errors import PySparkException
from pyspark.errors.exceptions.connect import SparkConnectGrpcException
from pyspark.sql import SparkSession as ClassicSession
from pyspark.sql.connect.client import core
from pyspark.sql.connect.session import SparkSession

from . import (
    batches,
    builder,
    call_sites,
    classic_calls,
    explain,
    frames,
    own_files,
    paths,
    small_client,
    stand_ins,
    udfs,
    upkeep,
    wording,
)
from .channel import Channel, Message
from .faults import CLASSIC_ONLY, Faults, watching
from .hooks import Method, around
from .light_context import LightContext
from .tracebacks import quieten_loggers
from .transport import Transport
from .workers import Workers


@dataclass
class Joined:
    spark: Any
    faults: Faults
    workers: Workers


running: list[Joined] = []


def current() -> Joined:
    if not running:
        raise RuntimeError("The job has ended, and its scenario's session is no longer open to it.")
    return running[0]


transports: dict[str, Transport] = {}


class KeptChannels(getattr(core, "DefaultChannelBuilder", core.ChannelBuilder)):  # type: ignore[misc]
    pipe: Channel

    def toChannel(self) -> Transport:
        if self.endpoint not in transports:
            transports[self.endpoint] = Transport(super().toChannel(), self.pipe)
        return transports[self.endpoint]


def connect(url: str) -> Any:
    # Without the option, gRPC starts a thread for each action.
    spark = SparkSession(KeptChannels(url, [("SingleThreadedUnaryStream", 1)]))
    client = spark.client
    # The server is on this machine, and itself waits for a cluster whose connection drops.
    client.disable_reattachable_execute()
    if hasattr(client, "set_retry_policies"):
        client.set_retry_policies([])
    else:
        client._retry_policy.update(max_retries=0)
    # This saves asking the server whether to compress plans.
    client._plan_compression_threshold, client._plan_compression_algorithm = -1, "NONE"
    if hasattr(client, "_cleanup_ml_cache"):
        atexit.unregister(client._cleanup_ml_cache)
    return spark


def refuse(feature: str) -> BaseException:
    return current().faults.need_classic(feature)


def note_errors() -> None:
    """Whether or not the job catches them."""

    @around(PySparkException, "__init__")
    def _(make: Method, error: Any, *args: Any, **kwargs: Any) -> None:
        make(error, *args, **kwargs)
        for job in running:
            if isinstance(error, SparkConnectGrpcException):
                job.faults.server_errors.append(error._message if hasattr(error, "_message") else error.message)
            elif (kwargs.get("errorClass") or kwargs.get("error_class")) in CLASSIC_ONLY:
                details = kwargs.get("messageParameters") or kwargs.get("message_parameters") or {}
                job.faults.note_classic_only(next(iter(details.values()), "This"), sys._getframe(2).f_back)


def install(channel: Channel) -> None:
    os.environ["SPARK_CONNECT_MODE_ENABLED"] = "1"
    KeptChannels.pipe = channel
    small_client.install(refuse)
    call_sites.install()
    frames.install(lambda client: isinstance(client._builder, KeptChannels))
    udfs.install(lambda pickled: current().workers.prepare(pickled))
    explain.install()
    classic_calls.install(lambda spark: True)
    wording.install(channel)
    paths.install(channel)
    own_files.install()
    stand_ins.install(stand_ins.ALL)
    upkeep.install()
    batches.install()
    note_errors()
    quieten_loggers()
    for session_class in (ClassicSession, SparkSession):
        builder.redirect_builder(session_class.Builder, lambda options, is_new: current().spark)
    builder.pose_as_classic(SparkSession, lambda session: LightContext(refuse, session))
    builder.refuse_contexts(refuse)
    SparkSession.stop = lambda session: None  # type: ignore[method-assign, assignment, unused-ignore]


def close(spark: Any) -> None:
    with suppress(Exception):
        spark.client.close()


@contextmanager
def joined(request: Message, faults: Faults, spark: Any) -> Iterator[Any]:
    running.append(Joined(spark, faults, Workers(request, spark.client)))
    watching[:] = [faults]
    SparkSession._default_session = SparkSession._active_session.session = spark
    try:
        with own_files.placed():
            yield spark
    finally:
        running.clear()
        SparkSession._default_session = SparkSession._active_session.session = None
