"""Spares dbt work at its start that has no bearing on what it renders."""

from typing import Any

import jinja2
from mashumaro.jsonschema import schema


def keep_syntax_trees() -> None:
    """Most of a parse goes on reading each macro's tree twice. dbt only looks at those, and compiles from others."""
    parse = jinja2.Environment.parse
    trees: dict[str, Any] = {}

    def parse_once(environment: Any, source: str, *names: Any) -> Any:
        if source not in trees:
            trees[source] = parse(environment, source, *names)
        return trees[source]

    jinja2.Environment.parse = parse_once


def leave_defaults_out_of_schemas() -> None:
    """mashumaro compiles a class to write each default of a JSON schema. dbt only validates, which reads none."""
    schema._default = lambda *_: None
