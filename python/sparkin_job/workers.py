"""Gives Spark's Python workers the job's modules, time zone and clock."""

import os
import pickle
import pickletools
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from . import clock
from .channel import Message
from .project import is_project_file
from .shipped_modules import files_of, needed_modules

# Runs before each function is unpickled. A worker serves one session, but a scenario may run several jobs.
PRELUDE = """
previous = getattr(sys, "sparkin_job", None)
if previous is None or previous["job"] != job:
    import importlib
    if previous is not None:
        previous["undo"]()
        for name, old in previous.get("variables", {}).items():
            os.environ.pop(name, None) if old is None else os.environ.update({name: old})
        for name, module in list(sys.modules.items()):
            if previous["is_own"](getattr(module, "__dict__", {}).get("__file__") or ""):
                del sys.modules[name]
    def is_own(file):
        in_packages = {"site-packages", "dist-packages"} & set(file.split(os.sep))
        is_library = in_packages or file.startswith(os.path.dirname(os.__file__))
        return job in file or (file.startswith(tuple(roots)) and not is_library)
    undo = (lambda: None) if now is None else fix_clock(now, is_own)
    sys.sparkin_job = {"job": job, "undo": undo, "is_own": is_own}
    sys.sparkin_job["variables"] = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    sys.dont_write_bytecode = True
    importlib.invalidate_caches()
    if zone is not None:
        set_zone(zone)
if not on_cluster:
    sys.path[:] = roots + [entry for entry in sys.path if entry not in roots]
"""
CLOCK_SOURCE = Path(clock.__file__).read_text(encoding="utf-8")


class Call:
    def __init__(self, *arguments: object) -> None:
        self.arguments = arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return exec, self.arguments


class Workers:
    def __init__(self, request: Message, client: Any = None) -> None:
        self._request = request
        self._client = client
        self._shipped: set[Path] = set()

    def prepare(self, pickled: bytes) -> bytes:
        """A pickled function that sets its worker up as it is loaded."""
        request = self._request
        roots = [
            os.path.abspath(entry) for entry in sys.path if is_project_file(os.path.join(os.path.abspath(entry), "_"))
        ]
        if request["onCluster"]:
            self._ship(roots)
        names = {
            "job": request["id"],
            "roots": roots,
            "now": None if request["now"] is None else int(request["now"]),
            "zone": request["zone"],
            # A local Spark's workers inherit the driver's environment, and a cluster's do not.
            "variables": {} if request["onCluster"] else request.get("environment", {}),
            "on_cluster": request["onCluster"],
        }
        source = "".join(f"{name} = {value!r}\n" for name, value in names.items()) + CLOCK_SOURCE + PRELUDE
        # Optimised, it leaves no numbered objects behind to upset the pickle that follows.
        prelude = pickletools.optimize(pickle.dumps(Call(source, {}), protocol=3))
        return prelude.removesuffix(pickle.STOP) + pickle.POP + pickled

    def _ship(self, roots: list[str]) -> None:
        """A cluster cannot see this machine's files, so it gets a zip of the modules that the job may import."""
        wanted = needed_modules(Path(self._request["path"]), roots) - self._shipped
        if not wanted:
            return
        self._shipped |= wanted
        with tempfile.TemporaryDirectory(prefix="sparkin-") as folder:
            path = os.path.join(folder, f"{self._request['id']}-{len(self._shipped)}.zip")
            with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
                for top in wanted:
                    for file in files_of(top):
                        archive.write(file, file.relative_to(top.parent))
            self._client.add_artifacts(path, pyfile=True, archive=False, file=False)
