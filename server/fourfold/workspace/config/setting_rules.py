"""The rules about fourfold.toml."""

from fourfold_dialects.core.rules import Example, Rule

INVALID_SETTING = Rule(
    "invalid-setting",
    "error",
    "An error in fourfold.toml or in the baseline that it names.",
    "`fourfold check` stops with exit code 2, since its findings would not be the ones asked for. "
    "The server goes on with the settings that are valid.",
    (),
)
MISSING_SEARCH_PATH = Rule(
    "missing-search-path",
    "warning",
    "An entry of `search-paths` is not a folder.",
    "No import can be found there. The entry counts from the folder of fourfold.toml, and takes no "
    "wildcards.",
    (
        Example(
            "s2",
            '[s2]\nsearch-paths = ["libs"]\n',
            '[s2]\nsearch-paths = ["lib"]\n',
            (("lib/text.s2", "return 1;\n"),),
            "fourfold.toml",
        ),
    ),
)
