"""Gives a program under `sparkin exec`, such as a pytest suite, sessions on sparkin's server with a classic meaning."""

import os
import uuid
from typing import Any
from weakref import WeakSet

from . import builder
from .light_context import LightContext
from .local_rdd import LocalRDD, refuse

# The sessions whose builder named a master. Any other program may be written for Spark Connect.
classic_sessions: WeakSet[Any] = WeakSet()


class Context(LightContext):
    def parallelize(self, c: Any, numSlices: int | None = None) -> LocalRDD:
        return LocalRDD(self._spark, c)

    def emptyRDD(self) -> LocalRDD:
        return LocalRDD(self._spark, [])

    def stop(self, *args: Any, **kwargs: Any) -> None:
        self._spark.stop()


def over_the_network(url: str) -> Any:
    from pyspark.sql.connect.session import SparkSession

    spark = SparkSession(url)
    # To be reattachable costs two more calls for each action, and the server is on this machine.
    spark.client.disable_reattachable_execute()
    return spark


class Program:
    def __init__(self, url: str) -> None:
        self._url = url
        self.connect = over_the_network

    def on_pyspark(self) -> None:
        from pyspark.sql import SparkSession

        from . import small_client, stand_ins

        small_client.install(refuse)
        stand_ins.install(stand_ins.DELTA | stand_ins.CONNECT)
        builder.redirect_builder(SparkSession.Builder, self._session)
        builder.refuse_contexts(refuse)

    def on_connect(self) -> None:
        from pyspark.sql.connect.dataframe import DataFrame
        from pyspark.sql.connect.session import SparkSession

        from . import call_sites, classic_calls, explain, frames, rdd_readers, udfs, upkeep
        from .workers import Workers

        workers = Workers(
            {"id": f"sparkin-{uuid.uuid4()}", "now": None, "zone": os.environ.get("TZ"), "onCluster": False}
        )
        call_sites.install()
        frames.install(lambda client: f"//{client._builder.endpoint}/" in self._url)
        udfs.install(workers.prepare)
        explain.install()
        upkeep.install()
        rdd_readers.install()
        classic_calls.install(lambda spark: spark in classic_sessions)
        builder.redirect_builder(SparkSession.Builder, self._session)
        builder.pose_as_classic(SparkSession, lambda spark: Context(refuse, spark))
        SparkSession.newSession = lambda spark: self._session({}, True)
        DataFrame.rdd = property(lambda frame: LocalRDD(frame.sparkSession, frame.collect()))

    def _session(self, options: dict[str, Any], is_new: bool) -> Any:
        from pyspark.sql.connect.session import SparkSession

        with SparkSession._lock:
            known = (SparkSession.getActiveSession(), SparkSession._default_session)
            spark = next((each for each in known if each is not None and not each.is_stopped and not is_new), None)
            if spark is None:
                spark = self.connect(self._url)
                SparkSession._set_default_and_active_session(spark)
        if "spark.master" in options:
            classic_sessions.add(spark)
        return spark
