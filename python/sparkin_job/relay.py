"""Stands between PySpark's client and Spark, so that no request goes out before sparkin has seen its names."""

import re
import threading
from collections.abc import Callable, Iterator
from typing import Any

from pyspark.errors import AnalysisException
from pyspark.sql.connect import proto

from .channel import Channel, Message
from .faults import Faults, headline
from .literals import as_sql
from .plans import copy_of
from .reads import Reads
from .workers import Workers
from .writes import Change, change_of

VARIABLE = re.compile(r"\$\{(?:(?:spark|sparkconf|hivevar|hiveconf):)?([^}\s]+)\}")
NO_ROWS = proto.Relation(project=proto.Project(input=proto.Relation(range=proto.Range(start=0, end=0, step=1))))


class Relay:
    def __init__(self, request: Message, channel: Channel, faults: Faults, client: Any) -> None:
        self._request = request
        self._channel = channel
        self._faults = faults
        self._client = client
        # sparkin answers one question at a time, and a job may have threads.
        self._turn = threading.RLock()
        self._reads = Reads(request, faults, self._read, Workers(request, client).prepare)
        self._execute, self._analyze, self._raise = (
            client._execute_and_fetch_as_iterator,
            client._analyze,
            client._handle_error,
        )
        self._closed = False
        client._execute_and_fetch_as_iterator = self.execute
        client._analyze = self.analyze
        client._handle_error = self.handle_error
        # A compressed plan cannot be looked into.
        client._plan_compression_threshold, client._plan_compression_algorithm = -1, "NONE"

    def close(self) -> None:
        with self._turn:
            self._closed = True

    def analyze(self, method: str, **arguments: Any) -> Any:
        for name in {"plan", "other", "relation"} & arguments.keys():
            arguments[name] = copy_of(arguments[name])
            self._reads.redirect(arguments[name])
        return self._analyze(method, **arguments)

    def execute(self, request: Any, *args: Any, **kwargs: Any) -> Iterator[Any]:
        request = copy_of(request)
        plan = request.plan

        def send() -> Iterator[Any]:
            yield from self._execute(request, *args, **kwargs)

        if plan.command.HasField("sql_command"):
            yield from self._sql(plan.command.sql_command, send)
            return
        self._reads.redirect(plan)
        change = change_of(plan, local=not self._request["onCluster"])
        try:
            yield from send() if change is None else self._change(change, send) or []
        finally:
            if plan.HasField("command") or plan.root.HasField("catalog"):
                self._reads.forget()

    def handle_error(self, error: Exception) -> None:
        """Whether the job catches it or not, an error may show that Spark is lost or cannot reach a file."""
        try:
            self._raise(error)
        except Exception as raised:
            code = getattr(error, "code", None)
            if "RETRIES_EXCEEDED" in str(raised) or (callable(code) and code().name != "INTERNAL"):
                self._faults.note("lost", str(error.details() if hasattr(error, "details") else raised))
            elif callable(code):
                self._faults.spark_errors.append(headline(raised))
            raise

    def _sql(self, command: Any, send: Callable[[], Iterator[Any]]) -> list[Any]:
        relation = command.input if getattr(command, "input", None) and command.HasField("input") else None
        references: list[str] = []
        if relation is None:
            # PySpark 3.5 puts the text in the command itself.
            holder, field = command, "sql"
        elif relation.HasField("with_relations"):
            holder, field = relation.with_relations.root.sql, "query"
            references = [item.subquery_alias.alias for item in relation.with_relations.references]
        else:
            holder, field = relation.sql, "query"
        text = VARIABLE.sub(self._variable, getattr(holder, field))
        if relation is not None and not self._request["onCluster"]:
            text = self._bind(text, holder)
        setattr(holder, field, text)
        written = relation and copy_of(relation)
        self._reads.redirect(command, leave=holder)
        question: Message = {"kind": "statement", "sql": text, "references": references}
        responses = self._change(Change(question, lambda answer: setattr(holder, field, answer["sql"])), send)
        if responses is None:
            self._reads.forget()
            return [{"sql_command_result": copy_of(NO_ROWS)}]
        for response in responses:
            result = response.get("sql_command_result") if isinstance(response, dict) else None
            if result is None:
                continue
            if result.HasField("local_relation"):
                self._reads.forget()
            elif written is None:
                result.sql.query = text
            else:
                # A query comes back to be sent again later, and must not be rewritten twice.
                result.CopyFrom(written)
        return responses

    def _bind(self, text: str, sql: Any) -> str:
        """Spark 4.1 writes arguments into the text, but not behind Delta Lake's parser, which the local Spark has."""
        if not (sql.named_arguments or sql.pos_arguments):
            return text
        try:
            named = {name: as_sql(value) for name, value in sql.named_arguments.items()}
            positional = [as_sql(value) for value in sql.pos_arguments]
        except ValueError as error:
            raise self._faults.refuse(str(error)) from None
        sql.ClearField("named_arguments")
        sql.ClearField("pos_arguments")
        return str(self._read({"kind": "bind", "sql": text, "named": named, "positional": positional})["sql"])

    def _variable(self, match: re.Match[str]) -> str:
        """Spark's own substitution is off, since it would hide names."""
        name = match[1]
        folder = self._request["folder"] if name == "folder" else None
        value = folder or self._client.get_config_with_defaults((name, None))[0]
        if value is None:
            raise self._faults.refuse(f"{match[0]} has no value: no Spark setting has that name")
        return str(value)

    def _change(self, change: Change, send: Callable[[], Iterator[Any]]) -> list[Any] | None:
        """Sends a command as sparkin directs, and tells it the outcome. Gives None if there was nothing to do."""
        with self._turn:
            answer = self._ask(change.question)
            if answer["kind"] == "done":
                return None
            try:
                change.apply(answer)
                responses = list(send())
            except BaseException as error:
                if self._ask({"kind": "failed", "message": headline(error)})["kind"] == "done":
                    return None
                raise
            self._ask({"kind": "sent"})
            return responses

    def _read(self, question: Message) -> Message:
        with self._turn:
            return self._ask(question)

    def _ask(self, question: Message) -> Message:
        if self._closed:
            raise RuntimeError("The job has ended, and its scenario's session is no longer open to it.")
        answer = self._channel.ask(**question)
        if answer["kind"] == "refused":
            raise self._faults.refuse(answer["message"])
        if answer["kind"] == "invalid":
            raise AnalysisException(answer["message"])
        return answer
