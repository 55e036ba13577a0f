"""`agg({"amount": "mean"})` as a classic session has it: with its names for functions, and in the order of its maps."""

from collections.abc import Iterable
from typing import Any

from pyspark.sql.connect.dataframe import DataFrame
from pyspark.sql.connect.group import GroupedData

from .hooks import Method, around

# RelationalGroupedDataset.toAggCol
FUNCTIONS = {"average": "avg", "mean": "avg", "std": "stddev", "size": "count"}
# Scala keeps the order of a map of up to so many.
SMALL_MAP = 4
INT = 0xFFFFFFFF


def java_hash(text: str) -> int:
    code = 0
    for unit in memoryview(text.encode("utf-16", "surrogatepass")).cast("H")[1:]:
        code = (31 * code + unit) & INT
    return code


def scala_hash(text: str) -> int:
    """scala.collection.Hashing.improve"""
    code = java_hash(text)
    code = (code + ~(code << 9)) & INT
    code ^= code >> 14
    code = (code + (code << 4)) & INT
    return code ^ (code >> 10)


def in_trie_order(keys: Iterable[str], shift: int = 0) -> list[str]:
    """Scala's HashMap branches on five bits at a time, and gives a node's own keys before those under it."""
    slots: dict[int, list[str]] = {}
    for key in keys:
        slots.setdefault(scala_hash(key) >> shift & 31, []).append(key)
    groups = [group for _, group in sorted(slots.items(), key=lambda slot: (len(slot[1]) > 1, slot[0]))]
    return [key for group in groups for key in (in_trie_order(group, shift + 5) if group[1:] and shift < 30 else group)]


def in_classic_order(keys: Iterable[str]) -> list[str]:
    """Py4J makes a Java HashMap of a dict, and Spark a Scala map of that."""
    in_java = sorted(keys, key=lambda key: (java_hash(key) ^ java_hash(key) >> 16) & 15)
    return in_java if len(in_java) <= SMALL_MAP else in_trie_order(in_java)


def as_classic(aggregate: Method, owner: Any, *exprs: Any) -> Any:
    __tracebackhide__ = True
    wanted = exprs[0] if len(exprs) == 1 else None
    if not (isinstance(wanted, dict) and wanted and all(isinstance(part, str) for part in (*wanted, *wanted.values()))):
        return aggregate(owner, *exprs)
    names = {key: wanted[key].lower() for key in in_classic_order(wanted)}
    return aggregate(owner, {key: FUNCTIONS.get(name, name) for key, name in names.items()})


def install() -> None:
    for owner in DataFrame, GroupedData:
        around(owner, "agg")(as_classic)
