"""The module `dlt`, which is also `pyspark.pipelines`. Options that only lay a table out or label it are passed over."""

from collections.abc import Callable, Mapping
from typing import Any

from ..call_sites import call_site
from ..channel import Message
from ..databricks.exchange import current
from .changes import change_flow

__all__ = """append_flow apply_changes apply_changes_from_snapshot create_auto_cdc_flow create_auto_cdc_from_snapshot_flow
    create_sink create_streaming_live_table create_streaming_table create_table create_target_table create_view expect
    expect_all expect_all_or_drop expect_all_or_fail expect_or_drop expect_or_fail materialized_view on_event_hook read
    readStream read_stream table temporary_view view""".split()  # noqa: SIM905, PLE0605

Query = Callable[[], Any]
Decorator = Callable[[Query], Query]

LAYOUT = """comment table_properties path partition_cols cluster_by cluster_by_auto temporary private format
    refresh_policy""".split()  # noqa: SIM905
ACTIONS = {"expect_all": "warn", "expect_all_or_drop": "drop", "expect_all_or_fail": "fail"}


def declare(**declaration: object) -> None:
    site = call_site()
    current().state.setdefault("declarations", []).append({**declaration, "site": site.place if site else ""})


def check_layout(options: Mapping[str, object]) -> None:
    if options.get("row_filter"):
        raise current().task.faults.refuse("sparkin cannot apply a row_filter, which depends on who reads the table")
    for name in options.keys() - {*LAYOUT, "row_filter"}:
        raise TypeError(f"table() got an unexpected keyword argument '{name}'")


def rules(expectations: Mapping[str, Any] | None, action: str) -> list[Message]:
    """A condition is SQL, or a column."""
    return [{"name": name, "condition": test, "action": action} for name, test in (expectations or {}).items()]


def expectations_of(query: Query) -> list[Message]:
    """The list is filled by decorators above the data set's own, and by those below it."""
    return vars(query).setdefault("sparkin_expectations", [])  # type: ignore[no-any-return]


def expecting(action: str) -> Callable[[Mapping[str, Any]], Decorator]:
    def expect_all(expectations: Mapping[str, Any]) -> Decorator:
        def decorate(query: Query) -> Query:
            expectations_of(query)[:0] = rules(expectations, action)
            return query

        return decorate

    return expect_all


def expecting_one(action: str) -> Callable[[str, Any], Decorator]:
    return lambda name, inv: expecting(action)({name: inv})


expect_all, expect_all_or_drop, expect_all_or_fail = map(expecting, ACTIONS.values())
expect, expect_or_drop, expect_or_fail = map(expecting_one, ACTIONS.values())


def data_set(kind: str) -> Callable[..., Any]:
    def decorator(
        query_function: Query | str | None = None,
        name: str | None = None,
        *,
        schema: Any = None,
        spark_conf: Mapping[str, str] | None = None,
        **layout: object,
    ) -> Any:
        check_layout(layout)

        def decorate(query: Query) -> Query:
            named = query_function if isinstance(query_function, str) else name or query.__name__
            declare(declares="dataSet", kind=kind, name=named, schema=schema, expectations=expectations_of(query))
            declare(declares="flow", target=named, name=named, query=query, settings=spark_conf)
            return query

        return decorate(query_function) if callable(query_function) else decorate

    return decorator


table = create_table = data_set("table")
materialized_view = data_set("materialized view")
view = create_view = temporary_view = data_set("view")


def create_streaming_table(name: str, comment: str | None = None, *, schema: Any = None, **options: Any) -> None:
    expectations = [rule for key, action in ACTIONS.items() for rule in rules(options.pop(key, None), action)]
    settings = options.pop("spark_conf", None)
    check_layout(options)
    declare(
        declares="dataSet",
        kind="streaming table",
        name=name,
        schema=schema,
        expectations=expectations,
        settings=settings,
    )


create_target_table = create_streaming_live_table = create_streaming_table


def create_sink(name: str, format: str, options: Mapping[str, str] | None = None) -> None:
    """A scenario sends nothing anywhere, so a sink is a table of what it would be sent."""
    create_streaming_table(name)


def append_flow(
    target: str,
    name: str | None = None,
    once: bool = False,
    spark_conf: Mapping[str, str] | None = None,
    comment: str | None = None,
) -> Decorator:
    def decorate(query: Query) -> Query:
        details = {"query": query, "settings": spark_conf, "once": once, "expectations": expectations_of(query)}
        declare(declares="flow", target=target, name=name or query.__name__, **details)
        return query

    return decorate


def create_auto_cdc_flow(target: str, source: str, keys: list[Any], sequence_by: Any, **options: Any) -> None:
    name = options.pop("name", None) or options.pop("flow_name", None) or target
    once = bool(options.pop("once", False))
    declare(declares="flow", target=target, name=name, once=once, **change_flow(source, keys, sequence_by, **options))


apply_changes = create_auto_cdc_flow


def create_auto_cdc_from_snapshot_flow(*args: object, **kwargs: object) -> None:
    raise current().task.faults.refuse("sparkin cannot apply changes from snapshots: give the target as a table")


apply_changes_from_snapshot = create_auto_cdc_from_snapshot_flow


def on_event_hook(hook: Any = None, **options: object) -> Any:
    """A scenario's pipeline keeps no event log, so the hook is never called."""
    return hook if callable(hook) else lambda hook: hook


def read(name: str) -> Any:
    return current().task.spark.read.table(name)


def read_stream(name: str) -> Any:
    return current().task.spark.readStream.table(name)


readStream = read_stream
