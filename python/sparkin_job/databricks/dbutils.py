"""`dbutils`, by Databricks' own names. sparkin keeps the widgets and the files, since SQL cells use them too."""

import json
import os
from types import SimpleNamespace
from typing import Any, NamedTuple, NoReturn

from .errors import CLASSES, NotebookExit
from .exchange import current

USER = "sparkin"


class FileInfo(NamedTuple):
    path: str
    name: str
    size: int
    modificationTime: int

    def isDir(self) -> bool:
        return self.name.endswith("/")

    def isFile(self) -> bool:
        return not self.isDir()


class MountInfo(NamedTuple):
    mountPoint: str
    source: str
    encryptionType: str


def ask(scope: int, kind: str, **details: object) -> Any:
    reply = current().ask(scope=scope, kind=kind, **details)
    if "raises" in reply:
        raise CLASSES[reply["raises"]](reply["message"])
    return reply["returns"]


def require_text(*values: object) -> None:
    for value in values:
        if not isinstance(value, str):
            raise TypeError(f"{value!r} has the wrong type: dbutils takes a str here")


class Part:
    """What it lacks fails the step even if the job catches that, since on Databricks the call might work."""

    def __init__(self, scope: int, name: str) -> None:
        self._scope, self._name = scope, name

    def _call(self, method: str, *args: object) -> Any:
        return ask(self._scope, "utility", name=f"{self._name}.{method}", args=args)

    def help(self, method: str = "") -> None:
        print(f"sparkin's dbutils.{self._name} has: {', '.join(name for name in dir(self) if name[0] != '_')}")

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        path = ".".join(filter(None, ["dbutils", self._name, name]))
        raise current().task.faults.refuse(f"sparkin has no {path}: a scenario has no workspace")


class Widgets(Part):
    def text(self, name: str, defaultValue: str, label: str | None = None) -> None:
        self._create(name, defaultValue, None)

    def combobox(self, name: str, defaultValue: str, choices: list[str], label: str | None = None) -> None:
        self._create(name, defaultValue, None)

    def dropdown(self, name: str, defaultValue: str, choices: list[str], label: str | None = None) -> None:
        self._create(name, defaultValue, list(choices))

    multiselect = dropdown

    def _create(self, name: str, default: str, choices: list[str] | None) -> None:
        if not all(isinstance(text, str) for text in (name, default, *(choices or []))):
            raise TypeError(f"The name, the default and the choices of the widget {name} must be strings")
        self._call("create", name, default, choices)

    def get(self, name: str) -> str:
        return str(self._call("get", name))

    def getArgument(self, name: str, defaultValue: str | None = None) -> str:
        return self.get(name) if defaultValue is None or self._call("has", name) else defaultValue

    def getAll(self) -> dict[str, str]:
        return dict(self._call("all"))

    def remove(self, name: str) -> None:
        self._call("remove", name)

    def removeAll(self) -> None:
        self._call("removeAll")


class FileSystem(Part):
    def _call(self, method: str, *args: object) -> Any:
        require_text(*args[: 2 if method in ("put", "cp", "mv", "mount") else 1])
        return super()._call(method, *args)

    def ls(self, dir: str) -> list[FileInfo]:
        return [FileInfo(*entry) for entry in self._call("ls", os.fspath(dir))]

    def head(self, file: str, max_bytes: int = 65536, maxBytes: int | None = None) -> str:
        return str(self._call("head", file, maxBytes or max_bytes))

    def put(self, file: str, contents: str, overwrite: bool = False) -> bool:
        return bool(self._call("put", file, contents, overwrite))

    def mkdirs(self, dir: str) -> bool:
        return bool(self._call("mkdirs", dir))

    def rm(self, dir: str, recurse: bool = False) -> bool:
        return bool(self._call("rm", dir, recurse))

    def cp(self, source: str, dest: str, recurse: bool = False) -> bool:
        return bool(self._call("cp", source, dest, recurse))

    def mv(self, source: str, dest: str, recurse: bool = False) -> bool:
        return bool(self._call("mv", source, dest, recurse))

    def mount(self, source: str, mount_point: str, *keys: object, **more_keys: object) -> bool:
        return bool(self._call("mount", source, mount_point))

    def unmount(self, mount_point: str) -> bool:
        return bool(self._call("unmount", mount_point))

    def mounts(self) -> list[MountInfo]:
        return [MountInfo(*entry) for entry in self._call("mounts")]

    def refreshMounts(self) -> bool:
        return True


class Secrets(Part):
    def get(self, scope: str, key: str) -> str:
        return str(self._call("get", scope, key))

    def getBytes(self, scope: str, key: str) -> bytes:
        return self.get(scope, key).encode()


class TaskValues(Part):
    def set(self, key: str, value: object) -> None:
        self._call("set", key, json.loads(json.dumps(value)))

    def get(self, taskKey: str, key: str, default: object = None, debugValue: object = None) -> object:
        for value in (*self._call("find", taskKey, key), default, debugValue):
            if value is not None:
                return value
        raise ValueError(f"No task values with key {key} were found for task {taskKey}")


class Option(NamedTuple):
    """Scala's, in which the context gives each of its parts."""

    value: Any

    def get(self) -> Any:
        return self.value

    def isDefined(self) -> bool:
        return self.value is not None

    def getOrElse(self, other: object) -> Any:
        return other if self.value is None else self.value


class Context(Part):
    """The context, and each step on the way to it."""

    def getDbutils(self) -> "Context":
        return self

    notebook = getContext = getDbutils

    def notebookPath(self) -> Option:
        path: str = current().state.get(f"path {self._scope}") or current().task.request["path"]
        return Option(os.path.splitext(path)[0])

    def userName(self) -> Option:
        return Option(USER)

    def currentRunId(self) -> Option:
        return Option(None)

    jobId = rootRunId = currentRunId

    def tags(self) -> SimpleNamespace:
        tags = {"user": USER}
        return SimpleNamespace(get=lambda name: Option(tags.get(name)), apply=tags.__getitem__)

    def toJson(self) -> str:
        path = {"notebook_path": self.notebookPath().get()}
        return json.dumps({"tags": {"user": USER}, "extraContext": path, "attributes": path, "currentRunId": None})

    safeToJson = toJson

    def getCurrentBindings(self) -> dict[str, str]:
        return Widgets(self._scope, "widgets").getAll()


class Notebook(Part):
    @property
    def entry_point(self) -> Context:
        return Context(self._scope, "notebook.entry_point")

    def exit(self, value: object) -> NoReturn:
        raise NotebookExit(str(value))

    def run(self, path: str, timeout_seconds: int, arguments: dict[str, object] | None = None) -> Any:
        require_text(path)
        widgets = {name: str(value) for name, value in (arguments or {}).items()}
        return ask(self._scope, "notebook", name=path, widgets=widgets)


class Library(Part):
    def restartPython(self) -> None:
        current().state[f"restart {self._scope}"] = True


class DBUtils(Part):
    def __init__(self, spark: object = None, scope: int = 0) -> None:
        super().__init__(scope, "")
        self.widgets, self.fs = Widgets(scope, "widgets"), FileSystem(scope, "fs")
        self.secrets, self.notebook = Secrets(scope, "secrets"), Notebook(scope, "notebook")
        self.library = Library(scope, "library")
        self.jobs = SimpleNamespace(taskValues=TaskValues(scope, "taskValues"))
