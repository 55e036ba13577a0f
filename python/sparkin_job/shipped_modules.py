"""Finds the project's modules that a cluster's workers may import."""

import ast
import sys
from pathlib import Path

from .project import is_project_module

LARGEST_DATA_FILE = 10 * 2**20


def files_of(top: Path) -> list[Path]:
    """A module, or a package with its folders. Only a package with an __init__.py has data files."""
    if top.is_file():
        return [top]
    has_data = (top / "__init__.py").is_file()
    found = [top]
    for path in top.rglob("*"):
        if any(part.startswith(".") or part == "__pycache__" for part in path.relative_to(top).parts):
            continue
        if path.is_dir() or path.suffix == ".py" or (has_data and path.stat().st_size < LARGEST_DATA_FILE):
            found.append(path)
    return found


def imported_names(file: Path) -> set[str]:
    try:
        nodes = list(ast.walk(ast.parse(file.read_bytes())))
    except (SyntaxError, ValueError):
        return set()
    plain = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    return plain | {node.module or "" for node in nodes if isinstance(node, ast.ImportFrom) and node.level == 0}


def needed_modules(job: Path, roots: list[str]) -> set[Path]:
    """The project's top-level modules and packages that are loaded, or that these import, if only inside a UDF."""
    pending = imported_names(job) | {name for name, module in sys.modules.copy().items() if is_project_module(module)}
    seen = {"", "__main__"}
    found: set[Path] = set()
    while pending:
        name = pending.pop().partition(".")[0]
        if name in seen:
            continue
        seen.add(name)
        candidates = [Path(root, name + ending) for root in roots for ending in (".py", "")]
        for top in candidates:
            sources = [file for file in files_of(top) if file.suffix == ".py"] if top.exists() else []
            if sources:
                found.add(top)
                pending.update(*map(imported_names, sources))
                break
    return found
