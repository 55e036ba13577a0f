"""Pickles the project's functions when a classic session would, with what their workers need."""

import pickle
import sys
from collections.abc import Callable
from typing import Any

from pyspark.serializers import CloudPickleSerializer
from pyspark.sql.connect.udf import UserDefinedFunction
from pyspark.sql.types import DataType

from .hooks import Method, around


class Pickled:
    """Unpickles as the function did when this was made."""

    def __init__(self, function: Any) -> None:
        self._pickled = CloudPickleSerializer().dumps(function)

    def __reduce__(self) -> tuple[Any, ...]:
        return pickle.loads, (self._pickled,)


def install(prepare: Callable[[bytes], bytes]) -> None:
    """`prepare` is given each pickle that is bound for a worker."""

    @around(UserDefinedFunction, "__call__")
    def _(call: Method, udf: Any, *args: Any, **kwargs: Any) -> Any:
        # A classic UDF is pickled at its first call. Spark Connect would pickle it with each request.
        if "_sparkin_pickled" not in vars(udf):
            udf._sparkin_pickled = Pickled(udf.func)
        column = call(udf, *args, **kwargs)
        column._expr._function._func = udf._sparkin_pickled
        return column

    @around(CloudPickleSerializer, "dumps")
    def _(dumps: Method, serializer: Any, value: Any) -> Any:
        caller = sys._getframe(2).f_globals.get("__name__", "")
        # A frame pickles its schema too, only to copy it.
        is_for_worker = caller.startswith("pyspark.sql.connect.") and not isinstance(value, DataType)
        return prepare(dumps(serializer, value)) if is_for_worker else dumps(serializer, value)
