"""Has each data set built before it is read. A full refresh reads all of a stream at once, as a batch."""

from collections.abc import Callable
from typing import Any

from ..call_sites import call_site
from ..databricks.exchange import Running
from .operations import mark_source, mark_watermark

# These pace a stream or choose its changes. A given table holds just the rows that the stream is to have.
STREAM_OPTIONS = """maxfilespertrigger maxbytespertrigger skipchangecommits ignorechanges ignoredeletes startingversion
    startingtimestamp readchangefeed readchangedata latestfirst maxfileage checkpointlocation
    witheventtimeorder""".split()  # noqa: SIM905
HABITS = ("streams", "watermark")


def install(run: Running, habits: list[set[str]]) -> None:
    """The last of `habits` is told what the running query function does. The first is for the files, as they load."""
    spark = run.task.spark
    session_class, reader_class, frame_class = type(spark), type(spark.read), type(spark.range(0))
    read_table, read_files, run_sql = reader_class.table, reader_class.load, session_class.sql

    def noting(habit: str, method: Callable[..., Any]) -> Callable[..., Any]:
        def noted(*args: Any, **kwargs: Any) -> Any:
            habits[-1].add(habit)
            return method(*args, **kwargs)

        return noted

    def resolve(**question: object) -> Any:
        site = call_site()
        return run.ask(**question, site=site.place if site else "")

    def table(reader: Any, tableName: str) -> Any:
        resolved = resolve(kind="table", name=tableName, asStream=isinstance(reader, StreamReader))
        return mark_source(read_table(reader, resolved["name"]), resolved["streaming"])

    def load(reader: Any, *args: Any, **kwargs: Any) -> Any:
        return mark_source(read_files(reader, *args, **kwargs), {"isStream": isinstance(reader, StreamReader)})

    def sql(session: Any, sqlQuery: str, *args: Any, **kwargs: Any) -> Any:
        resolved = resolve(kind="query", text=sqlQuery)
        habits[-1].update(habit for habit in HABITS if resolved.get(habit))
        return mark_source(run_sql(session, resolved["text"], *args, **kwargs), resolved.get("streaming"))

    class StreamReader(reader_class):  # type: ignore[misc, valid-type]
        def option(self, key: str, value: Any) -> Any:
            return self if key.lower() in STREAM_OPTIONS else super().option(key, value)

        def options(self, **options: Any) -> Any:
            return super().options(**{key: item for key, item in options.items() if key.lower() not in STREAM_OPTIONS})

    def with_watermark(frame: Any, eventTime: str, delayThreshold: str) -> Any:
        # The column must be there.
        frame.select(eventTime)
        mark_watermark(frame)
        return frame

    run.replace(reader_class, "table", table)
    run.replace(reader_class, "load", load)
    run.replace(session_class, "table", lambda session, tableName: session.read.table(tableName))
    run.replace(session_class, "sql", sql)
    run.replace(session_class, "readStream", property(noting("streams", StreamReader)))
    run.replace(frame_class, "withWatermark", noting("watermark", with_watermark))
    run.replace(frame_class, "dropDuplicatesWithinWatermark", frame_class.dropDuplicates)
