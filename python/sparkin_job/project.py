"""Tells the project's code from libraries, and finds the folders that it is imported from."""

import os
import sysconfig
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

OWN_FOLDER = str(Path(__file__).parent.parent) + os.sep
STANDARD_LIBRARY = os.path.dirname(os.__file__) + os.sep
COMPILED_LIBRARY = str(sysconfig.get_config_var("DESTSHARED") or Path(STANDARD_LIBRARY).parent / "DLLs")

# These may be on the PYTHONPATH, outside any folder of packages.
SPARK_LIBRARIES = [
    os.path.dirname(spec.origin) + os.sep for spec in map(find_spec, ("pyspark", "py4j")) if spec and spec.origin
]
NOT_THE_PROJECTS = ("<", OWN_FOLDER, STANDARD_LIBRARY, COMPILED_LIBRARY, *SPARK_LIBRARIES)


@cache
def is_project_file(file: str) -> bool:
    if file.startswith(NOT_THE_PROJECTS) or not os.path.isabs(file):
        return False
    return not {"site-packages", "dist-packages"} & set(Path(file).parts[:-1])


def is_project_module(module: object) -> bool:
    names = vars(module) if isinstance(module, ModuleType) else {}
    if isinstance(file := names.get("__file__"), str):
        return is_project_file(file)
    try:
        return any(is_project_file(os.path.join(folder, "_")) for folder in names.get("__path__", []))
    except (KeyError, TypeError):
        # A namespace package whose parent is gone, or a module that only poses as a package.
        return False


def import_root(job: Path) -> Path:
    """The folder from which the job has its full module name."""
    root = job.parent
    while (root / "__init__.py").is_file() and root != root.parent:
        root = root.parent
    if root == job.parent and b"from ." in job.read_bytes():
        # Relative imports with no __init__.py: a namespace package.
        bases = [base for base in (Path.cwd() / "src", Path.cwd()) if base in root.parents]
        return bases[0] if bases else root.parent
    return root


def search_path(job: Path, as_script: bool) -> list[str]:
    nearest = [job.parent, import_root(job)] if as_script else [import_root(job), job.parent]
    folders = [*nearest, Path.cwd(), Path.cwd() / "src"]
    return [str(folder) for folder in dict.fromkeys(folders) if folder.is_dir()]
