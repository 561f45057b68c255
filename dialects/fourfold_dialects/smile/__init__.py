"""Smile: a grammar that declarations and `#syntax` rules change as it is read."""

from fourfold_dialects.core.dialect import SEARCH_PATHS, Dialect

DIALECT = Dialect(
    name="smile",
    title="Smile",
    package=__name__,
    extensions=(".sm",),
    line_comment="//",
    block_comment=("/*", "*/"),
    interpreters=("smile",),
    settings=(SEARCH_PATHS,),
    import_words=("#include",),
)
