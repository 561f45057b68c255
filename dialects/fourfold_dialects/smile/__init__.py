"""Smile: an LL(3) language in which declarations and syntax rules decide what each word means."""

from fourfold_dialects.core.dialect import SEARCH_PATHS, Dialect, Setting

DIALECT = Dialect(
    name="smile",
    title="Smile",
    package=__name__,
    extensions=(".sm",),
    line_comment="//",
    block_comment=("/*", "*/"),
    interpreters=("smile",),
    settings=(
        Setting("globals", "strings", "Variables that the embedding program or `smile -D` supplies."),
        SEARCH_PATHS,
    ),
    import_words=("#include",),
    runs_latin1=True,
    runs_lone_cr=True,
    spans_settings=True,
)
