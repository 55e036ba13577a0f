"""Makes a plan read the scenario's tables, files and clock. sparkin does the rewriting of any SQL in it."""

import json
import re
from collections.abc import Callable
from typing import Any

from .channel import Message
from .faults import Faults
from .plans import absolute, as_glob, copy_of, make_options_absolute, option, sql_name, sql_string, walk, which

CLOCKS = {"now", "current_timestamp", "current_date", "curdate", "localtimestamp", "unix_timestamp", "current_time"}
NAMESPACES = {"current_database", "current_schema", "current_catalog"}
# Spark takes these for functions where no column has the name.
BARE_CLOCKS = {"current_timestamp", "current_date", "current_time"}
MAY_BE_LIVE_TIME = re.compile(r"\s*(now|today|tomorrow|yesterday|T?\d{1,2}:)", re.IGNORECASE)
MAY_NEED_REWRITING = re.compile(r"\b(from|table|current_(database|schema|catalog))\b", re.IGNORECASE)
NAMED_ITEMS = ("expressions", "aggregate_expressions", "grouping_expressions")
TABLE_LOOKUPS = {
    "table_exists",
    "get_table",
    "list_columns",
    "is_cached",
    "cache_table",
    "uncache_table",
    "refresh_table",
}
SCHEMA_LOOKUPS = {"list_tables", "list_databases", "get_database", "database_exists"}
# With no format, it is Parquet. Delta Lake takes a path as it stands.
GLOB_FORMATS = {"", "csv", "json", "parquet", "text", "orc", "avro", "xml", "binaryfile"}
UNSEEN = {"extension", "compressed_operation", "pipeline_command", "execute_external_command"}


