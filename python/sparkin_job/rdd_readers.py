"""`spark.read.json(sc.parallelize([…]))`, with which many tests make nested rows, as a read of a file of those records."""

import atexit
import json
import os
import tempfile
from typing import Any

from pyspark.sql.connect.readwriter import DataFrameReader

from .hooks import Method, around
from .local_rdd import LocalRDD, refuse

# An RDD's records are apart and decoded already, so these mean nothing to it, and would to a file.
FILE_OPTIONS = {"multiline", "linesep", "encoding", "charset"}


def as_line(record: Any) -> str:
    text = str(record)
    if isinstance(record, bytes) or (len(text.splitlines()) > 1 and not is_json(text)):
        raise refuse("read.json of an RDD that holds bytes, or lines that are not JSON,")
    # JSON has a line break only between its tokens.
    return text.replace("\r", " ").replace("\n", " ") + "\n"


def is_json(text: str) -> bool:
    try:
        json.loads(text)
    except ValueError:
        return False
    return True


def file_of(records: LocalRDD) -> str:
    handle, path = tempfile.mkstemp(prefix="sparkin-", suffix=".json")
    atexit.register(os.remove, path)
    with open(handle, "w", encoding="utf-8") as file:
        file.writelines(map(as_line, records))
    return path


def install() -> None:
    @around(DataFrameReader, "json")
    def _(read: Method, reader: Any, path: Any, *args: Any, **kwargs: Any) -> Any:
        __tracebackhide__ = True
        if not isinstance(path, LocalRDD):
            return read(reader, path, *args, **kwargs)
        options = {name.lower() for name in (*reader._options, *kwargs)}
        if path.isEmpty() or len(args) > 1 or options & FILE_OPTIONS:
            raise refuse("read.json of an RDD that is empty, or with these options,")
        return read(reader, file_of(path), *args, **kwargs)

    @around(DataFrameReader, "csv")
    def _(read: Method, reader: Any, path: Any, *args: Any, **kwargs: Any) -> Any:
        __tracebackhide__ = True
        if isinstance(path, LocalRDD):
            raise refuse("read.csv of an RDD")
        return read(reader, path, *args, **kwargs)
