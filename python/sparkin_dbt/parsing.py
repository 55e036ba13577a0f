"""Tells sparkin which files dbt is about to read, and keeps a parse for as long as all that it read is the same."""

import os
from dataclasses import dataclass
from typing import Any

from dbt.adapters.factory import get_adapter, get_adapter_package_names
from dbt.parser.manifest import ManifestLoader
from dbt_common.exceptions import DbtBaseException

from sparkin_dbt.dialogue import Dialogue
from sparkin_dbt.surroundings import Surroundings

KEPT = 8

SETTINGS = [f"{name}.yml" for name in ("dbt_project", "packages", "dependencies", "selectors", "catalogs", "vars")]
KINDS_OF_PATH = ("model", "macro", "seed", "snapshot", "test", "analysis", "docs", "function")


@dataclass
class Parse:
    options: list[object]
    facts: dict[str, Any]
    #: The manifest, or the error.
    outcome: Any


def folder_of(project: Any, config: Any) -> str:
    """As the project's settings spell it, so that it holds for a copy of the project in any other folder."""
    is_root = project.project_name == config.project_name
    return "" if is_root else os.path.join(config.packages_install_path, os.path.basename(project.project_root))


def paths_of(project: Any, config: Any) -> list[str]:
    folders = [folder for kind in KINDS_OF_PATH for folder in getattr(project, f"{kind}_paths", [])]
    return sorted({os.path.join(folder_of(project, config), name) for name in (*SETTINGS, ".dbtignore", *folders)})


def name_files(config: Any) -> None:
    dialogue = Dialogue.current
    dialogue.fact("files", paths=paths_of(config, config), packages=config.packages_install_path)
    own = [config.project_name, *get_adapter_package_names(config.credentials.type)]
    packages = [project for name, project in config.load_dependencies().items() if name not in own]
    if packages:
        dialogue.fact("files", paths=sorted(path for package in packages for path in paths_of(package, config)))


def keep_parses(surroundings: Surroundings) -> None:
    parse = ManifestLoader.get_full_manifest
    parses: list[Parse] = []

    def parse_afresh(config: Any, keywords: dict[str, Any]) -> Any:
        try:
            with surroundings.parsing():
                return parse(config, **keywords)
        except DbtBaseException as error:
            return error

    def get_full_manifest(config: Any, **keywords: Any) -> Any:
        dialogue = Dialogue.current
        name_files(config)
        options = [dialogue.request[name] for name in ("vars", "collections", "target", "zone")]
        kept = next((each for each in parses if each.options == options and dialogue.agrees_with(each.facts)), None)
        outcome = kept.outcome if kept else parse_afresh(config, keywords)
        if not kept and not dialogue.is_left_to_chance:
            parses[:] = [Parse(options, dict(dialogue.facts), outcome), *parses][:KEPT]
        if isinstance(outcome, Exception):
            raise outcome
        get_adapter(config).set_macro_resolver(outcome)
        return outcome

    ManifestLoader.get_full_manifest = get_full_manifest
