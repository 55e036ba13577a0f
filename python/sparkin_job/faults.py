"""What goes wrong in a job and says nothing about it: a refusal, or the need of a classic session."""

import linecache
import re
import traceback
from collections.abc import Iterable, Iterator
from types import FrameType

from .project import is_project_file

CLASSIC_ONLY = ("JVM_ATTRIBUTE_NOT_SUPPORTED", "NOT_IMPLEMENTED", "SESSION_OR_CONTEXT_NOT_EXISTS")


class Refusal(Exception):
    """The job cannot be judged as it stands."""


class NeedsClassic(BaseException):
    """Stops a job that is to start again in a classic session. Its `except Exception` must not act on this."""


class Faults:
    """A job that catches a refusal goes on as it would not on Spark, so the first one is kept whatever it does."""

    def __init__(self) -> None:
        self.first: dict[str, str] | None = None
        self.server_errors: list[str] = []
        self.classic: dict[str, object] | None = None

    def note(self, message: str) -> None:
        if self.first is None:
            frames = [frame for frame in traceback.extract_stack() if is_project_file(frame.filename)]
            self.first = {"message": message, "traceback": format_frames(frames)}

    def refuse(self, message: str) -> Refusal:
        self.note(message)
        return Refusal(message)

    def need_classic(self, feature: str, stack: traceback.StackSummary | None = None) -> NeedsClassic:
        places = [
            f"{frame.filename}:{frame.lineno}"
            for frame in stack or traceback.extract_stack()
            if is_project_file(frame.filename)
        ]
        self.classic = self.classic or {"feature": feature, "place": places[-1] if places else None, "hasRun": True}
        return NeedsClassic(feature)

    def note_if_classic(self, error: BaseException) -> None:
        """For an error from a library's code, or from PySpark's classic classes."""
        if any(needs_classic(link) for link in chain_of(error)):
            self.need_classic("what a library does", traceback.extract_tb(error.__traceback__))

    def note_classic_only(self, feature: str, caller: FrameType | None) -> None:
        """A library may try such a thing and do without, and so may a job that asks first."""
        if caller is None or not is_project_file(caller.f_code.co_filename):
            return
        if not asks_first(caller):
            raise self.need_classic(feature)


def asks_first(caller: FrameType) -> bool:
    return re.search(r"\b(has|get)attr\(", linecache.getline(caller.f_code.co_filename, caller.f_lineno)) is not None


# Those of the job that is running.
watching: list[Faults] = []


def refuse_job(message: str) -> Refusal:
    return watching[-1].refuse(message) if watching else Refusal(message)


def format_frames(frames: Iterable[traceback.FrameSummary]) -> str:
    lines = traceback.format_list(list(frames))
    return "".join(["Traceback (most recent call last):\n", *lines]).rstrip() if lines else ""


def chain_of(error: BaseException) -> Iterator[BaseException]:
    seen: set[int] = set()
    link: BaseException | None = error
    while link is not None and id(link) not in seen:
        seen.add(id(link))
        yield link
        link = link.__cause__ or (None if link.__suppress_context__ else link.__context__)


def needs_classic(error: BaseException) -> bool:
    if str(error).startswith(tuple(f"[{condition}]" for condition in CLASSIC_ONLY)):
        return True
    frames = traceback.extract_tb(error.__traceback__)
    # PySpark's classic code finds no SparkContext, and asserts that there is one or uses it regardless.
    line = frames[-1].line or "" if frames else ""
    return isinstance(error, (AssertionError, AttributeError)) and bool(
        re.search(r"_active_spark_context|\b_jvm\b|\b_gateway\b|(\b|_)sc is not None", line)
    )
