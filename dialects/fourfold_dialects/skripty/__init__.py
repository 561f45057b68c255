"""Skripty: sentences matched against the typed patterns of a host application."""

from fourfold_dialects.core.dialect import HOSTS, Dialect, Setting

_EXPRESSION = (
    Setting("pattern", "string", "Literal text with numbered inputs, as in `greet {0}`.", required=True),
    Setting("inputs", "strings", "Each input's types, parted by `/`. A last `?` makes the input optional."),
    Setting(
        "returns", "string", "`void` for a statement, `scope_entry` for a title, or a type.", required=True
    ),
    Setting("doc", "string", "What hover and completion say about the expression."),
)
_LITERAL = (
    Setting("type", "string", "The type of the literal's value.", required=True),
    Setting("regex", "string", "A Python regular expression for the literal's text.", required=True),
    Setting("doc", "string", "What hover says about the literal."),
)

DIALECT = Dialect(
    name="skripty",
    title="Skripty",
    package=__name__,
    extensions=(".sk",),
    line_comment="#",
    settings=(
        HOSTS,
        Setting("globals", "strings", "Variables that the host application sets or reads, without braces."),
        Setting(
            "simpleskript", "boolean", "Use Simpleskript too. By default, only if nothing else is defined."
        ),
        Setting(
            "complete",
            "boolean",
            "This file declares all that Fourfold cannot read of the host. Default: false.",
        ),
        Setting("expression", "tables", "The project's expressions, besides those in its Java.", _EXPRESSION),
        Setting("literal", "tables", "The host's kinds of literal, besides text and variables.", _LITERAL),
    ),
    host_language="java",
    runs_lone_cr=True,
)
