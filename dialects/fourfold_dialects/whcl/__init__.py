"""whcl: Tcl-like commands over a relinked token array."""

from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.cwal import SETTINGS

DIALECT = Dialect(
    name="whcl",
    title="whcl",
    package=__name__,
    extensions=(".whcl",),
    line_comment="#",
    interpreters=("whclsh",),
    settings=SETTINGS,
    host_language="c",
    spans_settings=True,
    import_words=("Script", "require", "eval-contents"),
)
