"""Measures a job with coverage.py. Nothing that goes wrong here may change the job's outcome."""

import importlib
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from .channel import Message
from .measured_cells import as_programs
from .project import is_project_file
from .tracebacks import headline

VERSION = "7.18.0"
# Before this, its JSON report had no branches.
OLDEST = (6, 5)
LIBRARIES = ["*/site-packages/*", "*/dist-packages/*", "*/sparkin_job/*"]


def run(command: list[str], temporary: str) -> None:
    environment = os.environ | dict.fromkeys(["TMPDIR", "TEMP", "TMP"], temporary)
    done = subprocess.run(command, env=environment, cwd=temporary, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        said = [line for line in (done.stdout + done.stderr).splitlines() if line.strip() and "[notice]" not in line]
        raise OSError(f"coverage.py could not be installed: {''.join(said[-1:])}")


def install(folder: Path, scratch: str) -> None:
    """The folder appears whole or not at all, since several processes may be at this."""
    with tempfile.TemporaryDirectory(dir=scratch) as temporary:
        python, target = sys.executable, os.path.join(temporary, "target")
        if find_spec("pip") is None:
            run([python, "-m", "venv", "pip"], temporary)
            python = os.path.join(temporary, "pip", "Scripts" if sys.platform == "win32" else "bin", "python")
        pip = [python, "-m", "pip", "install", "--no-input", "--no-deps"]
        run([*pip, "--target", target, f"coverage=={VERSION}"], temporary)
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as beside:
            moved = shutil.move(target, beside)
            with suppress(OSError):
                os.rename(moved, folder)


@cache
def load(cache_folder: str, scratch: str) -> ModuleType | str:
    """The project's coverage.py, or else sparkin's, or why there is none."""
    try:
        if (own := find_spec("coverage")) is None or own.origin is None:
            platform = f"{sys.implementation.cache_tag}-{sysconfig.get_platform()}"
            # The last name marks it as a library, and no part of the project.
            folder = Path(cache_folder, f"coverage-{VERSION}-{platform}", "site-packages")
            if not folder.exists():
                install(folder, scratch)
            sys.path.append(str(folder))
            try:
                return importlib.import_module("coverage")
            finally:
                sys.path.remove(str(folder))
        module = importlib.import_module("coverage")
        return module if module.version_info >= OLDEST else f"coverage.py {module.__version__} is older than 6.5"
    except Exception as error:  # noqa: BLE001
        return str(error)


class Meter:
    """Serves all the jobs of a run, since to make one, or its report, takes longer than most jobs do."""

    def __init__(self, module: ModuleType) -> None:
        self.coverage = module.Coverage(data_file=None, config_file=False, branch=True, omit=LIBRARIES)
        unheeded = ["no-data-collected", "couldnt-parse", "no-sysmon", "no-ctracer", "already-imported"]
        self.coverage.set_option("run:disable_warnings", unheeded)
        self._jumps: dict[str, int] = {}

    def take_news(self) -> list[str]:
        """The project's files in which the last job went somewhere that none had before."""
        data = self.coverage.get_data()
        files = [file for file in data.measured_files() if is_project_file(file) and os.path.isfile(file)]
        earlier, self._jumps = self._jumps, {file: len(data.arcs(file) or ()) for file in files}
        return [file for file in files if self._jumps[file] != earlier.get(file)]


@lru_cache(maxsize=1)
def meter_for(module: ModuleType, folder: Path) -> Meter:
    return Meter(module)


@contextmanager
def measured(request: Message) -> Iterator[None]:
    """Leaves coverage.py's JSON report of the project's files, or the obstacle to one."""
    reading = Path(request["coverage"]["reading"])
    partial = reading.with_suffix(".partial")
    coverage = load(request["coverage"]["cache"], str(reading.parent))

    def leave(obstacle: str | None = None) -> None:
        if obstacle is not None:
            partial.write_text(json.dumps({"obstacle": obstacle}), encoding="utf-8")
        partial.rename(reading)

    if isinstance(coverage, str):
        leave(coverage)
        yield
        return
    meter = meter_for(coverage, reading.parent)
    meter.coverage.start()
    try:
        yield
    finally:
        try:
            meter.coverage.stop()
            if files := meter.take_news():
                with as_programs(meter.coverage):
                    meter.coverage.json_report(files, outfile=str(partial), ignore_errors=True)
                leave()
        except Exception as error:  # noqa: BLE001
            leave(headline(error))
