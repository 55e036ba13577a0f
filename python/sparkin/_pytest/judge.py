"""Runs a test until its verdict is one that Spark would give."""

from dataclasses import dataclass
from typing import Any

from _pytest.runner import call_and_report

from .classic import Classic, needs_classic
from .host import Host, HostError

FAILED = "a test that fails on the embedded engine"
OPEN_ORDER = "a test that passes on only some of the orders in which Spark may give its rows"
LAST_BITS = "a test that passes on only some of the last bits that Spark may give a double"
WORDING = "a test that passes on the embedded engine's own words for an error"
ADVICE = {
    OPEN_ORDER: "Sort the rows, or the frame with orderBy.",
    LAST_BITS: "Round it, or compare it with pytest.approx.",
    WORDING: "Match the error's condition instead, such as DIVIDE_BY_ZERO.",
}


@dataclass
class Run:
    """The setup and the call of a test, and what sparkin saw of them."""

    reports: list[Any]
    seen: dict[str, Any]

    @property
    def failed(self) -> bool:
        return any(report.failed for report in self.reports) or self.seen["fault"] is not None

    @property
    def passed(self) -> bool:
        return not self.failed and all(report.passed for report in self.reports)

    def fail(self, message: str) -> "Run":
        """A test that caught a refusal has gone on as it would not on Spark."""
        last = self.reports[-1]
        if last.failed:
            return self
        last.outcome, last.longrepr = "failed", message
        vars(last).pop("wasxfail", None)
        return self

    def note(self, text: str) -> "Run":
        self.reports[-1].sections.append(("sparkin", text))
        return self


class Judge:
    def __init__(self, item: Any, host: Host, suite: Any, no_spark: str | None, classic: Classic | None) -> None:
        """`no_spark` is why Spark cannot be asked, if it cannot."""
        self._item, self._host, self._suite, self._no_spark = item, host, suite, no_spark
        self._classic = classic
        self._collected_properties = list(item.user_properties)
        self._failed_teardowns: list[Any] = []
        self.failed_fixtures: list[Any] = []

    def run(self, next_item: Any) -> None:
        item = self._item
        item.ihook.pytest_runtest_logstart(nodeid=item.nodeid, location=item.location)
        self._host.ask("begin")
        verdict = self._verdict()
        if verdict.seen["isClassic"]:
            verdict = self._in_classic(verdict)
        if verdict.seen["fault"] is not None:
            verdict.fail(verdict.seen["fault"])
        for report in verdict.reports:
            item.ihook.pytest_runtest_logreport(report=report)
        last = self._tear_down(None if item.session.shouldfail or item.session.shouldstop else next_item)
        item.ihook.pytest_runtest_logreport(report=next(iter(self._failed_teardowns), last))
        item.ihook.pytest_runtest_logfinish(nodeid=item.nodeid, location=item.location)

    def _verdict(self) -> Run:
        first = self._run()
        if not first.seen["usedEmbedded"] or first.seen["isClassic"]:
            return first
        cause = FAILED if first.failed else self._doubt(first) if first.passed else None
        if cause is None:
            return first
        obstacle = self._no_spark and f"{cause} needs Spark: {self._no_spark}"
        if obstacle is None:
            self._start_over()
            obstacle = self._host.ask("againOnSpark", cause=cause)
            if obstacle is None:
                return self._run().note("Spark gave this verdict.")
            # Its fixtures must be there to be torn down.
            self._run(with_call=False)
        if cause is FAILED:
            return first.note(f"Spark has not confirmed this failure: {obstacle.partition('needs Spark: ')[2]}")
        return first.fail(f"{obstacle}\n{ADVICE[cause]}")

    def _in_classic(self, refused: Run) -> Run:
        if self._classic is None:
            return refused.note("With Java and the whole pyspark package, --sparkin=auto runs it in a classic session.")
        try:
            *reports, teardown = self._classic.run(self._item)
        except HostError as error:
            return refused.note(str(error))
        self._failed_teardowns += [teardown] if teardown.failed else []
        return Run(reports, {"fault": None}).note("A classic session of Spark gave this verdict.")

    def _doubt(self, first: Run) -> str | None:
        """Runs a test that has passed with the other answers that Spark could give, and says why if one fails it."""
        seen = first.seen
        open_answer = OPEN_ORDER if seen["inOpenOrder"] else LAST_BITS
        trials: list[tuple[str, int | None]] = [(open_answer, choice) for choice in range(seen["otherAnswers"])]
        trials += [(WORDING, None)] if seen["predicted"] and seen["hasReadAnError"] else []
        if not seen["isRepeatable"]:
            return OPEN_ORDER if seen["inOpenOrder"] else None
        for cause, choice in trials:
            self._start_over()
            is_ready = self._host.ask("again", choice=choice) is None
            trial = self._run(with_call=is_ready, rewording=seen["predicted"] if cause is WORDING else [])
            if not (is_ready and trial.passed):
                return cause
        return None

    def _run(self, *, with_call: bool = True, rewording: list[list[str]] | None = None) -> Run:
        item, suite = self._item, self._suite
        if not getattr(item, "_request", True):
            item._initrequest()
        suite.take_refusal()
        suite.rewording, suite.has_read_an_error = rewording or [], False
        reports = [call_and_report(item, "setup", log=False)]
        if reports[0].passed and with_call:
            reports.append(call_and_report(item, "call", log=False))
        suite.rewording = []
        seen, refusal = self._host.ask("end"), suite.take_refusal()
        more = {
            "fault": seen["fault"] or refusal,
            "isClassic": refusal is not None or needs_classic(reports),
            "hasReadAnError": suite.has_read_an_error,
        }
        return Run(reports, seen | more)

    def _tear_down(self, next_item: Any) -> Any:
        report = call_and_report(self._item, "teardown", log=False, nextitem=next_item)
        if hasattr(self._item, "_request"):
            self._item._request, self._item.funcargs = False, None
        return report

    def _start_over(self) -> None:
        """Ends the test's own fixtures, and keeps those that it shares."""
        item = self._item
        if (report := self._tear_down(item.parent)).failed:
            self._failed_teardowns.append(report)
        # pytest would raise a shared fixture's error again, without running it.
        while self.failed_fixtures:
            fixture, request = self.failed_fixtures.pop()
            fixture.finish(request)
        item._report_sections.clear()
        item.user_properties[:] = self._collected_properties
