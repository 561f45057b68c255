"""fourfold.toml: its faults, and where its values stand."""

import tomllib

import jsonschema
import pytest

from fourfold.workspace import Settings
from fourfold.workspace.config.schema import json_schema
from fourfold.workspace.config.toml_spans import TomlSpans

EVERYTHING = """
exclude = ["vendor/**"]
include = ["docs/*.md"]
respect-gitignore = false
baseline = "known.json"
[rules]
unused-name = "off"
[[overrides]]
paths = ["./tests"]
rules = { unused-name = "error" }
[dialects]
"*.inc" = "s2"
[s2]
globals = ["app"]
hosts = ["src/*.c"]
search-paths = ["lib"]
[[skripty.expression]]
pattern = "greet {0}"
inputs = ["text/variable"]
returns = "void"
"""
FAULTS = [
    ("exlude = []", "exlude", "Did you mean `exclude`?"),
    ("excluded_files = []", "excluded_files", "nearest known one is `exclude`"),
    ("globals = []", "globals", "belongs under `[s2]`"),
    ("[rules]\n[s2]\nexclude = []", "exclude", "at the top of the file"),
    ("[S2]", "S2", "Did you mean `s2`?"),
    ("[s2]\nsearch_paths = []", "search_paths", "Did you mean `search-paths`?"),
    ('exclude = "vendor"', "vendor", "must be a list of patterns"),
    ("[s2]\nglobals = [1.5, 2] # numbers", "[1.5, 2]", "`s2.globals` must be a list of strings"),
    ('[rules]\nunused-nam = "off"', "unused-nam", "Did you mean `unused-name`?"),
    ("rules.unused-name = false", "false", 'must be `"off"`, `"error"`'),
    ('[dialects]\n"*.x" = "tcl"', "tcl", 'must be `"s2"`'),
    ('[[skripty.expression]]\npattern = "a"', "expression", "needs a `returns` key"),
    ('[[skripty.expression]]\npatern = "a"\nreturns = "void"', "patern", "Did you mean `pattern`?"),
    ('[skripty.expression]\npattern = "a"', "expression", "headed `[[skripty.expression]]`"),
]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        *FAULTS,
        ("exclude = ['a\\b']", "a\\b", "Write `/` between folders"),
        ("exclude = [“a”]", "“a”]", "straight quotes"),
        ("[rules", "", "not valid TOML"),
    ],
)
def test_a_fault_is_named_at_its_place(text, place, words):
    (fault,) = Settings("/p", "/p/fourfold.toml", text).faults
    assert text[fault.start : fault.end] == place
    assert words in fault.message


def test_the_json_schema_agrees_with_the_validation():
    schema = json_schema()
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    assert Settings("/p", "/p/fourfold.toml", EVERYTHING).faults == []
    assert validator.is_valid(tomllib.loads(EVERYTHING))
    assert [text for text, *_ in FAULTS if validator.is_valid(tomllib.loads(text))] == []


def test_overrides_apply_to_their_paths_alone(tmp_path):
    settings = Settings(str(tmp_path / "p"), str(tmp_path / "p/fourfold.toml"), EVERYTHING)
    levels = [
        settings.levels(str(tmp_path / path))["unused-name"]
        for path in ("p/tests/a.s2", "p/sub/tests/a.s2", "q/tests/a.s2")
    ]
    assert levels == ["error", "off", "off"]


def test_every_string_of_a_toml_text_is_found():
    text = (
        "# a = 'no'\r\nwhen = 1979-05-27 07:32:00Z # [x]\r\n\"a.b\" . 'c' = '''one''two'''\n"
        'list = [ [ "]" ], # "no"\n { k.l = "#", m = [] }, -1.5e3, """"quoted" words""", ]\n'
        "[[t]]\nx = '1'\n[[t.u]]\ny = '2'\n[[t]]\n[t.v]\nz = '3'\n[[t.u]]\ny = ''"
    )

    def strings(value, path):
        if isinstance(value, str):
            yield path, value
        elif isinstance(value, dict | list):
            for key, item in value.items() if isinstance(value, dict) else enumerate(value):
                yield from strings(item, (*path, key))

    expected, places = dict(strings(tomllib.loads(text), ())), TomlSpans(text)
    assert len(expected) == 8
    assert {path: text[slice(*places.values[path])] for path in expected} == expected
