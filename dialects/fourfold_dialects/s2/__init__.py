"""s2: every bracketed group is one token, and names resolve along the call stack."""

from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.cwal import SETTINGS

DIALECT = Dialect(
    name="s2",
    title="s2",
    package=__name__,
    extensions=(".s2",),
    line_comment="//",
    block_comment=("/*", "*/"),
    interpreters=("s2sh", "s2sh2"),
    settings=SETTINGS,
    host_language="c",
    spans_settings=True,
    import_words=("import", "require"),
    runs_latin1=True,
)
