"""The keys of fourfold.toml. Both its validation and its JSON schema are made from these."""

from typing import Any, Literal

from fourfold.workspace.config.catalogue import catalogue
from fourfold_dialects.core.dialect import Setting
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.registry import DIALECTS

LEVELS = ("off", "error", "warning", "info", "hint")


class Key(NamedTuple):
    name: str
    shape: Literal["string", "strings", "patterns", "boolean", "table", "tables", "rules", "dialects"]
    meaning: str
    fields: tuple["Key", ...] = ()
    required: bool = False


def _key(setting: Setting) -> Key:
    return Key(
        setting.key, setting.shape, setting.meaning, tuple(map(_key, setting.fields)), setting.required
    )


_OVERRIDE = (
    Key("paths", "patterns", "The files that these rule settings are for.", required=True),
    Key("rules", "rules", "Each rule's severity in those files, or `off`.", required=True),
)
KEYS = (
    Key("exclude", "patterns", "Files and folders to leave out, as .gitignore patterns."),
    Key("include", "patterns", "Markdown files whose fences are checked, as .gitignore patterns."),
    Key("respect-gitignore", "boolean", "Leave out what git ignores. True by default."),
    Key("baseline", "string", "A file of known findings, which are not reported again."),
    Key("rules", "rules", "Each rule's severity, or `off`."),
    Key("overrides", "tables", "Rule settings for some paths. Later entries win.", _OVERRIDE),
    Key("dialects", "dialects", "The dialect of files with other names, by .gitignore pattern."),
    *(
        Key(dialect.name, "table", f"Settings for {dialect.title}.", tuple(map(_key, dialect.settings)))
        for dialect in DIALECTS.values()
    ),
)


def json_schema() -> dict[str, Any]:
    """The schema with which editors complete and check the file."""
    rules = {
        code: {"description": entries[0][1].summary, "enum": list(LEVELS)}
        for code, entries in catalogue().items()
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "fourfold.toml",
        **_table(KEYS),
        "definitions": {"rules": {"type": "object", "properties": rules, "additionalProperties": False}},
    }


def _table(keys: tuple[Key, ...]) -> dict[str, Any]:
    required = [key.name for key in keys if key.required]
    return {
        "type": "object",
        "properties": {key.name: {"description": key.meaning, **_value(key)} for key in keys},
        "additionalProperties": False,
        **({"required": required} if required else {}),
    }


def _value(key: Key) -> dict[str, Any]:
    match key.shape:
        case "string" | "boolean":
            return {"type": key.shape}
        case "strings" | "patterns":
            return {"type": "array", "items": {"type": "string"}}
        case "table":
            return _table(key.fields)
        case "tables":
            return {"type": "array", "items": _table(key.fields)}
        case "rules":
            return {"$ref": "#/definitions/rules"}
        case "dialects":
            return {"type": "object", "additionalProperties": {"enum": list(DIALECTS)}}
