"""The hooks that are in force under `pytest --sparkin`."""

import os
import sys
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pytest

from .._node import command, environment
from . import fixtures
from .classic import Classic, has_classic
from .client import import_pyspark, join
from .features import Feature, Runner, Scenario
from .host import Host, HostError
from .judge import Judge

READS_OUTPUT = {"capsys", "capsysbinary", "capfd", "capfdbinary", "capteesys"}


def start(config: Any, engine: str) -> None:
    if any(type(finder).__name__ == "AfterImport" for finder in sys.meta_path):
        raise pytest.UsageError("sparkin already serves this process: leave out --sparkin, or sparkin exec")
    try:
        config.pluginmanager.register(Plugin(config, engine), "sparkin-in-force")
        config.pluginmanager.register(fixtures, "sparkin-fixtures")
    except (HostError, OSError) as error:
        raise pytest.UsageError(str(error)) from None
    except ImportError as error:
        advice = f'Install "pyspark[connect]" for {sys.executable}.'
        raise pytest.UsageError(f"--sparkin reaches PySpark over Spark Connect. {advice} ({error})") from None


@contextmanager
def variables_set(variables: dict[str, str]) -> Iterator[None]:
    before = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name, value in before.items():
            os.environ.pop(name, None) if value is None else os.environ.update({name: value})


class Plugin:
    def __init__(self, config: Any, engine: str) -> None:
        flags, folder, variables = ["--engine", engine] if engine else [], config.invocation_params.dir, environment()
        self._host = Host(command("for-pytest", *flags), folder, variables)
        config.add_cleanup(self._host.close)
        self._runner = Runner(lambda root: Host(command("for-pytest", *flags, "--", root), folder, variables))
        # PySpark loads while Node does.
        has_pyspark = import_pyspark()
        self._server = self._host.ask("start")
        self._suite = join(self._host, self._server["environment"]["SPARK_REMOTE"]) if has_pyspark else None
        server = self._server
        self._no_spark = None if server["hasSpark"] else "there is no Java to run it."
        self._no_spark = "run it with --sparkin=auto." if server["engine"] == "embedded" else self._no_spark
        self._classic = Classic(config, variables) if self._no_spark is None and has_classic() else None
        self._judge: Judge | None = None
        self._fixture_depth = 0
        self._closing_lines: list[str] = []

    def pytest_report_header(self) -> str:
        return f"sparkin: engine {self._server['engine']}"

    def pytest_collect_file(self, file_path: Path, parent: Any) -> Any:
        if file_path.suffix != ".feature":
            return None
        feature = Feature.from_parent(parent, path=file_path)
        feature.host, feature.runner = self._host, self._runner
        return feature

    @pytest.hookimpl(hookwrapper=True)  # type: ignore[untyped-decorator, unused-ignore]
    def pytest_make_collect_report(self, collector: Any) -> Generator[None, Any, None]:
        """A module that caught a refusal has gone on as it would not on Spark, and may have skipped its tests."""
        outcome = yield
        if self._suite is None or outcome.excinfo is not None or not isinstance(collector, pytest.Module):
            return
        report, fault = outcome.get_result(), self._host.ask("takeFault")
        if fault is not None and not report.failed:
            report.outcome, report.longrepr, report.result = "failed", fault, []

    @pytest.hookimpl(tryfirst=True)  # type: ignore[untyped-decorator, unused-ignore]
    def pytest_runtest_protocol(self, item: Any, nextitem: Any) -> bool | None:
        if self._suite is None or isinstance(item, Scenario) or item.config.getoption("setuponly", False):
            return None
        self._judge = Judge(item, self._host, self._suite, self._no_spark, self._classic)
        # A process that a test starts is served too. The workers of pytest-xdist must not be, and start before this.
        with variables_set(self._server["environment"]):
            try:
                self._judge.run(nextitem)
            except HostError as error:
                pytest.exit(f"sparkin: {error}", returncode=pytest.ExitCode.INTERNAL_ERROR)
        self._judge = None
        return True

    @pytest.hookimpl(hookwrapper=True)  # type: ignore[untyped-decorator, unused-ignore]
    def pytest_fixture_setup(self, fixturedef: Any, request: Any) -> Generator[None, Any, None]:
        if self._judge is None or fixturedef.scope == "function" or self._fixture_depth > 0:
            yield
            return
        self._fixture_depth += 1
        self._host.ask("pause")
        failed = (yield).excinfo is not None
        self._fixture_depth -= 1
        self._host.ask("resume", failed=failed)
        if failed:
            self._judge.failed_fixtures.append((fixturedef, request))

    @pytest.hookimpl(hookwrapper=True, trylast=True)  # type: ignore[untyped-decorator, unused-ignore]
    def pytest_runtest_call(self, item: Any) -> Generator[None, Any, None]:
        if self._suite is None or self._judge is None:
            yield
            return
        can_read = READS_OUTPUT & set(getattr(item, "fixturenames", READS_OUTPUT))
        self._suite.unread_output = None if can_read else sys.stdout
        with self._suite.effects.watched():
            yield

    def pytest_sessionfinish(self, session: Any) -> None:
        try:
            self._runner.finish()
        except HostError as error:
            session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED
            self._closing_lines.append(f"an AfterAll hook failed: {error}")

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if self._host.is_running and (moves := self._host.ask("finish")):
            self._closing_lines += ["Spark took over from the embedded engine for:", *moves]
        if self._closing_lines:
            terminalreporter.section("sparkin")
            terminalreporter.line("\n".join(self._closing_lines))
