"""Makes every way of getting a SparkSession give the scenario's."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any
from unittest.mock import patch

import pyspark
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession as ClassicSession
from pyspark.sql.connect.catalog import Catalog
from pyspark.sql.connect.session import SparkSession

from .channel import Channel, Message
from .faults import CLASSIC_ONLY, NEEDS_SUBMIT, Faults
from .plans import sql_name
from .project import is_project_file
from .relay import Relay

CHOSEN_BY_SPARKIN = ("spark.master", "spark.remote", "spark.api.mode", "spark.sql.catalogImplementation")


class NoContext:
    """Many jobs want a SparkContext only to quieten it."""

    def __init__(self, faults: Faults) -> None:
        self._faults = faults

    def setLogLevel(self, level: str) -> None:
        pass

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        raise self._faults.refuse(NEEDS_SUBMIT.format(f"sparkContext.{name}"))


def connect(request: Message) -> Any:
    spark = SparkSession(request["url"])
    client = spark.client
    # PySpark would go on trying for ten minutes after Spark has gone.
    retries = {"max_retries": 6 if request["onCluster"] else 0, "max_backoff": 8000}
    if hasattr(client, "set_retry_policies"):
        from pyspark.sql.connect.client.retries import DefaultPolicy

        client.set_retry_policies([DefaultPolicy(**retries)])
    else:
        client._retry_policy.update(retries)
    if not request["onCluster"]:
        client.disable_reattachable_execute()
    return spark


def apply_settings(spark: Any, options: dict[str, Any]) -> None:
    for key, value in options.items():
        if key in CHOSEN_BY_SPARKIN or value is None:
            continue
        try:
            spark.conf.set(key, value)
        except PySparkException as error:
            if "Cannot modify the value" not in str(error):
                raise
            print(f"sparkin: {key} is not applied, because Spark takes it only as it starts", file=sys.stderr)


def stand_ins(spark: Any, faults: Faults) -> list[tuple[Any, str, Any]]:
    """What to replace in PySpark while a job runs: owner, name and replacement."""
    raise_as_usual, ask_spark = PySparkException.__init__, Catalog.tableExists

    def get_session(builder: Any) -> Any:
        apply_settings(spark, builder._options)
        return spark

    def context(session: Any) -> NoContext:
        if is_project_file(sys._getframe(1).f_code.co_filename):
            return NoContext(faults)
        # Python goes on to PySpark's own __getattr__, whose error libraries know.
        raise AttributeError

    def new_context(*args: Any, **kwargs: Any) -> None:
        raise faults.refuse(NEEDS_SUBMIT.format("A SparkContext"))

    def new_error(error: Any, *args: Any, **kwargs: Any) -> None:
        raise_as_usual(error, *args, **kwargs)
        if (kwargs.get("errorClass") or kwargs.get("error_class")) in CLASSIC_ONLY:
            details = kwargs.get("messageParameters") or kwargs.get("message_parameters") or {}
            raiser = sys._getframe(1)
            faults.note_classic_only(next(iter(details.values()), "This"), raiser.f_back)

    def table_exists(catalog: Any, *args: Any, **kwargs: Any) -> bool:
        try:
            return bool(ask_spark(catalog, *args, **kwargs))
        except PySparkException as error:
            # A scenario's catalog need not exist in Spark.
            if "[REQUIRES_SINGLE_PART_NAMESPACE]" in str(error):
                return False
            raise

    def use(statement: str) -> None:
        spark.sql(statement)

    found: list[tuple[Any, str, Any]] = [
        (SparkSession, "stop", lambda session: None),
        # A classic session has these.
        (SparkSession, "__enter__", lambda session: session),
        (SparkSession, "__exit__", lambda session, *error: None),
        # It would print each error a second time, with pages of Spark's own stack.
        (PySparkException, "_log_exception", lambda error: None),
        (SparkSession, "sparkContext", property(context)),
        (SparkSession, "_default_session", spark),
        (SparkSession._active_session, "session", spark),
        (PySparkException, "__init__", new_error),
        (Catalog, "tableExists", table_exists),
        (Catalog, "setCurrentDatabase", lambda catalog, dbName: use(f"USE {dbName}")),
        (Catalog, "setCurrentCatalog", lambda catalog, catalogName: use(f"SET CATALOG {sql_name(catalogName)}")),
    ]
    for builder in (ClassicSession.Builder, SparkSession.Builder):
        found += [(builder, name, get_session) for name in ("getOrCreate", "create")]
        found += [(builder, "_validate_startup_urls", lambda self: None)]
        found += [(builder, "enableHiveSupport", lambda self: self)]
    # The pyspark-client package has no SparkContext.
    if hasattr(pyspark, "SparkContext"):
        found.append((pyspark.SparkContext, "__init__", new_context))
    return found


@contextmanager
def joined(request: Message, channel: Channel, faults: Faults) -> Iterator[Any]:
    os.environ["SPARK_CONNECT_MODE_ENABLED"] = "1"
    spark = connect(request)
    relay = Relay(request, channel, faults, spark.client)
    with ExitStack() as patches:
        for owner, name, replacement in stand_ins(spark, faults):
            patches.enter_context(patch.object(owner, name, replacement, create=True))
        try:
            yield spark
        finally:
            relay.close()
            with suppress(Exception):
                spark.client.close()