class Reads:
    def __init__(
        self, request: Message, faults: Faults, ask: Callable[[Message], Message], prepare: Callable[[bytes], bytes]
    ) -> None:
        self._request = request
        self._faults = faults
        self._ask = ask
        self._prepare_function = prepare
        self._answers: dict[str, Message] = {}
        self._has_clock = request["now"] is not None

    def forget(self) -> None:
        """Names may mean something else after a command."""
        self._answers.clear()

    def redirect(self, message: Any, *, leave: Any = None) -> None:
        nodes = list(walk(message))
        references = [node.subquery_alias.alias for node, holder in nodes if holder == "references"]
        for node, holder in nodes:
            if holder in UNSEEN and not self._request["realWrites"]:
                raise self._faults.refuse(
                    f"sparkin cannot tell which tables this call reads or changes (Spark Connect's {holder}): "
                    "use spark.sql or a DataFrame, or run the job with spark-submit"
                )
            kind = node.DESCRIPTOR.name
            if kind == "Relation":
                self._relation(node)
            elif kind == "SQL" and holder == "sql" and node is not leave:
                node.query = self._rewrite(kind="query", sql=node.query, references=references)["sql"]
            elif kind == "Expression":
                self._expression(node, holder)
            elif kind == "Catalog":
                self._catalog(node)
            elif kind in ("PythonUDF", "PythonUDTF", "PythonDataSource"):
                node.command = self._prepare_function(node.command)

    def _rewrite(self, **question: object) -> Message:
        key = json.dumps(question)
        if key not in self._answers:
            self._answers[key] = self._ask(question)
        return self._answers[key]

    def _relation(self, relation: Any) -> None:
        if not relation.HasField("read"):
            return
        if relation.read.HasField("named_table"):
            table = relation.read.named_table
            answer = self._rewrite(kind="table", name=table.unparsed_identifier)
            table.unparsed_identifier = answer["name"]
            if alias := answer.get("alias"):
                # Columns may be qualified by the name as the job wrote it.
                read = copy_of(relation.read)
                relation.subquery_alias.input.read.CopyFrom(read)
                relation.subquery_alias.alias = alias[-1]
                relation.subquery_alias.qualifier.extend(alias[:-1])
        elif not self._request["onCluster"]:
            source = relation.read.data_source
            source.paths[:] = [absolute(path) for path in source.paths]
            make_options_absolute(source.options)
            if source.format.lower() in GLOB_FORMATS:
                source.paths[:] = [as_glob(path) for path in source.paths]
                for key in [key for key in source.options if key.lower() == "path"]:
                    source.options[key] = as_glob(source.options[key])
            paths = [path for path in (*source.paths, option(source.options, "path")) if path]
            self._rewrite(kind="source", paths=paths, filter=option(source.options, "pathglobfilter"))

    def _expression(self, expression: Any, holder: str) -> None:
        kind = expression.WhichOneof("expr_type")
        if kind == "expression_string":
            text = expression.expression_string.expression
            if self._has_clock or MAY_NEED_REWRITING.search(text):
                self._replace(expression, text, holder)
        elif kind in ("unresolved_function", "call_function"):
            self._call(expression, getattr(expression, kind), holder)
        elif kind == "cast" and self._has_clock and MAY_BE_LIVE_TIME.match(expression.cast.expr.literal.string):
            cast = expression.cast
            self._check(f"CAST({sql_string(cast.expr.literal.string)} AS {cast.type_str or which(cast.type)})")
        elif kind == "unresolved_attribute" and self._has_clock:
            name = expression.unresolved_attribute.unparsed_identifier
            if name.lower() in BARE_CLOCKS and not expression.unresolved_attribute.HasField("plan_id"):
                raise self._faults.refuse(
                    f'The current time is fixed, but "{name}" may be a column or the real clock: '
                    f'write {name.lower()}() for the time, or frame["{name}"] for the column'
                )

    def _call(self, expression: Any, call: Any, holder: str) -> None:
        name, arguments = call.function_name.lower(), call.arguments
        if name in NAMESPACES:
            self._check(f"{name}()")
        elif not self._has_clock:
            return
        elif name in CLOCKS and not arguments:
            self._replace(expression, f"{name}()", holder)
        elif name == "current_time":
            precision = arguments[0].literal.integer if arguments[0].literal.HasField("integer") else "x"
            self._replace(expression, f"{name}({precision})", holder)
        elif any(MAY_BE_LIVE_TIME.match(argument.literal.string) for argument in arguments):
            texts = [sql_string(item.literal.string) if item.literal.string else "x" for item in arguments]
            text = f"{name}({', '.join(texts)})" if name.isidentifier() else f" {name} ".join(texts)
            self._rewrite(kind="expression", sql=text, named=holder != "arguments")

    def _replace(self, expression: Any, text: str, holder: str) -> None:
        answer = self._rewrite(kind="expression", sql=text, named=holder in NAMED_ITEMS)
        expression.expression_string.expression = answer["sql"]

    def _check(self, text: str) -> None:
        """Raises what sparkin would for this in SQL."""
        self._rewrite(kind="expression", sql=text, named=False)

    def _catalog(self, catalog: Any) -> None:
        kind = which(catalog)
        call = getattr(catalog, kind)
        if kind in NAMESPACES:
            self._check(f"{kind}()")
        elif kind in TABLE_LOOKUPS:
            name = call.table_name
            if getattr(call, "db_name", ""):
                name = f"{sql_name(call.db_name)}.{sql_name(name)}"
                call.ClearField("db_name")
            call.table_name = self._rewrite(kind="table", name=name)["name"]
        elif kind == "drop_global_temp_view":
            catalog.drop_temp_view.view_name = f"global_temp.{call.view_name}"
        elif kind in SCHEMA_LOOKUPS and not self._request["realWrites"]:
            is_true_to_scenario = kind == "list_tables" and not call.db_name and not self._request["hiddenNames"]
            if not is_true_to_scenario:
                raise self._faults.refuse(
                    "Spark's catalog does not list a scenario's tables and schemas under their own names: "
                    "ask spark.catalog.tableExists(name) instead"
                )
