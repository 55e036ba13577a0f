"""Tells a job's error in the project's own frames, and says whether it is one that the job would raise anywhere."""

import re
import sys
import traceback

from .faults import Refusal, chain_of, format_frames, needs_classic
from .project import OWN_FOLDER, SPARK_LIBRARIES, is_project_file

WORKERS_FRAME = re.compile(r'\n  File "(.+)", line \d+.*(?:\n    .*)*')


def without_stacks(text: str) -> str:
    """Py4J's message has the JVM's stack, each cause again, and the traceback of any worker."""
    text = re.sub(r"\n\s*(at \S+\(.*|\.\.\. \d+ more|Driver stacktrace:)(?=\n|$)", "", WORKERS_FRAME.sub("", text))
    text = re.sub(
        r"Job aborted due to stage failure: Task .*?executor driver\): |Traceback \(most recent call last\):", "", text
    )
    parts = [part.strip() for part in text.split("\nCaused by: ")]
    return "\nCaused by: ".join(part for at, part in enumerate(parts) if part not in "".join(parts[:at]))


def workers_frames(error: BaseException) -> str:
    found = WORKERS_FRAME.finditer(str(error)) if type(error).__name__ == "Py4JJavaError" else []
    own = dict.fromkeys(frame[0] for frame in found if is_project_file(frame[1]) and ".zip" not in frame[1])
    return f"In a worker:{''.join(own)}" if own else ""


def exit_text(ending: SystemExit) -> str:
    """argparse prints its complaint, and raises only a code."""
    if not isinstance(ending.code, int):
        return f"SystemExit: {ending.code}"
    complaints = [
        f": {frame.f_locals['message']}"
        for frame, _ in traceback.walk_tb(ending.__traceback__)
        if (frame.f_globals.get("__name__"), frame.f_code.co_name) == ("argparse", "error")
    ]
    return f"the job exited with code {ending.code}{''.join(complaints)}"


def headline(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return exit_text(error)
    if isinstance(error, Refusal):
        return str(error)
    text = re.split(r"\n+JVM stacktrace:", str(error))[0].strip()
    text = without_stacks(text) if type(error).__name__ == "Py4JJavaError" else text
    # Spark adds the plan, which is of the names as sparkin sent them.
    text = re.sub(r";( line \d+ pos \d+;?)?\n'?[A-Z]\w+( .*|\n.*)?\n[+:]- .*$", "", text, flags=re.DOTALL)
    return f"{type(error).__name__}: {text}" if text else type(error).__name__


def own_frames(error: BaseException) -> str:
    """From the job's first frame on, without sparkin's, the import system's or PySpark's."""
    frames = list(traceback.extract_tb(error.__traceback__))
    first = next((at for at, frame in enumerate(frames) if is_project_file(frame.filename)), len(frames))
    hidden = ("<frozen", OWN_FOLDER, *SPARK_LIBRARIES)
    text = format_frames(frame for frame in frames[first:] if not frame.filename.startswith(hidden))
    if isinstance(error, SyntaxError):
        text += "\n" + "".join(traceback.format_exception_only(error)[:-1]).rstrip()
    return text.strip("\n")


def describe(error: BaseException, *, started: bool) -> dict[str, str]:
    """`started` is false while the job's module loads, when no error is the function's own."""
    chain = list(chain_of(error))
    causes = [f"It arose from {headline(cause)}\n{own_frames(cause)}".rstrip() for cause in chain[1:]]
    kind, message = "job" if started else "refused", headline(error)
    if any(isinstance(link, (Refusal, ImportError, SyntaxError, KeyboardInterrupt)) for link in chain):
        kind = "refused"
    if "ModuleNotFoundError" in message:
        kind, message = "refused", f"{message}\nThe job ran in {sys.executable}."
    if any(needs_classic(link) for link in chain):
        kind = "refused"
    exit_words = message if isinstance(error, SystemExit) else ""
    return {
        "kind": kind,
        "message": message,
        "traceback": "\n\n".join(filter(None, [own_frames(error), workers_frames(error), *causes])).strip("\n"),
        "trace": "".join(traceback.format_exception(type(error), error, error.__traceback__)) + exit_words,
    }


def quieten_loggers() -> None:
    """These would print each error a second time, with pages of Spark's own stack."""
    if logger := sys.modules.get("pyspark.logger"):
        for name in ("DataFrameQueryContextLogger", "SQLQueryContextLogger"):
            logger.PySparkLogger.getLogger(name).disabled = True
