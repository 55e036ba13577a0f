"""`dbt run`, with a profile, an adapter and a task of sparkin's, and all that it writes kept out of the project."""

import os
import traceback
from typing import Any

import dbt.task.run
import yaml
from dbt.cli.main import dbtRunner
from dbt_common.exceptions import DbtBaseException
from sparkin_job.channel import Message
from sparkin_job.clock import set_zone

from sparkin_dbt.adapter import install_adapter
from sparkin_dbt.dialogue import Dialogue, ProblemError
from sparkin_dbt.parsing import keep_parses
from sparkin_dbt.shortcuts import keep_syntax_trees, leave_defaults_out_of_schemas
from sparkin_dbt.surroundings import Environment, Surroundings
from sparkin_dbt.task import ScenarioTask
from sparkin_dbt.variables import read_vars

FLAGS = [
    "--profile",
    "sparkin",
    "--no-send-anonymous-usage-stats",
    "--no-version-check",
    "--log-level",
    "none",
    "--log-level-file",
    "none",
    "--no-use-colors",
    "--no-write-json",
    "--no-partial-parse",
    "--no-populate-cache",
    "--single-threaded",
]

CONNECTIONS = {
    "spark": {"method": "session", "host": "localhost"},
    "databricks": {"catalog": "spark_catalog", "host": "localhost", "http_path": "none"},
}

MESSAGES_OF_TEMPLATES = ("JinjaLogInfo", "JinjaLogWarning", "PrintEvent")


def pass_on_message(event: Any) -> None:
    if event.info.name in MESSAGES_OF_TEMPLATES and ScenarioTask.current is not None:
        Dialogue.current.ask("print", text=event.info.msg)


def causes_of(error: BaseException | None) -> list[BaseException]:
    return [] if error is None else [error, *causes_of(error.__cause__ or error.__context__)]


def failure(error: BaseException, phase: str) -> Message:
    if isinstance(error, ProblemError):
        return {"kind": "failed", "phase": "plan", "message": str(error)}
    causes = causes_of(error)
    files = [frame.f_code.co_filename for cause in causes for frame, _ in traceback.walk_tb(cause.__traceback__)]
    return {
        "kind": "failed",
        "phase": phase,
        "message": str(error) if isinstance(error, DbtBaseException) else f"{type(error).__name__}: {error}",
        # A template called one of dbt's `exceptions`.
        "onPurpose": any(name.endswith("exceptions_jinja.py") for name in files),
    }


class Dbt:
    def __init__(self, adapter: str, scratch: str) -> None:
        self._adapter = adapter
        self._scratch = scratch
        install_adapter(adapter)
        keep_syntax_trees()
        leave_defaults_out_of_schemas()
        keep_parses(Surroundings())
        dbt.task.run.RunTask = ScenarioTask

    def _arguments(self, request: Message) -> list[str]:
        output = {"type": self._adapter, "schema": "sparkin", "threads": 1, **CONNECTIONS[self._adapter]}
        profile = {"target": request["target"], "outputs": {request["target"]: output}}
        with open(os.path.join(self._scratch, "profiles.yml"), "w", encoding="utf-8") as file:
            yaml.safe_dump({"sparkin": profile}, file)
        own = [word for flag in ("--profiles-dir", "--target-path", "--log-path") for word in (flag, self._scratch)]
        refreshes = Environment().get("DBT_FULL_REFRESH", "").lower() in ("1", "true", "t", "yes", "y", "on")
        variables = yaml.safe_dump(read_vars(request), sort_keys=False)
        arguments = ["run", "--project-dir", request["root"], "--vars", variables, *own, *FLAGS]
        return [*arguments, "--full-refresh"] if refreshes else arguments

    def run(self, dialogue: Dialogue) -> Message:
        """Gives the last message of the run."""
        set_zone(dialogue.request["zone"])
        ScenarioTask.current = None
        outcome = dbtRunner(callbacks=[pass_on_message]).invoke(self._arguments(dialogue.request))
        task = ScenarioTask.current
        if task is None:
            return failure(outcome.exception, "parse")
        if task.error is not None:
            return failure(task.error, "run")
        if outcome.exception is not None:
            return failure(outcome.exception, "parse" if task.graph is None else "run")
        if not outcome.success:
            said = [result.message for result in outcome.result.results if result.status == "error"]
            return {"kind": "failed", "phase": "run", "message": "\n".join(said)}
        return {"kind": "done"}
