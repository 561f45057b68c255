"""The rules about fourfold.toml."""

from fourfold_dialects.core.rules import (
    Rule,
)

INVALID_SETTING = Rule(
    "invalid-setting",
    "error",
    "An error in fourfold.toml or in the baseline that it names.",
    "`fourfold check` stops with exit code 2, since its findings would not be the ones asked for. "
    "The server goes on with the settings that are valid.",
    (),
)
