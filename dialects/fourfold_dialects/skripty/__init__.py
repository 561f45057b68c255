"""Skripty: sentences matched against the typed patterns of a host application."""

from fourfold_dialects.core.dialect import HOSTS, Dialect

DIALECT = Dialect(
    name="skripty",
    title="Skripty",
    package=__name__,
    extensions=(".sk",),
    line_comment="#",
    settings=(HOSTS,),
    host_language="java",
)
