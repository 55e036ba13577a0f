"""Spares dbt work at its start that has no bearing on what it renders."""

from typing import Any

import jinja2
from mashumaro.jsonschema import schema
from mashumaro.mixins.msgpack import DataClassMessagePackMixin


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


def leave_out_partial_parsing() -> None:
    """Call it before dbt loads. Each of its classes would compile a MessagePack form, for a file that no run reads."""
    DataClassMessagePackMixin._DataClassMessagePackMixin__mashumaro_builder_params = None
    import dbt.cli  # noqa: F401 - the parser cannot be the first of its modules to load
    from dbt.parser.manifest import ManifestLoader

    ManifestLoader.write_manifest_for_partial_parse = lambda _: None
